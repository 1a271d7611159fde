//! Puts the analytic models together as a medium for the tracer.

use super::place::{Frame, Place};
use super::{Analytic, PerturbationModel};
use crate::earth::Position;
use crate::math::Dual;
use crate::math::simd::{Engine, Real, vectorised};
use crate::ray::{Medium, Probe, chunks, load_vector};

/// An [`Analytic`] medium, ready for tracing.
#[derive(Debug, Clone)]
pub struct AnalyticMedium {
    models: Analytic,
    frame: Frame,
    max_rise_km: f64,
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
fn plasma_mhz2<R: Real>(models: &Analytic, place: &Place<R>) -> (Dual<R>, R) {
    let background = models.density.plasma_mhz2(place);
    match &models.perturbation {
        None => (background, background.value.splat(0.0)),
        Some(perturbation) => {
            let (delta, rate) = perturbation.delta(place);
            (background * (delta + 1.0), background.value * rate)
        }
    }
}

pub(super) fn plasma_mhz2_at(models: &Analytic, at: Position, height_km: f64) -> f64 {
    let place = frame_of(models).place(at.up() * (models.earth_radius_km + height_km));
    plasma_mhz2(models, &place).0.value.max(0.0)
}

impl AnalyticMedium {
    pub(super) fn new(models: Analytic) -> Self {
        let perturbation_km =
            models.perturbation.as_ref().map_or(f64::INFINITY, PerturbationModel::feature_km);
        let max_rise_km = 2.0 * models.density.feature_km().min(perturbation_km);
        Self { frame: frame_of(&models), max_rise_km, models }
    }

    #[inline(always)]
    fn fill<R: Real>(&self, zero: R, probe: &mut Probe, count: usize) {
        for i in chunks::<R>(count) {
            let place = self.frame.place(load_vector(zero, &probe.position, i));
            let (plasma, rate) = plasma_mhz2(&self.models, &place);
            probe.plasma_mhz2.store(i, plasma.value, place.gradient(plasma));
            rate.store(&mut probe.plasma_rate_mhz2_per_s[i..]);
            if let Some(field) = &self.models.field {
                let gyro = field.gyro_mhz(&place);
                for axis in 0..3 {
                    probe.gyro_mhz[axis].store(i, gyro[axis].0, gyro[axis].1);
                }
            }
            if let Some(collisions) = &self.models.collisions {
                let nu = collisions.per_s(place.height_km);
                probe.collisions_per_s.store(i, nu.value, place.up * nu.slopes[0]);
            }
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

    fn max_rise_km(&self, _height_km: f64) -> f64 {
        self.max_rise_km
    }

    fn kink_km(&self) -> Option<f64> {
        self.models.density.kink_km(self.models.earth_radius_km)
    }

    fn has_collisions(&self) -> bool {
        self.models.collisions.is_some()
    }

    fn sample(&self, engine: Engine, probe: &mut Probe, count: usize) {
        vectorised!(engine, zero => self.fill(zero, probe, count));
    }
}
