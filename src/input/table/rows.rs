//! Finds the header of a table, and goes through its rows.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use csv::StringRecord;

use super::headings::Headings;
use super::split::Splitter;
use crate::input::account::{Account, BadCells, Flaw, RowPlace};
use crate::input::number::number_in_text;
use crate::input::quote::quoted;
use crate::input::units::number_in_unit;
use crate::input::{cell, text};
use crate::{Error, ErrorKind, Result};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// How far down a header is looked for.
const MAX_TITLE_LINES: usize = 1000;

/// No table of ours is nearly as wide, and the work grows with rows times columns.
const MAX_COLUMNS: usize = 256;

/// So many rows are enough to tell what a column holds.
const SAMPLE_ROWS: usize = 1000;

#[derive(Clone)]
struct Layout {
    /// In lower case, with underscores for spaces.
    names: Vec<String>,
    delimiter: u8,
}

/// A table whose rows are cut from its text as they are read, so that it may have millions.
pub struct CsvText<'t> {
    layout: Layout,
    written: Vec<String>,
    body: &'t str,
    first_line: u64,
}

/// A table that is held whole, and in which any bad row is an error. That suits measurements to
/// score against, where a row that was left out would change the score.
pub struct CsvTable {
    layout: Layout,
    /// Each with its line in the file.
    records: Vec<(u64, StringRecord)>,
}

/// One row that is not blank.
pub struct Row<'a> {
    layout: &'a Layout,
    record: &'a StringRecord,
    pub line: u64,
}

fn malformed(message: String) -> Error {
    Error::new(ErrorKind::Malformed, message)
}

fn plain(name: &str) -> String {
    name.to_ascii_lowercase().replace(' ', "_")
}

impl<'t> CsvText<'t> {
    /// The table under the first line that passes as a header. Any lines above it are titles.
    pub fn under_header(text: &'t str, is_header: impl Fn(&Headings<'_>) -> bool) -> Option<Self> {
        Self::find(text, false, |cells| is_header(&Headings::new(cells)))
    }

    /// A table without a header, if a line passes as one of its rows. Every line is then a row.
    pub fn from_row(text: &'t str, is_row: impl Fn(&[String]) -> bool) -> Option<Self> {
        Self::find(text, true, is_row)
    }

    fn find(text: &'t str, is_row: bool, passes: impl Fn(&[String]) -> bool) -> Option<Self> {
        let (mut start, mut cells) = (0, StringRecord::new());
        for (line, number) in text.split_inclusive('\n').zip(1..).take(MAX_TITLE_LINES + 1) {
            let count = |mark: &u8| line.matches(char::from(*mark)).count();
            // The last of equals wins, so the commas of a lone column stay in its cells.
            let delimiter = DELIMITERS.into_iter().max_by_key(count).unwrap_or(b',');
            if count(&delimiter) < MAX_COLUMNS {
                Splitter::new(delimiter).first_row(line, 0, &mut cells);
                let written: Vec<String> = cells.iter().map(str::to_owned).collect();
                if passes(&written) {
                    let names = cells.iter().map(plain).collect();
                    let (start, first_line) =
                        if is_row { (0, 1) } else { (start + line.len(), number + 1) };
                    let layout = Layout { names, delimiter };
                    return Some(Self { layout, written, body: &text[start..], first_line });
                }
            }
            start += line.len();
        }
        None
    }

    pub fn headings(&self) -> Headings<'_> {
        Headings::new(&self.written)
    }

    /// Calls `read` on each row under [the rule](crate::input::account), and gives what it made of them.
    pub fn read_rows<T>(
        &self,
        account: &mut Account,
        mut read: impl FnMut(&Row<'_>, &mut BadCells) -> Result<T, Flaw>,
    ) -> Vec<T> {
        let mut values = Vec::new();
        self.each_row(usize::MAX, |row| {
            values.extend(account.read_row(RowPlace::Line(row.line), |bad| {
                if row.is_too_long() {
                    return Err("there are more cells than columns".into());
                }
                read(row, bad)
            }));
        });
        values
    }

    /// Visits enough rows to tell what a column holds.
    pub fn each_first_row(&self, visit: impl FnMut(&Row<'_>)) {
        self.each_row(SAMPLE_ROWS, visit);
    }

    fn each_row(&self, mut most: usize, mut visit: impl FnMut(&Row<'_>)) {
        let (layout, mut record) = (&self.layout, StringRecord::new());
        let mut splitter = Splitter::new(layout.delimiter);
        let (mut rest, mut line) = (self.body, self.first_line);
        while !rest.is_empty() && most > 0 {
            let taken = splitter.first_row(rest, layout.names.len(), &mut record);
            if !record.as_slice().is_empty() {
                visit(&Row { layout, record: &record, line });
                most -= 1;
            }
            line += taken.matches('\n').count() as u64;
            rest = &rest[taken.len()..];
        }
    }
}

impl CsvTable {
    /// The header is the first line that has `column` in it. Any lines above it are titles.
    pub fn read(bytes: &[u8], column: &str) -> Result<Self> {
        let text = text::decode(bytes)?;
        let is_header = |cells: &[String]| cells.iter().any(|name| plain(name).contains(column));
        let found = CsvText::find(&text, false, is_header).ok_or_else(|| {
            malformed(format!("there is no header line with a column `{column}`"))
        })?;
        let mut records = Vec::new();
        found.each_row(usize::MAX, |row| records.push((row.line, row.record.clone())));
        let table = Self { layout: found.layout, records };
        if let Some(row) = table.rows().find(Row::is_too_long) {
            let (line, cells, columns) = (row.line, row.record.len(), table.layout.names.len());
            return Err(malformed(format!(
                "line {line} has {cells} cells, and the header {columns}"
            )));
        }
        Ok(table)
    }

    pub fn has(&self, column: &str) -> bool {
        self.layout.names.iter().any(|name| name == column)
    }

    /// Fails unless each of these columns stands once, and there is a row.
    pub fn require(&self, columns: &[&str]) -> Result<()> {
        for name in columns {
            let count = self.layout.names.iter().filter(|column| column == name).count();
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
        self.records.iter().map(|(line, record)| Row { layout: &self.layout, record, line: *line })
    }
}

impl Row<'_> {
    fn is_too_long(&self) -> bool {
        self.record.iter().skip(self.layout.names.len()).any(|cell| !cell.is_empty())
    }

    /// Whether the row stops before the last column that has a heading.
    pub fn is_too_short(&self) -> bool {
        self.layout.names.iter().skip(self.record.len()).any(|name| !name.is_empty())
    }

    /// Empty if the row is too short.
    pub fn at(&self, index: usize) -> &str {
        self.record.get(index).unwrap_or("")
    }

    /// None if the table has no such column, or the cell [is blank](cell::is_blank).
    pub fn filled(&self, index: Option<usize>) -> Option<&str> {
        Some(self.at(index?)).filter(|cell| !cell::is_blank(cell))
    }

    /// As [`cell::number`], and none if the table has no such column.
    pub fn number_at(
        &self,
        index: Option<usize>,
        name: &str,
        range: RangeInclusive<f64>,
    ) -> Result<Option<f64>, Flaw> {
        cell::number(&self.number_text(index), name, range)
    }

    /// A cell that should be a number, without a unit of the kind that its heading ends in.
    pub fn number_text(&self, index: Option<usize>) -> Cow<'_, str> {
        let Some(index) = index else { return "".into() };
        let (cell, heading) = (self.with_decimal_point(self.at(index)), &self.layout.names[index]);
        let has_unit = cell.ends_with(char::is_alphabetic);
        let number = has_unit
            .then(|| number_in_unit(&cell, &heading.replace(['(', ')', '[', ']'], "")))
            .flatten();
        number.map_or(cell, |number| number.to_string().into())
    }

    /// Spreadsheets separate cells by semicolons exactly where the comma is the decimal mark.
    fn with_decimal_point<'c>(&self, cell: &'c str) -> Cow<'c, str> {
        let is_decimal_comma = self.layout.delimiter == b';' && !cell.contains('.');
        if is_decimal_comma { cell.replace(',', ".").into() } else { cell.into() }
    }

    /// Empty if the table has no such column.
    pub fn cell(&self, column: &str) -> &str {
        let index = self.layout.names.iter().position(|name| name == column);
        index.and_then(|index| self.record.get(index)).unwrap_or("")
    }

    /// An error that names the line, the column and the cell. `accepts` completes "must be".
    pub fn refuse<T>(&self, column: &str, accepts: &str) -> Result<T> {
        let (line, cell) = (self.line, quoted(self.cell(column)));
        Err(Error::invalid(column, format!("on line {line} must be {accepts}, not {cell}")))
    }

    pub fn number(&self, column: &str, range: RangeInclusive<f64>) -> Result<f64> {
        match number_in_text(&self.with_decimal_point(self.cell(column))) {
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
