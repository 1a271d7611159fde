//! Looks up what spacecraft measure minute by minute: X-rays, protons and the solar wind's By.

use jiff::Timestamp;

use super::records::{Quality, Records, Series};
use super::snapshot::{IndexOrigin, Reading, Snapshot, stale, to_the_minute};
use crate::Warning;
use crate::math::{rounded, significant};

const MINUTE_S: i64 = 60;
const HOUR_S: i64 = 3600;

/// How a flux is carried on past its last measurement, in seconds.
struct Fading {
    /// It stands for this long, which covers the delay of the feed.
    holds_s: i64,
    /// Then it falls by a factor of e in each of these…
    decay_s: i64,
    /// …until it is dropped at this age.
    lasts_s: i64,
}

/// A large flare's soft X-rays decay in tens of minutes. After four hours an X10 is down to C level.
const FLARE: Fading =
    Fading { holds_s: 10 * MINUTE_S, decay_s: 30 * MINUTE_S, lasts_s: 4 * HOUR_S };
/// A proton event decays over days.
const PROTONS: Fading = Fading { holds_s: HOUR_S, decay_s: 18 * HOUR_S, lasts_s: 96 * HOUR_S };

/// Convection answers to By over about the last hour.
const BY_MEAN_S: i64 = HOUR_S;
/// How long that mean stands in for a later one, with a warning after the first hour.
const BY_LASTS_S: i64 = 3 * HOUR_S;

/// The latest measurement that any source has up to some time.
struct Latest<'a> {
    source: &'a str,
    series: &'a Series,
    second: i64,
    value: f64,
    age_s: i64,
}

impl Latest<'_> {
    fn origin(&self, quality: Quality, method: String) -> IndexOrigin {
        let age_min = Some(self.age_s / MINUTE_S);
        IndexOrigin { age_min, ..IndexOrigin::new(self.source, quality, method) }
    }

    fn faded(&self, fading: &Fading, what: &str, unit: &str) -> Option<Reading<f64>> {
        let past_s = (self.age_s - fading.holds_s).max(0);
        let share = libm::exp(-past_s as f64 / fading.decay_s as f64);
        let when = to_the_minute(self.second);
        let method = format!("{what} at {when} ({:.2e} {unit})", self.value);
        let origin = if past_s == 0 {
            self.origin(Quality::Observed, method)
        } else {
            self.origin(Quality::Predicted, format!("{method}, faded to {:.1} %", 100.0 * share))
        };
        // Three figures are all that is measured, and are what the answer echoes.
        let value = significant(share * self.value, 3);
        (self.age_s <= fading.lasts_s).then_some(Reading { value, origin, warnings: Vec::new() })
    }
}

impl Snapshot {
    fn latest(&self, series: fn(&Records) -> &Series, time: Timestamp) -> Option<Latest<'_>> {
        let candidates = self.read.iter().filter_map(|(source, records)| {
            let series = series(records);
            let (&second, &value) = series.range(..=time.as_second()).next_back()?;
            Some(Latest { source, series, second, value, age_s: time.as_second() - second })
        });
        candidates.min_by_key(|latest| latest.age_s)
    }

    /// A warning for each source of these measurements that stopped hours before `time`.
    pub fn lapsed_spacecraft(&self, time: Timestamp) -> Vec<Warning> {
        let lapsed = self.read.iter().filter_map(|(source, records)| {
            let all = [&records.xrays_w_m2, &records.protons_pfu, &records.by_nt];
            let last = *all.iter().filter_map(|series| series.keys().next_back()).max()?;
            let message = format!("{source} has no measurement since {}", to_the_minute(last));
            (time.as_second() - last > BY_LASTS_S)
                .then(|| Warning::new("space_weather_stale", message))
        });
        lapsed.collect()
    }

    pub fn xray_w_m2(&self, time: Timestamp) -> Option<Reading<f64>> {
        let latest = self.latest(|records| &records.xrays_w_m2, time)?;
        latest.faded(&FLARE, "the 0.1-0.8 nm flux", "W/m²")
    }

    pub fn protons_pfu(&self, time: Timestamp) -> Option<Reading<f64>> {
        let latest = self.latest(|records| &records.protons_pfu, time)?;
        latest.faded(&PROTONS, "the flux above 10 MeV", "pfu")
    }

    /// Whether the mean of By over the last hour that is known is positive.
    pub fn by_positive(&self, time: Timestamp) -> Option<Reading<bool>> {
        let latest = self.latest(|records| &records.by_nt, time)?;
        let hour = latest.series.range(latest.second - BY_MEAN_S + 1..=latest.second);
        let mean_nt = hour.clone().map(|(_, by_nt)| by_nt).sum::<f64>() / hour.count() as f64;
        let (shown, end) = (rounded(mean_nt, 2), to_the_minute(latest.second));
        let method = format!("the mean of By (GSM) over the hour to {end} ({shown} nT)");
        (latest.age_s <= BY_LASTS_S).then(|| Reading {
            value: mean_nt >= 0.0,
            warnings: (latest.age_s > BY_MEAN_S).then(|| stale(&method)).into_iter().collect(),
            origin: latest.origin(Quality::Observed, method),
        })
    }
}
