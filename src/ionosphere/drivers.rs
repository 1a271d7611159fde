//! What drives a model.

use jiff::{SignedDuration, Timestamp};
use serde::Serialize;

use super::nowcast::Nowcast;

/// Kp and ap have one value for each such slot of the UT day.
pub const AP_SLOT: SignedDuration = SignedDuration::from_hours(3);
/// The slots that the storm model looks back over.
pub const AP_SLOTS: usize = 13;

/// The time and the solar and geomagnetic conditions that drive a model.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Drivers {
    pub time: Timestamp,
    /// The 10.7 cm solar flux, in solar flux units.
    pub f107: f64,
    pub kp: f64,
    pub ap: Option<Ap>,
    /// The sign of the By component of the interplanetary magnetic field.
    pub by_positive: Option<bool>,
    pub nowcast: Nowcast,
}

/// What is known of the recent geomagnetic activity.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub enum Ap {
    /// The mean over the last 24 hours.
    Daily(f64),
    /// Three-hour values, oldest first. The last is the UT slot that holds the time.
    /// The oldest stands in for any that are missing.
    History(Vec<f64>),
}
