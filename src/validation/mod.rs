//! Scores the predictions against measurements.

mod field_strength;
mod ionosonde;
mod ionosonde_records;
mod ionosonde_scores;
mod measurements;
mod reception;
mod reports;
mod traced;

pub use field_strength::{FieldScores, TracedMeasurements};
pub use ionosonde::{Withholding, score_ionosondes};
pub use ionosonde_records::Records;
pub use measurements::read_measurements;
pub use reception::{ReceptionScores, Thresholds, TracedReports};
pub use reports::Report;
