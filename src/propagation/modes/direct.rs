//! The wave along the line of sight, to or from a raised end.

use super::carrier::Carrier;
use super::signal::{Power, Signal};
use crate::math::ratio;
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::line_of_sight::LineOfSight;

pub struct Direct {
    line: LineOfSight,
    /// For each wave: its place on the ladder, and what arrives if the layers let it through.
    waves: Vec<(f64, Signal)>,
}

impl Direct {
    /// None without a line of sight. An antenna aloft has the same gain below its horizon as above.
    pub fn new(carrier: &Carrier<'_>) -> Option<Self> {
        let line = carrier.path.line_of_sight?;
        let [sent, taken] = [0, 1].map(|end| {
            carrier.gains.each(ElevationIndex::of_sine(line.elevations_rad[end].sin().abs() as f32))
                [end]
        });
        let power = Power { field: sent, received: sent * taken }
            * (line.clear_share / line.length_km.powi(2));
        let waves = carrier.waves.iter().map(|wave| {
            let (auroral_db, disturbed_db) = carrier.disturbances_db(wave, line.riometer_db);
            let loss_db = line.absorption_db_mhz2 * wave.absorption.per_mhz2 + disturbed_db;
            (wave.ln_mhz, Signal::new(power * (wave.share * ratio(-loss_db)), auroral_db))
        });
        Some(Self { line, waves: waves.collect() })
    }

    /// What arrives on the day whose F2 layer is k times the median.
    pub fn on_day(&self, ln_k: f64) -> Signal {
        self.waves.iter().map(|&(ln_mhz, signal)| signal * self.line.support(ln_mhz - ln_k)).sum()
    }
}
