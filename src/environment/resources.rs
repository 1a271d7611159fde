//! What every request draws on: the limits, the installed data, the feeds and the cache.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::cache::Cache;
use super::fitted::Environment;
use super::spec::EnvironmentSpec;
use crate::feed::Feeds;
use crate::input::{Limits, quoted};
use crate::ionosphere::hlism::Database;
use crate::job::Job;
use crate::reports::{ReportFeeds, ReportSources};
use crate::space_weather::SpaceWeather;
use crate::{Error, ErrorKind, Result};

/// The settings of a [`Predictor`](crate::Predictor). Start from [`Config::default`] and change what you need.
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
    /// Files or URLs of published indices, X-rays, protons and solar wind, which supply the drivers
    /// that a request leaves out.
    pub space_weather: Vec<String>,
    /// Adds CelesTrak's and NOAA SWPC's addresses to `space_weather`.
    pub live: bool,
    /// Files or URLs of ionosonde soundings, for requests that give no observations.
    pub ionosondes: Vec<String>,
    /// Reception reports, for the planning requests that give none.
    pub reports: ReportSources,
    /// How often the sources are read again, in the background. X-rays, protons, solar wind,
    /// soundings and reports are read every few minutes if this is longer. Without it all are read once.
    pub space_weather_refresh: Option<Duration>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            cache_bytes: 128 << 20,
            limits: Limits::default(),
            hlism_dir: None,
            space_weather: Vec::new(),
            live: false,
            ionosondes: Vec::new(),
            reports: ReportSources::default(),
            space_weather_refresh: None,
        }
    }
}

/// The state behind one predictor or server.
pub struct Resources {
    pub limits: Limits,
    pub hlism: Option<Arc<Database>>,
    pub space_weather: Option<SpaceWeather>,
    pub reports: ReportFeeds,
    /// Keeps the sources fresh for as long as it lives.
    pub feeds: Feeds,
    /// Holds fits, specs that are not yet fitted, soundings compared with a model, and what reports taught.
    pub(crate) cache: Cache,
}

impl Resources {
    /// Returns once every source has been tried.
    pub fn new(config: Config) -> Result<Self> {
        let resources = Self::without_waiting(config)?;
        resources.feeds.await_first_attempts();
        Ok(resources)
    }

    /// Returns while the URLs that will be refreshed are still being read for the first time.
    pub fn without_waiting(config: Config) -> Result<Self> {
        let hlism = Database::find(config.hlism_dir.as_deref())?.map(Arc::new);
        let mut feeds = Feeds::new(config.space_weather_refresh);
        let space_weather =
            SpaceWeather::open(&mut feeds, &config.space_weather, config.live, &config.ionosondes)?;
        let reports = ReportFeeds::open(&mut feeds, &config.reports)?;
        let cache = Cache::new(config.cache_bytes);
        Ok(Self { limits: config.limits, hlism, space_weather, reports, feeds, cache })
    }

    /// The fit of a spec that has its grid, and whether it was in the cache. Rayon's workers may
    /// call this.
    pub(crate) fn fit(
        &self,
        spec: &Arc<EnvironmentSpec>,
        job: &Job,
    ) -> Result<(Arc<Environment>, bool)> {
        if let Some(plan) = &spec.plan {
            let advice =
                "ask for fewer hops or a narrower fan, or widen the spacing in `smoothing`";
            self.limits.check_grid_nodes(plan.nodes(), advice).map_err(|e| e.at("smoothing"))?;
        }
        self.cache.get_or_compute(&spec.id(), job, || Environment::new(spec, job))
    }

    /// Has the cache count the tiles that rays through [`Environment::unbounded_medium`] have added.
    pub(crate) fn count_tiles(&self, environment: &Arc<Environment>) {
        if environment.tile_bytes() > 0 {
            self.cache.keep(&environment.id, environment);
        }
    }

    /// The spec that has this id, whether or not it has been fitted yet.
    pub(crate) fn named(&self, id: &str) -> Result<Arc<EnvironmentSpec>> {
        let fitted = self.cache.get::<Environment>(id.trim()).map(|fit| Arc::clone(&fit.spec));
        fitted.or_else(|| self.cache.get(id.trim())).ok_or_else(|| {
            let message = format!(
                "no environment {} is held here: it has expired, or another replica or process \
                 fitted it. Send the full request again; it gives the same id",
                quoted(id)
            );
            Error::new(ErrorKind::NotFound, message)
        })
    }
}
