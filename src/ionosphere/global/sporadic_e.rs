//! The maps of sporadic E (Leftin, Ostrow and Preston 1968). It is no part of the traced medium.

use super::maps::{FOES, Map, MapPlace};
use crate::earth::{EARTH_RADIUS_KM, Igrf, Position};
use crate::ionosphere::Drivers;
use crate::ionosphere::nowcast::Observation;
use crate::ionosphere::solar::Activity;
use crate::math::{DECILE_DEVIATIONS, Vec3};

/// Chosen: the ionosondes behind the maps saw nothing under about this frequency.
const LEAST_MHZ: f64 = 0.5;

/// Chosen: clouds of sporadic E are some hundreds of kilometres across, and last an hour or two. What a
/// sounding says fades by a factor e over this distance and this time.
const PATCH_KM: f64 = 500.0;
const LIFE_H: f64 = 2.0;

/// Chosen: even a sure sounding is only this well correlated with what an oblique ray meets there.
const SURE_CORRELATION: f64 = 0.98;

/// How foEs varies from day to day above one place. Its logarithm is normal on each side of the median.
#[derive(Debug, Clone, Copy, Default)]
pub struct Foes {
    pub ln_median_mhz: f64,
    /// The standard deviations of ln foEs, before any soundings.
    pub below: f64,
    pub above: f64,
    /// The share of those that soundings leave.
    pub unexplained: f64,
}

/// A measured layer: how far ln foEs lay above the maps' median.
#[derive(Debug, Clone)]
struct Measured {
    up: Vec3,
    departure: f64,
    /// With the layer above the ionosonde now.
    correlation: f64,
}

/// The maps at one time, and what ionosondes measured near it.
#[derive(Debug, Clone)]
pub struct SporadicE {
    igrf: Igrf,
    maps: [Map; 3],
    measured: Vec<Measured>,
}

impl SporadicE {
    pub fn new(drivers: &Drivers) -> Self {
        let r12 = Activity::new(drivers.f107).r12;
        let maps = FOES.each_ref().map(|layout| Map::new(layout, drivers.time, r12));
        let layer = Self { igrf: Igrf::at(drivers.time), maps, measured: Vec::new() };
        let sites = drivers.nowcast.soundings.iter().flat_map(|soundings| &soundings.sporadic);
        // The layer has no memory beyond its last state, so only a site's nearest sounding counts.
        let age_h =
            |one: &Observation| drivers.time.duration_since(one.time).abs().as_secs_f64() / 3600.0;
        let nearest =
            sites.filter_map(|site| site.iter().min_by(|a, b| age_h(a).total_cmp(&age_h(b))));
        let measured = nearest.filter_map(|one| {
            Some(Measured {
                up: one.at.up(),
                departure: one.foes_mhz?.ln() - layer.at(&[one.at])[0].ln_median_mhz,
                correlation: SURE_CORRELATION
                    * one.confidence.sqrt()
                    * (-age_h(one) / LIFE_H).exp(),
            })
        });
        Self { measured: measured.collect(), ..layer }
    }

    /// The distribution at each place.
    pub fn at(&self, places: &[Position]) -> Vec<Foes> {
        let each =
            MapPlace::each(places, &self.igrf).into_iter().zip(places).map(|(place, &at)| {
                // The three maps were fitted apart, so here and there they cross or dip below zero.
                let mut deciles =
                    self.maps.each_ref().map(|map| map.value(&place).max(LEAST_MHZ).ln());
                deciles.sort_by(f64::total_cmp);
                let [lower, median, upper] = deciles;
                let [below, above] =
                    [median - lower, upper - median].map(|gap| gap / DECILE_DEVIATIONS);
                let (departure, unexplained) = self.departure(at);
                Foes { ln_median_mhz: median + departure, below, above, unexplained }
            });
        each.collect()
    }

    /// The likeliest departure at a place, and the share of the spread that is left. Each measurement
    /// is taken as an independent, noisy look at the layer there.
    fn departure(&self, at: Position) -> (f64, f64) {
        let (mut precision, mut sum) = (1.0, 0.0);
        for Measured { up, departure, correlation } in &self.measured {
            let correlation =
                correlation * (-up.angle_to(at.up()) * EARTH_RADIUS_KM / PATCH_KM).exp();
            let weight = correlation / (1.0 - correlation * correlation);
            (precision, sum) = (precision + weight * correlation, sum + weight * departure);
        }
        (sum / precision, precision.sqrt().recip())
    }
}

impl Foes {
    /// This with a share of another.
    pub fn mixed(self, other: Self, share: f64) -> Self {
        let mix = |own: f64, other: f64| own + share * (other - own);
        Self {
            ln_median_mhz: mix(self.ln_median_mhz, other.ln_median_mhz),
            below: mix(self.below, other.below),
            above: mix(self.above, other.above),
            unexplained: mix(self.unexplained, other.unexplained),
        }
    }
}
