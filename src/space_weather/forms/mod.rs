//! The layouts in which the indices are published. A file's content says which it has.

mod celestrak_csv;
mod columns;
mod swpc;

use jiff::civil::Date;

use super::table::{Fault, Table, day_number};
use crate::input::text;
use crate::{Error, ErrorKind, Result};

pub fn parse(bytes: &[u8]) -> Result<Table> {
    let text = text::decode(bytes)?;
    let is_content = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with('#');
    let first = text.lines().find(is_content).unwrap_or_default().trim();
    let table = if first.starts_with('[') {
        swpc::parse(&text)
    } else if let Some(header) = celestrak_csv::header_line(&text) {
        celestrak_csv::parse(&text, header)
    } else if text.lines().any(|line| line.starts_with("BEGIN ")) {
        columns::celestrak(&text)
    } else if first.split_whitespace().next().is_some_and(|year| year.parse::<u16>().is_ok()) {
        if first.find(char::is_whitespace) == Some(4) {
            columns::gfz(&text)
        } else {
            columns::apf107(&text)
        }
    } else {
        Err("it is none of CelesTrak's SW-All.csv and SW-All.txt, GFZ's Kp_ap_Ap_SN_F107.txt, \
             IRI's apf107.dat and SWPC's JSON of Kp or flux"
            .into())
    };
    match table {
        Ok(table) if table == Table::default() => Err("it holds no Kp and no flux".into()),
        other => other,
    }
    .map_err(|fault| Error::new(ErrorKind::Malformed, fault))
}

/// A number, or none for a blank.
fn number(field: &str) -> Result<Option<f64>, Fault> {
    let field = field.trim();
    if field.is_empty() {
        return Ok(None);
    }
    let value = field.parse().ok().filter(|value: &f64| value.is_finite());
    value.map(Some).ok_or_else(|| format!("{} is not a number", quoted(field)))
}

/// The day number of a date, which must be one that the indices can have.
fn day(year: &str, month: &str, day: &str) -> Result<i64, Fault> {
    let [year, month, day] = [year, month, day].map(str::trim);
    let read = || Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok();
    let date = read().filter(|date| (1900..2200).contains(&date.year()));
    let written = || quoted(&format!("{year}-{month}-{day}"));
    date.map(day_number).ok_or_else(|| format!("{} is not a date from 1900 to 2199", written()))
}

fn quoted(field: &str) -> String {
    format!("{:?}", field.chars().take(40).collect::<String>())
}
