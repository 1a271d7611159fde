//! The sky wave at one frequency on each day of a month, read off the ladder.

use std::ops::{Range, RangeInclusive};

use super::days::{E_LAYER_SHARE, Spread};
use crate::math::simd::WIDTH;
use crate::propagation::calibration::{CALIBRATION, Calibration};
use crate::propagation::circuit::Circuit;
use crate::propagation::conditions::PathConditions;
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::lattice::ladder::{Ladder, STEP};
use crate::propagation::lattice::launcher::LOWEST_MHZ;
use crate::propagation::modes::gains::{Gains, Power};
use crate::propagation::modes::scatter::Scatter;
use crate::ray::Mode;

/// Days further out than this many standard deviations, one in 2,000, count as the last one kept.
const FURTHEST_DEVIATIONS: f64 = 3.3;

/// A mode, and the share of the power that goes into it.
#[derive(Debug, Clone, Copy)]
pub struct ModeShare {
    pub mode: Mode,
    pub share: f64,
}

/// The days on which one rung stands for the frequency. Powers are densities, with that of free
/// space at 1 km as 1.
#[derive(Debug, Clone, Copy, Default)]
pub struct Day {
    /// The share of the month.
    pub weight: f64,
    pub rays: Power,
    pub scatter: Power,
    /// Along the line of sight.
    pub direct: Power,
}

pub struct Month {
    /// From the strongest ionosphere to the weakest.
    pub days: Vec<Day>,
    /// The median ionosphere itself. Its weight is zero.
    pub median_day: Day,
    /// The mean take-off angle of the month's rays, weighted by the power that is received.
    pub elevation: Option<ElevationIndex>,
}

fn spread(path: &PathConditions, calibration: &Calibration) -> Spread {
    path.f2_spread.with(calibration.median_error).times(path.unexplained)
}

/// The rungs that a month at this frequency reads, in ln f, whichever modes are asked for.
pub fn ladder_span(path: &PathConditions, frequency_mhz: f64) -> RangeInclusive<f64> {
    let spread = spread(path, &CALIBRATION).times(FURTHEST_DEVIATIONS);
    let [lowest, highest] = [Mode::Extraordinary, Mode::Ordinary]
        .map(|mode| path.field.equivalent_mhz(mode, frequency_mhz).ln());
    lowest - spread.above - STEP..=highest.max(0.0) + spread.below + STEP
}

/// The power that one mode brings at each of a run of rungs.
struct Curve<'a> {
    ladder: &'a Ladder,
    first: usize,
    /// By the E family and by the F family.
    powers: Vec<[Power; 2]>,
    elevations: Vec<Option<ElevationIndex>>,
}

impl<'a> Curve<'a> {
    /// `share` is that of the power which goes into the mode, and `per_mhz2` scales its absorption.
    fn new(
        ladder: &'a Ladder,
        rungs: Range<usize>,
        calibration: &Calibration,
        gains: &Gains<'_>,
        (share, per_mhz2): (f64, f64),
    ) -> Self {
        let (first, rungs) = (rungs.start, &ladder.rungs[rungs]);
        let count: usize = rungs.iter().map(|rung| rung.arrivals.len()).sum();
        let mut losses_db = Vec::with_capacity(count.next_multiple_of(WIDTH));
        for rung in rungs {
            losses_db.extend(rung.arrivals.iter().map(|arrival| {
                let absorption_db = f64::from(arrival.absorption_db_mhz2) * per_mhz2;
                calibration.loss_db(
                    absorption_db,
                    arrival.e_share.into(),
                    arrival.ground_loss_db.into(),
                )
            }));
        }
        let mut kept = calibration.transmissions(losses_db).into_iter();
        let sums = rungs.iter().map(|rung| {
            let mut families = [Power::default(); 2];
            let arrivals = rung.arrivals.iter().zip(&mut kept);
            let elevation = ElevationIndex::mean(arrivals.map(|(arrival, kept)| {
                let power =
                    gains.at(arrival.elevation) * (share * kept * f64::from(arrival.density));
                let only_e = f64::from(arrival.only_e);
                families = [families[0] + power * only_e, families[1] + power * (1.0 - only_e)];
                (arrival.elevation, power.received)
            }));
            (families, elevation)
        });
        let (powers, elevations) = sums.unzip();
        Self { ladder, first, powers, elevations }
    }

    /// The index of the rung under a frequency, and how far the frequency lies towards the next.
    fn locate(&self, ln_mhz: f64) -> (usize, f64) {
        let rungs = &self.ladder.rungs[self.first..][..self.powers.len()];
        let index =
            rungs.partition_point(|rung| rung.ln_mhz <= ln_mhz).clamp(1, rungs.len() - 1) - 1;
        let (low, high) = (rungs[index].ln_mhz, rungs[index + 1].ln_mhz);
        (index, ((ln_mhz - low) / (high - low)).clamp(0.0, 1.0))
    }

    /// The power of both families on the day whose F2 layer is k times the median.
    fn on_day(&self, ln_mhz: f64, ln_k: f64) -> Power {
        let read = |family: usize, ln_mhz: f64| {
            let (index, share) = self.locate(ln_mhz);
            self.powers[index][family] * (1.0 - share) + self.powers[index + 1][family] * share
        };
        read(0, ln_mhz - E_LAYER_SHARE * ln_k) + read(1, ln_mhz - ln_k)
    }
}

impl Month {
    pub fn new(
        circuit: &Circuit,
        calibration: &Calibration,
        gains: &Gains<'_>,
        modes: &[ModeShare],
        frequency_mhz: f64,
    ) -> Self {
        let Circuit { path, ladder } = circuit;
        let spread = spread(path, calibration);
        let reach = spread.times(FURTHEST_DEVIATIONS);
        let rungs_round = |ln_mhz: f64| {
            let end = (ladder.index_under(ln_mhz + reach.below) + 2).min(ladder.rungs.len());
            ladder.index_under(ln_mhz - reach.above).min(end - 2)..end
        };
        let modes = modes.iter().filter_map(|&ModeShare { mode, share }| {
            let equivalent_mhz = path.field.equivalent_mhz(mode, frequency_mhz);
            (equivalent_mhz >= LOWEST_MHZ).then(|| (mode, share, equivalent_mhz.ln()))
        });
        let modes: Vec<_> = modes.collect();

        // The days are those that put the mode with the highest MUF on a rung. A day's weight then
        // changes smoothly with the frequency, however sharp the edge between two rungs.
        let top = modes.iter().map(|mode| mode.2).reduce(f64::min).unwrap_or(0.0);
        let (rungs, mut stronger) = (rungs_round(top), 0.0);
        let (mut days, ln_ks): (Vec<Day>, Vec<f64>) = (rungs.clone())
            .map(|index| {
                let is_last = index + 1 == rungs.end;
                let so_far =
                    if is_last { 1.0 } else { spread.chance_above(top - ladder.top_of(index)) };
                let weight = so_far - std::mem::replace(&mut stronger, so_far);
                (Day { weight, ..Day::default() }, top - ladder.rungs[index].ln_mhz)
            })
            .unzip();

        let scatter = Scatter::new(path, calibration, gains, frequency_mhz);
        let (mut median_day, mut elevations) = (Day::default(), Vec::new());
        for (mode, share, ln_mhz) in modes {
            let per_mhz2 = path.field.absorption_per_mhz2(mode, frequency_mhz);
            let curve =
                Curve::new(ladder, rungs_round(ln_mhz), calibration, gains, (share, per_mhz2));
            let scattered = scatter.absorbed(per_mhz2) * share;
            let direct = path.line_of_sight.map(|line| (line, line.power(gains, per_mhz2) * share));
            let all_days = days.iter_mut().zip(ln_ks.iter().copied());
            for (day, ln_k) in all_days.chain([(&mut median_day, 0.0)]) {
                let rays = curve.on_day(ln_mhz, ln_k);
                day.rays = day.rays + rays;
                day.scatter = day.scatter + scattered * scatter.fade(ln_mhz - ln_k);
                if let Some((line, power)) = direct {
                    day.direct = day.direct + power * line.support(ln_mhz - ln_k);
                }
                let elevation = curve.elevations[curve.locate(ln_mhz - ln_k).0];
                elevations.extend(elevation.map(|place| (place, day.weight * rays.received)));
            }
        }
        Self { days, median_day, elevation: ElevationIndex::mean(elevations.into_iter()) }
    }
}
