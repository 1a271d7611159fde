//! Tells from a file's content which kind of log it is, and reads it.

use super::report::{Logbook, Report, ReportsRead};
use super::stations::{NO_HOME, Stations};
use super::wsjtx::Log;
use super::{adif, listed, networks, plain};
use crate::input::account::Account;
use crate::input::text;
use crate::warning::unused;
use crate::{Error, ErrorKind, Result};

const EXPECTED: &str = "the reports must be ADIF, WSJT-X's ALL.TXT or ALL_WSPR.TXT, WSPRnet's \
    archive, the Reverse Beacon Network's daily file, a JSON array, or a CSV file with the columns \
    time, tx, rx (or tx_lat, tx_lon, rx_lat, rx_lon), frequency_mhz and snr_db; this is none of them";

fn malformed(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Malformed, message)
}

/// Reads a log of any kind. One that has no rows gives no reports.
///
/// An error's field is `at` or `sites` if the fault is the logbook's. No message repeats the log.
pub fn read(text: &str, logbook: &Logbook) -> Result<ReportsRead> {
    let text = &*text::decode(text.as_bytes())?;
    let (mut stations, mut account) = (Stations::new(logbook)?, Account::withholding_text());
    let (format, reports) = rows(text, &mut stations, &mut account)?;
    if reports.is_empty() && account.rows.iter().any(|loss| loss.reason == NO_HOME) {
        let message =
            format!("is required: this {format} file does not say where its own station is");
        return Err(Error::invalid("at", message));
    }
    if reports.is_empty() && !account.rows.is_empty() {
        return Err(malformed(format!(
            "no row of this {format} file can be used; {}",
            account.reasons()
        )));
    }
    let mut logbook_warnings = stations.warnings();
    if reports.is_empty() && format != "JSON" {
        logbook_warnings = vec![unused("reports", "the file has no rows")];
    }
    Ok(ReportsRead { reports, format, account, logbook_warnings })
}

fn rows(
    text: &str,
    stations: &mut Stations<'_>,
    account: &mut Account,
) -> Result<(&'static str, Vec<Report>)> {
    Ok(if listed::is_array(text) {
        ("JSON", listed::read_file(text, account)?)
    } else if let Some(table) = networks::rbn_table(text) {
        ("Reverse Beacon Network", networks::rbn(&table, stations, account)?)
    } else if let Some(table) = plain::table(text) {
        ("CSV", plain::read(&table, stations, account).map_err(malformed)?)
    } else if let Some(table) = networks::wsprnet_table(text) {
        ("WSPRnet", networks::wsprnet(&table, stations, account))
    } else if let Some(log) = Log::recognise(text) {
        (log.name(), log.read(text, stations, account))
    } else if adif::is_adif(text) {
        ("ADIF", adif::read(text, stations, account))
    } else if text.trim().is_empty() {
        ("empty", Vec::new())
    } else {
        return Err(malformed(EXPECTED));
    })
}
