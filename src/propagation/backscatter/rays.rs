//! The lattice's rays with their true group paths, which the planner has no need of.
//!
//! In the magnetic field, a wave of frequency f has the phase path P that one of some frequency fₑ has
//! without it. Its group path, d(fP)/df, is therefore P′ + (d ln fₑ/d ln f − 1)(P′ − P), in which P′ is
//! the group path at fₑ, and P′ − P is ∫ X dP′.

use std::f64::consts::FRAC_PI_2;

use crate::propagation::lattice::fan::{Fan, Landing};
use crate::propagation::lattice::launcher::{Launcher, Reach};
use crate::propagation::lattice::plane::Plane;
use crate::propagation::magnetoionic::PathField;
use crate::ray::Mode;

/// Chosen: fₑ changes by under 1 MHz from the horizon to the zenith, so steps of 10° resolve it.
const ELEVATION_STEPS: usize = 9;

/// Chosen: the step in ln f over which d ln fₑ/d ln f is taken.
const LN_STEP: f64 = 0.01;

/// Chosen: what ∫ f_N² dP′ is multiplied by, so that the lattice never takes it for a loss that ends a ray.
const RETARDATION_SCALE: f32 = 1e-6;

/// A ray that has come down to the ground.
#[derive(Debug, Clone, Copy)]
pub struct TimedLanding {
    /// Its place in its fan.
    pub ray: usize,
    pub launch_rad: f64,
    pub landing: Landing,
    pub group_km: f64,
}

/// One mode at one frequency.
pub struct Equivalents {
    frequency_mhz: f64,
    /// fₑ and d ln fₑ/d ln f − 1, at even steps of elevation.
    steps: [[f64; 2]; ELEVATION_STEPS + 1],
}

impl Equivalents {
    pub fn new(field: PathField, mode: Mode, frequency_mhz: f64) -> Self {
        let steps = std::array::from_fn(|step| {
            let elevation_rad = FRAC_PI_2 * step as f64 / ELEVATION_STEPS as f64;
            let [own_mhz, higher_mhz] = [frequency_mhz, frequency_mhz * LN_STEP.exp()]
                .map(|mhz| PathField { elevation_rad, ..field }.equivalent_mhz(mode, mhz));
            [own_mhz, (higher_mhz / own_mhz).ln() / LN_STEP - 1.0]
        });
        Self { frequency_mhz, steps }
    }

    fn at(&self, elevation_rad: f32) -> [f64; 2] {
        let place = f64::from(elevation_rad) / FRAC_PI_2 * ELEVATION_STEPS as f64;
        let step = (place as usize).min(ELEVATION_STEPS - 1);
        let (below, above) = (self.steps[step], self.steps[step + 1]);
        [0, 1].map(|part| below[part] + (above[part] - below[part]) * (place - step as f64))
    }

    fn lowest_mhz(&self) -> f64 {
        self.steps.iter().fold(f64::INFINITY, |lowest, step| lowest.min(step[0]))
    }
}

/// Traces each ray twice, since the lattice keeps only two sums along it.
pub struct TimedLauncher {
    plain: Launcher,
    /// Its rays sum P′ for their path, and ∫ f_N² dP′ for their absorption.
    timing: Launcher,
}

impl TimedLauncher {
    pub fn new(mut plane: Plane) -> Self {
        let plain = Launcher::new(&plane, false);
        for column in &mut plane.columns {
            column.absorption_db_mhz2_km =
                column.plasma_mhz2.iter().map(|mhz2| mhz2 * RETARDATION_SCALE).collect();
        }
        Self { plain, timing: Launcher::new(&plane, false).with_group_paths() }
    }

    /// The elevations of the lattice's usual fan, squeezed between a horizon and the zenith. There are
    /// none for an extraordinary wave near its gyrofrequency, which is absorbed.
    pub fn aim(&self, wave: &Equivalents, horizon_rad: f64, count: usize) -> Vec<f32> {
        let usual_rad = self.plain.aim(wave.lowest_mhz(), count).elevations_rad;
        let top_rad = usual_rad.last().copied().unwrap_or(0.0);
        let span_rad = (f64::from(top_rad).min(FRAC_PI_2) - horizon_rad) as f32;
        if span_rad <= 0.0 {
            return Vec::new();
        }
        usual_rad.iter().map(|rad| horizon_rad as f32 + span_rad * rad / top_rad).collect()
    }

    /// The landings of rays at ascending elevations, by reflection and then by ray.
    pub fn trace(
        &self,
        wave: &Equivalents,
        elevations_rad: &[f32],
        reach: Reach,
    ) -> Vec<TimedLanding> {
        let [plain, timing] = [&self.plain, &self.timing].map(|launcher| {
            let mut fan = Fan::new(wave.frequency_mhz, elevations_rad.to_vec());
            fan.rays_mhz = elevations_rad.iter().map(|&rad| wave.at(rad)[0]).collect();
            launcher.trace(std::slice::from_mut(&mut fan), reach);
            fan
        });
        let landed = plain.landings().filter(|(_, landing)| {
            landing.grazing_sine > 0.0 && usize::from(landing.bounces) < reach.max_hops
        });
        // These are in the same order, but also hold the later landings of rays that were absorbed.
        let mut timings = timing.landings();
        let timed = landed.filter_map(|(ray, &landing)| {
            let (_, sums) =
                timings.find(|(other, sums)| (*other, turns(sums)) == (ray, turns(&landing)))?;
            let [equivalent_mhz, dispersion] = wave.at(elevations_rad[ray]);
            let retardation_km =
                f64::from(sums.absorption_db_mhz2 / RETARDATION_SCALE) / equivalent_mhz.powi(2);
            let group_km = f64::from(sums.path_km) + dispersion * retardation_km;
            Some(TimedLanding { ray, launch_rad: elevations_rad[ray].into(), landing, group_km })
        });
        timed.collect()
    }
}

impl TimedLanding {
    /// Whether this and the landing after it bound a tube.
    pub fn is_beside(&self, next: &Self) -> bool {
        (self.ray + 1, turns(&self.landing)) == (next.ray, turns(&next.landing))
    }
}

fn turns(landing: &Landing) -> u8 {
    landing.e_reflections + landing.f_reflections
}
