//! The jobs: for each, its request, its answer and the few calls between.

mod answer;
mod antenna;
mod backscatter;
mod common;
mod planning;
mod predictor;
mod profile;
mod response;
mod section;
mod sky;
mod trace;

pub use answer::*;
pub use antenna::{AntennaRequest, AntennaResponse};
pub use backscatter::{BackscatterRequest, BackscatterResponse};
pub use common::*;
pub use planning::*;
pub use predictor::Predictor;
pub use profile::{ProfileRequest, ProfileResponse};
pub use response::{Input, PlanningResponse, Response};
pub use section::SectionRequest;
pub use sky::{SkyRequest, SkyResponse};
pub use trace::TraceRequest;
