//! Links, forecasts, networks and coverage.

mod advice;
mod answer;
mod cells;
mod coverage;
mod forecast;
mod link;
mod outlook;
mod paths;
mod problem;
mod requests;

pub use answer::*;
pub use problem::LinkProblem;
pub use requests::{CoverageRequest, ForecastRequest, LinkRequest, RadioFields};
