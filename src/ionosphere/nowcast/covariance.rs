//! How alike the departures from the model are at two places.

use crate::earth::EARTH_RADIUS_KM;
use crate::math::Vec3;

/// Places in coordinates that make the correlation a function of distance.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Point {
    pub up: Vec3,
    /// Latitude, with its sharp point at the poles rounded off over 6°.
    lat_rad: f64,
}

/// The regional part of a departure falls by a factor e over these distances. The ionosphere is
/// ordered by latitude, so it changes faster to the north than to the east.
const EAST_KM: f64 = 2000.0;
const NORTH_KM: f64 = 1000.0;
/// The tip of that exponential is rounded over this share of those distances, since a cone in the
/// density would fold rays into a false caustic.
const TIP: f64 = 0.2;
/// The rest is shared by a continent, as an error in the solar flux or a storm is.
const BROAD_SHARE: f64 = 0.2;
const BROAD_KM: f64 = 4000.0;

impl Point {
    pub fn new(up: Vec3) -> Self {
        Self { up, lat_rad: up.z.atan2((up.x * up.x + up.y * up.y + 0.01).sqrt()) }
    }

    /// The square of the straight-line distance, in km².
    pub fn chord_km2(self, other: Self) -> f64 {
        let chord = self.up - other.up;
        chord.dot(chord) * EARTH_RADIUS_KM.powi(2)
    }

    /// Both terms are positive definite in any number of dimensions, and so on the sphere.
    pub fn correlation(self, other: Self) -> f64 {
        let chord_km2 = self.chord_km2(other);
        let north_km2 = ((self.lat_rad - other.lat_rad) * EARTH_RADIUS_KM).powi(2);
        let lengths2 = (chord_km2 - north_km2) / EAST_KM.powi(2) + north_km2 / NORTH_KM.powi(2);
        let regional = (TIP - (lengths2 + TIP * TIP).sqrt()).exp();
        let broad = (-0.5 * chord_km2 / BROAD_KM.powi(2)).exp();
        (1.0 - BROAD_SHARE) * regional + BROAD_SHARE * broad
    }
}
