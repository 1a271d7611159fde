//! What a deck gives back. The field comments are also the API reference.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Warning;
use crate::predict::EnvironmentUsed;
use crate::ray::Mode;

/// The results of a card deck.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct DeckResponse {
    /// In the order of the deck.
    pub runs: Vec<DeckRun>,
    /// The models that were assumed, the cards that had no effect, and other caveats.
    pub warnings: Vec<Warning>,
}

/// One run: a title card and the cards under it.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct DeckRun {
    /// Columns 1-3 of the title card.
    pub id: String,
    /// The rest of the title card.
    pub title: String,
    /// The line of the title card.
    pub line: usize,
    /// The models that were used.
    pub models: DeckModels,
    /// The W values that are not zero, by index, in km and radians.
    #[schema(value_type = BTreeMap<String, f64>)]
    pub w: BTreeMap<u16, f64>,
    /// The fit that AKPMODEL made or reused.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub environment: Option<EnvironmentUsed>,
    /// In the order frequency, azimuth, elevation.
    pub rays: Vec<DeckRay>,
}

/// The models of a run, named as the options name them.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct DeckModels {
    /// The electron density.
    pub density: String,
    /// `NONE` unless W150 turns it on.
    pub perturbation: String,
    /// The magnetic field.
    pub field: String,
    /// The collision frequency.
    pub collisions: String,
    /// The refractive index.
    pub index: String,
}

/// One ray of a run. The angles are those of the wave normal.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct DeckRay {
    /// The frequency.
    pub frequency_mhz: f64,
    /// `none` if the run has no magnetic field.
    pub mode: Mode,
    /// The launch azimuth, clockwise from north.
    pub azimuth_deg: f64,
    /// The launch elevation.
    pub elevation_deg: f64,
    /// Why the ray ended.
    pub outcome: DeckOutcome,
    /// The lines of the ray's listing.
    pub events: Vec<DeckEvent>,
}

/// Why a ray ended. It is `completed` once it has made the hops of W22.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DeckOutcome {
    /// It made the hops of W22.
    Completed,
    /// It rose above both the density's peak and the receiver.
    Penetrated,
    /// It used up the steps of W23.
    StepLimit,
    /// It left the grid of AKPMODEL.
    LeftGrid,
    /// It went right round the Earth without landing.
    Trapped,
    /// The wave cannot exist at the transmitter.
    Evanescent,
    /// It reached a point where the ray equations have no solution.
    Singular,
}

/// The kind of event, as the 1975 program labels it. `STEP` is a routine line of W71, and `STOPPED`
/// ends a ray for a reason that its `outcome` gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub enum DeckLabel {
    /// The launch.
    #[serde(rename = "XMTR")]
    Transmitter,
    /// Into the bottom of the ionosphere.
    #[serde(rename = "ENTR ION")]
    Entry,
    /// Out of the bottom of the ionosphere.
    #[serde(rename = "EXIT ION")]
    Exit,
    /// Through the receiver's height; ends a hop.
    #[serde(rename = "RCVR")]
    Receiver,
    /// Turning short of the receiver's height; given twice, and ends two hops.
    #[serde(rename = "MIN DIST")]
    Closest,
    /// Leaving the ground after a reflection.
    #[serde(rename = "GRND REF")]
    Ground,
    /// A highest point.
    #[serde(rename = "APOGEE")]
    Apogee,
    /// A lowest point.
    #[serde(rename = "PERIGEE")]
    Perigee,
    /// A turn in latitude, measured from the pole of W24 and W25.
    #[serde(rename = "MAX LAT")]
    ExtremeLatitude,
    /// A turn in longitude, measured round that pole.
    #[serde(rename = "MAX LONG")]
    ExtremeLongitude,
    /// A component of the wave normal changes sign.
    #[serde(rename = "WAVE REV")]
    WaveReversal,
    /// Rising above both the density's peak and the receiver.
    #[serde(rename = "PENETRAT")]
    Penetration,
    /// The last step that W23 allows.
    #[serde(rename = "STEP MAX")]
    StepLimit,
    /// A routine line of W71.
    #[serde(rename = "STEP")]
    Step,
    /// The end of a ray for a reason that its `outcome` gives.
    #[serde(rename = "STOPPED")]
    Stopped,
}

impl DeckLabel {
    /// The type of the rayset record, for the events that write one.
    pub(super) fn rayset(self) -> Option<char> {
        match self {
            Self::Transmitter => Some('T'),
            Self::Receiver => Some('R'),
            Self::Closest => Some('M'),
            Self::Ground => Some('G'),
            Self::Penetration => Some('P'),
            Self::StepLimit | Self::Stopped => Some('S'),
            _ => None,
        }
    }
}

/// A point on a ray. Paths, absorption and Doppler shift run from the transmitter.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct DeckEvent {
    /// The kind of event.
    pub label: DeckLabel,
    /// T, R, M, G, P or S, for an event that has a rayset record.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rayset: Option<char>,
    /// A hop ends where the ray meets the receiver's height, or turns short of it.
    pub hop: u32,
    /// Above the ground.
    pub height_km: f64,
    /// At `GRND REF`, the greatest height since the last one. At `RCVR`, the height farthest from
    /// the receiver's since the last one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub extreme_height_km: Option<f64>,
    /// The great-circle distance from the transmitter.
    pub ground_range_km: f64,
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
    /// The launch azimuth less the bearing of the point; null above the transmitter.
    pub azimuth_deviation_tx_deg: Option<f64>,
    /// The wave normal's azimuth less that of the great circle from the transmitter.
    pub azimuth_deviation_local_deg: Option<f64>,
    /// The elevation of the point as seen from the transmitter.
    pub elevation_from_tx_deg: Option<f64>,
    /// Negative on the way down.
    pub wave_normal_elevation_deg: f64,
    /// The real and imaginary parts of −iG/Y_L; null where it is infinite.
    pub polarisation: Option<[f64; 2]>,
    /// The length of the straight line from the transmitter.
    pub straight_line_km: f64,
    /// The speed of light times the delay.
    pub group_path_km: f64,
    /// The phase, as a distance in free space.
    pub phase_path_km: f64,
    /// The geometric length.
    pub path_length_km: f64,
    /// The loss to collisions.
    pub absorption_db: f64,
    /// The shift that a changing density makes.
    pub doppler_hz: f64,
    /// κ²/Re n² − 1, which is zero on an exact ray; null where n vanishes.
    pub error: Option<f64>,
}

impl DeckRun {
    pub(super) fn value(&self, index: u16) -> f64 {
        self.w.get(&index).copied().unwrap_or(0.0)
    }
}
