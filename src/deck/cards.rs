//! Cuts a deck into its cards, column by column.

use std::fmt::Display;
use std::iter::Peekable;
use std::ops::RangeInclusive;

use crate::analytic::MAX_TABLE_POINTS;
use crate::{Error, ErrorKind, Result, Warning};

pub type CardColumns = RangeInclusive<usize>;

pub const VALUE: CardColumns = 4..=17;
pub const TABLE_COUNT: CardColumns = 1..=4;
pub const TABLE_HEIGHT: CardColumns = 1..=8;
pub const TABLE_VALUE: CardColumns = 9..=20;
const INDEX: CardColumns = 1..=3;
const LAST_INDEX: u16 = 400;
const WIDTH: usize = 80;
const MAX_CARDS_IN_RUN: usize = 10_000;

/// An error that points at a place in the deck.
pub fn fault(kind: ErrorKind, line: usize, columns: &CardColumns, message: impl Display) -> Error {
    let columns = match (columns.start(), columns.end()) {
        (first, last) if first == last => format!("column {first}"),
        (first, last) => format!("columns {first}-{last}"),
    };
    Error::new(kind, format!("line {line}, {columns}: {message}")).at("deck")
}

/// The card that starts a run.
#[derive(Debug, Clone)]
pub struct Title {
    pub line: usize,
    pub id: String,
    pub text: String,
}

/// A W card, with its unit flags applied but for that of column 19, which needs W2.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Card {
    pub line: usize,
    pub index: u16,
    pub value: f64,
    pub along_ground: bool,
}

/// A table of values against height.
#[derive(Debug, Clone)]
pub struct CardTable {
    /// The line of the count; the points are on the lines that follow.
    pub line: usize,
    pub heights_km: Vec<f64>,
    pub values: Vec<f64>,
}

/// One line, padded with blanks as a card would be.
#[derive(Clone)]
struct Line {
    number: usize,
    columns: [char; WIDTH],
}

impl Line {
    fn new((index, text): (usize, &str)) -> Self {
        // Text pasted from a web page has no-break spaces for its blanks.
        let mut characters = text.chars().map(|c| if c == '\u{a0}' { ' ' } else { c });
        Self {
            number: index + 1,
            columns: std::array::from_fn(|_| characters.next().unwrap_or(' ')),
        }
    }

    fn text(&self, columns: &CardColumns) -> String {
        self.columns[columns.start() - 1..*columns.end()].iter().collect()
    }

    fn is_blank(&self, columns: &CardColumns) -> bool {
        self.columns[columns.start() - 1..*columns.end()].iter().all(|c| c.is_whitespace())
    }

    fn malformed(&self, columns: &CardColumns, message: impl Display) -> Error {
        fault(ErrorKind::Malformed, self.number, columns, message)
    }

    fn refuse_tabs(&self, last_column: usize) -> Result<()> {
        match self.columns[..last_column].iter().position(|&c| c == '\t') {
            Some(at) if !self.is_blank(&(at + 1..=WIDTH)) => {
                Err(self.malformed(&(at + 1..=at + 1), "a tab hides the columns; use spaces"))
            }
            _ => Ok(()),
        }
    }

    fn real(&self, columns: &CardColumns) -> Result<f64> {
        let text = self.text(columns);
        fortran_real(&text).ok_or_else(|| {
            let message = format!("{:?} is not a number such as 6.5 or 3.65E4", text.trim());
            self.malformed(columns, message)
        })
    }

    /// Whether a field holds a number that Fortran would have scaled, for want of a decimal point.
    fn lacks_point(&self, columns: &CardColumns) -> bool {
        let text = self.text(columns);
        !text.contains('.') && fortran_real(&text) != Some(0.0)
    }

    fn index(&self) -> Result<u16> {
        let text = self.text(&INDEX);
        match text.trim().parse() {
            Ok(index @ 1..=LAST_INDEX) if text.trim_end() == text => Ok(index),
            Ok(1..=LAST_INDEX) => Err(self.malformed(&INDEX, "the W index must end in column 3")),
            _ => {
                let message = format!(
                    "the W index must be from 1 to {LAST_INDEX}, not {text:?}; a card that is blank \
                     there ends the run"
                );
                Err(self.malformed(&INDEX, message))
            }
        }
    }

    fn card(&self) -> Result<Card> {
        self.refuse_tabs(21)?;
        let (index, value) = (self.index()?, self.real(&VALUE)?);
        let flag = |column: usize| match self.columns[column - 1] {
            '1' => Ok(true),
            '0' | ' ' | '\t' => Ok(false),
            other => {
                let message = format!(
                    "a unit flag is 1 or blank, not {other:?}; the value ends by column 17 and a \
                     comment starts in column 25"
                );
                Err(self.malformed(&(column..=column), message))
            }
        };
        let (degrees, along_ground) = (flag(18)?, flag(19)?);
        let unit = match (degrees, flag(20)?, flag(21)?) {
            (false, false, false) => 1.0,
            (true, false, false) if !along_ground => 1f64.to_radians(),
            (false, true, false) => 1.852,
            (false, false, true) => 3.048_006_096e-4,
            _ => return Err(self.malformed(&(18..=21), "these unit flags contradict each other")),
        };
        Ok(Card { line: self.number, index, value: value * unit, along_ground })
    }

    fn looks_like_w_card(&self) -> bool {
        self.card().is_ok() && self.text(&VALUE).contains('.')
    }
}

/// Reads a Fortran real: blanks are skipped, and the exponent is marked by E, D or its sign alone.
fn fortran_real(field: &str) -> Option<f64> {
    let mut plain = String::new();
    for c in field.chars().filter(|c| !c.is_whitespace()) {
        match c {
            '0'..='9' | '.' => plain.push(c),
            'E' | 'e' | 'D' | 'd' => plain.push('e'),
            '+' | '-' if plain.is_empty() || plain.ends_with('e') => plain.push(c),
            '+' | '-' => plain.extend(['e', c]),
            _ => return None,
        }
    }
    if plain.is_empty() { Some(0.0) } else { plain.parse().ok().filter(|x: &f64| x.is_finite()) }
}

/// Hands out the parts of a deck in order. Which tables follow a run is for the caller to know.
pub struct Reader<'a> {
    lines: Peekable<std::iter::Enumerate<std::str::Lines<'a>>>,
    lines_without_point: Vec<usize>,
    lines_with_stray_flag: Vec<usize>,
}

impl<'a> Reader<'a> {
    pub fn new(deck: &'a str) -> Self {
        // DOS ended its text files with Ctrl-Z.
        let deck = deck.trim_end_matches(|c: char| c.is_whitespace() || c == '\u{1a}');
        let lines = deck.lines().enumerate().peekable();
        Self { lines, lines_without_point: Vec::new(), lines_with_stray_flag: Vec::new() }
    }

    /// The title of the next run, if there is one. Spare blank lines before it are passed over.
    pub fn title(&mut self) -> Result<Option<Title>> {
        let mut blank = None;
        while let Some((index, _)) = self.lines.next_if(|(_, text)| text.trim().is_empty()) {
            blank = Some(index + 1);
        }
        let Some(line) = self.lines.peek().copied().map(Line::new) else { return Ok(None) };
        if line.looks_like_w_card() {
            let message = "this is a W card, but a run starts with a title card; a card that is \
                           blank in columns 1-3 has ended any run before it";
            let line = blank.ok_or_else(|| line.malformed(&(1..=17), message))?;
            return Ok(Some(Title { line, id: String::new(), text: String::new() }));
        }
        self.lines.next();
        let printable = |columns| line.text(&columns).replace(char::is_control, " ").trim().into();
        Ok(Some(Title { line: line.number, id: printable(INDEX), text: printable(4..=WIDTH) }))
    }

    /// The W cards of a run. The end of the deck does for the blank card, since editors strip it.
    pub fn cards(&mut self) -> Result<Vec<Card>> {
        let mut cards = Vec::new();
        for line in self.lines.by_ref().map(Line::new) {
            if line.is_blank(&INDEX) {
                line.refuse_tabs(3)?;
                break;
            }
            if cards.len() == MAX_CARDS_IN_RUN {
                let message = format!("a run may have at most {MAX_CARDS_IN_RUN} cards");
                return Err(fault(ErrorKind::TooLarge, line.number, &INDEX, message));
            }
            cards.push(line.card()?);
            self.lines_without_point.extend(line.lacks_point(&VALUE).then_some(line.number));
            let stray_flag = line.text(&(22..=24)).trim() == "1";
            self.lines_with_stray_flag.extend(stray_flag.then_some(line.number));
        }
        Ok(cards)
    }

    /// The table that `flag` has announced.
    pub fn table(&mut self, flag: Card) -> Result<CardTable> {
        let Some(head) = self.lines.next().map(Line::new) else {
            let message = format!("W{} = 1 announces a table, but the deck ends first", flag.index);
            return Err(fault(ErrorKind::Malformed, flag.line, &VALUE, message));
        };
        head.refuse_tabs(4)?;
        let count = head.text(&TABLE_COUNT).trim().parse().ok();
        let count = count.filter(|count| (2..=MAX_TABLE_POINTS).contains(count)).ok_or_else(|| {
            let message = format!(
                "the table of W{} starts with its number of points, from 2 to {MAX_TABLE_POINTS}, \
                 not {:?}",
                flag.index,
                head.text(&TABLE_COUNT)
            );
            head.malformed(&TABLE_COUNT, message)
        })?;
        let mut table = CardTable { line: head.number, heights_km: Vec::new(), values: Vec::new() };
        for found in 0..count {
            let line = self.lines.next().map(Line::new).filter(|line| !line.is_blank(&(1..=20)));
            let line = line.ok_or_else(|| {
                head.malformed(&TABLE_COUNT, format!("the table has {found} of its {count} points"))
            })?;
            line.refuse_tabs(20)?;
            // A number that runs over its field would be cut into two that both look right.
            if line.is_blank(&TABLE_VALUE) || line.columns[20].is_ascii_digit() {
                let message = "the value must lie within these columns, after the height in 1-8";
                return Err(line.malformed(&TABLE_VALUE, message));
            }
            table.heights_km.push(line.real(&TABLE_HEIGHT)?);
            table.values.push(line.real(&TABLE_VALUE)?);
            let lacks_point = line.lacks_point(&TABLE_HEIGHT) || line.lacks_point(&TABLE_VALUE);
            self.lines_without_point.extend(lacks_point.then_some(line.number));
        }
        Ok(table)
    }

    /// What was read in a way that its writer may not have meant.
    pub fn warnings(&self) -> Vec<Warning> {
        let no_point = "a number without a decimal point was read as it stands, where the 1975 \
                        program would have scaled it";
        let stray_flag = "the 1 in columns 22-24 has no effect; the unit flags are columns 18-21";
        let kinds = [
            ("no_decimal_point", &self.lines_without_point, no_point),
            ("unused_field", &self.lines_with_stray_flag, stray_flag),
        ];
        let warning = |(code, lines, text): (_, &Vec<usize>, _)| {
            let lines = listed(lines.iter())?;
            Some(Warning::new(code, format!("line {lines}: {text}")))
        };
        kinds.into_iter().filter_map(warning).collect()
    }
}

/// The first few items, between commas; `None` if there are none.
pub fn listed(items: impl ExactSizeIterator<Item = impl Display>) -> Option<String> {
    const MOST: usize = 20;
    let count = items.len();
    let shown = items.take(MOST).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    (count > 0)
        .then(|| if count > MOST { format!("{shown} and {} more", count - MOST) } else { shown })
}
