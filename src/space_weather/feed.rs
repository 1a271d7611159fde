//! One source, the last good data that it gave, and when it is next due.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use jiff::Timestamp;

use super::records::Records;
use super::source::{Role, Source};
use super::transfer::{Failure, Version};
use super::{forms, schedule, soundings};
use crate::{Error, ErrorKind, Result};

pub struct Feed {
    pub source: Source,
    /// The operator's choice of time between readings.
    interval: Duration,
    state: Mutex<State>,
    tried: OnceLock<()>,
}

#[derive(Default)]
struct State {
    records: Option<Arc<Records>>,
    /// The version that `records` came from.
    version: Version,
    failures_in_a_row: u32,
    wait: Duration,
    status: Status,
}

/// How the reading of one source has gone.
#[derive(Debug, Clone, Default)]
pub struct Status {
    pub successes: u64,
    pub failures: u64,
    pub last_success: Option<Timestamp>,
    pub next_attempt: Option<Timestamp>,
    /// The time of the newest measurement.
    pub newest: Option<Timestamp>,
    pub skipped_rows: usize,
    pub soundings: usize,
}

impl Feed {
    pub fn new(source: Source, interval: Duration) -> Self {
        Self { source, interval, state: Mutex::default(), tried: OnceLock::new() }
    }

    /// None until a reading has succeeded.
    pub fn records(&self) -> Option<Arc<Records>> {
        self.state().records.clone()
    }

    pub fn status(&self) -> Status {
        self.state().status.clone()
    }

    /// The time from the end of the last attempt to the next; zero before the first.
    pub fn wait(&self) -> Duration {
        self.state().wait
    }

    pub fn await_first_attempt(&self) {
        self.tried.wait();
    }

    /// Reads the source, and sets the wait until the next reading. `clock` gives the time.
    pub fn refresh(&self, clock: impl Fn() -> Timestamp) -> Result<()> {
        let outcome = self.read(clock());
        let (now, source) = (clock(), &*self.source.name);
        let state = &mut *self.state();
        let wait = match &outcome {
            Ok(records) => {
                state.failures_in_a_row = 0;
                state.status.successes += 1;
                state.status.last_success = Some(now);
                let (skipped_rows, first_skipped) = (records.skipped.rows, &records.skipped.first);
                tracing::info!(source, skipped_rows, first_skipped, "space weather refreshed");
                schedule::after_success(&self.source, records, self.interval)
            }
            Err(failure) => {
                state.failures_in_a_row = state.failures_in_a_row.saturating_add(1);
                state.status.failures += 1;
                tracing::warn!(source, error = failure.cause, "space weather not refreshed");
                if self.source.is_url() {
                    schedule::after_failure(
                        &self.source,
                        failure,
                        state.failures_in_a_row,
                        self.interval,
                    )
                } else {
                    schedule::first_retry(&self.source, self.interval)
                }
            }
        };
        state.wait = schedule::with_jitter(wait);
        state.status.next_attempt = now.checked_add(state.wait).ok();
        self.tried.get_or_init(|| ());
        outcome.map(drop).map_err(|Failure { cause, .. }| {
            let (what, shown) = (self.source.role.content(), self.source.shown());
            Error::new(
                ErrorKind::MissingData,
                format!("cannot read the {what} in {shown}: {cause}"),
            )
        })
    }

    /// Brings the records up to date. No lock is held while it reads, so requests never wait on it.
    fn read(&self, now: Timestamp) -> Result<Arc<Records>, Failure> {
        let (earlier, version) = (self.records(), self.state().version.clone());
        let Some((bytes, version)) = self.source.read(&version, now)? else {
            return earlier.ok_or_else(|| Failure::new("it answered 304 to a first request"));
        };
        let parsed = match self.source.role {
            Role::SpaceWeather => forms::parse(&bytes),
            Role::Ionosondes => forms::parse_soundings(&bytes),
        };
        let mut records = parsed.map_err(|error| Failure::new(error.message))?;
        if let Some(earlier) = &earlier {
            soundings::keep_history(&mut records.soundings, &earlier.soundings, now);
        }
        let (newest, records) = (records.newest(), Arc::new(records));
        let state = &mut *self.state();
        state.status.newest = newest;
        state.status.skipped_rows = records.skipped.rows;
        state.status.soundings = records.soundings.len();
        state.version = version;
        state.records = Some(Arc::clone(&records));
        Ok(records)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
