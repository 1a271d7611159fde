//! Antennas, noise and signals as a request spells them, and their checks.

mod antenna;
mod antenna_names;
mod gain_table;
mod noise;
mod signal;

use std::ops::RangeInclusive;

pub use antenna::Antenna;
pub use noise::{NoiseChoice, NoiseEnvironment};
pub use signal::{Signal, SignalType};

use crate::Result;
use crate::input::within;

/// A member that may be left out, but must otherwise lie in the range.
fn given(member: &str, value: Option<f64>, range: RangeInclusive<f64>) -> Result<Option<f64>> {
    value.map(|value| within(member, value, range)).transpose()
}
