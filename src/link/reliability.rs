//! How the MUF and the signal vary from day to day, and how often a circuit works
//! (Recommendations ITU-R P.533, P.842 and P.1239).

use crate::earth::Position;
use crate::radio::noise::Noise;
use crate::radio::table::Table;

/// `[northern winter, equinox, summer][4 h block][activity + 3 in the south][latitude]`, where
/// latitude runs 80°, 70° … 10° for the upper decile and then again for the lower.
static MUF_TABLE: Table = Table::new(include_bytes!("../../data/muf_deciles.bin"));

/// kT₀ in dB(W/Hz).
const THERMAL_NOISE_DBW_HZ: f64 = -204.0;

/// The MUFs reached on 90 % and on 10 % of the days of a month, as multiples of the median.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MufDeciles {
    pub lower: f64,
    pub upper: f64,
}

impl MufDeciles {
    pub const E_LAYER: Self = Self { lower: 0.95, upper: 1.05 };

    /// For the F2 layer where the time is not known: about the middle of P.1239's table.
    pub const TYPICAL_F2: Self = Self { lower: 0.85, upper: 1.15 };

    /// For a mode off the F2 layer, by the local time at the middle of the path.
    pub fn f2_layer(midpoint: Position, time: jiff::Timestamp, sunspot_number: f64) -> Self {
        let utc = jiff::tz::Offset::UTC.to_datetime(time);
        let season = match utc.month() {
            1 | 2 | 11 | 12 => 0,
            5..=8 => 2,
            _ => 1,
        };
        let activity = usize::from(sunspot_number >= 50.0) + usize::from(sunspot_number > 100.0);
        let column = if midpoint.lat_deg < 0.0 { activity + 3 } else { activity };
        let hour = f64::from(utc.hour()) + f64::from(utc.minute()) / 60.0 + midpoint.lon_deg / 15.0;
        let block = hour.rem_euclid(24.0) / 4.0;
        let band = (8.0 - midpoint.lat_deg.abs() / 10.0).clamp(0.0, 7.0);
        let between = |place: f64, value: &dyn Fn(usize) -> f64| {
            let below = value(place as usize);
            below + (value(place as usize + 1) - below) * place.fract()
        };
        let decile = |side: usize| {
            between(block, &|block| {
                let row = ((season * 6 + block % 6) * 6 + column) * 16 + side * 8;
                between(band, &|band| MUF_TABLE.get(row + band.min(7)))
            })
        };
        Self { lower: decile(1), upper: decile(0) }
    }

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
    use crate::testing::{Seeded, assert_close};

    #[test]
    fn f2_deciles_go_by_local_time() {
        for (lon_deg, time) in [(0.0, "2020-01-15T12:00Z"), (-90.0, "2020-01-15T18:00Z")] {
            let deciles =
                MufDeciles::f2_layer(Position::new(40.0, lon_deg), time.parse().unwrap(), 20.0);
            assert_close!(deciles.lower, 0.87, 1e-6);
            assert_close!(deciles.upper, 1.11, 1e-6);
        }
    }

    #[test]
    fn f2_deciles_lie_either_side_of_the_median_everywhere() {
        let mut seeded = Seeded(1239);
        for _ in 0..5000 {
            let at = Position::new(seeded.between(-90.0, 90.0), seeded.between(-180.0, 180.0));
            let time = jiff::Timestamp::from_second(seeded.between(0.0, 1e9) as i64).unwrap();
            let deciles = MufDeciles::f2_layer(at, time, seeded.between(0.0, 200.0));
            assert!((0.5..0.96).contains(&deciles.lower), "{at:?} {time} {deciles:?}");
            assert!((1.04..1.7).contains(&deciles.upper), "{at:?} {time} {deciles:?}");
        }
    }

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
