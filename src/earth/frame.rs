//! The path frame of Ferguson and Shellman (1991), appendix A, worked with vectors.

use super::Position;
use crate::math::Vec3;

/// Angles along a great circle from its origin (x) and across it to the left (y), in radians.
#[derive(Debug, Clone, Copy)]
pub struct PathFrame {
    pub origin: Position,
    pub bearing_deg: f64,
    pub up: Vec3,
    pub ahead: Vec3,
    pub left: Vec3,
}

impl PathFrame {
    pub fn new(origin: Position, bearing_deg: f64) -> Self {
        let axes = origin.axes();
        let ahead = axes.direction(bearing_deg, 0.0);
        Self { origin, bearing_deg, up: axes.up, ahead, left: axes.up.cross(ahead) }
    }

    /// The unit vector of the place at these angles.
    pub fn direction(&self, along_rad: f64, across_rad: f64) -> Vec3 {
        let (sin_x, cos_x) = along_rad.sin_cos();
        let (sin_y, cos_y) = across_rad.sin_cos();
        (self.up * cos_x + self.ahead * sin_x) * cos_y + self.left * sin_y
    }

    pub fn position(&self, along_rad: f64, across_rad: f64) -> Position {
        Position::under(self.direction(along_rad, across_rad))
    }

    /// The angles of an Earth-centred point, with the first unwrapped to within π of `near_rad`.
    pub fn angles_rad(&self, point: Vec3, near_rad: f64) -> (f64, f64) {
        use std::f64::consts::TAU;
        let (up, ahead) = (point.dot(self.up), point.dot(self.ahead));
        let along = ahead.atan2(up);
        let across = point.dot(self.left).atan2((up * up + ahead * ahead).sqrt());
        (along + TAU * ((near_rad - along) / TAU).round(), across)
    }
}

#[cfg(test)]
mod tests {
    use super::{PathFrame, Position};
    use crate::testing::{Seeded, assert_close};

    #[test]
    fn agrees_with_the_combined_formulas_of_the_report() {
        let mut random = Seeded(1);
        for _ in 0..200 {
            let mut place =
                || Position::new(random.between(-89.0, 89.0), random.between(-180.0, 180.0));
            let (tx, point) = (place(), place());
            let bearing_deg = random.between(0.0, 360.0);
            let (sin_t, cos_t) = (90.0 - tx.lat_deg).to_radians().sin_cos();
            let (sin_p, cos_p) = (90.0 - point.lat_deg).to_radians().sin_cos();
            let (sin_d, cos_d) = (point.lon_deg - tx.lon_deg).to_radians().sin_cos();
            let (sin_b, cos_b) = bearing_deg.to_radians().sin_cos();
            let (x, y) = PathFrame::new(tx, bearing_deg).angles_rad(point.up(), 0.0);
            let sin_y = cos_p * sin_t * sin_b - sin_p * (cos_b * sin_d + cos_t * sin_b * cos_d);
            let sin_x = cos_p * sin_t * cos_b + sin_p * (sin_b * sin_d - cos_t * cos_b * cos_d);
            assert_close!(y.sin(), sin_y, 1e-12);
            assert_close!(x.sin() * y.cos(), sin_x, 1e-12);
            assert_close!(x.cos() * y.cos(), cos_p * cos_t + sin_p * sin_t * cos_d, 1e-12);
        }
    }
}
