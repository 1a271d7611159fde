//! How long to leave a source alone between readings.

use std::time::Duration;

use super::records::Records;
use super::source::Source;
use super::transfer::Failure;

/// The wait after one failure. It doubles with each further one, which makes at most 7 attempts in
/// the first two hours; CelesTrak blocks an address that makes 50.
const FIRST_RETRY: Duration = Duration::from_mins(1);
const LONGEST_RETRY: Duration = Duration::from_hours(1);
/// A 4xx says that asking again will not help. CelesTrak counts failures over two hours.
const AFTER_REFUSAL: Duration = Duration::from_hours(3);
/// A longer Retry-After is taken for a mistake.
const LONGEST_RETRY_AFTER: Duration = Duration::from_hours(7 * 24);
/// Each wait is lengthened by up to this share, so that replicas do not ask in step.
const JITTER: f64 = 0.2;

/// How often each kind of file is worth reading. GOES and the solar wind give a value a minute, but
/// only a flare changes within minutes. Ionosondes sound every 5 to 15 minutes.
const XRAY_PACE: Duration = Duration::from_mins(2);
const PROTON_AND_WIND_PACE: Duration = Duration::from_mins(5);
const SOUNDING_PACE: Duration = Duration::from_mins(10);
/// Kp is a three-hour index, and its current value is revised within the period.
const KP_PACE: Duration = Duration::from_mins(30);
/// The flux is a daily index, and CelesTrak issues its files every three hours.
const FLUX_PACE: Duration = Duration::from_hours(3);

/// The indices are read at the operator's `interval`, and the other kinds at least at their own
/// pace. A publisher's own server is never asked faster than the kind of file changes.
pub fn after_success(source: &Source, records: &Records, interval: Duration) -> Duration {
    let (pace, is_index) = if !records.flux.is_empty() {
        (FLUX_PACE, true)
    } else if !records.slots.is_empty() {
        (KP_PACE, true)
    } else if !records.xrays_w_m2.is_empty() {
        (XRAY_PACE, false)
    } else if !records.protons_pfu.is_empty() || !records.by_nt.is_empty() {
        (PROTON_AND_WIND_PACE, false)
    } else {
        (SOUNDING_PACE, false)
    };
    let wanted = if is_index { interval } else { interval.min(pace) };
    if source.is_publisher { wanted.max(pace) } else { wanted }
}

pub fn first_retry(source: &Source, interval: Duration) -> Duration {
    if source.is_publisher { FIRST_RETRY } else { interval.min(FIRST_RETRY) }
}

/// `in_a_row` counts this failure too.
pub fn after_failure(
    source: &Source,
    failure: &Failure,
    in_a_row: u32,
    interval: Duration,
) -> Duration {
    let doubled = first_retry(source, interval).saturating_mul(2_u32.saturating_pow(in_a_row - 1));
    let wait = match (failure.status, failure.retry_after) {
        // A timeout passes, and so does a rate limit that says when.
        (Some(408), _) | (Some(429), Some(_)) => doubled.min(LONGEST_RETRY),
        (Some(400..500), _) => AFTER_REFUSAL,
        _ => doubled.min(LONGEST_RETRY),
    };
    wait.max(failure.retry_after.unwrap_or_default().min(LONGEST_RETRY_AFTER))
}

pub fn with_jitter(wait: Duration) -> Duration {
    wait.saturating_add(wait.mul_f64(JITTER * fastrand::f64()))
}
