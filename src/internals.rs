//! Private code, opened to the benchmarks, the calibration and the fuzz targets. None of it is stable.

pub mod fuzz;

pub use crate::analytic::Analytic;
pub use crate::earth::{EARTH_RADIUS_KM, PathFrame, Position};
pub use crate::environment::Resources;
pub use crate::ionosphere::hlism::{Blended, Database};
pub use crate::ionosphere::{Drivers, Global, Ionosphere, Nowcast};
pub use crate::job::Job;
pub use crate::learning::prior::{PRIOR, Prior};
pub use crate::math::simd::Engine;
pub use crate::predict::SmoothingFields;
pub use crate::propagation::{CALIBRATION, Calibration};
pub use crate::ray::{Launch, Medium, Ray, Settings, trace};
pub use crate::smoothing::{Fit, FitInputs, Footprint, HOP_REACH_KM, Parameters, Plan};
pub use crate::validation::*;

/// The smoothing parameters for a request's `smoothing` object.
#[expect(clippy::needless_pass_by_value, reason = "callers build the object in the call")]
pub fn parameters(options: serde_json::Value) -> Parameters {
    let options: SmoothingFields = crate::input::read_value(&options).expect("well-formed options");
    options.resolve(&mut Vec::new()).expect("valid options")
}
