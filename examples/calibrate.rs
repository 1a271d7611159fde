//! Fits the constants of the planner to measured field strengths and reception reports together, and
//! checks them by leaving each pair of stations out in turn.
//!
//!     cargo run --release --features internals --example calibrate -- \
//!         fields.csv reports.csv SW-All.csv [SET=REQUIRED_SNR_DB]...

use std::collections::BTreeSet;
use std::error::Error;

use hfray::Config;
use hfray::internals::{
    CALIBRATION, Calibration, FieldScores, Job, ReceptionScores, Report, Resources, Thresholds,
    TracedMeasurements, TracedReports, read_measurements,
};
use rayon::prelude::*;

const CONSTANTS: usize = 10;

/// A report that is wrong by one standard deviation of its set counts as a field strength that is
/// out by this much. Only the reports say when a signal is absent, so they are given about as much
/// pull on the constants as the field strengths have.
const REPORT_WEIGHT_DB: f64 = 28.0;

const STEPS: usize = 4;

/// A constant, and the bounds within which it keeps its physical meaning.
struct Constant<'a>(&'a mut f64, f64, f64);

fn constants(calibration: &mut Calibration) -> [Constant<'_>; CONSTANTS] {
    let c = calibration;
    [
        Constant(&mut c.excess_db, 3.0, 15.0),
        Constant(&mut c.excess_db_per_decade, 0.0, 15.0),
        Constant(&mut c.absorption_scale, 0.5, 2.0),
        Constant(&mut c.e_hop_absorption, 0.0, 3.0),
        Constant(&mut c.saturation_db, 20.0, 300.0),
        // The maps' own error. At Slough it is 0.8 MHz, beside 0.86 from day to day.
        Constant(&mut c.median_error, 0.08, 0.15),
        Constant(&mut c.scatter_db, 3.0, 40.0),
        Constant(&mut c.scatter_db_per_decade, 0.0, 60.0),
        Constant(&mut c.scatter_fade_db, 10.0, 100.0),
        // The scores hardly depend on it. It is held low, since to call a closed band open is worse
        // than to miss an opening that the answer shows apart.
        Constant(&mut c.sporadic_share, 0.0, 0.3),
    ]
}

struct Data {
    fields: Vec<TracedMeasurements>,
    reports: Vec<TracedReports>,
}

/// The errors of a calibration, and how they change when each constant moves by its nudge.
struct Slopes {
    at: Calibration,
    errors: Vec<f64>,
    nudges: [f64; CONSTANTS],
    columns: [Vec<f64>; CONSTANTS],
}

impl Data {
    /// Those of the field strengths come first.
    fn errors(&self, calibration: &Calibration) -> Vec<f64> {
        let fields = self.fields.par_iter().flat_map_iter(|path| path.predict(calibration));
        let mut errors: Vec<f64> = fields.map(|row| row.error_db()).collect();
        let reports: Vec<_> =
            self.reports.par_iter().flat_map_iter(|path| path.predict(calibration)).collect();
        for score in ReceptionScores::new(&reports).sets {
            let weight = REPORT_WEIGHT_DB / (score.heard_share * (1.0 - score.heard_share)).sqrt();
            let rows = reports.iter().filter(|row| row.set == score.set);
            errors.extend(
                rows.map(|row| weight * (score.scale * row.reliability - f64::from(row.heard))),
            );
        }
        errors
    }

    fn slopes(&self, mut at: Calibration) -> Slopes {
        let errors = self.errors(&at);
        let nudges = constants(&mut at).map(|Constant(_, least, most)| 0.01 * (most - least));
        let columns = std::array::from_fn(|i| {
            let mut nudged = at;
            *constants(&mut nudged)[i].0 += nudges[i];
            self.errors(&nudged).iter().zip(&errors).map(|(after, before)| after - before).collect()
        });
        Slopes { at, errors, nudges, columns }
    }

    fn show(&self, title: &str, calibration: &Calibration) {
        let fields: Vec<_> =
            self.fields.iter().flat_map(|path| path.predict(calibration)).collect();
        let reports: Vec<_> =
            self.reports.iter().flat_map(|path| path.predict(calibration)).collect();
        println!("\n{title}\n{}\n{}", FieldScores::new(&fields), ReceptionScores::new(&reports));
    }
}

impl Slopes {
    /// One Gauss-Newton step within the bounds, on the rows that count, solved by Gauss-Seidel sweeps.
    fn step(&self, counts: impl Fn(usize) -> bool) -> Calibration {
        /// Keeps a step from running along a direction that the data do not fix.
        const DAMPING: f64 = 1.002;
        const SWEEPS: usize = 5000;
        let rows: Vec<usize> = (0..self.errors.len()).filter(|&row| counts(row)).collect();
        let dot = |a: &[f64], b: &[f64]| rows.iter().map(|&row| a[row] * b[row]).sum::<f64>();
        let normal = self.columns.each_ref().map(|a| self.columns.each_ref().map(|b| dot(a, b)));
        let downhill = self.columns.each_ref().map(|column| -dot(column, &self.errors));
        let (mut next, mut moves) = (self.at, [0.0; CONSTANTS]);
        let bounds = constants(&mut next);
        for _ in 0..SWEEPS {
            for (i, Constant(value, least, most)) in bounds.iter().enumerate() {
                let pull: f64 =
                    (0..CONSTANTS).filter(|&j| j != i).map(|j| normal[i][j] * moves[j]).sum();
                moves[i] = ((downhill[i] - pull) / (DAMPING * normal[i][i] + 1e-9))
                    .clamp((least - **value) / self.nudges[i], (most - **value) / self.nudges[i]);
            }
        }
        for (i, Constant(value, ..)) in bounds.into_iter().enumerate() {
            *value += moves[i] * self.nudges[i];
        }
        next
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
    let [fields, reports, indices, thresholds @ ..] = &arguments[..] else {
        return Err("name the files of field strengths, of reports and of space weather".into());
    };
    let thresholds = Thresholds(
        thresholds.iter().map(|text| Thresholds::parse(text)).collect::<Result<_, _>>()?,
    );
    let mut config = Config::default();
    config.space_weather.push(indices.clone());
    let (resources, job) = (Resources::new(config)?, Job::default());
    let (fields, reports) =
        (read_measurements(&std::fs::read(fields)?)?, Report::read_all(&std::fs::read(reports)?)?);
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
