//! The table of jobs. Each entry is a `POST /v1/…` route, its part of the OpenAPI document and a
//! subcommand, so the three cannot disagree.

mod antenna;
mod deck;
mod definition;
mod format;
mod operations;
mod planning;
mod schema;

pub use definition::{Call, Endpoint, Output};
pub use format::Format;
pub use schema::Schemas;

use crate::predict::{
    CoverageRequest, ForecastRequest, LinkRequest, NetworkRequest, ProfileRequest, SectionRequest,
    SkyRequest, TraceRequest,
};
use definition::Operation;

pub static ENDPOINTS: &[Endpoint] = &[
    Endpoint::of::<TraceRequest>(),
    Endpoint::of::<ProfileRequest>(),
    Endpoint::of::<SectionRequest>(),
    Endpoint::of::<LinkRequest>(),
    Endpoint::of::<ForecastRequest>(),
    Endpoint::of::<NetworkRequest>(),
    Endpoint::of::<CoverageRequest>(),
    Endpoint::of::<SkyRequest>(),
    antenna::ANTENNA,
    deck::DECK,
];
