//! What is known of one particular day: ionosonde soundings, a flare, solar protons.
//!
//! Soundings correct a model in four steps. `departure` compares each with the model, `screening`
//! throws out the outliers, `history` carries each site's departures to the time that is wanted,
//! and `correction` spreads them over the globe. The first two are done once and cached, and
//! the last two for each model that is built.

mod correction;
mod covariance;
mod departure;
mod history;
mod observation;
mod screening;
mod sites;
mod soundings;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Serialize, Serializer};

pub use correction::{Correction, F2Change};
pub use departure::{Departure, departures, model_times};
pub use observation::{FOES_MHZ, FOF2_MHZ, HMF2_KM, MUF3000_MHZ, Observation, WINDOW};
pub use sites::SAME_SITE_KM;
pub use soundings::{Rejection, Soundings};

/// The part of the drivers that sets a day apart from the average. It is cheap to clone.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Nowcast {
    /// They hold for any time near the one that they were gathered for.
    #[serde(serialize_with = "digest")]
    pub soundings: Option<Arc<Soundings>>,
    /// The Sun's flux from 0.1 to 0.8 nm.
    pub xray_w_m2: Option<f64>,
    /// The flux of protons above 10 MeV, in particles per cm², second and steradian.
    pub protons_pfu: Option<f64>,
}

#[expect(clippy::ref_option, reason = "serde passes the field by reference")]
fn digest<S: Serializer>(soundings: &Option<Arc<Soundings>>, to: S) -> Result<S::Ok, S::Error> {
    soundings.as_ref().map(|soundings| &soundings.digest).serialize(to)
}
