//! What the planner expects of a trial, and how that changes with each thing that can be learnt.

use super::trials::Trial;
use crate::earth::{EARTH_RADIUS_KM, Position};
use crate::math::{decibels, normal_deviations};
use crate::propagation::{
    CALIBRATION, Circuit, Correction, GreatCircle, Plane, RayLimits, Reception, SampledIonosphere,
    SnrDistribution,
};
use crate::radio::station::Stations;
use crate::ray::Mode;
use crate::reports::REPORT_BANDWIDTH_HZ;

/// Chosen: that of a sender who states none, as is usual in FT8 and CW.
pub const USUAL_POWER_W: f64 = 50.0;

/// Chosen: the slopes are taken over these steps to either side, each about as large as a usual departure.
const LEVEL_STEP_DB: f64 = 6.0;
const LN_FOF2_STEP: f64 = 0.1;
const LN_FOES_STEP: f64 = 0.3;

/// What reports can correct. They index the slopes of a [`Margin`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    LevelDb,
    LnFof2,
    LnFoes,
}

/// How far the prediction lies above some SNR, in standard deviations: the probit of the reliability.
#[derive(Debug, Clone, Copy, Default)]
pub struct Margin {
    pub deviations: f32,
    /// With each [`Quantity`].
    pub slopes: [f32; 3],
}

impl Margin {
    /// How much these departures add to it.
    pub fn gain(&self, departures: [f32; 3]) -> f32 {
        self.slopes[0] * departures[0]
            + self.slopes[1] * departures[1]
            + self.slopes[2] * departures[2]
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Response {
    pub over_threshold: Margin,
    /// Over the SNR that was reported, if any was.
    pub over_report: Option<Margin>,
    /// The mean take-off angle.
    pub elevation_deg: f32,
}

/// The short way from one place to another, and its length.
pub fn short_way(tx: Position, rx: Position) -> (GreatCircle, f64) {
    (
        GreatCircle::new(tx, tx.bearing_deg(rx), EARTH_RADIUS_KM),
        tx.up().angle_to(rx.up()) * EARTH_RADIUS_KM,
    )
}

/// Both magneto-ionic waves carry a report.
pub const MODES: [Mode; 2] = [Mode::Ordinary, Mode::Extraordinary];

/// The rays of a trial's path, round its frequency.
pub fn circuit_of(trial: &Trial, ionosphere: &SampledIonosphere<'_>) -> Circuit {
    let (circle, distance_km) = short_way(trial.tx.at(), trial.rx.at());
    let plane = Plane::sample(ionosphere, circle, distance_km);
    Circuit::trace_for(ionosphere, &plane, RayLimits::default(), trial.frequency_mhz)
}

impl Response {
    /// `stations` are those at both ends, but for their power.
    pub fn new(trial: &Trial, ionosphere: &SampledIonosphere<'_>, stations: &Stations) -> Self {
        let circuit = circuit_of(trial, ionosphere);
        let reception = Reception::new(&circuit, stations, &MODES, &CALIBRATION, trial.time);
        let snr_with = |ln_fof2: f64, ln_foes: f64| {
            let correction = |_| Correction { ln_fof2, ln_foes, ..Correction::default() };
            reception.corrected(&correction).assess(trial.frequency_mhz).snr
        };
        let usual = reception.assess(trial.frequency_mhz);
        let f_layer = [-LN_FOF2_STEP, LN_FOF2_STEP].map(|step| snr_with(step, 0.0));
        let sporadic = [-LN_FOES_STEP, LN_FOES_STEP].map(|step| snr_with(0.0, step));

        let power_db = decibels(trial.power_w.unwrap_or(USUAL_POWER_W) / stations.power_w);
        let margin = |snr_db: f64| {
            let needed_dbhz = snr_db + decibels(REPORT_BANDWIDTH_HZ) - power_db;
            let over = |snr: &SnrDistribution, more_db: f64| {
                normal_deviations(snr.reliability(needed_dbhz - more_db))
            };
            let changes = [
                (over(&usual.snr, LEVEL_STEP_DB) - over(&usual.snr, -LEVEL_STEP_DB))
                    / LEVEL_STEP_DB,
                (over(&f_layer[1], 0.0) - over(&f_layer[0], 0.0)) / LN_FOF2_STEP,
                (over(&sporadic[1], 0.0) - over(&sporadic[0], 0.0)) / LN_FOES_STEP,
            ];
            Margin {
                deviations: over(&usual.snr, 0.0) as f32,
                slopes: changes.map(|change| change as f32 / 2.0),
            }
        };
        let elevation_deg =
            usual.elevation_deg().unwrap_or(circuit.path.field.elevation_rad.to_degrees());
        Self {
            over_threshold: margin(trial.threshold_db),
            over_report: trial.snr_db.map(margin),
            elevation_deg: elevation_deg as f32,
        }
    }
}
