//! The lines of a deck: a keyword, and its values.

use crate::input::number::number_in_text;
use crate::input::quote::{quoted, shortened};

pub struct Card<'t> {
    pub line: usize,
    /// In capitals.
    pub name: String,
    /// The whole line.
    pub text: &'t str,
    /// What follows the name.
    pub rest: &'t str,
}

/// Each line that is not blank or a comment.
pub fn cards(text: &str) -> impl Iterator<Item = Card<'_>> {
    text.lines().zip(1..).filter_map(|(text, line)| {
        // DOS ends a file with Ctrl-Z.
        let content = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{1a}');
        let (name, rest) =
            content.split_at(content.find(char::is_whitespace).unwrap_or(content.len()));
        let name = name.to_ascii_uppercase();
        let is_comment = name.is_empty() || name == "COMMENT" || name.starts_with(['/', '#']);
        (!is_comment).then_some(Card { line, name, text, rest: rest.trim_start() })
    })
}

impl Card<'_> {
    /// Completes the name of the field that held the deck. `needs` completes "needs".
    pub fn refusal(&self, needs: &str) -> String {
        let Self { line, name, rest, .. } = self;
        format!("has {} on line {line}, which needs {needs}, not {}", shortened(name), quoted(rest))
    }

    pub fn number(&self, word: &str) -> Result<f64, String> {
        number_in_text(word).ok_or_else(|| self.refusal(&format!("a number for {}", quoted(word))))
    }

    /// The numbers in Fortran's fields of these widths, where they may touch and a blank is 0. Text
    /// that does not keep to the fields was typed freely, and its numbers are those between spaces.
    pub fn fields(&self, text: &str, widths: &[usize]) -> Result<Vec<f64>, String> {
        let (text, mut start) = (text.trim_end(), 0);
        let cut = widths.iter().map(|width| {
            let field = text.get(start.min(text.len())..(start + width).min(text.len()))?;
            start += width;
            let number = field.trim_start();
            let is_flush = field.len() == *width && !number.contains(char::is_whitespace);
            if number.is_empty() { Some(0.0) } else { number_in_text(number).filter(|_| is_flush) }
        });
        let fixed: Option<Vec<f64>> = cut.collect();
        // A word that runs across a field's edge is two numbers only if each has its point.
        let edges = widths.iter().scan(0, |edge, width| {
            *edge += width;
            Some(*edge)
        });
        let splits_number = |edge: usize| {
            text.split_at_checked(edge).is_some_and(|(before, after)| {
                let halves = [before.rsplit(' ').next(), after.split(' ').next()]
                    .map(Option::unwrap_or_default);
                !halves.contains(&"") && !halves.iter().all(|half| half.contains(['.', ',']))
            })
        };
        if let Some(numbers) =
            fixed.filter(|_| text.len() <= start && !edges.clone().any(splits_number))
        {
            return Ok(numbers);
        }
        let words = text.split_whitespace().map(|word| self.number(word.trim_end_matches(',')));
        let mut numbers = words.collect::<Result<Vec<_>, _>>()?;
        if numbers.len() > widths.len() {
            return Err(self.refusal(&format!("at most {} numbers", widths.len())));
        }
        numbers.resize(widths.len(), 0.0);
        Ok(numbers)
    }
}
