//! Reads what users type: JSON, text, tables, numbers, places, times, sweeps and choices.
//!
//! Every request and file goes through here, so every field gets the same leniency and hints.

pub mod account;
pub mod cell;
mod coordinates;
mod forms;
mod frequencies;
mod hints;
mod indices;
mod json;
mod limits;
mod number;
mod place;
pub mod planner_deck;
mod quote;
pub mod site_list;
mod sweep;
pub mod table;
#[cfg(test)]
mod tests;
pub mod text;
mod time;
mod units;

pub(crate) use forms::read_in_any_form;
pub use forms::{Forms, non_empty};
pub use frequencies::{Frequencies, Megahertz, frequency_with_unit};
pub use hints::nearest;
pub use indices::{ApIndex, BySign, Kp};
pub use json::{
    JsonRow, ModelEnum, UNKNOWN_FIELD, each_json_row, field_names, read_built_pair, read_name,
    read_pair, read_tree, read_value, syntax_hint,
};
pub(crate) use json::{json_schema, model_enum};
pub use limits::Limits;
pub use number::{number_in_text, shown, within};
pub use place::{Place, locator_centre, position_at, position_in_text};
pub use quote::{quoted, shortened};
pub use sweep::{FREQUENCY_MHZ, Sweep};
pub use time::{Time, compact_date, compact_time};
pub use units::number_in_unit;
