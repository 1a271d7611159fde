//! Reads ionosonde records from a CSV table.

use serde::de::value::Error as TextError;

use crate::earth::Position;
use crate::input::table::{CsvTable, Row};
use crate::input::{BySign, Forms, Kp, Time};
use crate::ionosphere::nowcast::{FOF2_MHZ, HMF2_KM, MUF3000_MHZ, Observation};
use crate::{Error, ErrorKind, Result};

/// One row: a sounding, and whichever drivers the table has columns for.
#[derive(Debug, Clone, PartialEq)]
pub struct Record {
    pub station: String,
    pub observation: Observation,
    pub f107: Option<f64>,
    pub kp: Option<f64>,
    pub by_positive: Option<bool>,
}

/// A table's soundings, in order of time.
#[derive(Debug, PartialEq)]
pub struct Records {
    pub records: Vec<Record>,
    /// The rows that have no measurement.
    pub empty_rows: usize,
}

/// The names that the table gives to the columns that have more than one.
struct Columns {
    time: &'static str,
    fof2: &'static str,
    hmf2: &'static str,
    f107: Option<&'static str>,
}

impl Records {
    /// Whether a file has the header of such a table. The fault in any other is for another reader
    /// to name.
    pub fn recognises(bytes: &[u8]) -> bool {
        measurement_column(bytes).is_some()
    }

    pub fn read(bytes: &[u8]) -> Result<Self> {
        let table = CsvTable::read(bytes, measurement_column(bytes).unwrap_or("fof2_mhz"))?;
        let either = |name, other| if table.has(other) && !table.has(name) { other } else { name };
        let columns = Columns {
            time: either("time_utc", "time"),
            fof2: either("fof2_mhz", "fof2"),
            hmf2: either("hmf2_km", "hmf2"),
            // The maps follow a smoothed flux better than the day's.
            f107: Some(either("f107_81", "f107")).filter(|name| table.has(name)),
        };
        let optional = ["station", columns.fof2, columns.hmf2, "muf3000_mhz", "kp", "by"];
        let present = optional.into_iter().chain(columns.f107).filter(|name| table.has(name));
        table.require(&present.chain(["lat", "lon", columns.time]).collect::<Vec<_>>())?;

        let read = table.rows().map(|row| Record::read(&row, &table, &columns));
        let rows: Vec<Option<Record>> = read.collect::<Result<_>>()?;
        let count = rows.len();
        let mut records: Vec<Record> = rows.into_iter().flatten().collect();
        if records.is_empty() {
            let message = "no row has a value of `fof2_mhz`, `hmf2_km` or `muf3000_mhz`";
            return Err(Error::new(ErrorKind::Malformed, message));
        }
        records.sort_by_key(|record| (record.observation.time, record.observation.key()));
        Ok(Self { empty_rows: count - records.len(), records })
    }
}

/// The first of the measurements that the header names. A title above it may name one too.
fn measurement_column(bytes: &[u8]) -> Option<&'static str> {
    let text = crate::input::text::decode(bytes).ok()?;
    let has_cell = |line: &str, name: &str| {
        let mut cells = line.split([',', ';', '\t', '|']).map(|cell| cell.trim().trim_matches('"'));
        cells.any(|cell| cell.replace(' ', "_").eq_ignore_ascii_case(name))
    };
    let names = ["fof2_mhz", "hmf2_km", "muf3000_mhz", "fof2", "hmf2"];
    text.lines().take(100).find_map(|line| names.into_iter().find(|name| has_cell(line, name)))
}

impl Record {
    fn read(row: &Row<'_>, table: &CsvTable, columns: &Columns) -> Result<Option<Self>> {
        let fof2_mhz = row.optional(columns.fof2, FOF2_MHZ)?;
        let hmf2_km = row.optional(columns.hmf2, HMF2_KM)?;
        let muf3000_mhz = row.optional("muf3000_mhz", MUF3000_MHZ)?;
        if fof2_mhz.or(hmf2_km).or(muf3000_mhz).is_none() {
            return Ok(None);
        }
        let at =
            Position::new(row.number("lat", -90.0..=90.0)?, row.number("lon", -360.0..=360.0)?);
        let Time(time) = cell(row, columns.time)?;
        let station = match row.cell("station") {
            "" => format!("{:.2}, {:.2}", at.lat_deg, at.lon_deg),
            name => name.to_owned(),
        };
        Ok(Some(Self {
            station,
            observation: Observation {
                at,
                time,
                fof2_mhz,
                hmf2_km,
                muf3000_mhz,
                foes_mhz: None,
                confidence: 1.0,
            },
            f107: columns.f107.map(|name| row.number(name, 50.0..=500.0)).transpose()?,
            kp: table.has("kp").then(|| cell(row, "kp")).transpose()?.map(|Kp(kp)| kp),
            by_positive: table
                .has("by")
                .then(|| cell(row, "by"))
                .transpose()?
                .map(|BySign(sign)| sign),
        }))
    }
}

/// A cell in any of the forms that a request's field takes.
fn cell<T: Forms>(row: &Row<'_>, column: &str) -> Result<T> {
    T::from_text::<TextError>(row.cell(column)).or_else(|_| row.refuse(column, T::ACCEPTS))
}

#[cfg(test)]
mod tests {
    use super::Records;

    const CLEAN: &str = "station,lat,lon,time_utc,fof2_mhz,kp\n\
                         B,50.5,4,2020-06-01T13:00Z,5.25,2\n\
                         B,50.5,4,2020-06-01T14:00Z,,2\n\
                         A,40,-3.5,2020-06-01T12:00Z,6.5,5-\n";

    #[test]
    fn a_spreadsheet_export_reads_as_the_clean_file_does() {
        let cells = CLEAN.replace(',', ";").replace('.', ",").to_uppercase();
        let export = format!("\u{feff}My foF2 records\r\n\r\n{cells};;;\r\n");
        let clean = Records::read(CLEAN.as_bytes()).unwrap();
        assert_eq!((clean.empty_rows, clean.records[0].kp), (1, Some(4.67)));
        assert_eq!(Records::read(export.as_bytes()).unwrap(), clean);
    }

    #[test]
    fn a_bad_cell_is_named_with_its_line() {
        let error = Records::read(CLEAN.replace("6.5", "6500").as_bytes()).unwrap_err();
        let expected = "fof2_mhz: on line 4 must be a number from 0.1 to 50, not \"6500\"";
        assert_eq!(error.to_string(), expected);
    }
}
