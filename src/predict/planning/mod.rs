//! Links, forecasts and coverage.

mod answer;
mod coverage;
mod link;
pub mod outlook;
pub mod system;

pub use answer::*;
pub use coverage::CoverageRequest;
pub use link::{ForecastRequest, LinkRequest};
