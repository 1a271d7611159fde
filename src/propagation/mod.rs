//! What reaches a place over a month of days.
//!
//! The ionosphere is sampled in the [`Plane`] of the path. A lattice of rays, fans of elevations on a
//! ladder of frequencies, is traced through it, and the power that its tubes bring to the receiver is
//! counted: that is a [`Circuit`]. A [`Reception`] reads every day of the month off that ladder, adds
//! scatter, sporadic E and the ground wave, and gives the level and the reliability at any frequency.

mod bounce;
mod calibration;
mod circuit;
mod conditions;
mod days;
mod direct;
mod fan;
mod gains;
mod great_circle;
mod ladder;
mod layers;
mod mirror;
mod modes;
mod month;
mod plane;
mod reception;
mod reliability;
mod scatter;
mod sky;
mod spoke;
mod sporadic;
mod tube;

#[cfg(test)]
pub mod tests;

pub use calibration::{CALIBRATION, Calibration};
pub use circuit::{Circuit, Muf};
pub use conditions::PathConditions;
pub use fan::{Fan, Landing, Launcher, Reach, Tube};
pub use gains::{decibels, ratio};
pub use great_circle::GreatCircle;
pub use plane::{E_TOP_KM, Plane, Region};
pub use reception::{APERTURE_DB, Assessment, FIELD_AT_1_KM_DBUVM, Reception};
pub use sky::Sky;
pub use spoke::Spoke;
pub use tube::{RayLimits, clutter_share};
