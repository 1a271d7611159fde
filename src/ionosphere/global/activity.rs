//! Turns what is known of Kp and ap into the indices of the storm and trough models.

use super::maps::hour_of_day;
use crate::ionosphere::{Ap, Drivers};

/// Cited: the standard table of ap for each third of a unit of Kp (Bartels).
const AP_OF_KP: [u16; 28] = [
    0, 2, 3, 4, 5, 6, 7, 9, 12, 15, 18, 22, 27, 32, 39, 48, 56, 67, 80, 94, 111, 132, 154, 179,
    207, 236, 300, 400,
];
/// Cited: the length of the storm filter (Araujo-Pradere, Fuller-Rowell and Codrescu 2002).
const MEMORY_HOURS: u8 = 34;
/// Cited: the sum of that filter's weights, and so the storm integral for a steady ap of 1.
const FILTER_GAIN: f64 = 17.7;
/// Fitted: to foF2 in storms at Slough, 1964-94. It is below [`FILTER_GAIN`] because a single high
/// Kp is usually above the day's mean.
const SINGLE_KP_GAIN: f64 = 10.6;

/// The linear index for a Kp from 0 to 9, interpolated between the thirds.
pub fn ap_from_kp(kp: f64) -> f64 {
    let thirds = (3.0 * kp).clamp(0.0, 27.0);
    let i = (thirds as usize).min(26);
    let (low, high) = (f64::from(AP_OF_KP[i]), f64::from(AP_OF_KP[i + 1]));
    low + (high - low) * (thirds - i as f64)
}

/// ap filtered over the last 33 hours.
///
/// Cited: the weights of Araujo-Pradere, Fuller-Rowell and Codrescu (2002).
pub fn storm_integral(drivers: &Drivers) -> f64 {
    const RECENT: [f64; 7] = [0.7, 1.0, 2.0 / 3.0, 1.0 / 3.0, 0.0, 1.0 / 3.0, 2.0 / 3.0];
    let weight = |lag: u8| {
        RECENT.get(usize::from(lag)).copied().unwrap_or(f64::from(MEMORY_HOURS - lag) / 27.0)
    };
    match (filtered_history(drivers, weight), &drivers.ap) {
        (Some(integral), _) => integral,
        (None, Some(Ap::Daily(ap))) => FILTER_GAIN * ap,
        (None, _) => SINGLE_KP_GAIN * ap_from_kp(drivers.kp),
    }
}

/// The effective Kp that places the trough.
///
/// Cited: the filter and the scale of Deminov and Shubin (2018).
pub fn trough_index(drivers: &Drivers) -> f64 {
    filtered_history(drivers, |lag| 0.4 * 0.6f64.powi(lag.into()))
        .map_or(drivers.kp, |ap| 2.1 * (0.2 * ap).ln_1p())
}

/// A weighted sum of hourly ap, which is linear between the centres of the three-hour slots.
fn filtered_history(drivers: &Drivers, weight: impl Fn(u8) -> f64) -> Option<f64> {
    let Some(Ap::History(slots)) = &drivers.ap else { return None };
    let last = slots.len().checked_sub(1)?;
    let now = last as f64 + hour_of_day(drivers.time) % 3.0 / 3.0 - 0.5;
    let ap = |lag: u8| {
        let slot = (now - f64::from(lag) / 3.0).clamp(0.0, last as f64);
        let i = slot as usize;
        slots[i] + (slots[(i + 1).min(last)] - slots[i]) * slot.fract()
    };
    Some((0..MEMORY_HOURS).map(|lag| weight(lag) * ap(lag)).sum())
}
