//! The analytic models other than density, which can also be laid over a fitted ionosphere.

use super::place::{Frame, LocalGeometry};
use super::{CollisionModel, FieldModel, PerturbationModel, RefractiveIndex};
use crate::Result;
use crate::earth::{Ellipsoid, Position};
use crate::math::simd::{Engine, Real};
use crate::ray::{IndexFormula, Medium, Probe, ValueAndGradient, load_vector};

/// A perturbation, a field, collisions and an index, in the frame of one pole.
#[derive(Debug, Clone)]
pub struct Overlay {
    pub pole: Position,
    pub perturbation: Option<PerturbationModel>,
    pub field: Option<FieldModel>,
    pub collisions: Option<CollisionModel>,
    pub index: RefractiveIndex,
}

impl Overlay {
    pub fn validate(&self) -> Result<()> {
        self.perturbation.as_ref().map_or(Ok(()), PerturbationModel::validate)?;
        self.field.as_ref().map_or(Ok(()), FieldModel::validate)?;
        self.collisions.as_ref().map_or(Ok(()), CollisionModel::validate)
    }

    /// The density of `base` under these models. The field and the collisions of `base` are
    /// dropped unless they are kept by name.
    pub fn over<'a>(
        &'a self,
        base: &'a dyn Medium,
        keep_field: bool,
        keep_collisions: bool,
    ) -> impl Medium + 'a {
        let frame = Frame::new(base.earth_radius_km(), self.pole, true);
        Overlaid { base, overlay: self, frame, keep_field, keep_collisions }
    }

    /// The thickness of the thinnest feature that a step from this height could meet.
    pub(super) fn feature_km(&self, height_km: f64) -> f64 {
        let perturbation = self.perturbation.as_ref().map(|model| model.feature_km(height_km));
        let collisions = self.collisions.as_ref().map(|model| model.feature_km(height_km));
        perturbation.unwrap_or(f64::INFINITY).min(collisions.unwrap_or(f64::INFINITY))
    }

    #[inline(always)]
    pub(super) fn store_field_and_collisions<R: Real>(
        &self,
        local: &LocalGeometry<R>,
        probe: &mut Probe,
        i: usize,
    ) {
        if let Some(field) = &self.field {
            let gyro = field.gyro_mhz(local);
            for axis in 0..3 {
                probe.gyro_mhz[axis].store(i, gyro[axis].0, gyro[axis].1);
            }
        }
        if let Some(collisions) = &self.collisions {
            let nu = collisions.per_s(&local.place);
            probe.collisions_per_s.store(i, nu.value, local.up * nu.slopes[0]);
        }
    }
}

struct Overlaid<'a> {
    base: &'a dyn Medium,
    overlay: &'a Overlay,
    frame: Frame,
    keep_field: bool,
    keep_collisions: bool,
}

#[deny(clippy::missing_trait_methods, reason = "a default would hide what `base` says")]
impl Medium for Overlaid<'_> {
    fn earth_radius_km(&self) -> f64 {
        self.base.earth_radius_km()
    }

    fn ground(&self) -> Ellipsoid {
        self.base.ground()
    }

    fn floor_km(&self) -> f64 {
        self.base.floor_km()
    }

    fn ceiling_km(&self) -> f64 {
        self.base.ceiling_km()
    }

    fn max_rise_km(&self, height_km: f64) -> f64 {
        self.base.max_rise_km(height_km).min(2.0 * self.overlay.feature_km(height_km))
    }

    fn kink_km(&self) -> Option<f64> {
        self.base.kink_km()
    }

    fn has_jumps(&self) -> bool {
        self.base.has_jumps()
    }

    fn has_collisions(&self) -> bool {
        self.keep_collisions || self.overlay.collisions.is_some()
    }

    fn index(&self) -> Option<IndexFormula> {
        self.overlay.index.formula()
    }

    fn sample(&self, engine: Engine, probe: &mut Probe, count: usize) {
        self.base.sample(engine, probe, count);
        if !self.keep_field {
            probe.gyro_mhz.fill(ValueAndGradient::default());
        }
        // The collisions of `base` are those that Appleton-Hartree takes.
        let scale = if self.keep_collisions {
            1.0 / self.overlay.index.effective_collisions()
        } else {
            0.0
        };
        for i in 0..count {
            let nu = &mut probe.collisions_per_s;
            nu.store(i, nu.value[i] * scale, load_vector(0.0, &nu.gradient, i) * scale);
            let local = self.frame.geometry(load_vector(0.0, &probe.position, i));
            if let Some(perturbation) = &self.overlay.perturbation {
                let plasma = &mut probe.plasma_mhz2;
                let (value, gradient) = (plasma.value[i], load_vector(0.0, &plasma.gradient, i));
                let (factor, rate) = perturbation.factor_and_rate(&local.place, value);
                plasma.store(
                    i,
                    value * factor.value,
                    gradient * factor.value + local.gradient(factor) * value,
                );
                probe.plasma_rate_mhz2_per_s[i] = rate;
            }
            self.overlay.store_field_and_collisions(&local, probe, i);
        }
    }
}
