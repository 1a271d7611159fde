//! A fan of rays.

mod report;

use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Deserializer, de};
use utoipa::ToSchema;

use self::report::Size;
use super::{TraceResponse, TracedRay};
use crate::environment::{
    CommonFields, Environment, FittedPath, Resources, Route, middle_azimuth_deg,
};
use crate::input::{
    Forms, Frequencies, Limits, Sweep, json_schema, non_empty, read_in_any_form, within,
};
use crate::job::{Job, Workload};
use crate::ray::{self, DEFAULT_TOLERANCE_KM, Launch, Mode, Outcome, Settings};
use crate::smoothing::{Footprint, HOP_REACH_KM};
use crate::warning::unused;
use crate::{Error, Result, Warning};

/// The most landings of one ray, asked for or not.
const MAX_HOPS: usize = 100;

/// A ray that lands this little short of the receiver has reached it.
const NEAR_ENOUGH_KM: f64 = 1.0;

const DEFAULT_POINT_ERROR_KM: f64 = 0.5;

/// The rays of a large fan that are traced first, to see what the whole would come to.
const TRIAL_RAYS: usize = 64;

/// A trial is only a sample, so it refuses a fan only if this share of its estimate is too much.
const TRIAL_CONFIDENCE: f64 = 0.6;

/// A request for a fan of rays.
#[derive(Debug, Deserialize, ToSchema)]
pub struct TraceRequest {
    /// Frequencies from 0.1 to 300 MHz: a number, a band such as "20m", an array or {"from", "to",
    /// "step"}. It or `frequency_khz` is required.
    frequency_mhz: Option<Frequencies>,
    /// In place of `frequency_mhz`.
    frequency_khz: Option<Sweep>,
    /// Launch elevations from 0 to 90 degrees: a number, an array or {"from", "to", "step"}.
    elevation_deg: Sweep,
    /// Launch azimuths, clockwise from north. The default is towards `rx`; with this, `rx` is
    /// optional. At a pole, north is as it is just off the pole on the meridian of `lon`.
    azimuth_deg: Option<Sweep>,
    /// The magneto-ionic modes. The default is `O`.
    mode: Option<Modes>,
    /// The most landings of each ray. The default is enough to pass `rx`, or 1 without it.
    #[schema(minimum = 1, maximum = 100)]
    max_hops: Option<usize>,
    /// Whether to give each ray's track.
    #[schema(default = true)]
    points: Option<bool>,
    /// How far straight lines between the points may stray from the ray.
    #[schema(minimum = 0.01, maximum = 100, default = 0.5)]
    point_error_km: Option<f64>,
    /// The integration error aimed at in the landing point of one hop.
    #[schema(minimum = 0.000001, maximum = 10, default = 0.01)]
    tolerance_km: Option<f64>,
}

/// One mode or several.
#[derive(Debug, Clone)]
pub struct Modes(pub Vec<Mode>);

json_schema!(Modes, {
    "description": "Ordinary, extraordinary, or as if the Earth had no magnetic field; or a list.",
    "oneOf": [
        {"type": "string", "enum": ["O", "X", "none"]},
        {"type": "array", "minItems": 1, "items": {"type": "string", "enum": ["O", "X", "none"]}}
    ]
});
read_in_any_form!(Modes, OneMode);

impl Forms for Modes {
    const ACCEPTS: &'static str = "\"O\", \"X\", \"none\" or an array of them";

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        OneMode::from_text(text).map(|OneMode(mode)| Self(vec![mode]))
    }

    fn from_array<'de, D: Deserializer<'de>>(array: D) -> Result<Self, D::Error> {
        Ok(Self(non_empty(array)?.into_iter().map(|OneMode(mode)| mode).collect()))
    }
}

struct OneMode(Mode);

impl Forms for OneMode {
    const ACCEPTS: &'static str = Modes::ACCEPTS;

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        match text.to_ascii_lowercase().as_str() {
            "o" | "ordinary" => Ok(Self(Mode::Ordinary)),
            "x" | "extraordinary" => Ok(Self(Mode::Extraordinary)),
            "none" => Ok(Self(Mode::NoField)),
            _ => Self::refuse(text),
        }
    }
}

/// The values of the four sweeps, and the rule that ends a ray.
struct Fan {
    frequencies_mhz: Vec<f64>,
    modes: Vec<Mode>,
    /// Empty for the path's own bearing, until that is known.
    azimuths_deg: Vec<f64>,
    elevations_deg: Vec<f64>,
    max_hops: Option<usize>,
}

impl TraceRequest {
    /// Refuses to leave out the points, for a format that is drawn from them.
    pub fn require_points(&self) -> Result<()> {
        if self.points == Some(false) {
            return Err(Error::invalid("points", "must be true for a format that draws the rays"));
        }
        Ok(())
    }

    /// Leaves out the points unless they were asked for, for a format that has none.
    pub fn omit_points(&mut self) -> Option<Warning> {
        (self.points.replace(false) == Some(true)).then(|| unused("points", "this format has none"))
    }

    pub fn answer(
        self,
        common: CommonFields,
        resources: &Resources,
        job: &Job,
    ) -> Result<(TraceResponse, Arc<Environment>)> {
        let settings = self.settings()?;
        let mut fan = self.fan(&resources.limits)?;
        if common.tx.is_some()
            && (common.rx, &self.azimuth_deg, &common.environment_id) == (None, &None, &None)
        {
            return Err(Error::invalid(
                "rx",
                "is required unless `azimuth_deg` gives the direction",
            ));
        }
        let checked = common.resolve(resources, middle_azimuth_deg(&fan.azimuths_deg))?;
        let route = checked.route;
        if fan.azimuths_deg.is_empty() {
            fan.azimuths_deg.push(route.bearing_deg);
        }
        job.expect(Workload::Rays(fan.len() as f64));
        let footprint = footprint(&route, &fan.azimuths_deg, fan.max_hops);
        let FittedPath { environment, used, mut warnings, .. } =
            checked.prepare(&footprint, resources, job)?;

        let rays = fan.trace(&environment, &route, &settings, &resources.limits, job)?;
        if self.point_error_km.is_some() && settings.point_error_km.is_none() {
            warnings.push(unused("point_error_km", "no points were asked for"));
        }
        let analytic = environment.spec.source.analytic();
        let names_a_wave =
            self.mode.is_some() && fan.modes.iter().any(|&mode| mode != Mode::NoField);
        if names_a_wave && analytic.is_some_and(|medium| !medium.has_field()) {
            warnings.push(unused("mode", "the medium has no magnetic `field`"));
        }
        warnings.extend(fan.caveats(&rays, &route));
        Ok((TraceResponse { environment: used, path: route.used(), warnings, rays }, environment))
    }

    fn settings(&self) -> Result<Settings> {
        let tolerance_km = self.tolerance_km.unwrap_or(DEFAULT_TOLERANCE_KM);
        let point_error_km = self.point_error_km.unwrap_or(DEFAULT_POINT_ERROR_KM);
        let point_error_km = within("point_error_km", point_error_km, 0.01..=100.0)?;
        Ok(Settings {
            tolerance_km: within("tolerance_km", tolerance_km, 1e-6..=10.0)?,
            point_error_km: self.points.unwrap_or(true).then_some(point_error_km),
            ..Settings::default()
        })
    }

    fn fan(&self, limits: &Limits) -> Result<Fan> {
        let modes = self.mode.clone().map_or(vec![Mode::Ordinary], |modes| modes.0);
        let frequencies =
            Frequencies::required(self.frequency_mhz.clone(), self.frequency_khz.clone())?;
        let mut sweeps =
            vec![("frequency_mhz", &frequencies), ("elevation_deg", &self.elevation_deg)];
        sweeps.extend(self.azimuth_deg.as_ref().map(|sweep| ("azimuth_deg", sweep)));
        let (launches, longest) = Sweep::product(&sweeps);
        let rays = launches * modes.len() as f64;
        let advice = "use larger steps, or split the sweep over several requests";
        limits.check_rays(rays, advice).map_err(|error| error.at(longest))?;
        if let Some(hops) = self.max_hops {
            within("max_hops", hops as f64, 1.0..=MAX_HOPS as f64)?;
        }
        let azimuths =
            self.azimuth_deg.as_ref().map(|sweep| sweep.values("azimuth_deg", -360.0..=720.0));
        Ok(Fan {
            frequencies_mhz: frequencies.frequencies_mhz()?,
            modes,
            azimuths_deg: azimuths.transpose()?.unwrap_or_default(),
            elevations_deg: self.elevation_deg.values("elevation_deg", 0.0..=90.0)?,
            max_hops: self.max_hops,
        })
    }
}

/// Where the rays of a trace along the path can go, with the default `max_hops`.
pub fn default_footprint(route: &Route) -> Footprint {
    footprint(route, &[route.bearing_deg], None)
}

fn footprint(route: &Route, azimuths_deg: &[f64], max_hops: Option<usize>) -> Footprint {
    let past_receiver_km = route.distance_km().unwrap_or(0.0) + HOP_REACH_KM;
    let reach_km = past_receiver_km.max(max_hops.unwrap_or(1) as f64 * HOP_REACH_KM);
    let mut footprint = Footprint::new(route.frame());
    if let Some(distance_km) = route.distance_km() {
        footprint.cover_path(distance_km);
    }
    for &azimuth_deg in azimuths_deg {
        footprint.cover(azimuth_deg, reach_km);
    }
    footprint
}

impl Fan {
    fn len(&self) -> usize {
        self.frequencies_mhz.len()
            * self.modes.len()
            * self.azimuths_deg.len()
            * self.elevations_deg.len()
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
            height_km: 0.0,
            max_hops,
            stop_range_km,
            tolerance_km: None,
        }
    }

    /// Launches spread by the golden ratio, so that they fall in step with none of the sweeps.
    fn trial(&self, route: &Route) -> Vec<Launch> {
        let index =
            |step: usize| ((step as f64 * 0.618_033_988_75).fract() * self.len() as f64) as usize;
        (0..TRIAL_RAYS).map(|step| self.launch(index(step), route)).collect()
    }

    /// Traces in batches, since how many hops and points a ray has is known only afterwards.
    fn trace(
        &self,
        environment: &Environment,
        route: &Route,
        settings: &Settings,
        limits: &Limits,
        job: &Job,
    ) -> Result<Vec<TracedRay>> {
        // The number of points goes as one over the root of their error.
        let batch_size = settings.point_error_km.map_or(4096.0, |km| 1000.0 * km.min(1.0).sqrt());
        if Workload::Rays(self.len() as f64).is_long() {
            let trial = ray::trace(environment.medium(), &self.trial(route), settings, job)?;
            let scale = TRIAL_CONFIDENCE * self.len() as f64 / TRIAL_RAYS as f64;
            Size::default().add(&trial, scale, limits)?;
        }
        let mut rays = Vec::with_capacity(self.len());
        let mut size = Size::default();
        job.announce(self.len());
        while rays.len() < self.len() {
            let indices = (rays.len()..self.len()).take(batch_size as usize);
            let batch: Vec<Launch> = indices.map(|index| self.launch(index, route)).collect();
            let traced = ray::trace(environment.medium(), &batch, settings, job)?;
            size.add(&traced, 1.0, limits)?;
            let with_points = settings.point_error_km.is_some();
            let pairs = traced.into_par_iter().zip(&batch).with_min_len(8);
            rays.par_extend(
                pairs.map(|(ray, launch)| report::ray(&ray, launch, route, with_points)),
            );
            job.advance(batch.len());
        }
        Ok(rays)
    }

    fn caveats(&self, rays: &[TracedRay], route: &Route) -> Vec<Warning> {
        let mut warnings = Vec::new();
        let left = rays.iter().filter(|ray| ray.outcome == Outcome::LeftGrid).count();
        if left > 0 {
            let message = format!(
                "{left} of the rays left the fitted grid. A larger `max_hops`, or the full request \
                 in place of `environment_id`, fits a larger one"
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
