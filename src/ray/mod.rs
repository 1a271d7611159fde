//! The ray tracer of Jones and Stephenson (1975).

mod types;

pub use types::*;
