//! Predicts one station's trials for the antenna and noise that it is said to have.
//!
//! A trial's `Response` will not do here: it is linear over a few decibels, and a faulty antenna is tens of them out.

use rayon::prelude::*;

use super::offsets::{Comparison, QUANTILES};
use super::response::{MODES, USUAL_POWER_W, circuit_of};
use super::stations::Role;
use super::trials::Trial;
use crate::earth::compass_point;
use crate::environment::EnvironmentSpec;
use crate::job::{Job, Workload};
use crate::math::decibels;
use crate::propagation::{CALIBRATION, Reception, SampledIonosphere};
use crate::radio::station::Stations;
use crate::reports::REPORT_BANDWIDTH_HZ;
use crate::{Result, Warning};

const DAY_S: i64 = 86_400;

/// A trial with an SNR, and the end of it that the station is.
pub type OwnTrial = (Role, Trial);

/// A comparison for each trial, and the caveats on the drivers at their times. The trials are in order of time,
/// and `stations` has both ends for each [`Role`].
pub fn compare(
    trials: &[OwnTrial],
    stations: &[Stations; 2],
    spec: &EnvironmentSpec,
    job: &Job,
) -> Result<(Vec<Comparison>, Vec<Warning>)> {
    job.expect(Workload::Trials(trials.len()));
    job.announce(trials.len());
    let of_moments = trials.par_chunk_by(|a, b| a.1.time == b.1.time).map(|trials| {
        let spec = spec.at_time(trials[0].1.time);
        let drivers = spec.required_drivers()?;
        let model = spec.model.ionosphere(drivers)?;
        let ionosphere = SampledIonosphere::of_model(model.as_ref(), drivers, false);
        let all = trials.iter().map(|(role, trial)| {
            job.check()?;
            job.advance(1);
            Ok(comparison(*role, trial, &ionosphere, &stations[*role as usize]))
        });
        let warnings = spec.lookup.as_ref().map(|lookup| lookup.warnings.clone());
        Ok((all.collect::<Result<Vec<_>>>()?, warnings.unwrap_or_default()))
    });
    let (all, warnings): (Vec<_>, Vec<_>) = of_moments.collect::<Result<_>>()?;
    Ok((all.concat(), warnings.concat()))
}

fn comparison(
    role: Role,
    trial: &Trial,
    ionosphere: &SampledIonosphere<'_>,
    stations: &Stations,
) -> Comparison {
    let circuit = circuit_of(trial, ionosphere);
    let reception = Reception::new(&circuit, stations, &MODES, &CALIBRATION, trial.time);
    let snr = reception.assess(trial.frequency_mhz).snr;
    let power_db = decibels(trial.power_w.unwrap_or(USUAL_POWER_W) / stations.power_w);
    let threshold_dbhz = trial.threshold_db + decibels(REPORT_BANDWIDTH_HZ);
    let (own, other) = if role == Role::Tx { (trial.tx, trial.rx) } else { (trial.rx, trial.tx) };
    Comparison {
        reported_db: trial.snr_db.map_or(0.0, |snr_db| snr_db - trial.threshold_db),
        predicted_db: std::array::from_fn(|part| {
            snr.reached_dbhz((part as f64 + 0.5) / QUANTILES as f64) + power_db - threshold_dbhz
        }),
        frequency_mhz: trial.frequency_mhz,
        direction: compass_point(own.at().bearing_deg(other.at())),
        other: other.key,
        day: trial.time.as_second().div_euclid(DAY_S),
        spots: trial.spots as usize,
    }
}
