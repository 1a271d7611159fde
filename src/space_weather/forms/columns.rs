//! The forms with one day on each line of plain text.

use std::f64::consts::TAU;

use super::fields::{day, number};
use crate::space_weather::records::{Fault, Quality, Records, SLOTS_PER_DAY, StatedMean};

/// Calls `read` on each line that is not blank or a comment, and adds the line's number to a fault.
fn each_line(
    text: &str,
    mut read: impl FnMut(&mut Records, &str) -> Result<(), Fault>,
) -> Result<Records, Fault> {
    let mut records = Records::default();
    for (line, line_number) in text.lines().zip(1..) {
        if !line.trim().is_empty() && !line.trim_start().starts_with('#') {
            read(&mut records, line).map_err(|fault| format!("line {line_number}: {fault}"))?;
        }
    }
    Ok(records)
}

/// Cuts a line into runs of (count, width) fields, which may touch.
fn cut<'a>(line: &'a str, runs: &[(usize, usize)]) -> Result<Vec<&'a str>, Fault> {
    let mut fields = Vec::new();
    let mut rest = line;
    for &(count, width) in runs {
        for _ in 0..count {
            let (field, after) = rest.split_at_checked(width).ok_or_else(|| {
                let columns: usize = runs.iter().map(|(count, width)| count * width).sum();
                format!("it must have {columns} columns of plain text, and has {}", line.len())
            })?;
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
    let mut section = None;
    let records = each_line(text, |records, line| {
        match (line.trim(), section) {
            ("BEGIN OBSERVED", _) => section = Some(Quality::Observed),
            ("BEGIN DAILY_PREDICTED", _) => section = Some(Quality::Daily),
            ("BEGIN MONTHLY_PREDICTED", _) => section = Some(Quality::Monthly),
            (marker, _) if marker.starts_with("END ") => section = None,
            (_, None) => {}
            (_, Some(quality)) => {
                let fields = cut(line, &RUNS)?;
                let day = day(fields[0], fields[1], fields[2])?;
                for i in 0..8 {
                    let kp = number(fields[5 + i])?.map(|tenths| tenths / 10.0);
                    records.add_slot(
                        day * SLOTS_PER_DAY + i as i64,
                        kp,
                        number(fields[14 + i])?,
                        quality,
                    )?;
                }
                let (trailing, centred) = (number(fields[32])?, number(fields[31])?);
                let mean = StatedMean::trailing(trailing, 81).or(StatedMean::centred(centred, 81));
                records.add_flux(day, number(fields[30])?, mean, quality)?;
            }
        }
        Ok(())
    })?;
    if section.is_some() {
        Err("it is cut short: its last section has no END".into())
    } else {
        Ok(records)
    }
}

/// GFZ's Kp_ap_Ap_SN_F107 files, whose fields are separated by blanks.
pub fn gfz(text: &str) -> Result<Records, Fault> {
    each_line(text, |records, line| {
        let fields: Vec<&str> = line.split_whitespace().collect();
        if fields.len() != 28 {
            return Err(format!(
                "a line of GFZ's Kp_ap_Ap_SN_F107 has 28 fields, not {}",
                fields.len()
            ));
        }
        let day = day(fields[0], fields[1], fields[2])?;
        for i in 0..8 {
            let (kp, ap) = (number(fields[7 + i])?, number(fields[15 + i])?);
            records.add_slot(day * SLOTS_PER_DAY + i as i64, kp, ap, Quality::Observed)?;
        }
        records.add_flux(day, number(fields[25])?, None, Quality::Observed)
    })
}

/// IRI's apf107.dat. It has no Kp, its years start at 58 for 1958, and its flux is adjusted to 1 AU.
pub fn apf107(text: &str) -> Result<Records, Fault> {
    each_line(text, |records, line| {
        let fields = cut(line, &[(13, 3), (3, 5)])?;
        let year = number(fields[0])?.unwrap_or(f64::NAN);
        let year = year + if year < 58.0 { 2000.0 } else { 1900.0 };
        let day = day(&year.to_string(), fields[1], fields[2])?;
        for i in 0..8 {
            let ap = number(fields[3 + i])?;
            records.add_slot(day * SLOTS_PER_DAY + i as i64, None, ap, Quality::Observed)?;
        }
        let observed =
            |field, swing| Ok::<_, Fault>(number(field)?.map(|f| f * nearness(day, swing)));
        // Averaging over 81 days leaves 92 % of the yearly swing.
        let mean = StatedMean::centred(observed(fields[14], 0.92)?, 81);
        records.add_flux(day, observed(fields[13], 1.0)?, mean, Quality::Observed)
    })
}

/// The inverse square of the Sun's distance in AU, with its departure from 1 scaled by `swing`.
fn nearness(day: i64, swing: f64) -> f64 {
    const ECCENTRICITY: f64 = 0.0167;
    // A mean perihelion fell 2.9 days into 1970, and the flux is read at about 0.8 of a day.
    let anomaly = TAU * (day as f64 - 2.1) / 365.259_64;
    let distance_au = 1.0 - ECCENTRICITY * anomaly.cos() + (ECCENTRICITY * anomaly.sin()).powi(2);
    1.0 + swing * (distance_au.powi(-2) - 1.0)
}
