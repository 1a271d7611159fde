//! A station's own report. The field comments are also the API reference.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Warning;
use crate::learning::Role;
use crate::predict::EnvironmentUsed;

/// How a station does against the prediction.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct StationResponse {
    /// The model, its drivers at the station's newest report, and what became of the reports.
    pub environment: EnvironmentUsed,
    /// The station. Absent if the log does not name it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// Whether its antenna is working, in one sentence.
    pub summary: String,
    /// The same in one word.
    pub verdict: Verdict,
    /// The offset of the usual real station, against which the verdicts are reached.
    pub usual_offset_db: f64,
    /// For sending and then for receiving: the whole, each band, each direction, and each band in each direction.
    pub offsets: Vec<StationOffset>,
    /// Caveats on this answer.
    pub warnings: Vec<Warning>,
}

/// What the figures bear out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// The whole interval is above −22 dB, which is 12 dB under the usual station.
    Working,
    /// The whole interval is below −16 dB, which is 6 dB under the usual station.
    Weak,
    /// Neither.
    Unsure,
    /// Of a whole station: weak in only one role, or on only some bands or in some directions.
    Partly,
}

/// The reported SNRs against those predicted, for some of a station's reports.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct StationOffset {
    /// Whether the station sends or receives in them.
    pub role: Role,
    /// The band, as the mean frequency of its reports. Absent for all bands.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequency_mhz: Option<f64>,
    /// Where the other stations lie: `north`, `north-east` and so on. Absent for all directions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<String>,
    /// The times that the station heard, or was heard.
    pub spots: usize,
    /// How many other stations that was with.
    pub stations: usize,
    /// On how many days.
    pub days: usize,
    /// Negative if the station is weaker, or deafer, than predicted.
    pub offset_db: f64,
    /// The lower end of the 90 % interval, which allows for the prediction's own error.
    pub offset_lower_db: f64,
    /// Its upper end.
    pub offset_upper_db: f64,
    /// What the interval bears out.
    pub verdict: Verdict,
}

impl StationOffset {
    /// `sending` or `receiving`.
    pub(crate) fn activity(&self) -> &'static str {
        if self.role == Role::Tx { "sending" } else { "receiving" }
    }

    /// How many of band and direction it is confined to.
    pub(crate) fn depth(&self) -> usize {
        usize::from(self.frequency_mhz.is_some()) + usize::from(self.direction.is_some())
    }
}
