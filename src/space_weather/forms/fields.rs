//! Reads one field of a row: a time, a number or a date.

use jiff::Timestamp;
use jiff::civil::Date;

use crate::input::{Forms, Time};
use crate::space_weather::records::{Fault, day_number};

/// A time as a request may write it.
pub fn time(field: &str) -> Result<Timestamp, Fault> {
    let time = Time::from_text::<serde::de::value::Error>(field);
    time.map(|Time(time)| time).map_err(|error| format!("the time {error}"))
}

/// A number, or none for a blank.
pub fn number(field: &str) -> Result<Option<f64>, Fault> {
    let field = field.trim();
    if field.is_empty() {
        return Ok(None);
    }
    let value = field.parse().ok().filter(|value: &f64| value.is_finite());
    value.map(Some).ok_or_else(|| format!("{} is not a number", quoted(field)))
}

/// The day number of a date, which must be one that the indices can have.
pub fn day(year: &str, month: &str, day: &str) -> Result<i64, Fault> {
    let [year, month, day] = [year, month, day].map(str::trim);
    let read = || Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok();
    let date = read().filter(|date| (1900..2200).contains(&date.year()));
    let written = || quoted(&format!("{year}-{month}-{day}"));
    date.map(day_number).ok_or_else(|| format!("{} is not a date from 1900 to 2199", written()))
}

pub fn quoted(field: &str) -> String {
    format!("{:?}", field.chars().take(40).collect::<String>())
}
