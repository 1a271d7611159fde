//! Numerical building blocks that know nothing of the physics.

mod dual;
mod packed;
mod root;
mod round;
pub mod simd;
mod spline;
mod vector;

pub use dual::Dual;
pub use packed::PackedFloats;
pub use root::find_root;
pub use round::{nearest_whole, rounded, significant};
pub use spline::CubicSpline;
pub use vector::Vec3;
