//! Compares ionosonde soundings with a model, so that they can correct it.

use std::sync::Arc;

use jiff::Timestamp;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::cache::{Cache, Weighed};
use super::drivers::drivers_at;
use super::model::ModelOptions;
use crate::Result;
use crate::ionosphere::Drivers;
use crate::ionosphere::nowcast::{self, Nowcast, Observation, Rejection, Soundings, WINDOW};
use crate::job::{Job, Workload};
use crate::output::hex;
use crate::space_weather::Lookup;

/// No more rejected observations than this are kept for the answer.
const MOST_LISTED: usize = 100;

/// Observations compared with one model. They serve for all the hours of a forecast.
pub struct Assimilation {
    pub soundings: Arc<Soundings>,
    pub rejected_count: usize,
    /// The first of those with their indices, wild values before the others.
    pub rejected: Vec<(usize, Observation, Rejection)>,
}

/// The costly part, which the cache keeps: the soundings, and why each was thrown out, if it was.
struct Screened(Arc<Soundings>, Vec<Option<Rejection>>);

impl Weighed for Screened {
    fn size_bytes(&self) -> usize {
        self.0.size_bytes() + size_of_val(&self.1[..])
    }
}

impl Assimilation {
    /// Each observation is compared with the model under the drivers of its own time.
    pub fn new(
        observations: &[Observation],
        model: &ModelOptions,
        drivers: &Drivers,
        lookup: Option<&Lookup>,
        cache: &Cache,
        job: &Job,
    ) -> Result<Self> {
        let (kept, mut rejections) = sorted_within_window(observations, drivers.time);
        let sorted: Vec<Observation> = kept.iter().map(|&index| observations[index]).collect();
        let drivers_then = |time| Drivers {
            nowcast: Nowcast::default(),
            ..drivers_at(time, drivers, lookup.cloned().as_mut())
        };
        // The digest covers the observations, and the drivers that they are compared under.
        let mut hash = Sha256::new();
        for (second, numbers) in sorted.iter().map(Observation::key) {
            hash.update(second.to_le_bytes());
            hash.update(numbers.map(u64::to_le_bytes).as_flattened());
        }
        for then in nowcast::model_times(&sorted).map(drivers_then) {
            job.check()?;
            hash.update(json!([then.f107, then.kp, then.ap, then.by_positive]).to_string());
        }
        let digest = hex(&hash.finalize()[..16]);
        let (compared, _) =
            cache.get_or_compute(&json!([digest, model]).to_string(), job, || {
                job.expect(Workload::Observations(sorted.len()));
                let model_at = |time| model.ionosphere(&drivers_then(time));
                let departures = nowcast::departures(&sorted, model_at, job)?;
                let (mut soundings, screened) = Soundings::new(&departures, job)?;
                soundings.digest.clone_from(&digest);
                Ok(Screened(Arc::new(soundings), screened))
            })?;
        let Screened(soundings, screened) = &*compared;
        let screened =
            kept.into_iter().zip(screened).filter_map(|(index, why)| Some((index, (*why)?)));
        rejections.splice(..0, screened);
        let listed = rejections.iter().take(MOST_LISTED);
        Ok(Self {
            soundings: Arc::clone(soundings),
            rejected_count: rejections.len(),
            rejected: listed.map(|&(index, why)| (index, observations[index], why)).collect(),
        })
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
