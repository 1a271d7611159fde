//! What the predictions give back. The field comments are also the API reference.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Warning;
use crate::predict::{EnvironmentUsed, PathUsed};
use crate::ray::{Mode, Outcome};

/// A fan of rays.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct TraceResponse {
    /// The ionosphere that the rays went through.
    pub environment: EnvironmentUsed,
    /// The reference great circle.
    pub path: PathUsed,
    /// Caveats on this answer.
    pub warnings: Vec<Warning>,
    /// Whether `doppler_hz` was computed: with `"doppler": true`, and always in an analytic medium.
    /// If not, every `doppler_hz` is a 0 that means nothing.
    pub doppler_computed: bool,
    /// In the order frequency, mode, azimuth, elevation: elevation changes fastest.
    pub rays: Vec<TracedRay>,
}

/// One ray of a fan.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct TracedRay {
    /// The wave's frequency.
    pub frequency_mhz: f64,
    /// The magneto-ionic mode.
    pub mode: Mode,
    /// The launch azimuth of the wave normal, as it was asked for.
    pub azimuth_deg: f64,
    /// The launch elevation of the wave normal.
    pub elevation_deg: f64,
    /// Why the ray ended.
    pub outcome: Outcome,
    /// One record for each landing.
    pub hops: Vec<Hop>,
    /// Each passage through the height of a raised `rx`, in order. Absent if there is none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub crossings: Vec<HeightCrossing>,
    /// Where a ray that did not end on the ground stopped.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end: Option<Hop>,
    /// The ray's track, unless `points` was false.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub points: Option<Points>,
}

/// A ray's passage through the height of the receiver.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct HeightCrossing {
    /// The landings before it: 0 for a direct ray, or one that comes straight from the ionosphere.
    pub landings: usize,
    /// Whether the ray was going up.
    pub rising: bool,
    /// The ray there.
    pub at: Hop,
}

/// A landing, a crossing or the end of a ray. Paths and losses run from the transmitter.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Hop {
    /// The great-circle or geodesic distance from the transmitter. It keeps growing past the antipode.
    pub ground_range_km: f64,
    /// Degrees north.
    pub lat: f64,
    /// Degrees east.
    pub lon: f64,
    /// Zero at a landing.
    pub height_km: f64,
    /// The delay times the speed of light.
    pub group_path_km: f64,
    /// The phase in cycles times the free-space wavelength.
    pub phase_path_km: f64,
    /// The geometric length.
    pub path_length_km: f64,
    /// The greatest height within this hop.
    pub apogee_km: f64,
    /// The loss to collisions.
    pub absorption_db: f64,
    /// The frequency shift from the ionosphere's change with time. It is not computed, and is 0,
    /// unless the answer's `doppler_computed` is true: send `"doppler": true`.
    pub doppler_hz: f64,
    /// The wave normal's angle to the horizontal: positive at a landing, and negative at a crossing
    /// or an `end` where the ray was going down.
    pub elevation_deg: f64,
    /// The direction in which the wave normal is travelling; 0 if it is vertical.
    pub azimuth_deg: f64,
    /// The group delay. Only an answer that was stored by version 0.2 or earlier lacks it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delay_ms: Option<f64>,
    /// With `"focusing": true`, at a landing: the gain over free space at the same group path,
    /// without any loss. It is unbounded at a caustic, and absent if a ray 0.005° away does not land.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub focusing_db: Option<f64>,
}

/// Points along a ray, as arrays of one length.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Points {
    /// Degrees north.
    pub lat: Vec<f64>,
    /// Degrees east, from −180 up to 180.
    pub lon: Vec<f64>,
    /// Above the ground.
    pub height_km: Vec<f64>,
    /// On the ground, along the reference great circle or geodesic.
    pub along_km: Vec<f64>,
    /// On the ground, to the left of that circle: west of a northward path.
    pub across_km: Vec<f64>,
    /// From the transmitter.
    pub group_path_km: Vec<f64>,
    /// The wave normal's angle to the horizontal, negative on the way down and at a landing. This and
    /// the next three come only with `"wave_normals": true`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub elevation_deg: Vec<f64>,
    /// The wave normal's direction, clockwise from north; 0 if it is vertical.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub azimuth_deg: Vec<f64>,
    /// The phase refractive index: the root of the real part of n².
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub refractive_index: Vec<f64>,
    /// From the magnetic field to the wave normal, 0 to 180. Null in a medium that has no field, and
    /// above the top of a fit.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub field_angle_deg: Vec<Option<f64>>,
}

/// Electron density in vertical planes through the transmitter.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SectionResponse {
    /// The ionosphere that was cut.
    pub environment: EnvironmentUsed,
    /// The reference great circle.
    pub path: PathUsed,
    /// Whether the values come from the fit, and not from the model itself.
    pub smoothed: bool,
    /// One for each bearing offset.
    pub sections: Vec<Section>,
    /// Caveats on this answer.
    pub warnings: Vec<Warning>,
}

/// Electron density in one vertical plane.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Section {
    /// Clockwise from the path's bearing.
    pub bearing_offset_deg: f64,
    /// Ground ranges from the transmitter.
    pub range_km: Vec<f64>,
    /// Heights above the ground.
    pub height_km: Vec<f64>,
    /// By range, then by height. Where there are no electrons at all it is −10.
    pub log10_ne_cm3: Vec<Vec<f64>>,
}
