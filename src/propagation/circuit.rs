//! The rays between two places at one instant, at every frequency.

use super::conditions::PathConditions;
use super::days::{DECILE_DEVIATIONS, E_LAYER_SHARE, Spread};
use super::fan::{Fan, Launcher};
use super::ladder::{Family, Ladder, RUNGS, Rung, rung_mhz};
use super::plane::Plane;
use super::scatter;
use super::sky::Sky;
use super::tube::{Catchment, RayLimits, Source};
use crate::ray::Mode;

/// The rays of a fan. With these, the power is within a few tenths of a dB of that of homed rays.
pub const FAN_RAYS: usize = 32;

/// The gap between the rungs at the MUF is quartered twice, which places it within 0.2 %. Those
/// fans have more rays, since they must find the skip distance as closely.
const SHARPENINGS: usize = 2;
const SHARPENING_PARTS: usize = 4;
const SHARPENING_RAYS: usize = 64;

pub struct Circuit {
    pub path: PathConditions,
    pub ladder: Ladder,
}

/// The MUF of one family of modes.
#[derive(Debug, Clone, Copy)]
struct FamilyMuf {
    median_mhz: f64,
    /// Of ln MUF, from day to day.
    spread: Spread,
}

/// The maximum usable frequency over a month: on each day, the higher of the two families'.
#[derive(Debug, Clone)]
pub struct Muf(Vec<FamilyMuf>);

impl Circuit {
    /// Half of the power is launched from each end, so that it does not matter which one transmits.
    pub fn trace(sky: &Sky<'_>, plane: &Plane, limits: RayLimits) -> Self {
        let distance_km = plane.length_km;
        let path =
            PathConditions::new(sky, plane.circle, distance_km, limits, |km| plane.summary_at(km));
        let catchment = Catchment::new(distance_km, limits);
        let launchers = [false, true].map(|reversed| Launcher::new(plane, reversed));
        let trace = |frequencies_mhz: &[f64], rays: usize| {
            launchers.each_ref().map(|launcher| {
                let mut fans: Vec<Fan> =
                    frequencies_mhz.iter().map(|&mhz| launcher.aim(mhz, rays)).collect();
                launcher.trace(&mut fans, catchment.reach());
                fans
            })
        };
        let gather = |[out, back]: &[Vec<Fan>; 2], index: usize| {
            let mut arrivals = Vec::new();
            let half = |fan, reversed| Source { fan, share: 0.5, reversed };
            catchment.gather([half(&out[index], false), half(&back[index], true)], &mut arrivals);
            arrivals
        };
        let fans = trace(&std::array::from_fn::<_, RUNGS, _>(rung_mhz), FAN_RAYS);
        let ladder = Ladder::new(&(0.0..=f64::INFINITY), |index, _| gather(&fans, index));
        let mut circuit = Self { path, ladder };

        for _ in 0..SHARPENINGS {
            let edges = [Family::E, Family::F].map(|family| circuit.edge(family));
            let Some(edge) = edges.into_iter().flatten().reduce(f64::max) else { break };
            let under = circuit.ladder.index_under(edge).min(circuit.ladder.rungs.len() - 2);
            let [low, high] = [under, under + 1].map(|index| circuit.ladder.rungs[index].ln_mhz);
            let between: [f64; SHARPENING_PARTS - 1] = std::array::from_fn(|part| {
                low + (high - low) * (part + 1) as f64 / SHARPENING_PARTS as f64
            });
            let fans = trace(&between.map(f64::exp), SHARPENING_RAYS);
            let rungs = (0..between.len()).map(|i| Rung::new(between[i], gather(&fans, i)));
            circuit.ladder.rungs.splice(under + 1..=under, rungs);
        }
        circuit
    }

    fn spread(&self, family: Family) -> Spread {
        self.path.f2_spread.times(if family == Family::E { E_LAYER_SHARE } else { 1.0 })
    }

    fn edge(&self, family: Family) -> Option<f64> {
        self.ladder.median_edge(family, self.spread(family))
    }

    /// The MUF of a mode, unless no frequency is open on half of the days.
    pub fn muf(&self, mode: Mode) -> Option<Muf> {
        let families = [Family::E, Family::F].into_iter().filter_map(|family| {
            let edge_mhz = match family {
                Family::E => self.edge(family),
                Family::F => scatter::with_ducting(&self.path, self.edge(family)),
            }?
            .exp();
            Some(FamilyMuf {
                median_mhz: self.path.field.true_mhz(mode, edge_mhz),
                spread: self.spread(family).times(self.path.unexplained),
            })
        });
        Some(Muf(families.collect())).filter(|muf| !muf.0.is_empty())
    }
}

impl Muf {
    fn highest(&self, of: impl Fn(&FamilyMuf) -> f64) -> f64 {
        self.0.iter().map(of).fold(0.0, f64::max)
    }

    pub fn median_mhz(&self) -> f64 {
        self.highest(|muf| muf.median_mhz)
    }

    /// The MUF that is reached on 90 % of days.
    pub fn lower_decile_mhz(&self) -> f64 {
        self.highest(|muf| muf.median_mhz * (-DECILE_DEVIATIONS * muf.spread.below).exp())
    }

    /// The MUF that is reached on 10 % of days.
    pub fn upper_decile_mhz(&self) -> f64 {
        self.highest(|muf| muf.median_mhz * (DECILE_DEVIATIONS * muf.spread.above).exp())
    }

    /// The share of days on which the MUF is above a frequency.
    pub fn probability(&self, frequency_mhz: f64) -> f64 {
        self.highest(|muf| muf.spread.chance_above((frequency_mhz / muf.median_mhz).ln()))
    }
}
