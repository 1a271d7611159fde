//! The pattern of an antenna: a JSON job that has none of the shared fields.

use serde_json::Value;

use super::{Call, Endpoint, Format, Output, Schemas};
use crate::Result;
use crate::input::read_pair;
use crate::predict::{AntennaRequest, AntennaResponse, NoOptions};

const EXAMPLE: &str = r#"{"antenna": {"type": "dipole", "height_m": 10}, "frequency_mhz": "20m"}"#;

pub const ANTENNA: Endpoint = Endpoint {
    name: "antenna",
    summary: "Give the gain of an antenna by azimuth and elevation",
    formats: &[Format::Json],
    options: &[],
    describe,
    run,
};

fn describe(schemas: &mut Schemas) -> (Value, Value) {
    (schemas.own_request::<AntennaRequest>(EXAMPLE), schemas.reference::<AntennaResponse>())
}

fn run(call: &Call<'_>) -> Result<Output> {
    let (_, request): (NoOptions, AntennaRequest) = read_pair(call.body, &call.resources.limits)?;
    let pattern = request.answer()?;
    Output::json(&pattern, &pattern.warnings)
}
