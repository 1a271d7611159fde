//! The antennas' gains along the great circle at one frequency, worked out only where they are needed.

use std::cell::OnceCell;

use super::signal::Power;
use crate::math::ratio;
use crate::propagation::lattice::elevation::{ElevationIndex, STEPS};
use crate::radio::station::Stations;

pub struct Gains<'a> {
    stations: &'a Stations,
    bearings_deg: [f64; 2],
    frequency_mhz: f64,
    /// The gain of each antenna at each step, as a ratio.
    steps: [OnceCell<[f64; 2]>; STEPS + 1],
}

impl<'a> Gains<'a> {
    pub fn new(stations: &'a Stations, bearings_deg: [f64; 2], frequency_mhz: f64) -> Self {
        let steps = [const { OnceCell::new() }; STEPS + 1];
        Self { stations, bearings_deg, frequency_mhz, steps }
    }

    /// The gain of the transmitting and of the receiving antenna, as ratios.
    pub fn each(&self, elevation: ElevationIndex) -> [f64; 2] {
        let step = (elevation.0 as usize).min(STEPS - 1);
        let (below, above) = (self.at_step(step), self.at_step(step + 1));
        let share = f64::from(elevation.0) - step as f64;
        [0, 1].map(|end| below[end] + (above[end] - below[end]) * share)
    }

    pub fn at(&self, elevation: ElevationIndex) -> Power {
        let [sent, taken] = self.each(elevation);
        Power { field: sent, received: sent * taken }
    }

    fn at_step(&self, step: usize) -> [f64; 2] {
        *self.steps[step].get_or_init(|| {
            let elevation_deg = ElevationIndex(step as f32).degrees();
            let antennas = [&self.stations.tx_antenna, &self.stations.rx_antenna];
            [0, 1].map(|end| {
                let bearing_deg = self.bearings_deg[end];
                let radiation = antennas[end].radiation(
                    self.frequency_mhz,
                    bearing_deg,
                    elevation_deg,
                    bearing_deg,
                );
                ratio(radiation.gain_dbi)
            })
        })
    }
}
