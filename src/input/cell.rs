//! One cell of a file, in whatever layout: its number or its time, or that it has none.

use std::ops::RangeInclusive;

use jiff::Timestamp;

use super::account::Flaw;
use super::number::readings;
use super::time::time_in_text;

/// How spreadsheets, R, pandas, databases and GIRO write that there is no value.
const BLANKS: [&str; 13] =
    ["", "-", "--", "---", "–", "—", "?", "na", "n/a", "#n/a", "nan", "null", "none"];

pub fn is_blank(cell: &str) -> bool {
    let cell = cell.trim();
    BLANKS.iter().any(|blank| cell.eq_ignore_ascii_case(blank))
}

/// The number in a cell, or none for a blank. `name` is the subject of the flaw's reason.
///
/// The range tells whether the comma of `7,100` marks decimals or thousands, where it can.
pub fn number(cell: &str, name: &str, range: RangeInclusive<f64>) -> Result<Option<f64>, Flaw> {
    if is_blank(cell) {
        return Ok(None);
    }
    let mut possible = readings(cell).filter(|number| range.contains(number));
    let reason = match (possible.next(), possible.next()) {
        (Some(number), None) => return Ok(Some(number + 0.0)),
        (Some(_), Some(_)) => format!("{name} has a comma that could mark decimals or thousands"),
        _ => format!("{name} is not a number from {} to {}", range.start(), range.end()),
    };
    Err(Flaw::in_text(reason, cell.trim()))
}

/// The time in a cell, as a request may write it, or in seconds since 1970.
pub fn time(cell: &str) -> Result<Timestamp, Flaw> {
    /// From 1973, so that a date such as 20240305 is not one, to 2199.
    const UNIX_S: RangeInclusive<i64> = 100_000_000..=7_258_000_000;
    if is_blank(cell) {
        return Err("the time is missing".into());
    }
    let whole = cell.split_once('.').filter(|(_, fraction)| fraction.parse::<u64>().is_ok());
    let seconds = whole
        .map_or(cell, |(whole, _)| whole)
        .parse()
        .ok()
        .filter(|seconds| UNIX_S.contains(seconds));
    match seconds.and_then(|seconds| Timestamp::from_second(seconds).ok()) {
        Some(time) => Ok(time),
        None => time_in_text(cell).map_err(|fault| Flaw::in_text(fault.reason(), cell)),
    }
}
