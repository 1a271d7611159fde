//! The layouts in which the indices and measurements are published. A file's content says which it has.

mod celestrak_csv;
mod daily_lines;
mod fields;
mod giro;
mod kc2g;
mod sounding;
mod sounding_csv;
mod swpc;

use self::fields::{NO_MEASUREMENT, is_content};
use super::records::{Fault, Records};
use crate::input::text;
use crate::{Error, ErrorKind, Result};

/// Reads a file of indices, X-rays, protons or solar wind. It may have none.
pub fn parse(bytes: &[u8]) -> Result<Records> {
    let text = text::decode(bytes)?;
    let mut lines = text.lines().filter(|line| is_content(line)).map(str::trim);
    let Some(first) = lines.clone().next() else { return Ok(Records::default()) };
    let year = |line: &str| Some(line.split_whitespace().next()?.len()).filter(|_| is_daily(line));
    unless_all_bad(if first.starts_with(['[', '{']) {
        swpc::parse(&text)
    } else if let Some(table) = celestrak_csv::table(&text) {
        celestrak_csv::parse(&text, &table)
    } else if text.lines().any(|line| line.starts_with("BEGIN ")) {
        daily_lines::celestrak(&text)
    } else if let Some(digits) = lines.find_map(year) {
        if digits == 4 { daily_lines::gfz(&text) } else { daily_lines::apf107(&text) }
    } else {
        Err("it is none of CelesTrak's SW-All.csv and SW-All.txt, GFZ's Kp_ap_Ap_SN_F107.txt, \
             IRI's apf107.dat and SWPC's JSON of Kp, flux, X-rays, protons or solar wind"
            .into())
    })
}

/// Whether a line starts with a year and a month.
fn is_daily(line: &str) -> bool {
    line.split_whitespace().take(2).filter(|word| word.parse::<u16>().is_ok()).count() == 2
}

/// Reads a file of ionosonde soundings. It may have none, as when a station is silent.
pub fn parse_soundings(bytes: &[u8]) -> Result<Records> {
    let text = text::decode(bytes)?;
    unless_all_bad(if text.trim_start().starts_with(['[', '{']) {
        kc2g::parse(&text)
    } else if let Some(table) = sounding_csv::table(&text) {
        sounding_csv::parse(&table)
    } else if giro::is_table(&text) {
        giro::parse(&text)
    } else if text.lines().all(|line| !is_content(line) || giro::says_no_data(line)) {
        Ok(Records::default())
    } else {
        Err("it is none of prop.kc2g.com's stations.json, a GIRO table, and a CSV file with the \
             columns time, lat, lon and fof2_mhz"
            .into())
    })
}

/// A file with no rows, or whose instrument measured nothing, is empty. One that gives nothing for
/// any other reason is broken.
fn unless_all_bad(records: Result<Records, Fault>) -> Result<Records> {
    let checked = records.and_then(|records| {
        let account = &records.account;
        let mut losses = account.rows.iter().chain(&account.cells);
        match losses.find(|loss| loss.reason != NO_MEASUREMENT) {
            Some(loss) if records.is_empty() => {
                Err(format!("none of its rows can be used; {loss}"))
            }
            _ => Ok(records),
        }
    });
    checked.map_err(|fault| Error::new(ErrorKind::Malformed, fault))
}
