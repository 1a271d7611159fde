//! Aims 3D rays along a great circle, and places their landings.

use crate::earth::Ellipsoid;
use crate::math::Vec3;
use crate::propagation::GreatCircle;
use crate::radio::ground::bounce_loss_db;
use crate::ray::{Launch, Mode, Ray, State, Waypoint, focusing_db};

/// A frequency and a magneto-ionic mode.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wave {
    pub frequency_mhz: f64,
    pub mode: Mode,
}

/// A launch direction that, unlike azimuth and elevation, is regular at the zenith.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Aim {
    /// Up from the horizontal in the plane of the circle; past 90 the ray leans backwards.
    pub rise_deg: f64,
    /// Out of that plane, to the left.
    pub side_deg: f64,
}

/// How a ray reaches the receiver's height on its last hop.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Finish {
    Landing,
    Rising,
    Falling,
}

/// A family of rays that may hold one that reaches the receiver.
#[derive(Debug, Clone, Copy)]
pub struct RayFamily {
    pub circle: GreatCircle,
    pub wave: Wave,
    pub ground: Ellipsoid,
    /// Of the transmitter and of the receiver.
    pub heights_km: [f64; 2],
    /// The last may be cut short at a raised receiver.
    pub hops: usize,
    pub finish: Finish,
    /// The receiver, along the circle and to the left of it.
    pub target_km: [f64; 2],
}

/// A ray that reaches the receiver.
#[derive(Debug, Clone)]
pub struct HomedRay {
    pub wave: Wave,
    pub azimuth_deg: f64,
    pub elevation_deg: f64,
    /// As it arrives.
    pub state: State,
    pub arrival_elevation_deg: f64,
    /// The azimuth that it comes from, as seen at the receiver.
    pub arrival_azimuth_deg: f64,
    pub hops: usize,
    /// One for each hop on which the ionosphere turns it back.
    pub apogees_km: Vec<f64>,
    pub highest_km: f64,
    pub ground_loss_db: f64,
    /// The gain of its tube over free space at the same group path. It is unbounded at a caustic.
    pub focusing_db: f64,
    /// How the range grows with elevation: positive for a high ray.
    pub slope_km_per_deg: f64,
    pub miss_km: f64,
}

/// The distances of a point along a circle and to its left, the first unwrapped to lie near `near_km`.
pub fn locate_km(circle: &GreatCircle, point: Vec3, near_km: f64) -> [f64; 2] {
    let (along_rad, across_rad) = circle.frame.angles_rad(point, near_km / circle.earth_radius_km);
    [along_rad, across_rad].map(|angle_rad| angle_rad * circle.earth_radius_km)
}

impl RayFamily {
    /// Azimuth and elevation, rounded so that a client can send back exactly what was traced.
    fn angles_deg(&self, aim: Aim) -> (f64, f64) {
        let (sin_rise, cos_rise) = aim.rise_deg.to_radians().sin_cos();
        let (left, cos_side) = aim.side_deg.to_radians().sin_cos();
        let (ahead, up) = (cos_side * cos_rise, cos_side * sin_rise);
        let azimuth_deg =
            (self.circle.frame.bearing_deg - left.atan2(ahead).to_degrees()).rem_euclid(360.0);
        let round = |degrees: f64| (degrees * 1e8).round() / 1e8;
        (round(azimuth_deg) % 360.0, round(up.atan2(left.hypot(ahead)).to_degrees()))
    }

    /// Without a tolerance, the ray is the one that `/v1/trace` gives by default.
    pub fn launch(&self, aim: Aim, tolerance_km: Option<f64>) -> Launch {
        let (azimuth_deg, elevation_deg) = self.angles_deg(aim);
        let Wave { frequency_mhz, mode } = self.wave;
        Launch {
            height_km: self.heights_km[0],
            max_hops: self.hops,
            tolerance_km,
            crossing_height_km: (self.heights_km[1] > 0.0).then_some(self.heights_km[1]),
            ..Launch::new(self.circle.frame.origin, frequency_mhz, mode, azimuth_deg, elevation_deg)
        }
    }

    /// Where a ray of this family finishes, if it does.
    pub fn finish_of<'r>(&self, ray: &'r Ray) -> Option<&'r Waypoint> {
        if self.finish == Finish::Landing {
            return ray.hops.get(self.hops - 1);
        }
        let wanted = (self.hops - 1, self.finish == Finish::Rising);
        let found = ray.crossings.iter().find(|one| (one.landings, one.rising) == wanted);
        found.map(|crossing| &crossing.waypoint)
    }

    /// That finish less the target, measured at the receiver's height.
    pub fn offset_km(&self, ray: &Ray) -> Option<[f64; 2]> {
        let found_km =
            locate_km(&self.circle, self.finish_of(ray)?.state.position, self.target_km[0]);
        let growth = 1.0 + self.heights_km[1] / self.circle.earth_radius_km;
        Some([0, 1].map(|axis| (found_km[axis] - self.target_km[axis]) * growth))
    }

    /// Describes a ray that finishes. `footprint_km2` is the area that its tube covers at the
    /// receiver's height, for each steradian at launch.
    pub fn homed(
        &self,
        aim: Aim,
        ray: &Ray,
        slope_km_per_deg: f64,
        footprint_km2: f64,
    ) -> Option<HomedRay> {
        let (azimuth_deg, elevation_deg) = self.angles_deg(aim);
        let (finish, [along_km, across_km]) = (self.finish_of(ray)?, self.offset_km(ray)?);
        let arrival = |state: &State| {
            let place = self.ground.place(state.position);
            (place, place.axes().elevation_deg(-state.wave))
        };
        let bounces = &ray.hops[..self.hops - 1];
        let losses_db = bounces.iter().map(|hop| {
            let (place, grazing_deg) = arrival(&hop.state);
            bounce_loss_db(place, self.wave.frequency_mhz, grazing_deg)
        });
        let hops = bounces.iter().chain([finish]);
        let (state, (place, arrival_elevation_deg)) = (finish.state, arrival(&finish.state));
        let tube_km2 = footprint_km2 * arrival_elevation_deg.to_radians().sin().abs();
        Some(HomedRay {
            wave: self.wave,
            azimuth_deg,
            elevation_deg,
            state,
            arrival_elevation_deg,
            arrival_azimuth_deg: place.axes().azimuth_deg(-state.wave),
            hops: self.hops,
            apogees_km: hops
                .clone()
                .filter(|hop| hop.apogee_count > 0)
                .map(|hop| hop.apogee_km)
                .collect(),
            highest_km: hops.map(|hop| hop.apogee_km).fold(0.0, f64::max),
            ground_loss_db: losses_db.sum(),
            focusing_db: focusing_db(state.group_path_km, tube_km2),
            slope_km_per_deg,
            miss_km: along_km.hypot(across_km),
        })
    }
}
