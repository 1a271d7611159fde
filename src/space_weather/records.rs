//! What one source holds: indices by day and by three-hour slot, and measurements by time.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::RangeInclusive;

use jiff::Timestamp;
use jiff::civil::{Date, date};

use crate::earth::Position;
use crate::ionosphere::ap_from_kp;
use crate::ionosphere::nowcast::{FOF2_MHZ, HMF2_KM, MUF3000_MHZ, Observation};
use crate::math::rounded;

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
    /// None if the value is missing, which files also mark by zero or less.
    pub fn trailing(value: Option<f64>, days: i64) -> Option<Self> {
        value.filter(|&value| value > 0.0).map(|value| Self { value, days, days_ahead: 0 })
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

/// A row of a file of soundings, not yet checked.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sounding {
    pub lat_deg: f64,
    pub lon_deg: f64,
    pub time: Timestamp,
    pub fof2_mhz: Option<f64>,
    pub hmf2_km: Option<f64>,
    pub muf3000_mhz: Option<f64>,
    /// The scaler's score.
    pub confidence: Option<f64>,
}

/// Orders soundings by time, and makes one of those that are read twice.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SoundingKey {
    pub second: i64,
    /// Latitude and east longitude in tenths of a degree, to which the publishers agree.
    pub station: [i16; 2],
}

pub type Soundings = BTreeMap<SoundingKey, Observation>;

/// The rows of a file that could not be used.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Skipped {
    pub rows: usize,
    pub first: Option<Fault>,
}

impl Skipped {
    pub fn count(&mut self, fault: Fault) {
        self.rows += 1;
        self.first.get_or_insert(fault);
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Records {
    pub flux: BTreeMap<i64, Flux>,
    pub slots: BTreeMap<i64, Slot>,
    pub xrays_w_m2: Series,
    pub protons_pfu: Series,
    pub by_nt: Series,
    pub soundings: Soundings,
    pub skipped: Skipped,
}

/// Why a row was refused.
pub type Fault = String;

impl Records {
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

    /// Without a daily value, nothing is added.
    pub fn add_flux(
        &mut self,
        day: i64,
        daily: Option<f64>,
        mean: Option<StatedMean>,
        quality: Quality,
    ) -> Result<(), Fault> {
        if let Some(mean) = mean.filter(|mean| !(40.0..=500.0).contains(&mean.value)) {
            return Err(format!("the mean flux cannot be {:?}", mean.value));
        }
        // A flare at the time of the reading can lift it far above any quiet Sun's.
        match checked("the flux", daily.filter(|&flux| flux != 0.0), 10_000.0)? {
            Some(daily) if daily < 40.0 => Err(format!("a flux of {daily} is below any Sun's")),
            Some(daily) => {
                self.flux.insert(day, Flux { daily, mean, quality });
                Ok(())
            }
            None => Ok(()),
        }
    }

    /// Adds what was read from the row that `row` names, or counts that row as skipped.
    pub fn add_sounding(&mut self, row: impl Display, sounding: Result<Sounding, Fault>) {
        match sounding.and_then(Sounding::checked) {
            Ok(sounding) => {
                let degrees = [sounding.at.lat_deg, sounding.at.lon_deg.rem_euclid(360.0)];
                let station = degrees.map(|degrees| (10.0 * degrees).round() as i16);
                let key = SoundingKey { second: sounding.time.as_second(), station };
                self.soundings.insert(key, sounding);
            }
            Err(fault) => self.skipped.count(format!("{row}: {fault}")),
        }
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
        *self == Self { skipped: self.skipped.clone(), ..Self::default() }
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

impl Sounding {
    /// Refuses what no ionosonde can have measured.
    fn checked(self) -> Result<Observation, Fault> {
        let within = |name: &str, value: Option<f64>, range: RangeInclusive<f64>| match value {
            Some(value) if !range.contains(&value) => Err(format!(
                "{name} must be from {} to {}, not {value:?}",
                range.start(),
                range.end()
            )),
            _ => Ok(()),
        };
        within("the latitude", Some(self.lat_deg), -90.0..=90.0)?;
        within("the longitude", Some(self.lon_deg), -360.0..=360.0)?;
        within("foF2", self.fof2_mhz, FOF2_MHZ)?;
        within("hmF2", self.hmf2_km, HMF2_KM)?;
        within("MUF(3000)", self.muf3000_mhz, MUF3000_MHZ)?;
        let score = self.confidence.unwrap_or(1.0);
        let confidence = Observation::confidence_of(score)
            .ok_or_else(|| format!("the confidence must be from 0 to 100, not {score:?}"))?;
        if self.fof2_mhz.or(self.hmf2_km).or(self.muf3000_mhz).is_none() {
            return Err("it has no value of foF2, hmF2 or MUF(3000)".into());
        }
        let Self { lat_deg, lon_deg, time, fof2_mhz, hmf2_km, muf3000_mhz, .. } = self;
        // Rounded as a request's places are, so that 285.1 and −74.9 are the same to the last bit.
        let at = Position::new(lat_deg, rounded(Position::new(lat_deg, lon_deg).lon_deg, 11));
        Ok(Observation { at, time, fof2_mhz, hmf2_km, muf3000_mhz, confidence })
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
