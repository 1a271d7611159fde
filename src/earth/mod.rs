//! The Earth: positions, great circles, the Sun and the magnetic field.

mod frame;
mod position;

pub use frame::PathFrame;
pub use position::{LocalAxes, Position};

/// The radius of the sphere that stands for the Earth, except where an analytic medium sets its own.
pub const EARTH_RADIUS_KM: f64 = 6371.0;
