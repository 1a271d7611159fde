//! Decodes CF times, such as `hours since 2024-03-20 11:00:00`.

use jiff::civil::Date;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

const SECONDS_PER_DAY: i64 = 86_400;
/// Before this year CF's `standard` calendar is the Julian one, which is not read.
const FIRST_GREGORIAN_YEAR: i16 = 1583;
/// Any year of 365 days.
const COMMON_YEAR: i16 = 2001;

/// The instants that values stand for, to the second. None if the units or calendar are unknown.
pub fn decode(values: &[f64], units: &str, calendar: &str) -> Option<Vec<Timestamp>> {
    let units = units.to_lowercase();
    let (step, origin) = units.split_once(" since ")?;
    let step_s = match step.trim() {
        "days" | "day" | "d" => 86_400.0,
        "hours" | "hour" | "hrs" | "hr" | "h" => 3600.0,
        "minutes" | "minute" | "mins" | "min" => 60.0,
        "seconds" | "second" | "secs" | "sec" | "s" => 1.0,
        "milliseconds" | "ms" => 1e-3,
        "microseconds" | "us" => 1e-6,
        "nanoseconds" | "ns" => 1e-9,
        _ => return None,
    };
    let (date, origin_s) = date_and_seconds(origin.trim())?;
    let has_leap_days = match calendar.to_lowercase().as_str() {
        "proleptic_gregorian" => true,
        "" | "standard" | "gregorian" if date.year() >= FIRST_GREGORIAN_YEAR => true,
        "noleap" | "365_day" => false,
        _ => return None,
    };
    let instant = |value: &f64| {
        let seconds = Some((origin_s + value * step_s).round()).filter(|s| s.is_finite())? as i64;
        let (date, seconds) =
            if has_leap_days { (date, seconds) } else { skip_leap_days(date, seconds)? };
        let midnight = Offset::UTC.to_timestamp(date.into()).ok()?;
        midnight.checked_add(SignedDuration::from_secs(seconds)).ok()
    };
    values.iter().map(instant).collect()
}

/// The date that is some seconds after `origin` if no year has 29 February, and the seconds left.
fn skip_leap_days(origin: Date, seconds: i64) -> Option<(Date, i64)> {
    let in_common_year = origin.with().year(COMMON_YEAR).build().ok()?;
    let days = i64::from(in_common_year.day_of_year() - 1) + seconds.div_euclid(SECONDS_PER_DAY);
    let year = i16::try_from(i64::from(origin.year()) + days.div_euclid(365)).ok()?;
    let day = days.rem_euclid(365) as i16 + 1;
    let date = Date::new(year, 1, 1).ok()?.with().day_of_year_no_leap(day).build().ok()?;
    Some((date, seconds.rem_euclid(SECONDS_PER_DAY)))
}

/// An origin's date, and its seconds after midnight UTC. Unlike ISO 8601, CF needs no leading
/// zeros: `2002-3-21 0:0:0 -6:00`.
fn date_and_seconds(origin: &str) -> Option<(Date, f64)> {
    let origin =
        ["utc", "gmt", "ut", "z"].iter().find_map(|z| origin.strip_suffix(z)).unwrap_or(origin);
    let (date, clock) = origin.split_once([' ', 't']).unwrap_or((origin, ""));
    let [year, month, day] = date.split('-').collect::<Vec<_>>()[..] else { return None };
    let date = Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok()?;
    let (clock, zone) = clock.split_at(clock.find(['+', '-']).unwrap_or(clock.len()));
    let zone_s = match zone.trim_start_matches(['+', '-']).trim() {
        digits if digits.len() == 4 && !digits.contains(':') => {
            clock_seconds(&format!("{}:{}", digits.get(..2)?, digits.get(2..)?))?
        }
        text => clock_seconds(text)?,
    };
    let sign = if zone.starts_with('-') { -1.0 } else { 1.0 };
    Some((date, clock_seconds(clock.trim())? - sign * zone_s))
}

fn clock_seconds(clock: &str) -> Option<f64> {
    let parts = clock.split_terminator(':').zip([3600.0, 60.0, 1.0]);
    parts.map(|(part, unit_s)| Some(part.parse::<f64>().ok()? * unit_s)).sum()
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn origins_are_read_as_models_write_them() {
        let cases = [
            (1.5, "hours since 2024-03-20 11:00:00", "", "2024-03-20T12:30:00Z"),
            (90.0, "minutes since 2002-3-21 0:0:0", "standard", "2002-03-21T01:30:00Z"),
            (0.0, "seconds since 1992-10-8 15:15:42.0 -6:00", "", "1992-10-08T21:15:42Z"),
            (0.0, "s since 2024-01-01T05:30+0530", "", "2024-01-01T00:00:00Z"),
            (1e9, "Seconds since 1970-01-01T00:00:00Z", "", "2001-09-09T01:46:40Z"),
            (1.5, "days since 2024-02-28 UTC", "gregorian", "2024-02-29T12:00:00Z"),
            (1.5, "days since 2024-02-28", "noleap", "2024-03-01T12:00:00Z"),
            (3650.0, "days since 2000-01-01", "365_day", "2010-01-01T00:00:00Z"),
        ];
        for (value, units, calendar, expected) in cases {
            assert_eq!(decode(&[value], units, calendar), Some(vec![expected.parse().unwrap()]));
        }
    }

    #[test]
    fn what_is_not_an_instant_is_not_guessed() {
        let cases = [
            (1.0, "hours", ""),
            (1.0, "months since 2024-01-01", ""),
            (1.0, "days since 2024-01-01", "360_day"),
            (7e5, "days since 1-1-1", "standard"),
            (f64::NAN, "days since 2024-01-01", ""),
            (1e25, "days since 2024-01-01", "noleap"),
        ];
        for (value, units, calendar) in cases {
            assert_eq!(decode(&[value], units, calendar), None, "{units}");
        }
    }
}
