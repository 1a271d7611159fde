//! Reads one field of a file of indices, and the files that have a row on each line.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use crate::input::account::{Account, BadCells, Flaw, RowPlace};
use crate::input::{cell, number_in_text};
use crate::space_weather::records::{Fault, day_number};

/// The reason for a row that is sound but holds nothing, as when an instrument was off.
pub const NO_MEASUREMENT: &str = "nothing was measured";
pub const CUT_SHORT: &str = "the line is cut short";

/// What a field holds, and the values that it can have.
pub struct Index(&'static str, RangeInclusive<f64>);

pub const KP: Index = Index("Kp", 0.0..=9.0);
pub const KP_TENTHS: Index = Index("Kp in tenths", 0.0..=90.0);
pub const AP: Index = Index("ap", 0.0..=400.0);
/// A flare at the time of the reading can lift it far above any quiet Sun's.
pub const FLUX: Index = Index("the flux", 40.0..=10_000.0);
pub const MEAN_FLUX: Index = Index("the mean flux", 40.0..=500.0);

impl Index {
    /// Every form marks a missing value by a negative one or by a flux of zero, if not by a blank.
    pub fn read(&self, field: &str, bad: &mut BadCells) -> Option<f64> {
        let Self(name, range) = self;
        // No index reaches the thousands in earnest, so a comma is a decimal one.
        let field = field.replace(',', ".");
        if number_in_text(&field).is_some_and(|value| value <= 0.0 && !range.contains(&value)) {
            return None;
        }
        bad.spare(cell::number(&field, name, range.clone()))
    }
}

/// The day number of a date, which must be one that the indices can have.
pub fn day(year: &str, month: &str, day: &str) -> Result<i64, Flaw> {
    let [year, month, day] = [year, month, day].map(str::trim);
    let read = || Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok();
    let date = read().filter(|date| (1900..2200).contains(&date.year()));
    date.map(day_number).ok_or_else(|| {
        Flaw::in_text("the date is not one from 1900 to 2199", &format!("{year}-{month}-{day}"))
    })
}

pub fn is_content(line: &str) -> bool {
    !line.trim().is_empty() && !line.trim_start().starts_with('#')
}

/// Calls `read` on each line that is not blank or a comment.
pub fn each_line(
    text: &str,
    mut read: impl FnMut(&str, &mut BadCells) -> Result<(), Flaw>,
) -> Account {
    let mut account = Account::default();
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| is_content(line)) {
        account.read_row(RowPlace::Line(number), |bad| read(line, bad));
    }
    account
}

/// Refuses a file that stops within a row. That is a download that broke off: the rows that it
/// lacks are the newest, and cannot be counted.
pub fn check_whole(text: &str, account: &Account) -> Result<(), Fault> {
    let last = RowPlace::Line(text.lines().count() as u64);
    let mut short = account.rows.iter().filter(|loss| loss.reason == CUT_SHORT);
    if !text.ends_with('\n') && short.any(|loss| loss.named.iter().any(|(at, _)| *at == last)) {
        return Err(format!("it is cut short: it ends within {last}"));
    }
    Ok(())
}
