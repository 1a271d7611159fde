//! The lattice along one bearing of a map, which serves every cell beside it.

use super::circuit::{Circuit, FAN_RAYS};
use super::conditions::PathConditions;
use super::lattice::fan::Fan;
use super::lattice::great_circle::GreatCircle;
use super::lattice::ladder::{Ladder, RUNGS, rung_mhz};
use super::lattice::launcher::{Launcher, Reach};
use super::lattice::limits::RayLimits;
use super::lattice::plane::Plane;
use super::lattice::sampled::SampledIonosphere;
use super::lattice::tube::{ReceiverWindow, Source};
use super::statistics::month::ladder_span;

pub struct Spoke {
    plane: Plane,
    fans: Vec<Fan>,
    limits: RayLimits,
}

impl Spoke {
    pub fn trace(
        ionosphere: &SampledIonosphere<'_>,
        circle: GreatCircle,
        range_km: f64,
        limits: RayLimits,
    ) -> Self {
        let plane = Plane::sample(ionosphere, circle, range_km);
        let launcher = Launcher::new(&plane, false);
        let mut fans: Vec<Fan> =
            (0..RUNGS).map(|index| launcher.aim(rung_mhz(index), FAN_RAYS)).collect();
        let furthest = ReceiverWindow::new(range_km, limits).reach();
        launcher.trace(&mut fans, Reach::up_to(furthest.range_km.into(), furthest.max_hops));
        Self { plane, fans, limits }
    }

    /// The circuit to a place that lies a share of the way from this spoke to the next. It holds
    /// only the rungs that the MUF and one frequency need.
    pub fn circuit_towards(
        &self,
        next: &Self,
        share: f64,
        ionosphere: &SampledIonosphere<'_>,
        (circle, distance_km): (GreatCircle, f64),
        frequency_mhz: f64,
    ) -> Circuit {
        let summary_at = |km| self.plane.summary_at(km).mixed(next.plane.summary_at(km), share);
        let path = PathConditions::new(ionosphere, circle, distance_km, self.limits, summary_at);
        let window = ReceiverWindow::new(distance_km, self.limits);
        // Gathered in one buffer, so that each rung allocates only once.
        let mut arrivals = Vec::new();
        let ladder = Ladder::new(&ladder_span(&path, frequency_mhz), |index, is_wanted| {
            let window = if is_wanted { window } else { window.for_muf() };
            arrivals.clear();
            let sources = [(self, 1.0 - share as f32), (next, share as f32)]
                .map(|(spoke, share)| Source { fan: &spoke.fans[index], share, reversed: false });
            window.gather(sources, &mut arrivals);
            arrivals.clone()
        });
        Circuit { path, ladder }
    }
}
