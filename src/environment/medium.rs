//! The medium that rays go through: a fit or formulas, with waves on it, over the chosen ground.

use std::sync::Arc;

use super::surroundings::Surroundings;
use crate::earth::Ellipsoid;
use crate::ionosphere::waves::Waves;
use crate::math::Vec3;
use crate::math::simd::Engine;
use crate::ray::{IndexFormula, Medium, Probe, load_vector, store_vector};

#[derive(Clone)]
pub struct TracedMedium {
    /// The medium over a sphere, without waves.
    pub calm: Arc<dyn Medium>,
    /// What carries on from the edge of a fit. Without it, rays end there.
    pub surroundings: Option<Arc<Surroundings>>,
    /// These multiply the density exactly, so no grid has to resolve them.
    pub waves: Waves,
    pub with_doppler: bool,
    pub ground: Ellipsoid,
}

impl TracedMedium {
    fn sample_over_sphere(&self, engine: Engine, probe: &mut Probe, count: usize) {
        self.calm.sample(engine, probe, count);
        if let Some(surroundings) = &self.surroundings {
            surroundings.sample_outside_fit(engine, probe, count);
        }
        if self.waves.is_empty() {
            return;
        }
        for lane in 0..count {
            let waves = self.waves.modulation(load_vector(0.0, &probe.position, lane));
            let ln_rate_per_s = if self.with_doppler { waves.ln_rate_per_s } else { 0.0 };
            probe.scale_plasma(lane, waves.factor, waves.ln_gradient_per_km, ln_rate_per_s);
        }
    }

    /// A point takes the values that the sphere has at the same latitude, longitude and height.
    /// A km over the ellipsoid is not quite a km there, so the level part of each gradient is scaled.
    fn sample_over_ellipsoid(&self, engine: Engine, probe: &mut Probe, count: usize) {
        let (positions, radius_km) = (probe.position, self.calm.earth_radius_km());
        for lane in 0..count {
            let vertical = self.ground.vertical(load_vector(0.0, &positions, lane));
            store_vector(vertical.up * (radius_km + vertical.height_km), &mut probe.position, lane);
        }
        self.sample_over_sphere(engine, probe, count);
        for lane in 0..count {
            let image = load_vector(0.0, &probe.position, lane);
            let (up, image_km) = (image.unit(), image.norm());
            let curvature = self.ground.curvature(up);
            let scale = |curvature_km: f64| image_km / (curvature_km + image_km - radius_km);
            let (north_scale, east_scale) =
                (scale(curvature.north_south_km), scale(curvature.east_west_km));
            // The two scales meet at the poles, where east has no direction.
            let east = Vec3::new(-up.y, up.x, 0.0);
            let east_excess = (east_scale - north_scale) / (east.dot(east) + 1e-12);
            for quantity in probe.quantities_mut() {
                let gradient = load_vector(0.0, &quantity.gradient, lane);
                let scaled = gradient * north_scale
                    + up * (gradient.dot(up) * (1.0 - north_scale))
                    + east * (gradient.dot(east) * east_excess);
                store_vector(scaled, &mut quantity.gradient, lane);
            }
        }
        probe.position = positions;
    }
}

#[deny(clippy::missing_trait_methods, reason = "a default would hide the medium's own answer")]
impl Medium for TracedMedium {
    fn earth_radius_km(&self) -> f64 {
        self.calm.earth_radius_km()
    }

    fn ground(&self) -> Ellipsoid {
        self.ground
    }

    fn floor_km(&self) -> f64 {
        self.calm.floor_km()
    }

    fn ceiling_km(&self) -> f64 {
        self.calm.ceiling_km()
    }

    fn max_rise_km(&self, height_km: f64) -> f64 {
        self.calm.max_rise_km(height_km)
    }

    fn kink_km(&self) -> Option<f64> {
        self.calm.kink_km()
    }

    fn has_jumps(&self) -> bool {
        self.calm.has_jumps()
    }

    fn has_collisions(&self) -> bool {
        self.calm.has_collisions()
    }

    fn index(&self) -> Option<IndexFormula> {
        self.calm.index()
    }

    fn sample(&self, engine: Engine, probe: &mut Probe, count: usize) {
        if self.ground.is_sphere() {
            self.sample_over_sphere(engine, probe, count);
        } else {
            self.sample_over_ellipsoid(engine, probe, count);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analytic::tests::{assert_gradients, reference_media};
    use crate::earth::Position;
    use crate::ionosphere::waves::WaveTrain;
    use crate::job::Job;
    use crate::ray::{Launch, Mode, Settings, trace};
    use crate::testing::{Seeded, assert_close};

    fn rippled_over(ground: Ellipsoid, waves: Waves) -> TracedMedium {
        let calm = Arc::new(reference_media()["rippled"].medium());
        TracedMedium { calm, surroundings: None, waves, with_doppler: true, ground }
    }

    fn anywhere(random: &mut Seeded) -> Position {
        Position::new(random.between(-89.0, 89.0), random.between(-180.0, 180.0))
    }

    #[test]
    fn gradients_over_the_ellipsoid_and_under_a_wave_agree_with_finite_differences() {
        let train = WaveTrain {
            amplitude: 0.2,
            wavelength_km: 300.0,
            period_min: 20.0,
            bearing_deg: 130.0,
            origin_lat: 50.0,
            origin_lon: 10.0,
        };
        let medium =
            rippled_over(Ellipsoid::WGS84, Waves::new(&[train], jiff::Timestamp::UNIX_EPOCH));
        let mut random = Seeded(22);
        for _ in 0..200 {
            let point =
                medium.ground.point(anywhere(&mut random).up(), random.between(200.0, 600.0));
            // Leaving out the ellipsoid's scales makes errors of 10⁻⁵.
            assert_gradients(&medium, Engine::Scalar, point, 1e-3, 1e-7);
        }
    }

    #[test]
    fn an_ellipsoid_without_flattening_gives_the_rays_of_the_sphere() {
        let sphere = Ellipsoid::sphere(reference_media()["rippled"].earth_radius_km);
        let mut random = Seeded(23);
        let launch = |_| {
            let (from, azimuth_deg) = (anywhere(&mut random), random.between(0.0, 360.0));
            let first =
                Launch::new(from, 7.0, Mode::Ordinary, azimuth_deg, random.between(5.0, 40.0));
            Launch { height_km: 10.0, max_hops: 2, crossing_height_km: Some(150.0), ..first }
        };
        let launches: Vec<_> = (0..50).map(launch).collect();
        // Exactly zero would take the sphere's own shortcuts, and prove nothing.
        let [round, flattened] =
            [sphere, Ellipsoid { flattening: 1e-15, ..sphere }].map(|ground| {
                let settings = Settings { tolerance_km: 1e-5, ..Settings::default() };
                trace(
                    &rippled_over(ground, Waves::default()),
                    &launches,
                    &settings,
                    &Job::default(),
                )
            });
        for (a, b) in round.unwrap().iter().zip(&flattened.unwrap()) {
            assert_eq!((a.outcome, a.crossings.len()), (b.outcome, b.crossings.len()));
            // Rounding leaves 5 × 10⁻¹⁰ km. The bound is a hundredth of the tolerance.
            assert_close!((a.end.state.position - b.end.state.position).norm(), 0.0, 1e-7);
            assert_close!(a.end.ground_range_km, b.end.ground_range_km, 1e-7);
        }
    }
}
