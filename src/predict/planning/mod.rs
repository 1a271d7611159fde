//! Links, forecasts and coverage.

mod answer;
mod coverage;
mod link;
mod measurements;
mod outlook;
mod system;
mod validation;

pub use answer::*;
pub use coverage::CoverageRequest;
pub use link::{ForecastRequest, LinkRequest};
pub use measurements::read_measurements;
pub use validation::{Evidence, Scores};
