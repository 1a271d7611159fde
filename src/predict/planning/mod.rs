//! Links, forecasts, networks and coverage.

mod advice;
mod answer;
mod cells;
mod coverage;
mod forecast;
mod link;
mod network;
mod outlook;
mod paths;
mod problem;
mod reports;
mod requests;
mod sites;
mod station;
mod ways;

pub use answer::*;
pub(super) use forecast::hour_count;
pub use problem::LinkProblem;
pub use requests::{CoverageRequest, ForecastRequest, LinkRequest, NetworkRequest, RadioFields};
pub use station::{StationOffset, StationRequest, StationResponse, Verdict};
