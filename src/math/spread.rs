//! A normal distribution with its own width on each side.

use super::normal::{DECILE_DEVIATIONS, normal_tail};

/// A spread about a median that is normal on each side, with its own standard deviation there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spread {
    pub below: f64,
    pub above: f64,
}

impl Spread {
    /// From the distances between the median and the lower and the upper decile.
    pub fn of_deciles(lower: f64, upper: f64) -> Self {
        Self { below: lower, above: upper }.times(1.0 / DECILE_DEVIATIONS)
    }

    pub fn times(self, factor: f64) -> Self {
        Self { below: self.below * factor, above: self.above * factor }
    }

    /// This together with an independent, even spread.
    pub fn with(self, deviation: f64) -> Self {
        self.and(Self { below: deviation, above: deviation })
    }

    /// This together with an independent one.
    pub fn and(self, other: Self) -> Self {
        let sum = |a: f64, b: f64| (a * a + b * b).sqrt();
        Self { below: sum(self.below, other.below), above: sum(self.above, other.above) }
    }

    /// The distance from the median at so many standard deviations above it.
    pub fn offset(self, deviations: f64) -> f64 {
        deviations * if deviations > 0.0 { self.above } else { self.below }
    }

    /// The chance of lying more than `offset` above the median.
    pub fn chance_above(self, offset: f64) -> f64 {
        normal_tail(offset / if offset > 0.0 { self.above } else { self.below })
    }
}
