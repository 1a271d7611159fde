//! The lowest usable frequency.

use super::budget::Reception;
use super::circuit::Circuit;
use crate::Result;
use crate::job::Job;

const LOWEST_MHZ: f64 = 2.0;

/// The widest ratio between frequencies that are tried.
const RUNG: f64 = 1.35;

/// Rays are never this much stronger than the estimate, so a frequency that far short is not traced.
const HOPELESS_DB: f64 = 16.0;

/// Only the strongest tubes matter to the sum.
const DEPTH_DB: f64 = 8.0;

/// The lowest frequency that has the required reliability. `known` holds frequencies that have been
/// assessed already, each with its margin, and the answer is consistent with those.
pub fn luf_mhz(
    circuit: &Circuit<'_>,
    reception: &Reception<'_>,
    known: &[(f64, f64)],
    job: &Job,
) -> Result<Option<f64>> {
    let gain_db = |frequency_mhz, elevation_deg| {
        reception.station.gain_db(reception.bearings_deg, frequency_mhz, elevation_deg)
    };
    let margin_db = |frequency_mhz: f64| -> Result<f64> {
        let estimated_db = reception.margin_db(
            reception.snr(frequency_mhz, reception.estimate(frequency_mhz).received_dbw),
        );
        if estimated_db < -HOPELESS_DB {
            return Ok(estimated_db);
        }
        let rays = circuit.scan(&[frequency_mhz], DEPTH_DB, &gain_db, job)?;
        Ok(reception.margin_db(reception.assess(frequency_mhz, &rays[0].passing).snr))
    };
    let top_mhz = reception.passage.muf_mhz.unwrap_or(0.0);
    let mut failed: Option<(f64, f64)> = None;
    loop {
        let (last_mhz, rung_mhz) = failed
            .map_or((LOWEST_MHZ - 1e-9, LOWEST_MHZ), |(mhz, _)| (mhz, (mhz * RUNG).min(top_mhz)));
        if last_mhz >= top_mhz {
            return Ok(None);
        }
        let within_reach = known.iter().filter(|(mhz, _)| *mhz > last_mhz && *mhz <= rung_mhz);
        let trial = match within_reach.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some(&trial) => trial,
            None => (rung_mhz, margin_db(rung_mhz)?),
        };
        match failed {
            _ if trial.1 < 0.0 => failed = Some(trial),
            None => return Ok(Some(LOWEST_MHZ)),
            Some(under) => {
                let guess_mhz = crossing_mhz(under, trial);
                let guess = (guess_mhz, margin_db(guess_mhz)?);
                return Ok(Some(if guess.1 < 0.0 {
                    crossing_mhz(guess, trial)
                } else {
                    crossing_mhz(under, guess)
                }));
            }
        }
    }
}

/// Where the margin reaches zero, between a frequency that fails and one that works.
fn crossing_mhz((low_mhz, short_db): (f64, f64), (high_mhz, spare_db): (f64, f64)) -> f64 {
    low_mhz * (high_mhz / low_mhz).powf(short_db / (short_db - spare_db))
}
