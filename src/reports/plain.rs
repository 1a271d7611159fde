//! A plain table of reports, one a row, with or without chances.

use std::sync::Arc;

use super::modes::Mode;
use super::report::{BANDWIDTH_HZ, POWER_DBM, POWER_W, Report, SNR_DB, Tally, watts};
use super::stations::Stations;
use crate::earth::Position;
use crate::input::account::{Account, BadCells, Flaw};
use crate::input::table::{CsvText, FrequencyColumn, Headings, PlaceColumns, Row, TimeColumns};

/// How the headings of each end start.
const SENDER: &[&str] = &["tx", "sender", "transmitter"];
const RECEIVER: &[&str] = &["rx", "receiver", "reporter"];
/// How the heading of an end's id goes on.
const IDS: [&str; 6] = ["id", "call", "callsign", "sign", "name", ""];

pub fn table(text: &str) -> Option<CsvText<'_>> {
    CsvText::under_header(text, |headings| {
        TimeColumns::are_in(headings)
            && [SENDER, RECEIVER].iter().any(|end| EndColumns::are_in(headings, end))
    })
}

pub fn read(
    table: &CsvText<'_>,
    stations: &mut Stations<'_>,
    account: &mut Account,
) -> Result<Vec<Report>, String> {
    let mut headings = table.headings();
    let columns = ReportColumns {
        time: TimeColumns::take(&mut headings)?,
        tx: EndColumns::take(table, &mut headings, SENDER)?,
        rx: EndColumns::take(table, &mut headings, RECEIVER)?,
        bandwidth_hz: headings.take(&["bandwidthhz"])?,
        frequency: FrequencyColumn::take_first(table, &mut headings)
            .ok_or("the header has no column `frequency_mhz`")?,
        snr_db: headings.take(&["snrdb", "snr"])?,
        power_w: headings.take(&["powerw", "txpowerw", "watts"])?,
        power_dbm: headings.take(&["powerdbm", "txpowerdbm", "dbm"])?,
        chances: headings.take(&["chances"])?,
        heard: headings.take(&["heard"])?,
        mode: headings.take(&["signal", "mode"])?,
        required_snr_db: headings.take(&["requiredsnrdb"])?,
    };
    account.unused_columns = headings.passed_over();
    Ok(table.read_rows(account, |row, bad| columns.read(row, stations, bad)))
}

struct ReportColumns {
    time: TimeColumns,
    tx: EndColumns,
    rx: EndColumns,
    frequency: FrequencyColumn,
    snr_db: Option<usize>,
    power_w: Option<usize>,
    power_dbm: Option<usize>,
    chances: Option<usize>,
    heard: Option<usize>,
    mode: Option<usize>,
    bandwidth_hz: Option<usize>,
    required_snr_db: Option<usize>,
}

impl ReportColumns {
    fn read(
        &self,
        row: &Row<'_>,
        stations: &mut Stations<'_>,
        bad: &mut BadCells,
    ) -> Result<Report, Flaw> {
        let (time, frequency_mhz) = (self.time.read(row)?, self.frequency.read_one_mhz(row)?);
        let (tx, tx_id) = self.tx.read(row, stations, bad)?;
        let (rx, rx_id) = self.rx.read(row, stations, bad)?;
        let named = row
            .filled(self.mode)
            .map(|name| Mode::named(name).ok_or_else(|| "the mode is not a known one".into()));
        // An SNR means nothing without the bandwidth that the row meant to state.
        let bandwidth_hz = row.number_at(self.bandwidth_hz, "the bandwidth", BANDWIDTH_HZ);
        let has_bandwidth = bandwidth_hz.is_ok();
        let mode = bad.spare(named.transpose()).unwrap_or(Mode::WSPR).restated(
            bad.spare(bandwidth_hz),
            bad.spare(row.number_at(self.required_snr_db, "the required SNR", SNR_DB))
                .filter(|_| has_bandwidth),
        );
        let mut snr_db = bad.spare(row.number_at(self.snr_db, "the SNR", SNR_DB));
        let tally = self.tally(row, snr_db.is_some(), bad)?;
        if tally.is_some_and(|tally| tally.heard == 0) && snr_db.take().is_some() {
            bad.note("there is an SNR though nothing was heard".into());
        }
        let power_w = bad.spare(row.number_at(self.power_w, "the power in watts", POWER_W));
        let power_dbm = bad.spare(row.number_at(self.power_dbm, "the power in dBm", POWER_DBM));
        Ok(Report {
            time,
            tx,
            rx,
            frequency_mhz,
            snr_db: snr_db.filter(|_| has_bandwidth).map(|db| mode.referred_db(db)),
            threshold_db: mode.threshold_db(),
            power_w: power_w.or(power_dbm.map(watts)),
            tally,
            tx_id,
            rx_id,
        })
    }

    /// `heard` alone is of one chance. A row whose counts are bad is still a spot, if it shows that
    /// the sender was heard.
    fn tally(
        &self,
        row: &Row<'_>,
        has_snr: bool,
        bad: &mut BadCells,
    ) -> Result<Option<Tally>, Flaw> {
        let count = |column, name: &str| -> Result<Option<u32>, Flaw> {
            let is = |words: [&str; 3]| {
                row.filled(column)
                    .is_some_and(|cell| words.iter().any(|word| cell.eq_ignore_ascii_case(word)))
            };
            if is(["true", "yes", "y"]) || is(["false", "no", "n"]) {
                return Ok(Some(u32::from(is(["true", "yes", "y"]))));
            }
            match row.number_at(column, name, 0.0..=f64::from(u32::MAX))? {
                Some(count) if count.fract() != 0.0 => {
                    Err(Flaw::new(format!("{name} is not a whole number")))
                }
                count => Ok(count.map(|count| count as u32)),
            }
        };
        let (chances, heard) = (count(self.chances, "`chances`"), count(self.heard, "`heard`"));
        let was_heard =
            has_snr || heard.as_ref().is_ok_and(|heard| heard.is_some_and(|count| count > 0));
        let tally = match (chances, heard) {
            (Err(flaw), _) | (_, Err(flaw)) => Err(flaw),
            (Ok(None), Ok(None)) if has_snr || self.heard.is_none() => Ok(None),
            (Ok(_), Ok(None)) => Err("`heard` is missing".into()),
            (Ok(Some(0)), _) => Err("there was no chance".into()),
            (Ok(chances), Ok(Some(heard))) => match chances.unwrap_or(1) {
                chances if heard > chances => Err("`heard` is more than `chances`".into()),
                chances => Ok(Some(Tally { chances, heard })),
            },
        };
        if was_heard { Ok(bad.spare(tally)) } else { tally }
    }
}

/// The columns of the sender or of the receiver. An end that has none is the log's own station.
struct EndColumns {
    place: Option<PlaceColumns>,
    id: Option<usize>,
    is_sender: bool,
}

fn id_keys(owners: &[&str]) -> Vec<String> {
    IDS.iter().flat_map(|end| owners.iter().map(move |owner| format!("{owner}{end}"))).collect()
}

impl EndColumns {
    fn are_in(headings: &Headings<'_>, owners: &[&str]) -> bool {
        PlaceColumns::are_in(headings, owners) || headings.has(&id_keys(owners))
    }

    fn take(
        table: &CsvText<'_>,
        headings: &mut Headings<'_>,
        owners: &[&str],
    ) -> Result<Self, String> {
        let has_place = PlaceColumns::are_in(headings, owners);
        let place = has_place.then(|| PlaceColumns::take(table, headings, owners)).transpose()?;
        Ok(Self { place, id: headings.take(&id_keys(owners))?, is_sender: owners == SENDER })
    }

    fn read(
        &self,
        row: &Row<'_>,
        stations: &mut Stations<'_>,
        bad: &mut BadCells,
    ) -> Result<(Position, Option<Arc<str>>), Flaw> {
        if self.place.is_none() && self.id.is_none() {
            let id = stations.own_id("");
            return Ok((stations.own_place(id.as_deref())?, id));
        }
        let id = row.filled(self.id).and_then(|call| stations.ids.of(call));
        let flaw = match self.place.as_ref().map(|place| place.read(row, bad)) {
            Some(Ok(at)) => return Ok((at, id)),
            Some(Err(flaw)) => flaw,
            None => "the station is not in a site list".into(),
        };
        // A column headed `tx` may hold call signs as well as places.
        let id = id.or_else(|| stations.ids.of(self.place.as_ref()?.written(row)?));
        let end = if self.is_sender { "sender" } else { "receiver" };
        let at = id.as_deref().and_then(|id| stations.listed(id));
        Ok((at.ok_or_else(|| Flaw::new(format!("for the {end} {}", flaw.reason)))?, id))
    }
}
