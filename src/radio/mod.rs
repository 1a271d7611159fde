//! The stations: antennas, noise, signals and the ground.

pub mod antenna;
pub mod ground;
pub mod noise;
pub mod signal;
pub mod station;
