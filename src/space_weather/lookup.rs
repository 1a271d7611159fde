//! Turns the tables of all the sources into the drivers that the models prefer.

use std::sync::Arc;

use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use super::table::{Flux, Quality, SLOTS_PER_DAY, Slot, Table, date_of, slot_number};
use crate::Warning;

/// How long the latest value stands in for one that is not yet published.
const FLUX_LASTS_DAYS: i64 = 3;
const KP_LASTS_SLOTS: i64 = 2;
const MEAN_DAYS: i64 = 81;
/// A mean of fewer days than this gives way to one that the file states.
const FULL_MEAN_DAYS: usize = 73;
/// Less than one turn of the Sun does not smooth the flux.
const SOLAR_ROTATION_DAYS: usize = 27;
/// The three-hour values that the storm model looks back over.
const HISTORY_SLOTS: i64 = 13;

/// Where a driver that the request left out came from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct IndexOrigin {
    /// The name of the index file.
    pub source: String,
    /// True if the value is a forecast, not a measurement.
    pub predicted: bool,
    /// Which of the file's values were used, and how.
    pub method: String,
}

/// A value, with its origin and any caveat.
#[derive(Debug, Clone, PartialEq)]
pub struct Reading<T> {
    pub value: T,
    pub origin: IndexOrigin,
    pub warning: Option<Warning>,
}

/// The sources' names and data at one moment. An observation wins over a forecast, and among
/// equals the source that was named first.
#[derive(Debug, Clone, Default)]
pub struct Indices(pub Vec<(String, Arc<Table>)>);

impl Indices {
    fn best_flux(&self, day: i64) -> Option<(&str, Flux)> {
        let known =
            self.0.iter().filter_map(|(name, table)| Some((&**name, *table.flux.get(&day)?)));
        known.min_by_key(|(_, flux)| flux.quality)
    }

    fn best_slot(&self, slot: i64) -> Option<(&str, Slot)> {
        let known =
            self.0.iter().filter_map(|(name, table)| Some((&**name, *table.slots.get(&slot)?)));
        known.min_by_key(|(_, slot)| slot.quality)
    }

    /// A quarter of the day's flux and three quarters of the mean of the last 81 days, which follows
    /// measured foF2 better than either does alone.
    pub fn flux(&self, time: Timestamp) -> Option<Reading<f64>> {
        let wanted = slot_number(time).div_euclid(SLOTS_PER_DAY);
        let daily = |day| self.best_flux(day).filter(|(_, flux)| flux.quality != Quality::Monthly);
        let latest =
            (0..=FLUX_LASTS_DAYS).find_map(|age| Some((wanted - age, daily(wanted - age)?)));
        let monthly = daily(wanted).is_none().then(|| self.monthly_flux(wanted)).flatten();
        let (None, Some((day, (source, flux)))) = (&monthly, latest) else { return monthly };

        let days: Vec<f64> =
            (0..MEAN_DAYS).filter_map(|age| Some(daily(day - age)?.1.daily)).collect();
        let (mean, span, is_short) = match (flux.trailing_mean, flux.centred_mean) {
            (Some(mean), _) => (mean, "81 days to then".to_owned(), false),
            (None, Some(mean)) if days.len() < FULL_MEAN_DAYS => {
                (mean, "81 days around it".to_owned(), false)
            }
            _ => (
                days.iter().sum::<f64>() / days.len() as f64,
                format!("{} days known of the 81 to then", days.len()),
                days.len() < SOLAR_ROTATION_DAYS,
            ),
        };
        // A flare during the reading is no measure of the day's ultraviolet light.
        let counted = flux.daily.min(2.0 * mean);
        let method = format!(
            "a quarter of the flux on {} ({counted:.1}) and three quarters of the mean of the {span} ({mean:.1})",
            date_of(day)
        );
        let warning = if day < wanted {
            Some(stale(&format!("the flux of {}", date_of(day))))
        } else {
            let message = format!("`f107` is hardly smoothed: it is {method}");
            is_short.then(|| Warning::new("flux_history_short", message))
        };
        let value = to_tenths(0.25 * counted + 0.75 * mean);
        Some(Reading { value, origin: origin(source, flux.quality, method), warning })
    }

    /// The forecast for the day's month or, in the weeks after the daily forecasts end, for the first
    /// month that has one.
    fn monthly_flux(&self, day: i64) -> Option<Reading<f64>> {
        let date = date_of(day);
        let first = day + 1 - i64::from(date.day());
        let next = first + i64::from(date.days_in_month());
        let month =
            |day| Some((day, self.best_flux(day).filter(|(_, f)| f.quality == Quality::Monthly)?));
        let follows_daily = || (first - 1..day).any(|day| self.best_flux(day).is_some());
        let (start, (source, flux)) =
            month(first).or_else(|| month(next).filter(|_| follows_daily()))?;
        let method = format!("the monthly forecast for {}", date_of(start).strftime("%Y-%m"));
        Some(Reading {
            value: flux.daily,
            origin: origin(source, flux.quality, method),
            warning: None,
        })
    }

    /// Kp, and ap for the slots up to its own, oldest first.
    pub fn activity(&self, time: Timestamp) -> Option<Reading<(f64, Vec<f64>)>> {
        let wanted = slot_number(time);
        let (age, (source, latest)) =
            (0..=KP_LASTS_SLOTS).find_map(|age| Some((age, self.best_slot(wanted - age)?)))?;
        let ap = |back: i64| Some(self.best_slot(wanted - back.max(age))?.1.ap);
        let mut history: Vec<f64> = (0..HISTORY_SLOTS).map_while(ap).collect();
        history.reverse();
        let slot = wanted - age;
        let (date, hour) =
            (date_of(slot.div_euclid(SLOTS_PER_DAY)), 3 * slot.rem_euclid(SLOTS_PER_DAY));
        let method = format!("Kp from {hour:02} to {:02} UT on {date}", hour + 3);
        Some(Reading {
            warning: (age > 0).then(|| stale(&method)),
            value: (latest.kp, history),
            origin: origin(source, latest.quality, method),
        })
    }

    /// The days that each source has flux and Kp for, in words.
    pub fn coverage(&self) -> String {
        let span = |what: &str, first: Option<&i64>, last: Option<&i64>, per_day: i64| {
            let [first, last] =
                [first, last].map(|key| key.map(|key| date_of(key.div_euclid(per_day))));
            first
                .zip(last)
                .map_or_else(|| format!("no {what}"), |(a, b)| format!("{what} from {a} to {b}"))
        };
        let source = |(name, table): &(String, Arc<Table>)| {
            let flux = span("flux", table.flux.keys().next(), table.flux.keys().next_back(), 1);
            let kp = span(
                "Kp",
                table.slots.keys().next(),
                table.slots.keys().next_back(),
                SLOTS_PER_DAY,
            );
            if **table == Table::default() {
                format!("{name} could not be read yet")
            } else {
                format!("{name} has {flux} and {kp}")
            }
        };
        self.0.iter().map(source).collect::<Vec<_>>().join("; ")
    }
}

fn origin(source: &str, quality: Quality, method: String) -> IndexOrigin {
    IndexOrigin { source: source.to_owned(), predicted: quality != Quality::Observed, method }
}

fn stale(latest: &str) -> Warning {
    let message = format!("{latest} is the latest that is known before `time`, and was used");
    Warning::new("space_weather_stale", message)
}

fn to_tenths(value: f64) -> f64 {
    (10.0 * value).round() / 10.0
}
