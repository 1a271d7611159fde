//! Numbers as people write them, and the ranges that they must lie in.

use std::ops::RangeInclusive;

use super::quote::quoted;
use crate::{Error, Result};

/// A finite number written as text, if there is only one that it can be.
pub fn number_in_text(text: &str) -> Option<f64> {
    let mut all = readings(text);
    all.next().filter(|_| all.next().is_none())
}

/// The finite numbers that a text can be. `14,200` is either 14.2 or 14200, in that order.
pub fn readings(text: &str) -> impl Iterator<Item = f64> + use<> {
    let text = text.trim();
    let both = if let Ok(number) = text.parse() {
        [Some(number), None]
    } else {
        let text = text.replace('−', "-");
        match text.parse() {
            Ok(number) => [Some(number), None],
            Err(_) => [',', '.'].map(|mark| grouped_number(&text, mark)),
        }
    };
    let [first, second] = both;
    let distinct = [first, second.filter(|_| second != first)];
    distinct.into_iter().flatten().filter(|number: &f64| number.is_finite())
}

/// A text, and the unit that ends it.
pub fn without_unit(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_at(text.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '°').len())
}

/// What to say of a text such as `1,500` or `1,500 W`, which can be two numbers.
pub fn ambiguity(text: &str) -> Option<String> {
    let [first, second] =
        readings(without_unit(text).0).map(shown).collect::<Vec<_>>().try_into().ok()?;
    Some(format!(
        "{} is ambiguous: it could be {first} or {second}; write it without the comma",
        quoted(text)
    ))
}

/// A number with this decimal mark, whose whole part may be in groups of three digits.
pub fn grouped_number(text: &str, decimal_mark: char) -> Option<f64> {
    let (whole, fraction) = text.split_once(decimal_mark).unwrap_or((text, ""));
    let groups: Vec<&str> = whole.split([',', '.', ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
    let leading = groups[0].trim_start_matches(['-', '+']);
    let is_group = |group: &&str| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit());
    let is_grouped = (1..=3).contains(&leading.len())
        && !leading.starts_with('0')
        && groups[1..].iter().all(is_group);
    if groups.len() > 1 && !is_grouped {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{}{point}{fraction}", groups.concat()).parse().ok()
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
