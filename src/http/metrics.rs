//! Prometheus metrics. Every label has a fixed set of values.

use std::time::Duration;

use axum::http::header;
use axum::response::{IntoResponse, Response};
use jiff::Timestamp;
use prometheus_client::encoding::prometheus_text;
use prometheus_client::metrics::counter::{ConstCounter, Counter};
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::{ConstGauge, Gauge};
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::Registry;

use super::lane::Lane;
use super::pool::Pool;
use crate::environment::Resources;
use crate::feed::{Feeds, Status};

const LATENCY_BOUNDS_S: [f64; 15] =
    [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0];

type Labels<const N: usize> = [(&'static str, String); N];

/// What is counted as it happens. The rest is read when it is asked for.
pub struct Metrics {
    requests: Family<Labels<2>, Counter>,
    latency: Family<Labels<1>, Histogram, fn() -> Histogram>,
    pub rays: Counter,
}

impl Metrics {
    pub fn new() -> Self {
        Self {
            requests: Family::default(),
            latency: Family::new_with_constructor(|| Histogram::new(LATENCY_BOUNDS_S)),
            rays: Counter::default(),
        }
    }

    /// `route` is the pattern that matched, never the path that was sent.
    pub fn record(&self, route: &str, status: u16, elapsed: Duration) {
        let route = ("route", route.to_owned());
        self.requests.get_or_create(&[route.clone(), ("status", status.to_string())]).inc();
        self.latency.get_or_create(&[route]).observe(elapsed.as_secs_f64());
    }

    /// The answer to a scrape.
    pub fn report(&self, pool: &Pool, resources: &Resources) -> Response {
        let Self { requests, latency, rays } = self;
        let by_lane = |count: fn(&Lane) -> usize| {
            let family = Family::<[(&str, &str); 1], Gauge>::default();
            for (name, lane) in [("quick", &pool.quick), ("long", &pool.long)] {
                family.get_or_create(&[("lane", name)]).set(count(lane) as i64);
            }
            family
        };
        let cache = resources.cache.stats();
        let mut all = Registry::with_prefix("hfray");
        all.register("http_requests", "Requests, by route and status", requests.clone());
        all.register(
            "http_request_duration_seconds",
            "Time to answer, with queueing",
            latency.clone(),
        );
        all.register("rays_traced", "Rays traced", rays.clone());
        all.register("queue_depth", "Requests waiting to be computed", by_lane(Lane::waiting));
        all.register("jobs_running", "Requests being computed", by_lane(Lane::running));
        all.register(
            "cache_hits",
            "Fits and assimilations found in the cache",
            ConstCounter::new(cache.hits),
        );
        all.register("cache_misses", "Those not found there", ConstCounter::new(cache.misses));
        all.register("cache_entries", "Entries held", ConstGauge::new(cache.entries));
        all.register("cache_bytes", "Memory that they take", ConstGauge::new(cache.bytes));
        register_feeds(all.sub_registry_with_prefix("space_weather"), &resources.feeds);
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = prometheus_text::encode(&mut text, &all);
        ([(header::CONTENT_TYPE, prometheus_text::CONTENT_TYPE)], text).into_response()
    }
}

/// The sources are the operator's, so their names are a fixed set.
fn register_feeds(registry: &mut Registry, feeds: &Feeds) {
    let statuses: Vec<(Labels<1>, Status)> = feeds
        .statuses()
        .map(|(name, status)| ([("source", name.replace(['"', '\\', '\n'], "_"))], status))
        .collect();
    let mut counter = |name, help, count: fn(&Status) -> u64| {
        let family = Family::<Labels<1>, Counter>::default();
        for (label, status) in &statuses {
            family.get_or_create(label).inc_by(count(status));
        }
        registry.register(name, help, family);
    };
    counter("refreshes", "Readings of a source that succeeded", |status| status.successes);
    counter("refresh_failures", "Readings that failed and left the last good data", |status| {
        status.failures
    });
    let mut gauge = |name, help, value: fn(&Status) -> i64| {
        let family = Family::<Labels<1>, Gauge>::default();
        for (label, status) in &statuses {
            family.get_or_create(label).set(value(status));
        }
        registry.register(name, help, family);
    };
    gauge("last_success_timestamp_seconds", "When the data in use were read", |status| {
        status.last_success.map_or(0, Timestamp::as_second)
    });
    gauge("next_attempt_timestamp_seconds", "When the source will next be read", |status| {
        status.next_attempt.map_or(0, Timestamp::as_second)
    });
    gauge("newest_timestamp_seconds", "When its newest measurement was made", |status| {
        status.summary.newest.map_or(0, Timestamp::as_second)
    });
    gauge("skipped_rows", "Bad rows in the last good reading", |status| {
        status.summary.skipped_rows as i64
    });
    gauge("soundings", "Ionosonde soundings held", |status| status.summary.soundings as i64);
}
