//! What a fit is made from.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

use crate::Result;
use crate::earth::{Ellipsoid, Igrf};
use crate::ionosphere::Ionosphere;

/// The time step of the finite difference. It is far above the models' rounding noise, and short
/// enough that they change linearly within it.
const INTERVAL: SignedDuration = SignedDuration::from_secs(1);

/// The models that a fit samples.
#[derive(Clone)]
pub struct FitInputs {
    pub ionosphere: Arc<dyn Ionosphere>,
    pub igrf: Igrf,
    /// The ground over which the magnetic field is taken.
    pub ground: Ellipsoid,
    /// Empty unless the fit is to give Doppler shifts.
    pub rate_terms: Vec<RateTerm>,
}

/// The model at a nearby instant, and its weight in a finite difference by time.
#[derive(Clone)]
pub struct RateTerm {
    pub ionosphere: Arc<dyn Ionosphere>,
    pub weight_per_s: f64,
}

impl FitInputs {
    /// Over the sphere, and without Doppler.
    pub fn new(ionosphere: Arc<dyn Ionosphere>, time: Timestamp) -> Self {
        let ground = Ellipsoid::sphere(crate::earth::EARTH_RADIUS_KM);
        Self { ionosphere, igrf: Igrf::at(time), ground, rate_terms: Vec::new() }
    }
}

impl RateTerm {
    /// The terms of the mean of the slopes just before and just after `time`.
    ///
    /// On whole hours the models take small steps (a new day of the year, a new slot of ap) and turn
    /// corners (HLISM's nodes). A jump would give a false Doppler shift, so no difference spans one.
    pub fn around(
        time: Timestamp,
        model_at: impl Fn(Timestamp) -> Result<Arc<dyn Ionosphere>>,
    ) -> Result<Vec<Self>> {
        let hour = |time: Timestamp| time.as_nanosecond().div_euclid(3_600_000_000_000);
        let shifted = |intervals: i32| time.checked_add(INTERVAL * intervals).ok();
        let spans: Vec<_> = [(-2, -1), (0, 1)]
            .into_iter()
            .filter_map(|(from, to)| shifted(from).zip(shifted(to)))
            .filter(|&(from, to)| hour(from) == hour(to))
            .collect();
        let weight_per_s = 1.0 / (INTERVAL.as_secs_f64() * spans.len() as f64);
        let ends = spans.iter().flat_map(|&(from, to)| [(from, -weight_per_s), (to, weight_per_s)]);
        ends.map(|(time, weight_per_s)| Ok(Self { ionosphere: model_at(time)?, weight_per_s }))
            .collect()
    }
}
