//! Ratios of powers, to and from decibels.

use std::f64::consts::LN_10;

/// A ratio of powers, in decibels.
#[inline]
pub fn decibels(ratio: f64) -> f64 {
    10.0 * ratio.log10()
}

/// The ratio of powers that a level in decibels stands for.
#[inline]
pub fn ratio(level_db: f64) -> f64 {
    (level_db * (LN_10 / 10.0)).exp()
}
