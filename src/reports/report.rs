//! One report, and what a file of them comes to.

use std::ops::RangeInclusive;
use std::sync::Arc;

use jiff::Timestamp;

use crate::earth::Position;
use crate::input::account::Account;
use crate::math::ratio;
use crate::{Error, ErrorKind, Warning};

/// The most reports that are taken in at once. They take about a minute and a half on one core.
pub const MOST_REPORTS: usize = 200_000;

/// Wide enough for any receiver's meter, in any bandwidth.
pub const SNR_DB: RangeInclusive<f64> = -100.0..=150.0;
/// From a microwatt to more than any broadcaster has.
pub const POWER_W: RangeInclusive<f64> = 1e-6..=1e7;
pub const POWER_DBM: RangeInclusive<f64> = -30.0..=100.0;
pub const BANDWIDTH_HZ: RangeInclusive<f64> = 0.001..=1e6;

/// That of WSPR, since to have heard it claims the least.
pub const UNSTATED_THRESHOLD_DB: f64 = -28.0;

/// What one receiver made of one sender, on one frequency at one time.
#[derive(Debug, Clone, PartialEq)]
pub struct Report {
    pub time: Timestamp,
    pub tx: Position,
    pub rx: Position,
    pub frequency_mhz: f64,
    /// In 2500 Hz. None if the sender was not heard, or the report is not in decibels.
    pub snr_db: Option<f64>,
    /// The least SNR in 2500 Hz at which the mode is copied half the time.
    /// A report that names no mode and no threshold has [`UNSTATED_THRESHOLD_DB`].
    pub threshold_db: f64,
    pub power_w: Option<f64>,
    /// None for a bare spot, which says only that the sender was heard.
    pub tally: Option<Tally>,
    /// Trimmed and in upper case, as is `rx_id`.
    pub tx_id: Option<Arc<str>>,
    pub rx_id: Option<Arc<str>>,
}

/// `heard` of `chances` got through. There is at least one chance.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tally {
    pub chances: u32,
    pub heard: u32,
}

/// Whose log it is, for a file that does not say.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Logbook {
    pub at: Option<Position>,
    pub id: Option<String>,
    /// The text of a site list, which places call signs.
    pub sites: Option<String>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct ReportsRead {
    /// In the order of the file.
    pub reports: Vec<Report>,
    /// Such as `ADIF` or `ALL.TXT`.
    pub format: &'static str,
    /// What was left out. It repeats none of the rows' text.
    pub account: Account,
    /// What was not used of the [`Logbook`], or that the file is empty.
    pub logbook_warnings: Vec<Warning>,
}

impl ReportsRead {
    /// All that was not used. `source` is a file's name, or a field in backticks.
    pub fn warnings(&self, source: &str) -> Vec<Warning> {
        [self.account.warnings(source, "row_skipped"), self.logbook_warnings.clone()].concat()
    }
}

pub fn too_many(count: usize) -> Error {
    let message = format!(
        "there are {count} reports, and the limit is {MOST_REPORTS}; keep those of the last hours, or of the region"
    );
    Error::new(ErrorKind::TooLarge, message)
}

pub fn watts(power_dbm: f64) -> f64 {
    ratio(power_dbm - 30.0)
}
