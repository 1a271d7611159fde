//! What an answer says of the path, the model and the drivers behind it. The field comments are also
//! the API reference.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::reports_used::ReportsUsed;
use crate::Warning;
use crate::earth::{Coordinates, EarthShape, Ends, Place, Position, Route, Way};
use crate::environment::{Assimilation, EnvironmentSpec, ModelOptions};
use crate::ionosphere::nowcast::{Observation, Rejection, WINDOW};
use crate::ionosphere::{Ap, Drivers};
use crate::math::rounded;
use crate::smoothing::FitReport;
use crate::space_weather::SpaceWeatherUsed;

/// The great circle, or on WGS84 the geodesic, that ranges and offsets are measured from.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct PathUsed {
    /// The transmitter.
    pub tx: Coordinates,
    /// The receiver, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rx: Option<Coordinates>,
    /// From `tx` to `rx`, the short or the long way as asked. Absent without `rx`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_km: Option<f64>,
    /// Clockwise from north at `tx`: towards `rx`, or without one the middle of the azimuths.
    pub bearing_deg: f64,
    /// Clockwise from north at `rx`, back along the path. Absent without `rx`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reverse_bearing_deg: Option<f64>,
    /// The height of the transmitter. Absent if it is on the ground.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tx_height_km: Option<f64>,
    /// The height of the receiver. Absent if it is on the ground.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rx_height_km: Option<f64>,
    /// The figure of the Earth.
    pub earth: EarthShape,
    /// The radius of the spherical Earth. With `wgs84` it only scales the fit's grid and an
    /// analytic medium's formulas.
    pub earth_radius_km: f64,
}

impl Route {
    pub fn used(&self) -> PathUsed {
        let raised = |height_km: f64| (height_km > 0.0).then_some(height_km);
        PathUsed {
            tx: self.tx.into(),
            rx: self.rx.map(Coordinates::from),
            distance_km: self.distance_km().map(|distance_km| rounded(distance_km, 6)),
            bearing_deg: self.bearing_deg,
            reverse_bearing_deg: self.reverse_bearing_deg().map(|deg| rounded(deg, 6) % 360.0),
            tx_height_km: raised(self.tx_height_km),
            rx_height_km: raised(self.rx_height_km),
            earth: self.earth,
            earth_radius_km: self.earth_radius_km,
        }
    }

    /// The route of an answer's `path`, without its receiver, for measuring places from.
    pub fn along(path: &PathUsed) -> Self {
        let tx = Place::on_ground(Position::new(path.tx.lat, path.tx.lon));
        let ends = Ends { tx, rx: None, way: Way::Short, earth: path.earth };
        Self::new(ends, Some(path.bearing_deg), path.earth_radius_km)
    }
}

/// The source of the electron densities.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Model {
    /// The embedded worldwide model.
    Global,
    /// The Utah State high-latitude model.
    Hlism,
    /// HLISM poleward and the global model equatorward.
    Blended,
    /// The caller's own grid or profile.
    Grid,
    /// A medium given by formulas.
    Analytic,
    /// A model in code, which only a user of the Rust library can bring.
    Custom,
}

impl Model {
    /// The name that requests and answers use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Global => "global",
            Self::Hlism => "hlism",
            Self::Blended => "blended",
            Self::Grid => "grid",
            Self::Analytic => "analytic",
            Self::Custom => "custom",
        }
    }
}

/// The time and the solar and geomagnetic conditions that were really used.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct DriversUsed {
    /// The instant, in UTC.
    #[schema(value_type = String, format = DateTime)]
    pub time: Timestamp,
    /// The 10.7 cm solar flux in solar flux units; if a sunspot number was sent, what it became.
    /// Absent for an uploaded grid, as is `kp`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub f107: Option<f64>,
    /// The planetary K index; 0 for a model without disturbances.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kp: Option<f64>,
    /// The mean ap of the last 24 hours, if that was used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ap: Option<f64>,
    /// Three-hour values of ap, oldest first, if those were used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ap_history: Option<Vec<f64>>,
    /// The sign of By, `+` or `-`, if the model used it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[serde(default, deserialize_with = "crate::code::read_sign")]
    pub by: Option<&'static std::primitive::str>,
    /// The Sun's flux from 0.1 to 0.8 nm, if one was used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub xray_w_m2: Option<f64>,
    /// The flux of protons above 10 MeV, if one was used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub protons_pfu: Option<f64>,
    /// A hash of the observations, if there were any. Their order does not change it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observations_digest: Option<String>,
}

/// The ionosphere behind an answer.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct EnvironmentUsed {
    /// Send this as `environment_id` to use the same fit again. Absent where nothing was fitted,
    /// except in a map, whose fit is made when its id is first used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// Whether the fit was already there, or was being computed for another request.
    pub cached: bool,
    /// The model that was used; `auto` has been resolved.
    pub model: Model,
    /// Absent for an analytic medium, which has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub drivers: Option<DriversUsed>,
    /// Present if any of the drivers were looked up in published space weather.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub space_weather: Option<SpaceWeatherUsed>,
    /// Present if there were observations, and the model takes them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observations: Option<ObservationsUsed>,
    /// Present if reception reports were taken in. Of a forecast's or a network's environments, only the
    /// outermost has it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reports: Option<ReportsUsed>,
    /// How the fit went. Absent where nothing was fitted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fit: Option<FitReport>,
}

/// What became of the observations.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ObservationsUsed {
    /// How many correct the model.
    pub used: usize,
    /// How many places those come from. Neighbouring ones count as one.
    pub sites: usize,
    /// The hours from the newest that was used to `drivers.time`; negative if it is later.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub newest_age_h: Option<f64>,
    /// The same for the oldest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub oldest_age_h: Option<f64>,
    /// How many were thrown out, in whole or in part.
    pub rejected_count: usize,
    /// Up to 100 of those, wild values first.
    pub rejected: Vec<RejectedObservation>,
}

/// An observation that was thrown out, in whole or in part.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct RejectedObservation {
    /// Its place among the observations, from 0.
    pub index: usize,
    /// Where it was made.
    pub at: Coordinates,
    /// When it was made.
    #[schema(value_type = String, format = DateTime)]
    pub time: Timestamp,
    /// `wild_fof2`, `wild_height`, `no_confidence`, `duplicate`, `too_old` or `too_far_ahead`.
    #[serde(deserialize_with = "crate::code::read")]
    pub code: &'static std::primitive::str,
    /// The same in words.
    pub reason: String,
}

impl EnvironmentSpec {
    /// What an answer says of the model, without any fit.
    pub fn used(&self) -> EnvironmentUsed {
        let looked_up = self.lookup.as_ref().map(|lookup| lookup.used.clone());
        EnvironmentUsed {
            id: None,
            cached: false,
            model: match self.model {
                ModelOptions::Global { .. } => Model::Global,
                ModelOptions::Hlism { .. } => Model::Hlism,
                ModelOptions::Blended { .. } => Model::Blended,
                ModelOptions::Grid(_) => Model::Grid,
                ModelOptions::Analytic(_) => Model::Analytic,
                ModelOptions::Custom { .. } => Model::Custom,
            },
            drivers: self.drivers.as_ref().map(|drivers| DriversUsed::new(drivers, &self.model)),
            space_weather: looked_up.filter(|used| *used != SpaceWeatherUsed::default()),
            observations: self
                .assimilation
                .as_ref()
                .zip(self.time())
                .map(|(all, time)| all.used(time)),
            reports: None,
            fit: None,
        }
    }

    /// The warnings on the shared fields, and on the drivers that were looked up for this instant.
    pub fn all_warnings(&self) -> Vec<Warning> {
        let looked_up = self.lookup.iter().flat_map(|lookup| &lookup.warnings);
        self.warnings.iter().chain(looked_up).cloned().collect()
    }
}

impl DriversUsed {
    fn new(drivers: &Drivers, model: &ModelOptions) -> Self {
        let (ap, ap_history) = match drivers.ap.clone() {
            Some(Ap::Daily(mean)) => (Some(mean), None),
            Some(Ap::History(values)) => (None, Some(values)),
            None => (None, None),
        };
        let by = drivers.by_positive.map(|positive| if positive { "+" } else { "-" });
        Self {
            time: drivers.time,
            f107: model.takes_flux().then_some(drivers.f107),
            kp: model.takes_flux().then_some(drivers.kp),
            ap,
            ap_history,
            by,
            xray_w_m2: drivers.nowcast.xray_w_m2,
            protons_pfu: drivers.nowcast.protons_pfu,
            observations_digest: drivers.nowcast.soundings.as_ref().map(|all| all.digest.clone()),
        }
    }
}

impl Assimilation {
    fn used(&self, time: Timestamp) -> ObservationsUsed {
        let age_h =
            |then: &Timestamp| rounded(time.duration_since(*then).as_secs_f64() / 3600.0, 2);
        let times = &self.soundings.times;
        ObservationsUsed {
            used: times.len(),
            sites: self.soundings.sites,
            newest_age_h: times.last().map(age_h),
            oldest_age_h: times.first().map(age_h),
            rejected_count: self.rejected_count,
            rejected: self.rejected.iter().map(rejected).collect(),
        }
    }

    pub fn warning(&self) -> Option<Warning> {
        let RejectedObservation { index, reason, .. } = rejected(self.rejected.first()?);
        let message = format!(
            "{} of the observations had to be thrown out, as `environment.observations` lists. \
             At index {index}, {reason}",
            self.rejected_count
        );
        Some(Warning::new("observations_rejected", message))
    }
}

fn rejected(&(index, observation, why): &(usize, Observation, Rejection)) -> RejectedObservation {
    const EXPECTED: &str = "what the model and the other observations suggest";
    let days = WINDOW.as_hours() / 24;
    let (code, reason) = match why {
        Rejection::TooOld => ("too_old", format!("it was made {days} days or more before `time`")),
        Rejection::TooFarAhead => {
            ("too_far_ahead", format!("it was made {days} days or more after `time`"))
        }
        Rejection::Duplicate => ("duplicate", "it repeats another observation".into()),
        Rejection::NoConfidence => ("no_confidence", "its confidence is 0".into()),
        Rejection::WildFof2(ratio) => {
            ("wild_fof2", format!("its foF2 is {ratio:.2} times {EXPECTED}"))
        }
        Rejection::WildHeight { too_high } => {
            let side = if too_high { "above" } else { "below" };
            let kept = observation
                .fof2_mhz
                .or(observation.muf3000_mhz)
                .map_or("", |_| "; only its foF2 was used");
            ("wild_height", format!("its F2 peak is far {side} {EXPECTED}{kept}"))
        }
    };
    RejectedObservation { index, at: observation.at.into(), time: observation.time, code, reason }
}
