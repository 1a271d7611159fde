//! Samples the plane of a path, traces fans of rays through it on a ladder of frequencies, and counts
//! the power in the tubes between them. It knows no station and no statistics.

pub mod bounce;
pub mod elevation;
pub mod fan;
pub mod great_circle;
pub mod ladder;
pub mod launcher;
pub mod limits;
pub mod plane;
pub mod sampled;
mod shells;
pub mod tube;
