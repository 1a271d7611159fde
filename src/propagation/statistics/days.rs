//! How the ionosphere differs from day to day within a month.
//!
//! On one day its critical frequencies are k times the median's. That bends a wave of frequency f as
//! the median bends one of f/k, so a ladder of frequencies through the median holds every day.

use crate::ionosphere::MufDeciles;
use crate::math::normal_tail;

/// The deciles of a normal distribution, in standard deviations.
pub const DECILE_DEVIATIONS: f64 = 1.2816;

/// The E layer follows the Sun closely: its deciles are ±5 % (Recommendation ITU-R P.533), about
/// this share of the F2 layer's in ln k.
pub const E_LAYER_SHARE: f64 = 0.3;

/// A spread about a median that is normal on each side, with its own standard deviation there.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spread {
    pub below: f64,
    pub above: f64,
}

impl Spread {
    /// That of ln k.
    pub fn of_deciles(deciles: MufDeciles) -> Self {
        Self { below: -deciles.lower.ln(), above: deciles.upper.ln() }
            .times(1.0 / DECILE_DEVIATIONS)
    }

    pub fn times(self, factor: f64) -> Self {
        Self { below: self.below * factor, above: self.above * factor }
    }

    /// This together with an independent, even spread.
    pub fn with(self, deviation: f64) -> Self {
        Self { below: self.below.hypot(deviation), above: self.above.hypot(deviation) }
    }

    /// The chance of lying more than `offset` above the median.
    pub fn chance_above(self, offset: f64) -> f64 {
        normal_tail(offset / if offset > 0.0 { self.above } else { self.below })
    }
}
