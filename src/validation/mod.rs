//! Scores the predictions against measurements.

mod field_strength;
mod measurements;
mod reception;
mod reports;
mod traced;

pub use field_strength::{FieldScores, TracedMeasurements};
pub use measurements::read_measurements;
pub use reception::{ReceptionScores, Thresholds, TracedReports};
pub use reports::Report;
