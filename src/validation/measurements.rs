//! Reads measured field strengths, laid out as CCIR Data Bank D1 is in CSV.

use jiff::Timestamp;

use crate::Result;
use crate::earth::{Position, Way};
use crate::input::table::{CsvTable, Row};

const REQUIRED: [&str; 10] = [
    "tx_lat",
    "tx_lon",
    "rx_lat",
    "rx_lon",
    "freq_mhz",
    "year",
    "month",
    "r12",
    "hour_ut",
    "field_dbuvm",
];

/// A monthly median field strength, for 1 kW e.i.r.p.
#[derive(Debug, Clone, PartialEq)]
pub struct Measurement {
    pub tx: Position,
    pub rx: Position,
    pub way: Way,
    /// The hour on the 15th of the month.
    pub time: Timestamp,
    pub sunspot_number: f64,
    pub frequency_mhz: f64,
    pub field_dbuvm: f64,
    /// The prediction of Recommendation ITU-R P.533, if the file has it.
    pub p533_dbuvm: Option<f64>,
}

pub fn read_measurements(bytes: &[u8]) -> Result<Vec<Measurement>> {
    let table = CsvTable::read(bytes, REQUIRED[0])?;
    table.require(&REQUIRED)?;
    table.rows().map(|row| Measurement::read(&row)).collect()
}

impl Measurement {
    fn read(row: &Row<'_>) -> Result<Measurement> {
        let place = |lat: &str, lon: &str| -> Result<Position> {
            Ok(Position::new(row.number(lat, -90.0..=90.0)?, row.number(lon, -360.0..=360.0)?))
        };
        let way = match row.cell("path").to_ascii_lowercase().as_str() {
            "short" | "" => Way::Short,
            "long" => Way::Long,
            _ => return row.refuse("path", "`short` or `long`"),
        };
        let date = jiff::civil::date(
            row.whole("year", 1900.0..=2100.0)? as i16,
            row.whole("month", 1.0..=12.0)? as i8,
            15,
        );
        // Hour 24 is midnight.
        let time = jiff::tz::Offset::UTC.to_timestamp(date.at(
            row.whole("hour_ut", 0.0..=24.0)? as i8 % 24,
            0,
            0,
            0,
        ));
        let has_p533 = !row.cell("p533_dbuvm").is_empty();
        Ok(Measurement {
            tx: place("tx_lat", "tx_lon")?,
            rx: place("rx_lat", "rx_lon")?,
            way,
            time: time.or_else(|_| row.refuse("year", "a year"))?,
            sunspot_number: row.number("r12", 0.0..=400.0)?,
            frequency_mhz: row.number("freq_mhz", 1.0..=50.0)?,
            field_dbuvm: row.number("field_dbuvm", -200.0..=98.0)?,
            p533_dbuvm: has_p533.then(|| row.number("p533_dbuvm", -1000.0..=200.0)).transpose()?,
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::read_measurements;

    const CLEAN: &str = "tx_lat,tx_lon,rx_lat,rx_lon,path,freq_mhz,year,month,r12,hour_ut,field_dbuvm\n\
                         50.5,4,40,-3.5,short,9.5,1990,6,120,24,21\n";

    #[test]
    fn a_spreadsheet_export_reads_as_the_clean_file_does() {
        let export = format!(
            "\u{feff}My measurements\r\n\r\n{};;;\r\n",
            CLEAN.replace(',', ";").replace('.', ",").to_uppercase()
        );
        let clean = read_measurements(CLEAN.as_bytes()).unwrap();
        assert_eq!(clean[0].time.to_string(), "1990-06-15T00:00:00Z");
        assert_eq!(read_measurements(export.as_bytes()).unwrap(), clean);
    }

    #[test]
    fn a_bad_cell_is_named_with_its_line() {
        let error = read_measurements(CLEAN.replace("9.5", "9500").as_bytes()).unwrap_err();
        assert_eq!(
            error.to_string(),
            "freq_mhz: on line 2 must be a number from 1 to 50, not \"9500\""
        );
        assert!(
            read_measurements(CLEAN.replace("r12", "ssn").as_bytes())
                .unwrap_err()
                .message
                .contains("`r12`")
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]
        #[test]
        fn a_damaged_file_is_read_in_range_or_refused(at in 0..CLEAN.len(), noise in prop::collection::vec(any::<u8>(), 0..6)) {
            let damaged = [&CLEAN.as_bytes()[..at], &noise, &CLEAN.as_bytes()[at + 1..]].concat();
            match read_measurements(&damaged) {
                Ok(rows) => prop_assert!(rows.iter().all(|row| row.tx.lat_deg.abs() <= 90.0 && row.field_dbuvm.is_finite())),
                Err(error) => prop_assert!(!error.message.is_empty()),
            }
        }
    }
}
