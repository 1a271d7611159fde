//! Predicts the trials under a request's model and drivers, and keeps the results.
//!
//! Each trial's response is kept by itself. So when a feed grows, only what is new is predicted, and work
//! that was cancelled or ran out of time is not lost.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::learnt::Learnt;
use super::prior::PRIOR;
use super::response::Response;
use super::trials::{PlacedStation, Trial, Trials};
use crate::Result;
use crate::environment::{Cache, EnvironmentSpec, Weighed, drivers_at};
use crate::ionosphere::{Drivers, Nowcast};
use crate::job::{Job, Workload};
use crate::output::hex;
use crate::propagation::SampledIonosphere;
use crate::radio::station::Stations;

/// A thread takes this many trials of one time together, for which it makes one model.
const TRIALS_A_RUN: usize = 256;

/// All that a trial's response depends on, beside the ionosphere of its time.
type ResponseKey = (PlacedStation, PlacedStation, [Option<u64>; 4]);

/// The responses that are known under one ionosphere.
#[derive(Default)]
struct KnownResponses(Mutex<HashMap<ResponseKey, Response>>);

impl KnownResponses {
    fn lock(&self) -> std::sync::MutexGuard<'_, HashMap<ResponseKey, Response>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Weighed for KnownResponses {
    fn size_bytes(&self) -> usize {
        size_of::<Self>() + self.lock().capacity() * size_of::<(ResponseKey, Response)>()
    }
}

impl Weighed for Learnt {
    fn size_bytes(&self) -> usize {
        self.size_bytes()
    }
}

fn key(trial: &Trial) -> ResponseKey {
    let numbers =
        [Some(trial.frequency_mhz), Some(trial.threshold_db), trial.power_w, trial.snr_db];
    (trial.tx, trial.rx, numbers.map(|number| number.map(f64::to_bits)))
}

/// The trials of one time, with the drivers then and a hash of the ionosphere that those make.
struct Moment<'a> {
    trials: &'a [Trial],
    drivers: Drivers,
    id: String,
}

/// A flare or a proton event that the request states belongs to its own time alone.
fn moments<'a>(trials: &'a [Trial], spec: &EnvironmentSpec) -> Result<Vec<Moment<'a>>> {
    let given = spec.required_drivers()?;
    let nowcast = Nowcast { soundings: given.nowcast.soundings.clone(), ..Nowcast::default() };
    let (given, model) = (Drivers { nowcast, ..given.clone() }, json!(spec.model).to_string());
    let mut lookup = spec.lookup.clone();
    let moments = trials.chunk_by(|a, b| a.time == b.time).map(|trials| {
        let drivers = drivers_at(trials[0].time, &given, lookup.as_mut());
        let id = Sha256::new()
            .chain_update(&model)
            .chain_update(serde_json::to_vec(&drivers).unwrap_or_default());
        Moment { trials, drivers, id: hex(&id.finalize()[..16]) }
    });
    Ok(moments.collect())
}

/// What is learnt from trials whose reports have this digest.
pub fn learn(
    trials: &Arc<Trials>,
    digest: &str,
    spec: &EnvironmentSpec,
    cache: &Cache,
    job: &Job,
) -> Result<Arc<Learnt>> {
    let moments = moments(&trials.all, spec)?;
    let hash = moments
        .iter()
        .fold(Sha256::new_with_prefix(digest), |hash, moment| hash.chain_update(&moment.id));
    let id = hex(&hash.finalize()[..16]);
    if let Some(learnt) = cache.get(&id) {
        return Ok(learnt);
    }
    let responses = predict(&moments, spec, cache, job)?;
    Ok(cache
        .get_or_compute(&id, job, || Learnt::new(Arc::clone(trials), &responses, &PRIOR, job))?
        .0)
}

/// The response of each trial, between isotropic antennas in residential noise. The trials are in order of time.
pub fn responses(
    trials: &[Trial],
    spec: &EnvironmentSpec,
    cache: &Cache,
    job: &Job,
) -> Result<Vec<Response>> {
    predict(&moments(trials, spec)?, spec, cache, job)
}

fn predict(
    moments: &[Moment<'_>],
    spec: &EnvironmentSpec,
    cache: &Cache,
    job: &Job,
) -> Result<Vec<Response>> {
    let count = moments.iter().map(|moment| moment.trials.len()).sum();
    job.expect(Workload::Trials(count));
    job.announce(count);
    let stations = Stations::isotropic(1.0);
    let of_moments = moments.par_iter().map(|Moment { trials, drivers, id }| {
        let known = cache.get::<KnownResponses>(id).unwrap_or_default();
        let of_runs = trials.par_chunks(TRIALS_A_RUN).map(|trials| {
            let found = |trial: &Trial| known.lock().get(&key(trial)).copied();
            if let Some(all) = trials.iter().map(found).collect::<Option<Vec<_>>>() {
                job.advance(all.len());
                return Ok(all);
            }
            let model = spec.model.ionosphere(drivers)?;
            let ionosphere = SampledIonosphere::of_model(model.as_ref(), drivers, false);
            let all = trials.iter().map(|trial| {
                job.check()?;
                job.advance(1);
                let response =
                    found(trial).unwrap_or_else(|| Response::new(trial, &ionosphere, &stations));
                known.lock().insert(key(trial), response);
                Ok(response)
            });
            let all = all.collect::<Result<Vec<_>>>();
            cache.keep(id, &known);
            all
        });
        Ok(of_runs.collect::<Result<Vec<_>>>()?.concat())
    });
    Ok(of_moments.collect::<Result<Vec<_>>>()?.concat())
}
