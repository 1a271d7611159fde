//! The one rule for reading a file of rows, and the account that is given of it.
//!
//! - A row that cannot be used is left out, counted by its reason and named by its line.
//! - A cell that cannot be read costs only itself: it is taken as blank, counted and named. Its row
//!   goes only if it cannot do without that cell.
//! - Columns that a user chose and the reader does not know are named.
//! - Nothing is refused for the sake of a row, unless no row is left.

use std::borrow::Cow;
use std::fmt;

use super::quote::{quoted, shortened};
use crate::Warning;

/// So many rows of each reason, and so many columns, are named. The rest are counted.
const MOST_NAMED: usize = 20;

/// Where a row is in its file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RowPlace {
    Line(u64),
    /// An element of a JSON array, counted from 1.
    Element(usize),
}

impl fmt::Display for RowPlace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Element(number) => write!(f, "row {number}"),
        }
    }
}

/// What is wrong with a row or a cell.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Flaw {
    /// A clause such as "the place is missing". It holds none of the file's text, so it can be
    /// logged, and a reader has only so many.
    pub reason: Cow<'static, str>,
    /// The text at fault, quoted.
    found: Option<String>,
}

impl Flaw {
    pub fn new(reason: impl Into<Cow<'static, str>>) -> Self {
        Self { reason: reason.into(), found: None }
    }

    pub fn in_text(reason: impl Into<Cow<'static, str>>, text: &str) -> Self {
        Self { reason: reason.into(), found: Some(quoted(text)) }
    }
}

impl From<&'static str> for Flaw {
    fn from(reason: &'static str) -> Self {
        Self::new(reason)
    }
}

/// The rows, or the cells, that were lost for one reason.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Loss {
    pub reason: Cow<'static, str>,
    pub count: usize,
    /// The first few, each with the text at fault if that may be repeated.
    pub named: Vec<(RowPlace, Option<String>)>,
}

/// Such as `the time is missing: line 4, line 9 and 12 more`.
impl fmt::Display for Loss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = self.named.iter().map(|(place, found)| match found {
            Some(found) => format!("{place} ({found})"),
            None => place.to_string(),
        });
        write!(f, "{}: {}", self.reason, listed(named, self.count))
    }
}

/// What a reader did not use of a file.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Account {
    /// The rows that were left out, in the order in which their reasons first arose.
    pub rows: Vec<Loss>,
    /// The cells that were taken as blank, in rows that were kept.
    pub cells: Vec<Loss>,
    /// The headings of the columns that were passed over.
    pub unused_columns: Vec<String>,
    withholds_text: bool,
}

/// The cells that one row has lost so far.
#[derive(Debug, Default)]
pub struct BadCells(Vec<Flaw>);

impl BadCells {
    /// The value of a cell that the row can do without.
    pub fn spare<T>(&mut self, cell: Result<Option<T>, Flaw>) -> Option<T> {
        cell.map_err(|flaw| self.note(flaw)).ok().flatten()
    }

    pub fn note(&mut self, flaw: Flaw) {
        self.0.push(flaw);
    }

    /// Why a row has nothing left to give: its first bad cell, or else this reason.
    pub fn blame(&self, reason: &'static str) -> Flaw {
        self.0.first().cloned().unwrap_or_else(|| reason.into())
    }
}

impl Account {
    /// An account that repeats none of the rows' text, for a file that names people.
    pub fn withholding_text() -> Self {
        Self { withholds_text: true, ..Self::default() }
    }

    /// Reads one row under the rule. None if it was left out.
    pub fn read_row<T>(
        &mut self,
        place: RowPlace,
        read: impl FnOnce(&mut BadCells) -> Result<T, Flaw>,
    ) -> Option<T> {
        let mut bad = BadCells::default();
        let value = read(&mut bad).map_err(|flaw| self.leave_out(place, flaw)).ok()?;
        for flaw in bad.0 {
            count(&mut self.cells, place, flaw, self.withholds_text);
        }
        Some(value)
    }

    pub fn leave_out(&mut self, place: RowPlace, flaw: Flaw) {
        count(&mut self.rows, place, flaw, self.withholds_text);
    }

    pub fn rows_left_out(&self) -> usize {
        self.rows.iter().map(|loss| loss.count).sum()
    }

    /// Why rows were left out, for the error on a file that has none left.
    pub fn reasons(&self) -> String {
        self.rows.iter().map(Loss::to_string).collect::<Vec<_>>().join("; ")
    }

    /// The account as warnings on `source`, which is a file's name or a field in backticks. Those
    /// on rows and cells have this `code`.
    pub fn warnings(&self, source: &str, code: &'static str) -> Vec<Warning> {
        let of = |losses: &[Loss], what: &str, fate: &str| -> Vec<Warning> {
            let warning = |loss: &Loss| {
                let (count, (s, was)) = (loss.count, plural(loss.count));
                Warning::new(code, format!("{count} {what}{s} of {source} {was} {fate}, as {loss}"))
            };
            losses.iter().map(warning).collect()
        };
        let mut warnings = of(&self.rows, "row", "left out");
        warnings.extend(of(&self.cells, "cell", "taken as blank"));
        if !self.unused_columns.is_empty() {
            let count = self.unused_columns.len();
            let names = self.unused_columns.iter().map(|name| format!("`{}`", shortened(name)));
            let (names, (s, was)) = (listed(names, count), plural(count));
            let message = format!("{count} column{s} of {source} {was} not used: {names}");
            warnings.push(Warning::new("unused_column", message));
        }
        warnings
    }
}

fn count(losses: &mut Vec<Loss>, place: RowPlace, flaw: Flaw, withholds_text: bool) {
    let index = losses.iter().position(|loss| loss.reason == flaw.reason).unwrap_or_else(|| {
        losses.push(Loss { reason: flaw.reason, count: 0, named: Vec::new() });
        losses.len() - 1
    });
    let loss = &mut losses[index];
    loss.count += 1;
    if loss.named.len() < MOST_NAMED {
        loss.named.push((place, flaw.found.filter(|_| !withholds_text)));
    }
}

fn plural(count: usize) -> (&'static str, &'static str) {
    if count == 1 { ("", "was") } else { ("s", "were") }
}

/// The first few of `count` names.
fn listed(names: impl Iterator<Item = String>, count: usize) -> String {
    let list = names.take(MOST_NAMED).collect::<Vec<_>>().join(", ");
    if count > MOST_NAMED { format!("{list} and {} more", count - MOST_NAMED) } else { list }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn messages(mut account: Account) -> Vec<String> {
        for line in 1..=25 {
            let kept = account.read_row(RowPlace::Line(line), |bad| {
                bad.spare::<f64>(Err(Flaw::in_text("the height is no number", "tall")));
                if line == 2 { Ok(()) } else { Err("the time is missing".into()) }
            });
            assert_eq!(kept.is_some(), line == 2);
        }
        account.unused_columns = vec!["Notes".into(), "QSL".into()];
        assert_eq!(account.rows_left_out(), 24);
        account.warnings("a.csv", "row_skipped").into_iter().map(|one| one.message).collect()
    }

    #[test]
    fn rows_cells_and_columns_are_counted_and_named() {
        let [rows, cells, columns] = &messages(Account::default())[..] else { unreachable!() };
        let start = "24 rows of a.csv were left out, as the time is missing: line 1, line 3, ";
        assert!(rows.starts_with(start) && rows.ends_with("line 21 and 4 more"), "{rows}");
        assert_eq!(
            cells,
            "1 cell of a.csv was taken as blank, as the height is no number: line 2 (\"tall\")"
        );
        assert_eq!(columns, "2 columns of a.csv were not used: `Notes`, `QSL`");
    }

    #[test]
    fn the_text_at_fault_can_be_withheld() {
        assert!(messages(Account::withholding_text())[1].ends_with("no number: line 2"));
    }
}
