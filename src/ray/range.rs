//! The ground range of a ray, which keeps growing past the antipode.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Launch;
use crate::earth::{Course, Ellipsoid, Geodesics, PathFrame, Position};
use crate::math::Vec3;

/// Follows a ray round the great circle of its launch.
pub struct GroundRange {
    ground: Ellipsoid,
    pub frame: PathFrame,
    /// The angle round that circle of the last point measured.
    along_rad: f64,
}

impl GroundRange {
    pub fn new(ground: Ellipsoid, launch: &Launch) -> Self {
        Self { ground, frame: PathFrame::new(launch.from, launch.azimuth_deg), along_rad: 0.0 }
    }

    /// Follows the ray to its next point, which is at most three quarters of a circuit further on,
    /// and gives the vertical there.
    pub fn follow(&mut self, point: Vec3) -> Vec3 {
        let up = self.ground.vertical(point).up;
        let along_rad = up.dot(self.frame.ahead).atan2(up.dot(self.frame.up));
        self.along_rad += (along_rad - self.along_rad + FRAC_PI_2).rem_euclid(TAU) - FRAC_PI_2;
        up
    }

    /// Follows the ray to its next point, and gives the range there.
    pub fn advance_to(&mut self, point: Vec3) -> f64 {
        let up = self.follow(point);
        // Past the antipode, the distance is measured the long way round.
        let half_turns = (self.along_rad.abs() / PI).floor();
        let angle_rad = self.frame.up.angle_to(up);
        let beyond_rad = if half_turns % 2.0 == 0.0 { angle_rad } else { PI - angle_rad };
        let distance_km = (half_turns * PI + beyond_rad) * self.ground.equator_km;
        if self.ground.is_sphere() {
            return distance_km;
        }
        let (geodesics, place) =
            (Geodesics::new(self.ground, self.frame.origin), Position::under(up));
        if half_turns == 0.0 {
            return geodesics.shortest(place).distance_km;
        }
        let guess = Course { distance_km, bearing_deg: self.frame.bearing_deg };
        geodesics.nearest(guess, place).distance_km
    }
}
