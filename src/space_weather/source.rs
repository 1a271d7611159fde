//! One index file, on disk or on the web. Only the operator names these, never a request.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use ureq::Agent;
use ureq::http::Uri;
use ureq::tls::TlsConfig;

use super::forms;
use super::table::Table;
use crate::{Error, ErrorKind, Result};

/// Five times the largest file that is published, after any decompression.
const MAX_BYTES: u64 = 32 << 20;
const DOWNLOAD_TIME_LIMIT: Duration = Duration::from_secs(30);
const CONNECT_TIME_LIMIT: Duration = Duration::from_secs(10);

pub struct Source {
    location: String,
    /// The last part of the path, for answers, logs and metrics. The rest may hold a secret.
    pub name: String,
}

impl Source {
    pub fn new(location: &str) -> Result<Self> {
        let name = if location.contains("://") {
            let uri = location
                .parse::<Uri>()
                .ok()
                .filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
            let uri = uri.ok_or_else(|| {
                Error::invalid(
                    "--space-weather",
                    "must be a file, or a valid http:// or https:// URL",
                )
            })?;
            uri.path()
                .rsplit('/')
                .find(|part| !part.is_empty())
                .or(uri.host())
                .unwrap_or_default()
                .to_owned()
        } else {
            Path::new(location)
                .file_name()
                .map_or(location.into(), |name| name.to_string_lossy().into())
        };
        Ok(Self { location: location.to_owned(), name })
    }

    pub fn is_url(&self) -> bool {
        self.location.contains("://")
    }

    pub fn read(&self) -> Result<Table> {
        let shown = if self.is_url() { &self.name } else { &self.location };
        self.bytes().and_then(|bytes| forms::parse(&bytes).map_err(|error| error.message)).map_err(
            |cause| {
                Error::new(
                    ErrorKind::MissingData,
                    format!("cannot read the space weather in {shown}: {cause}"),
                )
            },
        )
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        let stream: Box<dyn Read> = if self.is_url() {
            let response = agent().get(&self.location).call().map_err(|error| error.to_string())?;
            Box::new(response.into_body().into_reader())
        } else {
            Box::new(File::open(&self.location).map_err(|error| error.to_string())?)
        };
        let mut bytes = Vec::new();
        stream.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(format!("it is larger than {} MiB", MAX_BYTES >> 20));
        }
        Ok(bytes)
    }
}

fn agent() -> Agent {
    #[expect(deprecated, reason = "it lacks post-quantum ciphers, which public data does not need")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    Agent::config_builder()
        .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(provider).build())
        .timeout_global(Some(DOWNLOAD_TIME_LIMIT))
        .timeout_connect(Some(CONNECT_TIME_LIMIT))
        .user_agent(concat!("hfray/", env!("CARGO_PKG_VERSION")))
        .build()
        .new_agent()
}
