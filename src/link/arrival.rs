//! A ray tube that reaches a receiver.

use super::radial::{Aim, Landing, Radial, Wave};
use super::survey::MUF_FOCUSING_DB;
use crate::earth::Position;

#[derive(Debug, Clone)]
pub struct Arrival {
    pub wave: Wave,
    pub azimuth_deg: f64,
    pub elevation_deg: f64,
    pub landing: Landing,
    /// One for each hop.
    pub apogees_km: Vec<f64>,
    /// The tube's cross-section per steradian at launch.
    pub tube_km2: f64,
    /// How the range grows with elevation: positive for a high ray.
    pub slope_km_per_deg: f64,
    pub miss_km: f64,
}

impl Arrival {
    /// `landings` is not empty. `footprint_km2` is the ground that the tube covers per steradian.
    pub fn new(
        radial: &Radial,
        wave: Wave,
        aim: Aim,
        landings: &[Landing],
        slope_km_per_deg: f64,
        footprint_km2: f64,
    ) -> Self {
        let (azimuth_deg, elevation_deg) = radial.angles_deg(aim);
        let landing = landings[landings.len() - 1];
        Self {
            wave,
            azimuth_deg,
            elevation_deg,
            landing,
            apogees_km: landings.iter().map(|landing| landing.apogee_km).collect(),
            tube_km2: footprint_km2 * landing.grazing_deg.to_radians().sin(),
            slope_km_per_deg,
            miss_km: 0.0,
        }
    }

    pub fn hops(&self) -> usize {
        self.apogees_km.len()
    }

    /// The gain over free space at the same group path. It is unbounded at a caustic.
    pub fn focusing_db(&self) -> f64 {
        focusing_db(self.landing.group_path_km, self.tube_km2)
    }

    pub fn counts_for_muf(&self) -> bool {
        self.slope_km_per_deg < 0.0 && self.focusing_db() >= MUF_FOCUSING_DB
    }

    /// The azimuth that the ray comes from, as seen at the receiver.
    pub fn back_azimuth_deg(&self) -> f64 {
        Position::under(self.landing.position).axes().azimuth_deg(-self.landing.direction)
    }
}

pub fn focusing_db(group_path_km: f64, tube_km2: f64) -> f64 {
    10.0 * (group_path_km * group_path_km / tube_km2.max(1e-3)).log10()
}
