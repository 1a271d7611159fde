//! The JSON of NOAA's Space Weather Prediction Center: Kp, the flux, GOES X-rays and protons, and
//! the solar wind's magnetic field.

use std::ops::RangeInclusive;

use jiff::Timestamp;

use super::fields::{AP, FLUX, KP, MEAN_FLUX, NO_MEASUREMENT};
use crate::input::account::{Account, BadCells, Flaw};
use crate::input::{JsonRow, cell, each_json_row, number_in_text};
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
    let (mut records, mut account) = (Records::default(), Account::default());
    let mut has_other_channels = false;
    each_json_row(text, &mut account, |row, bad| {
        let (series, column, range) = match &*row.text("energy") {
            "0.1-0.8nm" => (&mut records.xrays_w_m2, "flux", XRAYS_W_M2),
            ">=10 MeV" => (&mut records.protons_pfu, "flux", PROTONS_PFU),
            "" if !row.has("by_gsm") => return add_indices(&row, bad, &mut records),
            // Two spacecraft report the solar wind, and SWPC marks the one that it trusts.
            "" if row.text("active") == "false" => return Ok(()),
            "" => (&mut records.by_nt, "by_gsm", BY_NT),
            _ => {
                has_other_channels = true;
                return Ok(());
            }
        };
        // Spacecraft drop out as a matter of course, and leave a null or a fill value.
        let text = row.text(column);
        let value = number_in_text(&text).filter(|value| range.contains(value));
        let value = value.ok_or_else(|| Flaw::in_text(NO_MEASUREMENT, &text))?;
        series.insert(time_of(&row)?.as_second(), value);
        Ok(())
    })?;
    if has_other_channels && records.is_empty() && account.rows.is_empty() {
        return Err("it has neither the X-rays of 0.1-0.8nm nor the protons of >=10 MeV".into());
    }
    Ok(Records { account, ..records })
}

fn time_of(row: &JsonRow) -> Result<Timestamp, Flaw> {
    let tag = row.text("time_tag");
    cell::time(&if tag.is_empty() { row.text("TimeStamp") } else { tag })
}

fn add_indices(row: &JsonRow, bad: &mut BadCells, records: &mut Records) -> Result<(), Flaw> {
    if !["kp", "a_running", "flux"].iter().any(|name| row.has(name)) {
        return Err("there is no Kp and no flux".into());
    }
    let slot = slot_number(time_of(row)?);
    let is = |name: &str, usual: &str| {
        let text = row.text(name);
        text.is_empty() || text.eq_ignore_ascii_case(usual)
    };
    let quality = if is("observed", "observed") { Quality::Observed } else { Quality::Predicted };
    let (kp, ap) = (KP.read(&row.text("kp"), bad), AP.read(&row.text("a_running"), bad));
    records.add_slot(slot, kp, ap, quality);
    // The flux is read three times a day, and the index is the noon reading at 2800 MHz.
    let frequency_mhz = number_in_text(&row.text("frequency"));
    if is("reporting_schedule", "noon") && frequency_mhz.is_none_or(|mhz| mhz == 2800.0) {
        let mean = StatedMean::trailing(MEAN_FLUX.read(&row.text("ninety_day_mean"), bad), 90);
        let daily = FLUX.read(&row.text("flux"), bad);
        records.add_flux(slot.div_euclid(SLOTS_PER_DAY), daily, mean, quality);
    }
    Ok(())
}
