//! Links, forecasts and coverage.

mod answer;
mod coverage;
mod link;
pub mod outlook;
mod requests;
pub mod system;

pub use answer::*;
pub use requests::{CoverageRequest, ForecastRequest, LinkRequest, RadioFields};
