//! Validated requests and their answers: what the command line and the HTTP service both call.

mod answer;
mod cache;
mod drivers;
mod environment;
pub mod fields;
pub mod json;
mod limits;
mod planning;
mod predictor;
mod profile;
mod published;
mod route;
mod scene;
mod section;
mod sky;
mod source;
mod trace;

pub use answer::*;
pub use environment::{Environment, EnvironmentResponse, Prepared};
pub use limits::Limits;
pub use planning::*;
pub use predictor::{Config, Predictor};
pub use profile::ProfileRequest;
pub use published::SpaceWeatherUsed;
pub use route::Route;
pub use scene::{Scenario, Scene};
pub use section::SectionRequest;
pub use sky::{SkyRequest, SkyResponse};
pub use trace::TraceRequest;
