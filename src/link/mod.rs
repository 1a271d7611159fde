//! From rays to a link budget.

pub mod antenna;
pub mod area;
pub mod arrival;
pub mod budget;
pub mod calibration;
pub mod circuit;
pub mod ground;
mod homing;
pub mod luf;
mod named;
pub mod noise;
pub mod passage;
pub mod radial;
pub mod reliability;
pub mod signal;
pub mod sounding;
pub mod sporadic;
pub mod survey;
mod table;

#[cfg(test)]
mod tests;
