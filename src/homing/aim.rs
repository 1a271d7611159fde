//! Aims 3D rays along a great circle, and places their landings.

use crate::earth::Position;
use crate::math::Vec3;
use crate::propagation::GreatCircle;
use crate::radio::ground::bounce_loss_db;
use crate::ray::{Launch, Mode, Ray, State};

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

/// A family of rays that may hold one that reaches the receiver.
#[derive(Debug, Clone, Copy)]
pub struct Course {
    pub circle: GreatCircle,
    pub wave: Wave,
    pub hops: usize,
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
    /// One for each hop.
    pub apogees_km: Vec<f64>,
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

impl Course {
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
        Launch {
            from: self.circle.frame.origin,
            height_km: 0.0,
            frequency_mhz: self.wave.frequency_mhz,
            mode: self.wave.mode,
            azimuth_deg,
            elevation_deg,
            max_hops: self.hops,
            stop_range_km: f64::INFINITY,
            tolerance_km,
        }
    }

    /// A ray's last landing less the target, if it made all its hops.
    pub fn offset_km(&self, ray: &Ray) -> Option<[f64; 2]> {
        let position = ray.hops.get(self.hops - 1)?.state.position;
        let [along_km, across_km] = locate_km(&self.circle, position, self.target_km[0]);
        Some([along_km - self.target_km[0], across_km - self.target_km[1]])
    }

    /// Describes a ray that made all its hops. `footprint_km2` is the ground that its tube covers
    /// for each steradian at launch.
    pub fn homed(
        &self,
        aim: Aim,
        ray: &Ray,
        slope_km_per_deg: f64,
        footprint_km2: f64,
    ) -> HomedRay {
        let (azimuth_deg, elevation_deg) = self.angles_deg(aim);
        let landing = |state: &State| {
            let place = Position::under(state.position);
            (place, place.axes().elevation_deg(-state.wave).max(0.0))
        };
        let bounces = ray.hops[..self.hops - 1].iter().map(|hop| {
            let (place, grazing_deg) = landing(&hop.state);
            bounce_loss_db(place, self.wave.frequency_mhz, grazing_deg)
        });
        let state = ray.hops[self.hops - 1].state;
        let (place, arrival_elevation_deg) = landing(&state);
        let tube_km2 = footprint_km2 * arrival_elevation_deg.to_radians().sin();
        HomedRay {
            wave: self.wave,
            azimuth_deg,
            elevation_deg,
            state,
            arrival_elevation_deg,
            arrival_azimuth_deg: place.axes().azimuth_deg(-state.wave),
            apogees_km: ray.hops.iter().map(|hop| hop.apogee_km).collect(),
            ground_loss_db: bounces.sum(),
            focusing_db: 10.0 * (state.group_path_km.powi(2) / tube_km2.max(1e-3)).log10(),
            slope_km_per_deg,
            miss_km: self
                .offset_km(ray)
                .map_or(0.0, |[along_km, across_km]| along_km.hypot(across_km)),
        }
    }
}
