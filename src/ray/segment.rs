//! A piece of a ray as a continuous curve.

use super::hamiltonian::{ABSORPTION, COMPONENTS, DOPPLER, LENGTH, PHASE, WAVE};
use super::{State, TrackPoint};
use crate::earth::Ellipsoid;
use crate::math::{Vec3, find_root};

/// One integration step, or one straight flight through free space.
#[derive(Debug, Clone, PartialEq)]
pub struct Segment {
    /// For each component, a quartic in the fraction of the segment, lowest power first.
    pub(super) quartics: [[f64; 5]; COMPONENTS],
    pub(super) start_group_path_km: f64,
    pub(super) group_path_km: f64,
}

impl State {
    pub(super) fn components(&self) -> [f64; COMPONENTS] {
        let Self { position: p, wave: k, .. } = *self;
        let Self { phase_path_km, path_length_km, absorption_db, doppler_hz, .. } = *self;
        [p.x, p.y, p.z, k.x, k.y, k.z, phase_path_km, path_length_km, absorption_db, doppler_hz]
    }

    pub(super) fn from_components(c: [f64; COMPONENTS], group_path_km: f64) -> Self {
        Self {
            position: Vec3::new(c[0], c[1], c[2]),
            wave: Vec3::new(c[WAVE], c[WAVE + 1], c[WAVE + 2]),
            group_path_km,
            phase_path_km: c[PHASE],
            path_length_km: c[LENGTH],
            absorption_db: c[ABSORPTION],
            doppler_hz: c[DOPPLER],
        }
    }

    /// The state after flying this far through free space.
    pub(super) fn flown(&self, distance_km: f64) -> Self {
        Self {
            position: self.position + self.wave * distance_km,
            group_path_km: self.group_path_km + distance_km,
            phase_path_km: self.phase_path_km + distance_km,
            path_length_km: self.path_length_km + distance_km,
            ..*self
        }
    }
}

impl Segment {
    pub(super) fn straight(from: &State, to: &State) -> Self {
        let (start, end) = (from.components(), to.components());
        Self {
            quartics: std::array::from_fn(|i| [start[i], end[i] - start[i], 0.0, 0.0, 0.0]),
            start_group_path_km: from.group_path_km,
            group_path_km: to.group_path_km - from.group_path_km,
        }
    }

    /// The state at a fraction from 0 to 1 of the segment's group path.
    pub fn at(&self, fraction: f64) -> State {
        State::from_components(
            std::array::from_fn(|i| self.component(i, fraction)),
            self.start_group_path_km + fraction * self.group_path_km,
        )
    }

    pub(super) fn track_point(&self, fraction: f64) -> TrackPoint {
        let [x, y, z] = [0, 1, 2].map(|i| self.component(WAVE + i, fraction));
        TrackPoint {
            position: self.position(fraction),
            wave: Vec3::new(x, y, z),
            group_path_km: self.start_group_path_km + fraction * self.group_path_km,
        }
    }

    pub fn position(&self, fraction: f64) -> Vec3 {
        let [x, y, z] = [0, 1, 2].map(|i| self.component(i, fraction));
        Vec3::new(x, y, z)
    }

    /// The derivative of position by fraction: along the ray, not the wave normal.
    pub fn tangent(&self, t: f64) -> Vec3 {
        let [x, y, z] = [0, 1, 2].map(|i| {
            let [_, b, c, d, e] = self.quartics[i];
            b + t * (2.0 * c + t * (3.0 * d + t * 4.0 * e))
        });
        Vec3::new(x, y, z)
    }

    fn component(&self, i: usize, t: f64) -> f64 {
        let [a, b, c, d, e] = self.quartics[i];
        a + t * (b + t * (c + t * (d + t * e)))
    }

    /// Drops what lies past this fraction.
    pub(super) fn truncate(&mut self, fraction: f64) {
        let powers = [0, 1, 2, 3, 4].map(|n| fraction.powi(n));
        for quartic in &mut self.quartics {
            *quartic = std::array::from_fn(|n| quartic[n] * powers[n]);
        }
        self.group_path_km *= fraction;
    }

    /// The fraction at which the step has covered a share of its way over the ground. The two differ
    /// only a little, so one correction is enough.
    pub fn fraction_over_ground(&self, share: f64) -> f64 {
        let angle_rad = |fraction: f64| self.position(0.0).angle_to(self.position(fraction));
        let covered = angle_rad(share) / angle_rad(1.0);
        if covered.is_finite() { (2.0 * share - covered).clamp(0.0, 1.0) } else { share }
    }

    /// The fraction at which the ray turns from rising to falling or back, if it does.
    pub fn turning_point(&self) -> Option<f64> {
        self.turning_point_over(&Ellipsoid::sphere(0.0))
    }

    /// As [`Segment::turning_point`], which is for a sphere, over any ground.
    pub(super) fn turning_point_over(&self, ground: &Ellipsoid) -> Option<f64> {
        let climb = |t: f64| ground.vertical(self.position(t)).up.dot(self.tangent(t));
        let (first, last) = (climb(0.0), climb(1.0));
        // Height is stationary there, so a rough root gives it accurately.
        ((first < 0.0) != (last < 0.0))
            .then(|| find_root(climb, (0.0, first), (1.0, last), 1e-5 * (first - last).abs()))
    }

    /// The fraction at which the ray crosses a sphere, between two fractions on either side of it.
    pub fn crossing(&self, radius_km: f64, from: f64, to: f64) -> f64 {
        self.crossing_over(&Ellipsoid::sphere(radius_km), 0.0, from, to)
    }

    /// As [`Segment::crossing`], for a height over any ground.
    pub(super) fn crossing_over(
        &self,
        ground: &Ellipsoid,
        height_km: f64,
        from: f64,
        to: f64,
    ) -> f64 {
        let excess = |t: f64| ground.height_km(self.position(t)) - height_km;
        let (first, last) = (excess(from), excess(to));
        if (first < 0.0) == (last < 0.0) {
            // One end is on the surface, and rounding has moved it to the wrong side.
            return if first.abs() <= last.abs() { from } else { to };
        }
        find_root(excess, (from, first), (to, last), 1e-9)
    }
}
