//! What is published about the Sun and the ionosphere, for requests that leave it out: indices,
//! X-rays, protons, the solar wind and ionosonde soundings.

#[cfg(feature = "fetch")]
mod download;
mod events;
mod feed;
mod flux;
mod forms;
mod kp;
mod lookup;
#[cfg(feature = "fetch")]
mod proxy;
mod records;
mod schedule;
mod snapshot;
mod soundings;
mod source;
mod transfer;

#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use jiff::Timestamp;

pub use feed::Status;
#[cfg(feature = "internals")]
pub use forms::{parse, parse_soundings};
pub use lookup::{Lookup, SpaceWeatherUsed, Wanted};
pub use snapshot::{IndexOrigin, Reading, Snapshot};
pub use source::{Role, Sources};

use self::feed::Feed;
use crate::{Error, ErrorKind, Result};

/// The sources, each with the last good data that it gave.
pub struct SpaceWeather {
    feeds: Vec<Arc<Feed>>,
    /// Dropping these ends the threads that refresh the feeds.
    _running: Vec<Sender<()>>,
}

impl SpaceWeather {
    /// Without an `interval`, reads every source once, and any failure is an error.
    ///
    /// With one, only the files are read now. Each source is then kept fresh by a thread of its own,
    /// so that a site that hangs holds up neither the start nor the other sources.
    pub fn open(sources: Sources, interval: Option<Duration>) -> Result<Self> {
        let (mut feeds, mut running) = (Vec::new(), Vec::new());
        for source in sources.0 {
            let read_now = interval.is_none() || !source.is_url();
            let feed = Arc::new(Feed::new(source, interval.unwrap_or_default()));
            if read_now {
                feed.refresh(Timestamp::now)?;
            }
            feeds.push(feed);
        }
        for feed in feeds.iter().filter(|_| interval.is_some()) {
            running.push(keep_fresh(Arc::clone(feed))?);
        }
        Ok(Self { feeds, _running: running })
    }

    /// Returns once each source has been read or has failed.
    pub fn await_first_attempts(&self) {
        self.feeds.iter().for_each(|feed| feed.await_first_attempt());
    }

    /// The data as they are now. A later refresh does not change them.
    pub fn snapshot(&self) -> Snapshot {
        let mut snapshot = Snapshot::default();
        for feed in &self.feeds {
            let name = feed.source.name.clone();
            snapshot.roles.push(feed.source.role);
            match feed.records() {
                Some(records) => snapshot.read.push((name, records)),
                None => snapshot.unread.push((name, feed.source.role)),
            }
        }
        snapshot
    }

    pub fn statuses(&self) -> impl Iterator<Item = (&str, Status)> {
        self.feeds.iter().map(|feed| (&*feed.source.name, feed.status()))
    }
}

/// Refreshes a feed whenever it is due, until the sender that is returned is dropped.
fn keep_fresh(feed: Arc<Feed>) -> Result<Sender<()>> {
    let (running, stopped) = mpsc::channel();
    let refresh = move || {
        while stopped.recv_timeout(feed.wait()) == Err(RecvTimeoutError::Timeout) {
            // A failure is logged and counted, and the feed keeps its data.
            let _ = feed.refresh(Timestamp::now);
        }
    };
    let failed = |cause| Error::new(ErrorKind::Internal, format!("cannot start a thread: {cause}"));
    std::thread::Builder::new().name("feed".into()).spawn(refresh).map_err(failed)?;
    Ok(running)
}
