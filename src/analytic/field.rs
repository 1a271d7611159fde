//! Analytic models of the magnetic field.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::place::Place;
use super::within;
use crate::Result;
use crate::math::Vec3;
use crate::math::simd::Real;

/// A magnetic field model.
#[derive(Debug, Clone, PartialEq, Deserialize, Serialize, ToSchema)]
#[serde(tag = "model", rename_all = "UPPERCASE", deny_unknown_fields)]
pub enum FieldModel {
    /// A centred dipole, with the gyrofrequency `fh0_mhz` on the ground at its equator.
    Dipoly { fh0_mhz: f64 },
}

impl FieldModel {
    pub(super) fn validate(&self) -> Result<()> {
        let Self::Dipoly { fh0_mhz } = *self;
        within("field.fh0_mhz", fh0_mhz, 0.0, 20.0)
    }

    /// Each Earth-centred component of the gyrofrequency vector, with its gradient.
    #[inline(always)]
    pub(super) fn gyro_mhz<R: Real>(&self, place: &Place<R>) -> [(R, Vec3<R>); 3] {
        let Self::Dipoly { fh0_mhz } = *self;
        let Place { up, pole, inverse_radius, .. } = *place;
        let ratio = inverse_radius * place.earth_radius_km;
        let strength = ratio * ratio * ratio * fh0_mhz;
        let sin_lat = up.dot(pole);
        let gyro = (up * (sin_lat * 3.0) - pole) * strength;
        // ∂B_i/∂x_j = (3 strength/r)(m_i u_j + u_i (m_j − 5 (m·u) u_j) + (m·u) δ_ij).
        let scale = strength * inverse_radius * 3.0;
        let (outward, other) = (up * scale, (pole - up * (sin_lat * 5.0)) * scale);
        let (diagonal, zero) = (sin_lat * scale, scale.splat(0.0));
        [
            (gyro.x, outward * pole.x + other * up.x + Vec3::new(diagonal, zero, zero)),
            (gyro.y, outward * pole.y + other * up.y + Vec3::new(zero, diagonal, zero)),
            (gyro.z, outward * pole.z + other * up.z + Vec3::new(zero, zero, diagonal)),
        ]
    }
}
