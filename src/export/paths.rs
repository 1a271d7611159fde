//! CSV tables with a row for each path, and a column for each of a path's members in the JSON.

use serde::Serialize;
use serde_json::{Value, json};
use utoipa::PartialSchema;

use super::tables::table;
use crate::predict::{ForecastResponse, LinkPath, LinkResponse, Outlook};

pub fn link_paths_csv(answer: &LinkResponse) -> String {
    let members = members();
    table(&format!("frequency_mhz,{}", members.join(",")), rows(&answer.outlook, &members))
}

pub fn forecast_paths_csv(answer: &ForecastResponse) -> String {
    let members = members();
    let hours = answer.hours.iter();
    let rows = hours.flat_map(|hour| rows(&hour.outlook, &members).map(|row| (hour.time, row)));
    table(&format!("time,frequency_mhz,{}", members.join(",")), rows)
}

/// From the schema, since a path leaves out the members that it has no value for.
fn members() -> Vec<String> {
    let schema = json!(LinkPath::schema());
    schema["properties"].as_object().into_iter().flat_map(|all| all.keys().cloned()).collect()
}

fn rows(outlook: &Outlook, members: &[String]) -> impl Iterator<Item = impl Serialize> {
    outlook.frequencies.iter().flat_map(move |one| {
        one.paths.iter().map(move |path| {
            let mut path = json!(path);
            let cells: Vec<Value> = members.iter().map(|name| path[name].take()).collect();
            (one.frequency_mhz, cells)
        })
    })
}
