//! What every mode brings at one frequency, on each day of a month.

use std::ops::RangeInclusive;

use super::days::{E_LAYER_SHARE, FURTHEST_DEVIATIONS, SPORADIC_STEPS, f2_spread};
use super::mechanism::Mechanism;
use crate::propagation::conditions::PathConditions;
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::lattice::ladder::{Family, Ladder, STEP};
use crate::propagation::modes::carrier::Carrier;
use crate::propagation::modes::direct::Direct;
use crate::propagation::modes::duct::Duct;
use crate::propagation::modes::ground_scatter::GroundScatter;
use crate::propagation::modes::ionoscatter;
use crate::propagation::modes::rays::Rays;
use crate::propagation::modes::signal::Signal;
use crate::propagation::modes::sporadic_e::SporadicHops;
use crate::ray::Mode;

/// Some days of the month, and what arrives on them.
#[derive(Debug, Clone, Copy)]
pub struct Days {
    /// The share of the month.
    pub weight: f64,
    pub signal: Signal,
    /// What brings most of it.
    pub mechanism: Mechanism,
}

/// The sky wave on one day, without sporadic E.
#[derive(Debug, Clone, Copy, Default)]
pub struct Day {
    pub e_rays: Signal,
    pub f_rays: Signal,
    pub duct: Signal,
    pub scatter: Signal,
    pub direct: Signal,
}

pub struct Month {
    /// By the density of the regular layers, from the strongest to the weakest.
    pub regular: Vec<Days>,
    /// By the density of sporadic E, from the weakest to the strongest.
    pub sporadic: Vec<Days>,
    /// Each number of hops off it.
    pub sporadic_hops: Vec<SporadicHops>,
    /// The median ionosphere itself.
    pub median_day: Day,
    /// The mean take-off angle of the month's rays, weighted by the power that is received.
    pub elevation: Option<ElevationIndex>,
}

/// The rungs that a month at this frequency reads, in ln f, whichever modes are asked for.
/// `ln_fof2` corrects the F layer.
pub fn ladder_span(path: &PathConditions, frequency_mhz: f64, ln_fof2: f64) -> RangeInclusive<f64> {
    let spread = f2_spread(path).times(FURTHEST_DEVIATIONS);
    let [lowest, highest] = [Mode::Extraordinary, Mode::Ordinary]
        .map(|mode| path.field.equivalent_mhz(mode, frequency_mhz).ln() - ln_fof2);
    lowest - spread.above - STEP..=highest.max(0.0) + spread.below + STEP
}

/// The modes that depend on the regular layers.
struct Modes<'a> {
    ln_fof2: f64,
    rays: Vec<Rays<'a>>,
    duct: Option<Duct>,
    ground_scatter: Option<GroundScatter>,
    ionoscatter: Signal,
    direct: Option<Direct>,
}

impl Modes<'_> {
    /// The day whose F2 layer is k times the corrected median.
    fn on_day(&self, ln_k: f64) -> Day {
        let (e_ln_k, ln_k) = (E_LAYER_SHARE * ln_k, ln_k + self.ln_fof2);
        let rays = |family, ln_k| self.rays.iter().map(|wave| wave.on_day(family, ln_k)).sum();
        let mut day = Day {
            e_rays: rays(Family::E, e_ln_k),
            f_rays: rays(Family::F, ln_k),
            duct: Signal::default(),
            scatter: self.ground_scatter.iter().map(|mode| mode.on_day(ln_k)).sum::<Signal>()
                + self.ionoscatter,
            direct: self.direct.iter().map(|mode| mode.on_day(ln_k)).sum(),
        };
        match &self.duct {
            Some(duct) if duct.is_under_muf(ln_k) => day.duct = duct.on_day(ln_k),
            Some(duct) => day.scatter = day.scatter + duct.on_day(ln_k),
            None => {}
        }
        day
    }
}

impl Day {
    fn for_share(&self, weight: f64) -> Days {
        let parts = [
            (Mechanism::F2, self.f_rays + self.duct),
            (Mechanism::E, self.e_rays),
            (Mechanism::Scatter, self.scatter),
            (Mechanism::Direct, self.direct),
        ];
        let strongest =
            parts.iter().max_by(|a, b| a.1.power.received.total_cmp(&b.1.power.received));
        Days {
            weight,
            signal: parts.iter().map(|part| part.1).sum(),
            mechanism: strongest.map_or(Mechanism::F2, |part| part.0),
        }
    }
}

impl Month {
    pub fn new(carrier: &Carrier<'_>, ladder: &Ladder) -> Self {
        let spread = f2_spread(carrier.path);
        let ln_fof2 = carrier.correction.ln_fof2;
        let reach = spread.times(FURTHEST_DEVIATIONS);
        let rungs_round = |ln_mhz: f64| {
            let end = (ladder.index_under(ln_mhz + reach.below) + 2).min(ladder.rungs.len());
            ladder.index_under(ln_mhz - reach.above).min(end - 2)..end
        };
        // The E layer is read round the frequency itself, and the F layer where its correction puts it.
        let rays = carrier.waves.iter().map(|wave| {
            let (f_layer, e_layer) =
                (rungs_round(wave.ln_mhz - ln_fof2), ladder.index_under(wave.ln_mhz));
            let rungs = f_layer.start.min(e_layer.saturating_sub(1))..f_layer.end.max(e_layer + 3);
            Rays::new(carrier, wave, &ladder.rungs[rungs.start..rungs.end.min(ladder.rungs.len())])
        });
        let modes = Modes {
            ln_fof2,
            rays: rays.collect(),
            duct: Duct::new(carrier),
            ground_scatter: GroundScatter::new(carrier),
            ionoscatter: ionoscatter::signal(carrier),
            direct: Direct::new(carrier),
        };

        // The days are those that put the wave with the highest MUF on a rung. A day's weight then
        // changes smoothly with the frequency, however sharp the edge between two rungs.
        let (top, mut stronger, mut elevations) = (carrier.ln_mhz() - ln_fof2, 0.0, Vec::new());
        let rungs = rungs_round(top);
        let regular = rungs.clone().map(|index| {
            let is_last = index + 1 == rungs.end;
            let so_far =
                if is_last { 1.0 } else { spread.chance_above(top - ladder.top_of(index)) };
            let weight = so_far - std::mem::replace(&mut stronger, so_far);
            let ln_k = top - ladder.rungs[index].ln_mhz;
            let day = modes.on_day(ln_k);
            let elevation = modes.rays.iter().find_map(|wave| wave.elevation(ln_k + ln_fof2));
            elevations.extend(
                elevation.map(|index| (index, weight * (day.e_rays + day.f_rays).power.received)),
            );
            day.for_share(weight)
        });
        let regular = regular.collect();

        let hops = SporadicHops::each(carrier);
        let sporadic = SPORADIC_STEPS.iter().map(|step| Days {
            weight: step.weight,
            signal: hops.iter().map(|hops| hops.on_day(step.deviations)).sum(),
            mechanism: Mechanism::SporadicE,
        });
        Self {
            regular,
            sporadic: sporadic.collect(),
            sporadic_hops: hops,
            median_day: modes.on_day(0.0),
            elevation: ElevationIndex::mean(elevations.into_iter()),
        }
    }

    /// Visits each pairing of the regular layers with sporadic E.
    pub fn for_each(&self, mut visit: impl FnMut(Days)) {
        /// Chosen: sporadic E that is this much weaker adds 0.01 dB, and is passed over.
        const NEGLIGIBLE_SHARE: f64 = 0.002;
        for regular in &self.regular {
            let (received, mut alone) = (regular.signal.power.received, 0.0);
            for sporadic in &self.sporadic {
                if sporadic.signal.power.received <= NEGLIGIBLE_SHARE * received {
                    alone += sporadic.weight;
                } else {
                    let stronger =
                        if sporadic.signal.power.received > received { sporadic } else { regular };
                    visit(Days {
                        weight: regular.weight * sporadic.weight,
                        signal: regular.signal + sporadic.signal,
                        mechanism: stronger.mechanism,
                    });
                }
            }
            visit(Days { weight: regular.weight * alone, ..*regular });
        }
    }
}
