//! Steers 3D rays on to a receiver, to show the user the modes of a circuit.
//!
//! A fan in the plane of the path says roughly where each ray lies ([`seeds`]). A link, or a path with
//! a raised end, also sends a fan of 3D rays ([`solid_fan`]). Rays beside a cusp are first bracketed
//! ([`bracket`]), and Newton's method then steers each one in both launch angles ([`newton`]). No
//! statistic of a link depends on finding one.

mod aim;
mod bracket;
mod budget;
mod newton;
mod search;
mod seeds;
mod solid_fan;

#[cfg(test)]
mod tests;

pub use aim::HomedRay;
pub use budget::{RayBudget, budgets};
pub use search::{Effort, Search};
pub use seeds::{Miss, why_no_path};
