//! A CSV table with named columns, as a spreadsheet saves it.

use std::ops::RangeInclusive;

use csv::{ReaderBuilder, StringRecord, Trim};

use super::hints::quoted;
use super::number::number_in_text;
use super::text;
use crate::{Error, ErrorKind, Result};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// The rows under a header. Column names are in lower case, with underscores for spaces.
pub struct CsvTable {
    header: Vec<String>,
    /// Each with its line in the file.
    records: Vec<(u64, StringRecord)>,
    delimiter: u8,
}

/// One row that is not blank.
pub struct Row<'a> {
    table: &'a CsvTable,
    record: &'a StringRecord,
    pub line: u64,
}

fn malformed(message: String) -> Error {
    Error::new(ErrorKind::Malformed, message)
}

fn plain(name: &str) -> String {
    name.to_ascii_lowercase().replace(' ', "_")
}

impl CsvTable {
    /// The header is the first line that has `column` in it. Any lines above it are titles.
    pub fn read(bytes: &[u8], column: &str) -> Result<Self> {
        let text = text::decode(bytes)?;
        let Some((title_lines, header_line)) =
            text.lines().enumerate().find(|(_, line)| plain(line).contains(column))
        else {
            return Err(malformed(format!("there is no header line with a column `{column}`")));
        };
        let count = |mark: &u8| header_line.matches(char::from(*mark)).count();
        let delimiter = DELIMITERS.into_iter().max_by_key(count).unwrap_or(b',');
        let body: String = text.split_inclusive('\n').skip(title_lines).collect();
        let mut reader = ReaderBuilder::new()
            .delimiter(delimiter)
            .trim(Trim::All)
            .flexible(true)
            .from_reader(body.as_bytes());
        let header = reader.headers().map_err(|error| malformed(error.to_string()))?;
        let header: Vec<String> = header.iter().map(plain).collect();
        let mut records = Vec::new();
        for record in reader.records() {
            let record = record.map_err(|error| malformed(error.to_string()))?;
            let line = title_lines as u64 + record.position().map_or(0, csv::Position::line);
            if record.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
                let (cells, columns) = (record.len(), header.len());
                let message = format!("line {line} has {cells} cells, and the header {columns}");
                return Err(malformed(message));
            }
            if record.iter().any(|cell| !cell.is_empty()) {
                records.push((line, record));
            }
        }
        Ok(Self { header, records, delimiter })
    }

    pub fn has(&self, column: &str) -> bool {
        self.header.iter().any(|name| name == column)
    }

    /// Fails unless each of these columns stands once, and there is a row.
    pub fn require(&self, columns: &[&str]) -> Result<()> {
        for name in columns {
            let count = self.header.iter().filter(|column| column == name).count();
            if count != 1 {
                let message = format!("the header must have one column `{name}`, and has {count}");
                return Err(malformed(message));
            }
        }
        if self.records.is_empty() {
            return Err(malformed("there are no rows under the header".into()));
        }
        Ok(())
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.records.iter().map(|(line, record)| Row { table: self, record, line: *line })
    }
}

impl Row<'_> {
    /// Empty if the table has no such column.
    pub fn cell(&self, column: &str) -> &str {
        let index = self.table.header.iter().position(|name| name == column);
        index.and_then(|index| self.record.get(index)).unwrap_or("")
    }

    /// An error that names the line, the column and the cell. `accepts` completes "must be".
    pub fn refuse<T>(&self, column: &str, accepts: &str) -> Result<T> {
        let (line, cell) = (self.line, quoted(self.cell(column)));
        Err(Error::invalid(column, format!("on line {line} must be {accepts}, not {cell}")))
    }

    pub fn number(&self, column: &str, range: RangeInclusive<f64>) -> Result<f64> {
        // Spreadsheets separate cells by semicolons exactly where the comma is the decimal mark.
        let number = if self.table.delimiter == b';' {
            number_in_text(&self.cell(column).replace(',', "."))
        } else {
            number_in_text(self.cell(column))
        };
        match number {
            Some(number) if range.contains(&number) => Ok(number),
            _ => {
                self.refuse(column, &format!("a number from {} to {}", range.start(), range.end()))
            }
        }
    }

    /// None for an empty cell.
    pub fn optional(&self, column: &str, range: RangeInclusive<f64>) -> Result<Option<f64>> {
        (!self.cell(column).is_empty()).then(|| self.number(column, range)).transpose()
    }

    pub fn whole(&self, column: &str, range: RangeInclusive<f64>) -> Result<i64> {
        let number = self.number(column, range)?;
        if number.fract() == 0.0 {
            Ok(number as i64)
        } else {
            self.refuse(column, "a whole number")
        }
    }
}
