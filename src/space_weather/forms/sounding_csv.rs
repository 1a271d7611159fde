//! A plain table of soundings, one a row.

use super::time;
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

/// The index of the line that names the columns, if this is such a file.
pub fn header_line(text: &str) -> Option<usize> {
    let is_header = |line: String| [TIME, LAT, LON].iter().all(|names| line.contains(names[0]));
    text.lines().take(50).map(str::to_ascii_lowercase).position(is_header)
}

pub fn parse(text: &str, header_line: usize) -> Result<Records, Fault> {
    // Titles are blanked, since one may have a column's name in it, and lines keep their numbers.
    let lines = text.split_inclusive('\n').enumerate();
    let text: String = lines.map(|(i, line)| if i < header_line { "\n" } else { line }).collect();
    let (table, overlong) =
        CsvTable::read_skipping(text.as_bytes(), TIME[0]).map_err(|error| error.message)?;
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
    for error in overlong {
        records.skipped.count(error.message);
    }
    for row in table.rows() {
        records.add_sounding(format_args!("line {}", row.line), sounding(&row, columns));
    }
    Ok(records)
}

fn sounding(row: &Row, columns: [&str; 7]) -> Result<Sounding, Fault> {
    let [when, lat, lon, fof2, hmf2, muf, confidence] = columns;
    let optional = |column: &str| match row.cell(column) {
        "---" => Ok(None),
        cell => row.optional(column, f64::MIN..=f64::MAX).map_err(|_| {
            format!("{column} is {}, which is not one plain number", super::quoted(cell))
        }),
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
