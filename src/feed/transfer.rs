//! What reading a file and downloading a URL have in common.

use std::io::Read;
use std::time::Duration;

/// Five times the largest file that is published, after any decompression.
const MAX_BYTES: u64 = 32 << 20;

/// What a server said of the content that it sent, so that it need not send it again.
#[derive(Debug, Clone, Default)]
#[cfg_attr(not(feature = "fetch"), expect(dead_code))]
pub struct Version {
    pub etag: Option<String>,
    pub last_modified: Option<String>,
}

/// The content of a source and its version, or none if the version that was named still stands.
pub type Content = Option<(Vec<u8>, Version)>;

/// Why a source could not be read.
#[derive(Debug)]
pub struct Failure {
    pub cause: String,
    /// The HTTP status, if a server answered with an error.
    pub status: Option<u16>,
    pub retry_after: Option<Duration>,
}

impl Failure {
    pub fn new(cause: impl std::fmt::Display) -> Self {
        Self { cause: cause.to_string(), status: None, retry_after: None }
    }
}

pub fn read_within_limit(stream: impl Read) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    stream.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(Failure::new)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(Failure::new(format!("it is larger than {} MiB", MAX_BYTES >> 20)));
    }
    Ok(bytes)
}
