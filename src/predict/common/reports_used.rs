//! What an answer says of the reception reports. The field comments are also the API reference.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::learning::Role;

/// What became of the reception reports.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ReportsUsed {
    /// How many were learnt from.
    pub used: usize,
    /// What they came to when merged by path, band and hour, with the unheard ones that were inferred.
    pub path_hours: usize,
    /// How many rows and reports were left out.
    pub rejected_count: usize,
    /// The same, by reason.
    pub rejected: Vec<RejectedReports>,
    /// What was learnt of those that `tx_id` and `rx_id` name.
    pub stations: Vec<StationLearnt>,
}

/// The reports that were left out for one reason.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct RejectedReports {
    /// In words.
    pub reason: String,
    /// How many.
    pub count: usize,
}

/// How a station does against what the request states of it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct StationLearnt {
    /// As the request gave it.
    pub id: String,
    /// Its end of the circuit.
    pub role: Role,
    /// The times that it heard, or was heard.
    pub spots: usize,
    /// The mean over its reports. It is negative for a weak or a deaf station.
    pub offset_db: f64,
    /// The same for each band that it has reports on.
    pub bands: Vec<BandLearnt>,
}

/// One band of a station.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct BandLearnt {
    /// The mean of its reports.
    pub frequency_mhz: f64,
    /// The times that the station heard, or was heard.
    pub spots: usize,
    /// The mean over those reports.
    pub offset_db: f64,
}
