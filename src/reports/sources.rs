//! The files and URLs of reports that a server or a command was started with.

use std::sync::Arc;
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use sha2::{Digest, Sha256};

use super::file;
use super::report::{Logbook, MOST_REPORTS, Report, ReportsRead};
use crate::feed::{Data, Feed, Feeds, Kind, Pace, Summary};
use crate::input::{position_in_text, text};
use crate::output::hex;
use crate::{Error, Result};

/// The networks publish every few minutes, and each reading costs the next request its new spots.
const PACE: Pace = Pace::Measurements(Duration::from_mins(10));

/// A feed that lists only the latest spots keeps those that it gave earlier for so long.
const KEPT: SignedDuration = SignedDuration::from_hours(8 * 24);

/// Where reports are read from, and what a log does not say itself.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReportSources {
    /// Files or URLs.
    pub locations: Vec<String>,
    /// The place of the station whose log it is: a locator, or a latitude and a longitude.
    pub at: Option<String>,
    /// That station's call sign, or any name.
    pub id: Option<String>,
    /// The text of a site list that places call signs, as the Reverse Beacon Network's files need.
    pub sites: Option<String>,
}

/// One reading of a source.
#[derive(Default)]
pub struct ReportsHeld {
    pub read: ReportsRead,
    pub digest: String,
    /// How many of the oldest were dropped, to keep within the limit.
    pub dropped: usize,
}

pub struct ReportFeeds(Vec<Arc<Feed<ReportsHeld>>>);

impl ReportFeeds {
    pub fn open(feeds: &mut Feeds, sources: &ReportSources) -> Result<Self> {
        let at = sources.at.as_deref().map(position_in_text).transpose();
        let at = at.map_err(|fault| Error::invalid("--reports-at", fault))?;
        let logbook = Logbook { at, id: sources.id.clone(), sites: sources.sites.clone() };
        let parse = move |bytes: &[u8]| {
            let read = file::read(&text::decode(bytes)?, &logbook).map_err(|error| match error
                .field
                .clone()
            {
                Some(field) => {
                    Error::invalid("--reports", format!("--reports-{field} {}", error.message))
                }
                None => error,
            })?;
            if read.reports.len() > MOST_REPORTS {
                return Err(super::report::too_many(read.reports.len()));
            }
            Ok(ReportsHeld { digest: digest(&read.reports), read, dropped: 0 })
        };
        let kind =
            Kind { setting: "--reports", content: "reception reports", parse: Arc::new(parse) };
        feeds.open(&kind, &sources.locations).map(Self)
    }

    /// Each source's name, and what it holds now if it has been read.
    pub fn snapshot(&self) -> Vec<(&str, Option<Arc<ReportsHeld>>)> {
        self.0.iter().map(|feed| (feed.name(), feed.data())).collect()
    }
}

/// A hash of all that some reports say.
pub fn digest(reports: &[Report]) -> String {
    let mut hash = Sha256::new();
    for Report {
        time,
        tx,
        rx,
        frequency_mhz,
        snr_db,
        threshold_db,
        power_w,
        tally,
        tx_id,
        rx_id,
    } in reports
    {
        let tally =
            tally.map_or([f64::NAN; 2], |tally| [tally.chances, tally.heard].map(f64::from));
        let [snr_db, power_w] = [snr_db, power_w].map(|value| value.unwrap_or(f64::NAN));
        let numbers = [
            tx.lat_deg,
            tx.lon_deg,
            rx.lat_deg,
            rx.lon_deg,
            *frequency_mhz,
            snr_db,
            *threshold_db,
            power_w,
            tally[0],
            tally[1],
        ];
        hash.update(time.as_second().to_le_bytes());
        hash.update(numbers.map(f64::to_le_bytes).as_flattened());
        for id in [tx_id, rx_id].map(|id| id.as_deref().unwrap_or_default()) {
            hash.update(id.len().to_le_bytes());
            hash.update(id);
        }
    }
    hex(&hash.finalize()[..16])
}

impl Data for ReportsHeld {
    fn is_empty(&self) -> bool {
        self.read.reports.is_empty()
    }

    fn pace(&self) -> Pace {
        PACE
    }

    fn summary(&self) -> Summary {
        let ReportsRead { reports, account, .. } = &self.read;
        Summary {
            newest: reports.iter().map(|report| report.time).max(),
            skipped_rows: account.rows_left_out(),
            first_skipped: account.rows.first().map(ToString::to_string),
            soundings: 0,
        }
    }

    fn keep_from(&mut self, earlier: &Self, now: Timestamp) {
        let reports = &mut self.read.reports;
        let first = reports.iter().map(|report| report.time).min().unwrap_or(now);
        let older = earlier
            .read
            .reports
            .iter()
            .filter(|one| one.time < first && now.duration_since(one.time) < KEPT);
        reports.extend(older.cloned());
        reports.sort_by_key(|report| report.time);
        self.dropped = reports.drain(..reports.len().saturating_sub(MOST_REPORTS)).count();
        self.digest = digest(reports);
    }
}
