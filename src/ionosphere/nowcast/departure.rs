//! How far each observation lies from the model.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

use super::observation::Observation;
use crate::Result;
use crate::ionosphere::{F2Peak, Ionosphere};
use crate::job::Job;

/// The height of the F2 peak is scaled about that of the E layer, so it can never sink below that.
pub(super) const BASE_KM: f64 = 110.0;

/// The model is built for observation times at most this far apart, and interpolated for those
/// between. That is good to 0.5 % of foF2, even at sunrise.
const MODEL_STEP: SignedDuration = SignedDuration::from_mins(30);

/// An observation, and the natural logarithms of its ratios to the model.
#[derive(Debug, Clone, Copy)]
pub struct Departure {
    pub observation: Observation,
    pub(super) fof2: Option<f64>,
    /// The log ratio of the peak's height above [`BASE_KM`].
    pub(super) height: Option<f64>,
}

impl Departure {
    /// With foF2 beside it, the MUF gives M(3000)F2, and so a height. Without, it gives foF2.
    fn new(observation: Observation, model: F2Peak) -> Self {
        let Observation { fof2_mhz, hmf2_km, muf3000_mhz, .. } = observation;
        let m3000 = hmf2_km.map_or(model.m3000, |km| model.m3000_at(km));
        let implied_mhz = muf3000_mhz.map(|muf_mhz| muf_mhz / m3000);
        let implied_km = muf3000_mhz.zip(fof2_mhz).map(|(muf, fof2)| model.height_km(muf / fof2));
        let both_km = hmf2_km.zip(implied_km).map(|(one, other)| one.midpoint(other));
        let above_base_km = |km: f64| (km - BASE_KM).max(1.0);
        Self {
            observation,
            fof2: fof2_mhz.or(implied_mhz).map(|mhz| (mhz / model.fof2_mhz).ln()),
            height: (both_km.or(hmf2_km).or(implied_km))
                .map(|km| (above_base_km(km) / above_base_km(model.hmf2_km)).ln()),
        }
    }
}

/// The times for which the model is built, to compare it with observations in order of time.
pub fn model_times(observations: &[Observation]) -> impl Iterator<Item = Timestamp> {
    std::iter::successors(observations.first().map(|first| first.time), |&last| {
        let later = &observations[observations.partition_point(|o| o.time <= last)..];
        let within_step = later.partition_point(|o| o.time.duration_since(last) <= MODEL_STEP);
        later.get(within_step.saturating_sub(1)).map(|next| next.time)
    })
}

/// Compares observations, which must be in order of time, with the uncorrected model that
/// `model_at` builds for a time.
pub fn departures(
    observations: &[Observation],
    model_at: impl Fn(Timestamp) -> Result<Arc<dyn Ionosphere>>,
    job: &Job,
) -> Result<Vec<Departure>> {
    let mut times = model_times(observations);
    let Some(first) = times.next() else { return Ok(Vec::new()) };
    let mut departures = Vec::with_capacity(observations.len());
    let (mut start, mut end) = (first, first);
    let mut later = model_at(end)?;
    let mut earlier = Arc::clone(&later);
    for &observation in observations {
        job.check()?;
        if observation.time > end {
            (start, end) = (end, times.next().unwrap_or(observation.time));
            earlier = std::mem::replace(&mut later, model_at(end)?);
        }
        let mut peak = later.f2_peak(observation.at);
        if observation.time < end {
            let share =
                end.duration_since(observation.time).div_duration_f64(end.duration_since(start));
            peak = peak.towards(earlier.f2_peak(observation.at), share);
        }
        departures.push(Departure::new(observation, peak));
    }
    Ok(departures)
}
