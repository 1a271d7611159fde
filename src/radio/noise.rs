//! Radio noise at the receiver, as in Recommendation ITU-R P.372.
//!
//! Noise figures are in dB above kT₀b.

use std::f64::consts::LN_10;

use crate::earth::Position;
use crate::math::{PackedFloats, decibels, ratio};

/// Four seasons from December on, each holding the arrays that `scripts/link_tables.py` lists.
static TABLE: PackedFloats = PackedFloats::new(include_bytes!("../../data/noise.bin"));
const DECILES: usize = 0;
const FREQUENCY_CURVES: usize = DECILES + 2 * 12 * 5;
const MAP: usize = FREQUENCY_CURVES + 12 * 2 * 7;
const TREND: usize = MAP + 6 * 16 * 29;
const SEASON: usize = TREND + 6 * 2;

/// The normal decile as Recommendation ITU-R P.372 rounds it. Its reference figures depend on that.
const DECILE_DEVIATIONS: f64 = 1.282;

/// Each map of atmospheric noise holds for so many hours of local time.
const BLOCK_HOURS: f64 = 4.0;

/// The frequencies that the Recommendation's atmospheric curves reach up to.
const TOP_FREQUENCY_MHZ: f64 = 30.0;
const DB_PER_NEPER: f64 = 10.0 / LN_10;

/// kT₀ in dBW/Hz.
pub const THERMAL_NOISE_DBW_HZ: f64 = -204.0;

/// The man-made noise at a receiver.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ManMadeNoise {
    at_1_mhz_db: f64,
    fall_db_per_decade: f64,
    upper_db: f64,
    lower_db: f64,
}

impl ManMadeNoise {
    pub const CITY: Self = Self::new([76.8, 27.7, 11.0, 6.7]);
    pub const RESIDENTIAL: Self = Self::new([72.5, 27.7, 10.6, 5.3]);
    pub const RURAL: Self = Self::new([67.2, 27.7, 9.2, 4.6]);
    pub const QUIET_RURAL: Self = Self::new([53.6, 28.6, 9.2, 4.6]);

    const fn new([at_1_mhz_db, fall_db_per_decade, upper_db, lower_db]: [f64; 4]) -> Self {
        Self { at_1_mhz_db, fall_db_per_decade, upper_db, lower_db }
    }

    /// The slope and the deciles are interpolated between the surroundings either side of the level.
    pub fn from_level_at_3_mhz(dbw_hz: f64) -> Self {
        let (log_3, median_db) = (3f64.log10(), dbw_hz - THERMAL_NOISE_DBW_HZ);
        let at_3_mhz = |noise: Self| noise.level(log_3).median_db;
        let rising = [Self::QUIET_RURAL, Self::RURAL, Self::RESIDENTIAL, Self::CITY];
        let above = rising.partition_point(|noise| at_3_mhz(*noise) < median_db).clamp(1, 3);
        let (low, high) = (rising[above - 1], rising[above]);
        let weight =
            ((median_db - at_3_mhz(low)) / (at_3_mhz(high) - at_3_mhz(low))).clamp(0.0, 1.0);
        let between = |low: f64, high: f64| low + (high - low) * weight;
        let fall_db_per_decade = between(low.fall_db_per_decade, high.fall_db_per_decade);
        Self {
            at_1_mhz_db: median_db + fall_db_per_decade * log_3,
            fall_db_per_decade,
            upper_db: between(low.upper_db, high.upper_db),
            lower_db: between(low.lower_db, high.lower_db),
        }
    }

    fn level(self, log_frequency: f64) -> NoiseLevel {
        let Self { at_1_mhz_db, fall_db_per_decade, upper_db, lower_db } = self;
        NoiseLevel {
            median_db: at_1_mhz_db - fall_db_per_decade * log_frequency,
            upper_db,
            lower_db,
        }
    }
}

/// A median, and the distances from it to the upper and lower deciles.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NoiseLevel {
    pub median_db: f64,
    pub upper_db: f64,
    pub lower_db: f64,
}

/// The noise at one place, time and frequency.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Noise {
    pub atmospheric: NoiseLevel,
    pub man_made: NoiseLevel,
    pub galactic: NoiseLevel,
}

impl Noise {
    /// The Recommendation's total, which treats each source as log-normal.
    pub fn total(&self) -> NoiseLevel {
        let (upper_median_db, upper_db) = self.combine(|level| level.upper_db);
        let (lower_median_db, lower_db) = self.combine(|level| level.lower_db);
        NoiseLevel { median_db: upper_median_db.min(lower_median_db), upper_db, lower_db }
    }

    /// The plain sum of the powers, which P.533 and P.842 use for the signal-to-noise ratio.
    pub fn power_sum(&self) -> NoiseLevel {
        let sum_db = |shift_db: fn(&NoiseLevel) -> f64| {
            let sources = [self.atmospheric, self.man_made, self.galactic];
            let powers = sources.iter().map(|one| ratio(one.median_db + shift_db(one)));
            decibels(powers.sum())
        };
        let median_db = sum_db(|_| 0.0);
        NoiseLevel {
            median_db,
            upper_db: sum_db(|level| level.upper_db) - median_db,
            lower_db: median_db - sum_db(|level| -level.lower_db),
        }
    }

    /// The median and decile of the log-normal with the sources' mean and variance on one side.
    fn combine(&self, decile_db: fn(&NoiseLevel) -> f64) -> (f64, f64) {
        const GALACTIC_SIGMA_DB: f64 = 1.56;
        const WIDE_DECILE_DB: f64 = 12.0;
        let earthly = [self.atmospheric, self.man_made];
        let sources = earthly
            .iter()
            .map(|level| (level.median_db, decile_db(level) / DECILE_DEVIATIONS))
            .chain([(self.galactic.median_db, GALACTIC_SIGMA_DB)]);
        let (mut medians, mut mean, mut variance) = (0.0, 0.0, 0.0);
        for (median_db, sigma_db) in sources {
            let spread = (sigma_db / DB_PER_NEPER).powi(2);
            let source_mean = ratio(median_db) * (spread / 2.0).exp();
            medians += ratio(median_db);
            mean += source_mean;
            variance += source_mean * source_mean * spread.exp_m1();
        }
        let spread = if earthly.iter().any(|level| decile_db(level) > WIDE_DECILE_DB) {
            2.0 * (mean / medians).ln()
        } else {
            (variance / (mean * mean)).ln_1p()
        };
        (
            DB_PER_NEPER * (mean.ln() - spread / 2.0),
            DECILE_DEVIATIONS * DB_PER_NEPER * spread.sqrt(),
        )
    }
}

/// A receiver's place and hour with the world maps already summed, so that each frequency is cheap.
#[derive(Debug, Clone, Copy)]
pub struct NoiseSite {
    man_made: ManMadeNoise,
    /// The four-hour blocks either side of the local time, with their weights.
    blocks: [(Block, f64); 2],
}

impl NoiseSite {
    /// Each map holds at the middle of its four hours, as in VOACAP. The ITU's own program puts it at
    /// their start, which foretells reception slightly less well.
    pub fn new(at: Position, time: jiff::Timestamp, man_made: ManMadeNoise) -> Self {
        let utc = jiff::tz::Offset::UTC.to_datetime(time);
        let local_hour = f64::from(utc.hour()) + f64::from(utc.minute()) / 60.0 + at.lon_deg / 15.0;
        Self::in_block(at, utc.month(), local_hour / BLOCK_HOURS - 0.5, man_made)
    }

    /// A whole `block` gives one of the six maps of the day as it is.
    fn in_block(at: Position, month: i8, block: f64, man_made: ManMadeNoise) -> Self {
        let (season, block) = (month as usize % 12 / 3, block.rem_euclid(6.0));
        let (first, weight) = (block as usize % 6, block.fract());

        let lon_terms = harmonics((at.lon_deg.rem_euclid(360.0) / 2.0).to_radians());
        let from_south = (at.lat_deg + 90.0).to_radians();
        let lat_terms: [f64; 29] = harmonics(from_south);
        let block = |index: usize| {
            let start = season * SEASON;
            let map = map_sum(start + MAP + index * 16 * 29, &lon_terms, &lat_terms);
            let trend = start + TREND + index * 2;
            let at_1_mhz_db = TABLE.get(trend) + TABLE.get(trend + 1) * from_south + map;
            Block { start, row: if at.lat_deg < 0.0 { index + 6 } else { index }, at_1_mhz_db }
        };
        Self { man_made, blocks: [(block(first), 1.0 - weight), (block((first + 1) % 6), weight)] }
    }

    pub fn at(&self, frequency_mhz: f64) -> Noise {
        let log_frequency = frequency_mhz.log10();
        // The fitted polynomials run wild past the curves, where lightning no longer matters.
        let on_curves = log_frequency.min(TOP_FREQUENCY_MHZ.log10());
        let levels = self.blocks.map(|(block, weight)| (block.level(on_curves), weight));
        let mix = |part: fn(&NoiseLevel) -> f64| {
            decibels(levels.iter().map(|(level, weight)| weight * ratio(part(level))).sum())
        };
        Noise {
            atmospheric: NoiseLevel {
                median_db: mix(|level| level.median_db),
                upper_db: mix(|level| level.upper_db),
                lower_db: mix(|level| level.lower_db),
            },
            man_made: self.man_made.level(log_frequency),
            galactic: NoiseLevel {
                median_db: 52.0 - 23.0 * log_frequency,
                upper_db: 2.0,
                lower_db: 2.0,
            },
        }
    }
}

/// Atmospheric noise in one four-hour block of local time.
#[derive(Debug, Clone, Copy)]
struct Block {
    /// Where the season begins in the table.
    start: usize,
    row: usize,
    at_1_mhz_db: f64,
}

impl Block {
    fn level(self, log_frequency: f64) -> NoiseLevel {
        let curves = self.start + FREQUENCY_CURVES + self.row * 2 * 7;
        let (p, q) = (|u| polynomial(curves, 7, u), |u| polynomial(curves + 7, 7, u));
        let u = (1.0 + log_frequency).exp2() - 2.75;
        let grade = self.at_1_mhz_db * (2.0 - p(-0.75)) - q(-0.75);
        let decile_db = |side: usize| {
            let first = self.start + DECILES + (side * 12 + self.row) * 5;
            polynomial(first, 5, log_frequency.min(20f64.log10()))
        };
        NoiseLevel {
            median_db: grade * p(u) + q(u),
            upper_db: decile_db(0),
            lower_db: decile_db(1),
        }
    }
}

fn map_sum(first: usize, lon_terms: &[f64; 15], lat_terms: &[f64; 29]) -> f64 {
    let rows = lon_terms.iter().chain(&[1.0]).enumerate();
    rows.map(|(k, lon_term)| {
        let row = TABLE.run(first + k * 29, 29);
        lon_term * row.zip(lat_terms).map(|(value, lat_term)| value * lat_term).sum::<f64>()
    })
    .sum()
}

/// sin x, sin 2x and so on.
fn harmonics<const N: usize>(x: f64) -> [f64; N] {
    let (mut before, mut sine, twice_cosine) = (0.0, x.sin(), 2.0 * x.cos());
    std::array::from_fn(|_| {
        (before, sine) = (sine, twice_cosine * sine - before);
        before
    })
}

/// A polynomial of the table, which stores the highest power first.
fn polynomial(first: usize, terms: usize, x: f64) -> f64 {
    TABLE.run(first, terms).fold(0.0, |sum, coefficient| sum * x + coefficient)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Seeded, assert_close, rows};

    fn time(month: f64, hour: f64) -> jiff::Timestamp {
        format!("2020-{:02}-15T{:02}:00Z", month as u8, hour as u8).parse().unwrap()
    }

    #[test]
    fn agrees_with_the_itu_library() {
        let cases = rows(include_str!("../../tests/data/noise.csv"));
        assert_eq!(cases.len(), 100);
        for case in cases {
            // That library counts whole hours from the start of a block.
            let local_hour = case.number("hour_utc") + (case.number("lon_deg") / 15.0).trunc();
            let site = NoiseSite::in_block(
                Position::new(case.number("lat_deg"), case.number("lon_deg")),
                case.number("month") as i8,
                local_hour / BLOCK_HOURS,
                match case.text("environment") {
                    "city" => ManMadeNoise::CITY,
                    "residential" => ManMadeNoise::RESIDENTIAL,
                    "rural" => ManMadeNoise::RURAL,
                    _ => ManMadeNoise::QUIET_RURAL,
                },
            );
            let noise = site.at(case.number("frequency_mhz"));
            for (source, level) in [
                ("atmospheric", noise.atmospheric),
                ("man_made", noise.man_made),
                ("galactic", noise.galactic),
                ("total", noise.total()),
            ] {
                let parts =
                    [("fa", level.median_db), ("du", level.upper_db), ("dl", level.lower_db)];
                for (part, value) in parts {
                    let column = format!("{part}_{source}_db");
                    // The reference is rounded to 0.001 dB.
                    assert_close!(value, case.number(&column), 0.001, "{column}");
                }
            }
        }
    }

    #[test]
    fn a_level_at_3_mhz_has_the_slope_and_deciles_of_the_surroundings_that_it_matches() {
        for (dbw_hz, named) in
            [(-140.416, ManMadeNoise::CITY), (-164.046, ManMadeNoise::QUIET_RURAL)]
        {
            let [given, named] =
                [ManMadeNoise::from_level_at_3_mhz(dbw_hz), named].map(|noise| noise.level(1.3));
            // The levels above are rounded to 0.001 dB.
            assert_close!(given.median_db, named.median_db, 0.001);
            assert_close!(given.lower_db, named.lower_db, 0.001);
        }
        assert_close!(
            ManMadeNoise::from_level_at_3_mhz(-110.0).level(3f64.log10()).median_db,
            94.0,
            1e-9
        );
    }

    #[test]
    fn each_map_holds_at_the_middle_of_its_hours_and_none_steps() {
        let lightning_db = |site: NoiseSite| site.at(3.6).atmospheric.median_db;
        let at_lon = |lon_deg| {
            NoiseSite::new(Position::new(38.0, lon_deg), time(7.0, 20.0), ManMadeNoise::RURAL)
        };
        // It is 14 h there, the middle of the fourth block.
        let map = NoiseSite::in_block(Position::new(38.0, -90.0), 7, 3.0, ManMadeNoise::RURAL);
        assert_close!(lightning_db(at_lon(-90.0)), lightning_db(map), 1e-9);
        assert_close!(lightning_db(at_lon(-89.99)), lightning_db(at_lon(-90.01)), 0.05);
    }

    #[test]
    fn stays_bounded_far_outside_the_hf_band() {
        let mut seeded = Seeded(372);
        for _ in 0..2000 {
            let at = Position::new(seeded.between(-90.0, 90.0), seeded.between(-180.0, 180.0));
            let when = time(seeded.between(1.0, 13.0), seeded.between(0.0, 24.0));
            let frequency_mhz = 10f64.powf(seeded.between(-1.0, 2.5));
            let noise = NoiseSite::new(at, when, ManMadeNoise::RURAL).at(frequency_mhz);
            let total = noise.total();
            assert!((-10.0..160.0).contains(&total.median_db), "{frequency_mhz} MHz: {noise:?}");
            assert!((0.0..30.0).contains(&total.upper_db), "{frequency_mhz} MHz: {noise:?}");
        }
    }
}
