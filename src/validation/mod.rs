//! Scores the predictions against measurements.

mod field_strength;
mod ionosonde;
mod ionosonde_records;
mod ionosonde_scores;
mod learning;
mod measurements;
mod reception;
mod reports;
mod traced;

pub use field_strength::{FieldScores, TracedMeasurements};
pub use ionosonde::{Withholding, score_ionosondes};
pub use ionosonde_records::Records;
pub use learning::LearningScores;
pub use measurements::read_measurements;
#[cfg_attr(
    not(feature = "internals"),
    expect(unused_imports, reason = "the calibration needs it")
)]
pub use reception::PredictedReport;
pub use reception::{ReceptionScores, Thresholds, TracedReports};
pub use reports::ReceptionRow;
