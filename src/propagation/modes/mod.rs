//! The ways in which a signal arrives, one to a file.
//!
//! Each takes a [`carrier::Carrier`], and gives the [`signal::Signal`] that it brings on a day of any
//! kind. None knows how often such days come.

pub mod carrier;
pub mod direct;
pub mod duct;
pub mod gains;
pub mod ground_scatter;
pub mod ionoscatter;
pub mod losses;
pub mod rays;
pub mod signal;
pub mod sporadic_e;
