//! The lattice along one bearing of a map, which serves every cell beside it.

use std::cell::OnceCell;
use std::ops::RangeInclusive;

use super::circuit::{Circuit, FAN_RAYS};
use super::conditions::PathConditions;
use super::lattice::fan::Fan;
use super::lattice::great_circle::GreatCircle;
use super::lattice::ladder::{Ladder, RUNGS, Rung, STEP};
use super::lattice::launcher::{Launcher, Reach};
use super::lattice::limits::RayLimits;
use super::lattice::plane::Plane;
use super::lattice::sampled::SampledIonosphere;
use super::lattice::tube::{ReceiverWindow, Source};

pub struct Spoke {
    plane: Plane,
    launcher: Launcher,
    reach: Reach,
    /// At each rung and half-way between, traced when a cell first needs them.
    fans: [OnceCell<Fan>; 2 * RUNGS],
}

impl Spoke {
    pub fn new(
        ionosphere: &SampledIonosphere<'_>,
        circle: GreatCircle,
        range_km: f64,
        limits: RayLimits,
    ) -> Self {
        let plane = Plane::sample(ionosphere, circle, range_km);
        let furthest = ReceiverWindow::new(range_km, limits).reach();
        Self {
            launcher: Launcher::new(&plane, false),
            plane,
            reach: Reach { nearest_km: f32::NEG_INFINITY, ..furthest },
            fans: [const { OnceCell::new() }; 2 * RUNGS],
        }
    }

    fn fan(&self, ln_mhz: f64) -> &Fan {
        self.fans[(2.0 * ln_mhz / STEP).round() as usize].get_or_init(|| {
            let mut fan = self.launcher.aim(ln_mhz.exp(), FAN_RAYS);
            self.launcher.trace(std::slice::from_mut(&mut fan), self.reach);
            fan
        })
    }

    /// The conditions on the way to a place that lies a share of the way from this spoke to the next.
    pub fn path_towards(
        &self,
        (next, share): (&Self, f64),
        ionosphere: &SampledIonosphere<'_>,
        (circle, distance_km): (GreatCircle, f64),
        limits: RayLimits,
    ) -> PathConditions {
        let summary_at = |km| self.plane.summary_at(km).mixed(next.plane.summary_at(km), share);
        PathConditions::new(ionosphere, circle, distance_km, limits, summary_at)
    }

    /// The circuit on such a path. It holds only the rungs that the MUF needs, and those in a span of ln f.
    pub fn circuit(
        &self,
        (next, share): (&Self, f64),
        path: PathConditions,
        span: &RangeInclusive<f64>,
    ) -> Circuit {
        let window = ReceiverWindow::new(path.distance_km, path.limits);
        let rung = |ln_mhz: f64| {
            let window = if span.contains(&ln_mhz) { window } else { window.for_muf() };
            let sources = [(self, 1.0 - share as f32), (next, share as f32)]
                .map(|(spoke, share)| Source { fan: spoke.fan(ln_mhz), share, reversed: false });
            Rung::new(ln_mhz, window.gather(&sources))
        };
        let mut circuit = Circuit { path, ladder: Ladder::from_top(span, rung) };
        circuit.refine((0.0, 0.0), 2, |ln_mhz| vec![rung(ln_mhz[0])]);
        circuit
    }
}
