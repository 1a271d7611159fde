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

/// Each constant, with the least value that keeps its physical meaning.
fn constants(calibration: &mut Calibration) -> [(&mut f64, f64); CONSTANTS] {
    let c = calibration;
    [
        (&mut c.excess_db, 0.0),
        (&mut c.excess_db_per_decade, 0.0),
        (&mut c.absorption_scale, 0.1),
        // Land must cost more than sea.
        (&mut c.ground_share, 0.25),
        (&mut c.saturation_db, 5.0),
        // Two rays merge at a caustic.
        (&mut c.caustic_cap_db, 3.0),
        (&mut c.muf_spread, 0.02),
        (&mut c.above_muf_width, 0.1),
        (&mut c.auroral_db, 0.0),
        // The equatorward edge of the diffuse aurora (Starkov 1994).
        (&mut c.auroral_lat_deg, 62.0),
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
            constants(&mut calibration).map(|(constant, _)| 0.03 * constant.abs().clamp(0.1, 10.0));
        let room = constants(&mut calibration).map(|(constant, least)| *constant - least);
        let columns: [Vec<f64>; CONSTANTS] = std::array::from_fn(|i| {
            let mut nudged = calibration;
            *constants(&mut nudged)[i].0 += nudges[i];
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
                moves[i] = moves[i].max(-room[i] / nudges[i]);
            }
        }
        for (i, (constant, _)) in constants(&mut calibration).into_iter().enumerate() {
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

    let fitted = fit(&evidence.iter().collect::<Vec<_>>(), CALIBRATION, 6);
    report(
        &format!("With {fitted:#.3?}"),
        evidence.iter().map(|piece| piece.predict(&fitted)).collect(),
    );

    let mut predictions = vec![Vec::new(); evidence.len()];
    for left_out in evidence.iter().map(pair).collect::<BTreeSet<_>>() {
        let rest: Vec<&Evidence> =
            evidence.iter().filter(|piece| pair(piece) != left_out).collect();
        let blind = fit(&rest, fitted, if rest.len() * 50 < evidence.len() * 49 { 5 } else { 1 });
        for (piece, predicted) in
            evidence.iter().zip(&mut predictions).filter(|(piece, _)| pair(piece) == left_out)
        {
            *predicted = piece.predict(&blind);
        }
    }
    report("With each pair of stations predicted from constants fitted without it", predictions);
    Ok(())
}
