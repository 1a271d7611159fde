//! VOACAP's antenna files: a title, numbered parameters, and for three types a table of gains.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::content::{AntennaFile, Content};
use super::fields::{checked_gain_dbi, not_a_number, number, words};
use crate::input::shown;
use crate::radio::antenna::curtain::{CurtainDesign, SLEW_DEG, Screen};
use crate::radio::antenna::pattern::{ElevationCut, Pattern, Sheet};
use crate::radio::antenna::radians_per_m;
use crate::radio::ground::Surface;

/// Each cut has a gain for every degree from the horizon to the zenith.
const ELEVATIONS: usize = 91;

const MAX_GAIN: usize = 1;
const TYPE: usize = 2;
/// Of type 13 only.
const FREQUENCY: usize = 4;

/// A table whose peak is this near a figure was scaled to that figure.
const SAME_PEAK_DB: f64 = 0.5;

/// A number of the table, and its line.
#[derive(Clone, Copy)]
struct Entry {
    line: usize,
    value: f64,
}

/// The number and value of a line such as ` 17.00  [ 1] Max Gain dBi..:`.
fn parameter(line: &str) -> Option<(usize, f64)> {
    let (value, rest) = line.split_once('[')?;
    let index = rest.split_once(']')?.0.trim_matches([' ', ',']).parse().ok()?;
    Some((index, number(words(value).first()?)?))
}

pub fn is_recognised(text: &str) -> bool {
    text.lines().filter_map(parameter).any(|(index, _)| index == TYPE)
}

fn value(text: &str, index: usize) -> Option<f64> {
    text.lines().filter_map(parameter).find(|found| found.0 == index).map(|found| found.1)
}

pub fn read(text: &str) -> Result<AntennaFile, String> {
    let kind = value(text, TYPE).unwrap_or(0.0);
    let max_gain_dbi =
        value(text, MAX_GAIN).ok_or("has no number for its parameter 1, Max Gain")?;
    // How many cuts there are, and how many numbers head each.
    let (cuts, heading) = match kind {
        0.0 => return constant(checked_gain_dbi(MAX_GAIN + 2, max_gain_dbi)?),
        1.0 => return curtain(text),
        11.0 => (1, 0),
        13.0 => (360, 1),
        14.0 => (30, 2),
        _ => {
            return Err(format!(
                "is a VOACAP antenna of type {}, which has no table of gains and is no curtain. Save \
                 its pattern as type 11, 13 or 14, or use a built-in antenna",
                shown(kind)
            ));
        }
    };
    let entries = table(text, kind, cuts * (heading + ELEVATIONS))?;
    let rows: Vec<_> =
        entries.chunks(heading + ELEVATIONS).map(|row| row.split_at(heading)).collect();
    // Type 13 numbers its azimuths from 0°, and type 14 its frequencies from 1 MHz.
    let first_label = if kind == 14.0 { 1.0 } else { 0.0 };
    let gains = || rows.iter().flat_map(|(_, gains)| gains.iter().map(|gain| gain.value));
    let (offset_db, caveat) = offset_db(kind, max_gain_dbi, gains().fold(f64::MIN, f64::max));
    let has_gains = gains().any(|gain| gain != 0.0);

    let mut labelled = Vec::new();
    for (index, (head, gains)) in rows.iter().enumerate() {
        let label = first_label + index as f64;
        if let Some(Entry { line, value }) = head.first().filter(|entry| entry.value != label) {
            return Err(format!(
                "has {} on line {line}, where block {label} should start",
                shown(*value)
            ));
        }
        // VOACAP fills the frequencies that it has not computed with zeros.
        if kind == 14.0 && has_gains && gains.iter().all(|gain| gain.value == 0.0) {
            continue;
        }
        let gains_dbi = gains.iter().enumerate().map(|(up_deg, gain)| {
            Ok((up_deg as f64, checked_gain_dbi(gain.line, gain.value + offset_db)?))
        });
        let gains_dbi = gains_dbi.collect::<Result<Vec<_>, String>>()?;
        labelled.extend(ElevationCut::new(gains_dbi).map(|cut| (label, cut)));
    }
    let pattern = if kind == 14.0 {
        let sheets = labelled.into_iter().map(|(mhz, cut)| (mhz, Sheet::new(vec![(0.0, cut)])));
        Pattern::by_frequency(sheets.collect())
    } else if let Some(mhz) = value(text, FREQUENCY).filter(|mhz| kind == 13.0 && *mhz > 0.0) {
        Pattern::by_frequency(vec![(mhz, Sheet::new(labelled))])
    } else {
        Pattern::for_every_frequency(Sheet::new(labelled))
    };
    Ok(AntennaFile::of_table(pattern, caveat))
}

/// What to add to the table, and any caveat on that. VOACAP and ITURHFProp both add "Max Gain" to
/// types 11 and 14. On type 13 they differ, so the table's own peak decides.
fn offset_db(kind: f64, max_gain_dbi: f64, peak_db: f64) -> (f64, Option<String>) {
    let peaks_at = |level_db: f64| (peak_db - level_db).abs() < SAME_PEAK_DB;
    let (gain, peak) = (shown(max_gain_dbi), shown(peak_db));
    if kind == 13.0 && max_gain_dbi != 0.0 {
        let (offset_db, was) = if peaks_at(0.0) { (max_gain_dbi, "was") } else { (0.0, "was not") };
        let caveat = format!(
            "has a Max Gain of {gain} dBi, which {was} added to its table, since that peaks at \
             {peak} dB. VOACAP and ITURHFProp differ on this for type 13"
        );
        return (offset_db, Some(caveat));
    }
    let caveat = format!(
        "has a Max Gain of {gain} dBi, which was added to its table as VOACAP adds it, though that \
         already peaks there. If the table is in dBi, set Max Gain to 0"
    );
    (max_gain_dbi, (peaks_at(max_gain_dbi) && !peaks_at(0.0)).then_some(caveat))
}

fn constant(gain_dbi: f64) -> Result<AntennaFile, String> {
    let cut = ElevationCut::new([(0.0, gain_dbi), (90.0, gain_dbi)]).ok_or("has no gain")?;
    Ok(AntennaFile::of_table(Pattern::for_every_frequency(Sheet::new(vec![(0.0, cut)])), None))
}

/// Type 1. Its gain comes from its geometry, so "Max Gain" and the figures that follow are not needed.
fn curtain(text: &str) -> Result<AntennaFile, String> {
    let needed = |index: usize, name: &str, range: RangeInclusive<f64>| {
        value(text, index).filter(|value| range.contains(value)).ok_or_else(|| {
            let (least, most) = range.into_inner();
            format!("is a curtain, and needs its parameter {index}, {name}, from {least} to {most}")
        })
    };
    let ground = Surface {
        relative_permittivity: needed(3, "the permittivity", 1.0..=100.0)?,
        conductivity_s_m: needed(4, "the conductivity", 1e-5..=10.0)?,
    };
    let operating_mhz = needed(5, "the operating frequency", 1.0..=100.0)?;
    let design_mhz = needed(8, "the design frequency", 1.0..=100.0)?;
    let mut design = CurtainDesign::new(
        needed(6, "the dipoles in a row", 1.0..=99.0)?,
        needed(7, "the rows", 1.0..=99.0)?,
        needed(9, "the height in wavelengths", 0.0..=99.0)?,
    )?;
    design.slew_deg = needed(10, "the slew", SLEW_DEG)?;
    let per_m = radians_per_m(design_mhz) / TAU;
    design.screen = Some(Screen {
        distance: needed(11, "the screen's distance in wavelengths", 0.05..=1.0)?,
        spacing: needed(12, "the spacing of its wires in m", 0.1..=10.0)? * per_m,
        diameter: needed(13, "their diameter in mm", 0.5..=20.0)? * 1e-3 * per_m,
    });
    // VOACAP's stock curtains have one figure for both frequencies, and it cuts them for each.
    design.design_mhz = Some(design_mhz).filter(|mhz| *mhz != operating_mhz);
    let caveat = format!(
        "was cut for each frequency, as VOACAP cuts it. To keep it as built for {design_mhz} MHz, \
         send that as its `design_mhz`"
    );
    let caveat = design.design_mhz.is_none().then_some(caveat);
    Ok(AntennaFile { content: Content::Curtain(design, ground), caveat })
}

/// The numbers under the last parameter, of which there must be `count`.
fn table(text: &str, kind: f64, count: usize) -> Result<Vec<Entry>, String> {
    let parameters = text.lines().enumerate().filter(|(_, line)| parameter(line).is_some());
    let start = parameters.last().map_or(0, |(index, _)| index + 1);
    let mut entries = Vec::new();
    for (line, text) in (1..).zip(text.lines()).skip(start) {
        // DOS ends a file with Ctrl-Z.
        for word in words(text.trim_end_matches('\u{1a}')) {
            entries.push(Entry {
                line,
                value: number(&word).ok_or_else(|| not_a_number(line, &word))?,
            });
        }
        if entries.len() > count {
            return Err(format!(
                "goes on at line {line}, past the {count} numbers of a table of type {kind}"
            ));
        }
    }
    if entries.len() < count {
        let found = entries.len();
        return Err(format!(
            "is cut short: a table of type {kind} has {count} numbers, and this has {found}"
        ));
    }
    Ok(entries)
}
