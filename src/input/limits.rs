//! How much one request may ask for.

use super::number::shown;
use crate::{Error, ErrorKind, Result};

/// The most that one request may ask for. Past a limit it fails with [`ErrorKind::TooLarge`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The size of a request, after any decompression.
    pub max_body_bytes: usize,
    /// The depth of arrays and objects in a request.
    pub max_nesting: usize,
    /// The rays of one fan.
    pub max_rays: usize,
    /// The nodes of one fit.
    pub max_grid_nodes: usize,
    /// The densities of an uploaded grid.
    pub max_upload_values: usize,
    /// The points along the rays of one answer, or the values of its sections or profile.
    pub max_points: usize,
    /// The size of an answer, before any compression.
    pub max_response_bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_body_bytes: 64 << 20,
            max_nesting: 16,
            max_rays: 100_000,
            max_grid_nodes: 2_000_000,
            max_upload_values: 8_000_000,
            max_points: 2_000_000,
            max_response_bytes: 128 << 20,
        }
    }
}

/// Each check takes the advice on how to fit under its limit. Counts are floats, since a product of
/// sweeps can overflow any integer.
impl Limits {
    pub(crate) fn check_body_bytes(&self, bytes: usize) -> Result<()> {
        let advice = "send a coarser or smaller grid";
        check(bytes as f64, self.max_body_bytes, "bytes of body", "body-bytes", advice)
    }

    pub(crate) fn check_rays(&self, rays: f64, advice: &str) -> Result<()> {
        check(rays, self.max_rays, "rays", "rays", advice)
    }

    pub(crate) fn check_grid_nodes(&self, nodes: usize, advice: &str) -> Result<()> {
        check(nodes as f64, self.max_grid_nodes, "grid nodes", "grid-nodes", advice)
    }

    pub(crate) fn check_points(&self, points: f64, advice: &str) -> Result<()> {
        check(points, self.max_points, "points", "points", advice)
    }

    pub(crate) fn check_response_bytes(&self, bytes: usize, advice: &str) -> Result<()> {
        check(bytes as f64, self.max_response_bytes, "bytes of answer", "response-bytes", advice)
    }
}

fn check(needed: f64, limit: usize, what: &str, flag: &str, advice: &str) -> Result<()> {
    if needed <= limit as f64 {
        return Ok(());
    }
    let needed = shown(needed.min(f64::MAX));
    let message = format!(
        "the request comes to {needed} {what} or more, and the limit is {limit} (--max-{flag}); {advice}"
    );
    Err(Error::new(ErrorKind::TooLarge, message))
}
