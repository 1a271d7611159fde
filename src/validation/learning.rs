//! Scores what is learnt from reports, on rows that the learning has not seen.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use rayon::prelude::*;
use serde::Serialize;

use super::ionosonde::Withholding;
use super::reception::{TracedReports, scale_and_skill};
use crate::Result;
use crate::earth::Position;
use crate::environment::Resources;
use crate::job::Job;
use crate::learning::prior::Prior;
use crate::learning::{Learnt, Role, Trials, key_of_id, responses};
use crate::math::{decibels, rounded};
use crate::propagation::CALIBRATION;
use crate::reports::{REPORT_BANDWIDTH_HZ, Report};

/// The senders are dealt into so many groups, and each is predicted from the reports of the others.
const FOLDS: u64 = 4;

/// The skill of the same rows in four ways. Each is null if all the rows are alike.
#[derive(Debug, Serialize)]
pub struct LearningScore {
    pub set: String,
    pub rows: usize,
    pub skill_without_reports: f64,
    /// With neither station named.
    pub skill: f64,
    pub skill_receiver_named: f64,
    pub skill_both_named: f64,
}

#[derive(Debug, Serialize)]
pub struct LearningScores {
    pub sets: Vec<LearningScore>,
}

/// The set of a row, its reliability in each of the four ways, and the share that was heard.
type Scored<'a> = (&'a str, [f64; 4], f64);

fn fold(id: Option<&str>, at: Position) -> i64 {
    (id.map_or_else(|| key_of_id(&format!("{at:.2?}")), key_of_id) % FOLDS) as i64
}

impl LearningScores {
    /// Predicts `paths` from `reports`, or without those from the paths' own rows. With `other_stations`
    /// a path sees no report of its sender. Otherwise it sees none that is newer than the lead allows.
    pub fn new(
        paths: &[TracedReports],
        reports: Option<&[Report]>,
        withholding: Withholding,
        prior: &Prior,
        resources: &Resources,
        job: &Job,
    ) -> Result<Self> {
        let own = paths
            .iter()
            .flat_map(|path| path.reports.iter().map(|row| row.as_report(path.required_snr_db)));
        let reports: Vec<Report> = reports.map_or_else(|| own.collect(), <[_]>::to_vec);
        let folds: Vec<i64> =
            reports.iter().map(|report| fold(report.tx_id.as_deref(), report.tx)).collect();
        let mut groups: BTreeMap<i64, Vec<&TracedReports>> = BTreeMap::new();
        for path in paths {
            let row = &path.reports[0];
            let key = if withholding.other_stations {
                fold(row.ids[0].as_deref(), row.tx)
            } else {
                row.time.as_second()
            };
            groups.entry(key).or_default().push(path);
        }
        let scored = Vec::from_iter(groups).into_par_iter().with_max_len(1).map(|(key, paths)| {
            let now = paths[0].reports[0].time;
            let seen = reports.iter().zip(&folds).filter(|&(report, &fold)| {
                let age = now.duration_since(report.time) - withholding.lead;
                if withholding.other_stations {
                    fold != key
                } else {
                    !age.is_negative() && age <= withholding.history
                }
            });
            let trials = Arc::new(Trials::new(seen.map(|(report, _)| report), job)?);
            let responses =
                responses(&trials.all, &paths[0].path.problem.spec, &resources.cache, job)?;
            Ok(predict(&paths, &Learnt::new(trials, &responses, prior, job)?))
        });
        let mut sets: BTreeMap<&str, Vec<Scored<'_>>> = BTreeMap::new();
        for row in scored.collect::<Result<Vec<_>>>()?.concat() {
            sets.entry(row.0).or_default().push(row);
        }
        let sets = sets.into_iter().map(|(set, rows)| {
            let [skill_without_reports, skill, skill_receiver_named, skill_both_named] =
                [0, 1, 2, 3].map(|way| {
                    let pairs: Vec<_> = rows.iter().map(|row| (row.1[way], row.2)).collect();
                    rounded(scale_and_skill(&pairs).1, 4)
                });
            LearningScore {
                set: set.into(),
                rows: rows.len(),
                skill_without_reports,
                skill,
                skill_receiver_named,
                skill_both_named,
            }
        });
        Ok(Self { sets: sets.collect() })
    }
}

fn predict<'a>(paths: &[&'a TracedReports], learnt: &Learnt) -> Vec<Scored<'a>> {
    let (mut stations, mut scored) = (BTreeMap::new(), Vec::new());
    for TracedReports { reports, required_snr_db, path } in paths {
        let (first, plain) = (&reports[0], path.reception(&CALIBRATION));
        let keys = [Role::Tx, Role::Rx].map(|role| {
            let id = first.ids[role as usize].as_deref()?;
            stations
                .entry((id, role as usize))
                .or_insert_with(|| learnt.station(id, role, plain.stations));
            Some((id, role as usize))
        });
        let [tx, rx] = keys.map(|key| stations[&key?].as_ref());
        let way = (path.circuit.path.circle, path.circuit.path.distance_km);
        let corrections = [[None, None], [None, rx], [tx, rx]]
            .map(|named| learnt.on_path(way, first.time, named));
        let [anyone, receiver, both] =
            corrections.each_ref().map(|corrections| plain.corrected(corrections));
        let required_dbhz = required_snr_db + decibels(REPORT_BANDWIDTH_HZ);
        scored.extend(reports.iter().map(|row| {
            let reliabilities = [plain, anyone, receiver, both]
                .map(|one| one.assess(row.frequency_mhz).snr.reliability(required_dbhz));
            (row.set.as_str(), reliabilities, row.heard_share)
        }));
    }
    scored
}

impl fmt::Display for LearningScores {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "Skill on rows that the learning has not seen\n")?;
        writeln!(
            out,
            "| Set          |  Rows | Without reports | With them | Receiver named | Both named |"
        )?;
        writeln!(
            out,
            "|--------------|------:|----------------:|----------:|---------------:|-----------:|"
        )?;
        for LearningScore {
            set,
            rows,
            skill_without_reports,
            skill,
            skill_receiver_named,
            skill_both_named,
        } in &self.sets
        {
            writeln!(
                out,
                "| {set:<12} | {rows:>5} | {skill_without_reports:>15.3} | {skill:>9.3} | {skill_receiver_named:>14.3} | {skill_both_named:>10.3} |"
            )?;
        }
        Ok(())
    }
}
