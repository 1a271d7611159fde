//! Fits the constants of the planner to measured field strengths and reception reports together, and
//! checks them by leaving each pair of stations out in turn.
//!
//!     cargo run --release --features internals --example calibrate -- MEASUREMENTS SW-All.csv
//!
//! `MEASUREMENTS` is a folder with the files that are named below.

use std::collections::BTreeSet;
use std::error::Error;
use std::path::Path;

use hfray::Config;
use hfray::internals::{
    CALIBRATION, Calibration, FieldScores, Job, PredictedReport, ReceptionRow, ReceptionScores,
    Resources, Thresholds, TracedMeasurements, TracedReports, read_measurements,
};
use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

const FIELD_FILE: &str = "d1_train.csv";

/// The files of reports, and the name of the set if the file gives none.
const REPORT_FILES: [(&str, &str); 4] = [
    ("wspr_hours_train.csv", ""),
    ("wspr_march_2014_train.csv", "march"),
    ("rbn_july_2020_train.csv", "july"),
    ("wspr_colorado_2025_train.csv", "colorado"),
];

/// Each set, the SNR in 2500 Hz that it needs, and its weight. Whatever its size, a set of weight 1 counts
/// by the share of its variance that is left unexplained. Those that rest on one date count for less
/// than those of a season, and Perth has only one sender.
const SETS: [(&str, f64, f64); 5] = [
    ("atlanta", -20.0, 2.2),
    ("perth", -28.0, 0.8),
    ("march", -28.0, 0.7),
    ("july", -2.0, 0.8),
    ("colorado", -28.0, 1.3),
];

/// An RMS error of the field strengths of so much counts as such a set with no skill.
const FIELD_ERROR_DB: f64 = 7.5;

/// Few rows lie above the MUF, yet operators decide there. So in the two networks the logarithm of the
/// closing ratio over the measured one counts too, with this weight, as far as it is beyond this allowance.
const CLOSING_WEIGHT: f64 = 1.4;
const CLOSING_ALLOWANCE: f64 = 0.28;
const NETWORKS: [&str; 2] = ["march", "july"];

const STEPS: usize = 4;

/// Each constant moves by this share of its range to find the slopes.
const NUDGE: f64 = 0.015;

/// Keeps a step from running along a direction that the data do not fix.
const DAMPING: f64 = 0.02 * NUDGE * NUDGE;

/// A constant, and the bounds within which it keeps its physical meaning.
struct Constant<'a>(&'a mut f64, f64, f64);

fn constants(calibration: &mut Calibration) -> [Constant<'_>; 14] {
    let c = calibration;
    [
        Constant(&mut c.excess_db, 3.0, 15.0),
        Constant(&mut c.excess_db_per_decade, 0.0, 15.0),
        Constant(&mut c.absorption_scale, 0.5, 2.0),
        Constant(&mut c.e_hop_absorption, 0.0, 3.0),
        Constant(&mut c.saturation_db, 20.0, 300.0),
        Constant(&mut c.auroral_median, 0.3, 2.0),
        Constant(&mut c.auroral_spread, 0.3, 1.6),
        Constant(&mut c.foes_floor_mhz, 0.0, 3.0),
        Constant(&mut c.sporadic_patch_mhz, 0.0, 40.0),
        // The data bank would have it stronger, at which 100 W of SSB would work in the skip zone.
        Constant(&mut c.ground_scatter_db, 10.5, 30.0),
        // Only one pair of stations measures this floor, which is known to lie about 70 dB down.
        Constant(&mut c.ionoscatter_db, 68.0, 72.0),
        // The data bank lacks the hours that were too weak to measure, so it would make the duct stronger
        // and wider. But of long-distance FT8 spots only 0.4 % lie above 1.6 times the MUF, and 15 m
        // is seldom open over the pole on a winter night. These bounds keep to that.
        Constant(&mut c.duct_db, 21.5, 45.0),
        Constant(&mut c.duct_db_per_decade, 35.0, 80.0),
        Constant(&mut c.patch_spread, 0.05, 0.158),
    ]
}

struct Data {
    fields: Vec<TracedMeasurements>,
    reports: Vec<TracedReports>,
}

/// The errors of a calibration, and how they change when each constant is nudged.
struct Slopes {
    at: Calibration,
    errors: DVector<f64>,
    changes: DMatrix<f64>,
}

impl Data {
    fn predict_reports(&self, calibration: &Calibration) -> Vec<PredictedReport> {
        self.reports.par_iter().flat_map_iter(|path| path.predict(calibration)).collect()
    }

    /// Those of the field strengths come first.
    fn errors(&self, calibration: &Calibration) -> DVector<f64> {
        let fields = self.fields.par_iter().flat_map_iter(|path| path.predict(calibration));
        let mut errors: Vec<f64> = fields.map(|row| row.error_db()).collect();
        let per_db = (FIELD_ERROR_DB * (errors.len() as f64).sqrt()).recip();
        for error in &mut errors {
            *error *= per_db;
        }
        let reports = self.predict_reports(calibration);
        for score in ReceptionScores::new(&reports).sets {
            let rows = reports.iter().filter(|row| row.report.set == score.set);
            let squares: f64 =
                rows.clone().map(|row| (row.report.heard_share - score.heard_share).powi(2)).sum();
            let weight = SETS.iter().find(|set| set.0 == score.set).map_or(1.0, |set| set.2)
                / squares.sqrt();
            errors.extend(
                rows.map(|row| weight * (score.scale * row.reliability - row.report.heard_share)),
            );
            let closing = score
                .closing_ratio
                .zip(score.measured_closing_ratio)
                .filter(|_| NETWORKS.contains(&&*score.set));
            errors.extend(closing.map(|(predicted, measured)| {
                CLOSING_WEIGHT * ((predicted / measured).ln().abs() - CLOSING_ALLOWANCE).max(0.0)
            }));
        }
        errors.into()
    }

    fn slopes(&self, mut at: Calibration) -> Slopes {
        let errors = self.errors(&at);
        let columns = (0..constants(&mut at).len()).map(|index| {
            let mut nudged = at;
            let Constant(value, least, most) = &mut constants(&mut nudged)[index];
            **value += NUDGE * (*most - *least);
            self.errors(&nudged) - &errors
        });
        Slopes { at, changes: DMatrix::from_columns(&columns.collect::<Vec<_>>()), errors }
    }

    fn show(&self, title: &str, calibration: &Calibration) {
        let fields: Vec<_> =
            self.fields.iter().flat_map(|path| path.predict(calibration)).collect();
        let reports = ReceptionScores::new(&self.predict_reports(calibration));
        println!("\n{title}\n{}\n{reports}", FieldScores::new(&fields));
    }
}

impl Slopes {
    /// One Gauss-Newton step on the rows that count. A constant that would leave its bounds is held there.
    fn step(&self, counts: impl Fn(usize) -> bool) -> Calibration {
        /// Outweighs all the data.
        const HOLD: f64 = 1e6;
        let rows: Vec<usize> = (0..self.errors.len()).filter(|&row| counts(row)).collect();
        let changes = self.changes.select_rows(&rows);
        let mut normal = changes.tr_mul(&changes)
            + DMatrix::identity(changes.ncols(), changes.ncols()) * DAMPING;
        let mut downhill = -changes.tr_mul(&self.errors.select_rows(&rows));
        let mut held = BTreeSet::new();
        loop {
            let nudges =
                normal.clone().cholesky().expect("the damping makes it definite").solve(&downhill);
            let (mut next, held_before) = (self.at, held.len());
            for (i, Constant(value, least, most)) in constants(&mut next).into_iter().enumerate() {
                let size = NUDGE * (most - least);
                let (before, wanted) = (*value, *value + nudges[i] * size);
                *value = wanted.clamp(least, most);
                if *value != wanted && held.insert(i) {
                    normal[(i, i)] += HOLD;
                    downhill[i] += HOLD * (*value - before) / size;
                }
            }
            if held.len() == held_before {
                return next;
            }
        }
    }
}

/// The same for both directions, both ways round and every frequency between two stations.
fn pair(path: &TracedMeasurements) -> [[i64; 2]; 2] {
    let mut ends = [path.measurements[0].tx, path.measurements[0].rx]
        .map(|end| [end.lat_deg, end.lon_deg].map(|degrees| (degrees * 10.0) as i64));
    ends.sort_unstable();
    ends
}

fn read() -> Result<Data, Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [folder, indices] = &arguments[..] else {
        return Err("name the folder of measurements and the file of space weather".into());
    };
    let mut config = Config::default();
    config.space_weather.push(indices.clone());
    let (resources, job) = (Resources::new(config)?, Job::default());
    let bytes = |name: &str| std::fs::read(Path::new(folder).join(name));
    let mut reports = Vec::new();
    for (name, set) in REPORT_FILES {
        let named = |row: ReceptionRow| ReceptionRow { set: format!("{}{set}", row.set), ..row };
        reports.extend(ReceptionRow::read_all(&bytes(name)?)?.into_iter().map(named));
    }
    let thresholds = Thresholds(SETS.map(|(set, snr_db, _)| (set.into(), snr_db)).into());
    let fields = read_measurements(&bytes(FIELD_FILE)?)?;
    Ok(Data {
        fields: TracedMeasurements::trace_all(fields, &resources, &job, |path| path)?,
        reports: TracedReports::trace_all(reports, &thresholds, &resources, &job, |path| path)?,
    })
}

fn main() -> Result<(), Box<dyn Error>> {
    let data = read()?;
    data.show("With the constants in the source", &CALIBRATION);
    let fitted = (0..STEPS).fold(CALIBRATION, |at, _| data.slopes(at).step(|_| true));
    data.show(&format!("With {fitted:#.3?}"), &fitted);

    // Leaving a pair out moves the constants little, so one step from the full fit finds them.
    let slopes = data.slopes(fitted);
    let pairs_by_row: Vec<_> =
        data.fields.iter().flat_map(|path| path.measurements.iter().map(|_| pair(path))).collect();
    let mut predictions = Vec::new();
    for left_out in pairs_by_row.iter().collect::<BTreeSet<_>>() {
        let blind = slopes.step(|row| pairs_by_row.get(row) != Some(left_out));
        let paths = data.fields.iter().filter(|path| pair(path) == *left_out);
        predictions.extend(paths.flat_map(|path| path.predict(&blind)));
    }
    println!("With each pair of stations predicted from constants fitted without it");
    println!("{}", FieldScores::new(&predictions));
    Ok(())
}
