//! The great circle that a signal follows.

use crate::earth::{PathFrame, Position};
use crate::math::Vec3;

/// A great circle out of the transmitter, measured in kilometres along the ground.
#[derive(Debug, Clone, Copy)]
pub struct GreatCircle {
    pub frame: PathFrame,
    pub earth_radius_km: f64,
}

impl GreatCircle {
    pub fn new(origin: Position, bearing_deg: f64, earth_radius_km: f64) -> Self {
        Self { frame: PathFrame::new(origin, bearing_deg), earth_radius_km }
    }

    /// The Earth-centred unit vector of the place at this range.
    pub fn up_at(&self, range_km: f64) -> Vec3 {
        let (sin, cos) = (range_km / self.earth_radius_km).sin_cos();
        self.frame.up * cos + self.frame.ahead * sin
    }

    pub fn place_at(&self, range_km: f64) -> Position {
        Position::under(self.up_at(range_km))
    }

    /// The horizontal unit vector that points on along the circle, at this range.
    pub fn ahead_at(&self, range_km: f64) -> Vec3 {
        self.frame.left.cross(self.up_at(range_km))
    }

    /// The bearing of the other end of a path, from the transmitter and from the receiver.
    pub fn bearings_deg(&self, distance_km: f64) -> [f64; 2] {
        let back_deg = self.place_at(distance_km).axes().azimuth_deg(-self.ahead_at(distance_km));
        [self.frame.bearing_deg, back_deg]
    }
}
