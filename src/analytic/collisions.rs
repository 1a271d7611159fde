//! Analytic models of the collision frequency.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::within;
use crate::Result;
use crate::math::Dual;
use crate::math::simd::Real;

/// A collision frequency model. Parameters that are left out are zero.
#[derive(Debug, Clone, PartialEq, Deserialize, Serialize, ToSchema)]
#[serde(tag = "model", rename_all = "UPPERCASE", deny_unknown_fields)]
pub enum CollisionModel {
    /// The sum of two terms ν exp(−a (height − h)).
    Expz2 {
        nu1_per_s: f64,
        #[serde(default)]
        h1_km: f64,
        #[serde(default)]
        a1_per_km: f64,
        #[serde(default)]
        nu2_per_s: f64,
        #[serde(default)]
        h2_km: f64,
        #[serde(default)]
        a2_per_km: f64,
    },
}

/// The exponent is capped far above any real collision frequency, so that Z⁴ cannot overflow.
#[inline(always)]
fn exponential<R: Real>(height_km: Dual<R>, nu_per_s: f64, h_km: f64, a_per_km: f64) -> Dual<R> {
    (-((height_km - h_km) * a_per_km).at_least(-50.0)).exp() * nu_per_s
}

impl CollisionModel {
    pub(super) fn validate(&self) -> Result<()> {
        let Self::Expz2 { nu1_per_s, h1_km, a1_per_km, nu2_per_s, h2_km, a2_per_km } = *self;
        for (term, nu_per_s, h_km, a_per_km) in
            [(1, nu1_per_s, h1_km, a1_per_km), (2, nu2_per_s, h2_km, a2_per_km)]
        {
            within(&format!("collisions.nu{term}_per_s"), nu_per_s, 0.0, 1e13)?;
            within(&format!("collisions.h{term}_km"), h_km, 0.0, 5000.0)?;
            within(&format!("collisions.a{term}_per_km"), a_per_km, 0.0, 10.0)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn per_s<R: Real>(&self, height_km: Dual<R>) -> Dual<R> {
        let Self::Expz2 { nu1_per_s, h1_km, a1_per_km, nu2_per_s, h2_km, a2_per_km } = *self;
        exponential(height_km, nu1_per_s, h1_km, a1_per_km)
            + exponential(height_km, nu2_per_s, h2_km, a2_per_km)
    }
}
