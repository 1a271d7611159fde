//! Numerical building blocks that know nothing of the physics.

mod decibel;
mod dual;
mod least_squares;
mod normal;
mod packed;
mod root;
mod round;
pub mod simd;
mod spline;
mod spread;
mod step;
mod vector;

pub use decibel::{decibels, ratio};
pub use dual::Dual;
pub use least_squares::least_squares;
pub use normal::{DECILE_DEVIATIONS, normal_deviations, normal_tail};
pub use packed::PackedFloats;
pub use root::find_root;
pub use round::{nearest_whole, rounded, significant};
pub use spline::CubicSpline;
pub use spread::Spread;
pub use step::smoothstep;
pub use vector::{Vec3, map_points};
