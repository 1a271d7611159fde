//! prop.kc2g.com's `stations.json`: the latest sounding of each station, however old.

use std::ops::RangeInclusive;

use super::sounding::SoundingCells;
use crate::input::account::{Account, BadCells, Flaw};
use crate::input::{JsonRow, cell, each_json_row, position_at};
use crate::ionosphere::nowcast::{MUF3000_MHZ, Observation};
use crate::space_weather::records::{Fault, Records};

/// The propagation factor M(3000)F2 of any peak from 80 to 1000 km lies within this.
const FACTOR: RangeInclusive<f64> = 1.0..=6.0;

pub fn parse(text: &str) -> Result<Records, Fault> {
    let (mut records, mut account) = (Records::default(), Account::default());
    each_json_row(text, &mut account, |row, bad| {
        sounding(&row, bad).map(|one| records.add_sounding(one))
    })?;
    Ok(Records { account, ..records })
}

fn sounding(row: &JsonRow, bad: &mut BadCells) -> Result<Observation, Flaw> {
    const NO_PLACE: &str = "the station's place is missing";
    let station = row.object("station").ok_or("the station is missing")?;
    let lat = cell::number(&station.text("latitude"), "the latitude", -90.0..=90.0)?;
    let lon = cell::number(&station.text("longitude"), "the longitude", -360.0..=360.0)?;
    let at = lat.zip(lon).and_then(|(lat, lon)| position_at(lat, lon).ok()).ok_or(NO_PLACE)?;
    let cells = SoundingCells {
        fof2_mhz: &row.text("fof2"),
        hmf2_km: &row.text("hmf2"),
        muf3000_mhz: &row.text("mufd"),
        foes_mhz: &row.text("foes"),
        confidence: &row.text("cs"),
    };
    let sounding = cells.read(at, cell::time(&row.text("time"))?, bad)?;
    let from_factor = || {
        let factor = bad.spare(cell::number(&row.text("md"), "M(3000)F2", FACTOR))?;
        Some(factor * sounding.fof2_mhz?).filter(|mhz| MUF3000_MHZ.contains(mhz))
    };
    Ok(Observation { muf3000_mhz: sounding.muf3000_mhz.or_else(from_factor), ..sounding })
}
