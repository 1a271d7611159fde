//! How the F2 layer varies from day to day: VOACAP's coarse form of the table in Recommendation
//! ITU-R P.1239.

use super::{Drivers, Ionosphere, solar};
use crate::earth::Position;
use crate::math::PackedFloats;

/// `[northern winter, equinox, summer][4 h block][activity + 3 in the south][latitude]`, where
/// latitude runs 80°, 70° … 10° for the upper decile and then again for the lower.
static MUF_TABLE: PackedFloats = PackedFloats::new(include_bytes!("../../data/muf_deciles.bin"));

/// The decile of the maps' own error in the monthly median of ln foF2. It is greater within about
/// 30° of the equator, where the anomaly's crests move. Both were set on ionosonde records.
const MAP_ERROR: f64 = 0.13;
const TROPICAL_MAP_ERROR: f64 = 0.18;
const TROPICS_DEG: f64 = 30.0;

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

    /// The range that holds the real foF2 eight times in ten, as multiples of a model's. To the
    /// spread of the days it adds the error of the maps, and soundings narrow both.
    pub fn of_fof2(model: &dyn Ionosphere, drivers: &Drivers, at: Position) -> Self {
        let days = Self::f2_layer(at, drivers.time, solar::r12_from_f107(drivers.f107));
        let left = model.unexplained_share(at).sqrt();
        let tropical = (-(at.lat_deg / TROPICS_DEG).powi(2)).exp();
        let map_error = MAP_ERROR + (TROPICAL_MAP_ERROR - MAP_ERROR) * tropical;
        let spread = |decile: f64| decile.ln().hypot(map_error) * left;
        Self { lower: (-spread(days.lower)).exp(), upper: spread(days.upper).exp() }
    }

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
}

#[cfg(test)]
mod tests {
    use super::*;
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
}
