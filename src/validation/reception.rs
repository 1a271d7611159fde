//! Scores the predicted reliability against reception reports.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use serde::Serialize;

use super::reports::ReceptionRow;
use super::traced::{TracedPath, for_each_group};
use crate::environment::Resources;
use crate::input::{Kp, Place, Time, number_in_text, quoted};
use crate::job::Job;
use crate::math::{decibels, ratio, rounded};
use crate::predict::{CommonFields, RadioFields};
use crate::propagation::Calibration;
use crate::reports::REPORT_BANDWIDTH_HZ;
use crate::{Error, Result};

/// WSPR decodes down to about this SNR, in the bandwidth that its reports use.
const WSPR_THRESHOLD_DB: f64 = -28.0;

/// The closing ratio compares the reports above this multiple of the MUF with those in this span.
const CLOSED_ABOVE: f64 = 1.1;
const OPEN: RangeInclusive<f64> = 0.6..=0.9;

/// The longest hop off the E region.
const ONE_HOP_KM: f64 = 2300.0;

/// The median SNR of fewer spots than this is too high, since only the peaks of the fading were heard.
const LEAST_SPOTS: f64 = 5.0;

/// The SNR's error is also given apart for the low bands on disturbed days.
const DISTURBED_ABOVE_KP: f64 = 3.0;
const LOW_BANDS_UNDER_MHZ: f64 = 8.0;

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
    pub(super) reports: Vec<ReceptionRow>,
    pub(super) required_snr_db: f64,
    pub(super) path: TracedPath,
}

/// What was predicted for one report.
#[derive(Debug, Clone)]
pub struct PredictedReport {
    pub report: ReceptionRow,
    pub reliability: f64,
    /// The median, in 2500 Hz.
    pub snr_db: f64,
    pub kp: f64,
    pub distance_km: f64,
    required_snr_db: f64,
    /// The frequency over the MUF; infinite if there is no MUF.
    pub muf_ratio: f64,
}

impl TracedReports {
    /// Traces each path with isotropic antennas and residential noise, and hands it to `keep`.
    pub fn trace_all<T: Send>(
        reports: Vec<ReceptionRow>,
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
        let key = |row: &ReceptionRow| {
            format!(
                "{:?}",
                ReceptionRow {
                    frequency_mhz: 0.0,
                    heard_share: 0.0,
                    chances: None,
                    snr_db: None,
                    ..row.clone()
                }
            )
        };
        for_each_group(reports, key, job, |reports| {
            let ReceptionRow { ref set, time, tx, rx, power_dbm, f107, kp, .. } = reports[0];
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
        let muf_mhz = reception.muf().map_or(0.0, |muf| muf.median_mhz());
        let required_dbhz = self.required_snr_db + decibels(REPORT_BANDWIDTH_HZ);
        let predict = |report: &ReceptionRow| {
            let snr = reception.assess(report.frequency_mhz).snr;
            PredictedReport {
                report: report.clone(),
                reliability: snr.reliability(required_dbhz),
                snr_db: snr.reached_dbhz(0.5) - decibels(REPORT_BANDWIDTH_HZ),
                kp: self.path.circuit.path.kp,
                distance_km: self.path.circuit.path.distance_km,
                required_snr_db: self.required_snr_db,
                muf_ratio: report.frequency_mhz / muf_mhz,
            }
        };
        self.reports.iter().map(predict).collect()
    }
}

impl PredictedReport {
    /// Whether it counts in the closing ratio. A network has paths of every length, and its long ones
    /// are too weak to show how a band closes.
    fn shows_closing(&self) -> bool {
        self.report.chances.is_none() || self.distance_km <= ONE_HOP_KM
    }

    /// The predicted SNR less the measured, if there were spots enough for a median.
    pub fn snr_error_db(&self) -> Option<f64> {
        let spots = (self.report.heard_share * f64::from(self.report.chances?)).round();
        Some(self.snr_db - self.report.snr_db?).filter(|_| spots >= LEAST_SPOTS)
    }

    /// Whether auroral absorption may decide it.
    pub fn is_disturbed(&self) -> bool {
        self.kp > DISTURBED_ABOVE_KP && self.report.frequency_mhz < LOW_BANDS_UNDER_MHZ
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
    /// The median of the predicted SNR less the measured, over the rows with five spots or more.
    pub snr_error_db: Option<f64>,
    /// The same under 8 MHz, at a Kp over 3.
    pub disturbed_snr_error_db: Option<f64>,
}

#[derive(Debug, Serialize)]
pub struct ReceptionScores {
    pub sets: Vec<SetScore>,
}

impl ReceptionScores {
    pub fn new(predictions: &[PredictedReport]) -> Self {
        let mut sets: BTreeMap<&str, Vec<&PredictedReport>> = BTreeMap::new();
        for row in predictions {
            sets.entry(&row.report.set).or_default().push(row);
        }
        Self { sets: sets.into_values().map(|rows| SetScore::new(&rows)).collect() }
    }
}

/// Given each row's reliability and the share that was heard: the least-squares factor on the
/// reliability, at most 1, and the share of the variance that it then explains.
pub(super) fn scale_and_skill(rows: &[(f64, f64)]) -> (f64, f64) {
    let sum = |of: &dyn Fn(f64, f64) -> f64| {
        rows.iter().map(|&(reliability, heard)| of(reliability, heard)).sum::<f64>()
    };
    let scale = (sum(&|reliability, heard| reliability * heard)
        / sum(&|reliability, _| reliability.powi(2)))
    .min(1.0);
    let mean = sum(&|_, heard| heard) / rows.len() as f64;
    (
        scale,
        1.0 - sum(&|reliability, heard| (scale * reliability - heard).powi(2))
            / sum(&|_, heard| (heard - mean).powi(2)),
    )
}

impl SetScore {
    fn new(rows: &[&PredictedReport]) -> Self {
        type Column<'a> = &'a dyn Fn(&PredictedReport) -> f64;
        let (heard, reliability): (Column<'_>, Column<'_>) =
            (&|row| row.report.heard_share, &|row| row.reliability);
        let mean_where = |of: Column<'_>, keep: &dyn Fn(&PredictedReport) -> bool| {
            let kept = rows.iter().filter(|row| keep(row));
            kept.clone().map(|row| of(row)).sum::<f64>() / kept.count() as f64
        };
        let mean = |of: Column<'_>| mean_where(of, &|_| true);
        let known = |value: f64| value.is_finite().then(|| rounded(value, 4));
        let closing = |of: Column<'_>| {
            let closed = mean_where(of, &|row| row.shows_closing() && row.muf_ratio > CLOSED_ABOVE);
            known(
                closed
                    / mean_where(of, &|row| row.shows_closing() && OPEN.contains(&row.muf_ratio)),
            )
        };
        let pairs: Vec<_> = rows.iter().map(|row| (reliability(row), heard(row))).collect();
        let (share, (scale, skill)) = (mean(heard), scale_and_skill(&pairs));
        let median_error_db = |keep: &dyn Fn(&PredictedReport) -> bool| {
            let kept = rows.iter().filter(|row| keep(row));
            let mut errors_db: Vec<f64> = kept.filter_map(|row| row.snr_error_db()).collect();
            errors_db.sort_by(f64::total_cmp);
            errors_db.get(errors_db.len() / 2).map(|&error_db| rounded(error_db, 2))
        };
        Self {
            set: rows[0].report.set.clone(),
            rows: rows.len(),
            required_snr_db: rounded(rows[0].required_snr_db, 1),
            heard_share: rounded(share, 4),
            scale: rounded(scale, 4),
            skill: known(skill),
            closing_ratio: closing(reliability),
            measured_closing_ratio: closing(heard),
            snr_error_db: median_error_db(&|_| true),
            disturbed_snr_error_db: median_error_db(&PredictedReport::is_disturbed),
        }
    }
}

impl fmt::Display for ReceptionScores {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "Predicted reliability against what was heard\n")?;
        writeln!(
            out,
            "| Set          |  Rows | Required SNR, dB | Heard | Scale | Skill | Closing ratio | Measured | SNR error, dB | Disturbed |"
        )?;
        writeln!(
            out,
            "|--------------|------:|-----------------:|------:|------:|------:|--------------:|---------:|--------------:|----------:|"
        )?;
        for score in &self.sets {
            let SetScore { set, rows, required_snr_db, heard_share, scale, .. } = score;
            let [skill, closing, measured] =
                [score.skill, score.closing_ratio, score.measured_closing_ratio]
                    .map(|value| value.map_or("-".into(), |value| format!("{value:.3}")));
            let [error, disturbed] = [score.snr_error_db, score.disturbed_snr_error_db]
                .map(|value| value.map_or("-".into(), |value| format!("{value:+.1}")));
            writeln!(
                out,
                "| {set:<12} | {rows:>5} | {required_snr_db:>16} | {heard_share:>5.2} | {scale:>5.2} | {skill:>5} | {closing:>13} | {measured:>8} | {error:>13} | {disturbed:>9} |"
            )?;
        }
        Ok(())
    }
}
