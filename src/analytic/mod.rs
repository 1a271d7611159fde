//! Media given by formulas: those of Jones and Stephenson (1975).
//!
//! Each model is written once, for its value; [`Dual`](crate::math::Dual) numbers give its gradient.

mod chapman;
mod collisions;
mod density;
mod field;
mod medium;
mod overlay;
mod perturbation;
mod place;
mod sen_wyller;
mod table;

#[cfg(test)]
mod model_tests;
#[cfg(test)]
pub mod tests;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub use collisions::CollisionModel;
pub use density::DensityModel;
pub use field::FieldModel;
pub use overlay::Overlay;
pub use perturbation::PerturbationModel;
pub use sen_wyller::RefractiveIndex;
pub use table::MAX_TABLE_POINTS;

use crate::Result;
use crate::earth::{EARTH_RADIUS_KM, Position};
use crate::input::within;
use crate::ionosphere::waves::Waves;

/// A medium built from a density model and, if wanted, a perturbation, a field and collisions.
#[derive(Debug, Clone, PartialEq, Deserialize, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Analytic {
    /// The radius of the Earth; 6371 by default.
    #[serde(default = "default_radius_km")]
    pub earth_radius_km: f64,
    /// The pole of the dipole, from which the models measure latitude; 90 by default.
    #[serde(default = "default_pole_lat_deg")]
    pub pole_lat_deg: f64,
    #[serde(default)]
    pub pole_lon_deg: f64,
    pub density: DensityModel,
    pub perturbation: Option<PerturbationModel>,
    pub field: Option<FieldModel>,
    pub collisions: Option<CollisionModel>,
    #[serde(default)]
    pub index: RefractiveIndex,
    /// `ionosphere.waves` at the request's time, which are read apart from the model's own members.
    #[serde(skip)]
    pub waves: Waves,
}

fn default_radius_km() -> f64 {
    EARTH_RADIUS_KM
}

fn default_pole_lat_deg() -> f64 {
    90.0
}

impl Analytic {
    pub fn validate(&self) -> Result<()> {
        within("earth_radius_km", self.earth_radius_km, 1000.0..=1e6)?;
        within("pole_lat_deg", self.pole_lat_deg, -90.0..=90.0)?;
        within("pole_lon_deg", self.pole_lon_deg, -720.0..=720.0)?;
        self.density.validate()?;
        self.overlay().validate()
    }

    /// All but the density.
    fn overlay(&self) -> Overlay {
        Overlay {
            pole: Position::new(self.pole_lat_deg, self.pole_lon_deg),
            perturbation: self.perturbation.clone(),
            field: self.field.clone(),
            collisions: self.collisions.clone(),
            index: self.index,
        }
    }

    /// The height of the density model's main peak at a latitude measured from the pole.
    pub fn peak_km(&self, lat_rad: f64) -> Option<f64> {
        self.density.peak_km(self.earth_radius_km, lat_rad)
    }

    pub fn has_field(&self) -> bool {
        self.field.is_some()
    }
}
