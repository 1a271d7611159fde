//! A CSV table with named columns, as a spreadsheet saves it.

mod channels;
mod headings;
mod places;
mod rows;
mod split;

pub use channels::FrequencyColumn;
pub use headings::Headings;
pub use places::{PlaceColumns, TimeColumns};
pub use rows::{CsvTable, CsvText, Row};
