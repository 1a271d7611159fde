//! From rays to a link budget.

pub mod area;
pub mod arrival;
pub mod budget;
pub mod calibration;
pub mod circuit;
mod homing;
pub mod luf;
pub mod passage;
pub mod radial;
pub mod reliability;
pub mod sounding;
pub mod sporadic;
pub mod survey;

#[cfg(test)]
mod tests;
