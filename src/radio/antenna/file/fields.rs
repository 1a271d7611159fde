//! Reads the numbers on a line of a pattern file.

use crate::input::{quoted, shown};
use crate::radio::antenna::pattern::GAIN_DBI;

/// The words of a line of Fortran output, in which a minus sign may touch the number before it.
///
/// Commas separate the words of a line that has decimal points, and otherwise are decimal marks.
pub fn words(line: &str) -> Vec<String> {
    let comma = if line.contains('.') { ' ' } else { '.' };
    let (mut spaced, mut before) = (String::with_capacity(line.len() + 16), ' ');
    for character in line.trim_end_matches([',', ' ']).chars() {
        if character == '-' && (before.is_ascii_digit() || before == '.') {
            spaced.push(' ');
        }
        spaced.push(if character == ',' { comma } else { character });
        before = character;
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

pub fn number(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn not_a_number(line: usize, word: &str) -> String {
    format!("has {} on line {line}, where a number should be", quoted(word))
}

pub fn checked_gain_dbi(line: usize, gain_dbi: f64) -> Result<f64, String> {
    if gain_dbi > *GAIN_DBI.end() {
        let (gain, most) = (shown(gain_dbi), GAIN_DBI.end());
        return Err(format!(
            "has a gain of {gain} dBi on line {line}, and none may be over {most}"
        ));
    }
    Ok(gain_dbi)
}
