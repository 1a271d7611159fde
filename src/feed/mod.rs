//! Keeps files and URLs fresh, whatever they hold, within the rules of the hosts that serve them.
//!
//! A [`Kind`] says how a text is parsed, and [`Data`] what the refreshing must know of the result.
//! [`Feeds::open`] gives a [`Feed`] for each location, which always has its last good data at hand.

mod data;
#[cfg(feature = "fetch")]
mod download;
mod host;
#[cfg(feature = "fetch")]
mod proxy;
mod reading;
mod schedule;
mod source;
mod transfer;

#[cfg(test)]
#[cfg(feature = "fetch")]
mod tests;

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

pub use data::{Data, Kind, Pace, Summary};
pub use reading::{Feed, Status};

use self::host::Hosts;
use self::reading::Watched;
use self::source::Source;
use crate::{Error, ErrorKind, Result};

/// All the feeds of one predictor or server. They share their hosts' allowances, and no two have
/// the same name.
pub struct Feeds {
    /// The operator's choice of time between readings. Without one, each source is read once.
    interval: Option<Duration>,
    hosts: Hosts,
    all: Vec<Arc<dyn Watched>>,
    /// Dropping these ends the threads that refresh the feeds.
    running: Vec<Sender<()>>,
}

impl Feeds {
    pub fn new(interval: Option<Duration>) -> Self {
        Self { interval, hosts: Hosts::default(), all: Vec::new(), running: Vec::new() }
    }

    /// A feed for each different location, in their order.
    ///
    /// Without an interval all are read now, and any failure is an error. With one, only the files
    /// are. Each source is then kept fresh by a thread of its own, so that a site that hangs holds
    /// up neither the start nor the other sources.
    pub fn open<T: Data>(
        &mut self,
        kind: &Kind<T>,
        locations: &[String],
    ) -> Result<Vec<Arc<Feed<T>>>> {
        let mut feeds = Vec::new();
        for (index, location) in locations.iter().enumerate() {
            if locations[..index].contains(location) {
                continue;
            }
            let source = Source::new(location, &mut self.hosts);
            let mut source = source.map_err(|fault| Error::invalid(kind.setting, fault))?;
            if self.all.iter().any(|other| other.name() == source.name) {
                source.name = format!("{} ({})", source.name, self.all.len() + 1);
            }
            let feed = Arc::new(Feed::new(source, kind.clone(), self.interval.unwrap_or_default()));
            self.all.push(feed.clone());
            feeds.push(feed);
        }
        for feed in feeds.iter().filter(|feed| self.interval.is_none() || !feed.is_url()) {
            let sleep = |wait| {
                std::thread::sleep(wait);
                true
            };
            feed.refresh_in_turn(sleep).transpose()?;
        }
        for feed in feeds.iter().filter(|_| self.interval.is_some()) {
            self.running.push(keep_fresh(Arc::clone(feed))?);
        }
        Ok(feeds)
    }

    /// Returns once each source has been read, has failed, or has been put off by its host.
    pub fn await_first_attempts(&self) {
        self.all.iter().for_each(|feed| feed.await_first_attempt());
    }

    pub fn statuses(&self) -> impl Iterator<Item = (&str, Status)> {
        self.all.iter().map(|feed| (feed.name(), feed.status()))
    }
}

/// Refreshes a feed whenever it is due, until the sender that is returned is dropped.
fn keep_fresh<T: Data>(feed: Arc<Feed<T>>) -> Result<Sender<()>> {
    let (running, stopped) = mpsc::channel();
    let refresh = move || {
        let sleep = |wait| stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
        // A failure is logged and counted, and the feed keeps its data.
        while sleep(feed.wait()) && feed.refresh_in_turn(sleep).is_some() {}
    };
    let failed = |cause| Error::new(ErrorKind::Internal, format!("cannot start a thread: {cause}"));
    std::thread::Builder::new().name("feed".into()).spawn(refresh).map_err(failed)?;
    Ok(running)
}
