//! What a mode brings to the receiver.

use std::ops::{Add, Mul};

/// A power as the field strength counts it, with the transmitting antenna's gain, and as the
/// receiver does, with both antennas' gains. Each is a density, with that of free space at 1 km as 1.
#[derive(Debug, Clone, Copy, Default)]
pub struct Power {
    pub field: f64,
    pub received: f64,
}

impl Add for Power {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { field: self.field + other.field, received: self.received + other.received }
    }
}

impl Mul<f64> for Power {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { field: self.field * factor, received: self.received * factor }
    }
}

/// A power under the median auroral absorption, and how much that absorption took.
#[derive(Debug, Clone, Copy, Default)]
pub struct Signal {
    pub power: Power,
    /// The auroral absorption in dB times the received power, so that a sum holds its weighted mean.
    auroral_moment: f64,
}

impl Signal {
    pub fn new(power: Power, auroral_db: f64) -> Self {
        Self { power, auroral_moment: power.received * auroral_db }
    }

    pub fn auroral_db(&self) -> f64 {
        if self.power.received > 0.0 { self.auroral_moment / self.power.received } else { 0.0 }
    }
}

impl Add for Signal {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            power: self.power + other.power,
            auroral_moment: self.auroral_moment + other.auroral_moment,
        }
    }
}

impl Mul<f64> for Signal {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self { power: self.power * factor, auroral_moment: self.auroral_moment * factor }
    }
}

impl std::iter::Sum for Signal {
    fn sum<I: Iterator<Item = Self>>(signals: I) -> Self {
        signals.fold(Self::default(), Add::add)
    }
}
