//! The rays of the lattice, off the regular E and F layers.

use super::carrier::{Carrier, Wave};
use super::losses::{Losses, excess_db};
use super::signal::Signal;
use crate::math::ratio;
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::lattice::ladder::{Family, Rung};

/// What one wave brings at each of a run of rungs. There are at least two.
pub struct Rays<'a> {
    ln_mhz: f64,
    rungs: &'a [Rung],
    /// By the E family and by the F family.
    signals: Vec<[Signal; 2]>,
    elevations: Vec<Option<ElevationIndex>>,
}

impl<'a> Rays<'a> {
    pub fn new(carrier: &Carrier<'_>, wave: &Wave, rungs: &'a [Rung]) -> Self {
        let Carrier { path, calibration, frequency_mhz, .. } = *carrier;
        let count = rungs.iter().map(|rung| rung.arrivals.len()).sum();
        let mut auroral_db = Vec::with_capacity(count);
        let losses = rungs.iter().flat_map(|rung| &rung.arrivals).map(|arrival| {
            let [aurora, flare, protons] = arrival.riometer_db;
            let (aurora_db, disturbed_db) =
                carrier.disturbances_db(wave, [aurora.into(), flare.into(), protons.into()]);
            auroral_db.push(aurora_db);
            Losses {
                absorption_db: f64::from(arrival.absorption_db_mhz2) * wave.absorption.per_mhz2,
                e_share: arrival.e_share.into(),
                ground_db: arrival.ground_loss_db.into(),
                disturbed_db,
            }
        });
        let mut left =
            Losses::transmissions(losses, count, calibration).into_iter().zip(auroral_db);
        let factor =
            wave.share * path.sphere_focusing() * ratio(-excess_db(calibration, frequency_mhz));
        let sums = rungs.iter().map(|rung| {
            let mut families = [Signal::default(); 2];
            let arrivals = rung.arrivals.iter().zip(&mut left);
            let elevation = ElevationIndex::mean(arrivals.map(|(arrival, (left, auroral_db))| {
                let power = carrier.gains.at(arrival.elevation)
                    * (factor * left * f64::from(arrival.density));
                let (signal, only_e) = (Signal::new(power, auroral_db), f64::from(arrival.only_e));
                families = [families[0] + signal * only_e, families[1] + signal * (1.0 - only_e)];
                (arrival.elevation, power.received)
            }));
            (families, elevation)
        });
        let (signals, elevations) = sums.unzip();
        Self { ln_mhz: wave.ln_mhz, rungs, signals, elevations }
    }

    /// What a family brings on the day when its layer's critical frequency is k times the median.
    pub fn on_day(&self, family: Family, ln_k: f64) -> Signal {
        let (index, share) = self.locate(ln_k);
        let [low, high] = [index, index + 1].map(|rung| self.signals[rung][family as usize]);
        low * (1.0 - share) + high * share
    }

    /// The mean take-off angle on that day, weighted by the power that is received.
    pub fn elevation(&self, ln_k: f64) -> Option<ElevationIndex> {
        self.elevations[self.locate(ln_k).0]
    }

    /// The rung under the frequency on a day, and how far the frequency lies towards the next.
    fn locate(&self, ln_k: f64) -> (usize, f64) {
        let (rungs, ln_mhz) = (self.rungs, self.ln_mhz - ln_k);
        let index =
            rungs.partition_point(|rung| rung.ln_mhz <= ln_mhz).clamp(1, rungs.len() - 1) - 1;
        let (low, high) = (rungs[index].ln_mhz, rungs[index + 1].ln_mhz);
        (index, ((ln_mhz - low) / (high - low)).clamp(0.0, 1.0))
    }
}
