//! Puts the analytic models together as a medium for the tracer.

use super::place::{Frame, FramePoint};
use super::{Analytic, Overlay};
use crate::earth::Position;
use crate::ionosphere::{PLASMA_MHZ2_CM3, Peaks};
use crate::math::Dual;
use crate::math::simd::{Engine, Real, vectorised};
use crate::ray::{IndexFormula, Medium, Probe, chunks, load_vector};

/// An [`Analytic`] medium, ready for tracing.
#[derive(Debug, Clone)]
pub struct AnalyticMedium {
    models: Analytic,
    frame: Frame,
    overlay: Overlay,
}

fn frame_of(models: &Analytic) -> Frame {
    let needs_angles = !models.density.is_stratified() || models.perturbation.is_some();
    Frame::new(
        models.earth_radius_km,
        Position::new(models.pole_lat_deg, models.pole_lon_deg),
        needs_angles,
    )
}

/// The square of the plasma frequency, and its rate of change per second.
#[inline(always)]
fn plasma_mhz2<R: Real>(models: &Analytic, place: &FramePoint<R>) -> (Dual<R>, R) {
    let background = models.density.plasma_mhz2(place);
    match &models.perturbation {
        None => (background, background.value.splat(0.0)),
        Some(perturbation) => {
            let (factor, rate) = perturbation.factor_and_rate(place, background.value);
            (background * factor, rate)
        }
    }
}

fn plasma_mhz2_at(models: &Analytic, at: Position, height_km: f64) -> f64 {
    let local = frame_of(models).geometry(at.up() * (models.earth_radius_km + height_km));
    plasma_mhz2(models, &local.place).0.value.max(0.0) * models.waves.factor(at)
}

impl Analytic {
    pub fn medium(&self) -> AnalyticMedium {
        AnalyticMedium::new(self.clone())
    }

    pub fn ne_cm3(&self, at: Position, height_km: f64) -> f64 {
        plasma_mhz2_at(self, at, height_km) / PLASMA_MHZ2_CM3
    }

    /// The greatest plasma frequency and its height; foE is the greatest peak under it and below
    /// 160 km, or zero if there is none.
    pub fn peaks(&self, at: Position) -> Peaks {
        const STEP_KM: f64 = 0.5;
        let profile: Vec<f64> =
            (0..=2000).map(|i| plasma_mhz2_at(self, at, f64::from(i) * STEP_KM)).collect();
        let greatest = |a: &usize, b: &usize| profile[*a].total_cmp(&profile[*b]);
        let top = (0..profile.len()).max_by(greatest).unwrap_or_default();
        let lower = (1..top.min(320))
            .filter(|&i| profile[i] > profile[i - 1] && profile[i] >= profile[i + 1])
            .max_by(greatest);
        Peaks {
            fof2_mhz: profile[top].sqrt(),
            hmf2_km: top as f64 * STEP_KM,
            foe_mhz: lower.map_or(0.0, |i| profile[i].sqrt()),
        }
    }
}

impl AnalyticMedium {
    fn new(models: Analytic) -> Self {
        Self { frame: frame_of(&models), overlay: models.overlay(), models }
    }

    #[inline(always)]
    fn fill<R: Real>(&self, zero: R, probe: &mut Probe, count: usize) {
        for i in chunks::<R>(count) {
            let local = self.frame.geometry(load_vector(zero, &probe.position, i));
            let (plasma, rate) = plasma_mhz2(&self.models, &local.place);
            probe.plasma_mhz2.store(i, plasma.value, local.gradient(plasma));
            rate.store(&mut probe.plasma_rate_mhz2_per_s[i..]);
            self.overlay.store_field_and_collisions(&local, probe, i);
        }
    }
}

impl Medium for AnalyticMedium {
    fn earth_radius_km(&self) -> f64 {
        self.models.earth_radius_km
    }

    fn floor_km(&self) -> f64 {
        self.models.density.floor_km(self.models.earth_radius_km).max(0.0)
    }

    fn max_rise_km(&self, height_km: f64) -> f64 {
        2.0 * self.models.density.feature_km(height_km).min(self.overlay.feature_km(height_km))
    }

    fn kink_km(&self) -> Option<f64> {
        self.models.density.kink_km(self.models.earth_radius_km)
    }

    fn has_collisions(&self) -> bool {
        self.models.collisions.is_some()
    }

    fn index(&self) -> Option<IndexFormula> {
        self.models.index.formula()
    }

    fn sample(&self, engine: Engine, probe: &mut Probe, count: usize) {
        vectorised!(engine, zero => self.fill(zero, probe, count));
        if self.models.waves.is_empty() {
            return;
        }
        for lane in 0..count {
            let waves = self.models.waves.modulation(load_vector(0.0, &probe.position, lane));
            probe.scale_plasma(lane, waves.factor, waves.ln_gradient_per_km, waves.ln_rate_per_s);
        }
    }
}
