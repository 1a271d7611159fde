//! Reads reception reports: hours in which a sender and a receiver were both at work on a band.

use std::sync::Arc;

use jiff::Timestamp;

use crate::Result;
use crate::earth::Position;
use crate::input::table::{CsvTable, Row};
use crate::input::{Forms, Time};
use crate::math::ratio;
use crate::reports::{Report, Tally};

const REQUIRED: [&str; 8] =
    ["heard", "time_utc", "tx_lat", "tx_lon", "rx_lat", "rx_lon", "freq_mhz", "power_dbm"];

#[derive(Debug, Clone, PartialEq)]
pub struct ReceptionRow {
    /// Reports of one set are scored together. In lower case; empty if the file has no sets.
    pub set: String,
    pub time: Timestamp,
    pub tx: Position,
    pub rx: Position,
    /// In upper case.
    pub ids: [Option<Arc<str>>; 2],
    pub frequency_mhz: f64,
    pub power_dbm: f64,
    /// The share of the chances on which the signal was heard.
    pub heard_share: f64,
    /// Absent if the file says only whether the hour had a spot.
    pub chances: Option<u32>,
    /// The median of the spots.
    pub snr_db: Option<f64>,
    /// Without these, the drivers come from published space weather.
    pub f107: Option<f64>,
    pub kp: Option<f64>,
}

impl ReceptionRow {
    /// Whether a file is one of reception reports.
    pub fn recognises(bytes: &[u8]) -> bool {
        CsvTable::read(bytes, "tx_lat").is_ok_and(|table| table.has(REQUIRED[0]))
    }

    pub fn read_all(bytes: &[u8]) -> Result<Vec<Self>> {
        let table = CsvTable::read(bytes, "tx_lat")?;
        table.require(&REQUIRED)?;
        table.rows().map(|row| Self::read(&row)).collect()
    }

    /// The same as a report to learn from.
    pub fn as_report(&self, threshold_db: f64) -> Report {
        let (chances, [tx_id, rx_id]) = (self.chances.unwrap_or(1), self.ids.clone());
        let Self { time, tx, rx, frequency_mhz, snr_db, .. } = *self;
        let tally =
            Some(Tally { chances, heard: (self.heard_share * f64::from(chances)).round() as u32 });
        Report {
            time,
            tx,
            rx,
            frequency_mhz,
            snr_db,
            threshold_db,
            power_w: Some(ratio(self.power_dbm - 30.0)),
            tally,
            tx_id,
            rx_id,
        }
    }

    fn read(row: &Row<'_>) -> Result<Self> {
        let place = |lat: &str, lon: &str| -> Result<Position> {
            Ok(Position::new(row.number(lat, -90.0..=90.0)?, row.number(lon, -360.0..=360.0)?))
        };
        let time = Time::from_text::<serde_json::Error>(row.cell("time_utc"));
        let chances = (!row.cell("chances").is_empty()).then(|| row.whole("chances", 1.0..=1e6));
        let chances = chances.transpose()?.map(|count| count as u32);
        let most = f64::from(chances.unwrap_or(1));
        Ok(Self {
            set: row.cell("set").to_lowercase(),
            time: time.or_else(|_| row.refuse("time_utc", "an ISO 8601 time"))?.0,
            tx: place("tx_lat", "tx_lon")?,
            rx: place("rx_lat", "rx_lon")?,
            ids: ["tx_id", "rx_id"].map(|column| {
                Some(row.cell(column))
                    .filter(|id| !id.is_empty())
                    .map(|id| id.to_uppercase().into())
            }),
            frequency_mhz: row.number("freq_mhz", 1.0..=60.0)?,
            power_dbm: row.number("power_dbm", -30.0..=100.0)?,
            heard_share: match row.cell("heard").to_ascii_lowercase().as_str() {
                "true" | "yes" => 1.0,
                "false" | "no" => 0.0,
                _ => row.whole("heard", 0.0..=most)? as f64 / most,
            },
            chances,
            snr_db: row.optional("snr_db", -100.0..=150.0)?,
            f107: row.optional("f107", 50.0..=500.0)?,
            kp: row.optional("kp", 0.0..=9.0)?,
        })
    }
}
