//! The fields that most jobs share: how they are read and checked, and what answers say of them.

mod drivers;
mod fields;
mod ionosphere;
mod observations;
mod prepare;
mod reports_used;
mod resolve;
mod smoothing;
mod used;
mod waves;
mod xray;

pub use fields::CommonFields;
pub use ionosphere::{ModelChoice, NoOptions};
pub use prepare::EnvironmentResponse;
pub use reports_used::*;
#[cfg(any(test, feature = "internals"))]
pub use smoothing::SmoothingFields;
pub use used::*;
