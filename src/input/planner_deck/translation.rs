//! What a deck comes to: members of a forecast, and notes on what they do not say.

use jiff::SignedDuration;
use jiff::civil::Date;
use jiff::tz::Offset;
use serde_json::{Map, Value, json};

use super::cards::Card;
use crate::Warning;
use crate::input::number::shown;
use crate::input::quote::{quoted, shortened};

/// Both programs predict the median of a month.
pub const MIDDLE_DAY: f64 = 15.0;

/// The members that a deck sets, with those that a request may send in their place.
const ALTERNATIVES: [&[&str]; 3] = [
    &["power_w", "power_kw", "power_dbm", "power_dbw"],
    &["frequency_mhz", "frequency_khz"],
    &["sunspot_number", "sunspot_number_v2", "f107"],
];

#[derive(Debug, Clone, Default, PartialEq)]
pub struct PlannerDeck {
    members: Map<String, Value>,
    /// What was not honoured, with the member that it bears on, if any.
    notes: Vec<(&'static str, String)>,
    pub antenna_files: Vec<NamedAntenna>,
}

/// A file that a deck names, which only the command line can open.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedAntenna {
    pub member: &'static str,
    /// With `/` between its folders.
    pub path: String,
    pub bearing_deg: Option<f64>,
    pub design_mhz: Option<f64>,
}

impl PlannerDeck {
    /// Adds the deck's members to a request. What the request has already stays as it is.
    pub fn fill(&mut self, request: &mut Value) {
        let is_sent = |member: &str| {
            let names = ALTERNATIVES.into_iter().find(|names| names.contains(&member));
            names.unwrap_or(&[member]).iter().any(|name| !request[name].is_null())
        };
        self.notes.retain(|(member, _)| !is_sent(member));
        self.members.retain(|member, _| !is_sent(member));
        for (member, value) in std::mem::take(&mut self.members) {
            request[member] = value;
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        self.notes
            .iter()
            .map(|(_, note)| Warning::new("deck_not_honoured", format!("in the deck, {note}")))
    }

    pub(super) fn set(&mut self, member: &str, value: impl Into<Value>) {
        self.members.insert(member.into(), value.into());
    }

    pub(super) fn note(&mut self, member: &'static str, note: impl Into<String>) {
        self.notes.push((member, note.into()));
    }

    /// The first of a list, where a forecast has only one. `what` is a plural.
    pub(super) fn first(
        &mut self,
        member: &'static str,
        what: &str,
        values: &[f64],
    ) -> Option<f64> {
        let first = *values.first()?;
        if values.len() > 1 {
            self.note(
                member,
                format!("only the first of the {} {what} was used: {}", values.len(), shown(first)),
            );
        }
        Some(first)
    }

    /// Hours are whole ones of UT, from the start of the date, and ascend.
    pub(super) fn set_hours(&mut self, [year, month, day]: [f64; 3], hours: &[f64]) -> Option<()> {
        let is_whole = [year, month, day].iter().chain(hours).all(|number| number.fract() == 0.0);
        let date = Date::new(year as i16, month as i8, day as i8).ok().filter(|_| is_whole)?;
        let (first, last) = (*hours.first()?, *hours.last()?);
        let start = Offset::UTC
            .to_timestamp(date.into())
            .ok()?
            .checked_add(SignedDuration::from_hours(first as i64));
        self.set("time", start.ok()?.to_string());
        self.set("hours", last - first + 1.0);
        if last - first + 1.0 > hours.len() as f64 {
            self.note(
                "hours",
                "some hours are skipped, and the forecast has all from the first to the last",
            );
        }
        Some(())
    }

    pub(super) fn set_reliability(&mut self, percent: f64) {
        self.set("required_reliability", percent / 100.0);
    }

    pub(super) fn set_fixed_antenna(&mut self, member: &str, gain_dbi: f64) {
        self.set(member, json!({"type": "fixed", "gain_dbi": gain_dbi}));
    }

    /// Leaves the file to the command line, and meanwhile puts a fixed gain in its place.
    pub(super) fn set_antenna_file(&mut self, file: NamedAntenna, stand_in_dbi: f64) {
        let (member, path) = (file.member, quoted(&file.path));
        let note = format!(
            "the antenna file {path} is not at hand, so {stand_in_dbi} dBi in every direction stands \
             in for it. Send it as `{member}`, or on the command line put it beside the deck"
        );
        self.note(member, note);
        self.set_fixed_antenna(member, stand_in_dbi);
        self.antenna_files.push(file);
    }

    pub(super) fn note_unused<'c>(&mut self, cards: impl Iterator<Item = &'c Card<'c>>) {
        /// More than either program has keywords.
        const MOST_NAMED: usize = 60;
        let names = cards.map(|card| format!("{} (line {})", shortened(&card.name), card.line));
        let names: Vec<String> = names.take(MOST_NAMED).collect();
        if !names.is_empty() {
            self.note("", format!("these lines were not used: {}", names.join(", ")));
        }
    }
}
