//! VOACAP's antenna files: a title, numbered parameters, and for three types a table of gains.

use super::fields::{checked_gain_dbi, not_a_number, number, words};
use crate::input::shown;
use crate::radio::antenna::pattern::{ElevationCut, Pattern, Sheet};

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

pub fn read(text: &str) -> Result<Pattern, String> {
    let value = |wanted| text.lines().filter_map(parameter).find(|p| p.0 == wanted).map(|p| p.1);
    let (kind, max_gain_dbi) = (value(TYPE).unwrap_or(0.0), value(MAX_GAIN).unwrap_or(0.0));
    // How many cuts there are, and how many numbers head each.
    let (cuts, heading) = match kind {
        11.0 => (1, 0),
        13.0 => (360, 1),
        14.0 => (30, 2),
        _ => return Err(no_table(kind, max_gain_dbi)),
    };
    let entries = table(text, kind, cuts * (heading + ELEVATIONS))?;
    let rows: Vec<_> =
        entries.chunks(heading + ELEVATIONS).map(|row| row.split_at(heading)).collect();
    // Type 13 numbers its azimuths from 0°, and type 14 its frequencies from 1 MHz.
    let first_label = if kind == 14.0 { 1.0 } else { 0.0 };
    let gains = || rows.iter().flat_map(|(_, gains)| gains.iter().map(|gain| gain.value));
    let offset_db = offset_db(kind, max_gain_dbi, gains().fold(f64::MIN, f64::max));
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
    if kind == 14.0 {
        let sheets = labelled.into_iter().map(|(mhz, cut)| (mhz, Sheet::new(vec![(0.0, cut)])));
        return Ok(Pattern::by_frequency(sheets.collect()));
    }
    Ok(match value(FREQUENCY).filter(|mhz| kind == 13.0 && *mhz > 0.0) {
        Some(mhz) => Pattern::by_frequency(vec![(mhz, Sheet::new(labelled))]),
        None => Pattern::for_every_frequency(Sheet::new(labelled)),
    })
}

/// What to add to the table. Type 11 is relative to "Max Gain", unless it already peaks there.
/// The others are in dBi, unless they peak at 0.
fn offset_db(kind: f64, max_gain_dbi: f64, peak_db: f64) -> f64 {
    let peaks_at = |level_db: f64| (peak_db - level_db).abs() < SAME_PEAK_DB;
    let is_relative = peaks_at(0.0) || (kind == 11.0 && !peaks_at(max_gain_dbi));
    if is_relative { max_gain_dbi } else { 0.0 }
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

fn no_table(kind: f64, max_gain_dbi: f64) -> String {
    let advice = if kind == 0.0 {
        format!("This one is {{\"type\": \"fixed\", \"gain_dbi\": {}}}", shown(max_gain_dbi))
    } else {
        "Save its pattern as one of those, or use a built-in antenna".to_owned()
    };
    format!(
        "is a VOACAP antenna of type {}, which has parameters and no table of gains that hfray \
         reads; types 11, 13 and 14 have one. {advice}",
        shown(kind)
    )
}
