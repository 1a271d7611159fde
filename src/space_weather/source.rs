//! The files and URLs that are read. Only the operator names these, never a request.

use std::fs::File;
use std::path::Path;

use jiff::Timestamp;

#[cfg(feature = "fetch")]
use super::download::{download, host_and_path};
use super::transfer::{Content, Failure, Version, read_within_limit};
use crate::{Error, Result};

/// What `--live` stands for.
const LIVE: [&str; 6] = [
    "https://celestrak.org/SpaceData/SW-Last5Years.csv",
    "https://services.swpc.noaa.gov/products/noaa-planetary-k-index-forecast.json",
    "https://services.swpc.noaa.gov/json/f107_cm_flux.json",
    "https://services.swpc.noaa.gov/json/goes/primary/xrays-6-hour.json",
    "https://services.swpc.noaa.gov/json/goes/primary/integral-protons-6-hour.json",
    "https://services.swpc.noaa.gov/json/rtsw/rtsw_mag_1m.json",
];

/// The domains of those who publish the data for everyone, as against an operator's own mirror.
const PUBLISHERS: [&str; 7] = [
    "celestrak.org",
    "celestrak.com",
    "noaa.gov",
    "gfz.de",
    "gfz-potsdam.de",
    "kc2g.com",
    "uml.edu",
];

/// Which setting named a source.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    SpaceWeather,
    Ionosondes,
}

impl Role {
    fn flag(self) -> &'static str {
        match self {
            Self::SpaceWeather => "--space-weather",
            Self::Ionosondes => "--ionosondes",
        }
    }

    /// What such a source holds, in words.
    pub(super) fn content(self) -> &'static str {
        match self {
            Self::SpaceWeather => "space weather",
            Self::Ionosondes => "soundings",
        }
    }
}

pub struct Source {
    pub location: String,
    /// The last part of the path, for answers, logs and metrics. The rest may hold a secret.
    pub name: String,
    pub role: Role,
    pub is_publisher: bool,
}

/// Sources with names of their own, in order of precedence. Making the list reads none of them.
pub struct Sources(pub(super) Vec<Source>);

impl Sources {
    pub fn new(space_weather: &[String], live: bool, ionosondes: &[String]) -> Result<Self> {
        let named = space_weather.iter().map(String::as_str);
        let weather = named.chain(LIVE.into_iter().filter(|_| live));
        let weather = weather.map(|location| (location, Role::SpaceWeather));
        let soundings = ionosondes.iter().map(|location| (&**location, Role::Ionosondes));
        let mut sources: Vec<Source> = Vec::new();
        for (location, role) in weather.chain(soundings) {
            if sources.iter().any(|other| other.location == location && other.role == role) {
                continue;
            }
            let mut source = Source::new(location, role)?;
            if sources.iter().any(|other| other.name == source.name) {
                source.name = format!("{} ({})", source.name, sources.len() + 1);
            }
            sources.push(source);
        }
        Ok(Self(sources))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Source {
    pub fn new(location: &str, role: Role) -> Result<Self> {
        let mut source =
            Self { location: location.to_owned(), name: String::new(), role, is_publisher: false };
        if source.is_url() {
            let (host, path) =
                host_and_path(location).map_err(|fault| Error::invalid(role.flag(), fault))?;
            let dotted = format!(".{}", host.to_ascii_lowercase());
            source.is_publisher = PUBLISHERS.iter().any(|d| dotted.ends_with(&format!(".{d}")));
            source.name = path.rsplit('/').find(|part| !part.is_empty()).unwrap_or(&host).into();
        } else {
            let name = Path::new(location).file_name();
            source.name = name.map_or(location.into(), |name| name.to_string_lossy().into());
        }
        Ok(source)
    }

    pub fn is_url(&self) -> bool {
        self.location.contains("://")
    }

    /// As much of the location as is safe to print.
    pub fn shown(&self) -> &str {
        if self.is_url() { &self.name } else { &self.location }
    }

    /// `known` is the version that the caller already has.
    pub fn read(&self, known: &Version, now: Timestamp) -> Result<Content, Failure> {
        if self.is_url() {
            return download(&self.location, known, now);
        }
        let file = File::open(&self.location).map_err(Failure::new)?;
        Ok(Some((read_within_limit(file)?, Version::default())))
    }
}

#[cfg(not(feature = "fetch"))]
const NO_FETCH: &str =
    "must be a file: URLs need hfray's Cargo feature `fetch`, which this build lacks";

#[cfg(not(feature = "fetch"))]
fn host_and_path(_url: &str) -> Result<(String, String), &'static str> {
    Err(NO_FETCH)
}

#[cfg(not(feature = "fetch"))]
fn download(_url: &str, _known: &Version, _now: Timestamp) -> Result<Content, Failure> {
    Err(Failure::new(NO_FETCH))
}
