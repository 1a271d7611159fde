//! What reaches a place over a month of days.
//!
//! The [`lattice`] traces rays in the plane of the path, and counts the power that they bring to the
//! receiver at every frequency: that is a [`Circuit`]. The [`modes`] are the ways in which a signal
//! arrives, by those rays or otherwise. The [`statistics`] mix them over the days of a month, and a
//! [`Reception`] gives the level and the reliability at any frequency.
//!
//! Each number says where it comes from. It is cited from a source, chosen for a reason, or fitted to
//! measurements. The fitted ones are all in [`Calibration`].

mod absorption;
mod backscatter;
mod calibration;
mod circuit;
mod conditions;
mod correction;
mod doppler_spread;
mod lattice;
mod line_of_sight;
mod magnetoionic;
mod mirror;
mod modes;
mod spoke;
mod statistics;

#[cfg(test)]
pub mod tests;

pub use absorption::Absorption;
pub use backscatter::{Radar, RangeGates, Sounder};
pub use calibration::{CALIBRATION, Calibration};
pub use circuit::Circuit;
pub use conditions::PathConditions;
pub use correction::Correction;
pub use doppler_spread::DopplerSpread;
pub use lattice::fan::{Fan, Landing, Tube};
pub use lattice::great_circle::GreatCircle;
pub use lattice::launcher::{Launcher, Reach};
pub use lattice::limits::{RayLimits, clutter_share};
pub use lattice::plane::{E_TOP_KM, Plane, Region};
pub use lattice::sampled::SampledIonosphere;
pub use modes::losses::{Losses, excess_db};
pub use spoke::Spoke;
pub use statistics::mechanism::Mechanism;
pub use statistics::month::ladder_span;
pub use statistics::muf::Muf;
pub use statistics::reception::{APERTURE_DB, Assessment, FIELD_AT_1_KM_DBUVM, Reception};
pub use statistics::snr::SnrDistribution;
