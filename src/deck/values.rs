//! The W array, which carries over from run to run and remembers which cards were ever needed.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;
use std::fmt::Display;
use std::ops::RangeInclusive;

use super::cards::{Card, VALUE, fault, listed};
use crate::input::shown;
use crate::math::significant;
use crate::{Error, ErrorKind, Result, Warning};

pub const EARTH_RADIUS: u16 = 2;

/// The values that are not zero before any card is read.
const DEFAULTS: [(u16, f64); 5] =
    [(EARTH_RADIUS, 6370.0), (22, 1.0), (23, 1000.0), (24, FRAC_PI_2), (42, 1e-4)];

#[derive(Default)]
pub struct Values {
    cards: BTreeMap<u16, Card>,
    /// The title line of the run in hand, which is blamed for a value that has no card.
    run_line: usize,
    /// The index of each card that has not been read yet, by line.
    unread: RefCell<BTreeMap<usize, u16>>,
}

impl Values {
    pub fn start_run(&mut self, run_line: usize, cards: Vec<Card>) -> Result<()> {
        self.run_line = run_line;
        for mut card in cards {
            if card.along_ground {
                card.value /= self.get(EARTH_RADIUS);
            }
            let replaced = self.cards.insert(card.index, card).filter(|old| old.line > run_line);
            let unread = self.unread.get_mut();
            if let Some(old) = replaced {
                unread.remove(&old.line);
            }
            // Decks are full of cards that set an option to zero, as it already is.
            if card.value != 0.0 {
                unread.insert(card.line, card.index);
            }
            if !card.value.is_finite() {
                return Err(self.invalid(card.index, "is not finite once its unit is applied"));
            }
        }
        Ok(())
    }

    /// The card in force, without counting it as used.
    pub fn card(&self, index: u16) -> Option<Card> {
        self.cards.get(&index).copied()
    }

    /// Whether a card in force has this value, without counting it as used.
    pub fn is(&self, index: u16, test: impl Fn(f64) -> bool) -> bool {
        self.card(index).is_some_and(|card| test(card.value))
    }

    pub fn given(&self, index: u16) -> Option<f64> {
        let card = self.card(index)?;
        self.unread.borrow_mut().remove(&card.line);
        Some(card.value)
    }

    pub fn get(&self, index: u16) -> f64 {
        let default = || DEFAULTS.iter().find(|entry| entry.0 == index).map(|entry| entry.1);
        self.given(index).or_else(default).unwrap_or(0.0)
    }

    /// Takes the card of a flag that announces a table, if it is set, and resets the flag.
    pub fn take_flag(&mut self, index: u16) -> Option<Card> {
        (self.get(index) == 1.0).then(|| self.cards.remove(&index)).flatten()
    }

    /// An angle. The last digits are dropped, so that 15° comes back from radians as 15.
    pub fn degrees(&self, index: u16) -> f64 {
        significant(self.get(index).to_degrees(), 13)
    }

    pub fn within(&self, index: u16, name: &str, range: RangeInclusive<f64>) -> Result<f64> {
        self.check(index, name, self.get(index), &range, "")
    }

    pub fn whole(&self, index: u16, name: &str, range: RangeInclusive<f64>) -> Result<u32> {
        match self.within(index, name, range)? {
            value if value.fract() == 0.0 => Ok(value as u32),
            value => {
                Err(self.invalid(index, format!("({name}) must be whole, not {}", shown(value))))
            }
        }
    }

    /// An angle of at most `limit_deg` either way.
    pub fn angle_deg(&self, index: u16, name: &str, limit_deg: f64) -> Result<f64> {
        let degrees = self.degrees(index);
        // A right angle written in radians, as 1.5708, is a hair too large.
        let degrees = if degrees.abs() < limit_deg + 1e-3 {
            degrees.clamp(-limit_deg, limit_deg)
        } else {
            degrees
        };
        self.check(index, name, degrees, &(-limit_deg..=limit_deg), ANGLE_HINT)
    }

    fn check(
        &self,
        index: u16,
        name: &str,
        value: f64,
        range: &RangeInclusive<f64>,
        hint: &str,
    ) -> Result<f64> {
        if range.contains(&value) {
            return Ok(value);
        }
        let [low, high, value] = [*range.start(), *range.end(), value].map(shown);
        Err(self
            .invalid(index, format!("({name}) must be from {low} to {high}, not {value}{hint}")))
    }

    /// An error about one W value; `message` follows its name.
    pub fn invalid(&self, index: u16, message: impl Display) -> Error {
        if let Some(card) = self.card(index) {
            return fault(ErrorKind::Invalid, card.line, &VALUE, format!("W{index} {message}"));
        }
        let line = self.run_line;
        Error::invalid(
            "deck",
            format!("line {line}: this run has no card for W{index}, which {message}"),
        )
    }

    pub fn nonzero(&self) -> BTreeMap<u16, f64> {
        let given = self.cards.values().map(|card| (card.index, card.value));
        let mut values: BTreeMap<_, _> = DEFAULTS.into_iter().chain(given).collect();
        values.retain(|_, value| *value != 0.0);
        values
    }

    /// Warns of the cards that no run has read.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut by_reason: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (line, &index) in self.unread.borrow().iter() {
            by_reason.entry(why_unused(index)).or_default().push(format!("W{index} (line {line})"));
        }
        let warning = |(reason, cards): (_, Vec<String>)| {
            let message = format!("{} had no effect: {reason}", listed(cards.iter())?);
            Some(Warning::new("unused_field", message))
        };
        by_reason.into_iter().filter_map(warning).collect()
    }
}

pub const ANGLE_HINT: &str = " degrees; an angle is in radians unless column 18 holds a 1";

fn why_unused(index: u16) -> &'static str {
    match index {
        1 => "there is no magnetic field, and so only one mode",
        EARTH_RADIUS => "under AKPMODEL the Earth's radius is 6371 km",
        6 | 10 | 14 => "the sweeps set the frequency, the azimuth and the elevation",
        8 | 12 | 16 => "a sweep whose step is zero has only its first value",
        41 | 43..=47 => "hfray has one integrator, and sizes its steps from W42 alone",
        81..=88 => "a deck draws no plots; `trace` does, with the format `svg`",
        111..=126 => {
            "only AKPMODEL reads it, when it makes a new fit with a model and method that use it"
        }
        100..=149 => "the density model does not read it",
        150..=199 => "no perturbation that is turned on (by W150) reads it",
        200..=249 => "the field model does not read it",
        250..=299 => "the collision model does not read it",
        _ => "the index has no meaning",
    }
}
