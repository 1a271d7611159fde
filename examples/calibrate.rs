//! Fits the ten constants of the link budget to measurements, and checks them by leaving each
//! pair of stations out in turn.
//!
//!     cargo run --release --features internals --example calibrate -- measurements.csv

use std::collections::BTreeSet;
use std::error::Error;

use hfray::internals::{CALIBRATION, Calibration, Evidence, Job, Scores, read_measurements};
use hfray::{Config, Predictor};
use rayon::prelude::*;

const CONSTANTS: usize = 10;

/// Two rays merge at a caustic, so its gain is not allowed under this.
const LEAST_CAUSTIC_CAP_DB: f64 = 3.0;

fn constants(calibration: &mut Calibration) -> [&mut f64; CONSTANTS] {
    let c = calibration;
    [
        &mut c.excess_db,
        &mut c.excess_db_per_decade,
        &mut c.absorption_scale,
        &mut c.ground_share,
        &mut c.saturation_db,
        &mut c.caustic_cap_db,
        &mut c.muf_spread,
        &mut c.above_muf_width,
        &mut c.auroral_db,
        &mut c.auroral_lat_deg,
    ]
}

fn errors_db(evidence: &[&Evidence], calibration: &Calibration) -> Vec<f64> {
    let errors = |piece: &&Evidence| -> Vec<f64> {
        piece
            .predict(calibration)
            .iter()
            .zip(&piece.measurements)
            .map(|(predicted, row)| predicted.0 - row.field_dbuvm)
            .collect()
    };
    evidence.par_iter().flat_map_iter(errors).collect()
}

/// Least squares by damped Gauss-Newton steps, each solved by Gauss-Seidel sweeps.
fn fit(evidence: &[&Evidence], mut calibration: Calibration, steps: usize) -> Calibration {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    for _ in 0..steps {
        let errors = errors_db(evidence, &calibration);
        // The change in the errors when each constant moves by its nudge.
        let nudges =
            constants(&mut calibration).map(|constant| 0.03 * constant.abs().clamp(0.1, 10.0));
        let columns: [Vec<f64>; CONSTANTS] = std::array::from_fn(|i| {
            let mut nudged = calibration;
            *constants(&mut nudged)[i] += nudges[i];
            errors_db(evidence, &nudged)
                .iter()
                .zip(&errors)
                .map(|(after, before)| after - before)
                .collect()
        });
        let normal = columns.each_ref().map(|a| columns.each_ref().map(|b| dot(a, b)));
        let downhill = columns.each_ref().map(|column| -dot(column, &errors));
        let mut moves = [0.0; CONSTANTS];
        for _ in 0..5000 {
            for i in 0..CONSTANTS {
                let others = dot(&normal[i], &moves) - normal[i][i] * moves[i];
                moves[i] =
                    ((downhill[i] - others) / (1.002 * normal[i][i] + 1e-9)).clamp(-15.0, 15.0);
                if i == 5 {
                    moves[i] = moves[i]
                        .max((LEAST_CAUSTIC_CAP_DB - calibration.caustic_cap_db) / nudges[i]);
                }
            }
        }
        for (i, constant) in constants(&mut calibration).into_iter().enumerate() {
            *constant += moves[i] * nudges[i];
        }
    }
    calibration
}

/// The same for both directions, both ways round and every frequency between two stations.
fn pair(piece: &Evidence) -> [[i64; 2]; 2] {
    let mut ends = [piece.measurements[0].tx, piece.measurements[0].rx]
        .map(|end| [end.lat_deg, end.lon_deg].map(|degrees| (degrees * 10.0) as i64));
    ends.sort_unstable();
    ends
}

fn main() -> Result<(), Box<dyn Error>> {
    let file = std::env::args().nth(1).ok_or("name a CSV file of measurements")?;
    let measurements = read_measurements(&std::fs::read(file)?)?;
    let evidence =
        Evidence::gather(measurements, &Predictor::new(Config::default())?, &Job::default())?;
    let report = |title: &str, predictions: Vec<_>| {
        println!("\n{title}\n{}", Scores::new(&evidence, &predictions));
    };
    report(
        "With the constants in the source",
        evidence.iter().map(|piece| piece.predict(&CALIBRATION)).collect(),
    );

    let fitted = fit(&evidence.iter().collect::<Vec<_>>(), CALIBRATION, 8);
    report(
        &format!("With {fitted:#.3?}"),
        evidence.iter().map(|piece| piece.predict(&fitted)).collect(),
    );

    let mut predictions = vec![Vec::new(); evidence.len()];
    for left_out in evidence.iter().map(pair).collect::<BTreeSet<_>>() {
        let rest: Vec<&Evidence> =
            evidence.iter().filter(|piece| pair(piece) != left_out).collect();
        let blind = fit(&rest, fitted, if rest.len() * 50 < evidence.len() * 49 { 8 } else { 2 });
        for (piece, predicted) in
            evidence.iter().zip(&mut predictions).filter(|(piece, _)| pair(piece) == left_out)
        {
            *predicted = piece.predict(&blind);
        }
    }
    report("With each pair of stations predicted from constants fitted without it", predictions);
    Ok(())
}
