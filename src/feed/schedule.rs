//! How long to leave a source alone between readings.

use std::time::Duration;

use super::data::Pace;
use super::host::Rules;
use super::transfer::Failure;

/// The wait after one failure; GIRO's rate limit clears in about this time. It doubles with each
/// further one, which makes 7 attempts in the first two hours.
const FIRST_RETRY: Duration = Duration::from_mins(1);
const LONGEST_RETRY: Duration = Duration::from_hours(1);
/// A host that asks its clients to stop hears no more for a day. That leaves an operator time to
/// look into it, and spares a restart if the fault was the host's own.
const AFTER_STOP: Duration = Duration::from_hours(24);
/// A longer Retry-After is taken for a mistake.
const LONGEST_RETRY_AFTER: Duration = Duration::from_hours(7 * 24);
/// Each wait is lengthened by up to this share, so that replicas do not ask in step.
const JITTER: f64 = 0.2;

/// `rules` are those of the source's host; a file has none.
pub fn after_success(rules: Option<Rules>, pace: Pace, interval: Duration) -> Duration {
    let (wanted, least) = match pace {
        Pace::Index(period) => (interval, period),
        Pace::Measurements(period) => (interval.min(period), period),
    };
    if rules.is_some_and(|rules| rules.is_publisher) { wanted.max(least) } else { wanted }
}

/// `in_a_row` counts this failure too.
pub fn after_failure(rules: Option<Rules>, in_a_row: u32, interval: Duration) -> Duration {
    let Some(rules) = rules else { return interval.min(FIRST_RETRY) };
    let first = if rules.is_publisher { FIRST_RETRY } else { interval.min(FIRST_RETRY) };
    first.saturating_mul(2_u32.saturating_pow(in_a_row - 1)).min(LONGEST_RETRY)
}

/// For how long the host wants no request at all after this failure, if it has said so.
pub fn pause(rules: Rules, failure: &Failure) -> Option<Duration> {
    let asked = failure.retry_after.map(|wait| wait.min(LONGEST_RETRY_AFTER));
    match failure.status? {
        _ if rules.allows_only_200 => asked.max(Some(AFTER_STOP)),
        429 => asked.or(Some(FIRST_RETRY)),
        _ => asked,
    }
}

pub fn with_jitter(wait: Duration) -> Duration {
    wait.saturating_add(wait.mul_f64(JITTER * fastrand::f64()))
}
