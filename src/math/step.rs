//! A smooth step function.

/// Exactly 0 up to `from` and exactly 1 from `to`, with a continuous slope.
pub fn smoothstep(x: f64, from: f64, to: f64) -> f64 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}
