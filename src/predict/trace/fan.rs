//! The launches of a trace request, and their tracing in batches.

use rayon::prelude::*;

use super::report::{self, Size};
use crate::earth::Route;
use crate::environment::Environment;
use crate::input::Limits;
use crate::job::{Job, Workload};
use crate::math::rounded;
use crate::predict::TracedRay;
use crate::ray::{self, Launch, Medium, Mode, Outcome, Settings};
use crate::smoothing::HOP_REACH_KM;
use crate::{Error, Result, Warning};

/// The most landings of one ray, asked for or not.
pub const MAX_HOPS: usize = 100;

/// A ray that lands this little short of the receiver has reached it.
const NEAR_ENOUGH_KM: f64 = 1.0;

/// The rays of a large fan that are traced first, to see what the whole would come to.
const TRIAL_RAYS: usize = 64;

/// A trial is only a sample, so it refuses a fan only if this share of its estimate is too much.
const TRIAL_CONFIDENCE: f64 = 0.6;

/// The values of the four sweeps, the rule that ends a ray, and what is told of each.
pub struct TraceFan {
    pub frequencies_mhz: Vec<f64>,
    pub modes: Vec<Mode>,
    /// Empty for the path's own bearing, until that is known.
    pub azimuths_deg: Vec<f64>,
    pub elevations_deg: Vec<f64>,
    pub max_hops: Option<usize>,
    pub with_wave_normals: bool,
    pub with_focusing: bool,
}

impl TraceFan {
    pub fn len(&self) -> usize {
        self.frequencies_mhz.len()
            * self.modes.len()
            * self.azimuths_deg.len()
            * self.elevations_deg.len()
    }

    pub fn check_elevations(&self, route: &Route) -> Result<()> {
        match self.elevations_deg.iter().find(|&&degrees| degrees < 0.0) {
            Some(degrees) if route.tx_height_km == 0.0 => {
                let message = format!(
                    "must be from 0 to 90, not {degrees}; rays can go downwards only if `tx` has a \
                     `height_km`"
                );
                Err(Error::invalid("elevation_deg", message))
            }
            _ => Ok(()),
        }
    }

    /// Rays are followed past the edge of the grid, unless an id named a grid that lies in another
    /// direction: they would then hardly go through the fit that was asked for.
    pub fn medium<'a>(&self, environment: &'a Environment, route: &Route) -> &'a dyn Medium {
        let is_on_grid = |azimuth_deg: &f64| {
            environment
                .spec
                .grid_covers(route.place(azimuth_deg - route.bearing_deg, HOP_REACH_KM / 2.0))
        };
        if self.azimuths_deg.iter().all(is_on_grid) {
            environment.unbounded_medium()
        } else {
            environment.medium()
        }
    }

    /// The most landings, and the range past which a landing is the last.
    fn ending(&self, route: &Route) -> (usize, f64) {
        match (self.max_hops, route.distance_km()) {
            (None, Some(distance_km)) => (MAX_HOPS, distance_km - NEAR_ENOUGH_KM),
            (hops, _) => (hops.unwrap_or(1), f64::INFINITY),
        }
    }

    fn launch(&self, index: usize, route: &Route) -> Launch {
        let (max_hops, stop_range_km) = self.ending(route);
        let mut rest = index;
        let mut digit = |base: usize| {
            let digit = rest % base;
            rest /= base;
            digit
        };
        Launch {
            elevation_deg: self.elevations_deg[digit(self.elevations_deg.len())],
            azimuth_deg: self.azimuths_deg[digit(self.azimuths_deg.len())],
            mode: self.modes[digit(self.modes.len())],
            frequency_mhz: self.frequencies_mhz[digit(self.frequencies_mhz.len())],
            from: route.tx,
            height_km: route.tx_height_km,
            max_hops,
            stop_range_km,
            tolerance_km: None,
            crossing_height_km: (route.rx_height_km > 0.0).then_some(route.rx_height_km),
        }
    }

    /// Launches spread by the golden ratio, so that they fall in step with none of the sweeps.
    fn trial(&self, route: &Route) -> Vec<Launch> {
        let index =
            |step: usize| ((step as f64 * 0.618_033_988_75).fract() * self.len() as f64) as usize;
        (0..TRIAL_RAYS).map(|step| self.launch(index(step), route)).collect()
    }

    /// Traces in batches, since how many hops and points a ray has is known only afterwards.
    pub fn trace(
        &self,
        medium: &dyn Medium,
        route: &Route,
        settings: &Settings,
        limits: &Limits,
        job: &Job,
    ) -> Result<Vec<TracedRay>> {
        // The number of points goes as one over the root of their error.
        let batch_size = settings.point_error_km.map_or(4096.0, |km| 1000.0 * km.min(1.0).sqrt());
        if Workload::Rays(self.len() as f64).is_long() {
            let trial = ray::trace(medium, &self.trial(route), settings, job)?;
            let scale = TRIAL_CONFIDENCE * self.len() as f64 / TRIAL_RAYS as f64;
            Size::default().add(&trial, scale, limits)?;
        }
        let mut rays = Vec::with_capacity(self.len());
        let mut size = Size::default();
        job.announce(self.len());
        while rays.len() < self.len() {
            let indices = (rays.len()..self.len()).take(batch_size as usize);
            let batch: Vec<Launch> = indices.map(|index| self.launch(index, route)).collect();
            let traced = ray::trace(medium, &batch, settings, job)?;
            size.add(&traced, 1.0, limits)?;
            let with_points = settings.point_error_km.is_some();
            let first = rays.len();
            rays.par_extend(traced.par_iter().zip(&batch).with_min_len(8).map(|(ray, launch)| {
                let mut told = report::ray(ray, launch, route, with_points);
                if let Some(points) = told.points.as_mut().filter(|_| self.with_wave_normals) {
                    points.add_wave_normals(&ray.points, medium);
                }
                told
            }));
            if self.with_focusing {
                let gains_db =
                    ray::focusing_of_landings_db(medium, &batch, &traced, settings, job)?;
                let hops = rays[first..].iter_mut().flat_map(|ray| &mut ray.hops);
                for (hop, gain_db) in hops.zip(gains_db.concat()) {
                    hop.focusing_db = gain_db.map(|db| rounded(db, 2));
                }
            }
            job.advance(batch.len());
        }
        Ok(rays)
    }

    pub fn caveats(&self, rays: &[TracedRay], route: &Route) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let left = rays.iter().filter(|ray| ray.outcome == Outcome::LeftGrid).count();
        if left > 0 {
            let message = format!(
                "{left} of the rays left the grid. Upload a wider one, or send the full request in \
                 place of `environment_id`; with `akp1991`, a larger `max_hops` fits a longer one"
            );
            warnings.push(Warning::new("left_grid", message));
        }
        let (_, stop_range_km) = self.ending(route);
        let last_hops = rays.iter().filter_map(|ray| ray.hops.get(MAX_HOPS - 1));
        let short = last_hops.filter(|hop| hop.ground_range_km < stop_range_km).count();
        if self.max_hops.is_none() && short > 0 {
            let message =
                format!("{short} of the rays were still short of `rx` after {MAX_HOPS} hops");
            warnings.push(Warning::new("hop_limit", message));
        }
        warnings
    }
}
