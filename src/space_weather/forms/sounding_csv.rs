//! A plain table of soundings, one a row.

use super::fields::{quoted, time};
use crate::input::table::{CsvTable, Row};
use crate::space_weather::records::{Fault, Records, Sounding};

/// The names that each column may have. The first is the one that messages give.
const TIME: &[&str] = &["time", "time_utc"];
const LAT: &[&str] = &["lat", "latitude", "lat_deg"];
const LON: &[&str] = &["lon", "longitude", "lon_deg"];
const FOF2: &[&str] = &["fof2_mhz", "fof2"];
const HMF2: &[&str] = &["hmf2_km", "hmf2"];
const MUF: &[&str] = &["muf3000_mhz", "muf3000", "mufd"];
const CONFIDENCE: &[&str] = &["confidence", "cs"];

/// The table in these bytes, if it is one of soundings.
pub fn table(bytes: &[u8]) -> crate::Result<Option<CsvTable>> {
    CsvTable::under_header(bytes, |header| {
        [TIME, LAT, LON].iter().all(|names| header.iter().any(|name| names.contains(&&**name)))
    })
}

pub fn parse(table: &CsvTable) -> Result<Records, Fault> {
    let column = |names: &[&'static str]| *names.iter().find(|n| table.has(n)).unwrap_or(&names[0]);
    let columns = [TIME, LAT, LON, FOF2, HMF2, MUF, CONFIDENCE].map(column);
    let measured: Vec<&str> =
        columns[3..6].iter().copied().filter(|name| table.has(name)).collect();
    if measured.is_empty() {
        return Err(
            "the header must have one of the columns fof2_mhz, hmf2_km and muf3000_mhz".into()
        );
    }
    table.require(&[&columns[..3], &measured].concat()).map_err(|error| error.message)?;
    let mut records = Records::default();
    for row in table.rows() {
        let sounding = match row.misshapen() {
            Some(fault) => Err(format!("it {fault}")),
            None => sounding(&row, columns),
        };
        records.add_sounding(format_args!("line {}", row.line), sounding);
    }
    Ok(records)
}

fn sounding(row: &Row, columns: [&str; 7]) -> Result<Sounding, Fault> {
    let [when, lat, lon, fof2, hmf2, muf, confidence] = columns;
    let optional = |column: &str| match row.cell(column) {
        "---" => Ok(None),
        cell => row
            .optional(column, f64::MIN..=f64::MAX)
            .map_err(|_| format!("{column} is {}, which is not one plain number", quoted(cell))),
    };
    Ok(Sounding {
        lat_deg: optional(lat)?.ok_or("it has no latitude")?,
        lon_deg: optional(lon)?.ok_or("it has no longitude")?,
        time: time(row.cell(when))?,
        fof2_mhz: optional(fof2)?,
        hmf2_km: optional(hmf2)?,
        muf3000_mhz: optional(muf)?,
        confidence: optional(confidence)?,
    })
}
