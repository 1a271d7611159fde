//! The mode of a wave, and the state of its ray.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::math::Vec3;

/// The magneto-ionic mode of a wave.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub enum Mode {
    /// The ordinary wave.
    #[serde(rename = "O")]
    Ordinary,
    /// The extraordinary wave.
    #[serde(rename = "X")]
    Extraordinary,
    /// The wave that there would be without the Earth's magnetic field.
    #[serde(rename = "none")]
    NoField,
}

/// The state of a ray at one point. Sums run from the transmitter.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct State {
    /// Earth-centred, in km.
    pub position: Vec3,
    /// κ = c k/ω: along the wave normal, and as long as the refractive index.
    pub wave: Vec3,
    pub group_path_km: f64,
    pub phase_path_km: f64,
    pub path_length_km: f64,
    pub absorption_db: f64,
    pub doppler_hz: f64,
}

/// A point for drawing a ray.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TrackPoint {
    /// Earth-centred, in km.
    pub position: Vec3,
    /// As in [`State`]. At a landing, as the ray arrives.
    pub wave: Vec3,
    pub group_path_km: f64,
}
