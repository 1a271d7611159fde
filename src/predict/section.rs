//! The electron density in vertical planes through the transmitter.

use rayon::prelude::*;
use serde::Deserialize;
use utoipa::ToSchema;

use super::profile::heights_km;
use super::trace::default_footprint;
use super::{Section, SectionResponse, TraceResponse};
use crate::earth::{Position, Route};
use crate::environment::{Environment, EnvironmentSpec, Resources};
use crate::input::{Sweep, within};
use crate::job::{Job, Workload};
use crate::math::rounded;
use crate::predict::CommonFields;
use crate::smoothing::{Fit, Footprint};
use crate::warning::unused;
use crate::{Error, Result, Warning};

/// What stands for the logarithm of no electrons at all.
const LOG10_OF_NONE: f64 = -10.0;

/// The default ranges reach at least this far, so that a path of no length has a section.
const LEAST_RANGE_KM: f64 = 500.0;

/// A column costs far more than a value, so there are limits on them besides that on values.
const MAX_PLANES: f64 = 1000.0;
const MAX_COLUMNS: f64 = 1e5;

/// A request for the electron density in vertical planes through the transmitter.
#[derive(Debug, Deserialize, ToSchema)]
pub struct SectionRequest {
    /// The planes, in degrees clockwise from the path. The default is 0.
    bearing_offset_deg: Option<Sweep>,
    /// Ground ranges from 0 to 40000 km. The default is 100 steps as far as `rx`.
    range_km: Option<Sweep>,
    /// Heights from 0 to 2000 km. The default is 60 to 600 in steps of 5.
    height_km: Option<Sweep>,
    /// The direction of the path if there is no `rx`, clockwise from north.
    #[schema(minimum = -360, maximum = 360)]
    bearing_deg: Option<f64>,
    /// False gives the model itself, and not the fit that rays are traced through.
    #[schema(default = true)]
    smoothed: Option<bool>,
}

/// The axes of some sections.
struct Cuts {
    offsets_deg: Vec<f64>,
    ranges_km: Vec<f64>,
    heights_km: Vec<f64>,
}

impl SectionRequest {
    pub fn answer(
        self,
        mut common: CommonFields,
        resources: &Resources,
        job: &Job,
    ) -> Result<SectionResponse> {
        let smoothed = self.smoothed.unwrap_or(true);
        let mut warnings = common.unused_heights("a section starts from the ground");
        if !smoothed && common.smoothing.take().is_some() {
            warnings.push(unused("smoothing", "`smoothed` is false"));
        }
        let bearing_deg =
            self.bearing_deg.map(|b| within("bearing_deg", b, -360.0..=360.0)).transpose()?;
        if common.tx.is_some()
            && (common.rx, bearing_deg, &common.environment_id) == (None, None, &None)
        {
            return Err(Error::invalid(
                "rx",
                "is required unless `bearing_deg` gives the direction",
            ));
        }
        let spec = common.resolve(bearing_deg, resources, job)?;
        let route = spec.route;
        if bearing_deg
            .is_some_and(|b| ((b - route.bearing_deg).to_radians() / 2.0).sin().abs() > 1e-9)
        {
            warnings.push(unused("bearing_deg", "`rx` gives the direction"));
        }
        let cuts = self.cuts(&route, resources, job)?;
        let places = cuts.places(&route);

        let (environment, sections, smoothed) = if smoothed {
            let footprint = cuts.footprint(&spec, &places);
            let (environment, used) = spec.prepare(&footprint, resources, job, &mut warnings)?;
            warnings.extend(cuts.check_inside(&environment, &places)?);
            (used, cuts.through(&environment, &route, job)?, environment.fit().is_some())
        } else {
            let densities = spec.densities()?;
            warnings.extend(spec.all_warnings());
            warnings.extend(densities.check("range_km", &places)?);
            let column = densities.columns(&cuts.heights_km);
            let sections = cuts.fill(&route, job, |at| logarithms(&column(at)))?;
            (spec.used(), sections, false)
        };
        Ok(SectionResponse { environment, path: route.used(), smoothed, sections, warnings })
    }

    fn cuts(self, route: &Route, resources: &Resources, job: &Job) -> Result<Cuts> {
        let to = route.distance_km().unwrap_or(4000.0).clamp(LEAST_RANGE_KM, 40_000.0).floor();
        let sweeps = [
            ("bearing_offset_deg", self.bearing_offset_deg.unwrap_or(Sweep::Values(vec![0.0]))),
            ("range_km", self.range_km.unwrap_or(Sweep::Range { from: 0.0, to, step: to / 100.0 })),
            (
                "height_km",
                self.height_km.unwrap_or(Sweep::Range { from: 60.0, to: 600.0, step: 5.0 }),
            ),
        ];
        let (values, longest) =
            Sweep::product(&sweeps.each_ref().map(|(name, sweep)| (*name, sweep)));
        let advice = "use larger steps or fewer offsets";
        resources.limits.check_points(values, advice).map_err(|error| error.at(longest))?;
        job.expect(Workload::SectionValues(values));
        let [offsets, ranges, heights] = sweeps;
        let ranges_a_plane = (MAX_COLUMNS / offsets.1.count()).floor();
        Ok(Cuts {
            offsets_deg: offsets
                .1
                .at_most(offsets.0, MAX_PLANES)?
                .values(offsets.0, -360.0..=360.0)?,
            ranges_km: ranges
                .1
                .at_most(ranges.0, ranges_a_plane)?
                .values(ranges.0, 0.0..=40_000.0)?,
            heights_km: heights_km(&heights.1)?,
        })
    }
}

impl Cuts {
    fn places(&self, route: &Route) -> Vec<Position> {
        let radial =
            |&offset_deg| self.ranges_km.iter().map(move |&km| route.place(offset_deg, km));
        self.offsets_deg.iter().flat_map(radial).collect()
    }

    /// That of a trace along the path if it will do, so that both show the same fit.
    fn footprint(&self, spec: &EnvironmentSpec, places: &[Position]) -> Footprint {
        let mut footprint = default_footprint(&spec.route);
        let plan = spec.plan_over(&footprint);
        if plan.is_some_and(|plan| !places.iter().all(|&place| plan.covers(place))) {
            let farthest_km = self.ranges_km.iter().copied().fold(0.0, f64::max);
            for offset_deg in &self.offsets_deg {
                footprint.cover(spec.route.bearing_deg + offset_deg, farthest_km);
            }
        }
        footprint
    }

    fn check_inside(
        &self,
        environment: &Environment,
        places: &[Position],
    ) -> Result<Option<Warning>> {
        let Some(fit) = environment.fit() else { return Ok(None) };
        environment.densities.check("range_km", places)?;
        if let Some(index) = places.iter().position(|&place| !fit.covers(place)) {
            let offset_deg = self.offsets_deg[index / self.ranges_km.len()];
            let range_km = self.ranges_km[index % self.ranges_km.len()];
            let message = format!(
                "{range_km} km at an offset of {offset_deg}° is outside the fit's grid; ask for \
                 less, leave out any `environment_id`, or send \"smoothed\": false"
            );
            return Err(Error::invalid("range_km", message));
        }
        let (bottom_km, top_km) = fit.height_range_km();
        Ok(self.heights_km.iter().any(|h| !(bottom_km..=top_km).contains(h)).then(|| {
            let message = format!(
                "the fit spans heights of {bottom_km} to {top_km} km; outside them rays meet no \
                 electrons, and the section shows {LOG10_OF_NONE}"
            );
            Warning::new("outside_fit_heights", message)
        }))
    }

    /// What the tracer sees.
    fn through(&self, environment: &Environment, route: &Route, job: &Job) -> Result<Vec<Section>> {
        let Some(fit) = environment.fit() else {
            let column = environment.densities.columns(&self.heights_km);
            return self.fill(route, job, |at| logarithms(&column(at)));
        };
        self.fill(route, job, |at| {
            let waves = environment.wave_factor(at).log10();
            let log10_ne = |&h| fit.log10_ne_cm3(at, h).map_or(LOG10_OF_NONE, |calm| calm + waves);
            self.heights_km.iter().map(log10_ne).collect()
        })
    }

    fn fill(
        &self,
        route: &Route,
        job: &Job,
        log10_column: impl Fn(Position) -> Vec<f64> + Sync,
    ) -> Result<Vec<Section>> {
        let section = |&bearing_offset_deg: &f64| {
            let columns = self.ranges_km.par_iter().map(|&range_km| {
                let column = log10_column(route.place(bearing_offset_deg, range_km));
                job.check()?;
                Ok(column.into_iter().map(|value| rounded(value, 6)).collect())
            });
            Ok(Section {
                bearing_offset_deg,
                range_km: self.ranges_km.clone(),
                height_km: self.heights_km.clone(),
                log10_ne_cm3: columns.collect::<Result<_>>()?,
            })
        };
        self.offsets_deg.iter().map(section).collect()
    }
}

fn logarithms(ne_cm3: &[f64]) -> Vec<f64> {
    ne_cm3.iter().map(|ne| ne.log10().max(LOG10_OF_NONE)).collect()
}

impl Environment {
    /// The section along the path that a side view of these rays is drawn over.
    pub fn section_under(&self, trace: &TraceResponse, job: &Job) -> Result<Section> {
        let route = Route::along(&trace.path);
        let tracks = trace.rays.iter().filter_map(|ray| ray.points.as_ref());
        let along_km = tracks.flat_map(|points| &points.along_km).chain(&trace.path.distance_km);
        let (from, to) =
            along_km.fold((0.0, 100.0), |(low, high), &km| (km.min(low), km.max(high)));
        let evenly = |from: f64, to: f64, steps: u32| {
            (0..=steps).map(move |step| from + (to - from) * f64::from(step) / f64::from(steps))
        };
        let mut ranges_km: Vec<f64> =
            evenly(from, to, 200).filter(|&km| self.covers(route.place(0.0, km))).collect();
        if ranges_km.is_empty() {
            ranges_km.push(0.0);
        }
        let (bottom_km, top_km) = self.fit().map_or((50.0, 1000.0), Fit::height_range_km);
        let heights_km = evenly(bottom_km, top_km, 190).map(|h| h.min(top_km)).collect();
        let cuts = Cuts { offsets_deg: vec![0.0], ranges_km, heights_km };
        Ok(cuts.through(self, &route, job)?.swap_remove(0))
    }
}
