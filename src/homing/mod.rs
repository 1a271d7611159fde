//! Steers 3D rays on to a receiver, to show the user the modes of a circuit.
//!
//! A fan in the plane of the path says roughly where each ray lies ([`seeds`]; [`raised`] if an end
//! is off the ground). Those beside a cusp are
//! first bracketed with 3D rays ([`bracket`]), and Newton's method then steers each one in both launch
//! angles ([`newton`]). No statistic of a link depends on finding one.

mod aim;
mod bracket;
mod budget;
mod newton;
mod raised;
mod search;
mod seeds;

#[cfg(test)]
mod tests;

pub use aim::HomedRay;
pub use budget::{RayBudget, budgets};
pub use search::{Effort, Search};
pub use seeds::{Miss, why_no_path};
