//! Numerical building blocks that know nothing of the physics.

mod dual;
mod root;
pub mod simd;
mod spline;
mod vector;

pub use dual::Dual;
pub use root::find_root;
pub use spline::CubicSpline;
pub use vector::Vec3;
