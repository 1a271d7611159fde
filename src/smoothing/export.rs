//! A fit's nodes and coefficients, laid out so that another program can evaluate it.

use ndarray::Array3;
use serde::Serialize;
use utoipa::ToSchema;

use super::akp::SCALE;
use super::fit::Function;
use super::height_map::HeightMapExport;
use super::plan::PADDING;
use super::{Fit, Parameters};
use crate::earth::EARTH_RADIUS_KM;

/// The fitted function. `docs/smoothing.md` gives the formula of each method.
#[derive(Debug, Clone, Serialize, ToSchema)]
pub struct FitExport {
    pub parameters: Parameters,
    /// The origin of the path frame.
    pub origin_lat: f64,
    pub origin_lon: f64,
    /// The direction of the frame's first axis at its origin.
    pub bearing_deg: f64,
    pub earth_radius_km: f64,
    /// The nodes' distances along the path: the report's x.
    pub along_km: Vec<f64>,
    /// The nodes' distances to the left of the path: the report's y.
    pub across_km: Vec<f64>,
    /// The nodes' heights: the report's z.
    pub height_km: Vec<f64>,
    /// For `akp` and `spline`, the map from height to a fractional index into `height_km`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub height_map: Option<HeightMapExport>,
    /// The control distances along and across the path.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub control_along_km: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub control_across_km: Option<f64>,
    /// For `akp1991`, the vertical control distance at each height.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub control_height_km: Option<Vec<f64>>,
    /// For `akp`, the mean profile at each height. Between them it is a natural cubic spline in the index.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_log10_ne_cm3: Option<Vec<f64>>,
    /// p₀ and p_s of the report's equation 2; 0 and 1 for `spline`.
    pub p0: f64,
    pub ps: f64,
    /// The a_i of equation 1, or B-spline coefficients, as `[along][across][height]`.
    pub coefficients: Vec<Vec<Vec<f64>>>,
}

impl Fit {
    pub fn export(&self) -> FitExport {
        let plan = &self.plan;
        let factor = plan.parameters.horizontal_control_factor;
        let grid = |[along, across, up]: [usize; 3], coefficients: &Array3<f64>| FitExport {
            parameters: plan.parameters,
            origin_lat: plan.frame.origin.lat_deg,
            origin_lon: plan.frame.origin.lon_deg,
            bearing_deg: plan.frame.bearing_deg,
            earth_radius_km: EARTH_RADIUS_KM,
            along_km: plan.along.nodes_km(along),
            across_km: plan.across.nodes_km(across),
            height_km: plan.heights_km(up),
            height_map: Some(plan.height_map().scaled(1.0, up as f64).export()),
            control_along_km: Some(factor * plan.along.spacing_km),
            control_across_km: Some(factor * plan.across.spacing_km),
            control_height_km: None,
            mean_log10_ne_cm3: None,
            p0: 0.0,
            ps: 1.0,
            coefficients: coefficients
                .outer_iter()
                .map(|plane| plane.outer_iter().map(|column| column.to_vec()).collect())
                .collect(),
        };
        match &self.function {
            Function::Spline => FitExport {
                control_along_km: None,
                control_across_km: None,
                ..grid([PADDING; 3], &self.table.density_coefficients())
            },
            Function::Akp1991(published) => FitExport {
                height_km: published.nodes[2].at_km.clone(),
                height_map: None,
                control_height_km: Some(published.nodes[2].control_km.clone()),
                p0: published.p0,
                ps: published.ps,
                ..grid([0; 3], &published.coefficients)
            },
            Function::Refined(refined) => {
                let (rim, mean) = (refined.kernel.reach(), refined.mean_spline());
                let levels = 0..refined.mean_profile.len() + 2 * rim[2];
                FitExport {
                    mean_log10_ne_cm3: Some(
                        levels.map(|k| mean.value(k as f64 - rim[2] as f64)).collect(),
                    ),
                    p0: -SCALE,
                    ps: SCALE,
                    ..grid(rim.map(|rim| rim + PADDING), &refined.padded().into_array())
                }
            }
        }
    }
}
