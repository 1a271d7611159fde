//! Numbers as people write them, and the ranges that they must lie in.

use std::ops::RangeInclusive;

use crate::{Error, Result};

/// A finite number written as text, with a decimal point or an unambiguous decimal comma.
pub fn number_in_text(text: &str) -> Option<f64> {
    let text = text.trim().replace('−', "-");
    // "14,200" could be either 14.2 or 14200.
    let ambiguous = text.split_once(',').is_some_and(|(_, tail)| tail.len() == 3);
    text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite() && !ambiguous)
}

/// The value, if it lies in the range. NaN does not.
pub fn within(field: &str, value: f64, range: RangeInclusive<f64>) -> Result<f64> {
    in_range(value, &range).map_err(|message| Error::invalid(field, message))
}

pub fn in_range(value: f64, range: &RangeInclusive<f64>) -> Result<f64, String> {
    if range.contains(&value) {
        return Ok(value + 0.0);
    }
    Err(format!("must be from {} to {}, not {}", range.start(), range.end(), shown(value)))
}

/// A number as a message shows it: in full unless that would be very long.
pub fn shown(value: f64) -> String {
    let plain = value == 0.0 || (1e-9..1e15).contains(&value.abs());
    if plain { value.to_string() } else { format!("{value:e}") }
}
