//! A column of frequencies, whatever their unit and their thousands' separator.

use std::ops::RangeInclusive;

use crate::input::account::{BadCells, Flaw};
use crate::input::frequencies::{UNITS, band_mhz, frequency_with_unit};
use crate::input::number::{grouped_number, number_in_text};
use crate::input::sweep::FREQUENCY_MHZ;
use crate::input::table::{CsvText, Headings, Row};

/// Where a frequency of no stated unit must lie: from below 160 m to above 6 m. The span is far
/// less than a thousandfold, so no number fits it in two units, and a dropped digit often shows.
const UNSTATED_MHZ: RangeInclusive<f64> = 1.5..=60.0;

/// The words that head a column of frequencies.
const FREQUENCIES: &[&str] = &["frequency", "frequencies", "freq", "qrg", "mhz", "khz", "hz"];
/// These count only in a list that has none of those.
const BANDS: &[&str] = &["band", "bands", "wavelength"];
const CHANNELS: &[&str] = &["channel", "channels"];
const METRES: &[&str] = &["m", "metres", "meters", "wavelength"];

pub struct FrequencyColumn {
    index: usize,
    /// How many of the column's unit make a megahertz.
    per_mhz: f64,
    range_mhz: RangeInclusive<f64>,
    /// A whole number is a band's wavelength.
    is_in_metres: bool,
}

impl FrequencyColumn {
    pub fn take_all(table: &CsvText<'_>, headings: &mut Headings<'_>) -> Vec<Self> {
        let indices = Self::find(table, headings);
        indices.into_iter().map(|index| Self::take(table, headings, index)).collect()
    }

    pub fn take_first(table: &CsvText<'_>, headings: &mut Headings<'_>) -> Option<Self> {
        let index = *Self::find(table, headings).first()?;
        Some(Self::take(table, headings, index))
    }

    fn find(table: &CsvText<'_>, headings: &Headings<'_>) -> Vec<usize> {
        // A bandwidth or an offset is in hertz too.
        let is_channel = |index| {
            !["width", "bw", "offset", "shift"]
                .iter()
                .any(|word| headings.key(index).contains(word))
        };
        let headed = |words| -> Vec<usize> {
            headings
                .free()
                .filter(|&index| headings.says(index, words) && is_channel(index))
                .collect()
        };
        let mut channels = headed(CHANNELS);
        // Channels 2 and 16 are not on 2 and 16 MHz.
        let is_ordinal = |part: &String| part.parse::<u8>().is_ok();
        channels.retain(|&index| !first_parts(table, index).iter().all(is_ordinal));
        let kinds = [headed(FREQUENCIES), headed(BANDS), channels];
        kinds.into_iter().find(|indices| !indices.is_empty()).unwrap_or_default()
    }

    /// The unit is that of the heading, or else the one that suits the most rows.
    fn take(table: &CsvText<'_>, headings: &mut Headings<'_>, index: usize) -> Self {
        headings.take_index(index);
        if let Some(&(_, per_mhz)) = UNITS.iter().find(|(unit, _)| headings.says(index, &[unit])) {
            return Self { index, per_mhz, range_mhz: FREQUENCY_MHZ, is_in_metres: false };
        }
        let parts = first_parts(table, index);
        let is_in_metres = headings.says(index, BANDS)
            && (headings.says(index, METRES) || are_wavelengths(&parts));
        let in_unit = |per_mhz| Self { index, per_mhz, range_mhz: UNSTATED_MHZ, is_in_metres };
        let failures = |column: &Self| {
            parts.iter().flat_map(|part| column.part_mhz(part)).filter(Result::is_err).count()
        };
        UNITS.iter().map(|unit| in_unit(unit.1)).min_by_key(failures).unwrap_or(in_unit(1.0))
    }

    /// A cell may hold several frequencies, or none.
    pub fn read_mhz(&self, row: &Row<'_>, bad: &mut BadCells) -> Vec<f64> {
        let all = parts(row.filled(Some(self.index)).unwrap_or_default());
        let read = all.flat_map(|part| self.part_mhz(part));
        read.filter_map(|mhz| bad.spare(mhz.map(Some).map_err(|text| self.flaw(text)))).collect()
    }

    /// For a row that needs exactly one.
    pub fn read_one_mhz(&self, row: &Row<'_>) -> Result<f64, Flaw> {
        let text = row.filled(Some(self.index)).ok_or("the frequency is missing")?;
        self.one_mhz(text).ok_or_else(|| self.flaw(text))
    }

    fn flaw(&self, text: &str) -> Flaw {
        if self.is_in_metres {
            return Flaw::in_text("the band is not one in metres, such as 20 or 40", text);
        }
        let [low, high] =
            [self.range_mhz.start(), self.range_mhz.end()].map(|mhz| mhz * self.per_mhz);
        let reason = format!(
            "the frequency is neither from {low} to {high} in the unit of its column nor a band such as 20m"
        );
        Flaw::in_text(reason, text)
    }

    /// Spaces may part frequencies, or the thousands or the unit of one. So words count as
    /// frequencies only if all of them are.
    fn part_mhz<'p>(&self, part: &'p str) -> Vec<Result<f64, &'p str>> {
        let words = || part.split_whitespace().map(|word| self.one_mhz(word).map(Ok)).collect();
        self.one_mhz(part)
            .map(|mhz| vec![Ok(mhz)])
            .or_else(words)
            .unwrap_or_else(|| vec![Err(part)])
    }

    /// The two readings of `7,100` are a thousandfold apart, so the range tells which was meant.
    fn one_mhz(&self, text: &str) -> Option<f64> {
        if let Some(mhz) = frequency_with_unit(text) {
            return FREQUENCY_MHZ.contains(&mhz).then_some(mhz);
        }
        if let Some(metres) = wavelength_m(text).filter(|_| self.is_in_metres) {
            return band_mhz(metres);
        }
        let readings = ['.', ','].map(|mark| Some(grouped_number(text, mark)? / self.per_mhz));
        let within = |range: &RangeInclusive<f64>| {
            readings.into_iter().flatten().find(|mhz| range.contains(mhz))
        };
        within(&UNSTATED_MHZ).or_else(|| within(&self.range_mhz))
    }
}

fn parts(cell: &str) -> impl Iterator<Item = &str> {
    let parts = cell.split([';', '/', '|', '\n']).flat_map(|part| part.split(", "));
    parts.map(str::trim).filter(|part| !part.is_empty())
}

fn first_parts(table: &CsvText<'_>, index: usize) -> Vec<String> {
    let mut all = Vec::new();
    table.each_first_row(|row| {
        all.extend(parts(row.filled(Some(index)).unwrap_or_default()).map(str::to_owned));
    });
    all
}

/// A number that could name a band in metres: a whole one, too small to be kHz.
fn wavelength_m(text: &str) -> Option<f64> {
    number_in_text(text).filter(|number| number.fract() == 0.0 && *number < 1000.0)
}

/// Bands go by metres unless more of them can only be MHz (7, 14, 21) than can only be metres.
/// Those under 20, and 22 and 25, name amateur, marine or broadcast bands in both ways.
fn are_wavelengths(parts: &[String]) -> bool {
    let numbers =
        || parts.iter().flat_map(|part| part.split_whitespace()).filter_map(number_in_text);
    let only_mhz = numbers().filter(|&number| band_mhz(number).is_none());
    let only_metres = numbers().filter(|&n| band_mhz(n).is_some() && (n == 20.0 || n >= 30.0));
    only_metres.count() >= only_mhz.count()
}
