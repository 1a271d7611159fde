//! What a feed must know of the data that it keeps.

use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;

use crate::Result;

/// The sources that one setting names.
pub struct Kind<T> {
    /// The setting, for the error about a location that is not valid.
    pub setting: &'static str,
    /// What they hold, in words.
    pub content: &'static str,
    /// Reads a source's text, which is never blank.
    pub parse: Parser<T>,
}

type Parser<T> = Arc<dyn Fn(&[u8]) -> Result<T> + Send + Sync>;

// Deriving this would ask the same of `T`.
impl<T> Clone for Kind<T> {
    fn clone(&self) -> Self {
        Self { parse: Arc::clone(&self.parse), ..*self }
    }
}

/// What a source's text is parsed into. The default is what a blank text holds.
pub trait Data: Default + Send + Sync + 'static {
    /// An empty reading is a success, but does not displace earlier data.
    fn is_empty(&self) -> bool;

    fn pace(&self) -> Pace;

    fn summary(&self) -> Summary;

    /// Adds to a fresh reading whatever is still wanted of the one that it replaces.
    fn keep_from(&mut self, earlier: &Self, now: Timestamp);
}

/// How often data are worth reading. A publisher's own server is never asked more often.
#[derive(Debug, Clone, Copy)]
pub enum Pace {
    /// An index, issued this often. It is read at the operator's interval.
    Index(Duration),
    /// Measurements, which are read this often even if the operator's interval is longer.
    Measurements(Duration),
}

/// What the log and the metrics say of the data.
#[derive(Debug, Clone, Default)]
pub struct Summary {
    /// The time of the newest measurement.
    pub newest: Option<Timestamp>,
    pub skipped_rows: usize,
    /// What was wrong with the first of those.
    pub first_skipped: Option<String>,
    pub soundings: usize,
}
