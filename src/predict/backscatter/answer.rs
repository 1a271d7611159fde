//! What a backscatter request gives back. The field comments are also the API reference.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Warning;
use crate::earth::Coordinates;
use crate::predict::EnvironmentUsed;

/// The echoes from land and sea, by time, frequency and group range.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct BackscatterResponse {
    /// The ionosphere at the first time.
    pub environment: EnvironmentUsed,
    /// The radar.
    pub tx: Coordinates,
    /// The direction in which it looks.
    pub azimuth_deg: f64,
    /// The width of the sector whose echoes are counted.
    pub beamwidth_deg: f64,
    /// The power into the transmitting antenna.
    pub power_w: f64,
    /// The instants of the soundings.
    #[schema(value_type = Vec<String>)]
    pub times: Vec<Timestamp>,
    /// In the order asked for.
    pub frequency_mhz: Vec<f64>,
    /// The middle of each range gate, one way: the speed of light times half of the echo's delay.
    pub group_range_km: Vec<f64>,
    /// The mean power in each gate, out of the receiving antenna, as `[time][frequency][range]`. Null
    /// where there is no echo above −300 dBW.
    pub power_dbw: Vec<Vec<Vec<Option<f64>>>>,
    /// The least group range of a ray that lands, however weak, as `[time][frequency]`. Null if none
    /// lands within the gates.
    pub leading_edge_km: Vec<Vec<Option<f64>>>,
    /// Caveats on this answer.
    pub warnings: Vec<Warning>,
}
