//! The layouts in which the indices and measurements are published. A file's content says which it has.

mod celestrak_csv;
mod columns;
mod fields;
mod giro;
mod json_rows;
mod kc2g;
mod sounding_csv;
mod swpc;

use super::records::{Fault, Records};
use crate::input::text;
use crate::{Error, ErrorKind, Result};

/// Reads a file of indices, X-rays, protons or solar wind.
pub fn parse(bytes: &[u8]) -> Result<Records> {
    let text = text::decode(bytes)?;
    let is_content = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with('#');
    let first = text.lines().find(is_content).unwrap_or_default().trim();
    let records = if first.starts_with(['[', '{']) {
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
             IRI's apf107.dat and SWPC's JSON of Kp, flux, X-rays, protons or solar wind"
            .into())
    };
    match records {
        Ok(records) if records.is_empty() && records.skipped.rows == 0 => {
            Err("it holds no Kp and no flux".into())
        }
        other => other.and_then(unless_all_skipped),
    }
    .map_err(|fault| Error::new(ErrorKind::Malformed, fault))
}

/// Reads a file of ionosonde soundings. It may have none, as when a station is silent.
pub fn parse_soundings(bytes: &[u8]) -> Result<Records> {
    let text = text::decode(bytes)?;
    let records = if text.trim_start().starts_with(['[', '{']) {
        kc2g::parse(&text)
    } else if let Some(table) = sounding_csv::table(bytes)? {
        sounding_csv::parse(&table)
    } else if giro::is_table(&text) {
        giro::parse(&text)
    } else {
        Err("it is none of prop.kc2g.com's stations.json, a GIRO table, and a CSV file with the \
             columns time, lat, lon and fof2_mhz"
            .into())
    };
    records.and_then(unless_all_skipped).map_err(|fault| Error::new(ErrorKind::Malformed, fault))
}

fn unless_all_skipped(records: Records) -> Result<Records, Fault> {
    match &records.skipped.first {
        Some(fault) if records.is_empty() => Err(format!("none of its rows can be used; {fault}")),
        _ => Ok(records),
    }
}
