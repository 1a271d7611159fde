//! The JSON of NOAA's Space Weather Prediction Center: Kp, the flux, GOES X-rays and protons, and
//! the solar wind's magnetic field.

use std::ops::RangeInclusive;

use jiff::Timestamp;

use super::fields::time;
use super::json_rows::{JsonRow, rows};
use crate::space_weather::records::{
    Fault, Quality, Records, SLOTS_PER_DAY, StatedMean, slot_number,
};

/// From below the instrument's floor to twice the largest flare that has been seen.
const XRAYS_W_M2: RangeInclusive<f64> = 1e-10..=1e-2;
/// The largest event that GOES has seen reached 43,000.
const PROTONS_PFU: RangeInclusive<f64> = 0.0..=1e6;
/// The strongest fields at the Earth are near 100 nT. Fill values are −999 and beyond.
const BY_NT: RangeInclusive<f64> = -300.0..=300.0;

pub fn parse(text: &str) -> Result<Records, Fault> {
    // Spacecraft drop out as a matter of course. A bad row of an index means a damaged file.
    let is_from_spacecraft = text.contains("\"energy\"") || text.contains("\"by_gsm\"");
    let add = if is_from_spacecraft { add_measurement } else { add_indices };
    let mut records = Records::default();
    for (number, row) in rows(text)? {
        if let Err(fault) = row.and_then(|row| add(&row, &mut records)) {
            let fault = format!("row {number}: {fault}");
            if !is_from_spacecraft {
                return Err(fault);
            }
            records.skipped.count(fault);
        }
    }
    Ok(records)
}

fn time_of(row: &JsonRow) -> Result<Timestamp, Fault> {
    let tag = row.text("time_tag");
    time(&if tag.is_empty() { row.text("TimeStamp") } else { tag })
}

fn add_measurement(row: &JsonRow, records: &mut Records) -> Result<(), Fault> {
    let (series, column, range) = match &*row.text("energy") {
        "0.1-0.8nm" => (&mut records.xrays_w_m2, "flux", XRAYS_W_M2),
        ">=10 MeV" => (&mut records.protons_pfu, "flux", PROTONS_PFU),
        // Two spacecraft report the solar wind, and SWPC marks the one that it trusts.
        "" if row.text("active") != "false" => (&mut records.by_nt, "by_gsm", BY_NT),
        _ => return Ok(()),
    };
    let value = row.number(column)?.ok_or_else(|| format!("it has no {column}"))?;
    if !range.contains(&value) {
        return Err(format!("{column} cannot be {value:?}"));
    }
    series.insert(time_of(row)?.as_second(), value);
    Ok(())
}

fn add_indices(row: &JsonRow, records: &mut Records) -> Result<(), Fault> {
    let slot = slot_number(time_of(row)?);
    let is = |name: &str, usual: &str| {
        let text = row.text(name);
        text.is_empty() || text.eq_ignore_ascii_case(usual)
    };
    let quality = if is("observed", "observed") { Quality::Observed } else { Quality::Predicted };
    records.add_slot(slot, row.number("kp")?, row.number("a_running")?, quality)?;
    // The flux is read three times a day, and the index is the noon reading at 2800 MHz.
    if is("reporting_schedule", "noon") && row.number("frequency")?.is_none_or(|mhz| mhz == 2800.0)
    {
        let mean = StatedMean::trailing(row.number("ninety_day_mean")?, 90);
        records.add_flux(slot.div_euclid(SLOTS_PER_DAY), row.number("flux")?, mean, quality)?;
    }
    Ok(())
}
