//! Scores the predicted field strength against measurements.

use std::collections::BTreeMap;
use std::fmt;

use rayon::prelude::*;
use serde::Serialize;

use super::measurements::Measurement;
use crate::Result;
use crate::environment::{CommonFields, Resources};
use crate::input::{Place, Time};
use crate::job::Job;
use crate::link::budget::Reception;
use crate::link::calibration::Calibration;
use crate::link::passage::Passage;
use crate::math::{Vec3, rounded};
use crate::predict::RadioFields;
use crate::predict::planning::outlook::{Findings, Found, entry_gyro_mhz, footprint};
use crate::predict::planning::system::QUICK_DEPTH_DB;
use crate::radio::station::Stations;
use crate::smoothing::Method;

const BAND_EDGES_KM: [f64; 6] = [0.0, 1000.0, 3000.0, 7000.0, 12_000.0, f64::INFINITY];

/// The rays behind the measurements of one path at one hour, which no calibration changes.
pub struct Evidence {
    pub measurements: Vec<Measurement>,
    station: Stations,
    passage: Passage,
    gyro_mhz: Vec3,
    found: Vec<Found>,
}

impl Evidence {
    /// Traces each path and hour as a forecast does, with 1 kW, isotropic antennas and Kp 2.
    pub fn gather(
        measurements: Vec<Measurement>,
        resources: &Resources,
        job: &Job,
    ) -> Result<Vec<Self>> {
        let mut groups: BTreeMap<String, Vec<Measurement>> = BTreeMap::new();
        for row in measurements {
            groups
                .entry(format!("{:?}", (row.tx, row.rx, row.way, row.time, row.sunspot_number)))
                .or_default()
                .push(row);
        }
        job.announce(groups.values().map(Vec::len).sum());
        let groups: Vec<_> = groups.into_values().collect();
        groups
            .into_par_iter()
            .with_max_len(1)
            .map(|measurements| Self::trace(measurements, resources, job))
            .collect()
    }

    fn trace(measurements: Vec<Measurement>, resources: &Resources, job: &Job) -> Result<Self> {
        let Measurement { tx, rx, way, time, sunspot_number, .. } = measurements[0];
        let mut common = CommonFields {
            tx: Some(Place::on_ground(tx)),
            rx: Some(Place::on_ground(rx)),
            path: Some(way),
            time: Some(Time(time)),
            sunspot_number: Some(sunspot_number),
            kp: Some(crate::input::Kp(2.0)),
            ..CommonFields::default()
        };
        common.default_method(Method::Spline);
        let frequencies_mhz: Vec<f64> = measurements.iter().map(|row| row.frequency_mhz).collect();
        let task = RadioFields { power_w: Some(1000.0), ..RadioFields::default() }.resolve(
            common,
            &frequencies_mhz,
            QUICK_DEPTH_DB,
            resources,
        )?;
        let prepared = task.checked.prepare(&footprint(&task), resources, job)?;
        let Findings { passage, found, .. } =
            Findings::trace(&task, &prepared, &frequencies_mhz, job)?;
        let gyro_mhz = entry_gyro_mhz(prepared.environment.medium(), &prepared.route);
        Ok(Self { measurements, station: task.station, passage, gyro_mhz, found })
    }

    /// For each measurement, the predicted field strength and whether it came from rays.
    pub fn predict(&self, calibration: &Calibration) -> Vec<(f64, bool)> {
        let reception = Reception::new(
            &self.station,
            &self.passage,
            calibration,
            self.gyro_mhz,
            self.measurements[0].time,
        );
        let predict = |row: &Measurement| {
            let found = &self.found
                [self.found.partition_point(|found| found.frequency_mhz < row.frequency_mhz)];
            let signal = reception.assess(row.frequency_mhz, &found.arrivals);
            (signal.field_dbuvm, signal.from_rays)
        };
        self.measurements.iter().map(predict).collect()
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

/// The errors by distance, and last over all rows. Every row is predicted.
#[derive(Serialize)]
pub struct Scores {
    bands: Vec<Band>,
}

impl Scores {
    /// `predictions` holds what [`Evidence::predict`] gave for each piece of evidence.
    pub fn new(evidence: &[Evidence], predictions: &[Vec<(f64, bool)>]) -> Self {
        let band = |name: String, low_km: f64, high_km: f64| {
            let inside = evidence
                .iter()
                .zip(predictions)
                .filter(|(piece, _)| (low_km..high_km).contains(&piece.passage.distance_km));
            let rows: Vec<_> = inside
                .flat_map(|(piece, predicted)| piece.measurements.iter().zip(predicted))
                .collect();
            let ours: Vec<f64> =
                rows.iter().map(|(row, predicted)| predicted.0 - row.field_dbuvm).collect();
            let theirs: Option<Vec<f64>> =
                rows.iter().map(|(row, _)| Some(row.p533_dbuvm? - row.field_dbuvm)).collect();
            (!rows.is_empty()).then(|| Band {
                distance_km: name,
                rows: rows.len(),
                rows_from_rays: rows.iter().filter(|(_, predicted)| predicted.1).count(),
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
        Self { bands: parts.chain(band("all".into(), 0.0, f64::INFINITY)).collect() }
    }
}

impl fmt::Display for Scores {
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
        Ok(())
    }
}
