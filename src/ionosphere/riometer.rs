//! The absorption that a riometer measures: one way and vertical, at 30 MHz.

use std::f64::consts::TAU;

use super::{Ionosphere, PLASMA_MHZ2_CM3};
use crate::earth::Position;

const RIOMETER_MHZ: f64 = 30.0;
/// 10 log₁₀(e) over the speed of light.
const DB_S_PER_KM: f64 = 1.448_650_458e-5;

/// Non-deviative absorption without the magnetic field: 10 log₁₀(e) X ν / (c (1 + Z²)), in the
/// symbols of the Appleton-Hartree formula.
#[inline]
pub fn non_deviative_db_per_km(plasma_mhz2: f64, collisions_per_s: f64, frequency_mhz: f64) -> f64 {
    let collisions_mhz = collisions_per_s / (TAU * 1e6);
    DB_S_PER_KM * plasma_mhz2 * collisions_per_s / (frequency_mhz.powi(2) + collisions_mhz.powi(2))
}

/// Heights that resolve the D and E regions, and the F region's small share.
pub(super) fn heights_km() -> Vec<f64> {
    (30..150).chain((150..=1000).step_by(10)).map(f64::from).collect()
}

/// The absorption of a column. Leaving out the magnetic field gives the mean of the two modes'
/// to within 1 %.
pub(super) fn column_db(heights_km: &[f64], ne_cm3: &[f64], collisions_per_s: &[f64]) -> f64 {
    let db_per_km = |i: usize| {
        non_deviative_db_per_km(PLASMA_MHZ2_CM3 * ne_cm3[i], collisions_per_s[i], RIOMETER_MHZ)
    };
    let slab_db =
        |i: usize| db_per_km(i - 1).midpoint(db_per_km(i)) * (heights_km[i] - heights_km[i - 1]);
    (1..ne_cm3.len()).map(slab_db).sum()
}

/// The absorption above a place, the quiet level included.
pub fn absorption_30mhz_db(model: &dyn Ionosphere, at: Position) -> f64 {
    let heights_km = heights_km();
    let mut ne_cm3 = vec![0.0; heights_km.len()];
    let mut collisions_per_s = ne_cm3.clone();
    model.sampler(&heights_km).column(at, &mut ne_cm3, &mut collisions_per_s);
    column_db(&heights_km, &ne_cm3, &collisions_per_s)
}
