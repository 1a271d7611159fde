//! The archives of WSPRnet and of the Reverse Beacon Network.

use super::modes::Mode;
use super::report::{Report, SNR_DB};
use super::stations::{Stations, locator};
use super::wsjtx::wspr_power_w;
use crate::input::account::Account;
use crate::input::table::CsvText;
use crate::input::{FREQUENCY_MHZ, cell};
use crate::{Error, ErrorKind, Result};

const NO_FREQUENCY: &str = "the frequency is missing";

/// WSPRnet's files have no header. A row is an id, the time in seconds since 1970, the receiver and
/// its locator, the SNR, the MHz, the sender and its locator, the dBm, and what follows from those.
pub fn wsprnet_table(text: &str) -> Option<CsvText<'_>> {
    CsvText::from_row(text, |cells| match cells {
        [_, time, _, rx, _, _, _, tx, _, ..] => {
            cell::time(time).is_ok() && locator(rx).or(locator(tx)).is_some()
        }
        _ => false,
    })
}

pub fn wsprnet(
    table: &CsvText<'_>,
    stations: &mut Stations<'_>,
    account: &mut Account,
) -> Vec<Report> {
    table.read_rows(account, |row, bad| {
        let mut end = |call: usize| {
            let id = stations.ids.of(row.at(call));
            (locator(row.at(call + 1)).or_else(|| stations.listed(id.as_deref()?)), id)
        };
        let ((rx, rx_id), (tx, tx_id)) = (end(2), end(6));
        Ok(Report {
            time: cell::time(row.at(1))?,
            tx: tx.ok_or("the sender's locator cannot be read")?,
            rx: rx.ok_or("the receiver's locator cannot be read")?,
            frequency_mhz: row
                .number_at(Some(5), "the frequency", FREQUENCY_MHZ)?
                .ok_or(NO_FREQUENCY)?,
            snr_db: bad.spare(row.number_at(Some(4), "the SNR", SNR_DB)),
            threshold_db: Mode::WSPR.threshold_db(),
            power_w: bad.spare(wspr_power_w(row.at(8))),
            tally: None,
            tx_id,
            rx_id,
        })
    })
}

/// `callsign` is the skimmer, and `dx` the station that it heard.
const RBN_COLUMNS: [&str; 5] = ["callsign", "dx", "freq", "db", "date"];

pub fn rbn_table(text: &str) -> Option<CsvText<'_>> {
    // The file ends with a count such as `(215307 rows)`.
    let count = text
        .trim_end()
        .rsplit_once("\n(")
        .filter(|(_, last)| last.ends_with("rows)") && !last.contains('\n'));
    let text = count.map_or(text, |(rows, _)| rows);
    CsvText::under_header(text, |headings| RBN_COLUMNS.iter().all(|key| headings.has(&[key])))
}

pub fn rbn(
    table: &CsvText<'_>,
    stations: &mut Stations<'_>,
    account: &mut Account,
) -> Result<Vec<Report>> {
    /// The beacons of the International Beacon Project send their calls with this.
    const BEACON_W: f64 = 100.0;
    if !stations.has_list() {
        let message = "is required: the Reverse Beacon Network's file has no places, so it needs a \
                       site list with the columns `callsign` and `locator`";
        return Err(Error::invalid("sites", message));
    }
    let mut headings = table.headings();
    let mut column =
        |key| headings.take(&[key]).map_err(|why| Error::new(ErrorKind::Malformed, why));
    let [skimmer, sender, khz, snr, date] = RBN_COLUMNS.map(&mut column);
    let [skimmer, sender, khz, snr, date] = [skimmer?, sender?, khz?, snr?, date?];
    let (kind, mode) = (column("mode")?, column("txmode")?);
    Ok(table.read_rows(account, |row, bad| {
        let text = |column| row.filled(column).unwrap_or_default();
        let mut end = |column| {
            let id = stations.ids.of(text(column).trim_end_matches("-#"))?;
            Some((stations.listed(&id)?, id))
        };
        let time = cell::time(text(date))?;
        let khz = row.number_at(khz, "the frequency in kHz", 100.0..=300_000.0)?;
        let (rx, rx_id) = end(skimmer).ok_or("the skimmer is not in the site list")?;
        let (tx, tx_id) = end(sender).ok_or("the sender is not in the site list")?;
        // Spots of FT8 and its kin keep their decoder's bandwidth.
        let mode =
            Mode::named(text(mode)).filter(|mode| mode.reports_decibels).unwrap_or(Mode::SKIMMER);
        Ok(Report {
            time,
            tx,
            rx,
            frequency_mhz: khz.ok_or(NO_FREQUENCY)? / 1e3,
            snr_db: bad.spare(row.number_at(snr, "the SNR", SNR_DB)).map(|db| mode.referred_db(db)),
            threshold_db: mode.threshold_db(),
            power_w: text(kind).to_ascii_uppercase().starts_with("NCDXF").then_some(BEACON_W),
            tally: None,
            tx_id: Some(tx_id),
            rx_id: Some(rx_id),
        })
    }))
}
