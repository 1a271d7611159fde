//! Prepares observations for a model, and accounts for them in the answer.

use std::sync::Arc;

use jiff::Timestamp;
use sha2::{Digest, Sha256};

use super::published::Lookup;
use super::source::ModelSource;
use super::used::{ObservationsUsed, RejectedObservation};
use crate::ionosphere::Drivers;
use crate::ionosphere::hlism::Database;
use crate::ionosphere::nowcast::{self, Nowcast, Observation, Rejection, Soundings, WINDOW};
use crate::math::rounded;
use crate::output::hex;
use crate::{Result, Warning};

/// An answer lists no more rejected observations than this.
const MOST_LISTED: usize = 100;

/// Observations compared with one model. That is the costly part, and serves for all the hours of
/// a forecast.
#[derive(Debug)]
pub struct Assimilation {
    soundings: Arc<Soundings>,
    rejected_count: usize,
    rejected: Vec<RejectedObservation>,
}

impl Assimilation {
    /// The drivers that `lookup` supplies are looked up again for the time of each observation.
    /// Those that the request gave are taken to have held throughout.
    pub fn new(
        observations: &[Observation],
        source: &ModelSource,
        drivers: &Drivers,
        lookup: Option<&Lookup>,
        hlism: Option<&Database>,
    ) -> Result<Self> {
        let (kept, mut rejections) = sorted_within_window(observations, drivers.time);
        let sorted: Vec<Observation> = kept.iter().map(|&index| observations[index]).collect();
        // The digest covers the observations, and the drivers that they are compared under.
        let mut hash = Sha256::new();
        for (second, numbers) in sorted.iter().map(Observation::key) {
            hash.update(second.to_le_bytes());
            hash.update(numbers.map(u64::to_le_bytes).as_flattened());
        }
        let mut lookup = lookup.cloned();
        let departures = nowcast::departures(&sorted, |time| {
            let mut then = Drivers { time, nowcast: Nowcast::default(), ..drivers.clone() };
            if let Some(lookup) = &mut lookup {
                lookup.fill(&mut then);
            }
            hash.update(
                serde_json::json!([then.f107, then.kp, then.ap, then.by_positive]).to_string(),
            );
            source.ionosphere(&then, hlism)
        })?;
        let (mut soundings, screened) = Soundings::new(&departures);
        soundings.digest = hex(&hash.finalize()[..16]);
        let screened =
            kept.into_iter().zip(screened).filter_map(|(index, why)| Some((index, why?)));
        rejections.splice(..0, screened);
        let listed = rejections.iter().take(MOST_LISTED);
        Ok(Self {
            soundings: Arc::new(soundings),
            rejected_count: rejections.len(),
            rejected: listed
                .map(|&(index, why)| rejected(index, &observations[index], why))
                .collect(),
        })
    }

    pub fn soundings(&self) -> &Arc<Soundings> {
        &self.soundings
    }

    /// The account for a model at this time.
    pub fn used(&self, time: Timestamp) -> ObservationsUsed {
        let age_h =
            |then: &Timestamp| rounded(time.duration_since(*then).as_secs_f64() / 3600.0, 2);
        let times = &self.soundings.times;
        ObservationsUsed {
            used: times.len(),
            sites: self.soundings.sites,
            newest_age_h: times.last().map(age_h),
            oldest_age_h: times.first().map(age_h),
            rejected_count: self.rejected_count,
            rejected: self.rejected.clone(),
        }
    }

    pub fn warning(&self) -> Option<Warning> {
        let RejectedObservation { index, reason, .. } = self.rejected.first()?;
        let message = format!(
            "{} of the observations had to be thrown out, as `environment.observations` lists. \
             At index {index}, {reason}",
            self.rejected_count
        );
        Some(Warning::new("observations_rejected", message))
    }
}

/// The indices of the observations that bear on a time, in an order that depends only on their
/// content, and why the others do not.
fn sorted_within_window(
    observations: &[Observation],
    time: Timestamp,
) -> (Vec<usize>, Vec<(usize, Rejection)>) {
    let mut order: Vec<usize> = (0..observations.len()).collect();
    order.sort_by_cached_key(|&index| (observations[index].time, observations[index].key()));
    let (mut kept, mut rejections) = (Vec::<usize>::new(), Vec::new());
    for index in order {
        let age = time.duration_since(observations[index].time);
        if age >= WINDOW {
            rejections.push((index, Rejection::TooOld));
        } else if age <= -WINDOW {
            rejections.push((index, Rejection::TooFarAhead));
        } else if kept.last().is_some_and(|&last| observations[last] == observations[index]) {
            rejections.push((index, Rejection::Duplicate));
        } else {
            kept.push(index);
        }
    }
    (kept, rejections)
}

fn rejected(index: usize, observation: &Observation, why: Rejection) -> RejectedObservation {
    const EXPECTED: &str = "what the model and the other observations suggest";
    let days = WINDOW.as_hours() / 24;
    let (code, reason) = match why {
        Rejection::TooOld => ("too_old", format!("it was made {days} days or more before `time`")),
        Rejection::TooFarAhead => {
            ("too_far_ahead", format!("it was made {days} days or more after `time`"))
        }
        Rejection::Duplicate => ("duplicate", "it repeats another observation".into()),
        Rejection::NoConfidence => ("no_confidence", "its confidence is 0".into()),
        Rejection::WildFof2(ratio) => {
            ("wild_fof2", format!("its foF2 is {ratio:.2} times {EXPECTED}"))
        }
        Rejection::WildHeight { too_high } => {
            let side = if too_high { "above" } else { "below" };
            let kept = observation
                .fof2_mhz
                .or(observation.muf3000_mhz)
                .map_or("", |_| "; only its foF2 was used");
            ("wild_height", format!("its F2 peak is far {side} {EXPECTED}{kept}"))
        }
    };
    RejectedObservation { index, at: observation.at.into(), time: observation.time, code, reason }
}
