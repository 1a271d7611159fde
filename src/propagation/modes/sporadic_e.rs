//! Sporadic E as a partial reflector, by Recommendation ITU-R P.534.
//!
//! The layer is thin and patchy. It returns part of a wave far above the secant law's limit, and the
//! loss grows as (f/foEs)². So it gives a level on every day, however weak.

use super::carrier::{Carrier, Passage};
use super::signal::Signal;
use crate::math::{Spread, ratio};
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::mirror::Mirror;

/// Cited: the height of the layer in P.534.
const HEIGHT_KM: f64 = 120.0;

/// Cited: in P.534 two hops lose 2.6 times as much as one of half the length, since both patches
/// must be there at once. Chosen: each further doubling of the hops does the same.
const TWO_HOP_FACTOR: f64 = 2.6;

/// Chosen: however well it is known, ln foEs wavers by about this much within the hour.
const WITHIN_HOUR_SPREAD: f64 = 0.05;

/// Reflections from the layer in one number of equal hops.
#[derive(Debug, Clone, Copy)]
pub struct SporadicHops {
    pub mirror: Mirror,
    /// Of ln foEs, and its median over the frequency.
    spread: Spread,
    ln_median: f64,
    /// The square of the part of foEs that does not reflect, over that of the frequency.
    floor: f64,
    /// Off a layer that is dense without limit.
    whole: Signal,
    /// The loss when foEs equals the frequency.
    unit_loss_db: f64,
}

/// Cited: P.534's loss of one hop is the first of these times (f/foEs)², plus the second, which is
/// the loss of rays near the horizon.
fn hop_loss_db(hop_km: f64) -> (f64, f64) {
    let steep_db = 40.0 / (1.0 + hop_km / 130.0 + (hop_km / 250.0).powi(2));
    (steep_db + 0.2 * (hop_km / 2600.0).powi(2), ((hop_km - 1660.0) / 280.0).exp())
}

impl SporadicHops {
    /// Each number of hops that clears both horizons.
    pub fn each(carrier: &Carrier<'_>) -> Vec<Self> {
        let Carrier { path, calibration, frequency_mhz, .. } = *carrier;
        // A patch that is smaller than the first Fresnel zone reflects in proportion to f².
        let filled = (1.0 + (calibration.sporadic_patch_mhz / frequency_mhz).powi(2)).recip();
        let ln_shift = carrier.correction.ln_foes - frequency_mhz.ln();
        let each = (1..).zip(path.foes).filter_map(|(hops, foes)| {
            let (foes, mirror) = (foes?, path.mirror(hops, HEIGHT_KM));
            let Mirror { elevation_rad, length_km, .. } = mirror;
            if !path.allows(hops) || elevation_rad.to_degrees() <= path.limits.horizon_deg() {
                return None;
            }
            let (unit_db, grazing_db) = hop_loss_db(path.distance_km / hops as f64);
            let factor = (hops as f64).powf(TWO_HOP_FACTOR.log2());
            let sine = elevation_rad.sin() as f32;
            let density = filled * ratio(-factor * grazing_db) / length_km.powi(2);
            let power = carrier.gains.at(ElevationIndex::of_sine(sine)) * density;
            let passage =
                Passage { crossings: 2.0 * hops as f64, elevation_rad, bounces: hops - 1 };
            Some(Self {
                mirror,
                spread: Spread { below: foes.below, above: foes.above }
                    .times(foes.unexplained)
                    .with(WITHIN_HOUR_SPREAD),
                ln_median: foes.ln_median_mhz + ln_shift,
                whole: carrier.after(power, passage),
                floor: (calibration.foes_floor_mhz / frequency_mhz).powi(2),
                unit_loss_db: factor * unit_db,
            })
        });
        each.collect()
    }

    /// What arrives on the day when foEs is so many standard deviations above its median.
    pub fn on_day(&self, deviations: f64) -> Signal {
        self.off_layer(self.ln_median + self.spread.offset(deviations))
    }

    /// The share of days on which the secant law lets the layer reflect, and what arrives on the
    /// weakest of them, or on the median day if that is stronger.
    pub fn by_secant_law(&self) -> (f64, Signal) {
        let ln_needed = (self.mirror.secant(HEIGHT_KM).powi(-2) + self.floor).ln() / 2.0;
        (
            self.spread.chance_above(ln_needed - self.ln_median),
            self.off_layer(ln_needed.max(self.ln_median)),
        )
    }

    /// Given ln(foEs/f).
    fn off_layer(&self, ln_ratio: f64) -> Signal {
        self.whole * ratio(-self.unit_loss_db / ((2.0 * ln_ratio).exp() - self.floor).max(0.0))
    }
}
