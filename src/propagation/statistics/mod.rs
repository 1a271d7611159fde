//! The days of a month, their mixture, and the reliability that follows.

pub mod days;
mod luf;
pub mod mechanism;
pub mod month;
pub mod muf;
pub mod reception;
pub mod snr;
