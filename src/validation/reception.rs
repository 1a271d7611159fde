//! Scores the predicted reliability against reception reports.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use serde::Serialize;

use super::reports::Report;
use super::traced::{TracedPath, for_each_group};
use crate::environment::Resources;
use crate::input::{Kp, Place, Time, number_in_text, quoted};
use crate::job::Job;
use crate::math::rounded;
use crate::predict::{CommonFields, RadioFields};
use crate::propagation::{Calibration, decibels, ratio};
use crate::{Error, Result};

/// WSPR decodes down to about this SNR, in the bandwidth that its reports use.
const WSPR_THRESHOLD_DB: f64 = -28.0;
const REPORT_BANDWIDTH_HZ: f64 = 2500.0;

/// The closing ratio compares the reports above this multiple of the MUF with those in this span.
const CLOSED_ABOVE: f64 = 1.1;
const OPEN: RangeInclusive<f64> = 0.6..=0.9;

/// The SNR that each set needs. One with an empty name holds for any that is not named.
#[derive(Debug, Clone, Default)]
pub struct Thresholds(pub Vec<(String, f64)>);

impl Thresholds {
    /// Reads `-20` or `NAME=-20`.
    pub fn parse(text: &str) -> Result<(String, f64), String> {
        let (set, number) = text.rsplit_once('=').unwrap_or(("", text));
        let snr_db = number_in_text(number).filter(|snr_db| snr_db.abs() <= 100.0);
        let snr_db = snr_db.ok_or("must be decibels from -100 to 100, or SET=DECIBELS")?;
        Ok((set.trim().to_lowercase(), snr_db))
    }

    fn snr_db(&self, set: &str) -> f64 {
        let find = |wanted: &str| self.0.iter().find(|(name, _)| name == wanted);
        find(set).or_else(|| find("")).map_or(WSPR_THRESHOLD_DB, |&(_, snr_db)| snr_db)
    }
}

/// The reports of one path, instant and power, with their lattice.
pub struct TracedReports {
    reports: Vec<Report>,
    required_snr_db: f64,
    path: TracedPath,
}

/// What was predicted for one report.
#[derive(Debug, Clone)]
pub struct PredictedReport {
    pub set: String,
    pub heard: bool,
    pub reliability: f64,
    required_snr_db: f64,
    /// The frequency over the MUF; infinite if there is no MUF.
    muf_ratio: f64,
}

impl TracedReports {
    /// Traces each path with isotropic antennas and residential noise, and hands it to `keep`.
    pub fn trace_all<T: Send>(
        reports: Vec<Report>,
        thresholds: &Thresholds,
        resources: &Resources,
        job: &Job,
        keep: impl Fn(Self) -> T + Sync,
    ) -> Result<Vec<T>> {
        let has = |name: &str| reports.iter().any(|report| report.set == name);
        if let Some((name, _)) =
            thresholds.0.iter().find(|(name, _)| !name.is_empty() && !has(name))
        {
            let message = format!("names the set {}, which the file does not have", quoted(name));
            return Err(Error::invalid("--required-snr-db", message));
        }
        let key = |row: &Report| {
            format!("{:?}", Report { frequency_mhz: 0.0, heard: false, ..row.clone() })
        };
        for_each_group(reports, key, job, |reports| {
            let Report { ref set, time, tx, rx, power_dbm, f107, kp, .. } = reports[0];
            let common = CommonFields {
                tx: Some(Place::on_ground(tx)),
                rx: Some(Place::on_ground(rx)),
                time: Some(Time(time)),
                f107,
                kp: kp.map(Kp),
                ..CommonFields::default()
            };
            let radio =
                RadioFields { power_w: Some(ratio(power_dbm - 30.0)), ..RadioFields::default() };
            let path = TracedPath::new(common, radio, resources)?;
            Ok(keep(Self { required_snr_db: thresholds.snr_db(set), reports, path }))
        })
    }

    pub fn predict(&self, calibration: &Calibration) -> Vec<PredictedReport> {
        let reception = self.path.reception(calibration);
        let muf_mhz =
            self.path.circuit.muf(reception.top_mode()).map_or(0.0, |muf| muf.median_mhz());
        let required_dbhz = self.required_snr_db + decibels(REPORT_BANDWIDTH_HZ);
        let predict = |report: &Report| PredictedReport {
            set: report.set.clone(),
            heard: report.heard,
            reliability: reception.assess(report.frequency_mhz).snr.reliability(required_dbhz),
            required_snr_db: self.required_snr_db,
            muf_ratio: report.frequency_mhz / muf_mhz,
        };
        self.reports.iter().map(predict).collect()
    }
}

/// How well the reliability foretells what was heard in one set.
#[derive(Debug, Serialize)]
pub struct SetScore {
    pub set: String,
    pub rows: usize,
    pub required_snr_db: f64,
    pub heard_share: f64,
    /// The least-squares factor on the reliability, at most 1: stations do not listen all the time.
    pub scale: f64,
    /// The share of the variance of `heard` that the scaled reliability explains; null if all the
    /// rows are alike.
    pub skill: Option<f64>,
    /// Above the MUF over well under it, of the reliability and of what was heard; null without
    /// rows of both kinds.
    pub closing_ratio: Option<f64>,
    pub measured_closing_ratio: Option<f64>,
}

#[derive(Debug, Serialize)]
pub struct ReceptionScores {
    pub sets: Vec<SetScore>,
}

impl ReceptionScores {
    pub fn new(predictions: &[PredictedReport]) -> Self {
        let mut sets: BTreeMap<&str, Vec<&PredictedReport>> = BTreeMap::new();
        for row in predictions {
            sets.entry(&row.set).or_default().push(row);
        }
        Self { sets: sets.into_values().map(|rows| SetScore::new(&rows)).collect() }
    }
}

impl SetScore {
    fn new(rows: &[&PredictedReport]) -> Self {
        type Column<'a> = &'a dyn Fn(&PredictedReport) -> f64;
        let (heard, reliability): (Column<'_>, Column<'_>) =
            (&|row| row.heard.into(), &|row| row.reliability);
        let mean_where = |of: Column<'_>, keep: &dyn Fn(f64) -> bool| {
            let kept = rows.iter().filter(|row| keep(row.muf_ratio));
            kept.clone().map(|row| of(row)).sum::<f64>() / kept.count() as f64
        };
        let mean = |of: Column<'_>| mean_where(of, &|_| true);
        let known = |value: f64| value.is_finite().then(|| rounded(value, 3));
        let closing = |of: Column<'_>| {
            let closed = mean_where(of, &|ratio| ratio > CLOSED_ABOVE);
            known(closed / mean_where(of, &|ratio| OPEN.contains(&ratio)))
        };
        let scale = (mean(&|row| reliability(row) * heard(row))
            / mean(&|row| reliability(row).powi(2)))
        .min(1.0);
        let (share, error) =
            (mean(heard), mean(&|row| (scale * reliability(row) - heard(row)).powi(2)));
        Self {
            set: rows[0].set.clone(),
            rows: rows.len(),
            required_snr_db: rows[0].required_snr_db,
            heard_share: rounded(share, 4),
            scale: rounded(scale, 4),
            skill: known(1.0 - error / (share * (1.0 - share))),
            closing_ratio: closing(reliability),
            measured_closing_ratio: closing(heard),
        }
    }
}

impl fmt::Display for ReceptionScores {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "Predicted reliability against what was heard\n")?;
        writeln!(
            out,
            "| Set          |  Rows | Required SNR, dB | Heard | Scale | Skill | Closing ratio | Measured |"
        )?;
        writeln!(
            out,
            "|--------------|------:|-----------------:|------:|------:|------:|--------------:|---------:|"
        )?;
        for score in &self.sets {
            let SetScore { set, rows, required_snr_db, heard_share, scale, .. } = score;
            let [skill, closing, measured] =
                [score.skill, score.closing_ratio, score.measured_closing_ratio]
                    .map(|value| value.map_or("-".into(), |value| format!("{value:.3}")));
            writeln!(
                out,
                "| {set:<12} | {rows:>5} | {required_snr_db:>16} | {heard_share:>5.2} | {scale:>5.2} | {skill:>5} | {closing:>13} | {measured:>8} |"
            )?;
        }
        Ok(())
    }
}
