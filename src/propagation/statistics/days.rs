//! How the ionosphere differs from day to day within a month.
//!
//! A day has three independent traits: the density of the regular layers, that of sporadic E, and the
//! auroral absorption. On a day whose critical frequencies are k times the median's, a wave of frequency
//! f bends as one of f/k does in the median. So a ladder of frequencies through the median holds every k.

use std::sync::LazyLock;

use crate::math::{Spread, normal_tail, smoothstep};
use crate::propagation::calibration::Calibration;
use crate::propagation::conditions::PathConditions;

/// Cited: the E layer's deciles are ±5 % (Recommendation ITU-R P.533), about this share of the F2
/// layer's in ln k.
pub const E_LAYER_SHARE: f64 = 0.3;

/// Chosen: the error of the predicted median, as a standard deviation of ln foF2. At Slough the maps
/// are out by about this much, once the change from day to day is taken away.
const MEDIAN_ERROR: f64 = 0.08;

/// Chosen: days further out than this many standard deviations, one in 2,000, count as the last one kept.
pub const FURTHEST_DEVIATIONS: f64 = 3.3;

/// The days on which a normal variable is nearest to one value.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub deviations: f64,
    /// The share of the month.
    pub weight: f64,
}

/// Chosen: the steps of foEs. They are closest among the dense layers, which decide the high bands.
pub static SPORADIC_STEPS: LazyLock<[Step; 12]> =
    LazyLock::new(|| steps([-1.8, -1.1, -0.6, -0.2, 0.2, 0.6, 1.0, 1.4, 1.8, 2.2, 2.6, 3.1]));

/// Chosen: the steps of auroral absorption.
pub static AURORAL_STEPS: LazyLock<[Step; 7]> =
    LazyLock::new(|| steps([-2.0, -1.25, -0.6, 0.0, 0.6, 1.25, 2.0]));

fn steps<const N: usize>(deviations: [f64; N]) -> [Step; N] {
    let from = |index: usize| match index {
        0 => 1.0,
        _ if index == N => 0.0,
        _ => normal_tail(f64::midpoint(deviations[index - 1], deviations[index])),
    };
    std::array::from_fn(|i| Step { deviations: deviations[i], weight: from(i) - from(i + 1) })
}

/// The standard deviation of the logarithm of auroral absorption. Chosen: it halves between these values
/// of Kp, since in a storm the bursts run together.
pub fn auroral_spread(path: &PathConditions, calibration: &Calibration) -> f64 {
    const STORM_KP: (f64, f64) = (4.0, 8.0);
    calibration.auroral_spread * (1.0 - smoothstep(path.kp, STORM_KP.0, STORM_KP.1) / 2.0)
}

/// Of ln k: the change from day to day, and the error of the median.
pub fn f2_spread(path: &PathConditions) -> Spread {
    path.f2_spread.with(MEDIAN_ERROR).times(path.unexplained)
}
