//! Rounding to the digits that an answer shows.

/// The nearest number with this many decimals, and never −0.
#[inline]
pub fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    nearest_whole(value * scale) / scale + 0.0
}

/// The nearest number with this many significant digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.0$e}", digits - 1).parse().unwrap_or(value)
}

/// Rounds without calling the maths library, as `f64::round` does on baseline x86-64.
#[inline]
pub fn nearest_whole(value: f64) -> f64 {
    const NO_FRACTION: f64 = (3u64 << 51) as f64;
    if value.abs() < 1e15 { value + NO_FRACTION - NO_FRACTION } else { value }
}
