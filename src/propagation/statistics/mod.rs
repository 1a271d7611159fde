//! The days of a month, their mixture, and the reliability that follows.

pub mod days;
pub mod month;
pub mod muf;
pub mod reception;
pub mod snr;
