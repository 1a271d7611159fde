//! Tells whose input a text is.

use serde::de;

use super::cards::{Card, cards};
use super::translation::PlannerDeck;
use super::{iturhfprop, voacap};
use crate::input::forms::{Forms, read_in_any_form};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Program {
    Voacap,
    Iturhfprop,
}

impl Program {
    /// A title may start with any word, so it takes two different keywords to tell.
    pub fn of(text: &str) -> Option<Self> {
        if text.trim_start().starts_with(['{', '[']) {
            return None;
        }
        let is_it = |&(_, keywords): &(Self, &[&str])| {
            let mut known =
                cards(text).map(|card| card.name).filter(|name| keywords.contains(&name.as_str()));
            known.next().is_some_and(|first| known.any(|other| other != first))
        };
        let all = [(Self::Voacap, voacap::KEYWORDS), (Self::Iturhfprop, iturhfprop::KEYWORDS)];
        all.into_iter().find(is_it).map(|found| found.0)
    }

    pub fn input_name(self) -> &'static str {
        match self {
            Self::Voacap => "a VOACAP deck",
            Self::Iturhfprop => "an input file of ITURHFProp",
        }
    }
}

read_in_any_form!(PlannerDeck);

impl Forms for PlannerDeck {
    const ACCEPTS: &'static str = "the text of a VOACAP deck or of an input file of ITURHFProp";

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        /// Room for hundreds of runs, of which one is read.
        const MAX_BYTES: usize = 1 << 20;
        if text.len() > MAX_BYTES {
            return Err(E::custom(format!("has more than the limit of {MAX_BYTES} bytes")));
        }
        let text = &crate::input::text::decode(text.as_bytes()).map_err(E::custom)?;
        let cards: Vec<Card<'_>> = cards(text).collect();
        match Program::of(text) {
            Some(Program::Voacap) => voacap::read(&cards).map_err(E::custom),
            Some(Program::Iturhfprop) => iturhfprop::read(&cards).map_err(E::custom),
            None => Self::refuse(text),
        }
    }
}
