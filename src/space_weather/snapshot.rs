//! The data of all the sources at one moment, and what is said of a value taken from them.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::records::{Quality, Records, SLOTS_PER_DAY, date_of};
use crate::Warning;

/// Which setting named a source.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    SpaceWeather,
    Ionosondes,
}

/// Where a driver that the request left out came from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct IndexOrigin {
    /// The name of the file, or the names of the files.
    pub source: String,
    /// True if the value is a forecast, not a measurement.
    pub predicted: bool,
    /// Which of the file's values were used, and how.
    pub method: String,
    /// Minutes from the newest measurement that was used to `time`. Absent for the flux and Kp,
    /// which hold for the day or the three hours that `method` names, and for a value that was
    /// kept from an earlier hour of a forecast.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub age_min: Option<i64>,
}

impl IndexOrigin {
    pub(super) fn new(source: &str, quality: Quality, method: String) -> Self {
        let predicted = quality != Quality::Observed;
        Self { source: source.to_owned(), predicted, method, age_min: None }
    }
}

/// A value, with its origin and any caveats.
#[derive(Debug, Clone, PartialEq)]
pub struct Reading<T> {
    pub value: T,
    pub origin: IndexOrigin,
    pub warnings: Vec<Warning>,
}

/// The sources by name, in order of precedence.
#[derive(Debug, Clone, Default)]
pub struct Snapshot {
    pub read: Vec<(String, Arc<Records>)>,
    /// Those that have yet to give any data.
    pub unread: Vec<(String, Role)>,
    /// The roles of all of them.
    pub roles: Vec<Role>,
}

impl Snapshot {
    pub fn has(&self, role: Role) -> bool {
        self.roles.contains(&role)
    }

    /// The names of the unread sources that have one of these roles, if there are any.
    pub fn unread_names(&self, roles: &[Role]) -> Option<String> {
        let unread = self.unread.iter().filter(|(_, role)| roles.contains(role));
        let names: Vec<&str> = unread.map(|(name, _)| &**name).collect();
        (!names.is_empty()).then(|| names.join(", "))
    }

    /// What was not used of the files that `matters` picks.
    pub fn left_out(&self, matters: impl Fn(&Records) -> bool) -> Vec<Warning> {
        let picked = self.read.iter().filter(|(_, records)| matters(records));
        picked.flat_map(|(name, records)| records.account.warnings(name, "row_skipped")).collect()
    }

    /// The days that each source has flux and Kp for, in words.
    pub fn coverage(&self) -> String {
        let has_indices = |records: &Records| !records.flux.is_empty() || !records.slots.is_empty();
        let read = self.read.iter().filter(|(_, records)| has_indices(records));
        let spans = read.map(|(name, records)| {
            let (flux, kp) =
                (span("flux", &records.flux, 1), span("Kp", &records.slots, SLOTS_PER_DAY));
            format!("{name} has {flux} and {kp}")
        });
        let unread = self.unread_names(&[Role::SpaceWeather]);
        let parts: Vec<_> =
            spans.chain(unread.map(|names| names + " could not be read yet")).collect();
        if parts.is_empty() { "no source has the flux or Kp".into() } else { parts.join("; ") }
    }
}

fn span<T>(what: &str, values: &BTreeMap<i64, T>, keys_per_day: i64) -> String {
    let date = |key: &i64| date_of(key.div_euclid(keys_per_day));
    match (values.keys().next(), values.keys().next_back()) {
        (Some(first), Some(last)) => format!("{what} from {} to {}", date(first), date(last)),
        _ => format!("no {what}"),
    }
}

pub(super) fn stale(latest: &str) -> Warning {
    let message = format!("{latest} is the latest that is known before `time`, and was used");
    Warning::new("space_weather_stale", message)
}

/// A time in seconds since 1970, as a message shows it.
pub(super) fn to_the_minute(second: i64) -> String {
    Timestamp::from_second(second).unwrap_or_default().strftime("%FT%RZ").to_string()
}
