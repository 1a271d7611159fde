//! Scores the predictions against measurements.

mod field_strength;
mod ionosonde;
mod ionosonde_records;
mod ionosonde_scores;
mod measurements;

pub use field_strength::{Evidence, Scores};
pub use ionosonde::{Withholding, score_ionosondes};
pub use ionosonde_records::Records;
pub use measurements::read_measurements;
