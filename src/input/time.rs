//! An instant.

use std::ops::Range;

use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;
use jiff::{Timestamp, Unit};
use serde::de;

use super::forms::{Forms, read_in_any_form};
use super::json::json_schema;
use super::quote::quoted;

const YEARS: Range<i16> = 1900..2200;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Time(pub Timestamp);

json_schema!(Time, {
    "description": "An ISO 8601 time from 1900 to 2199, or `now`. A time without a zone is UTC.",
    "type": "string",
    "examples": ["1991-07-15T18:00:00Z", "1991-07-15 18:00", "2024-05-11T02:00+02:00"]
});

read_in_any_form!(Time);

impl Forms for Time {
    const ACCEPTS: &'static str =
        "an ISO 8601 time such as \"1991-07-15T18:00:00Z\" (UTC if it has no zone), or \"now\"";

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        if text.eq_ignore_ascii_case("now") {
            // To the minute, so that requests made together share a fit.
            return Timestamp::now().round(Unit::Minute).map(Self).map_err(E::custom);
        }
        match time_in_text(text) {
            Ok(time) => Ok(Self(time)),
            Err(TimeFault::Unreadable) => Self::refuse(text),
            Err(TimeFault::Ambiguous) => Err(E::custom(format!(
                "{} is ambiguous: the day and month could be either way round. It must be {}",
                quoted(text),
                Self::ACCEPTS
            ))),
            Err(TimeFault::Year(year)) => {
                Err(E::custom(format!("must be in the years 1900 to 2199, not {year}")))
            }
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub enum TimeFault {
    Unreadable,
    Ambiguous,
    Year(i16),
}

impl TimeFault {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Unreadable => "the time is not written like 2024-05-11 18:00",
            Self::Ambiguous => {
                "the date is ambiguous unless its year comes first, like 2024-05-11 18:00"
            }
            Self::Year(_) => "the time is not in the years 1900 to 2199",
        }
    }
}

pub fn time_in_text(text: &str) -> Result<Timestamp, TimeFault> {
    let Some(time) =
        text.parse().ok().or_else(|| instant(text)).or_else(|| instant(&in_iso_order(text)?))
    else {
        let first = text.split(['/', '.', '-']).next().unwrap_or_default();
        let year_is_not_first = first.len() <= 2 && first != text && first.parse::<u8>().is_ok();
        return Err(if year_is_not_first { TimeFault::Ambiguous } else { TimeFault::Unreadable });
    };
    match Offset::UTC.to_datetime(time).year() {
        year if YEARS.contains(&year) => Ok(time),
        year => Err(TimeFault::Year(year)),
    }
}

/// Rewrites a time whose date can be read only one way: `2020/7/23 8:05`, `23.07.2020`, `23 Jul 2020`.
fn in_iso_order(text: &str) -> Option<String> {
    const DATES: [&str; 10] = [
        "%Y/%m/%d", "%Y-%m-%d", "%Y.%m.%d", "%d.%m.%Y", "%d %b %Y", "%d %B %Y", "%d-%b-%Y",
        "%b %d %Y", "%B %d %Y", "%Y-%b-%d",
    ];
    let hour_start =
        text.find(':').map(|colon| text[..colon].trim_end_matches(char::is_numeric).len());
    let (date, clock) = text.split_at(hour_start.unwrap_or(text.len()));
    let date = date.replace(',', " ");
    let read = |form: &&str| {
        Date::strptime(form, date.trim()).ok().filter(|date| YEARS.contains(&date.year()))
    };
    let zero = if clock.find(':') == Some(1) { "0" } else { "" };
    Some(format!("{} {zero}{clock}", DATES.iter().find_map(read)?))
}

fn instant(text: &str) -> Option<Timestamp> {
    let zoneless = ["UTC", "UT", "GMT"].iter().find_map(|zone| text.strip_suffix(zone));
    let text = zoneless.unwrap_or(text).trim_end().replace(" +", "+").replace(" -", "-");
    if let Ok(time) = text.parse() {
        return Some(time);
    }
    // Reading a civil time would drop a named zone without a word.
    let civil: DateTime = text.parse().ok().filter(|_| !text.contains('['))?;
    Offset::UTC.to_timestamp(civil).ok()
}

/// A date as logs write it: `20250816`, `250816` or `2025-08-16`.
pub fn compact_date(text: &str) -> Option<Date> {
    let digits = text.replace('-', "");
    let number: i32 = digits.parse().ok()?;
    let year = match digits.len() {
        8 => number / 10_000,
        // No program that writes two digits is older than 2000.
        6 if digits == text => 2000 + number / 10_000,
        _ => return None,
    };
    let date = Date::new(year as i16, (number / 100 % 100) as i8, (number % 100) as i8);
    date.ok().filter(|_| YEARS.contains(&(year as i16)))
}

/// The instant of a time of day in UTC, as logs write it: `0754`, `075400` or `07:54:00`.
pub fn compact_time(date: Date, text: &str) -> Option<Timestamp> {
    let digits = text.replace(':', "");
    let hhmmss = match (digits.len(), digits.parse::<u32>().ok()?) {
        (4, hhmm) => 100 * hhmm,
        (6, hhmmss) => hhmmss,
        _ => return None,
    };
    let [hour, minute, second] = [10_000, 100, 1].map(|place| (hhmmss / place % 100) as i8);
    let time = jiff::civil::Time::new(hour, minute, second, 0).ok()?;
    Offset::UTC.to_timestamp(date.to_datetime(time)).ok()
}
