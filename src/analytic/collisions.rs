//! Analytic models of the collision frequency.

use super::place::FramePoint;
use super::table::HeightTable;
use crate::Result;
use crate::input::{model_enum, within};
use crate::math::Dual;
use crate::math::simd::Real;

model_enum! {
    /// A collision frequency model. Parameters that are left out are zero.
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
        /// One such term.
        Expz {
            nu_per_s: f64,
            #[serde(default)]
            h0_km: f64,
            #[serde(default)]
            a_per_km: f64,
        },
        /// Constant above `hmin_km`, and zero below.
        Constz {
            nu_per_s: f64,
            #[serde(default)]
            hmin_km: f64,
        },
        /// A smooth curve through a table of ascending heights.
        Tablez { height_km: Vec<f64>, nu_per_s: Vec<f64> },
    }
}

/// The exponent is capped far above any real value, so that Z⁴ cannot overflow.
#[inline(always)]
pub(super) fn exponential<R: Real>(
    height_km: Dual<R>,
    at_h: f64,
    h_km: f64,
    a_per_km: f64,
) -> Dual<R> {
    (-((height_km - h_km) * a_per_km).at_least(-50.0)).exp() * at_h
}

impl CollisionModel {
    pub(super) fn validate(&self) -> Result<()> {
        let term = |names: [&str; 3], [nu_per_s, h_km, a_per_km]: [f64; 3]| {
            within(&format!("collisions.nu{}_per_s", names[0]), nu_per_s, 0.0..=1e13)?;
            within(&format!("collisions.h{}_km", names[1]), h_km, 0.0..=5000.0)?;
            within(&format!("collisions.a{}_per_km", names[2]), a_per_km, 0.0..=10.0).map(drop)
        };
        match *self {
            Self::Expz2 { nu1_per_s, h1_km, a1_per_km, nu2_per_s, h2_km, a2_per_km } => {
                term(["1"; 3], [nu1_per_s, h1_km, a1_per_km])?;
                term(["2"; 3], [nu2_per_s, h2_km, a2_per_km])
            }
            Self::Expz { nu_per_s, h0_km, a_per_km } => {
                term(["", "0", ""], [nu_per_s, h0_km, a_per_km])
            }
            Self::Constz { nu_per_s, hmin_km } => term(["", "min", ""], [nu_per_s, hmin_km, 0.0]),
            Self::Tablez { ref height_km, ref nu_per_s } => {
                HeightTable::new(height_km, nu_per_s).validate("collisions", "nu_per_s", 0.0, 1e13)
            }
        }
    }

    /// The thickness of the thinnest feature that a step from this height could meet.
    pub(super) fn feature_km(&self, from_km: f64) -> f64 {
        match *self {
            // Steps close in on the jump, so that the one which straddles it is only metres high.
            Self::Constz { hmin_km, .. } if hmin_km > 0.0 => {
                0.45 * (from_km - hmin_km).abs().max(0.005)
            }
            Self::Tablez { ref height_km, ref nu_per_s } => {
                HeightTable::new(height_km, nu_per_s).feature_km(from_km)
            }
            _ => f64::INFINITY,
        }
    }

    #[inline(always)]
    pub(super) fn per_s<R: Real>(&self, place: &FramePoint<R>) -> Dual<R> {
        let at_km = place.height_km;
        match *self {
            Self::Expz2 { nu1_per_s, h1_km, a1_per_km, nu2_per_s, h2_km, a2_per_km } => {
                exponential(at_km, nu1_per_s, h1_km, a1_per_km)
                    + exponential(at_km, nu2_per_s, h2_km, a2_per_km)
            }
            Self::Expz { nu_per_s, h0_km, a_per_km } => {
                exponential(at_km, nu_per_s, h0_km, a_per_km)
            }
            Self::Constz { nu_per_s, hmin_km } => {
                let h = at_km.value;
                Dual::constant(R::select(h.splat(hmin_km).lt(h), h.splat(nu_per_s), h.splat(0.0)))
            }
            Self::Tablez { ref height_km, ref nu_per_s } => {
                let table = HeightTable::new(height_km, nu_per_s);
                place.lane_by_lane(&|place| (table.at(place.height_km).at_least(0.0), 0.0)).0
            }
        }
    }
}
