//! Cuts lines of CSV into cells, so that a stray quotation mark spoils no other row.

use csv::StringRecord;
use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

/// A quoted cell may run over this many lines. It bounds what is read twice if the cell never ends.
const MAX_CELL_LINES: usize = 50;

pub struct Splitter {
    delimiter: u8,
    /// Made when a quotation mark is first met, since that takes longer than a hundred rows do.
    unquoter: Option<Reader>,
    unquoted: Vec<u8>,
}

impl Splitter {
    pub fn new(delimiter: u8) -> Self {
        Self { delimiter, unquoter: None, unquoted: Vec::new() }
    }

    /// Puts the first row of `text` in `cells`, trimmed, and gives the text that it took.
    ///
    /// A quoted cell may have several lines, but not lines that are rows of `columns` themselves.
    /// One that would is taken to start with a stray mark.
    pub fn first_row<'t>(
        &mut self,
        text: &'t str,
        columns: usize,
        cells: &mut StringRecord,
    ) -> &'t str {
        let line = text.split_inclusive('\n').next().unwrap_or_default();
        cells.clear();
        if line.contains('"') {
            if let Some(length) = self.quoted_row(text, columns, cells) {
                return &text[..length];
            }
            cells.clear();
        }
        for cell in line.split(char::from(self.delimiter)) {
            cells.push_field(cell.trim().trim_matches('"'));
        }
        line
    }

    /// The length of the row, unless a quotation mark is not closed.
    fn quoted_row(
        &mut self,
        text: &str,
        columns: usize,
        cells: &mut StringRecord,
    ) -> Option<usize> {
        let delimiter = self.delimiter;
        let reader =
            self.unquoter.get_or_insert_with(|| ReaderBuilder::new().delimiter(delimiter).build());
        reader.reset();
        let (mut length, mut filled) = (0, 0);
        for line in text.split_inclusive('\n').take(MAX_CELL_LINES) {
            let in_cell = line.bytes().take_while(|&byte| byte != b'"');
            if length > 0 && in_cell.filter(|&byte| byte == delimiter).count() + 1 >= columns {
                return None;
            }
            length += line.len();
            self.unquoted.resize(filled + line.len() + 1, 0);
            // The last line of a file may lack its end.
            for mut rest in [line.trim_end_matches('\n').as_bytes(), b"\n"] {
                while !rest.is_empty() {
                    let (outcome, read, written) =
                        reader.read_field(rest, &mut self.unquoted[filled..]);
                    (rest, filled) = (&rest[read..], filled + written);
                    if let ReadFieldResult::Field { record_end } = outcome {
                        cells.push_field(String::from_utf8_lossy(&self.unquoted[..filled]).trim());
                        filled = 0;
                        if record_end {
                            return Some(length);
                        }
                    }
                }
            }
        }
        None
    }
}
