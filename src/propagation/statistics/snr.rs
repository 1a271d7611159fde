//! How the SNR is spread over the days and minutes of a month, and so how often a circuit works.

use super::days::{DECILE_DEVIATIONS, Spread};
use crate::math::find_root;

/// The distances from a median to its lower and its upper decile, in dB.
#[derive(Debug, Clone, Copy)]
pub struct Deciles {
    pub lower_db: f64,
    pub upper_db: f64,
}

/// Rayleigh fading within the hour (Recommendation ITU-R P.842).
const FADING: Deciles = Deciles { lower_db: 8.0, upper_db: 5.0 };

/// The change from day to day of an open circuit, as the HFcast project measured it on WSPR reports.
const OPEN_DAYS: Deciles = Deciles { lower_db: 5.5, upper_db: 4.7 };

/// In those reports the lower side widens after a storm: by this share for each unit of Kp above
/// the first figure.
const STORM_KP: f64 = 4.5;
const WIDENING_PER_KP: f64 = 0.45;

/// The error of the level that is predicted for an open circuit, as a standard deviation. It is what
/// is left of the errors on CCIR Data Bank D1 well under the MUF, less that bank's own scatter.
const PREDICTION_ERROR_DB: f64 = 5.0;

/// Some of the time, with one median SNR.
struct Component {
    weight: f64,
    snr_dbhz: f64,
    spread: Spread,
}

/// The SNR in 1 Hz over a month.
pub struct SnrDistribution {
    components: Vec<Component>,
    /// The variances below and above the median: of the sky wave, and of all else.
    sky_db2: [f64; 2],
    rest_db2: [f64; 2],
}

impl SnrDistribution {
    /// `noise` is the spread of the noise, whose upper decile makes the SNR's lower one.
    pub fn new(noise: Deciles, kp: f64) -> Self {
        let variance = |decile_db: f64| (decile_db / DECILE_DEVIATIONS).powi(2);
        let storm = 1.0 + WIDENING_PER_KP * (kp - STORM_KP).max(0.0);
        Self {
            components: Vec::new(),
            sky_db2: [
                variance(FADING.lower_db) + variance(storm * OPEN_DAYS.lower_db),
                variance(FADING.upper_db) + variance(OPEN_DAYS.upper_db),
            ],
            rest_db2: [noise.upper_db, noise.lower_db]
                .map(|decile_db| variance(decile_db) + PREDICTION_ERROR_DB.powi(2)),
        }
    }

    /// Adds a share of the month. `sky_share` of its power is sky wave; a ground wave does not fade.
    pub fn add(&mut self, weight: f64, snr_dbhz: f64, sky_share: f64) {
        let [below, above] =
            [0, 1].map(|side| (self.rest_db2[side] + sky_share * self.sky_db2[side]).sqrt());
        self.components.push(Component { weight, snr_dbhz, spread: Spread { below, above } });
    }

    /// The share of the time that the SNR is at least this.
    pub fn reliability(&self, required_dbhz: f64) -> f64 {
        let shares = (self.components.iter()).map(|component| {
            component.weight * component.spread.chance_above(required_dbhz - component.snr_dbhz)
        });
        shares.sum::<f64>().clamp(0.0, 1.0)
    }

    /// The SNR that is reached for a share of the time, from 0.01 to 0.99.
    pub fn reached_dbhz(&self, share: f64) -> f64 {
        /// A component's own 1 % points lie within this many standard deviations.
        const BRACKET_DEVIATIONS: f64 = 2.5;
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for Component { snr_dbhz, spread, .. } in &self.components {
            low = low.min(snr_dbhz - BRACKET_DEVIATIONS * spread.below);
            high = high.max(snr_dbhz + BRACKET_DEVIATIONS * spread.above);
        }
        let surplus = |snr_dbhz: f64| self.reliability(snr_dbhz) - share;
        find_root(surplus, (low, surplus(low)), (high, surplus(high)), 1e-5)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    const NOISE: Deciles = Deciles { lower_db: 4.0, upper_db: 9.0 };

    #[test]
    fn one_spell_has_the_root_sum_of_squares_for_its_deciles() {
        let mut snr = SnrDistribution::new(NOISE, 2.0);
        snr.add(1.0, 50.0, 1.0);
        // √(9² + 8² + 5.5² + 6.41²) and √(4² + 5² + 4.7² + 6.41²).
        assert_close!(snr.reached_dbhz(0.9), 50.0 - 14.707, 0.01);
        assert_close!(snr.reached_dbhz(0.1), 50.0 + 10.205, 0.01);
        assert_close!(snr.reliability(50.0), 0.5, 1e-12);
    }

    #[test]
    fn no_power_makes_up_for_the_days_on_which_the_band_is_closed() {
        let mut snr = SnrDistribution::new(NOISE, 2.0);
        snr.add(0.3, 120.0, 1.0);
        snr.add(0.7, -100.0, 1.0);
        assert_close!(snr.reliability(20.0), 0.3, 1e-9);
        assert_close!(snr.reached_dbhz(0.15), 120.0, 0.01);
    }
}
