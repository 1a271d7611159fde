//! Works out how a circuit does at one instant, and words the result.

use jiff::Timestamp;
use rayon::prelude::*;

use super::system::Task;
use super::{FieldMethod, LinkFrequency, LinkPath, NoPath, Outlook, SporadicPath};
use crate::Result;
use crate::environment::{FittedPath, Route};
use crate::job::Job;
use crate::link::arrival::Arrival;
use crate::link::budget::{Assessment, Reception, Strength};
use crate::link::calibration::CALIBRATION;
use crate::link::circuit::{Circuit, Rays};
use crate::link::luf::luf_mhz;
use crate::link::passage::{Epoch, Passage};
use crate::link::radial::Radial;
use crate::link::reliability::MufDeciles;
use crate::link::sounding::{Layer, Sounding};
use crate::link::sporadic;
use crate::link::survey::{OPAQUE_DB, Shot};
use crate::math::{Vec3, rounded};
use crate::predict::trace;
use crate::ray::{LIGHT_KM_PER_S, Medium};
use crate::smoothing::Footprint;

/// Frequencies are traced this many at a time, which fills the lanes and bounds the memory.
const BATCH: usize = 12;

/// Paths this near the strongest count towards the multipath spread.
const MULTIPATH_DB: f64 = 10.0;

const LEAST_SPORADIC_PROBABILITY: f64 = 1e-3;

/// That of a trace along the path, so that the two share a fit; wider near the antipode.
pub fn footprint(task: &Task) -> Footprint {
    let route = &task.checked.route;
    let (mut footprint, distance_km) =
        (trace::default_footprint(route), route.distance_km().unwrap_or(0.0));
    for offset_deg in task.search.azimuth_offsets_deg(distance_km, route.earth_radius_km) {
        footprint.cover(route.bearing_deg + offset_deg, distance_km);
    }
    footprint
}

/// The gyrofrequency vector where a station's rays enter the ionosphere.
pub fn entry_gyro_mhz(medium: &dyn Medium, route: &Route) -> Vec3 {
    Sounding::new(medium, route.tx.up()).gyro_mhz
}

/// What is kept of the rays at one frequency once their fans are dropped.
pub struct Found {
    pub frequency_mhz: f64,
    pub arrivals: Vec<Arrival>,
    /// If there are none: why, and how near the best ray came.
    failure: Option<(NoPath, Option<f64>)>,
}

/// The rays of a circuit at some frequencies, and what else lies along it.
pub struct Findings<'a> {
    pub circuit: Circuit<'a>,
    pub passage: Passage,
    /// One for each different frequency, ascending.
    pub found: Vec<Found>,
    muf_layer: Option<Layer>,
    epoch: Option<Epoch>,
}

impl<'a> Findings<'a> {
    pub fn trace(
        task: &'a Task,
        prepared: &'a FittedPath,
        frequencies_mhz: &[f64],
        job: &Job,
    ) -> Result<Self> {
        let FittedPath { environment, route, .. } = prepared;
        let (medium, distance_km) = (environment.medium(), route.distance_km().unwrap_or(0.0));
        let radial = Radial::new(route.tx, route.bearing_deg, route.earth_radius_km);
        let epoch = environment.drivers().map(Epoch::new);
        let mut passage = Passage::new(medium, radial, distance_km, epoch.as_ref());
        let circuit = Circuit::new(medium, radial, distance_km, &task.search);
        let bearings_deg = passage.bearings_deg();
        let gain_db = |frequency_mhz, elevation_deg| {
            task.station.gain_db(bearings_deg, frequency_mhz, elevation_deg)
        };

        let mut distinct_mhz = frequencies_mhz.to_vec();
        distinct_mhz.sort_by(f64::total_cmp);
        distinct_mhz.dedup();
        // Dealt out in turn, so that each batch gets its share of the costly ones.
        let count = distinct_mhz.len().div_ceil(BATCH).max(task.threads);
        let batches = (0..count).into_par_iter().with_max_len(1).map(|first| {
            let batch_mhz: Vec<f64> =
                distinct_mhz.iter().skip(first).step_by(count).copied().collect();
            let rays = circuit.rays(&batch_mhz, &gain_db, job)?;
            job.advance(batch_mhz.len());
            Ok(rays.into_iter().map(|rays| Found::new(rays, &circuit)).collect::<Vec<_>>())
        });
        let (muf, found) = rayon::join(|| circuit.muf(job), || batches.collect::<Result<Vec<_>>>());
        let (mut found, muf): (Vec<Found>, _) = (found?.into_iter().flatten().collect(), muf?);
        found.sort_by(|a, b| a.frequency_mhz.total_cmp(&b.frequency_mhz));
        passage.muf_mhz = muf.as_ref().map(|tube| tube.wave.frequency_mhz);
        let muf_layer = muf.and_then(|tube| layers(&tube, &passage).max());
        Ok(Self { circuit, passage, found, muf_layer, epoch })
    }

    /// Without a time, as in an analytic medium, nothing says how the MUF varies.
    fn muf_deciles(&self) -> MufDeciles {
        match (self.passage.f2_deciles, self.muf_layer) {
            (None, _) => MufDeciles::TYPICAL_F2,
            (Some(deciles), Some(Layer::F2) | None) => deciles,
            _ => MufDeciles::E_LAYER,
        }
    }
}

impl Found {
    fn new(rays: Rays, circuit: &Circuit<'_>) -> Self {
        let shots = || rays.surveys.iter().flat_map(|survey| &survey.shots);
        let failure = rays.homed.is_empty().then(|| {
            let ends = |test: &dyn Fn(f64, f64) -> bool| {
                shots()
                    .filter_map(|shot: &Shot| shot.landings.last())
                    .any(|last| test(last.along_km, last.absorption_db))
            };
            let reason = match () {
                () if !rays.passing.is_empty() => NoPath::Unresolved,
                () if ends(&|along_km, absorption_db| {
                    along_km < circuit.distance_km && absorption_db >= OPAQUE_DB
                }) =>
                {
                    NoPath::Absorption
                }
                () if ends(&|along_km, _| along_km > circuit.distance_km) => NoPath::SkipZone,
                () if shots().any(|shot| shot.outcome == crate::ray::Outcome::Escaped) => {
                    NoPath::Penetration
                }
                () => NoPath::SkipZone,
            };
            let receiver = circuit.receiver();
            let misses_km = shots()
                .flat_map(|shot| &shot.landings)
                .map(|landing| landing.position.angle_to(receiver) * receiver.norm());
            (reason, misses_km.reduce(f64::min))
        });
        Self { frequency_mhz: rays.frequency_mhz, arrivals: rays.homed, failure }
    }
}

pub fn outlook(
    task: &Task,
    prepared: &FittedPath,
    frequencies_mhz: &[f64],
    time: Timestamp,
    job: &Job,
) -> Result<Outlook> {
    let findings = Findings::trace(task, prepared, frequencies_mhz, job)?;
    let Findings { circuit, passage, found, .. } = &findings;
    let reception = Reception::new(
        &task.station,
        passage,
        &CALIBRATION,
        entry_gyro_mhz(circuit.medium, &prepared.route),
        time,
    );
    let assessments: Vec<Assessment> =
        found.iter().map(|found| reception.assess(found.frequency_mhz, &found.arrivals)).collect();
    let margins: Vec<(f64, f64)> = found
        .iter()
        .zip(&assessments)
        .map(|(found, signal)| (found.frequency_mhz, reception.margin_db(signal.snr)))
        .collect();
    let luf_mhz = luf_mhz(circuit, &reception, &margins, job)?;

    let frequencies: Vec<LinkFrequency> = (frequencies_mhz.iter())
        .map(|&frequency_mhz| {
            let index = found.partition_point(|found| found.frequency_mhz < frequency_mhz);
            describe(&found[index], &assessments[index], &reception, &findings)
        })
        .collect();
    // In a patchy ionosphere, the search for the MUF can step over a narrow band that is open.
    let open = found.iter().filter(|found| found.arrivals.iter().any(Arrival::counts_for_muf));
    let muf_mhz = open.map(|found| found.frequency_mhz).chain(passage.muf_mhz).reduce(f64::max);
    let merit = |row: &LinkFrequency| {
        (muf_mhz.is_some_and(|muf_mhz| row.frequency_mhz <= muf_mhz), row.reliability, row.snr_db)
    };
    let best =
        frequencies.iter().reduce(|best, row| if merit(row) > merit(best) { row } else { best });
    let deciles = findings.muf_deciles();
    let muf_times = |factor: f64| muf_mhz.map(|muf_mhz| rounded(muf_mhz * factor, 3));
    Ok(Outlook {
        environment: prepared.used.clone(),
        muf_mhz: muf_times(1.0),
        muf_lower_decile_mhz: muf_times(deciles.lower),
        muf_upper_decile_mhz: muf_times(deciles.upper),
        fot_mhz: muf_times(deciles.lower),
        luf_mhz: luf_mhz.map(|mhz| rounded(mhz, 2)),
        best_frequency_mhz: best.map_or(0.0, |best| best.frequency_mhz),
        frequencies,
    })
}

fn describe(
    found: &Found,
    signal: &Assessment,
    reception: &Reception<'_>,
    findings: &Findings<'_>,
) -> LinkFrequency {
    let (frequency_mhz, passage, requirement) =
        (found.frequency_mhz, reception.passage, reception.station.requirement);
    let mut paths: Vec<LinkPath> = found
        .arrivals
        .iter()
        .zip(&signal.strengths)
        .map(|(arrival, strength)| path(arrival, strength, passage))
        .collect();
    paths.sort_by(|a, b| b.received_power_dbw.total_cmp(&a.received_power_dbw));
    let multipath_spread_ms = paths.first().map(|strongest| {
        let strong = paths
            .iter()
            .filter(|path| path.received_power_dbw >= strongest.received_power_dbw - MULTIPATH_DB);
        let (first, last) = strong.fold((f64::INFINITY, 0.0), |span, path| {
            (path.delay_ms.min(span.0), path.delay_ms.max(span.1))
        });
        rounded(last - first, 4)
    });
    let probability = findings
        .epoch
        .as_ref()
        .map_or(0.0, |epoch| sporadic::probability(passage, &epoch.sporadic_e, frequency_mhz));
    let sporadic_e = (probability >= LEAST_SPORADIC_PROBABILITY).then(|| {
        let (arrival, field_dbuvm, snr) = reception.sporadic(frequency_mhz);
        SporadicPath {
            name: format!("{}Es", arrival.hops()),
            hops: arrival.hops(),
            elevation_deg: rounded(arrival.elevation_deg, 2),
            group_path_km: rounded(arrival.landing.group_path_km, 1),
            probability: rounded(probability, 4),
            field_strength_dbuvm: rounded(field_dbuvm, 2),
            snr_db: rounded(snr.median_db(requirement.bandwidth_hz), 2),
        }
    });
    LinkFrequency {
        frequency_mhz,
        field_strength_dbuvm: rounded(signal.field_dbuvm, 2),
        method: FieldMethod::of(signal),
        reason: found.failure.map(|failure| failure.0),
        nearest_landing_km: found.failure.and_then(|failure| failure.1).map(|km| rounded(km, 1)),
        received_power_dbw: rounded(signal.received_dbw, 2),
        noise_db: rounded(signal.noise_db, 2),
        snr_db: rounded(signal.snr.median_db(requirement.bandwidth_hz), 2),
        bandwidth_hz: requirement.bandwidth_hz,
        reliability: rounded(signal.snr.reliability(requirement.snr_dbhz), 4),
        muf_probability: passage.muf_mhz.map_or(0.0, |muf_mhz| {
            rounded(findings.muf_deciles().availability(frequency_mhz, muf_mhz), 4)
        }),
        multipath_spread_ms,
        paths,
        sporadic_e,
    }
}

impl FieldMethod {
    pub(super) fn of(signal: &Assessment) -> Self {
        if signal.from_rays { Self::Rays } else { Self::Estimate }
    }
}

/// The layer that turns each hop.
fn layers(arrival: &Arrival, passage: &Passage) -> impl Iterator<Item = Layer> {
    let hop_km = passage.distance_km / arrival.hops() as f64;
    (arrival.apogees_km.iter().enumerate()).map(move |(hop, &apogee_km)| {
        passage.sounding_at((hop as f64 + 0.5) * hop_km).layer_at(apogee_km)
    })
}

fn path(arrival: &Arrival, strength: &Strength, passage: &Passage) -> LinkPath {
    let layers: Vec<Layer> = layers(arrival, passage).collect();
    let runs: Vec<String> =
        layers.chunk_by(PartialEq::eq).map(|run| format!("{}{:?}", run.len(), run[0])).collect();
    let (landing, decibels) = (&arrival.landing, |level_db: f64| rounded(level_db, 2));
    let deviation_deg =
        (arrival.azimuth_deg - passage.radial.frame.bearing_deg + 180.0).rem_euclid(360.0) - 180.0;
    LinkPath {
        name: runs.join("+"),
        mode: arrival.wave.mode,
        hops: arrival.hops(),
        high_ray: arrival.slope_km_per_deg > 0.0,
        elevation_deg: arrival.elevation_deg,
        azimuth_deg: arrival.azimuth_deg,
        deviation_deg: rounded(deviation_deg, 3),
        arrival_elevation_deg: rounded(landing.grazing_deg, 3),
        arrival_azimuth_deg: rounded(arrival.back_azimuth_deg(), 3) % 360.0,
        miss_km: rounded(arrival.miss_km, 3),
        apogee_km: rounded(arrival.apogees_km.iter().fold(0.0, |highest, km| km.max(highest)), 2),
        group_path_km: rounded(landing.group_path_km, 3),
        delay_ms: rounded(1000.0 * landing.group_path_km / LIGHT_KM_PER_S, 4),
        absorption_db: rounded(landing.absorption_db, 3),
        focusing_db: decibels(strength.focusing_db),
        ground_loss_db: decibels(landing.ground_loss_db),
        polarisation_loss_db: decibels(strength.polarisation_loss_db),
        excess_loss_db: decibels(strength.excess_loss_db),
        tx_gain_dbi: decibels(strength.tx_gain_dbi),
        rx_gain_dbi: decibels(strength.rx_gain_dbi),
        field_strength_dbuvm: decibels(strength.field_dbuvm),
        received_power_dbw: decibels(strength.received_dbw),
    }
}
