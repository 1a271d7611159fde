//! Looks up geomagnetic activity.

use jiff::Timestamp;

use super::records::{SLOTS_PER_DAY, Slot, date_of, slot_number};
use super::snapshot::{IndexOrigin, Reading, Snapshot, stale};

/// How long the latest value stands in for one that is not yet published.
const LASTS_SLOTS: i64 = 2;
/// The three-hour values that the storm model looks back over.
const HISTORY_SLOTS: i64 = 13;

impl Snapshot {
    /// The value of the best quality, and among equals that of the source that was named first.
    fn best_slot(&self, slot: i64) -> Option<(&str, Slot)> {
        let known = self.read.iter().filter_map(|(name, r)| Some((&**name, *r.slots.get(&slot)?)));
        known.min_by_key(|(_, slot)| slot.quality)
    }

    /// Kp, and ap for the slots up to its own, oldest first.
    pub fn activity(&self, time: Timestamp) -> Option<Reading<(f64, Vec<f64>)>> {
        let wanted = slot_number(time);
        let (age, (source, latest)) =
            (0..=LASTS_SLOTS).find_map(|age| Some((age, self.best_slot(wanted - age)?)))?;
        let ap = |back: i64| Some(self.best_slot(wanted - back.max(age))?.1.ap);
        let mut history: Vec<f64> = (0..HISTORY_SLOTS).map_while(ap).collect();
        history.reverse();
        let slot = wanted - age;
        let (date, hour) =
            (date_of(slot.div_euclid(SLOTS_PER_DAY)), 3 * slot.rem_euclid(SLOTS_PER_DAY));
        let method = format!("Kp from {hour:02} to {:02} UT on {date}", hour + 3);
        Some(Reading {
            warnings: (age > 0).then(|| stale(&method)).into_iter().collect(),
            value: (latest.kp, history),
            origin: IndexOrigin::new(source, latest.quality, method),
        })
    }
}
