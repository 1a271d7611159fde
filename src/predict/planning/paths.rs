//! The `paths` of an answer: homes the rays, and names them.

use rayon::prelude::*;

use super::answer::LinkPath;
use crate::Result;
use crate::earth::Route;
use crate::environment::Environment;
use crate::homing::{Effort, HomedRay, RayBudget, Search, budgets};
use crate::job::Job;
use crate::math::rounded;
use crate::predict::trace::default_footprint;
use crate::propagation::{Assessment, DopplerSpread, Plane, Reception, Region, SampledIonosphere};
use crate::ray::LIGHT_KM_PER_S;
use crate::smoothing::Footprint;

/// Frequencies are searched this many at a time, which fills the tracer's lanes and bounds the memory.
const BATCH: usize = 12;

/// That of a trace along the path, so that the two share a fit; wider near the antipode.
pub fn footprint(route: &Route, effort: Effort) -> Footprint {
    let (mut footprint, distance_km) =
        (default_footprint(route), route.distance_km().unwrap_or(0.0));
    for turn_deg in effort.turns_deg(distance_km, route.earth_radius_km) {
        footprint.cover(route.bearing_deg + turn_deg, distance_km);
    }
    footprint
}

/// What the paths of a link are homed through, and how hard they are sought.
#[derive(Clone, Copy)]
pub struct Homing<'a> {
    pub environment: &'a Environment,
    pub route: &'a Route,
    pub effort: Effort,
}

impl Homing<'_> {
    /// The rays that reach the receiver, in order of frequency.
    pub fn rays(
        &self,
        reception: &Reception<'_>,
        ionosphere: &SampledIonosphere<'_>,
        plane: &Plane,
        frequencies_mhz: &[f64],
        job: &Job,
    ) -> Result<Vec<HomedRay>> {
        let Reception { circuit, stations, modes, .. } = *reception;
        let (medium, effort) = (self.environment.medium(), self.effort);
        let receiver = self.route.rx_point().unwrap_or_default();
        let search = Search { medium, receiver, path: &circuit.path, stations, modes, effort };
        let planes = search.planes(ionosphere, plane);
        let mut distinct_mhz = frequencies_mhz.to_vec();
        distinct_mhz.sort_by(f64::total_cmp);
        distinct_mhz.dedup();
        // A forecast's hours already keep the threads busy.
        let threads = if effort == Effort::THOROUGH { rayon::current_num_threads() } else { 1 };
        let count = distinct_mhz.len().div_ceil(BATCH).max(threads);
        let batches = (0..count).into_par_iter().with_max_len(1).map(|first| {
            // Dealt out in turn, so that each batch gets its share of the costly ones.
            let batch_mhz: Vec<f64> =
                distinct_mhz.iter().skip(first).step_by(count).copied().collect();
            let rays = search.rays(&planes, &batch_mhz, job);
            job.advance(batch_mhz.len());
            rays
        });
        let mut rays: Vec<HomedRay> = batches.collect::<Result<Vec<_>>>()?.concat();
        rays.sort_by(|a, b| a.wave.frequency_mhz.total_cmp(&b.wave.frequency_mhz));
        Ok(rays)
    }

    /// The paths at one frequency, strongest first. `rays` are in order of frequency.
    pub fn paths(
        &self,
        rays: &[HomedRay],
        frequency_mhz: f64,
        reception: &Reception<'_>,
        month: &Assessment,
        plane: &Plane,
        spread: Option<&DopplerSpread>,
    ) -> Vec<LinkPath> {
        let rays = &rays[rays.partition_point(|ray| ray.wave.frequency_mhz < frequency_mhz)..];
        let rays: Vec<&HomedRay> =
            rays.iter().take_while(|ray| ray.wave.frequency_mhz == frequency_mhz).collect();
        let budgets = budgets(&rays, reception, month);
        let mut paths: Vec<LinkPath> = rays
            .iter()
            .zip(&budgets)
            .map(|(ray, budget)| self.path(ray, budget, plane, spread))
            .collect();
        paths.sort_by(|a, b| b.received_power_dbw.total_cmp(&a.received_power_dbw));
        paths
    }

    fn path(
        &self,
        ray: &HomedRay,
        budget: &RayBudget,
        plane: &Plane,
        spread: Option<&DopplerSpread>,
    ) -> LinkPath {
        let (state, decibels) = (&ray.state, |level_db: f64| rounded(level_db, 2));
        let turn_deg = ray.azimuth_deg - self.route.bearing_deg;
        LinkPath {
            name: name(ray, plane),
            mode: ray.wave.mode,
            hops: ray.hops,
            high_ray: ray.slope_km_per_deg > 0.0 && !ray.apogees_km.is_empty(),
            elevation_deg: ray.elevation_deg,
            azimuth_deg: ray.azimuth_deg,
            deviation_deg: rounded((turn_deg + 180.0).rem_euclid(360.0) - 180.0, 3),
            arrival_elevation_deg: rounded(ray.arrival_elevation_deg, 3),
            arrival_azimuth_deg: rounded(ray.arrival_azimuth_deg, 3) % 360.0,
            miss_km: rounded(ray.miss_km, 3),
            apogee_km: rounded(ray.highest_km, 2),
            group_path_km: rounded(state.group_path_km, 3),
            delay_ms: rounded(1000.0 * state.group_path_km / LIGHT_KM_PER_S, 4),
            doppler_hz: self.environment.spec.with_doppler.then(|| rounded(state.doppler_hz, 5)),
            doppler_spread_hz: spread
                .map(|spread| rounded(spread.of_turns_hz(ray.apogees_km.len()), 3)),
            absorption_db: rounded(state.absorption_db, 3),
            focusing_db: decibels(budget.focusing_db),
            ground_loss_db: decibels(ray.ground_loss_db),
            polarisation_loss_db: decibels(budget.polarisation_loss_db),
            excess_loss_db: decibels(budget.excess_loss_db),
            tx_gain_dbi: decibels(budget.tx_gain_dbi),
            rx_gain_dbi: decibels(budget.rx_gain_dbi),
            field_strength_dbuvm: decibels(budget.field_dbuvm),
            received_power_dbw: decibels(budget.received_dbw),
        }
    }
}

/// The hops and their layers in order, such as `1E+2F2`.
fn name(ray: &HomedRay, plane: &Plane) -> String {
    if ray.apogees_km.is_empty() {
        return if ray.hops == 1 { "direct" } else { "reflected" }.into();
    }
    let hop_km = plane.length_km / ray.apogees_km.len() as f64;
    let regions: Vec<Region> = (ray.apogees_km.iter().enumerate())
        .map(|(hop, &apogee_km)| plane.region_at((hop as f64 + 0.5) * hop_km, apogee_km))
        .collect();
    let runs = regions.chunk_by(PartialEq::eq).map(|run| format!("{}{:?}", run.len(), run[0]));
    runs.collect::<Vec<_>>().join("+")
}
