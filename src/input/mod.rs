//! Reads what users type: JSON, text, tables, numbers, places, times, sweeps and choices.
//!
//! Every request and file goes through here, so every field gets the same leniency and hints.

mod forms;
mod hints;
mod indices;
mod json;
mod limits;
pub mod named;
mod number;
mod place;
mod sweep;
pub mod table;
#[cfg(test)]
mod tests;
pub mod text;
mod time;

pub(crate) use forms::read_in_any_form;
pub use forms::{Forms, non_empty};
pub use hints::{quoted, shortened};
pub use indices::{ApIndex, BySign, Kp};
pub(crate) use json::json_schema;
pub use json::read_pair;
pub use limits::Limits;
pub use number::{check_within, number_in_text, shown, within};
pub use place::Place;
pub use sweep::Sweep;
pub use time::Time;
