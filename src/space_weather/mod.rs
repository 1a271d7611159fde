//! Solar and geomagnetic indices from published files, for requests that leave them out.

mod forms;
mod lookup;
mod source;
mod table;

#[cfg(test)]
mod tests;

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use jiff::Timestamp;

#[cfg(feature = "internals")]
pub use forms::parse;
pub use lookup::{IndexOrigin, Indices};

use self::source::Source;
use self::table::Table;
use crate::{Error, ErrorKind, Result};

/// A source that has never been read is tried again this soon.
const FIRST_RETRY: Duration = Duration::from_mins(1);

/// The sources, each with the last good data that it gave.
pub struct SpaceWeather {
    feeds: Arc<[Feed]>,
    /// Dropping this ends the thread that refreshes them.
    _running: Sender<()>,
}

struct Feed {
    source: Source,
    state: Mutex<(Arc<Table>, Status)>,
}

/// How the reading of one source has gone.
#[derive(Debug, Clone, Default)]
pub struct Status {
    pub successes: u64,
    pub failures: u64,
    pub last_success: Option<Timestamp>,
}

impl SpaceWeather {
    /// Reads every source, and then again after each `interval` if there is one.
    ///
    /// A source that cannot be read now is an error, unless it is a URL that will be tried again:
    /// another site's outage must not stop a server from starting.
    pub fn open(locations: &[String], interval: Option<Duration>) -> Result<Self> {
        let mut feeds: Vec<Feed> = Vec::new();
        for location in locations {
            let mut source = Source::new(location)?;
            if feeds.iter().any(|feed| feed.source.name == source.name) {
                source.name = format!("{} ({})", source.name, feeds.len() + 1);
            }
            let feed = Feed { source, state: Mutex::default() };
            match feed.refresh() {
                Err(error) if interval.is_none() || !feed.source.is_url() => return Err(error),
                _ => feeds.push(feed),
            }
        }
        let feeds: Arc<[Feed]> = feeds.into();
        let (running, stopped) = mpsc::channel();
        if let Some(interval) = interval {
            let feeds = Arc::clone(&feeds);
            let timer = move || keep_fresh(&feeds, interval, &stopped);
            std::thread::Builder::new().name("space-weather".into()).spawn(timer).map_err(
                |cause| Error::new(ErrorKind::Internal, format!("cannot start a thread: {cause}")),
            )?;
        }
        Ok(Self { feeds, _running: running })
    }

    /// The data as they are now. A later refresh does not change them.
    pub fn indices(&self) -> Indices {
        let data = |feed: &Feed| (feed.source.name.clone(), Arc::clone(&feed.state().0));
        Indices(self.feeds.iter().map(data).collect())
    }

    pub fn statuses(&self) -> impl Iterator<Item = (&str, Status)> {
        self.feeds.iter().map(|feed| (&*feed.source.name, feed.state().1.clone()))
    }
}

fn keep_fresh(feeds: &[Feed], interval: Duration, stopped: &mpsc::Receiver<()>) {
    let tick = interval.min(FIRST_RETRY);
    let mut waited = Duration::ZERO;
    while stopped.recv_timeout(tick) == Err(RecvTimeoutError::Timeout) {
        waited += tick;
        for feed in feeds {
            if waited >= interval || feed.state().1.last_success.is_none() {
                // A failure is logged and counted, and the feed keeps its data.
                let _ = feed.refresh();
            }
        }
        if waited >= interval {
            waited = Duration::ZERO;
        }
    }
}

impl Feed {
    fn state(&self) -> MutexGuard<'_, (Arc<Table>, Status)> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn refresh(&self) -> Result<()> {
        let outcome = self.source.read();
        let (table, status) = &mut *self.state();
        *table = Arc::new(outcome.inspect_err(|error| {
            status.failures += 1;
            tracing::warn!(source = self.source.name, %error, "space weather not refreshed");
        })?);
        status.successes += 1;
        status.last_success = Some(Timestamp::now());
        tracing::info!(source = self.source.name, "space weather refreshed");
        Ok(())
    }
}
