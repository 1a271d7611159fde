//! Repeats what a user typed in a message.

/// The most characters of a user's text that a message repeats.
const QUOTED_CHARS: usize = 60;

/// A user's text, cut to a length that suits a message and with control characters spelt out.
pub fn shortened(text: &str) -> String {
    let mut short = String::new();
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == QUOTED_CHARS => return short + "…",
            _ if character.is_control() => short.extend(character.escape_default()),
            _ => short.push(character),
        }
    }
    short
}

/// A user's text, shortened and in quotation marks.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}
