//! Reads reception reports: hours in which a sender and a receiver were both at work on a band.

use jiff::Timestamp;

use crate::Result;
use crate::earth::Position;
use crate::input::table::{CsvTable, Row};
use crate::input::{Forms, Time};

const REQUIRED: [&str; 8] =
    ["heard", "time_utc", "tx_lat", "tx_lon", "rx_lat", "rx_lon", "freq_mhz", "power_dbm"];

#[derive(Debug, Clone, PartialEq)]
pub struct Report {
    /// Reports of one set are scored together. In lower case; empty if the file has no sets.
    pub set: String,
    pub time: Timestamp,
    pub tx: Position,
    pub rx: Position,
    pub frequency_mhz: f64,
    pub power_dbm: f64,
    pub heard: bool,
    /// Without these, the drivers come from published space weather.
    pub f107: Option<f64>,
    pub kp: Option<f64>,
}

impl Report {
    /// Whether a file is one of reception reports.
    pub fn recognises(bytes: &[u8]) -> bool {
        CsvTable::read(bytes, "tx_lat").is_ok_and(|table| table.has(REQUIRED[0]))
    }

    pub fn read_all(bytes: &[u8]) -> Result<Vec<Self>> {
        let table = CsvTable::read(bytes, "tx_lat")?;
        table.require(&REQUIRED)?;
        table.rows().map(|row| Self::read(&row)).collect()
    }

    fn read(row: &Row<'_>) -> Result<Self> {
        let place = |lat: &str, lon: &str| -> Result<Position> {
            Ok(Position::new(row.number(lat, -90.0..=90.0)?, row.number(lon, -360.0..=360.0)?))
        };
        let time = Time::from_text::<serde_json::Error>(row.cell("time_utc"));
        Ok(Self {
            set: row.cell("set").to_lowercase(),
            time: time.or_else(|_| row.refuse("time_utc", "an ISO 8601 time"))?.0,
            tx: place("tx_lat", "tx_lon")?,
            rx: place("rx_lat", "rx_lon")?,
            frequency_mhz: row.number("freq_mhz", 1.0..=60.0)?,
            power_dbm: row.number("power_dbm", -30.0..=100.0)?,
            heard: match row.cell("heard").to_ascii_lowercase().as_str() {
                "true" | "yes" => true,
                "false" | "no" => false,
                _ => row.whole("heard", 0.0..=1.0)? == 1,
            },
            f107: row.optional("f107", 50.0..=500.0)?,
            kp: row.optional("kp", 0.0..=9.0)?,
        })
    }
}
