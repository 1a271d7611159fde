//! Repeats what a user typed in a message, and suggests what was meant.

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

/// The name that was most likely meant, if any is close.
pub fn nearest<'a>(typed: &str, names: &[&'a str]) -> Option<&'a str> {
    let typed = shortened(typed.trim()).to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        let spelling = strsim::normalized_damerau_levenshtein(&typed, &name);
        // `freq` for `frequency_mhz`, `latitude` for `lat`, `frequency_khz` and the like.
        let stem = |text: &str| text.split('_').next().unwrap_or_default().to_owned();
        let (typed_stem, stem) = (stem(&typed), stem(&name));
        let same_stem = typed_stem.len().min(stem.len()) >= 2
            && (stem.starts_with(&typed_stem) || typed_stem.starts_with(&stem));
        if same_stem { 0.5 + spelling / 2.0 } else { spelling }
    };
    let best = names.iter().rev().map(|name| (likeness(name), *name));
    best.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 >= 0.5).map(|best| best.1)
}
