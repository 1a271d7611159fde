//! From rays to a link budget.

pub mod antenna;
pub mod ground;
mod named;
pub mod noise;
pub mod reliability;
pub mod signal;
mod table;
