//! The maps of sporadic E (Leftin, Ostrow and Preston 1968). It is no part of the traced medium.

use super::maps::{FOES, Map, MapPlace};
use crate::earth::{Igrf, Position};
use crate::ionosphere::Drivers;
use crate::ionosphere::solar::Activity;

/// The day-to-day spread of foEs at one time.
#[derive(Debug, Clone)]
pub struct SporadicE {
    igrf: Igrf,
    maps: [Map; 3],
}

impl SporadicE {
    pub fn new(drivers: &Drivers) -> Self {
        let r12 = Activity::new(drivers.f107).r12;
        let maps = FOES.each_ref().map(|layout| Map::new(layout, drivers.time, r12));
        Self { igrf: Igrf::at(drivers.time), maps }
    }

    /// For each place the lower decile, the median and the upper decile: ascending, and above zero.
    pub fn deciles_mhz(&self, places: &[Position]) -> Vec<[f64; 3]> {
        let each = MapPlace::each(places, &self.igrf).into_iter().map(|place| {
            // The three maps were fitted apart, so here and there they cross or dip below zero.
            let mut deciles = self.maps.each_ref().map(|map| map.value(&place).max(0.1));
            deciles.sort_by(f64::total_cmp);
            deciles
        });
        each.collect()
    }
}
