//! An ionosphere that a user of the library brings in code.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use jiff::Timestamp;

use super::{Collisions, Ionosphere, PLASMA_MHZ2_CM3, Peaks, Sampler};
use crate::earth::{Coordinates, Position, Sun};
use crate::input::shown;

/// A plasma frequency of 100 MHz, the limit of an uploaded grid. Densities per m³ are far above it.
const MAX_NE_CM3: f64 = 1e4 / PLASMA_MHZ2_CM3;
/// Ten thousand times the rate at sea level.
const MAX_COLLISIONS_PER_S: f64 = 1e15;
/// The fit takes logarithms, so less is raised to this, per cm³ or per second. HF rays notice neither.
const LEAST_VALUE: f64 = 1.0;

/// The heights, lowest and highest, at which the peaks are looked for.
const E_REGION_KM: [f64; 2] = [90.0, 130.0];
const F_REGION_KM: [f64; 2] = [160.0, 1000.0];

/// A model of the ionosphere, for [`CustomIonosphere::new`].
///
/// It is called from many threads, anywhere on the Earth and at heights from 0 to 2000 km. The same
/// arguments must always give the same value, since fits are cached. It must not wait on the
/// predictor's rayon pool, whose threads may be waiting for it. The magnetic field is IGRF's.
///
/// ```
/// use hfray::{Config, Coordinates, CustomIonosphere, IonosphereModel, Predictor, Request, Timestamp};
///
/// struct Chapman;
///
/// impl IonosphereModel for Chapman {
///     fn ne_cm3(&self, _: Coordinates, height_km: f64, _: Timestamp) -> f64 {
///         let z = (height_km - 300.0) / 50.0;
///         1e6 * (0.5 * (1.0 - z - (-z).exp())).exp()
///     }
/// }
///
/// let layer = CustomIonosphere::new(Chapman);
/// let request = Request::profile("FN31", "2024-03-20T15:00Z".parse()?).ionosphere(&layer);
/// let profile = Predictor::new(Config::default())?.run(&request)?;
/// assert_eq!((profile.fof2_mhz, profile.hmf2_km), (8.9787, 300.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait IonosphereModel: Send + Sync + 'static {
    /// Electrons per cm³ at a height above the ground, or 0 where there are none. Less than 1 counts as 1.
    ///
    /// The request fails if this is NaN, negative, or above 1.24 × 10⁸ (a plasma frequency of 100 MHz).
    fn ne_cm3(&self, at: Coordinates, height_km: f64, time: Timestamp) -> f64;

    /// The electrons' effective collision frequency, which sets the absorption. `None`, the
    /// default, takes hfray's own for a standard atmosphere and your density.
    fn collisions_per_s(&self, at: Coordinates, height_km: f64, time: Timestamp) -> Option<f64> {
        let _ = (at, height_km, time);
        None
    }
}

/// An [`IonosphereModel`] with an identity in the cache, for
/// [`Request::ionosphere`](crate::Request::ionosphere).
///
/// Clones share their fits. Each call of [`CustomIonosphere::new`] makes another ionosphere, so make
/// a new one whenever the model's parameters change.
#[derive(Clone)]
pub struct CustomIonosphere {
    model: Arc<dyn IonosphereModel>,
    identity: String,
}

impl CustomIonosphere {
    /// Takes the model, which lives until its last fit has left the cache.
    pub fn new(model: impl IonosphereModel) -> Self {
        static MADE: AtomicU64 = AtomicU64::new(0);
        // The count is unique in this process. The rest keeps another's ids from matching.
        let (count, process) = (MADE.fetch_add(1, Relaxed), std::process::id());
        Self { model: Arc::new(model), identity: format!("{count} {process} {}", Timestamp::now()) }
    }

    pub(crate) fn identity(&self) -> &str {
        &self.identity
    }

    pub(crate) fn at(&self, time: Timestamp) -> Arc<dyn Ionosphere> {
        Arc::new(ModelAtTime { model: Arc::clone(&self.model), time, sun: Sun::at(time) })
    }
}

impl fmt::Debug for CustomIonosphere {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("CustomIonosphere").field(&self.identity).finish()
    }
}

/// What a model's impossible value unwinds with.
///
/// Models are sampled deep inside the fit, the planner and the tracer, none of which can fail.
/// Unwinding stops the one request at once, and leaves nothing made from the value in the cache.
struct BadValue(String);

/// Does some work, and turns an impossible value of a custom ionosphere into a message.
pub fn catching_bad_values<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast::<BadValue>() {
        Ok(bad) => bad.0,
        Err(panic) => resume_unwind(panic),
    })
}

struct ModelAtTime {
    model: Arc<dyn IonosphereModel>,
    time: Timestamp,
    sun: Sun,
}

impl ModelAtTime {
    fn ne_cm3(&self, at: Position, height_km: f64) -> f64 {
        let value = self.model.ne_cm3(at.into(), height_km, self.time);
        if !(0.0..=MAX_NE_CM3).contains(&value) {
            let hint = if value.is_finite() && value > 0.0 { ". Is it per m³?" } else { "" };
            let rule = format!("from 0 to {MAX_NE_CM3:.2e} per cm³{hint}");
            self.refuse("ne_cm3", value, at, height_km, &rule);
        }
        value.max(LEAST_VALUE)
    }

    fn collisions_per_s(&self, at: Position, height_km: f64) -> Option<f64> {
        let value = self.model.collisions_per_s(at.into(), height_km, self.time)?;
        if !(0.0..=MAX_COLLISIONS_PER_S).contains(&value) {
            let rule = format!("from 0 to {MAX_COLLISIONS_PER_S:e} per second");
            self.refuse("collisions_per_s", value, at, height_km, &rule);
        }
        Some(value.max(LEAST_VALUE))
    }

    fn refuse(&self, method: &str, value: f64, at: Position, height_km: f64, rule: &str) -> ! {
        let message = format!(
            "the model's `{method}` gave {} at latitude {:.2}, longitude {:.2}, height \
             {height_km:.1} km and {}; it must be {rule}",
            shown(value),
            at.lat_deg,
            at.lon_deg,
            self.time
        );
        // A program that cannot unwind ends here, and should at least say why.
        if cfg!(panic = "abort") {
            eprintln!("hfray: {message}");
        }
        resume_unwind(Box::new(BadValue(message)))
    }

    /// The height of the greatest density between two heights, to 0.05 km.
    fn peak_km(&self, at: Position, [bottom_km, top_km]: [f64; 2]) -> f64 {
        const COARSE_KM: f64 = 2.0;
        const FINE_KM: f64 = 0.1;
        let densest = |from_km: f64, to_km: f64, step_km: f64| {
            let steps = 0..=((to_km - from_km) / step_km).round() as u32;
            let heights_km = steps.map(|step| from_km + step_km * f64::from(step));
            let samples = heights_km.map(|height_km| (height_km, self.ne_cm3(at, height_km)));
            samples.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(from_km, |(height_km, _)| height_km)
        };
        let near_km = densest(bottom_km, top_km, COARSE_KM);
        densest((near_km - COARSE_KM).max(bottom_km), (near_km + COARSE_KM).min(top_km), FINE_KM)
    }
}

impl Ionosphere for ModelAtTime {
    fn sampler<'a>(&'a self, heights_km: &[f64]) -> Box<dyn Sampler + 'a> {
        let collisions = Collisions::new(heights_km);
        Box::new(CustomSampler { model: self, heights_km: heights_km.to_vec(), collisions })
    }

    fn peaks(&self, at: Position) -> Peaks {
        let plasma_mhz = |height_km| (self.ne_cm3(at, height_km) * PLASMA_MHZ2_CM3).sqrt();
        let (hmf2_km, hme_km) = (self.peak_km(at, F_REGION_KM), self.peak_km(at, E_REGION_KM));
        Peaks { fof2_mhz: plasma_mhz(hmf2_km), hmf2_km, foe_mhz: plasma_mhz(hme_km) }
    }

    fn may_have_cliffs(&self) -> bool {
        true
    }
}

struct CustomSampler<'a> {
    model: &'a ModelAtTime,
    heights_km: Vec<f64>,
    collisions: Collisions,
}

impl Sampler for CustomSampler<'_> {
    fn column(&self, at: Position, ne_cm3: &mut [f64], collisions_per_s: &mut [f64]) {
        for (ne, &height_km) in ne_cm3.iter_mut().zip(&self.heights_km) {
            *ne = self.model.ne_cm3(at, height_km);
        }
        self.collisions.column(self.model.sun.zenith_deg(at), ne_cm3, collisions_per_s);
        for (rate, &height_km) in collisions_per_s.iter_mut().zip(&self.heights_km) {
            *rate = self.model.collisions_per_s(at, height_km).unwrap_or(*rate);
        }
    }
}
