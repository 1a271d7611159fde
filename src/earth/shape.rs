//! The figure of the Earth.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::Ellipsoid;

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

impl EarthShape {
    /// The ground of this shape, where the sphere has the given radius.
    pub(crate) fn ground(self, sphere_radius_km: f64) -> Ellipsoid {
        match self {
            Self::Sphere => Ellipsoid::sphere(sphere_radius_km),
            Self::Wgs84 => Ellipsoid::WGS84,
        }
    }
}
