//! The one job whose body need not be JSON.

use serde_json::{Value, json};
use utoipa::PartialSchema;

use super::{Call, Endpoint, Format, Output, Schemas};
use crate::Result;
use crate::deck::{self, DeckOptions, DeckResponse, DeckText};

const EXAMPLE: &str = include_str!("../../examples/gravity_wave.deck");

pub const DECK: Endpoint = Endpoint {
    name: "deck",
    summary: "Run a Jones and Stephenson card deck",
    formats: &[Format::Json, Format::Listing, Format::Raysets],
    options: deck::OPTIONS,
    describe,
    run,
};

fn describe(schemas: &mut Schemas) -> (Value, Value) {
    schemas.record_parts::<DeckOptions>();
    let mut object = json!(DeckOptions::schema());
    object["properties"]["deck"] = json!(DeckText::schema())["properties"]["deck"].take();
    object["required"] = json!(["deck"]);
    object["additionalProperties"] = false.into();
    let content = json!({
        "text/plain": {"schema": {"type": "string"}, "example": EXAMPLE},
        "application/json": {"schema": object, "example": {"deck": EXAMPLE, "density": "CHAPX"}}
    });
    (content, schemas.reference::<DeckResponse>())
}

fn run(call: &Call<'_>) -> Result<Output> {
    let answer = deck::answer(call.body, call.options, call.resources, call.job)?;
    match call.format {
        Format::Listing => Ok(Output::text(answer.listing(), &answer.warnings)),
        Format::Raysets => Ok(Output::text(answer.raysets(), &answer.warnings)),
        _ => Output::json(&answer, &answer.warnings),
    }
}
