//! Samples an ionosphere on a grid along the path and fits a smooth field that rays can cross.

mod akp;
mod akp1991;
mod bspline;
mod cliffs;
mod export;
mod fit;
mod height_map;
mod inputs;
mod lookup;
mod parameters;
mod patches;
mod plan;
mod refine;
mod samples;
mod stencil;
mod table;
mod tiles;

#[cfg(test)]
mod seeded_tests;
#[cfg(test)]
mod tests;

pub use export::FitExport;
pub use fit::{Fit, FitReport};
pub use inputs::{FitInputs, RateTerm};
pub use parameters::{MODEL_TOP_KM, Method, Parameters};
pub use plan::{Footprint, HOP_REACH_KM, Plan};
pub use tiles::TileIndex;
