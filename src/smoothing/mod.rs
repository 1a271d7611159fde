//! Samples an ionosphere on a grid along the path and fits a smooth field that rays can cross.

pub mod akp;
pub mod akp1991;
mod bspline;
mod cliffs;
mod export;
mod fit;
mod height_map;
mod lookup;
mod options;
mod plan;
mod samples;
mod sharpen;
mod stencil;
mod table;

#[cfg(test)]
mod tests;

pub use export::FitExport;
pub use fit::{Fit, FitReport, fit};
pub use options::{Method, Options, Parameters};
pub use plan::{Footprint, HOP_REACH_KM, Plan};
