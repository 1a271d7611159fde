//! How the MUF and the signal vary from day to day, and how often a circuit works
//! (Recommendations ITU-R P.533, P.842 and P.1239).

pub use crate::ionosphere::MufDeciles;
use crate::radio::noise::Noise;

/// kT₀ in dB(W/Hz).
const THERMAL_NOISE_DBW_HZ: f64 = -204.0;

impl MufDeciles {
    /// The fraction of days on which a mode with this median MUF carries the frequency.
    pub fn availability(self, frequency_mhz: f64, muf_mhz: f64) -> f64 {
        let margin = 1.0 - frequency_mhz / muf_mhz;
        probability(margin, 1.0 - self.lower, self.upper - 1.0)
    }
}

/// The distances from the median signal to its day-to-day deciles.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SignalDeciles {
    pub lower_db: f64,
    pub upper_db: f64,
}

impl SignalDeciles {
    /// `high_latitude` is for paths over 2000 km that reach 60° of geomagnetic latitude at their
    /// middle or 1000 km from either end.
    pub fn new(frequency_over_muf: f64, high_latitude: bool) -> Self {
        const RATIOS: [f64; 9] = [0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0, 3.0, 4.0];
        const LOWER_DB: [[u8; 10]; 2] =
            [[8, 12, 13, 10, 8, 8, 8, 7, 6, 5], [11, 16, 17, 13, 11, 11, 11, 9, 8, 7]];
        const UPPER_DB: [[u8; 10]; 2] =
            [[6, 8, 12, 13, 12, 9, 9, 8, 7, 7], [9, 11, 12, 13, 12, 9, 9, 8, 7, 7]];
        let row = usize::from(high_latitude);
        let column = RATIOS.partition_point(|ratio| *ratio < frequency_over_muf);
        Self { lower_db: LOWER_DB[row][column].into(), upper_db: UPPER_DB[row][column].into() }
    }
}

/// The signal-to-noise ratio over a month.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Snr {
    /// The median, with the noise taken in 1 Hz.
    pub median_dbhz: f64,
    /// How far below the median the SNR falls on 10 % of occasions.
    pub lower_db: f64,
    /// How far above the median it rises on 10 % of occasions.
    pub upper_db: f64,
}

impl Snr {
    pub fn new(received_dbw: f64, signal: SignalDeciles, noise: &Noise) -> Self {
        const FADING: SignalDeciles = SignalDeciles { lower_db: 8.0, upper_db: 5.0 };
        let noise = noise.power_sum();
        let together = |parts: [f64; 3]| parts.iter().map(|db| db * db).sum::<f64>().sqrt();
        Self {
            median_dbhz: received_dbw - noise.median_db - THERMAL_NOISE_DBW_HZ,
            lower_db: together([noise.upper_db, FADING.lower_db, signal.lower_db]),
            upper_db: together([noise.lower_db, FADING.upper_db, signal.upper_db]),
        }
    }

    /// The median in a bandwidth.
    pub fn median_db(self, bandwidth_hz: f64) -> f64 {
        self.median_dbhz - 10.0 * bandwidth_hz.log10()
    }

    /// The basic circuit reliability: the fraction of the time that the SNR is enough.
    pub fn reliability(self, required_dbhz: f64) -> f64 {
        probability(self.median_dbhz - required_dbhz, self.lower_db, self.upper_db)
    }
}

/// P.842's chance that a quantity with these deciles reaches a level `margin` below its median.
fn probability(margin: f64, lower_decile: f64, upper_decile: f64) -> f64 {
    let beyond = |deciles: f64| (1.3 - 0.8 / (1.0 + deciles)).min(1.0);
    if margin >= 0.0 { beyond(margin / lower_decile) } else { 1.0 - beyond(-margin / upper_decile) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::radio::noise::Level;
    use crate::testing::assert_close;

    #[test]
    fn a_mode_is_open_as_often_as_its_deciles_say() {
        let deciles = MufDeciles { lower: 0.8, upper: 1.1 };
        for (frequency_mhz, days) in
            [(5.0, 1.0), (16.0, 0.9), (20.0, 0.5), (22.0, 0.1), (30.0, 0.0)]
        {
            assert_close!(deciles.availability(frequency_mhz, 20.0), days, 1e-12);
        }
        assert_close!(deciles.availability(5.0, 0.0), 0.0, 0.0);
    }

    #[test]
    fn signals_vary_most_near_the_muf_and_the_poles() {
        let lower_db = |ratio, high_latitude| SignalDeciles::new(ratio, high_latitude).lower_db;
        assert_eq!(
            [0.8, 0.81, 1.2, 9.0].map(|ratio| lower_db(ratio, false)),
            [8.0, 12.0, 13.0, 5.0]
        );
        assert_eq!(lower_db(1.1, true), 17.0);
    }

    #[test]
    fn reliability_follows_the_margin() {
        // Two equal sources: 3.01 dB more than either, with the same deciles.
        let source = Level { median_db: 40.0, upper_db: 9.0, lower_db: 4.0 };
        let noise = Noise { atmospheric: source, man_made: source, galactic: None };
        let snr = Snr::new(-110.0, SignalDeciles { lower_db: 12.0, upper_db: 20.0 }, &noise);
        assert_close!(snr.median_dbhz, 50.99, 0.001);
        assert_close!(snr.median_db(1000.0), 20.99, 0.001);
        // √(9² + 8² + 12²) = 17 and √(4² + 5² + 20²) = 21.
        assert_close!(snr.reliability(snr.median_dbhz - 17.0), 0.9, 1e-9);
        assert_close!(snr.reliability(snr.median_dbhz + 21.0), 0.1, 1e-9);
    }
}
