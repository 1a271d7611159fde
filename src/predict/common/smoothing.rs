//! The request's `smoothing`.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::input::within;
use crate::smoothing::{MODEL_TOP_KM, Method, Parameters};
use crate::warning::unused;
use crate::{Error, Result, Warning};

/// How the ionosphere is smoothed. The defaults need no tuning.
#[derive(Debug, Clone, PartialEq, Default, Deserialize, Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = Smoothing)]
#[non_exhaustive]
pub struct SmoothingFields {
    /// `akp` by default; `spline` for forecasts and coverage.
    pub method: Option<Method>,
    /// The distance between profiles: 250 by default, 500 for `akp1991`. Left out, `akp` and
    /// `spline` narrow it where the path crosses a narrow feature, such as the auroral oval.
    #[schema(minimum = 10, maximum = 1000)]
    pub spacing_km: Option<f64>,
    /// The number of heights, crowded into the D and E regions: 60 by default, and more if the
    /// profiles need them. Not for `akp1991`.
    #[schema(minimum = 12, maximum = 1000)]
    pub height_nodes: Option<u32>,
    /// W118, the lowest height taken from the model: 50 by default, 160 for `akp1991`.
    #[schema(minimum = 30, maximum = 400)]
    pub min_height_km: Option<f64>,
    /// W119, the greatest height; above it is free space. 1000 by default, or 2000 if an end of the
    /// path is higher than that; 600 for `akp1991`.
    #[schema(minimum = 150, maximum = 2000)]
    pub max_height_km: Option<f64>,
    /// W120, the horizontal control distance over the spacing: 1.2 by default, 0.8 for `akp1991`.
    #[schema(minimum = 0.2, maximum = 3)]
    pub horizontal_control_factor: Option<f64>,
    /// W121, the vertical control distance over the spacing: 1.2 by default, 0.8 for `akp1991`.
    #[schema(minimum = 0.2, maximum = 3)]
    pub vertical_control_factor: Option<f64>,
    /// W122, the scale of the starting coefficients: 0.6 by default. Only for `akp1991`.
    #[schema(minimum = 0, maximum = 1)]
    pub initial_scale_factor: Option<f64>,
    /// W123, the reach of a node in control distances: 4 by default, 6 for `akp1991`.
    #[schema(minimum = 2, maximum = 12)]
    pub influence_range_factor: Option<f64>,
    /// W124, the share of each correction that is applied: 1 by default, 0.0625 for `akp1991`.
    #[schema(minimum = 0.001, maximum = 1)]
    pub adjustment_factor: Option<f64>,
    /// W125, the residual at which iteration stops: 10⁻⁸ in log10 Ne by default; for `akp1991`,
    /// 0.1 of the range of the data.
    #[schema(minimum = 1e-10, maximum = 1)]
    pub max_error: Option<f64>,
    /// W126, the most iterations: 51 by default.
    #[schema(minimum = 1, maximum = 10000)]
    pub max_iterations: Option<u32>,
}

impl SmoothingFields {
    /// Checks the options, and warns of those that the method has no use for.
    pub(crate) fn resolve(&self, warnings: &mut Vec<Warning>) -> Result<Parameters> {
        use Method::{Akp, Akp1991, Spline};
        const ALL: &[Method] = &[Akp, Akp1991, Spline];
        const PRODUCTS: &[Method] = &[Akp, Akp1991];
        let method = self.method.unwrap_or_default();
        // `defaults` holds the usual default and then that of the 1991 procedure.
        let mut pick = |name: &str,
                        given: Option<f64>,
                        defaults: [f64; 2],
                        [low, high]: [f64; 2],
                        users: &[Method]|
         -> Result<f64> {
            let default = defaults[usize::from(method == Akp1991)];
            let field = format!("smoothing.{name}");
            given.map(|value| within(&field, value, low..=high)).transpose()?;
            match given {
                Some(value) if users.contains(&method) => Ok(value),
                Some(_) => {
                    warnings.push(unused(&field, "this smoothing method has no such parameter"));
                    Ok(default)
                }
                None => Ok(default),
            }
        };
        macro_rules! pick {
            ($name:ident, $($rest:expr),*) => { pick(stringify!($name), self.$name.map(f64::from), $($rest),*)? };
        }
        let parameters = Parameters {
            method,
            spacing_km: pick!(spacing_km, [250.0, 500.0], [10.0, 1000.0], ALL),
            adaptive_spacing: method != Akp1991 && self.spacing_km.is_none(),
            adaptive_heights: method != Akp1991 && self.height_nodes.is_none(),
            height_nodes: pick!(height_nodes, [60.0, 60.0], [12.0, 1000.0], &[Akp, Spline]) as u32,
            min_height_km: pick!(min_height_km, [50.0, 160.0], [30.0, 400.0], ALL),
            max_height_km: pick!(max_height_km, [1000.0, 600.0], [150.0, MODEL_TOP_KM], ALL),
            horizontal_control_factor: pick!(
                horizontal_control_factor,
                [1.2, 0.8],
                [0.2, 3.0],
                PRODUCTS
            ),
            vertical_control_factor: pick!(
                vertical_control_factor,
                [1.2, 0.8],
                [0.2, 3.0],
                PRODUCTS
            ),
            initial_scale_factor: pick!(initial_scale_factor, [0.6, 0.6], [0.0, 1.0], &[Akp1991]),
            influence_range_factor: pick!(
                influence_range_factor,
                [4.0, 6.0],
                [2.0, 12.0],
                PRODUCTS
            ),
            adjustment_factor: pick!(adjustment_factor, [1.0, 0.0625], [0.001, 1.0], PRODUCTS),
            max_error: pick!(max_error, [1e-8, 0.1], [1e-10, 1.0], PRODUCTS),
            max_iterations: pick!(max_iterations, [51.0, 51.0], [1.0, 10_000.0], PRODUCTS) as u32,
        };
        check(&parameters)?;
        Ok(parameters)
    }
}

fn check(parameters: &Parameters) -> Result<()> {
    if parameters.max_height_km < parameters.min_height_km + 100.0 {
        let message = format!(
            "must be at least 100 km above `min_height_km`, which is {}",
            parameters.min_height_km
        );
        return Err(Error::invalid("smoothing.max_height_km", message));
    }
    let factor = parameters.horizontal_control_factor.max(parameters.vertical_control_factor);
    if factor * parameters.influence_range_factor > 12.0 {
        let message =
            format!("times the larger control factor, {factor}, must be at most 12 nodes");
        return Err(Error::invalid("smoothing.influence_range_factor", message));
    }
    Ok(())
}
