//! The forms with one day on each line of plain text.

use std::f64::consts::TAU;

use super::fields::{AP, CUT_SHORT, FLUX, KP, KP_TENTHS, MEAN_FLUX, check_whole, day, each_line};
use crate::input::account::Flaw;
use crate::space_weather::records::{Fault, Quality, Records, SLOTS_PER_DAY, StatedMean};

/// Cuts a line into runs of (count, width) fields, which may touch.
fn cut<'a>(line: &'a str, runs: &[(usize, usize)]) -> Result<Vec<&'a str>, Flaw> {
    let mut fields = Vec::new();
    let mut rest = line;
    for &(count, width) in runs {
        for _ in 0..count {
            let (field, after) = rest.split_at_checked(width).ok_or(CUT_SHORT)?;
            fields.push(field);
            rest = after;
        }
    }
    Ok(fields)
}

/// CelesTrak's SW-All.txt and SW-Last5Years.txt. Kp is in tenths, and adjusted flux comes first.
pub fn celestrak(text: &str) -> Result<Records, Fault> {
    const RUNS: [(usize, usize); 11] =
        [(1, 4), (2, 3), (1, 5), (9, 3), (11, 4), (1, 2), (1, 4), (1, 6), (1, 2), (2, 6), (3, 6)];
    let (mut records, mut section) = (Records::default(), None);
    let account = each_line(text, |line, bad| {
        match (line.trim(), section) {
            ("BEGIN OBSERVED", _) => section = Some(Quality::Observed),
            ("BEGIN DAILY_PREDICTED", _) => section = Some(Quality::Daily),
            ("BEGIN MONTHLY_PREDICTED", _) => section = Some(Quality::Monthly),
            (marker, _) if marker.starts_with("END ") => section = None,
            (_, None) => {}
            (_, Some(quality)) => {
                let fields = cut(line, &RUNS)?;
                let day = day(fields[0], fields[1], fields[2])?;
                for (i, slot) in (0..8).zip(day * SLOTS_PER_DAY..) {
                    let kp = KP_TENTHS.read(fields[5 + i], bad).map(|tenths| tenths / 10.0);
                    records.add_slot(slot, kp, AP.read(fields[14 + i], bad), quality);
                }
                let [trailing, centred] = [32, 31].map(|i| MEAN_FLUX.read(fields[i], bad));
                let mean = StatedMean::trailing(trailing, 81).or(StatedMean::centred(centred, 81));
                records.add_flux(day, FLUX.read(fields[30], bad), mean, quality);
            }
        }
        Ok(())
    });
    if section.is_some() {
        return Err("it is cut short: its last section has no END".into());
    }
    Ok(Records { account, ..records })
}

/// GFZ's Kp_ap_Ap_SN_F107 files, whose fields are separated by blanks.
pub fn gfz(text: &str) -> Result<Records, Fault> {
    let mut records = Records::default();
    let account = each_line(text, |line, bad| {
        let fields: Vec<&str> = line.split_whitespace().collect();
        match fields.len() {
            28 => {}
            ..28 => return Err(CUT_SHORT.into()),
            _ => return Err("the line has more than the 28 fields of Kp_ap_Ap_SN_F107".into()),
        }
        let day = day(fields[0], fields[1], fields[2])?;
        for (i, slot) in (0..8).zip(day * SLOTS_PER_DAY..) {
            let (kp, ap) = (KP.read(fields[7 + i], bad), AP.read(fields[15 + i], bad));
            records.add_slot(slot, kp, ap, Quality::Observed);
        }
        records.add_flux(day, FLUX.read(fields[25], bad), None, Quality::Observed);
        Ok(())
    });
    check_whole(text, &account)?;
    Ok(Records { account, ..records })
}

/// IRI's apf107.dat. It has no Kp, its years start at 58 for 1958, and its flux is adjusted to 1 AU.
pub fn apf107(text: &str) -> Result<Records, Fault> {
    let mut records = Records::default();
    let account = each_line(text, |line, bad| {
        let fields = cut(line, &[(13, 3), (3, 5)])?;
        let century =
            if fields[0].trim().parse().is_ok_and(|year: u8| year < 58) { 20 } else { 19 };
        let day = day(&format!("{century}{:0>2}", fields[0].trim()), fields[1], fields[2])?;
        for (i, slot) in (0..8).zip(day * SLOTS_PER_DAY..) {
            records.add_slot(slot, None, AP.read(fields[3 + i], bad), Quality::Observed);
        }
        let daily = FLUX.read(fields[13], bad).map(|flux| flux * nearness(day, 1.0));
        // Averaging over 81 days leaves 92 % of the yearly swing.
        let mean = MEAN_FLUX.read(fields[14], bad).map(|flux| flux * nearness(day, 0.92));
        records.add_flux(day, daily, StatedMean::centred(mean, 81), Quality::Observed);
        Ok(())
    });
    check_whole(text, &account)?;
    Ok(Records { account, ..records })
}

/// The inverse square of the Sun's distance in AU, with its departure from 1 scaled by `swing`.
fn nearness(day: i64, swing: f64) -> f64 {
    const ECCENTRICITY: f64 = 0.0167;
    // A mean perihelion fell 2.9 days into 1970, and the flux is read at about 0.8 of a day.
    let anomaly = TAU * (day as f64 - 2.1) / 365.259_64;
    let distance_au = 1.0 - ECCENTRICITY * anomaly.cos() + (ECCENTRICITY * anomaly.sin()).powi(2);
    1.0 + swing * (distance_au.powi(-2) - 1.0)
}
