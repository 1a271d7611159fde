//! Numerical building blocks that know nothing of the physics.

mod dual;
mod normal;
mod packed;
mod random;
mod root;
mod round;
pub mod simd;
mod spline;
mod step;
mod vector;

pub use dual::Dual;
pub use normal::normal_tail;
pub use packed::PackedFloats;
pub use random::Seeded;
pub use root::find_root;
pub use round::{nearest_whole, rounded, significant};
pub use spline::CubicSpline;
pub use step::smoothstep;
pub use vector::Vec3;
