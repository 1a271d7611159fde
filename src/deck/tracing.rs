//! Traces the rays of one run, and turns each into its events.

use std::f64::consts::FRAC_PI_2;

use rayon::prelude::*;

use super::answer::{DeckOutcome, DeckRay};
use super::columns::RunMedium;
use super::fan::DeckFan;
use super::hops::marks;
use super::milestones::Geometry;
use super::run::Run;
use crate::Result;
use crate::job::Job;
use crate::ray::{self, BLOCK, Launch, Probe, Settings};

/// The most steps that one thread may hold at once, at about 400 bytes each.
const STEPS_IN_MEMORY: usize = 100_000;

/// Traces a run. `peak_km` is the height of penetration by latitude, and `account` is told of each
/// batch of events and may refuse more.
pub fn rays(
    run: &Run,
    run_medium: &RunMedium<'_>,
    peak_km: &(dyn Fn(f64) -> f64 + Sync),
    account: &mut dyn FnMut(usize) -> Result<()>,
    job: &Job,
) -> Result<Vec<DeckRay>> {
    let (fan, medium) = (&run.fan, run_medium.medium);
    let geometry = Geometry {
        earth_radius_km: medium.earth_radius_km(),
        floor_km: medium.floor_km(),
        receiver_km: fan.receiver_km,
        pole: run.overlay.pole.up(),
        peak_km,
    };
    let highest_km = [-FRAC_PI_2, 0.0, FRAC_PI_2]
        .map(peak_km)
        .into_iter()
        .fold(fan.receiver_km.max(fan.height_km), f64::max);
    // The tracer counts rejected steps too, and from landing to landing, which is two hops or more.
    let max_steps = (4 * fan.max_steps as usize + 200).min(STEPS_IN_MEMORY / fan.landings());
    let settings = Settings {
        tolerance_km: fan.tolerance_km,
        escape_height_km: highest_km + 1.0,
        max_steps: max_steps as u32,
        keep_segments: true,
        ..Settings::default()
    };
    let trace = |launches: &[Launch]| {
        let mut probe = Box::<Probe>::default();
        let traced = ray::trace(medium, launches, &settings, job)?;
        let describe = |(ray, launch): (_, &Launch)| {
            let (marks, outcome) = marks(ray, launch, fan, &geometry);
            let Launch { frequency_mhz, mode, azimuth_deg, elevation_deg, .. } = *launch;
            let events = run_medium.events(&marks, launch, &mut probe);
            DeckRay { frequency_mhz, mode, azimuth_deg, elevation_deg, outcome, events }
        };
        Ok(traced.iter().zip(launches).map(describe).collect())
    };

    let per_thread = (STEPS_IN_MEMORY / (max_steps * fan.landings())).clamp(1, BLOCK);
    let (count, per_batch) = (fan.rays() as usize, per_thread * rayon::current_num_threads());
    let mut rays = Vec::new();
    for first in (0..count).step_by(per_batch) {
        let launches: Vec<Launch> =
            (first..count.min(first + per_batch)).map(|i| fan.launch(i)).collect();
        let batch: Vec<Vec<DeckRay>> =
            launches.par_chunks(per_thread).map(trace).collect::<Result<_>>()?;
        account(batch.iter().flatten().map(|ray| ray.events.len()).sum())?;
        rays.extend(batch.into_iter().flatten());
        job.advance(launches.len());
    }
    if fan.stop_at_penetration {
        abandon_sweeps(&mut rays, fan);
    }
    Ok(rays)
}

/// W21: drops the rest of an elevation sweep after a ray that penetrates on its first hop. With a
/// single direction, it is the frequency sweep that is dropped.
fn abandon_sweeps(rays: &mut Vec<DeckRay>, fan: &DeckFan) {
    let one_direction = fan.azimuths_deg.count * fan.elevations_deg.count == 1;
    let sweep = if one_direction { rays.len() } else { fan.elevations_deg.count };
    let (mut i, mut abandoned) = (0, false);
    rays.retain(|ray| {
        let keep = i % sweep == 0 || !abandoned;
        let on_first_hop = ray.events.last().is_some_and(|event| event.hop == 1);
        abandoned = !keep || (ray.outcome == DeckOutcome::Penetrated && on_first_hop);
        i += 1;
        keep
    });
}
