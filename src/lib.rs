//! HF sky-wave propagation from 3D magneto-ionic ray tracing.
#![allow(dead_code, unused_imports)]

mod analytic;
mod earth;
mod error;
mod export;
mod ionosphere;
mod job;
mod link;
mod math;
mod plot;
mod predict;
mod ray;
mod smoothing;
mod space_weather;
mod text;
mod warning;

#[cfg(test)]
mod testing;

pub use error::{Error, ErrorKind, Result};
pub use warning::Warning;
