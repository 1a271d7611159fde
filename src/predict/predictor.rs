//! The library's entry point.

use std::path::PathBuf;
use std::time::Duration;

use super::cache::{Cache, CacheStats};
use super::json::read_pair;
use super::{
    CoverageRequest, CoverageResponse, ForecastRequest, ForecastResponse, Limits, LinkRequest,
    LinkResponse, ProfileRequest, ProfileResponse, SectionRequest, SectionResponse, TraceRequest,
    TraceResponse,
};
use crate::Result;
use crate::ionosphere::hlism::Database;
use crate::job::Job;
use crate::space_weather::SpaceWeather;

/// The settings of a [`Predictor`]. Start from [`Config::default`] and change what you need.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Config {
    /// The most memory that fitted ionospheres are kept in.
    pub cache_bytes: usize,
    /// The most that one request may ask for.
    pub limits: Limits,
    /// The folder of the HLISM database. Without one, the database that `hfray data install` put in
    /// the user's data directory is used if it is there.
    pub hlism_dir: Option<PathBuf>,
    /// Files or URLs of published indices, which supply the drivers that a request leaves out.
    pub space_weather: Vec<String>,
    /// How often those are read again, on a thread of their own. Without it they are read once.
    pub space_weather_refresh: Option<Duration>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            cache_bytes: 128 << 20,
            limits: Limits::default(),
            hlism_dir: None,
            space_weather: Vec::new(),
            space_weather_refresh: None,
        }
    }
}

/// Answers requests, and keeps the ionospheres that it has fitted for the next ones.
///
/// A request is the JSON that the HTTP service takes. The methods block, and spread their work over
/// the current [rayon](https://docs.rs/rayon) pool. One predictor can be shared by many threads.
pub struct Predictor {
    pub(crate) limits: Limits,
    pub(crate) hlism: Option<Database>,
    pub(crate) space_weather: Option<SpaceWeather>,
    pub(super) cache: Cache,
}

impl Predictor {
    /// A predictor with an empty cache.
    ///
    /// # Errors
    /// If the HLISM database is damaged, or is not in the folder that was named, or if space
    /// weather cannot be read.
    pub fn new(config: Config) -> Result<Self> {
        let Config { cache_bytes, limits, hlism_dir, space_weather, space_weather_refresh } =
            config;
        let hlism = Database::find(hlism_dir.as_deref())?;
        let space_weather = (!space_weather.is_empty())
            .then(|| SpaceWeather::open(&space_weather, space_weather_refresh))
            .transpose()?;
        Ok(Self { limits, hlism, space_weather, cache: Cache::new(cache_bytes) })
    }

    /// Traces a fan of rays, as `POST /v1/trace` does.
    ///
    /// # Errors
    /// If the request is not valid or is beyond the limits. The error names the field.
    pub fn trace(&self, request: impl AsRef<[u8]>) -> Result<TraceResponse> {
        let (scene, request): (_, TraceRequest) = read_pair(request.as_ref(), &self.limits)?;
        Ok(request.answer(scene, self, &Job::default())?.0)
    }

    /// Gives the electron density above one place, as `POST /v1/profile` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn profile(&self, request: impl AsRef<[u8]>) -> Result<ProfileResponse> {
        let (scene, request): (_, ProfileRequest) = read_pair(request.as_ref(), &self.limits)?;
        request.answer(scene, self)
    }

    /// Gives the electron density in vertical planes, as `POST /v1/section` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn section(&self, request: impl AsRef<[u8]>) -> Result<SectionResponse> {
        let (scene, request): (_, SectionRequest) = read_pair(request.as_ref(), &self.limits)?;
        request.answer(scene, self, &Job::default())
    }

    /// Finds how a circuit works at one instant, as `POST /v1/link` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn link(&self, request: impl AsRef<[u8]>) -> Result<LinkResponse> {
        let (scene, request): (_, LinkRequest) = read_pair(request.as_ref(), &self.limits)?;
        request.answer(scene, self, &Job::default())
    }

    /// Finds how a circuit works hour by hour, as `POST /v1/forecast` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn forecast(&self, request: impl AsRef<[u8]>) -> Result<ForecastResponse> {
        let (scene, request): (_, ForecastRequest) = read_pair(request.as_ref(), &self.limits)?;
        request.answer(scene, self, &Job::default())
    }

    /// Maps reception round a transmitter, as `POST /v1/coverage` does.
    ///
    /// # Errors
    /// As [`Predictor::trace`].
    pub fn coverage(&self, request: impl AsRef<[u8]>) -> Result<CoverageResponse> {
        let (scene, request): (_, CoverageRequest) = read_pair(request.as_ref(), &self.limits)?;
        request.answer(scene, self, &Job::default())
    }

    pub(crate) fn cache_stats(&self) -> CacheStats {
        self.cache.stats()
    }
}

impl std::fmt::Debug for Predictor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Predictor").field("limits", &self.limits).finish_non_exhaustive()
    }
}
