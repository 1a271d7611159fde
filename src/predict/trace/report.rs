//! From the tracer's vectors to the numbers of an answer, and from those to JSON.

use std::f64::consts::TAU;

use rayon::prelude::*;

use crate::Result;
use crate::earth::{Course, Geodesics, Offsets, PathFrame, Position, Route};
use crate::input::Limits;
use crate::math::simd::{Engine, Real, vectorised};
use crate::math::{Vec3, map_points, rounded};
use crate::output::to_bytes;
use crate::predict::{HeightCrossing, Hop, Points, TraceResponse, TracedRay};
use crate::ray::{
    Crossing, LIGHT_KM_PER_S, Launch, Medium, Outcome, Ray, TrackPoint, Waypoint, field_angles_deg,
};

/// What each part of a ray takes in JSON, at the least.
const RAY_BYTES: usize = 90;
const HOP_BYTES: usize = 240;
const POINT_BYTES: usize = 36;

/// How large an answer has grown.
#[derive(Default)]
pub struct Size {
    points: f64,
    bytes: f64,
}

impl Size {
    /// Counts each of these rays `times` times, and fails if that passes a limit.
    pub fn add(&mut self, rays: &[Ray], times: f64, limits: &Limits) -> Result<()> {
        for ray in rays {
            let (hops, points) = (ray.hops.len().max(1) + ray.crossings.len(), ray.points.len());
            self.points += times * points as f64;
            self.bytes += times * (RAY_BYTES + HOP_BYTES * hops + POINT_BYTES * points) as f64;
        }
        let advice = "send \"points\": false, a larger `point_error_km`, or fewer rays or hops";
        limits.check_points(self.points.floor(), advice).map_err(|error| error.at("points"))?;
        limits.check_response_bytes(self.bytes as usize, "ask for fewer rays, hops or points")
    }
}

pub fn ray(ray: &Ray, launch: &Launch, route: &Route, with_points: bool) -> TracedRay {
    let landing = |waypoint| {
        let hop = hop(waypoint, route);
        Hop { height_km: 0.0, elevation_deg: hop.elevation_deg.abs(), ..hop }
    };
    let crossing = |crossing: &Crossing| HeightCrossing {
        landings: crossing.landings,
        rising: crossing.rising,
        at: hop(&crossing.waypoint, route),
    };
    let points =
        if route.ground().is_sphere() { points_over_sphere } else { points_over_ellipsoid };
    TracedRay {
        frequency_mhz: launch.frequency_mhz,
        mode: launch.mode,
        azimuth_deg: launch.azimuth_deg,
        elevation_deg: launch.elevation_deg,
        outcome: ray.outcome,
        hops: ray.hops.iter().map(landing).collect(),
        crossings: ray.crossings.iter().map(crossing).collect(),
        end: (ray.outcome != Outcome::Landed).then(|| hop(&ray.end, route)),
        points: with_points.then(|| points(&ray.points, route)),
    }
}

/// Lengths to the millimetre, and the place to match.
fn hop(waypoint: &Waypoint, route: &Route) -> Hop {
    let state = &waypoint.state;
    let vertical = route.ground().vertical(state.position);
    let place = Position::under(vertical.up);
    let axes = place.axes();
    Hop {
        ground_range_km: rounded(waypoint.ground_range_km, 6),
        lat: rounded(place.lat_deg, 8),
        lon: rounded(place.lon_deg, 8),
        height_km: rounded(vertical.height_km, 6),
        group_path_km: rounded(state.group_path_km, 6),
        phase_path_km: rounded(state.phase_path_km, 6),
        path_length_km: rounded(state.path_length_km, 6),
        apogee_km: rounded(waypoint.apogee_km, 6),
        absorption_db: rounded(state.absorption_db, 6),
        doppler_hz: rounded(state.doppler_hz, 6),
        elevation_deg: rounded(axes.elevation_deg(state.wave), 6),
        azimuth_deg: rounded(axes.azimuth_deg(state.wave), 6) % 360.0,
        delay_ms: Some(rounded(1000.0 * state.group_path_km / LIGHT_KM_PER_S, 9)),
        focusing_db: None,
    }
}

/// One of a ray's points, before rounding.
struct Located {
    place: Position,
    height_km: f64,
    offsets: Offsets,
    group_path_km: f64,
}

impl Points {
    fn with_capacity(count: usize) -> Self {
        let column = || Vec::with_capacity(count);
        Self {
            lat: column(),
            lon: column(),
            height_km: column(),
            along_km: column(),
            across_km: column(),
            group_path_km: column(),
            ..Self::default()
        }
    }

    pub(super) fn add_wave_normals(&mut self, track: &[TrackPoint], medium: &dyn Medium) {
        for &TrackPoint { position, wave, .. } in track {
            let axes = medium.ground().place(position).axes();
            self.elevation_deg.push(rounded(axes.elevation_deg(wave), 4));
            self.azimuth_deg.push(rounded(axes.azimuth_deg(wave), 4) % 360.0);
            self.refractive_index.push(rounded(wave.norm(), 6));
        }
        let angles_deg = field_angles_deg(medium, track).into_iter();
        self.field_angle_deg = angles_deg.map(|angle_deg| Some(rounded(angle_deg?, 4))).collect();
    }

    /// Lengths to the metre, and places to about ten.
    fn push(&mut self, point: &Located) {
        self.lat.push(rounded(point.place.lat_deg, 4));
        self.lon.push(rounded(point.place.lon_deg, 4));
        self.height_km.push(rounded(point.height_km.max(0.0), 3));
        self.along_km.push(rounded(point.offsets.along_km, 3));
        self.across_km.push(rounded(point.offsets.left_km, 3));
        self.group_path_km.push(rounded(point.group_path_km, 3));
    }
}

fn points_over_ellipsoid(track: &[TrackPoint], route: &Route) -> Points {
    let (ground, mut points) = (route.ground(), Points::with_capacity(track.len()));
    let geodesics = Geodesics::new(ground, route.tx);
    let mut near = Course { distance_km: 0.0, bearing_deg: route.bearing_deg };
    for &TrackPoint { position, group_path_km, .. } in track {
        let vertical = ground.vertical(position);
        let place = Position::under(vertical.up);
        let offsets = geodesics.offsets(near, place);
        near.distance_km = offsets.along_km;
        points.push(&Located { place, height_km: vertical.height_km, offsets, group_path_km });
    }
    points
}

fn points_over_sphere(track: &[TrackPoint], route: &Route) -> Points {
    let (frame, radius_km) = (route.frame(), route.earth_radius_km);
    let mut points = Points::with_capacity(track.len());
    let mut last_along_rad = 0.0;
    let positions: Vec<Vec3> = track.iter().map(|point| point.position).collect();
    let located = vectorised!(Engine::default(), zero => {
        map_points(zero, &positions, #[inline(always)] |position| locate(position, &frame))
    });
    for (point, [lat, lon, along, across, from_centre_km]) in track.iter().zip(located) {
        // The distance along the path keeps growing past the antipode.
        last_along_rad = along + TAU * rounded((last_along_rad - along) / TAU, 0);
        points.push(&Located {
            place: Position { lat_deg: lat.to_degrees(), lon_deg: lon.to_degrees() },
            height_km: from_centre_km - radius_km,
            offsets: Offsets { along_km: last_along_rad * radius_km, left_km: across * radius_km },
            group_path_km: point.group_path_km,
        });
    }
    points
}

/// A point's latitude, longitude and two angles in the path frame, all in radians, and its distance
/// from the centre of the Earth.
#[inline(always)]
fn locate<R: Real>(Vec3 { x, y, z }: Vec3<R>, frame: &PathFrame) -> [R; 5] {
    let up = x * frame.up.x + y * frame.up.y + z * frame.up.z;
    let ahead = x * frame.ahead.x + y * frame.ahead.y + z * frame.ahead.z;
    let left = x * frame.left.x + y * frame.left.y + z * frame.left.z;
    [
        z.atan2((x * x + y * y).sqrt()),
        y.atan2(x),
        ahead.atan2(up),
        left.atan2((up * up + ahead * ahead).sqrt()),
        (x * x + y * y + z * z).sqrt(),
    ]
}

impl TraceResponse {
    /// What serde would write, but with the rays written in parallel.
    pub(crate) fn into_json(mut self) -> Result<Vec<u8>> {
        let rays = std::mem::take(&mut self.rays);
        let size = |ray: &TracedRay| {
            let points = ray.points.as_ref().map_or(0, |points| points.lat.len());
            3 * (RAY_BYTES
                + HOP_BYTES * (ray.hops.len() + ray.crossings.len() + 1)
                + POINT_BYTES * points)
                / 2
        };
        let written = rays.into_par_iter().with_min_len(8).map(|ray| to_bytes(&ray, size(&ray)));
        let written = written.collect::<Result<Vec<_>>>()?;
        let mut json =
            to_bytes(&self, 4096 + written.iter().map(|ray| ray.len() + 1).sum::<usize>())?;
        // `rays` is the last member, so the text ends with its empty array.
        json.truncate(json.len() - "]}".len());
        for (index, ray) in written.into_iter().enumerate() {
            json.extend_from_slice(if index == 0 { b"" } else { b"," });
            json.extend_from_slice(&ray);
        }
        json.extend_from_slice(b"]}");
        Ok(json)
    }
}
