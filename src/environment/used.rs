//! What an answer says of the model and the drivers behind it. The field comments are also
//! the API reference.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::published::SpaceWeatherUsed;
use super::route::Coordinates;
use crate::ionosphere::{Ap, Drivers};
use crate::smoothing::FitReport;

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

    /// Whether soundings, flares and protons act in it.
    pub(crate) fn takes_nowcast(self) -> bool {
        matches!(self, Self::Global | Self::Blended)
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
    /// Send this as `environment_id` to use the same fit again. Absent where nothing was fitted.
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

impl From<&Drivers> for DriversUsed {
    fn from(drivers: &Drivers) -> Self {
        let (ap, ap_history) = match drivers.ap.clone() {
            Some(Ap::Daily(mean)) => (Some(mean), None),
            Some(Ap::History(values)) => (None, Some(values)),
            None => (None, None),
        };
        let by = drivers.by_positive.map(|positive| if positive { "+" } else { "-" });
        Self {
            time: drivers.time,
            f107: Some(drivers.f107),
            kp: Some(drivers.kp),
            ap,
            ap_history,
            by,
            xray_w_m2: drivers.nowcast.xray_w_m2,
            protons_pfu: drivers.nowcast.protons_pfu,
            observations_digest: drivers.nowcast.soundings.as_ref().map(|all| all.digest.clone()),
        }
    }
}
