//! `hfray validate`: scores the predictions on measurements, whose kind the header tells.

use std::fmt::Display;
use std::path::PathBuf;

use clap::{Args, value_parser};
use jiff::SignedDuration;
use serde::Serialize;
use serde_json::json;

use super::progress;
use super::settings::Settings;
use super::streams::{print, read_input, warn_if_not_unicode};
use crate::environment::Resources;
use crate::input::{read_built_pair, read_pair};
use crate::learning::prior::PRIOR;
use crate::math::decibels;
use crate::predict::{CommonFields, NoOptions};
use crate::propagation::CALIBRATION;
use crate::reports::REPORT_BANDWIDTH_HZ;
use crate::validation::{
    FieldScores, LearningScores, ReceptionRow, ReceptionScores, Records, Thresholds,
    TracedMeasurements, TracedReports, Withholding, read_measurements, score_ionosondes,
};
use crate::{Error, Result, output};

/// The week that a server keeps.
const DEFAULT_HISTORY_HOURS: u16 = 168;

#[derive(Args)]
pub struct Validate {
    /// A CSV file, or - for standard input. Field strengths have the columns tx_lat, tx_lon, rx_lat, rx_lon, freq_mhz, year, month, r12, hour_ut and field_dbuvm, and optionally path and p533_dbuvm. Reception reports have time_utc, tx_lat, tx_lon, rx_lat, rx_lon, freq_mhz, power_dbm and heard, and optionally chances, snr_db, tx_id, rx_id, set, f107 and kp. Ionosonde records have lat, lon, time_utc and any of fof2_mhz, hmf2_km and muf3000_mhz, and optionally station, f107, kp and by
    #[allow(clippy::doc_markdown, reason = "this is help text")]
    file: PathBuf,
    /// The form of the scores
    #[arg(long, value_parser = ["table", "json"], default_value = "table")]
    format: String,
    /// For reception reports: the SNR at which a signal is heard, for all rows or, as SET=DB, for one set. It may be repeated [default: -28]
    #[arg(long, value_name = "DB", allow_hyphen_values = true, value_parser = Thresholds::parse)]
    required_snr_db: Vec<(String, f64)>,
    /// For reception reports: the bandwidth that their SNRs and --required-snr-db are in [default: 2500]
    #[arg(long, value_name = "HZ", value_parser = value_parser!(u32).range(1..=1_000_000))]
    bandwidth_hz: Option<u32>,
    #[command(flatten)]
    withholding: WithholdingFlags,
    #[command(flatten)]
    ionosondes: IonosondeFlags,
    #[command(flatten)]
    settings: Settings,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Ionosonde records", about = None, long_about = None)]
struct IonosondeFlags {
    /// The model to score [default: auto]
    #[arg(long, value_parser = ["auto", "global", "blended", "hlism"])]
    model: Option<String>,
    /// The sign of By, + or -, which blended and hlism need
    #[arg(long, value_name = "SIGN", allow_hyphen_values = true)]
    by: Option<String>,
    /// In place of those two, a JSON file with a request's `ionosphere` and drivers; it can hold a grid
    #[arg(long, value_name = "FILE", conflicts_with_all = ["model", "by"])]
    request: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Learning from soundings or reports", about = None, long_about = None)]
struct WithholdingFlags {
    /// Predict each ionosonde from the others, or each sender from the reports of the others: the file's own, or those of --reports
    #[arg(long, group = "soundings")]
    leave_out: bool,
    /// Predict each row from earlier soundings or reports, of which the newest is this old
    #[arg(long, value_name = "HOURS", group = "soundings", value_parser = value_parser!(u16).range(1..=168))]
    lead_hours: Option<u16>,
    /// How far those go back from the newest; 0 gives only simultaneous ones [default: 168]
    #[arg(long, value_name = "HOURS", requires = "soundings", value_parser = value_parser!(u16).range(0..=192))]
    history_hours: Option<u16>,
}

impl Validate {
    pub fn run(self) -> Result<()> {
        let resources = self.settings.resources()?;
        let bytes = read_input(&self.file, resources.limits.max_body_bytes)?;
        resources.limits.check_body_bytes(bytes.len())?;
        if ReceptionRow::recognises(&bytes) && self.ionosondes == IonosondeFlags::default() {
            warn_if_not_unicode(&self.file, &bytes);
            return self.reception_reports(&bytes, &resources);
        }
        if !self.required_snr_db.is_empty() || self.bandwidth_hz.is_some() {
            let message = "is for reception reports, and the file has no column `heard`";
            return Err(Error::invalid(
                if self.bandwidth_hz.is_some() { "--bandwidth-hz" } else { "--required-snr-db" },
                message,
            ));
        }
        if Records::recognises(&bytes)
            || self.ionosondes != IonosondeFlags::default()
            || self.withholding.resolve().is_some()
        {
            return self.ionosondes(&bytes, &resources);
        }
        self.field_strengths(&bytes, &resources)
    }

    fn ionosondes(&self, bytes: &[u8], resources: &Resources) -> Result<()> {
        let records = Records::read(bytes)?;
        let (common, withholding) =
            (self.ionosondes.fields(resources)?, self.withholding.resolve());
        self.show(&progress::shown(|job| {
            self.settings
                .compute(|| score_ionosondes(&records, common, withholding, resources, job))
        })?)
    }

    fn field_strengths(&self, bytes: &[u8], resources: &Resources) -> Result<()> {
        let measurements = read_measurements(bytes)?;
        let predict = |traced: TracedMeasurements| traced.predict(&CALIBRATION);
        let predictions = progress::shown(|job| {
            self.settings
                .compute(|| TracedMeasurements::trace_all(measurements, resources, job, predict))
        })?;
        self.show(&FieldScores::new(&predictions.concat()))
    }

    fn reception_reports(&self, bytes: &[u8], resources: &Resources) -> Result<()> {
        let narrower_db =
            self.bandwidth_hz.map_or(0.0, |hz| decibels(REPORT_BANDWIDTH_HZ / f64::from(hz)));
        let mut reports = ReceptionRow::read_all(bytes)?;
        reports
            .iter_mut()
            .filter_map(|row| row.snr_db.as_mut())
            .for_each(|snr_db| *snr_db -= narrower_db);
        let thresholds = Thresholds(
            self.required_snr_db.iter().map(|(set, db)| (set.clone(), db - narrower_db)).collect(),
        );
        let sources = resources.reports.snapshot();
        if let Some(withholding) = self.withholding.resolve() {
            let held = sources.iter().filter_map(|(_, held)| held.as_ref());
            let given: Vec<_> = held.flat_map(|held| held.read.reports.iter().cloned()).collect();
            let given = (!sources.is_empty()).then_some(&given[..]);
            return self.show(&progress::shown(|job| {
                self.settings.compute(|| {
                    let paths =
                        TracedReports::trace_all(reports, &thresholds, resources, job, |path| {
                            path
                        })?;
                    LearningScores::new(&paths, given, withholding, &PRIOR, resources, job)
                })
            })?);
        }
        if !sources.is_empty() {
            let message =
                "needs --leave-out or --lead-hours, so that no row is predicted from itself";
            return Err(Error::invalid("--reports", message));
        }
        let predict = |traced: TracedReports| traced.predict(&CALIBRATION);
        let predictions = progress::shown(|job| {
            self.settings
                .compute(|| TracedReports::trace_all(reports, &thresholds, resources, job, predict))
        })?;
        self.show(&ReceptionScores::new(&predictions.concat()))
    }

    fn show(&self, scores: &(impl Serialize + Display)) -> Result<()> {
        print(&if self.format == "json" {
            output::to_bytes(scores, 0)?
        } else {
            scores.to_string().into_bytes()
        })
    }
}

impl IonosondeFlags {
    fn fields(&self, resources: &Resources) -> Result<CommonFields> {
        let (common, NoOptions {}) = if let Some(file) = &self.request {
            read_pair(&read_input(file, resources.limits.max_body_bytes)?, &resources.limits)?
        } else {
            let model = self.model.as_deref().unwrap_or("auto");
            read_built_pair(&json!({"ionosphere": {"model": model}, "by": self.by}))?
        };
        Ok(common)
    }
}

impl WithholdingFlags {
    fn resolve(&self) -> Option<Withholding> {
        let hours = |count: u16| SignedDuration::from_hours(count.into());
        (self.leave_out || self.lead_hours.is_some()).then(|| Withholding {
            other_stations: self.leave_out,
            lead: hours(self.lead_hours.unwrap_or(0)),
            history: hours(self.history_hours.unwrap_or(DEFAULT_HISTORY_HOURS)),
        })
    }
}
