//! The frequencies of a site list, whatever their unit and their thousands' separator.

use std::ops::RangeInclusive;

use super::columns::words;
use crate::input::frequencies::{UNITS, frequency_with_unit};
use crate::input::hints::quoted;
use crate::input::sweep::FREQUENCY_MHZ;
use crate::input::table::{CsvTable, Row};

/// Where a frequency of no stated unit must lie: from below 160 m to above 6 m. The span is far
/// less than a thousandfold, so no number fits it in two units, and a dropped digit often shows.
const UNSTATED_MHZ: RangeInclusive<f64> = 1.5..=60.0;

pub struct FrequencyColumn {
    index: usize,
    /// How many of the column's unit make a megahertz.
    per_mhz: f64,
    range_mhz: RangeInclusive<f64>,
}

impl FrequencyColumn {
    /// The unit is that of the heading, or else the one that suits the most rows.
    pub fn new(table: &CsvTable, index: usize) -> Self {
        let heading = &table.header()[index];
        let stated = UNITS.iter().find(|(unit, _)| words(heading).any(|word| word == *unit));
        if let Some(&(_, per_mhz)) = stated {
            return Self { index, per_mhz, range_mhz: FREQUENCY_MHZ };
        }
        let in_unit = |per_mhz| Self { index, per_mhz, range_mhz: UNSTATED_MHZ };
        let failures = |column: &Self| {
            table.rows().filter(|row| column.cell_mhz(row.at(index)).is_none()).count()
        };
        UNITS.iter().map(|unit| in_unit(unit.1)).min_by_key(failures).unwrap_or(in_unit(1.0))
    }

    pub fn read_mhz(&self, row: &Row<'_>) -> Result<Vec<f64>, String> {
        let cell = row.at(self.index);
        self.cell_mhz(cell).ok_or_else(|| {
            let [low, high] =
                [self.range_mhz.start(), self.range_mhz.end()].map(|mhz| mhz * self.per_mhz);
            format!(
                "the frequency must be from {low} to {high} in the unit of its column, or a band \
                 such as 20m, not {}",
                quoted(cell)
            )
        })
    }

    /// A cell may hold several frequencies, or none.
    fn cell_mhz(&self, cell: &str) -> Option<Vec<f64>> {
        let mut all = Vec::new();
        for part in cell.split([';', '/', '|', '\n']).flat_map(|part| part.split(", ")) {
            match self.one_mhz(part.trim()) {
                Some(mhz) => all.push(mhz),
                None => {
                    for word in part.split_whitespace() {
                        all.push(self.one_mhz(word)?);
                    }
                }
            }
        }
        Some(all)
    }

    /// The two readings of `7,100` are a thousandfold apart, so the range tells which was meant.
    fn one_mhz(&self, text: &str) -> Option<f64> {
        if let Some(mhz) = frequency_with_unit(text) {
            return FREQUENCY_MHZ.contains(&mhz).then_some(mhz);
        }
        let readings = ['.', ','].map(|mark| Some(grouped_number(text, mark)? / self.per_mhz));
        let within = |range: &RangeInclusive<f64>| {
            readings.into_iter().flatten().find(|mhz| range.contains(mhz))
        };
        within(&UNSTATED_MHZ).or_else(|| within(&self.range_mhz))
    }
}

/// A number with this decimal mark, whose whole part may be in groups of three digits.
fn grouped_number(text: &str, decimal_mark: char) -> Option<f64> {
    let (whole, fraction) = text.split_once(decimal_mark).unwrap_or((text, ""));
    let groups: Vec<&str> = whole.split([',', '.', ' ', '\u{a0}', '\u{202f}', '\'', '’']).collect();
    if groups.len() > 1 && (groups[0].len() > 3 || groups[1..].iter().any(|group| group.len() != 3))
    {
        return None;
    }
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{}{point}{fraction}", groups.concat()).parse().ok()
}
