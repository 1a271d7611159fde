//! GIRO's tables of scaled characteristics, from DIDBGetValues and from FastChar.
//!
//! Comments give the station's place and name the columns. A row is a time, a confidence score, and
//! then each value followed by its two qualifying letters. Several tables may follow one another.

use super::fields::CUT_SHORT;
use super::sounding::SoundingCells;
use crate::earth::Position;
use crate::input::account::{Account, BadCells, Flaw, RowPlace};
use crate::input::{cell, position_at};
use crate::ionosphere::nowcast::Observation;
use crate::space_weather::records::{Fault, Records};

/// What the comments have said of the rows below them.
#[derive(Default)]
struct Comments {
    at: Option<Position>,
    /// The characteristics on the line of column names, in lower case.
    columns: Vec<String>,
    /// Those that the comments explain, which are in the same order.
    legend: Vec<String>,
    muf_is_for_another_distance: bool,
}

pub fn is_table(text: &str) -> bool {
    text.lines().any(|line| line.trim_start().starts_with('#') && line.contains("Location:"))
}

/// What GIRO writes in place of rows for a station that was silent.
pub fn says_no_data(line: &str) -> bool {
    let lower = line.to_ascii_lowercase();
    lower.starts_with("error") && lower.contains("no data")
}

pub fn parse(text: &str) -> Result<Records, Fault> {
    let (mut records, mut account) = (Records::default(), Account::default());
    let mut header = Comments::default();
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        if let Some(comment) = line.strip_prefix('#') {
            header.read(comment.trim()).map_err(|fault| format!("line {number}: {fault}"))?;
        } else if !line.is_empty() && !says_no_data(line) {
            account.read_row(RowPlace::Line(number), |bad| {
                header.sounding(line, bad).map(|sounding| records.add_sounding(sounding))
            });
        }
    }
    let names = if header.columns.is_empty() { &header.legend } else { &header.columns };
    let used = header.used(names);
    let unused = (0..names.len()).filter(|&index| !used.contains(&Some(index)));
    account.unused_columns = unused.map(|index| names[index].clone()).collect();
    Ok(Records { account, ..records })
}

impl Comments {
    fn read(&mut self, comment: &str) -> Result<(), Fault> {
        let lower = comment.to_ascii_lowercase();
        let mut words = lower.split_whitespace();
        if let Some(place) = lower.strip_prefix("location:") {
            let place = location(place).ok_or("the location must be like GEO 62.38N 215.0E")?;
            *self = Self { at: Some(place), ..Self::default() };
        } else if (words.next(), words.next()) == (Some("time"), Some("cs")) {
            self.columns = words.filter(|&word| word != "qd").map(str::to_owned).collect();
        } else if lower.starts_with("distance d") {
            self.muf_is_for_another_distance = !lower.contains("3000");
        } else if let Some((name, _)) = lower.split_once('[') {
            self.legend.push(name.trim().to_owned());
        }
        Ok(())
    }

    /// The names of the first columns of a row that has this many values.
    fn names(&self, values: usize) -> Result<&[String], Flaw> {
        if self.columns.len() == values || self.legend.len() == values && self.columns.is_empty() {
            Ok(if self.columns.is_empty() { &self.legend } else { &self.columns })
        } else if self.columns.is_empty() {
            // A legend with gaps fixes only the first column.
            self.legend.get(..1).ok_or_else(|| "no `# Time CS …` line names the columns".into())
        } else {
            Err("the values are more or fewer than the header names".into())
        }
    }

    /// Which of these names are foF2, hmF2, MUF(3000) and foEs.
    fn used(&self, names: &[String]) -> [Option<usize>; 4] {
        let column =
            |spellings: &[&str]| names.iter().position(|name| spellings.contains(&&**name));
        let muf = column(&["muf(d)", "mufd"]).filter(|_| !self.muf_is_for_another_distance);
        [column(&["fof2"]), column(&["hmf2"]), muf, column(&["foes"])]
    }

    fn sounding(&self, line: &str, bad: &mut BadCells) -> Result<Observation, Flaw> {
        let at = self.at.ok_or("no `# Location:` line comes first")?;
        let fields: Vec<&str> = line.split_whitespace().collect();
        let [when, confidence, pairs @ ..] = &fields[..] else { return Err(CUT_SHORT.into()) };
        let (pairs, []) = pairs.as_chunks::<2>() else { return Err(CUT_SHORT.into()) };
        let names = self.names(pairs.len())?;
        if names.len() < pairs.len() {
            bad.note("no `# Time CS …` line names the columns after the first".into());
        }
        let columns = self.used(names);
        if columns == [None; 4] {
            return Err("no column is foF2, hmF2, MUF(3000) or foEs".into());
        }
        let [fof2_mhz, hmf2_km, muf3000_mhz, foes_mhz] = columns.map(|column| {
            column.and_then(|column| pairs.get(column)).map_or("", |[value, _]| value)
        });
        SoundingCells { fof2_mhz, hmf2_km, muf3000_mhz, foes_mhz, confidence }.read(
            at,
            cell::time(when)?,
            bad,
        )
    }
}

/// Reads `geo 62.38n 215.0e, …` or `geo ( 37.1 n 353.3 e ), …`.
fn location(text: &str) -> Option<Position> {
    let text = text.split(',').next()?.replace("geo", "").replace(['(', ')', ' ', '\t'], "");
    let (lat, lon) = text.split_at(text.find(['n', 's'])? + 1);
    let signed = |text: &str, plus: char, minus: char| {
        let negative = || Some(-text.strip_suffix(minus)?.parse::<f64>().ok()?);
        text.strip_suffix(plus).and_then(|degrees| degrees.parse().ok()).or_else(negative)
    };
    let lon_deg = signed(lon, 'e', 'w').filter(|degrees: &f64| degrees.abs() <= 360.0)?;
    position_at(signed(lat, 'n', 's')?, lon_deg).ok()
}
