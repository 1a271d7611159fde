//! Reflection from sporadic E, taken as a mirror that is there for part of the time.

use super::gains::{Gains, Power};
use crate::propagation::calibration::Calibration;
use crate::propagation::conditions::{PathConditions, SPORADIC_E_HEIGHT_KM};
use crate::propagation::lattice::bounce::BounceLosses;
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::lattice::limits::clutter_share;
use crate::propagation::statistics::days::{DECILE_DEVIATIONS, Spread};

/// The height on which the absorption of a wave that passes through the D region centres.
const ABSORBING_KM: f64 = 95.0;

/// The chance that foEs is high enough at every reflection, taking them as independent. It is zero
/// where there are no maps, or the limits rule the path out.
pub fn probability(path: &PathConditions, frequency_mhz: f64) -> f64 {
    let mirror = path.sporadic_mirror;
    let allowed = mirror.hops <= path.limits.counted_hops(path.distance_km)
        && mirror.elevation_rad.to_degrees() >= path.limits.min_elevation_deg;
    if !allowed || path.foes_mhz.is_empty() {
        return 0.0;
    }
    let needed_mhz = frequency_mhz / mirror.secant(SPORADIC_E_HEIGHT_KM);
    path.foes_mhz.iter().map(|&deciles_mhz| chance_above(needed_mhz, deciles_mhz)).product()
}

/// ln foEs is taken as normal on each side of its median.
fn chance_above(needed_mhz: f64, [lower_mhz, median_mhz, upper_mhz]: [f64; 3]) -> f64 {
    let deviation = |decile_mhz: f64| (decile_mhz / median_mhz).ln().abs().max(0.01);
    let spread = Spread { below: deviation(lower_mhz), above: deviation(upper_mhz) };
    spread.times(1.0 / DECILE_DEVIATIONS).chance_above((needed_mhz / median_mhz).ln())
}

/// The power of a mode while the layer reflects it.
pub fn power(
    path: &PathConditions,
    calibration: &Calibration,
    gains: &Gains<'_>,
    frequency_mhz: f64,
    absorption_per_mhz2: f64,
) -> Power {
    let mirror = path.sporadic_mirror;
    let (hops, sine) = (mirror.hops as f64, mirror.elevation_rad.sin().max(0.0) as f32);
    let absorption_db =
        2.0 * hops * mirror.secant(ABSORBING_KM) * path.mean.vertical_db_mhz2 * absorption_per_mhz2;
    let bounce_db = BounceLosses::at(frequency_mhz).loss_db(sine, path.mean.sea_fraction as f32);
    let kept = calibration.transmission(absorption_db, 0.0, (hops - 1.0) * f64::from(bounce_db))
        * f64::from(clutter_share(sine)).powi(2);
    gains.at(ElevationIndex::of_sine(sine)) * (kept / mirror.length_km.powi(2))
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
