//! The choice of fit, and the parameters of Table 1 of Ferguson and Shellman (1991).

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::height_map::HeightMap;

/// The greatest height at which the models are defined.
pub const MODEL_TOP_KM: f64 = 2000.0;

/// A way of fitting a smooth field to the samples.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[schema(as = SmoothingMethod)]
#[non_exhaustive]
pub enum Method {
    /// A. K. Paul's product function, refined so that it is smooth and quick to fit.
    #[default]
    Akp,
    /// The same function, fitted as published in 1991.
    Akp1991,
    /// A tricubic spline.
    Spline,
}

/// [`Options`] with the defaults filled in. Whatever the method does not use has its default.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, ToSchema)]
#[schema(as = SmoothingUsed)]
pub struct Parameters {
    pub method: Method,
    /// Along the path. Across it the nodes may be closer or further apart.
    pub spacing_km: f64,
    /// Whether the spacing was left for hfray to narrow if the ionosphere needs it.
    pub adaptive_spacing: bool,
    pub height_nodes: u32,
    /// Whether the heights were left for hfray to add to if the ionosphere needs it.
    pub adaptive_heights: bool,
    pub min_height_km: f64,
    pub max_height_km: f64,
    pub horizontal_control_factor: f64,
    pub vertical_control_factor: f64,
    pub initial_scale_factor: f64,
    pub influence_range_factor: f64,
    pub adjustment_factor: f64,
    pub max_error: f64,
    pub max_iterations: u32,
}

impl Parameters {
    /// Raises the top to that of the models if this height is above it, and adds the nodes for that.
    pub fn reach_up_to(&mut self, height_km: f64) {
        if height_km <= self.max_height_km || self.method == Method::Akp1991 {
            return;
        }
        if self.adaptive_heights {
            let map = HeightMap::usual();
            let cells = |top_km: f64| map.index(top_km).0 - map.index(self.min_height_km).0;
            let growth = cells(MODEL_TOP_KM) / cells(self.max_height_km);
            self.height_nodes = (f64::from(self.height_nodes) * growth).round() as u32;
        }
        self.max_height_km = MODEL_TOP_KM;
    }
}
