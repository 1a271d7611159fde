//! The HTTP service.

mod auth;
mod body;
mod client;
mod compute;
mod lane;
mod metrics;
mod negotiate;
mod observe;
mod openapi;
mod options;
mod pool;
mod problem;
mod routes;
mod server;
mod stall;
mod web;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub use openapi::{document as openapi, yaml as openapi_yaml};
pub use options::{Address, Options};
pub use server::serve;

use crate::Result;
use crate::environment::Resources;

/// What the handlers share.
struct Service {
    resources: Arc<Resources>,
    options: Options,
    keys: auth::Keys,
    pool: pool::Pool,
    buffers: body::Buffers,
    metrics: metrics::Metrics,
    draining: AtomicBool,
    /// Each request that began before the signal to stop holds a receiver of this.
    in_flight: tokio::sync::watch::Sender<()>,
}

impl Service {
    fn new(resources: Arc<Resources>, options: Options, threads: usize) -> Result<Self> {
        let limits = &resources.limits;
        Ok(Self {
            keys: auth::Keys::read(&options)?,
            pool: pool::Pool::new(&options, threads)?,
            buffers: body::Buffers::new(
                limits.max_body_bytes.saturating_add(limits.max_response_bytes),
            ),
            metrics: metrics::Metrics::new(),
            draining: AtomicBool::new(false),
            in_flight: tokio::sync::watch::Sender::new(()),
            resources,
            options,
        })
    }

    fn is_draining(&self) -> bool {
        self.draining.load(Relaxed)
    }
}
