//! Pattern files: VOACAP's antennas and the output of NEC-2. The form is told from the content.

mod content;
mod fields;
mod nec;
#[cfg(test)]
mod tests;
mod voacap;

pub use content::{AntennaFile, Content};

use crate::input::text;

/// NEC prints a whole sphere in steps of 1° in 8 MB.
pub const MAX_BYTES: usize = 32 << 20;

/// The error completes the name of the field that held the file.
pub fn read(bytes: &[u8]) -> Result<AntennaFile, String> {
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
             antenna file of type 0, 1, 11, 13 or 14, or of the output of nec2c or 4nec2"
            .into())
    }
}
