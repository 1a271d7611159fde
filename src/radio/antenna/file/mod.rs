//! Pattern files: VOACAP's tables and the output of NEC-2. The form is told from the content.

mod nec;
#[cfg(test)]
mod tests;
mod voacap;

use super::pattern::{GAIN_DBI, Pattern};
use crate::input::{quoted, shown, text};

/// NEC prints a whole sphere in steps of 1° in 8 MB.
pub const MAX_BYTES: usize = 32 << 20;

/// The error completes the name of the field that held the file.
pub fn read(bytes: &[u8]) -> Result<Pattern, String> {
    if bytes.len() > MAX_BYTES {
        return Err(format!(
            "has more than the limit of {MAX_BYTES} bytes; use larger steps of angle"
        ));
    }
    let text = text::decode(bytes).map_err(|error| error.message)?;
    // A spreadsheet that has saved the file puts these between the numbers.
    let text = text.replace([';', '"', '\t', '\u{a0}'], " ").replace('−', "-");
    let has_line = |start: &str| text.lines().any(|line| line.trim_start().starts_with(start));
    if voacap::is_recognised(&text) {
        voacap::read(&text)
    } else if nec::is_recognised(&text) {
        nec::read(&text)
    } else if has_line("GW") && has_line("GE") {
        Err("is a NEC model, which has no table of gains. Run it through nec2c or 4nec2 with an \
             RP card, and send the output"
            .into())
    } else {
        Err("has no table of gains in a known form. It must be the text, not the name, of a VOACAP \
             antenna file of type 11, 13 or 14, or of the output of nec2c or 4nec2"
            .into())
    }
}

/// The words of a line of Fortran output, in which a minus sign may touch the number before it.
///
/// Commas separate the words of a line that has decimal points, and otherwise are decimal marks.
fn words(line: &str) -> Vec<String> {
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

fn number(word: &str) -> Option<f64> {
    word.parse().ok().filter(|number: &f64| number.is_finite())
}

fn not_a_number(line: usize, word: &str) -> String {
    format!("has {} on line {line}, where a number should be", quoted(word))
}

fn checked_gain_dbi(line: usize, gain_dbi: f64) -> Result<f64, String> {
    if gain_dbi > *GAIN_DBI.end() {
        let (gain, most) = (shown(gain_dbi), GAIN_DBI.end());
        return Err(format!(
            "has a gain of {gain} dBi on line {line}, and none may be over {most}"
        ));
    }
    Ok(gain_dbi)
}
