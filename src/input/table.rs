//! A CSV table with named columns, as a spreadsheet saves it.

use std::ops::RangeInclusive;

use csv::{Reader, ReaderBuilder, StringRecord, Trim};

use super::hints::quoted;
use super::number::number_in_text;
use super::text;
use crate::{Error, ErrorKind, Result};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// How far down a header is looked for.
const MAX_TITLE_LINES: usize = 1000;

/// No table of ours is nearly as wide, and the work grows with rows times columns.
const MAX_COLUMNS: usize = 256;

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

fn cells(text: &str, delimiter: u8) -> Reader<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).trim(Trim::All).flexible(true).has_headers(false);
    builder.from_reader(text.as_bytes())
}

impl CsvTable {
    /// The header is the first line that has `column` in it. Any lines above it are titles.
    pub fn read(bytes: &[u8], column: &str) -> Result<Self> {
        let table =
            Self::under_header(bytes, |names| names.iter().any(|name| name.contains(column)))?
                .ok_or_else(|| {
                    malformed(format!("there is no header line with a column `{column}`"))
                })?;
        if let Some((line, fault)) = table.rows().find_map(|row| Some((row.line, row.misshapen()?)))
        {
            return Err(malformed(format!("line {line} {fault}")));
        }
        Ok(table)
    }

    /// The table under the first line that passes as a header, if one does. Its rows may be
    /// [`Row::misshapen`].
    pub fn under_header(
        bytes: &[u8],
        is_header: impl Fn(&[String]) -> bool,
    ) -> Result<Option<Self>> {
        let text = text::decode(bytes)?;
        let mut start = 0;
        for (index, line) in text.split_inclusive('\n').enumerate().take(MAX_TITLE_LINES + 1) {
            let count = |mark: &u8| line.matches(char::from(*mark)).count();
            // The last of equals wins, so the commas of a lone column stay in its cells.
            let delimiter = DELIMITERS.into_iter().max_by_key(count).unwrap_or(b',');
            let first = cells(line, delimiter).into_records().next().and_then(Result::ok);
            let header: Vec<String> = first.iter().flatten().map(plain).collect();
            start += line.len();
            if header.len() <= MAX_COLUMNS && is_header(&header) {
                let records = records(&text[start..], index as u64 + 2, delimiter)?;
                return Ok(Some(Self { header, records, delimiter }));
            }
        }
        Ok(None)
    }

    pub fn header(&self) -> &[String] {
        &self.header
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

/// The records of `body` that are not blank, each with its line in the file.
fn records(body: &str, first_line: u64, delimiter: u8) -> Result<Vec<(u64, StringRecord)>> {
    let mut records = Vec::new();
    for record in cells(body, delimiter).into_records() {
        let record = record.map_err(|error| malformed(error.to_string()))?;
        // A record's position is that of the empty lines before it.
        let (byte, line) = record.position().map_or((0, 1), |at| (at.byte() as usize, at.line()));
        let empty_lines = body.as_bytes().iter().skip(byte).take_while(|&&b| b == b'\n').count();
        if record.iter().any(|cell| !cell.is_empty()) {
            records.push((first_line + line - 1 + empty_lines as u64, record));
        }
    }
    Ok(records)
}

impl Row<'_> {
    /// What is wrong with the row's shape, if anything. It completes "line 7".
    pub fn misshapen(&self) -> Option<String> {
        let (cells, columns) = (self.record.len(), self.table.header.len());
        if self.record.iter().skip(columns).any(|cell| !cell.is_empty()) {
            return Some(format!("has {cells} cells, and the header {columns}"));
        }
        // A cell may have several lines, but not lines that are rows themselves.
        let delimiter = char::from(self.table.delimiter);
        let is_row = |line: &&str| line.matches(delimiter).count() + 1 >= columns;
        let swallowed =
            self.record.iter().flat_map(|cell| cell.lines().skip(1)).filter(is_row).count();
        (swallowed > 0).then(|| {
            format!("has a quotation mark that is not closed, which hides {swallowed} more rows")
        })
    }

    /// Empty if the row is too short.
    pub fn at(&self, index: usize) -> &str {
        self.record.get(index).unwrap_or("")
    }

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
