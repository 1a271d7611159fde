//! Reports as a JSON array.

use std::collections::BTreeSet;

use serde::{Deserialize, de};
use serde_json::{Map, Value};
use utoipa::ToSchema;

use super::modes::Mode;
use super::report::{BANDWIDTH_HZ, POWER_DBM, POWER_W, Report, SNR_DB, Tally, watts};
use super::stations::Ids;
use crate::input::account::{Account, BadCells, Flaw, RowPlace};
use crate::input::{
    Forms, JsonRow, Megahertz, Place, Sweep, Time, each_json_row, field_names, read_in_any_form,
    read_value, within,
};
use crate::{Error, ErrorKind, Result};

/// What one receiver made of one sender.
#[derive(Debug, Clone, Deserialize, ToSchema)]
pub struct ReportFields {
    /// When.
    time: Time,
    /// The sender's place.
    tx: Place,
    /// The receiver's place.
    rx: Place,
    /// The frequency.
    #[schema(value_type = f64, minimum = 0.1, maximum = 300)]
    frequency_mhz: Megahertz,
    /// In `bandwidth_hz`. With `chances`, the median of those that were heard.
    #[schema(minimum = -100, maximum = 150)]
    snr_db: Option<f64>,
    /// The sender's power, if it is known.
    #[schema(minimum = 0.000_001, maximum = 10_000_000)]
    power_w: Option<f64>,
    /// In place of `power_w`.
    #[schema(minimum = -30, maximum = 100)]
    power_dbm: Option<f64>,
    /// How often the sender was sending while the receiver listened. With `heard` alone it is 1.
    #[schema(minimum = 1)]
    chances: Option<u32>,
    /// How many of the chances got through. Without it, the report says only that one did.
    #[schema(value_type = Option<u32>)]
    heard: Option<Count>,
    /// The sender's call sign, or any name. Case does not matter.
    #[schema(value_type = Option<String>)]
    tx_id: Option<StationId>,
    /// The receiver's.
    #[schema(value_type = Option<String>)]
    rx_id: Option<StationId>,
    /// The mode, such as `ft8`, or `cw` as a skimmer copies it. The default is `wspr`.
    signal: Option<String>,
    /// The bandwidth that the SNRs are stated in. The default is the signal's: 2500 Hz, or 500 for `cw`.
    #[schema(minimum = 0.001, maximum = 1_000_000)]
    bandwidth_hz: Option<f64>,
    /// The least SNR that the receiver copies half the time, in place of the signal's.
    #[schema(minimum = -100, maximum = 150)]
    required_snr_db: Option<f64>,
}

/// A name, which a table of data may hold as a number.
#[derive(Debug, Clone)]
pub struct StationId(pub String);

/// A whole number, or a yes or a no.
#[derive(Debug, Clone, Copy)]
struct Count(u32);

read_in_any_form!(Count, StationId);

impl Forms for StationId {
    const ACCEPTS: &'static str = "a call sign or another name";

    fn from_number<E: de::Error>(number: f64) -> Result<Self, E> {
        Ok(Self(number.to_string()))
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        Ok(Self(text.to_owned()))
    }
}

impl Forms for Count {
    const ACCEPTS: &'static str = "a whole number, 0 or more";

    fn from_number<E: de::Error>(number: f64) -> Result<Self, E> {
        let count = number as u32;
        if f64::from(count) == number { Ok(Self(count)) } else { Self::refuse(&number.to_string()) }
    }

    fn from_truth<E: de::Error>(truth: bool) -> Result<Self, E> {
        Ok(Self(truth.into()))
    }
}

/// Like any other part of a request, a bad value is an error. It names the report as `[3]`.
pub fn read(listed: &[ReportFields], account: &mut Account) -> Result<Vec<Report>> {
    let mut ids = Ids::default();
    let reports = listed.iter().enumerate().map(|(index, fields)| {
        account.read_row(RowPlace::Element(index + 1), |bad| {
            fields.note_heights(bad);
            Ok(())
        });
        fields.check(&mut ids).map_err(|error| error.inside(&format!("[{index}]")))
    });
    reports.collect()
}

pub fn is_array(text: &str) -> bool {
    text.trim_start()
        .strip_prefix('[')
        .is_some_and(|rest| rest.trim_start().starts_with(['{', ']']))
}

/// The same array as a file, which is read by the rule for files.
pub fn read_file(text: &str, account: &mut Account) -> Result<Vec<Report>> {
    let (mut ids, mut reports, mut unknown) = (Ids::default(), Vec::new(), BTreeSet::new());
    let known = field_names::<ReportFields>();
    each_json_row(text, account, |JsonRow(members), bad| {
        let (members, others): (Map<_, _>, _) =
            members.into_iter().partition(|(name, _)| known.contains(&name.as_str()));
        unknown.extend(others.into_iter().map(|(name, _)| name));
        read_row(members.into(), &mut ids, bad).map(|report| reports.push(report))
    })
    .map_err(|why| Error::new(ErrorKind::Malformed, why))?;
    account.unused_columns = unknown.into_iter().collect();
    Ok(reports)
}

/// Tries again without each bad member that a report can do without.
fn read_row(mut row: Value, ids: &mut Ids, bad: &mut BadCells) -> Result<Report, Flaw> {
    const SPARE: [&str; 5] = ["snr_db", "power_w", "power_dbm", "tx_id", "rx_id"];
    loop {
        let read =
            read_value::<ReportFields>(&row).and_then(|fields| Ok((fields.check(ids)?, fields)));
        let field = match read {
            Ok((report, fields)) => {
                fields.note_heights(bad);
                return Ok(report);
            }
            Err(error) => error.field.unwrap_or_default(),
        };
        let member = field.split(['.', '[']).next().unwrap_or_default();
        let flaw = Flaw::new(format!("`{member}` is missing or cannot be used"));
        if !SPARE.contains(&member) || row[member].take().is_null() {
            return Err(flaw);
        }
        bad.note(flaw);
    }
}

impl ReportFields {
    fn note_heights(&self, bad: &mut BadCells) {
        if self.tx.height_km > 0.0 || self.rx.height_km > 0.0 {
            bad.note("a report's ends are taken to be on the ground".into());
        }
    }

    fn check(&self, ids: &mut Ids) -> Result<Report> {
        let checked =
            |name, value: Option<f64>, range| value.map(|v| within(name, v, range)).transpose();
        let unknown = || Error::invalid("signal", format!("must be one of {}", Mode::names()));
        let mode =
            self.signal.as_deref().map_or(Some(Mode::WSPR), Mode::named).ok_or_else(unknown)?;
        let mode = mode.restated(
            checked("bandwidth_hz", self.bandwidth_hz, BANDWIDTH_HZ)?,
            checked("required_snr_db", self.required_snr_db, SNR_DB)?,
        );
        if self.power_w.is_some() && self.power_dbm.is_some() {
            return Err(Error::invalid("power_dbm", "give this or `power_w`, not both"));
        }
        let power_w = checked("power_w", self.power_w, POWER_W)?;
        let mut id = |id: &Option<StationId>| ids.of(&id.as_ref()?.0);
        Ok(Report {
            time: self.time.0,
            tx: self.tx.position,
            rx: self.rx.position,
            frequency_mhz: Sweep::Values(vec![self.frequency_mhz.0]).frequencies_mhz()?[0],
            snr_db: checked("snr_db", self.snr_db, SNR_DB)?.map(|db| mode.referred_db(db)),
            threshold_db: mode.threshold_db(),
            power_w: power_w.or(checked("power_dbm", self.power_dbm, POWER_DBM)?.map(watts)),
            tally: self.tally()?,
            tx_id: id(&self.tx_id),
            rx_id: id(&self.rx_id),
        })
    }

    fn tally(&self) -> Result<Option<Tally>> {
        match (self.chances.unwrap_or(1), self.heard) {
            (0, _) => Err(Error::invalid("chances", "must be at least 1")),
            (_, None) if self.chances.is_none() => Ok(None),
            (1, None) if self.snr_db.is_some() => Ok(Some(Tally { chances: 1, heard: 1 })),
            (_, None) => Err(Error::invalid("heard", "is required with `chances`")),
            (chances, Some(Count(heard))) if heard > chances => Err(Error::invalid(
                "heard",
                format!("must be at most `chances`, {chances}, not {heard}"),
            )),
            (_, Some(Count(0))) if self.snr_db.is_some() => {
                Err(Error::invalid("snr_db", "cannot be given when `heard` is 0"))
            }
            (chances, Some(Count(heard))) => Ok(Some(Tally { chances, heard })),
        }
    }
}
