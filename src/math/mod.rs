//! Numerical building blocks that know nothing of the physics.

mod spline;
mod vector;

pub use spline::CubicSpline;
pub use vector::Vec3;
