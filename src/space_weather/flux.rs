//! Looks up the 10.7 cm flux, and smooths it as the models prefer.

use jiff::Timestamp;

use super::records::{Flux, Quality, SLOTS_PER_DAY, date_of, slot_number};
use super::snapshot::{IndexOrigin, Reading, Snapshot, stale};
use crate::Warning;

/// How long the latest value stands in for one that is not yet published.
const LASTS_DAYS: i64 = 3;
const MEAN_DAYS: i64 = 81;
/// A mean of fewer days than this gives way to any that the file states.
const FULL_MEAN_DAYS: usize = 73;
/// Less than one turn of the Sun does not smooth the flux.
const SOLAR_ROTATION_DAYS: usize = 27;

/// A reading this many times the median of the days before it, and of those after, was taken during
/// a radio burst. In CelesTrak's record from 1957 to 2026, 21 days of 25,000 are.
const BURST_RATIO: f64 = 1.4;
const NEIGHBOUR_DAYS: i64 = 3;
/// With no neighbours to judge by: active regions do not lift the flux to twice its mean.
const BURST_RATIO_TO_MEAN: f64 = 2.0;

/// One day's flux.
struct Day<'a> {
    number: i64,
    source: &'a str,
    flux: Flux,
    /// The reading or, if a burst spoilt it, what the days around it suggest.
    counted: f64,
}

/// The slow part of the flux.
struct Mean {
    value: f64,
    /// Which days it is of, in words.
    span: String,
    is_short: bool,
}

/// Of two middle values the lower is taken, since a burst only ever adds.
fn lower_median(values: &[f64]) -> Option<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get(sorted.len().checked_sub(1)? / 2).copied()
}

impl Snapshot {
    /// The value of the best quality, and among equals that of the source that was named first.
    fn best_flux(&self, day: i64) -> Option<(&str, Flux)> {
        let known = self.read.iter().filter_map(|(name, r)| Some((&**name, *r.flux.get(&day)?)));
        known.min_by_key(|(_, flux)| flux.quality)
    }

    fn daily_flux(&self, day: i64) -> Option<(&str, Flux)> {
        self.best_flux(day).filter(|(_, flux)| flux.quality != Quality::Monthly)
    }

    fn day(&self, number: i64) -> Option<Day<'_>> {
        let (source, flux) = self.daily_flux(number)?;
        let neighbours = |sign: i64| {
            let days = (1..=NEIGHBOUR_DAYS).filter_map(move |n| self.daily_flux(number + sign * n));
            days.map(|(_, flux)| flux.daily).collect::<Vec<f64>>()
        };
        let sides = [neighbours(-1), neighbours(1)];
        let level = sides.iter().filter_map(|side| lower_median(side)).reduce(f64::max);
        let (usual, most) = if let Some(level) = level {
            // The mean of the nearest day on each side that is not itself a burst.
            let most = BURST_RATIO * level;
            let nearest = sides.iter().filter_map(|side| side.iter().find(|&&flux| flux <= most));
            (nearest.copied().reduce(f64::midpoint).unwrap_or(level), most)
        } else {
            let mean = flux.mean.map_or(flux.daily, |mean| mean.value);
            (mean, BURST_RATIO_TO_MEAN * mean)
        };
        let is_burst = flux.quality == Quality::Observed && flux.daily > most;
        Some(Day { number, source, flux, counted: if is_burst { usual } else { flux.daily } })
    }

    /// The mean of the 81 days that end on `day`, or the nearest thing to it, without any bursts.
    fn mean(&self, day: &Day) -> Mean {
        let days = |last: i64, count: i64| (0..count).filter_map(move |age| self.day(last - age));
        let known: Vec<f64> = days(day.number, MEAN_DAYS).map(|day| day.counted).collect();
        let count = known.len();
        let stated = day.flux.mean.filter(|mean| {
            (mean.days, mean.days_ahead) == (MEAN_DAYS, 0) || count < FULL_MEAN_DAYS
        });
        let Some(stated) = stated else {
            return Mean {
                value: known.iter().sum::<f64>() / count as f64,
                span: format!("{count} days known of the 81 to then"),
                is_short: count < SOLAR_ROTATION_DAYS,
            };
        };
        let averaged = days(day.number + stated.days_ahead, stated.days);
        let (bursts, least) = averaged.fold((0.0, stated.value), |(bursts, least), day| {
            (bursts + day.flux.daily - day.counted, least.min(day.counted))
        });
        let place = if stated.days_ahead == 0 { "to then" } else { "around it" };
        Mean {
            // The floor matters only if the publisher had already left the bursts out.
            value: (stated.value - bursts / stated.days as f64).max(least),
            span: format!("{} days {place}", stated.days),
            is_short: false,
        }
    }

    /// A quarter of the day's flux and three quarters of the mean of the last 81 days, which follows
    /// measured foF2 better than either does alone.
    pub fn flux(&self, time: Timestamp) -> Option<Reading<f64>> {
        let wanted = slot_number(time).div_euclid(SLOTS_PER_DAY);
        let earlier = || (1..=LASTS_DAYS).find_map(|age| self.day(wanted - age));
        let day = match (self.day(wanted), self.monthly_flux(wanted)) {
            (Some(day), _) => day,
            (None, Some(monthly)) => return Some(monthly),
            (None, None) => earlier()?,
        };
        let Mean { value: mean, span, is_short } = self.mean(&day);
        let (date, counted, read) = (date_of(day.number), day.counted, day.flux.daily);
        let method = format!(
            "a quarter of the flux on {date} ({counted:.1}) and three quarters of the mean of the {span} ({mean:.1})"
        );
        let mut warnings = Vec::new();
        if day.number < wanted {
            warnings.push(stale(&format!("the flux of {date}")));
        }
        if is_short {
            let message = format!("`f107` is hardly smoothed: it is {method}");
            warnings.push(Warning::new("flux_history_short", message));
        }
        if counted < read {
            let message = format!(
                "the flux of {read:.1} on {date} was probably read during a flare, so {counted:.1} \
                 from the days around it was used"
            );
            warnings.push(Warning::new("flux_flare", message));
        }
        let origin = IndexOrigin::new(day.source, day.flux.quality, method);
        let value = (10.0 * (0.25 * counted + 0.75 * mean)).round() / 10.0;
        Some(Reading { value, origin, warnings })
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
        let origin = IndexOrigin::new(source, flux.quality, method);
        Some(Reading { value: flux.daily, origin, warnings: Vec::new() })
    }
}
