//! Keeps a week of ionosonde soundings, and picks those that bear on a time.

use std::collections::HashSet;

use jiff::Timestamp;

use super::records::{Quality, Soundings};
use super::snapshot::{IndexOrigin, Reading, Snapshot, to_the_minute};
use crate::ionosphere::nowcast::Observation;

const HOUR_S: i64 = 3600;
/// The maps' error at one hour of the day persists for about a week.
const HISTORY_S: i64 = 7 * 24 * HOUR_S;
/// A week of 100 stations that sound every 10 minutes. It takes about 15 MB.
pub(super) const MAX_HISTORY: usize = 100_000;
/// Every sounding this recent is used. Older ones are thinned to one an hour for each station, since
/// the departure from the model hardly changes within an hour.
const UNTHINNED_S: i64 = HOUR_S;

/// Adds to a fresh reading what earlier ones had from the last week, newest first, up to the bound.
/// The week ends with the newest sounding, so that an archive can be replayed.
pub(super) fn keep_history(fresh: &mut Soundings, earlier: &Soundings, now: Timestamp) {
    let newest = [&*fresh, earlier].map(|all| all.keys().next_back().map(|key| key.second));
    // One station with a wrong clock must not push the others out.
    let end = newest.into_iter().flatten().max().unwrap_or(0).min(now.as_second());
    for (key, sounding) in earlier.iter().rev() {
        if key.second < end - HISTORY_S || fresh.len() >= MAX_HISTORY {
            break;
        }
        fresh.entry(*key).or_insert(*sounding);
    }
}

impl Snapshot {
    /// The soundings of the week up to `time`, oldest first. If there are more than `most`, the
    /// oldest are left out.
    pub fn soundings(&self, time: Timestamp, most: usize) -> Option<Reading<Vec<Observation>>> {
        let end = time.as_second();
        let (mut week, mut sources, mut skipped) = (Vec::new(), Vec::new(), 0);
        for (name, records) in &self.read {
            let before = week.len();
            week.extend(records.soundings_between(end - HISTORY_S, end));
            if week.len() > before {
                sources.push(&**name);
                skipped += records.account.rows_left_out();
            }
        }
        // The sort is stable, so of two copies of a sounding the first source's is kept.
        week.sort_by_key(|(key, _)| std::cmp::Reverse(**key));
        let newest = week.first()?.0.second;
        let mut taken = HashSet::new();
        week.retain(|(key, _)| {
            let is_recent = key.second > newest - UNTHINNED_S;
            let period_s = if is_recent { 1 } else { HOUR_S };
            taken.insert((key.station, period_s, key.second.div_euclid(period_s)))
        });
        week.truncate(most);
        let stations = week.iter().map(|(key, _)| key.station).collect::<HashSet<_>>().len();
        let (first, last) = (to_the_minute(week.last()?.0.second), to_the_minute(newest));
        let method = format!(
            "soundings from {first} to {last}: {}; stations: {stations}; bad rows skipped: {skipped}",
            week.len()
        );
        let origin = IndexOrigin::new(&sources.join(", "), Quality::Observed, method);
        Some(Reading {
            value: week.iter().rev().map(|(_, sounding)| **sounding).collect(),
            origin: IndexOrigin { age_min: Some((end - newest) / 60), ..origin },
            warnings: Vec::new(),
        })
    }
}
