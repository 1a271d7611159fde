//! Picks few enough points to draw a ray, within a stated error.
//!
//! A curve of length L that turns through an angle θ in total strays at most Lθ/4 from its chord.
//! Turning is measured against the local horizontal, since that is how rays are plotted.

use super::{Segment, TrackPoint};
use crate::math::Vec3;

/// A point of a ray, and a vector of any length along the ray there.
#[derive(Clone, Copy)]
pub struct Knot {
    pub point: TrackPoint,
    pub direction: Vec3,
}

/// The points of one ray, as they are collected.
pub struct Thinning {
    error_km: f64,
    points: Vec<TrackPoint>,
    /// The end of the ray so far, if it has not been kept.
    pending: Option<TrackPoint>,
    /// The length and the turning since the last point kept.
    length_km: f64,
    turn_rad: f64,
}

impl Thinning {
    pub fn new(error_km: f64, start: TrackPoint) -> Self {
        let mut points = Vec::with_capacity(64);
        points.push(start);
        Self { error_km, points, pending: None, length_km: 0.0, turn_rad: 0.0 }
    }

    /// For a ray that starts inside the medium, whose index there is not 1.
    pub fn set_first_wave(&mut self, wave: Vec3) {
        self.points[0].wave = wave;
    }

    /// Adds a piece of the ray. `curve` is called only if points are needed inside it.
    pub fn extend(&mut self, from: Knot, to: Knot, curve: impl FnOnce() -> Segment) {
        let (start, end) = (from.point.position, to.point.position);
        let length_km = (end - start).norm();
        let (before, after) = (from.direction.unit(), to.direction.unit());
        let tilt = start.cross(end) * (1.0 / start.dot(start));
        let turn_rad = (after - before - tilt.cross(before)).norm();
        // At a cusp the ray has no direction.
        let turn_rad = if turn_rad.is_finite() { turn_rad } else { 2.0 };

        if (self.length_km + length_km) * (self.turn_rad + turn_rad) > 4.0 * self.error_km {
            self.keep_end();
        }
        let mut pieces = 1.0;
        if length_km * turn_rad > 4.0 * self.error_km {
            pieces = (length_km * turn_rad / (4.0 * self.error_km)).sqrt().ceil().min(1000.0);
            let curve = curve();
            let inside = (1..pieces as usize).map(|piece| curve.track_point(piece as f64 / pieces));
            self.points.extend(inside);
        }
        self.length_km += length_km / pieces;
        self.turn_rad += turn_rad / pieces;
        self.pending = Some(to.point);
    }

    pub fn extend_along(&mut self, segment: &Segment) {
        let knot = |fraction: f64| Knot {
            point: segment.track_point(fraction),
            direction: segment.tangent(fraction),
        };
        self.extend(knot(0.0), knot(1.0), || segment.clone());
    }

    /// Keeps the end of the ray so far, as at a corner.
    pub fn keep_end(&mut self) {
        self.points.extend(self.pending.take());
        (self.length_km, self.turn_rad) = (0.0, 0.0);
    }

    pub fn finish(mut self) -> Vec<TrackPoint> {
        self.keep_end();
        self.points
    }
}
