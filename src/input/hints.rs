//! Suggests what a user meant.

use super::quote::shortened;
use super::units::ends_in_unit;

/// The name that was most likely meant, if any is close.
pub fn nearest<'a>(typed: &str, names: &[&'a str]) -> Option<&'a str> {
    let typed = shortened(typed.trim()).to_lowercase();
    let close = names.iter().rev().filter_map(|&name| {
        let plain = name.to_lowercase();
        let spelling = strsim::normalized_damerau_levenshtein(&typed, &plain);
        (is_slip(&typed, &plain) || shares_words(&typed, &plain)).then_some((spelling, name))
    });
    close.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}

/// Whether at most one letter in three was mistyped.
fn is_slip(typed: &str, name: &str) -> bool {
    strsim::damerau_levenshtein(typed, name) <= (typed.len().max(name.len()) / 3).max(1)
}

/// Whether, units apart, one says all that the other does: `freq` for `frequency_mhz`, `antenna`
/// for `tx_antenna`, `tx_power` for `power_w`. A name that is under a third of what was typed, as
/// `tx` is of `tx_antenna`, was not meant.
fn shares_words(typed: &str, name: &str) -> bool {
    fn words(text: &str) -> Vec<&str> {
        let stem =
            text.rsplit_once('_').filter(|_| ends_in_unit(text)).map_or(text, |parts| parts.0);
        stem.split(['_', '-', ' ', '/']).filter(|word| !word.is_empty()).collect()
    }
    let is_among = |word: &str, others: &[&str]| {
        others.iter().any(|other| {
            let is_cut = word.starts_with(other) || other.starts_with(word);
            let shorter = word.len().min(other.len());
            word == *other || (is_cut && shorter >= 2) || (shorter > 3 && is_slip(word, other))
        })
    };
    let (typed, name) = (words(typed), words(name));
    let letters: usize = typed.iter().map(|word| word.len()).sum();
    let shared: usize =
        typed.iter().filter(|word| is_among(word, &name)).map(|word| word.len()).sum();
    3 * shared > letters && (shared == letters || name.iter().all(|word| is_among(word, &typed)))
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn a_hint_is_a_slip_or_shares_its_words_and_is_never_far_fetched() {
        let names =
            ["tx", "at", "lat", "paths", "power_w", "frequency_mhz", "max_hops", "rx_antenna"];
        for (typed, meant) in [
            ("frequncy_mhz", "frequency_mhz"),
            ("Freq", "frequency_mhz"),
            ("frequencies", "frequency_mhz"),
            ("latitude", "lat"),
            ("tx_power", "power_w"),
            ("max_power_kw", "power_w"),
            ("antena", "rx_antenna"),
            ("tx_lon", "tx"),
        ] {
            assert_eq!(nearest(typed, &names), Some(meant), "{typed}");
        }
        for (typed, name) in
            [("months", "paths"), ("tx_antenna", "tx"), ("path", "at"), ("max_gain", "max_hops")]
        {
            assert_eq!(nearest(typed, &[name]), None, "{typed}");
        }
    }
}
