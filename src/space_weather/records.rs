//! What one source holds: indices by day and by three-hour slot, and measurements by time.

use std::collections::BTreeMap;

use jiff::Timestamp;
use jiff::civil::{Date, date};

use crate::input::account::Account;
use crate::ionosphere::ap_from_kp;
use crate::ionosphere::nowcast::Observation;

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
    /// A forecast for three hours.
    Predicted,
    /// A forecast for a whole day. Its Kp smooths a storm away.
    Daily,
    /// A forecast for a whole month, dated its first day.
    Monthly,
}

/// The 10.7 cm flux of one day as it arrives at the Earth, not adjusted to 1 AU.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Flux {
    pub daily: f64,
    pub mean: Option<StatedMean>,
    pub quality: Quality,
}

/// A mean of the flux that a file gives beside a day's value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StatedMean {
    pub value: f64,
    pub days: i64,
    /// How many of those days come after the one that it is given for.
    pub days_ahead: i64,
}

impl StatedMean {
    pub fn trailing(value: Option<f64>, days: i64) -> Option<Self> {
        value.map(|value| Self { value, days, days_ahead: 0 })
    }

    pub fn centred(value: Option<f64>, days: i64) -> Option<Self> {
        Self::trailing(value, days).map(|mean| Self { days_ahead: days / 2, ..mean })
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Slot {
    pub kp: f64,
    pub ap: f64,
    pub quality: Quality,
}

/// Measurements by their time, in seconds since 1970.
pub type Series = BTreeMap<i64, f64>;

/// Orders soundings by time, and makes one of those that are read twice.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SoundingKey {
    pub second: i64,
    /// Latitude and east longitude in tenths of a degree, to which the publishers agree.
    pub station: [i16; 2],
}

pub type Soundings = BTreeMap<SoundingKey, Observation>;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Records {
    pub flux: BTreeMap<i64, Flux>,
    pub slots: BTreeMap<i64, Slot>,
    pub xrays_w_m2: Series,
    pub protons_pfu: Series,
    pub by_nt: Series,
    pub soundings: Soundings,
    /// What was not used of the file.
    pub account: Account,
}

/// Why a file was refused.
pub type Fault = String;

impl Records {
    /// Takes Kp, ap or both, and works out the other. With neither, nothing is added.
    pub fn add_slot(&mut self, slot: i64, kp: Option<f64>, ap: Option<f64>, quality: Quality) {
        if let Some(kp) = kp.map(nearest_third).or_else(|| ap.map(kp_from_ap)) {
            let ap = ap.unwrap_or_else(|| ap_from_kp(kp));
            self.slots.insert(slot, Slot { kp, ap, quality });
        }
    }

    /// Without a daily value, nothing is added.
    pub fn add_flux(
        &mut self,
        day: i64,
        daily: Option<f64>,
        mean: Option<StatedMean>,
        quality: Quality,
    ) {
        self.flux.extend(daily.map(|daily| (day, Flux { daily, mean, quality })));
    }

    pub fn add_sounding(&mut self, sounding: Observation) {
        let degrees = [sounding.at.lat_deg, sounding.at.lon_deg.rem_euclid(360.0)];
        let station = degrees.map(|degrees| (10.0 * degrees).round() as i16);
        self.soundings.insert(SoundingKey { second: sounding.time.as_second(), station }, sounding);
    }

    /// The times are seconds since 1970, and both are included.
    pub fn soundings_between(
        &self,
        first: i64,
        last: i64,
    ) -> impl Iterator<Item = (&SoundingKey, &Observation)> {
        let key = |second, tenths| SoundingKey { second, station: [tenths; 2] };
        self.soundings.range(key(first, i16::MIN)..=key(last, i16::MAX))
    }

    pub fn is_empty(&self) -> bool {
        *self == Self { account: self.account.clone(), ..Self::default() }
    }

    /// The time of the newest measurement. An index counts from the start of its period.
    pub fn newest(&self) -> Option<Timestamp> {
        let day = self.flux.iter().rfind(|(_, flux)| flux.quality == Quality::Observed);
        let slot = self.slots.iter().rfind(|(_, slot)| slot.quality == Quality::Observed);
        let indices = [day.map(|(day, _)| day * 86_400), slot.map(|(slot, _)| slot * 3 * 3600)];
        let series = [&self.xrays_w_m2, &self.protons_pfu, &self.by_nt];
        let measured = series.map(|series| series.keys().next_back().copied());
        let sounded = self.soundings.keys().next_back().map(|key| key.second);
        let newest = indices.into_iter().chain(measured).chain([sounded]).flatten().max()?;
        Timestamp::from_second(newest).ok()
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
