//! The indices of one file, by day and by three-hour slot.

use std::collections::BTreeMap;

use jiff::Timestamp;
use jiff::civil::{Date, date};

use crate::ionosphere::ap_from_kp;

const EPOCH: Date = date(1970, 1, 1);
pub const SLOTS_PER_DAY: i64 = 8;

/// Days since 1970.
pub fn day_number(date: Date) -> i64 {
    date.duration_since(EPOCH).as_hours() / 24
}

/// The date of a day that came from [`day_number`] or [`slot_number`].
pub fn date_of(day: i64) -> Date {
    EPOCH.saturating_add(jiff::SignedDuration::from_hours(24 * day))
}

/// Three-hour slots since 1970.
pub fn slot_number(time: Timestamp) -> i64 {
    time.as_second().div_euclid(3 * 3600)
}

/// The better of two values is the lesser.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Quality {
    Observed,
    Predicted,
    /// A forecast for a whole month, dated its first day.
    Monthly,
}

/// The 10.7 cm flux of one day as it arrives at the Earth, not adjusted to 1 AU.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Flux {
    pub daily: f64,
    /// The means of the 81 days that end on this one and that centre on it, if the file has them.
    pub trailing_mean: Option<f64>,
    pub centred_mean: Option<f64>,
    pub quality: Quality,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Slot {
    pub kp: f64,
    pub ap: f64,
    pub quality: Quality,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Table {
    pub flux: BTreeMap<i64, Flux>,
    pub slots: BTreeMap<i64, Slot>,
}

/// Why a row was refused.
pub type Fault = String;

impl Table {
    /// Takes Kp, ap or both, and works out the other. With neither, nothing is added.
    pub fn add_slot(
        &mut self,
        slot: i64,
        kp: Option<f64>,
        ap: Option<f64>,
        quality: Quality,
    ) -> Result<(), Fault> {
        let (kp, ap) = (checked("Kp", kp, 9.0)?.map(nearest_third), checked("ap", ap, 400.0)?);
        if let Some(kp) = kp.or_else(|| ap.map(kp_from_ap)) {
            let ap = ap.unwrap_or_else(|| ap_from_kp(kp));
            self.slots.insert(slot, Slot { kp, ap, quality });
        }
        Ok(())
    }

    /// Takes the daily flux and its trailing and centred means. Without the first, nothing is added.
    pub fn add_flux(
        &mut self,
        day: i64,
        values: [Option<f64>; 3],
        quality: Quality,
    ) -> Result<(), Fault> {
        // A flare at the time of the reading can lift it far above any quiet Sun's.
        let [daily, trailing, centred] =
            values.map(|value| checked("the flux", value.filter(|&flux| flux != 0.0), 10_000.0));
        let (trailing_mean, centred_mean) = (trailing?, centred?);
        if let Some(mean) = trailing_mean
            .into_iter()
            .chain(centred_mean)
            .find(|mean| !(40.0..=500.0).contains(mean))
        {
            return Err(format!("the mean flux cannot be {mean:?}"));
        }
        match daily? {
            Some(daily) if daily < 40.0 => Err(format!("a flux of {daily} is below any Sun's")),
            Some(daily) => {
                self.flux.insert(day, Flux { daily, trailing_mean, centred_mean, quality });
                Ok(())
            }
            None => Ok(()),
        }
    }
}

/// Every form marks a missing value by a negative one, if not by a blank.
fn checked(name: &str, value: Option<f64>, most: f64) -> Result<Option<f64>, Fault> {
    match value {
        Some(value) if value > most => {
            Err(format!("{name} cannot be {value:?}: the most is {most}"))
        }
        _ => Ok(value.filter(|&value| value >= 0.0)),
    }
}

/// Observed Kp comes in thirds, printed as 4.7, 4.67 or 4.667. A forecast may lie between them.
fn nearest_third(kp: f64) -> f64 {
    let third = (3.0 * kp).round() / 3.0;
    if (kp - third).abs() < 0.04 { third } else { kp }
}

fn kp_from_ap(ap: f64) -> f64 {
    let table = |thirds: u8| ap_from_kp(f64::from(thirds) / 3.0);
    let below = (1..27).take_while(|&thirds| table(thirds) <= ap).last().unwrap_or(0);
    let part = (ap - table(below)) / (table(below + 1) - table(below));
    nearest_third((f64::from(below) + part) / 3.0)
}
