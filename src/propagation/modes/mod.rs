//! The ways in which a signal arrives, one to a file, and what they share.

pub mod direct;
pub mod gains;
pub mod magnetoionic;
pub mod mirror;
pub mod scatter;
pub mod sporadic_e;
