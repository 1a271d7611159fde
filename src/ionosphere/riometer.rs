//! The absorption that a riometer measures: one way and vertical, at 30 MHz.

use std::f64::consts::TAU;

use super::Ionosphere;
use crate::earth::Position;

const FREQUENCY_HZ: f64 = 30e6;
/// e² / (2 ε₀ m c), for dB per km from a density in cm⁻³.
const DB_PER_KM: f64 = 4.61e4;

/// Heights that resolve the D and E regions, and the F region's small share.
pub(super) fn heights_km() -> Vec<f64> {
    (30..150).chain((150..=1000).step_by(10)).map(f64::from).collect()
}

/// The non-deviative absorption of a column, without the magnetic field. That is the mean of the
/// two modes' to within 1 %.
pub(super) fn column_db(heights_km: &[f64], ne_cm3: &[f64], collisions_per_s: &[f64]) -> f64 {
    let db_per_km = |i: usize| {
        let nu = collisions_per_s[i];
        DB_PER_KM * ne_cm3[i] * nu / ((TAU * FREQUENCY_HZ).powi(2) + nu * nu)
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
