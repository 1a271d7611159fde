//! Links, forecasts and coverage.

mod answer;

pub use answer::*;
