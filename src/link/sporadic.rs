//! The chance that sporadic E reflects a frequency.

use std::f64::consts::SQRT_2;

use super::passage::{Passage, SPORADIC_E_HEIGHT_KM};
use crate::ionosphere::SporadicE;

/// The deciles of a normal distribution, in standard deviations.
const DECILE: f64 = 1.2816;

/// The chance that foEs is high enough at every reflection, taking them as independent.
pub fn probability(passage: &Passage, maps: &SporadicE, frequency_mhz: f64) -> f64 {
    let needed_mhz = frequency_mhz / passage.sporadic_mirror().secant(SPORADIC_E_HEIGHT_KM);
    passage
        .stages
        .iter()
        .map(|stage| chance_above(needed_mhz, maps.deciles_mhz(stage.at)))
        .product()
}

/// ln foEs is taken as normal on each side of its median.
fn chance_above(needed_mhz: f64, [lower_mhz, median_mhz, upper_mhz]: [f64; 3]) -> f64 {
    let decile_mhz = if needed_mhz > median_mhz { upper_mhz } else { lower_mhz };
    let deviations =
        DECILE * (needed_mhz / median_mhz).ln() / (decile_mhz / median_mhz).ln().abs().max(0.01);
    libm::erfc(deviations / SQRT_2) / 2.0
}

#[cfg(test)]
mod tests {
    use super::chance_above;
    use crate::testing::assert_close;

    #[test]
    fn the_deciles_are_exceeded_as_often_as_they_should_be() {
        for (needed_mhz, chance) in [(2.0, 0.9), (3.0, 0.5), (7.0, 0.1)] {
            assert_close!(chance_above(needed_mhz, [2.0, 3.0, 7.0]), chance, 1e-4);
        }
    }
}
