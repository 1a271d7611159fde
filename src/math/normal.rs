//! The upper tail of the normal distribution, tabulated since a forecast reads it millions of times.

use std::f64::consts::SQRT_2;
use std::sync::LazyLock;

/// A decile of the normal distribution lies this many standard deviations from its median.
pub const DECILE_DEVIATIONS: f64 = 1.2816;

/// Further out, the tail is within a billionth of 0 or 1.
const CERTAIN_DEVIATIONS: f64 = 6.0;

/// Straight lines between entries this close are good to 5 × 10⁻⁷.
const STEPS_A_DEVIATION: f64 = 256.0;

static TAILS: LazyLock<Vec<f64>> = LazyLock::new(|| {
    let steps = 0..=(2.0 * CERTAIN_DEVIATIONS * STEPS_A_DEVIATION) as u32 + 1;
    let deviations = steps.map(|step| f64::from(step) / STEPS_A_DEVIATION - CERTAIN_DEVIATIONS);
    deviations.map(|deviations| libm::erfc(deviations / SQRT_2) / 2.0).collect()
});

/// The chance of lying more than this many standard deviations above the mean.
#[inline]
pub fn normal_tail(deviations: f64) -> f64 {
    if deviations.abs() >= CERTAIN_DEVIATIONS {
        return f64::from(deviations < 0.0);
    }
    let place = (deviations + CERTAIN_DEVIATIONS) * STEPS_A_DEVIATION;
    let step = place as u32;
    let pair = &TAILS[step as usize..][..2];
    pair[0] + (pair[1] - pair[0]) * (place - f64::from(step))
}

/// The probit: how many standard deviations above the mean this share of the distribution ends. It
/// stops at the ends of the table.
pub fn normal_deviations(share: f64) -> f64 {
    let next = TAILS.partition_point(|&tail| tail > 1.0 - share).clamp(1, TAILS.len() - 1);
    let across = (TAILS[next - 1] - (1.0 - share)) / (TAILS[next - 1] - TAILS[next]);
    ((next - 1) as f64 + across.clamp(0.0, 1.0)) / STEPS_A_DEVIATION - CERTAIN_DEVIATIONS
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_probit_has_the_tabulated_quantiles() {
        for (share, deviations) in [(0.5, 0.0), (0.975, 1.95996), (0.001, -3.09023), (0.0, -6.0)] {
            assert_close!(normal_deviations(share), deviations, 1e-4);
        }
    }

    #[test]
    fn the_table_follows_the_error_function() {
        for deviations in (-7000..=7000).map(|step| f64::from(step) / 997.0) {
            assert_close!(normal_tail(deviations), libm::erfc(deviations / SQRT_2) / 2.0, 5e-7);
        }
    }
}
