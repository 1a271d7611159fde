//! A plain table of soundings, one a row.

use super::sounding::SoundingCells;
use crate::input::account::Account;
use crate::input::table::{CsvText, PlaceColumns, TimeColumns};
use crate::space_weather::records::{Fault, Records};

const FOF2: &[&str] = &["fof2mhz", "fof2"];
const HMF2: &[&str] = &["hmf2km", "hmf2"];
const MUF: &[&str] = &["muf3000mhz", "muf3000", "muf3000f2", "mufd", "mufdmhz"];
const CONFIDENCE: &[&str] = &["confidence", "cs"];
const FOES: &[&str] = &["foesmhz", "foes"];
/// A station is known by its place, so its name says nothing more.
const STATION: &[&str] = &["station", "name", "code", "ursi"];

/// The table in this text, if it is one of soundings.
pub fn table(text: &str) -> Option<CsvText<'_>> {
    CsvText::under_header(text, |headings| {
        TimeColumns::are_in(headings) && PlaceColumns::are_in(headings, &[""])
    })
}

pub fn parse(table: &CsvText<'_>) -> Result<Records, Fault> {
    let mut headings = table.headings();
    let time = TimeColumns::take(&mut headings)?;
    let place = PlaceColumns::take(table, &mut headings, &[""])?;
    let measured =
        [headings.take(FOF2)?, headings.take(HMF2)?, headings.take(MUF)?, headings.take(FOES)?];
    if measured == [None; 4] {
        return Err(
            "the header must have one of the columns fof2_mhz, hmf2_km and muf3000_mhz".into()
        );
    }
    let confidence = headings.take(CONFIDENCE)?;
    headings.take(STATION)?;
    let (mut records, mut account) = (Records::default(), Account::default());
    account.unused_columns = headings.passed_over();
    table.read_rows(&mut account, |row, bad| {
        let [fof2_mhz, hmf2_km, muf3000_mhz, foes_mhz] =
            &measured.map(|column| row.number_text(column));
        let confidence = &row.number_text(confidence);
        let cells = SoundingCells { fof2_mhz, hmf2_km, muf3000_mhz, foes_mhz, confidence };
        records.add_sounding(cells.read(place.read(row, bad)?, time.read(row)?, bad)?);
        Ok(())
    });
    Ok(Records { account, ..records })
}
