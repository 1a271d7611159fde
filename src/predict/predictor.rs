//! The library's entry point.

use std::sync::Arc;

use super::response::{Input, Response};
use super::{
    BackscatterResponse, CoverageResponse, ForecastResponse, LinkResponse, NetworkResponse,
    ProfileResponse, SectionResponse, StationResponse, TraceResponse,
};
use crate::environment::{Config, Resources};
use crate::ionosphere::catching_bad_values;
use crate::job::Job;
use crate::{Error, Result};

/// Answers requests, and keeps the ionospheres that it has fitted for the next ones.
///
/// [`Predictor::run`] takes a typed [`Request`](crate::Request), and the other methods take the JSON
/// of the HTTP service. They block, and spread their work over the current
/// [rayon](https://docs.rs/rayon) pool. One predictor can be shared by many threads.
pub struct Predictor {
    pub(crate) resources: Arc<Resources>,
    job: Job,
}

impl Predictor {
    /// A predictor with an empty cache.
    ///
    /// # Errors
    /// If the HLISM database is damaged, or is not in the folder that was named, or if space
    /// weather cannot be read.
    pub fn new(config: Config) -> Result<Self> {
        Ok(Self { resources: Arc::new(Resources::new(config)?), job: Job::default() })
    }

    /// A predictor that shares this one's cache and settings, and whose work stops when the job is
    /// cancelled or out of time. It costs next to nothing, so make one for each call.
    ///
    /// ```
    /// use hfray::{Config, ErrorKind, Job, Predictor};
    ///
    /// let predictor = Predictor::new(Config::default())?;
    /// let job = Job::with_time_limit(std::time::Duration::from_secs(2));
    /// job.cancel(); // Any thread may do this, at any time.
    /// let request = r#"{"tx": "FN31", "rx": "IO91", "time": "2024-03-20", "f107": 150}"#;
    /// let error = predictor.with_job(&job).forecast(request).unwrap_err();
    /// assert_eq!(error.kind, ErrorKind::Cancelled);
    /// # Ok::<(), hfray::Error>(())
    /// ```
    #[must_use]
    pub fn with_job(&self, job: &Job) -> Self {
        Self { resources: Arc::clone(&self.resources), job: job.clone() }
    }

    /// Every call goes through here, since any may reach a custom ionosphere by `environment_id`.
    pub(crate) fn compute<T>(&self, work: impl FnOnce(&Resources, &Job) -> Result<T>) -> Result<T> {
        self.job.check()?;
        catching_bad_values(|| work(&self.resources, &self.job))
            .map_err(|message| Error::invalid("ionosphere", message))?
    }

    fn answer_json<R: Response>(&self, request: &[u8]) -> Result<R> {
        self.compute(|resources, job| R::answer(Input::Json(request), resources, job))
    }

    /// Traces a fan of rays, as `POST /v1/trace` does.
    ///
    /// # Errors
    /// If the request is not valid or is beyond the limits. The error names the field.
    pub fn trace(&self, request: impl AsRef<[u8]>) -> Result<TraceResponse> {
        self.answer_json(request.as_ref())
    }

    /// Gives the electron density above one place, as `POST /v1/profile` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn profile(&self, request: impl AsRef<[u8]>) -> Result<ProfileResponse> {
        self.answer_json(request.as_ref())
    }

    /// Gives the electron density in vertical planes, as `POST /v1/section` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn section(&self, request: impl AsRef<[u8]>) -> Result<SectionResponse> {
        self.answer_json(request.as_ref())
    }

    /// Finds how a circuit works at one instant, as `POST /v1/link` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn link(&self, request: impl AsRef<[u8]>) -> Result<LinkResponse> {
        self.answer_json(request.as_ref())
    }

    /// Finds how a circuit works hour by hour, as `POST /v1/forecast` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn forecast(&self, request: impl AsRef<[u8]>) -> Result<ForecastResponse> {
        self.answer_json(request.as_ref())
    }

    /// Ranks many sites as seen from one station, as `POST /v1/network` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn network(&self, request: impl AsRef<[u8]>) -> Result<NetworkResponse> {
        self.answer_json(request.as_ref())
    }

    /// Maps reception round a transmitter, as `POST /v1/coverage` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn coverage(&self, request: impl AsRef<[u8]>) -> Result<CoverageResponse> {
        self.answer_json(request.as_ref())
    }

    /// Compares a station's log with the prediction, as `POST /v1/station` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn station(&self, request: impl AsRef<[u8]>) -> Result<StationResponse> {
        self.answer_json(request.as_ref())
    }

    /// Finds the echoes from land and sea, as `POST /v1/backscatter` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn backscatter(&self, request: impl AsRef<[u8]>) -> Result<BackscatterResponse> {
        self.answer_json(request.as_ref())
    }
}

impl std::fmt::Debug for Predictor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_struct("Predictor")
            .field("limits", &self.resources.limits)
            .finish_non_exhaustive()
    }
}
