//! Recognises the input of other programs, which users also call decks.

use crate::input::planner_deck::Program;
use crate::{Error, ErrorKind, Result};

/// Says what such an input is, and which job does its work.
pub fn refuse(deck: &str) -> Result<()> {
    let starts_a_line = |keyword: &&&str| {
        let mut first_words = deck.lines().filter_map(|line| line.split_whitespace().next());
        first_words.any(|word| word.eq_ignore_ascii_case(keyword))
    };
    // A title card may start with any word, so it takes two of NEC's keywords to tell.
    let is_nec = ["GW", "GE", "EX", "FR", "RP"].iter().filter(starts_a_line).count() >= 2;
    let (what, advice) = match Program::of(deck) {
        Some(program) => {
            (program.input_name(), "Send it as it is to /v1/forecast (`hfray forecast`)")
        }
        None if is_nec => (
            "a NEC model of an antenna",
            "Run it through nec2c or 4nec2, and give the output to /v1/link or /v1/forecast as an \
             antenna of the type `file`",
        ),
        None => return Ok(()),
    };
    let message =
        format!("this is {what}, not a ray-tracing deck of Jones and Stephenson. {advice}");
    Err(Error::new(ErrorKind::Malformed, message).at("deck"))
}
