//! Fills in, from the published space weather, the drivers that a request left out.

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{IndexOrigin, Reading, Role, Snapshot};
use crate::Warning;
use crate::ionosphere::nowcast::Observation;
use crate::ionosphere::{Ap, Drivers};

/// A request for a time this near the present is told of the feeds that have nothing for it.
const PRESENT: SignedDuration = SignedDuration::from_hours(1);

/// A week of hourly soundings from 100 stations, with room for the last hour's.
const MAX_SOUNDINGS: usize = 20_000;

/// Where the drivers that the request left out came from.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct SpaceWeatherUsed {
    /// Absent if the request gave the flux.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub f107: Option<IndexOrigin>,
    /// Also the origin of `ap_history`, unless the request gave `ap`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kp: Option<IndexOrigin>,
    /// Present if the sign of By came from the solar wind.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub by: Option<IndexOrigin>,
    /// Present if the X-ray flux was looked up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub xray_w_m2: Option<IndexOrigin>,
    /// Present if the proton flux was looked up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub protons_pfu: Option<IndexOrigin>,
    /// Present if the observations came from the server's ionosondes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observations: Option<IndexOrigin>,
}

/// The drivers that the model uses and the request left out.
#[derive(Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Wanted {
    pub flux: bool,
    pub kp: bool,
    /// The published ap goes only with the published Kp: it would overrule a Kp that was given.
    pub ap: bool,
    pub by: bool,
    pub xrays: bool,
    pub protons: bool,
}

/// Fills in the drivers that are wanted, for any time, from the feeds as they were at one moment.
#[derive(Clone)]
pub struct Lookup {
    pub snapshot: Snapshot,
    pub wanted: Wanted,
    pub used: SpaceWeatherUsed,
    newest_sounding: Option<Timestamp>,
    /// On the time that was last filled in.
    pub warnings: Vec<Warning>,
}

impl Lookup {
    pub fn new(snapshot: Snapshot, wanted: Wanted) -> Self {
        let used = SpaceWeatherUsed::default();
        Self { snapshot, wanted, used, newest_sounding: None, warnings: Vec::new() }
    }

    /// Sets the drivers for their time. An index that is not published for then keeps its value,
    /// but a flare or a proton event ends.
    pub fn fill(&mut self, drivers: &mut Drivers) {
        let Self { snapshot, wanted, used, newest_sounding, warnings } = self;
        let time = drivers.time;
        warnings.clear();
        if wanted.flux {
            let flux = take(snapshot.flux(time), "f107", &mut used.f107, warnings);
            drivers.f107 = flux.unwrap_or(drivers.f107);
        }
        if wanted.kp
            && let Some((kp, ap)) = take(snapshot.activity(time), "kp", &mut used.kp, warnings)
        {
            drivers.kp = kp;
            if wanted.ap {
                drivers.ap = Some(Ap::History(ap));
            }
        }
        if wanted.by {
            let by = take(snapshot.by_positive(time), "by", &mut used.by, warnings);
            drivers.by_positive = by.or(drivers.by_positive);
        }
        let parts = |reading: Option<Reading<f64>>| reading.map(|r| (r.value, r.origin)).unzip();
        if wanted.xrays {
            (drivers.nowcast.xray_w_m2, used.xray_w_m2) = parts(snapshot.xray_w_m2(time));
        }
        if wanted.protons {
            (drivers.nowcast.protons_pfu, used.protons_pfu) = parts(snapshot.protons_pfu(time));
        }
        if let (Some(origin), Some(newest)) = (&mut used.observations, *newest_sounding) {
            origin.age_min = Some(time.duration_since(newest).as_mins());
        }
    }

    /// The published Kp, unless the request gave its own.
    pub fn kp(&self, time: Timestamp) -> Option<f64> {
        self.snapshot.activity(time).filter(|_| self.wanted.kp).map(|reading| reading.value.0)
    }

    /// The soundings of the week up to `time`. If there are none, a warning says why.
    pub fn soundings(&mut self, time: Timestamp, warnings: &mut Vec<Warning>) -> Vec<Observation> {
        if let Some(names) = self.snapshot.unread_names(&[Role::Ionosondes]) {
            warnings.push(not_read(&names));
        }
        warnings.extend(self.snapshot.left_out(|records| !records.soundings.is_empty()));
        let Some(Reading { value, origin, .. }) = self.snapshot.soundings(time, MAX_SOUNDINGS)
        else {
            let message = "the ionosondes have no sounding in the week up to `time`, so the model is not corrected";
            warnings.push(Warning::new("no_soundings", message));
            return Vec::new();
        };
        self.used.observations = Some(origin);
        self.newest_sounding = value.last().map(|newest| newest.time);
        value
    }

    /// Warnings on the feeds that should have had something for this time, and have not.
    pub fn gaps(&self, time: Timestamp) -> Vec<Warning> {
        let Wanted { flux, kp, by, xrays, protons, .. } = self.wanted;
        let is_present = time.duration_since(Timestamp::now()).abs() <= PRESENT;
        let wants_spacecraft = is_present && (by || xrays || protons);
        let unread = self.snapshot.unread_names(&[Role::SpaceWeather]);
        let unread =
            unread.filter(|_| flux || kp || wants_spacecraft).map(|names| not_read(&names));
        let lapsed =
            if wants_spacecraft { self.snapshot.lapsed_spacecraft(time) } else { Vec::new() };
        let used = &self.used;
        let left_out = self.snapshot.left_out(|records| {
            (flux && !records.flux.is_empty())
                || (kp && !records.slots.is_empty())
                || (used.by.is_some() && !records.by_nt.is_empty())
                || (used.xray_w_m2.is_some() && !records.xrays_w_m2.is_empty())
                || (used.protons_pfu.is_some() && !records.protons_pfu.is_empty())
        });
        unread.into_iter().chain(lapsed).chain(left_out).collect()
    }
}

/// The value of a reading, after noting its origin and its warnings. Without a reading, an origin
/// from an earlier time stays, with a warning.
fn take<T>(
    reading: Option<Reading<T>>,
    field: &str,
    origin: &mut Option<IndexOrigin>,
    warnings: &mut Vec<Warning>,
) -> Option<T> {
    if let Some(reading) = reading {
        *origin = Some(reading.origin);
        warnings.extend(reading.warnings);
        return Some(reading.value);
    }
    if let Some(earlier) = origin {
        earlier.age_min = None;
        let message =
            format!("no `{field}` is published for some of the times, so an earlier one was kept");
        warnings.push(Warning::new("space_weather_stale", message));
    }
    None
}

fn not_read(names: &str) -> Warning {
    let message = format!("{names} could not be read yet, so the answer has nothing from there");
    Warning::new("feed_not_read", message)
}
