//! Perturbations, which multiply the density by 1 + Δ.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::place::Place;
use super::within;
use crate::Result;
use crate::math::Dual;
use crate::math::simd::Real;

/// A perturbation of the density.
#[derive(Debug, Clone, PartialEq, Deserialize, Serialize, ToSchema)]
#[serde(tag = "model", rename_all = "UPPERCASE", deny_unknown_fields)]
pub enum PerturbationModel {
    /// A gravity wave that travels towards the south. Its speed gives the Doppler shift.
    Wave {
        #[serde(default)]
        h0_km: f64,
        scale_km: f64,
        #[serde(default)]
        delta: f64,
        #[serde(default)]
        speed_km_s: f64,
        lambda_x_km: f64,
        lambda_z_km: f64,
        #[serde(default)]
        phase_cycles: f64,
    },
}

impl PerturbationModel {
    pub(super) fn validate(&self) -> Result<()> {
        let Self::Wave {
            h0_km,
            scale_km,
            delta,
            speed_km_s,
            lambda_x_km,
            lambda_z_km,
            phase_cycles,
        } = *self;
        within("perturbation.h0_km", h0_km, 0.0, 5000.0)?;
        within("perturbation.scale_km", scale_km, 0.1, 1e9)?;
        within("perturbation.delta", delta, -1.0, 1.0)?;
        within("perturbation.speed_km_s", speed_km_s, -100.0, 100.0)?;
        within("perturbation.lambda_x_km", lambda_x_km.abs(), 0.1, 1e12)?;
        within("perturbation.lambda_z_km", lambda_z_km.abs(), 0.1, 1e12)?;
        within("perturbation.phase_cycles", phase_cycles, -1e6, 1e6)
    }

    /// The size of the smallest feature.
    pub(super) fn feature_km(&self) -> f64 {
        let Self::Wave { scale_km, lambda_z_km, .. } = *self;
        scale_km.min(lambda_z_km.abs() / 4.0)
    }

    /// Δ, and its rate of change per second.
    #[inline(always)]
    pub(super) fn delta<R: Real>(&self, place: &Place<R>) -> (Dual<R>, R) {
        let Self::Wave {
            h0_km,
            scale_km,
            delta,
            speed_km_s,
            lambda_x_km,
            lambda_z_km,
            phase_cycles,
        } = *self;
        let envelope = (-((place.height_km - h0_km) * (1.0 / scale_km)).square()).exp() * delta;
        let cycles = place.lat_rad * (place.earth_radius_km / lambda_x_km)
            + place.height_km * (1.0 / lambda_z_km)
            + phase_cycles;
        let (sin, cos) = (cycles * TAU).sin_cos();
        (envelope * cos, envelope.value * sin.value * (-TAU * speed_km_s / lambda_x_km))
    }
}
