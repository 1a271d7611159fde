//! The figure of the Earth.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The surface that places, heights and distances refer to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum EarthShape {
    /// A sphere of radius 6371 km.
    #[default]
    Sphere,
    /// The WGS84 ellipsoid.
    Wgs84,
}
