//! The table of jobs. Each entry is a `POST /v1/…` route, its part of the OpenAPI document and a
//! subcommand, so the three cannot disagree.

mod antenna;
mod backscatter;
mod deck;
mod definition;
mod format;
mod misplaced;
mod operations;
mod planning;
mod schema;

pub use definition::{Call, Endpoint, Output};
pub use format::Format;
pub use schema::Schemas;

use crate::predict::{
    BackscatterRequest, CoverageRequest, ForecastRequest, LinkRequest, NetworkRequest,
    ProfileRequest, SectionRequest, SkyRequest, StationRequest, TraceRequest,
};
use crate::{Error, Result};
use definition::Operation;

pub static ENDPOINTS: &[Endpoint] = &[
    Endpoint::of::<TraceRequest>(),
    Endpoint::of::<ProfileRequest>(),
    Endpoint::of::<SectionRequest>(),
    Endpoint::of::<LinkRequest>(),
    Endpoint::of::<ForecastRequest>(),
    Endpoint::of::<NetworkRequest>(),
    Endpoint::of::<CoverageRequest>(),
    Endpoint::of::<StationRequest>(),
    Endpoint::of::<BackscatterRequest>(),
    Endpoint::of::<SkyRequest>(),
    antenna::ANTENNA,
    deck::DECK,
];

impl Endpoint {
    pub fn call(&self, call: &Call<'_>) -> Result<Output> {
        let limits = &call.resources.limits;
        limits.check_body_bytes(call.body.len())?;
        let output = (self.run)(call).map_err(|error| self.explained(error))?;
        limits.check_response_bytes(output.bytes.len(), "ask for less in one request")?;
        Ok(output)
    }

    pub fn explained(&self, error: Error) -> Error {
        misplaced::explained(error, self, ENDPOINTS)
    }
}
