//! A fan of rays.

mod fan;
mod report;

use std::sync::Arc;

use serde::{Deserialize, Deserializer, de};
use utoipa::ToSchema;

use self::fan::{MAX_HOPS, TraceFan};
use super::TraceResponse;
use crate::earth::{Route, middle_azimuth_deg};
use crate::environment::{Environment, Resources};
use crate::input::{
    Forms, Frequencies, Limits, Sweep, json_schema, non_empty, read_in_any_form, within,
};
use crate::job::{Job, Workload};
use crate::predict::CommonFields;
use crate::ray::{DEFAULT_TOLERANCE_KM, Mode, Settings, TUBE_RAYS};
use crate::smoothing::{Footprint, HOP_REACH_KM};
use crate::warning::unused;
use crate::{Error, Result, Warning};

const DEFAULT_POINT_ERROR_KM: f64 = 0.5;

/// A request for a fan of rays.
#[derive(Debug, Deserialize, ToSchema)]
pub struct TraceRequest {
    /// Frequencies from 0.1 to 300 MHz: a number, a band such as "20m", an array or {"from", "to",
    /// "step"}. It or `frequency_khz` is required.
    frequency_mhz: Option<Frequencies>,
    /// In place of `frequency_mhz`.
    frequency_khz: Option<Sweep>,
    /// Launch elevations from 0 to 90 degrees, or from −90 if `tx` is raised: a number, an array or
    /// {"from", "to", "step"}.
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
    /// Whether to compute `doppler_hz` from the model's change with time. Without it `doppler_hz` is
    /// not computed and is 0, except in an analytic medium.
    #[schema(default = false)]
    doppler: Option<bool>,
    /// Whether the points also give the wave normal, the refractive index and the angle to the
    /// magnetic field.
    #[schema(default = false)]
    wave_normals: Option<bool>,
    /// Whether each landing gives `focusing_db`. That takes three more rays for each, which count
    /// against the limit on rays.
    #[schema(default = false)]
    focusing: Option<bool>,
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

impl TraceRequest {
    /// Refuses to leave out the points, for a format that is drawn from them.
    pub fn require_points(&self) -> Result<()> {
        if self.points == Some(false) {
            return Err(Error::invalid("points", "must be true for a format that draws the rays"));
        }
        Ok(())
    }

    pub fn has_focusing(&self) -> bool {
        self.focusing == Some(true)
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
        let mut spec = common.resolve(middle_azimuth_deg(&fan.azimuths_deg), resources, job)?;
        spec.with_doppler = self.doppler.unwrap_or(false);
        let route = spec.route;
        fan.check_elevations(&route)?;
        if fan.azimuths_deg.is_empty() {
            fan.azimuths_deg.push(route.bearing_deg);
        }
        job.expect(Workload::Rays(fan.len() as f64 * self.rays_per_launch()));
        let footprint = footprint(&route, &fan.azimuths_deg, fan.max_hops);
        let mut warnings = Vec::new();
        let (environment, used) = spec.prepare(&footprint, resources, job, &mut warnings)?;

        let medium = fan.medium(&environment, &route);
        let rays = fan.trace(medium, &route, &settings, &resources.limits, job);
        resources.count_tiles(&environment);
        let rays = rays?;
        let of_points = [
            ("point_error_km", self.point_error_km.is_some()),
            ("wave_normals", fan.with_wave_normals),
        ];
        for (field, is_given) in of_points {
            if is_given && settings.point_error_km.is_none() {
                warnings.push(unused(field, "no points were asked for"));
            }
        }
        let analytic = environment.spec.model.analytic();
        let names_a_wave =
            self.mode.is_some() && fan.modes.iter().any(|&mode| mode != Mode::NoField);
        if names_a_wave && analytic.is_some_and(|medium| !medium.has_field()) {
            warnings.push(unused("mode", "the medium has no magnetic `field`"));
        }
        warnings.extend(fan.caveats(&rays, &route));
        let (path, doppler_computed) = (route.used(), environment.spec.with_doppler);
        Ok((
            TraceResponse { environment: used, path, warnings, doppler_computed, rays },
            environment,
        ))
    }

    fn rays_per_launch(&self) -> f64 {
        if self.has_focusing() { (1 + TUBE_RAYS) as f64 } else { 1.0 }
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

    fn fan(&self, limits: &Limits) -> Result<TraceFan> {
        let modes = self.mode.clone().map_or(vec![Mode::Ordinary], |modes| modes.0);
        let frequencies =
            Frequencies::required(self.frequency_mhz.clone(), self.frequency_khz.clone())?;
        let mut sweeps =
            vec![("frequency_mhz", &frequencies), ("elevation_deg", &self.elevation_deg)];
        sweeps.extend(self.azimuth_deg.as_ref().map(|sweep| ("azimuth_deg", sweep)));
        let (launches, longest) = Sweep::product(&sweeps);
        let rays = launches * modes.len() as f64 * self.rays_per_launch();
        let advice = "use larger steps, or split the sweep over several requests";
        limits.check_rays(rays, advice).map_err(|error| error.at(longest))?;
        if let Some(hops) = self.max_hops {
            within("max_hops", hops as f64, 1.0..=MAX_HOPS as f64)?;
        }
        let azimuths =
            self.azimuth_deg.as_ref().map(|sweep| sweep.values("azimuth_deg", -360.0..=720.0));
        Ok(TraceFan {
            frequencies_mhz: frequencies.frequencies_mhz()?,
            modes,
            azimuths_deg: azimuths.transpose()?.unwrap_or_default(),
            elevations_deg: self.elevation_deg.values("elevation_deg", -90.0..=90.0)?,
            max_hops: self.max_hops,
            with_wave_normals: self.wave_normals == Some(true),
            with_focusing: self.has_focusing(),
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
