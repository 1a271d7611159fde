//! The rays between two places at one instant.

use super::conditions::PathConditions;
use super::lattice::fan::Fan;
use super::lattice::ladder::{Family, Ladder, RUNGS, Rung, STEP};
use super::lattice::launcher::Launcher;
use super::lattice::limits::RayLimits;
use super::lattice::plane::Plane;
use super::lattice::sampled::SampledIonosphere;
use super::lattice::tube::{ReceiverWindow, Source};
use super::statistics::month::ladder_span;
use super::statistics::muf::median_edge;
use crate::math::Vec3;

/// Chosen: the rays of a fan. With these, the power is within a few tenths of a dB of that of homed rays.
pub const FAN_RAYS: usize = 32;

/// Chosen: the gaps between the rungs are halved from this far under the MUF to this far above it, in
/// ln f. The modes of two hops close there, and the high rays fade.
const HALVED: (f64, f64) = (0.45, 0.2);

/// Chosen: then the gap at the MUF is quartered twice, which places it within 0.2 %. Those fans have
/// more rays, since they must find the skip distance as closely.
const SHARPENINGS: usize = 2;
const SHARPENING_PARTS: usize = 4;
const SHARPENING_RAYS: usize = 48;

/// Rays are launched from the end that lies further in this direction, so that it does not matter
/// which one transmits. It is skew to the parallels and the meridians, on which ends often lie together.
const LAUNCHING_SIDE: Vec3 = Vec3::new(0.37, 0.21, 0.9);

pub struct Circuit {
    pub path: PathConditions,
    pub ladder: Ladder,
}

/// Traces rungs from one end of a plane to the other.
struct RungTracer {
    launcher: Launcher,
    reversed: bool,
    window: ReceiverWindow,
}

impl RungTracer {
    fn new(plane: &Plane, limits: RayLimits) -> Self {
        let [tx, rx] = [0.0, plane.length_km].map(|km| plane.circle.up_at(km).dot(LAUNCHING_SIDE));
        let window = ReceiverWindow::new(plane.length_km, limits);
        Self { launcher: Launcher::new(plane, rx > tx), reversed: rx > tx, window }
    }

    fn rungs(&self, ln_mhz: &[f64], rays: usize) -> Vec<Rung> {
        let mut fans: Vec<Fan> =
            ln_mhz.iter().map(|ln| self.launcher.aim(ln.exp(), rays)).collect();
        self.launcher.trace(&mut fans, self.window.reach());
        let rungs = ln_mhz.iter().zip(&fans).map(|(&ln_mhz, fan)| {
            Rung::new(
                ln_mhz,
                self.window.gather(&[Source { fan, share: 1.0, reversed: self.reversed }]),
            )
        });
        rungs.collect()
    }
}

impl Circuit {
    /// With every rung, and with the MUF placed closely.
    pub fn trace(ionosphere: &SampledIonosphere<'_>, plane: &Plane, limits: RayLimits) -> Self {
        let tracer = RungTracer::new(plane, limits);
        let ln_mhz: [f64; RUNGS] = std::array::from_fn(|index| index as f64 * STEP);
        let ladder = Ladder { rungs: tracer.rungs(&ln_mhz, FAN_RAYS) };
        let mut circuit = Self { path: conditions(ionosphere, plane, limits), ladder };
        circuit.refine(HALVED, 2, |ln_mhz| tracer.rungs(ln_mhz, FAN_RAYS));
        for _ in 0..SHARPENINGS {
            circuit.refine((0.0, 0.0), SHARPENING_PARTS, |ln_mhz| {
                tracer.rungs(ln_mhz, SHARPENING_RAYS)
            });
        }
        circuit
    }

    /// With only the rungs that this frequency reads. It says nothing of the MUF.
    pub fn trace_for(
        ionosphere: &SampledIonosphere<'_>,
        plane: &Plane,
        limits: RayLimits,
        frequency_mhz: f64,
    ) -> Self {
        let path = conditions(ionosphere, plane, limits);
        let span = ladder_span(&path, frequency_mhz, 0.0);
        let ln_mhz = (0..RUNGS).map(|index| index as f64 * STEP).filter(|ln| span.contains(ln));
        let rungs = RungTracer::new(plane, limits).rungs(&ln_mhz.collect::<Vec<_>>(), FAN_RAYS);
        Self { path, ladder: Ladder { rungs } }
    }

    /// Cuts the gaps between the rungs into parts, with rungs from `trace`: that at the MUF, and those
    /// that reach within so much of it in ln f, below and above.
    pub(super) fn refine(
        &mut self,
        (below, above): (f64, f64),
        parts: usize,
        trace: impl FnOnce(&[f64]) -> Vec<Rung>,
    ) {
        let edges =
            [Family::E, Family::F].map(|family| median_edge(&self.path, &self.ladder, family));
        let Some(edge) = edges.into_iter().flatten().reduce(f64::max) else { return };
        let [first, last] = [edge - below, edge + above]
            .map(|ln_mhz| self.ladder.index_under(ln_mhz).min(self.ladder.rungs.len() - 2));
        let between = self.ladder.rungs[first..=last + 1].windows(2).flat_map(|gap| {
            (1..parts).map(|part| {
                gap[0].ln_mhz + (gap[1].ln_mhz - gap[0].ln_mhz) * part as f64 / parts as f64
            })
        });
        let rungs = trace(&between.collect::<Vec<_>>());
        self.ladder.rungs.extend(rungs);
        self.ladder.rungs.sort_by(|a, b| a.ln_mhz.total_cmp(&b.ln_mhz));
    }
}

fn conditions(
    ionosphere: &SampledIonosphere<'_>,
    plane: &Plane,
    limits: RayLimits,
) -> PathConditions {
    PathConditions::new(ionosphere, plane.circle, plane.length_km, limits, |km| {
        plane.summary_at(km)
    })
}
