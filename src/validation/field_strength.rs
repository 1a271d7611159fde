//! Scores the predicted field strength against measurements.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use super::measurements::Measurement;
use super::traced::{TracedPath, for_each_group};
use crate::Result;
use crate::environment::Resources;
use crate::input::{Kp, Place, Time};
use crate::job::Job;
use crate::math::rounded;
use crate::predict::{CommonFields, RadioFields};
use crate::propagation::Calibration;

const BAND_EDGES_KM: [f64; 6] = [0.0, 1000.0, 3000.0, 7000.0, 12_000.0, f64::INFINITY];

/// The times that the circuits are drawn again, which fixes the interval to about 0.02 dB.
const RESAMPLINGS: usize = 2000;

/// The measurements of one path and hour, with their lattice.
pub struct TracedMeasurements {
    pub measurements: Vec<Measurement>,
    path: TracedPath,
}

/// What was predicted for one measurement.
#[derive(Debug, Clone)]
pub struct PredictedField {
    pub measurement: Measurement,
    pub field_dbuvm: f64,
    distance_km: f64,
    from_rays: bool,
}

impl TracedMeasurements {
    /// Traces each path and hour with 1 kW, isotropic antennas and Kp 2, and hands it to `keep`.
    pub fn trace_all<T: Send>(
        measurements: Vec<Measurement>,
        resources: &Resources,
        job: &Job,
        keep: impl Fn(Self) -> T + Sync,
    ) -> Result<Vec<T>> {
        let key = |row: &Measurement| {
            format!("{:?}", (row.tx, row.rx, row.way, row.time, row.sunspot_number))
        };
        for_each_group(measurements, key, job, |measurements| {
            let Measurement { tx, rx, way, time, sunspot_number, .. } = measurements[0];
            let common = CommonFields {
                tx: Some(Place::on_ground(tx)),
                rx: Some(Place::on_ground(rx)),
                path: Some(way.into()),
                time: Some(Time(time)),
                sunspot_number: Some(sunspot_number),
                kp: Some(Kp(2.0)),
                ..CommonFields::default()
            };
            let radio = RadioFields { power_w: Some(1000.0), ..RadioFields::default() };
            Ok(keep(Self { measurements, path: TracedPath::new(common, radio, resources)? }))
        })
    }

    pub fn predict(&self, calibration: &Calibration) -> Vec<PredictedField> {
        let reception = self.path.reception(calibration);
        let predict = |measurement: &Measurement| {
            let month = reception.assess(measurement.frequency_mhz);
            PredictedField {
                measurement: measurement.clone(),
                field_dbuvm: month.field_dbuvm(),
                distance_km: self.path.circuit.path.distance_km,
                from_rays: month.is_from_rays(),
            }
        };
        self.measurements.iter().map(predict).collect()
    }
}

impl PredictedField {
    pub fn error_db(&self) -> f64 {
        self.field_dbuvm - self.measurement.field_dbuvm
    }

    fn p533_error_db(&self) -> Option<f64> {
        Some(self.measurement.p533_dbuvm? - self.measurement.field_dbuvm)
    }
}

/// Prediction less measurement.
#[derive(Serialize)]
struct Errors {
    bias_db: f64,
    sd_db: f64,
    rms_db: f64,
}

impl Errors {
    fn of(errors_db: &[f64]) -> Self {
        let mean = |power: i32| {
            errors_db.iter().map(|error| error.powi(power)).sum::<f64>() / errors_db.len() as f64
        };
        let variance = (mean(2) - mean(1).powi(2)).max(0.0);
        Self {
            bias_db: rounded(mean(1), 2),
            sd_db: rounded(variance.sqrt(), 2),
            rms_db: rounded(mean(2).sqrt(), 2),
        }
    }
}

#[derive(Serialize)]
struct Band {
    distance_km: String,
    rows: usize,
    rows_from_rays: usize,
    hfray: Errors,
    /// Absent unless every row of the band has a prediction from P.533.
    p533: Option<Errors>,
}

/// hfray's RMS error less P.533's.
#[derive(Serialize)]
struct Difference {
    rms_db: f64,
    /// The range that holds 95 % of the values when whole circuits, each a path and a frequency,
    /// are drawn again with replacement.
    interval_db: [f64; 2],
}

impl Difference {
    fn of(predictions: &[PredictedField]) -> Option<Self> {
        // For each circuit: its rows, and the sums of the two squared errors.
        let mut circuits: BTreeMap<String, [f64; 3]> = BTreeMap::new();
        for row in predictions {
            let Measurement { tx, rx, way, frequency_mhz, .. } = row.measurement;
            let sums = circuits.entry(format!("{:?}", (tx, rx, way, frequency_mhz))).or_default();
            *sums = add(*sums, [1.0, row.error_db().powi(2), row.p533_error_db()?.powi(2)]);
        }
        let circuits: Vec<[f64; 3]> = circuits.into_values().collect();
        let difference_db = |[rows, ours, theirs]: [f64; 3]| {
            rounded((ours / rows).sqrt() - (theirs / rows).sqrt(), 2)
        };
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = || circuits[random.usize(..circuits.len())];
        let mut drawn_db: Vec<f64> = (0..RESAMPLINGS)
            .map(|_| difference_db((0..circuits.len()).fold([0.0; 3], |sums, _| add(sums, draw()))))
            .collect();
        drawn_db.sort_by(f64::total_cmp);
        Some(Self {
            rms_db: difference_db(circuits.iter().copied().fold([0.0; 3], add)),
            interval_db: [drawn_db[RESAMPLINGS / 40], drawn_db[RESAMPLINGS * 39 / 40]],
        })
    }
}

fn add(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// The errors by distance, and last over all rows. Every row is predicted.
#[derive(Serialize)]
pub struct FieldScores {
    bands: Vec<Band>,
    /// Absent unless every row has a prediction from P.533.
    less_p533: Option<Difference>,
}

impl FieldScores {
    /// There is at least one prediction.
    pub fn new(predictions: &[PredictedField]) -> Self {
        let band = |name: String, low_km: f64, high_km: f64| {
            let rows: Vec<_> = predictions
                .iter()
                .filter(|row| (low_km..high_km).contains(&row.distance_km))
                .collect();
            let ours: Vec<f64> = rows.iter().map(|row| row.error_db()).collect();
            let theirs: Option<Vec<f64>> = rows.iter().map(|row| row.p533_error_db()).collect();
            (!rows.is_empty()).then(|| Band {
                distance_km: name,
                rows: rows.len(),
                rows_from_rays: rows.iter().filter(|row| row.from_rays).count(),
                hfray: Errors::of(&ours),
                p533: theirs.as_deref().map(Errors::of),
            })
        };
        let parts = BAND_EDGES_KM.windows(2).filter_map(|edges| {
            let name = if edges[1].is_finite() {
                format!("{}-{}", edges[0], edges[1])
            } else {
                format!("over {}", edges[0])
            };
            band(name, edges[0], edges[1])
        });
        Self {
            bands: parts.chain(band("all".into(), 0.0, f64::INFINITY)).collect(),
            less_p533: Difference::of(predictions),
        }
    }
}

impl fmt::Display for FieldScores {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "Predicted less measured field strength, dB\n")?;
        writeln!(
            out,
            "| Distance, km |  Rows | From rays | hfray bias |    SD |   RMS | P.533 bias |    SD |   RMS |"
        )?;
        writeln!(
            out,
            "|--------------|------:|----------:|-----------:|------:|------:|-----------:|------:|------:|"
        )?;
        let cells = |errors: Option<&Errors>| match errors {
            Some(Errors { bias_db, sd_db, rms_db }) => {
                format!("{bias_db:>+10.2} | {sd_db:>5.2} | {rms_db:>5.2}")
            }
            None => format!("{:>10} | {0:>5} | {0:>5}", "-"),
        };
        for Band { distance_km, rows, rows_from_rays, hfray, p533 } in &self.bands {
            writeln!(
                out,
                "| {distance_km:<12} | {rows:>5} | {rows_from_rays:>9} | {} | {} |",
                cells(Some(hfray)),
                cells(p533.as_ref())
            )?;
        }
        if let Some(Difference { rms_db, interval_db: [low_db, high_db] }) = self.less_p533 {
            writeln!(
                out,
                "\nhfray's RMS less P.533's is {rms_db:+.2} dB; 95 % of resamplings of the circuits give {low_db:+.2} to {high_db:+.2}."
            )?;
        }
        Ok(())
    }
}
