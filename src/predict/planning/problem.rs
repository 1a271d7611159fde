//! A planning request that has been checked: the path, the stations and the limits on the rays.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

use super::reports::Learning;
use super::{RadioFields, SystemUsed};
use crate::analytic::Analytic;
use crate::environment::{EnvironmentSpec, ModelOptions, Resources, UnsmoothedModel};
use crate::input::within;
use crate::job::Job;
use crate::math::rounded;
use crate::predict::trace::Modes;
use crate::predict::{CommonFields, EnvironmentUsed, ModelChoice};
use crate::propagation::{
    Correction, GreatCircle, PathConditions, Plane, RayLimits, SampledIonosphere,
};
use crate::radio::horizon::{Horizon, HorizonChoice};
use crate::radio::station::Stations;
use crate::ray::Mode;
use crate::warning::unused;
use crate::{Error, ErrorKind, Result, Warning};

/// What a frequency counts for against the limit on rays, if its paths are homed.
const RAYS_A_HOMED_FREQUENCY: f64 = 16.0;

#[derive(Clone)]
pub struct LinkProblem {
    pub spec: EnvironmentSpec,
    pub stations: Stations,
    pub modes: Vec<Mode>,
    pub(super) max_hops: Option<usize>,
    /// Of the transmitter and of the receiver.
    pub(super) horizons: [Horizon; 2],
    /// Whether the other way round is wanted too.
    pub both_ways: bool,
    pub learning: Option<Arc<Learning>>,
    /// The instant. In an analytic medium it matters only to the noise.
    pub time: Timestamp,
    pub default_antennas: bool,
    pub warnings: Vec<Warning>,
}

/// Refuses a request for so many rows, each one frequency at one hour, that it is past the limit.
pub fn check_rows(rows: f64, with_paths: bool, field: &str, resources: &Resources) -> Result<()> {
    let (rays, advice) = if with_paths {
        (
            rows * RAYS_A_HOMED_FREQUENCY,
            "ask for fewer frequencies or hours, or send \"paths\": false",
        )
    } else {
        (rows, "ask for fewer frequencies, hours or sites")
    };
    resources.limits.check_rays(rays, advice).map_err(|error| error.at(field))
}

impl RadioFields {
    pub fn resolve(
        mut self,
        common: CommonFields,
        frequencies_mhz: &[f64],
        resources: &Resources,
        job: &Job,
    ) -> Result<LinkProblem> {
        let reports = std::mem::take(&mut self.reports);
        let mut problem = self.resolve_without_reports(common, frequencies_mhz, resources, job)?;
        let LinkProblem { spec, stations, warnings, learning, .. } = &mut problem;
        *learning = reports.resolve(spec, stations, resources, job, warnings)?.map(Arc::new);
        Ok(problem)
    }

    /// For a job that learns nothing from reception reports, even the server's.
    pub fn resolve_without_reports(
        mut self,
        mut common: CommonFields,
        frequencies_mhz: &[f64],
        resources: &Resources,
        job: &Job,
    ) -> Result<LinkProblem> {
        let default_antennas = self.has_default_antennas();
        let stations = self.stations(frequencies_mhz)?;
        if let Some(hops) = self.max_hops {
            within("max_hops", hops as f64, 1.0..=40.0)?;
        }
        let horizon = |choice: Option<HorizonChoice>, field| {
            choice.map_or(Ok(Horizon::default()), |choice| choice.resolve(field))
        };
        let horizons = [
            horizon(self.min_elevation_deg, "min_elevation_deg")?,
            horizon(self.rx_min_elevation_deg, "rx_min_elevation_deg")?,
        ];
        let both_ways = common.take_both_ways();

        let is_analytic = match &common.environment_id {
            Some(id) => resources.named(id).is_ok_and(|spec| spec.model.analytic().is_some()),
            None => matches!(common.ionosphere, Some(ModelChoice::Analytic(_))),
        };
        let noise_time = if common.waves().is_empty() {
            common.time.take_if(|_| is_analytic)
        } else {
            common.time
        }
        .map(|time| time.0);
        let spec = common.resolve(None, resources, job)?;
        let mut warnings =
            [&*stations.tx_antenna.warnings, &*stations.rx_antenna.warnings].concat();
        let time = spec.time().or(noise_time).unwrap_or_else(|| {
            let message = "`time` was not given, so the noise is that of 00:00 UTC on 1 January";
            warnings.push(Warning::new("time_defaulted", message));
            Timestamp::UNIX_EPOCH
        });
        if frequencies_mhz.iter().any(|mhz| !(1.6..=30.0).contains(mhz)) {
            let message = "the noise and the losses are calibrated from 1.6 to 30 MHz, and extrapolated outside";
            warnings.push(Warning::new("outside_hf", message));
        }
        if matches!(spec.model, ModelOptions::Grid(_) | ModelOptions::Custom { .. }) {
            let message = "an ionosphere of your own has no drivers, so the spread of days and sporadic E are those of a quiet day with a flux of 100";
            warnings.push(Warning::new("drivers_defaulted", message));
        }
        let has_field = spec.model.analytic().is_none_or(Analytic::has_field);
        let modes = modes(self.mode, has_field, &mut warnings)?;
        let max_hops = self.max_hops;
        Ok(LinkProblem {
            spec,
            stations,
            modes,
            max_hops,
            horizons,
            both_ways,
            learning: None,
            time,
            default_antennas,
            warnings,
        })
    }
}

/// Each mode once, so that no power is counted twice.
fn modes(asked: Option<Modes>, has_field: bool, warnings: &mut Vec<Warning>) -> Result<Vec<Mode>> {
    let Some(Modes(asked)) = asked else {
        return Ok(if has_field {
            vec![Mode::Ordinary, Mode::Extraordinary]
        } else {
            vec![Mode::NoField]
        });
    };
    let modes: Vec<Mode> = [Mode::Ordinary, Mode::Extraordinary, Mode::NoField]
        .into_iter()
        .filter(|mode| asked.contains(mode))
        .collect();
    if modes.len() > 1 && modes.contains(&Mode::NoField) {
        return Err(Error::invalid(
            "mode",
            "`none` carries all the power, so it cannot go with `O` or `X`",
        ));
    }
    if !has_field && modes != [Mode::NoField] {
        warnings.push(unused("mode", "the medium has no magnetic `field`"));
        return Ok(vec![Mode::NoField]);
    }
    Ok(modes)
}

impl LinkProblem {
    pub fn distance_km(&self) -> Result<f64> {
        self.spec.route.distance_km().ok_or_else(|| {
            Error::invalid(
                "rx",
                "is required: {\"lat\": …, \"lon\": …} or a locator such as \"JN58td\"",
            )
        })
    }

    pub fn limits(&self) -> RayLimits {
        let route = &self.spec.route;
        self.limits_towards([route.bearing_deg, route.reverse_bearing_deg().unwrap_or(0.0)])
    }

    /// On a path that leaves the transmitter and the receiver on these bearings.
    pub fn limits_towards(&self, bearings_deg: [f64; 2]) -> RayLimits {
        let route = &self.spec.route;
        RayLimits {
            max_hops: self.max_hops,
            horizons_deg: [0, 1].map(|end| self.horizons[end].elevation_deg(bearings_deg[end])),
            end_heights_km: [route.tx_height_km, route.rx_height_km],
        }
    }

    /// The same problem the other way round. A fit that was named does not cover that.
    pub fn other_way(&self) -> Self {
        let route = self.spec.route.other_way();
        Self {
            spec: EnvironmentSpec { route, named: None, plan: None, ..self.spec.clone() },
            ..self.clone()
        }
    }

    /// The length of the ways round that are wanted, together.
    pub fn planned_km(&self) -> Result<f64> {
        let round_km = std::f64::consts::TAU * self.spec.route.earth_radius_km;
        self.distance_km().map(|km| if self.both_ways { round_km } else { km })
    }

    /// The ways round that are wanted.
    pub fn ways(&self) -> usize {
        1 + usize::from(self.both_ways)
    }

    /// The ionosphere between the ends. The planner works on the sphere whatever the figure of the
    /// Earth, since the difference is far less than the ionosphere's own uncertainty.
    pub fn plane(&self, ionosphere: &SampledIonosphere<'_>) -> Result<Plane> {
        self.distance_km()?;
        let route = self.spec.route.on_sphere();
        Ok(Plane::sample(
            ionosphere,
            self.circle(route.bearing_deg),
            route.distance_km().unwrap_or(0.0),
        ))
    }

    /// The great circle out of the transmitter on a bearing.
    pub fn circle(&self, bearing_deg: f64) -> GreatCircle {
        let route = &self.spec.route;
        GreatCircle::new(route.tx, bearing_deg, route.earth_radius_km)
    }

    /// The same problem some hours later.
    pub fn after(&self, hours: usize) -> Result<Self> {
        let late = |_| Error::invalid("time", "is too late for the hours that follow it");
        let time = self.time.checked_add(SignedDuration::from_hours(hours as i64)).map_err(late)?;
        Ok(Self { spec: self.spec.at_time(time), time, ..self.clone() })
    }

    /// Does some work with the model made ready for the planner.
    pub fn with_ionosphere<T>(
        &self,
        model: &UnsmoothedModel,
        work: impl FnOnce(&SampledIonosphere<'_>) -> Result<T>,
    ) -> Result<T> {
        match (model, &self.spec.drivers) {
            (UnsmoothedModel::Analytic(analytic), _) => {
                work(&SampledIonosphere::of_medium(&analytic.medium()))
            }
            (UnsmoothedModel::Sampled(model), Some(drivers)) => work(&SampledIonosphere::of_model(
                model.as_ref(),
                drivers,
                self.spec.waves.is_some(),
            )),
            (UnsmoothedModel::Sampled(_), None) => {
                Err(Error::new(ErrorKind::Internal, "the model has no drivers"))
            }
        }
    }

    /// What the reports say of a path at this instant, if there are any.
    pub fn corrections(
        &self,
        path: &PathConditions,
    ) -> Option<impl Fn(f64) -> Correction + Sync + use<'_>> {
        Some(self.learning.as_ref()?.on_path((path.circle, path.distance_km), self.time))
    }

    /// An answer's outermost environment, which also tells of the reports.
    pub fn with_reports(&self, environment: EnvironmentUsed) -> EnvironmentUsed {
        EnvironmentUsed {
            reports: self.learning.as_ref().map(|learning| learning.used.clone()),
            ..environment
        }
    }

    pub fn system_used(&self) -> SystemUsed {
        let Stations { power_w, requirement, required_reliability, .. } = self.stations;
        SystemUsed {
            power_w,
            bandwidth_hz: requirement.bandwidth_hz,
            required_snr_db: rounded(requirement.snr_db(), 2),
            required_reliability,
        }
    }
}
