//! Carries a request's drivers to another time.

use jiff::Timestamp;

use crate::ionosphere::{AP_SLOT, AP_SLOTS, Ap, Drivers, ap_from_kp};
use crate::space_weather::Lookup;

/// What `lookup` supplies is looked up again, and what the request gave is held. A history of ap
/// stays tied to its own time: the slots since then have the ap of their Kp.
pub fn drivers_at(time: Timestamp, given: &Drivers, lookup: Option<&mut Lookup>) -> Drivers {
    let mut drivers = Drivers { time, ..given.clone() };
    if let Some(Ap::History(values)) = &mut drivers.ap {
        let slot = |time: Timestamp| time.as_second().div_euclid(AP_SLOT.as_secs());
        let later = slot(time) - slot(given.time);
        values.truncate(values.len().saturating_add_signed(later as isize).max(1));
        values.extend((0..later.min(AP_SLOTS as i64) as i32).rev().map(|slots_ago| {
            let published = lookup.as_ref().and_then(|all| all.kp(time - AP_SLOT * slots_ago));
            ap_from_kp(published.unwrap_or(given.kp))
        }));
        values.drain(..values.len().saturating_sub(AP_SLOTS));
    }
    if let Some(lookup) = lookup {
        lookup.fill(&mut drivers);
    }
    drivers
}
