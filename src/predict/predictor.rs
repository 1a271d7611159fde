//! The library's entry point.

use super::{
    CoverageRequest, CoverageResponse, ForecastRequest, ForecastResponse, LinkRequest,
    LinkResponse, NetworkRequest, NetworkResponse, ProfileRequest, ProfileResponse, SectionRequest,
    SectionResponse, TraceRequest, TraceResponse,
};
use crate::Result;
use crate::environment::{Config, Resources};
use crate::input::read_pair;
use crate::job::Job;

/// Answers requests, and keeps the ionospheres that it has fitted for the next ones.
///
/// A request is the JSON that the HTTP service takes. The methods block, and spread their work over
/// the current [rayon](https://docs.rs/rayon) pool. One predictor can be shared by many threads.
pub struct Predictor {
    pub(crate) resources: Resources,
}

impl Predictor {
    /// A predictor with an empty cache.
    ///
    /// # Errors
    /// If the HLISM database is damaged, or is not in the folder that was named, or if space
    /// weather cannot be read.
    pub fn new(config: Config) -> Result<Self> {
        Resources::new(config).map(|resources| Self { resources })
    }

    /// Traces a fan of rays, as `POST /v1/trace` does.
    ///
    /// # Errors
    /// If the request is not valid or is beyond the limits. The error names the field.
    pub fn trace(&self, request: impl AsRef<[u8]>) -> Result<TraceResponse> {
        let (common, request): (_, TraceRequest) =
            read_pair(request.as_ref(), &self.resources.limits)?;
        Ok(request.answer(common, &self.resources, &Job::default())?.0)
    }

    /// Gives the electron density above one place, as `POST /v1/profile` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn profile(&self, request: impl AsRef<[u8]>) -> Result<ProfileResponse> {
        let (common, request): (_, ProfileRequest) =
            read_pair(request.as_ref(), &self.resources.limits)?;
        request.answer(common, &self.resources)
    }

    /// Gives the electron density in vertical planes, as `POST /v1/section` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn section(&self, request: impl AsRef<[u8]>) -> Result<SectionResponse> {
        let (common, request): (_, SectionRequest) =
            read_pair(request.as_ref(), &self.resources.limits)?;
        request.answer(common, &self.resources, &Job::default())
    }

    /// Finds how a circuit works at one instant, as `POST /v1/link` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn link(&self, request: impl AsRef<[u8]>) -> Result<LinkResponse> {
        let (common, request): (_, LinkRequest) =
            read_pair(request.as_ref(), &self.resources.limits)?;
        request.answer(common, &self.resources, &Job::default())
    }

    /// Finds how a circuit works hour by hour, as `POST /v1/forecast` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn forecast(&self, request: impl AsRef<[u8]>) -> Result<ForecastResponse> {
        let (common, request): (_, ForecastRequest) =
            read_pair(request.as_ref(), &self.resources.limits)?;
        request.answer(common, &self.resources, &Job::default())
    }

    /// Ranks many sites as seen from one station, as `POST /v1/network` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn network(&self, request: impl AsRef<[u8]>) -> Result<NetworkResponse> {
        let (common, request): (_, NetworkRequest) =
            read_pair(request.as_ref(), &self.resources.limits)?;
        request.answer(common, &self.resources, &Job::default())
    }

    /// Maps reception round a transmitter, as `POST /v1/coverage` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn coverage(&self, request: impl AsRef<[u8]>) -> Result<CoverageResponse> {
        let (common, request): (_, CoverageRequest) =
            read_pair(request.as_ref(), &self.resources.limits)?;
        request.answer(common, &self.resources, &Job::default())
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
