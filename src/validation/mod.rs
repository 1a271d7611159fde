//! Scores the predictions against measurements.

mod field_strength;
mod measurements;

pub use field_strength::{Evidence, Scores};
pub use measurements::read_measurements;
