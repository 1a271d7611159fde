//! One source, the last good data that it gave, and when it is next due.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use jiff::Timestamp;

use super::data::{Data, Kind, Summary};
use super::schedule;
use super::source::Source;
use super::transfer::{Failure, Version};
use crate::input::text;
use crate::{Error, ErrorKind, Result};

/// Whoever waits for the first readings does not wait for a turn that is further off than this.
const PATIENCE: Duration = Duration::from_secs(10);

pub struct Feed<T> {
    source: Source,
    kind: Kind<T>,
    /// The operator's choice of time between readings.
    interval: Duration,
    state: Mutex<State<T>>,
    tried: OnceLock<()>,
}

#[derive(Default)]
struct State<T> {
    data: Option<Arc<T>>,
    /// The version that was last read.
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
    /// Of the data in use.
    pub summary: Summary,
}

/// A feed, whatever it holds.
pub(super) trait Watched: Send + Sync {
    fn name(&self) -> &str;
    fn status(&self) -> Status;
    fn await_first_attempt(&self);
}

impl<T: Data> Watched for Feed<T> {
    fn name(&self) -> &str {
        self.name()
    }

    fn status(&self) -> Status {
        self.state().status.clone()
    }

    fn await_first_attempt(&self) {
        self.tried.wait();
    }
}

impl<T: Data> Feed<T> {
    pub(super) fn new(source: Source, kind: Kind<T>, interval: Duration) -> Self {
        Self { source, kind, interval, state: Mutex::default(), tried: OnceLock::new() }
    }

    /// The part of its location that answers may show.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// None until a reading has succeeded. A later refresh does not change what is returned.
    pub fn data(&self) -> Option<Arc<T>> {
        self.state().data.clone()
    }

    pub(super) fn is_url(&self) -> bool {
        self.source.host.is_some()
    }

    /// The time from the end of the last attempt to the next; zero before the first.
    pub(super) fn wait(&self) -> Duration {
        self.state().wait
    }

    /// Refreshes once the host will take a request. Gives up, with none, when `sleep` gives false.
    pub(super) fn refresh_in_turn(&self, sleep: impl Fn(Duration) -> bool) -> Option<Result<()>> {
        let Some(host) = &self.source.host else { return Some(self.refresh(Timestamp::now)) };
        loop {
            let turn = host.book(Instant::now());
            let wait = turn.at.saturating_duration_since(Instant::now());
            self.state().status.next_attempt = Timestamp::now().checked_add(wait).ok();
            if wait > PATIENCE {
                self.tried.get_or_init(|| ());
            }
            if !sleep(wait) {
                return None;
            }
            if let Some(_request) = host.take(turn) {
                return Some(self.refresh(Timestamp::now));
            }
        }
    }

    /// Reads the source, and sets the wait until the next reading. `clock` gives the time.
    pub(super) fn refresh(&self, clock: impl Fn() -> Timestamp) -> Result<()> {
        let outcome = self.read(clock());
        let (now, source, content) = (clock(), self.name(), self.kind.content);
        let state = &mut *self.state();
        let wait = match &outcome {
            Ok(data) => {
                state.failures_in_a_row = 0;
                state.status.successes += 1;
                state.status.last_success = Some(now);
                let Summary { skipped_rows, first_skipped, .. } = &state.status.summary;
                tracing::info!(source, skipped_rows, first_skipped, "{content} refreshed");
                schedule::after_success(self.source.rules(), data.pace(), self.interval)
            }
            Err(failure) => {
                state.failures_in_a_row = state.failures_in_a_row.saturating_add(1);
                state.status.failures += 1;
                tracing::warn!(source, error = failure.cause, "{content} not refreshed");
                let (rules, in_a_row) = (self.source.rules(), state.failures_in_a_row);
                schedule::after_failure(rules, in_a_row, self.interval).max(self.pause(failure))
            }
        };
        state.wait = schedule::with_jitter(wait);
        state.status.next_attempt = now.checked_add(state.wait).ok();
        self.tried.get_or_init(|| ());
        outcome.map(drop).map_err(|Failure { cause, .. }| {
            let message = format!("cannot read the {content} in {}: {cause}", self.source.shown());
            Error::new(ErrorKind::MissingData, message)
        })
    }

    /// Starts any pause that the host has asked for, which binds all its feeds, and gives its length.
    fn pause(&self, failure: &Failure) -> Duration {
        let Some(host) = &self.source.host else { return Duration::ZERO };
        let pause = schedule::pause(host.rules, failure);
        pause.inspect(|&pause| host.hold(Instant::now() + pause)).unwrap_or_default()
    }

    /// Brings the data up to date. No lock is held while it reads, so requests never wait on it.
    fn read(&self, now: Timestamp) -> Result<Arc<T>, Failure> {
        let (earlier, version) = (self.data(), self.state().version.clone());
        let Some((bytes, version)) = self.source.read(&version, now)? else {
            return earlier.ok_or_else(|| Failure::new("it answered 304 to a first request"));
        };
        let is_blank = text::decode(&bytes).is_ok_and(|text| text.trim().is_empty());
        let parsed = if is_blank { Ok(T::default()) } else { (self.kind.parse)(&bytes) };
        let mut fresh = parsed.map_err(|error| Failure::new(error.message))?;
        if fresh.is_empty() {
            tracing::warn!(source = self.name(), "the source is empty");
        }
        let data = match earlier {
            Some(earlier) if fresh.is_empty() => earlier,
            Some(earlier) => {
                fresh.keep_from(&earlier, now);
                Arc::new(fresh)
            }
            None => Arc::new(fresh),
        };
        let summary = data.summary();
        let state = &mut *self.state();
        state.status.summary = summary;
        state.version = version;
        state.data = Some(Arc::clone(&data));
        Ok(data)
    }

    fn state(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
