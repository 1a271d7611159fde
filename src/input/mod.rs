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
pub use frequencies::Frequencies;
pub use hints::{nearest, quoted, shortened};
pub use indices::{ApIndex, BySign, Kp};
#[cfg(any(test, feature = "internals"))]
pub use json::read_value;
pub use json::{ModelEnum, read_built_pair, read_name, read_pair, read_tree};
pub(crate) use json::{json_schema, model_enum};
pub use limits::Limits;
pub use number::{number_in_text, shown, within};
pub use place::{Place, position_at};
pub use sweep::Sweep;
pub use time::Time;
