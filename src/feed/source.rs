//! A file or a URL that is read. Only the operator names these, never a request.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use jiff::Timestamp;

#[cfg(feature = "fetch")]
use super::download::{download, host_port_and_path};
use super::host::{Host, Hosts, Rules};
use super::transfer::{Content, Failure, Version, read_within_limit};

pub struct Source {
    pub location: String,
    /// The last part of the path, for answers, logs and metrics. The rest may hold a secret.
    pub name: String,
    /// A file has none.
    pub host: Option<Arc<Host>>,
}

impl Source {
    /// Reads nothing yet. The error completes the name of the setting.
    pub fn new(location: &str, hosts: &mut Hosts) -> Result<Self, &'static str> {
        let (name, host) = if location.contains("://") {
            let (host, port, path) = host_port_and_path(location)?;
            let name = path.rsplit('/').find(|part| !part.is_empty()).unwrap_or(&host);
            (name.to_owned(), Some(hosts.named(&host, port)))
        } else {
            let name = Path::new(location).file_name();
            (name.map_or(location.into(), |name| name.to_string_lossy().into()), None)
        };
        Ok(Self { location: location.to_owned(), name, host })
    }

    pub fn rules(&self) -> Option<Rules> {
        self.host.as_ref().map(|host| host.rules)
    }

    /// As much of the location as is safe to print.
    pub fn shown(&self) -> &str {
        if self.host.is_some() { &self.name } else { &self.location }
    }

    /// `known` is the version that the caller already has.
    pub fn read(&self, known: &Version, now: Timestamp) -> Result<Content, Failure> {
        if let Some(rules) = self.rules() {
            return download(&self.location, rules, known, now);
        }
        let file = File::open(&self.location).map_err(Failure::new)?;
        Ok(Some((read_within_limit(file)?, Version::default())))
    }
}

#[cfg(not(feature = "fetch"))]
const NO_FETCH: &str =
    "must be a file: URLs need hfray's Cargo feature `fetch`, which this build lacks";

#[cfg(not(feature = "fetch"))]
fn host_port_and_path(_url: &str) -> Result<(String, Option<u16>, String), &'static str> {
    Err(NO_FETCH)
}

#[cfg(not(feature = "fetch"))]
fn download(_: &str, _: Rules, _: &Version, _: Timestamp) -> Result<Content, Failure> {
    Err(Failure::new(NO_FETCH))
}
