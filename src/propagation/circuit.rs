//! The rays between two places at one instant, at every frequency.

use super::conditions::PathConditions;
use super::lattice::fan::Fan;
use super::lattice::ladder::{Family, Ladder, RUNGS, Rung, rung_mhz};
use super::lattice::launcher::Launcher;
use super::lattice::limits::RayLimits;
use super::lattice::plane::Plane;
use super::lattice::sampled::SampledIonosphere;
use super::lattice::tube::{ReceiverWindow, Source};
use super::statistics::muf::{Muf, median_edge};
use crate::ray::Mode;

/// Chosen: the rays of a fan. With these, the power is within a few tenths of a dB of that of homed rays.
pub const FAN_RAYS: usize = 32;

/// Chosen: the gap between the rungs at the MUF is quartered twice, which places it within 0.2 %. Those
/// fans have more rays, since they must find the skip distance as closely.
const SHARPENINGS: usize = 2;
const SHARPENING_PARTS: usize = 4;
const SHARPENING_RAYS: usize = 64;

pub struct Circuit {
    pub path: PathConditions,
    pub ladder: Ladder,
}

impl Circuit {
    /// Half of the power is launched from each end, so that it does not matter which one transmits.
    pub fn trace(ionosphere: &SampledIonosphere<'_>, plane: &Plane, limits: RayLimits) -> Self {
        let distance_km = plane.length_km;
        let path = PathConditions::new(ionosphere, plane.circle, distance_km, limits, |km| {
            plane.summary_at(km)
        });
        let window = ReceiverWindow::new(distance_km, limits);
        let launchers = [false, true].map(|reversed| Launcher::new(plane, reversed));
        let trace = |frequencies_mhz: &[f64], rays: usize| {
            launchers.each_ref().map(|launcher| {
                let mut fans: Vec<Fan> =
                    frequencies_mhz.iter().map(|&mhz| launcher.aim(mhz, rays)).collect();
                launcher.trace(&mut fans, window.reach());
                fans
            })
        };
        let gather = |[out, back]: &[Vec<Fan>; 2], index: usize| {
            let mut arrivals = Vec::new();
            let half = |fan, reversed| Source { fan, share: 0.5, reversed };
            window.gather([half(&out[index], false), half(&back[index], true)], &mut arrivals);
            arrivals
        };
        let fans = trace(&std::array::from_fn::<_, RUNGS, _>(rung_mhz), FAN_RAYS);
        let ladder = Ladder::new(&(0.0..=f64::INFINITY), |index, _| gather(&fans, index));
        let mut circuit = Self { path, ladder };

        for _ in 0..SHARPENINGS {
            let edges = [Family::E, Family::F]
                .map(|family| median_edge(&circuit.path, &circuit.ladder, family));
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

    /// The MUF of a mode, unless no frequency is open on half of the days.
    pub fn muf(&self, mode: Mode) -> Option<Muf> {
        Muf::new(&self.path, &self.ladder, mode)
    }
}
