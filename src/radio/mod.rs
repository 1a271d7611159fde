//! The stations: antennas, noise, signals, the ground and the wave along it.
//!
//! Only [`request`] knows how a request spells them.

pub mod antenna;
pub mod ground;
pub mod ground_wave;
pub mod horizon;
pub mod noise;
pub mod request;
pub mod signal;
pub mod station;
