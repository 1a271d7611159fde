//! CelesTrak's SW-All.csv and SW-Last5Years.csv, also as a spreadsheet saves them again.

use csv::{ReaderBuilder, StringRecord, Trim};

use super::fields::{day, number, quoted};
use crate::space_weather::records::{Fault, Quality, Records, SLOTS_PER_DAY, StatedMean};

/// The index of the line that names the columns, if this is such a file.
pub fn header_line(text: &str) -> Option<usize> {
    text.lines().take(10).position(|line| line.to_ascii_uppercase().contains("F10.7_OBS"))
}

pub fn parse(text: &str, header_line: usize) -> Result<Records, Fault> {
    let start: usize = text.split_inclusive('\n').take(header_line).map(str::len).sum();
    let header = text[start..].lines().next().unwrap_or_default();
    let delimiter = header.bytes().find(|byte| b",;\t|".contains(byte)).unwrap_or(b',');
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).flexible(true).trim(Trim::All);
    let mut reader = builder.from_reader(&text.as_bytes()[start..]);
    let columns = Columns::find(reader.headers().map_err(|error| error.to_string())?)?;
    let mut records = Records::default();
    for record in reader.records() {
        let record = record.map_err(|error| error.to_string())?;
        if !record.iter().all(str::is_empty) {
            let line = record.position().map_or(0, csv::Position::line) + header_line as u64;
            columns.read(&record, &mut records).map_err(|fault| format!("line {line}: {fault}"))?;
        }
    }
    Ok(records)
}

struct Columns {
    count: usize,
    date: usize,
    kind: usize,
    kp_and_ap: Vec<[usize; 2]>,
    flux: [usize; 3],
}

impl Columns {
    fn find(header: &StringRecord) -> Result<Self, Fault> {
        let column = |name: &str| {
            let found = header.iter().position(|title| title.eq_ignore_ascii_case(name));
            found.ok_or_else(|| format!("it has no column {name}"))
        };
        let slot = |i| Ok([column(&format!("KP{i}"))?, column(&format!("AP{i}"))?]);
        Ok(Self {
            count: header.iter().filter(|title| !title.is_empty()).count(),
            date: column("DATE")?,
            kind: column("F10.7_DATA_TYPE")?,
            kp_and_ap: (1..=8).map(slot).collect::<Result<_, Fault>>()?,
            flux: [
                column("F10.7_OBS")?,
                column("F10.7_OBS_LAST81")?,
                column("F10.7_OBS_CENTER81")?,
            ],
        })
    }

    fn read(&self, record: &StringRecord, records: &mut Records) -> Result<(), Fault> {
        if record.len() < self.count {
            return Err(format!("it has {} fields, not {}", record.len(), self.count));
        }
        let field = |column: usize| record.get(column).unwrap_or_default();
        // No index reaches the thousands, so a comma inside a field is a decimal one.
        let value = |column: usize| number(&field(column).replace(',', "."));
        let date = field(self.date).split([' ', 'T']).next().unwrap_or_default();
        let day = match date.split(['-', '/', '.']).collect::<Vec<_>>()[..] {
            [year, month, of_month] if year.len() == 4 => day(year, month, of_month)?,
            _ => {
                return Err(format!(
                    "the date {} must be written like 2024-05-11",
                    quoted(field(self.date))
                ));
            }
        };
        let quality = match field(self.kind).to_ascii_uppercase().as_str() {
            "PRD" => Quality::Daily,
            "PRM" => Quality::Monthly,
            _ => Quality::Observed,
        };
        for (slot, &[kp, ap]) in (day * SLOTS_PER_DAY..).zip(&self.kp_and_ap) {
            records.add_slot(slot, value(kp)?.map(|tenths| tenths / 10.0), value(ap)?, quality)?;
        }
        let [daily, trailing, centred] = self.flux.map(value);
        let mean = StatedMean::trailing(trailing?, 81).or(StatedMean::centred(centred?, 81));
        records.add_flux(day, daily?, mean, quality)
    }
}
