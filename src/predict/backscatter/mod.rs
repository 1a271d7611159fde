//! Backscatter soundings: the echoes from land and sea, by time, frequency and group range.

mod answer;
mod request;

use jiff::{SignedDuration, Timestamp};
use rayon::prelude::*;

pub use answer::BackscatterResponse;
pub use request::BackscatterRequest;

use crate::environment::Resources;
use crate::job::{Job, Workload};
use crate::math::{decibels, rounded};
use crate::predict::{CommonFields, LinkProblem};
use crate::propagation::{Radar, Sounder};
use crate::{Error, Result, Warning};
use request::Sounding;

/// 96 dB under thermal noise in 1 Hz, so that no radar misses what is left out.
const FAINTEST_DBW: f64 = -300.0;

/// So many frequencies cost as much as one hour of a forecast.
const FREQUENCIES_A_LATTICE: f64 = 10.0;

/// The places along the beam at which a model is asked for its caveats.
const CAVEAT_PLACES: u32 = 32;

/// The planner's warnings about noise and the days of a month, which a sounding does not have.
const PLANNING_ONLY: [&str; 3] = ["time_defaulted", "outside_hf", "drivers_defaulted"];

/// The echoes at one time, by frequency.
struct Ionogram {
    power_dbw: Vec<Vec<Option<f64>>>,
    leading_edge_km: Vec<Option<f64>>,
    warnings: Vec<Warning>,
}

impl BackscatterRequest {
    pub fn answer(
        self,
        mut common: CommonFields,
        resources: &Resources,
        job: &Job,
    ) -> Result<BackscatterResponse> {
        let sounding = self.check(&mut common)?;
        check_size(&sounding, resources, job)?;
        let Sounding { gates, beamwidth_deg, max_hops, mut warnings, .. } = sounding;
        let frequency_mhz = sounding.sweep_mhz.frequencies_mhz()?;
        let problem =
            sounding.radio.resolve_without_reports(common, &frequency_mhz, resources, job)?;
        let (spec, route) = (&problem.spec, problem.spec.route.on_sphere());
        let azimuth_deg = sounding.azimuth_deg.unwrap_or(route.bearing_deg);
        let radar = Radar {
            circle: problem.circle(azimuth_deg),
            stations: &problem.stations,
            modes: &problem.modes,
            beamwidth_deg,
            horizon_deg: problem.limits_towards([azimuth_deg; 2]).horizons_deg[0],
            max_hops,
            gates,
        };
        let times = instants(problem.time, sounding.times, sounding.step_min)?;
        job.announce(times.len() * frequency_mhz.len());
        let ionograms = times
            .par_iter()
            .with_max_len(1)
            .map(|&time| ionogram(&problem, &radar, time, &frequency_mhz, job));
        let mut ionograms: Vec<Ionogram> = ionograms.collect::<Result<_>>()?;

        let on_stations = problem.warnings.iter().filter(|one| !PLANNING_ONLY.contains(&one.code));
        warnings.extend(on_stations.cloned());
        warnings.append(&mut ionograms[0].warnings);
        // A later time adds only what is of a new kind, since a message may name the time.
        for later in ionograms.iter().flat_map(|ionogram| &ionogram.warnings) {
            if warnings.iter().all(|known| known.code != later.code) {
                warnings.push(later.clone());
            }
        }
        if times.len() > 1 && !spec.model.changes_with_time() && spec.waves.is_none() {
            let message =
                "this ionosphere does not change with time, so every sounding is the same";
            warnings.push(Warning::new("frozen_ionosphere", message));
        }
        let (power_dbw, leading_edge_km): (Vec<_>, Vec<_>) =
            ionograms.into_iter().map(|one| (one.power_dbw, one.leading_edge_km)).unzip();
        if power_dbw.iter().flatten().flatten().all(Option::is_none) {
            let message = "no echo comes back from within `max_range_km`: the rays pass through \
                           the ionosphere, land further out or are absorbed; try other frequencies";
            warnings.push(Warning::new("no_signal", message));
        }
        Ok(BackscatterResponse {
            environment: spec.used(),
            tx: route.tx.into(),
            azimuth_deg,
            beamwidth_deg,
            power_w: problem.stations.power_w,
            times,
            frequency_mhz,
            group_range_km: gates.centres_km().map(|km| rounded(km, 6)).collect(),
            power_dbw,
            leading_edge_km,
            warnings,
        })
    }
}

/// Refuses what is past the limits, and tells the job how much lies ahead.
fn check_size(sounding: &Sounding, resources: &Resources, job: &Job) -> Result<()> {
    let (times, gates, limits) = (sounding.times as f64, sounding.gates, &resources.limits);
    let rows = times * sounding.sweep_mhz.count();
    let advice = "ask for fewer frequencies or times, or for a larger `range_step_km`";
    (limits.check_points(rows * gates.count as f64, advice))
        .and_then(|()| limits.check_rays(rows, "ask for fewer frequencies or times"))
        .map_err(|error| error.at("frequency_mhz"))?;
    job.expect(Workload::planned(gates.furthest_km(), times + rows / FREQUENCIES_A_LATTICE));
    Ok(())
}

fn instants(start: Timestamp, count: usize, step_min: f64) -> Result<Vec<Timestamp>> {
    let after = |step: usize| {
        start
            .checked_add(SignedDuration::from_millis((step as f64 * step_min * 6e4).round() as i64))
    };
    let times: Result<_, _> = (0..count).map(after).collect();
    times.map_err(|_| Error::invalid("time", "is too late for the soundings that follow it"))
}

fn ionogram(
    problem: &LinkProblem,
    radar: &Radar<'_>,
    time: Timestamp,
    frequencies_mhz: &[f64],
    job: &Job,
) -> Result<Ionogram> {
    job.check()?;
    let spec = problem.spec.at_time(time);
    let (model, mut warnings) = (spec.densities()?, spec.all_warnings());
    let step_km = radar.gates.furthest_km() / f64::from(CAVEAT_PLACES);
    let places = (0..=CAVEAT_PLACES).map(|i| radar.circle.place_at(f64::from(i) * step_km));
    warnings.extend(model.check("max_range_km", &places.collect::<Vec<_>>())?);
    let sounder = problem.with_ionosphere(&model, |sampled| Ok(Sounder::new(radar, sampled)))?;
    let rows = frequencies_mhz.par_iter().map(|&frequency_mhz| {
        job.check()?;
        let echoes = sounder.echoes(frequency_mhz);
        let levels_dbw = echoes.powers_w.into_iter().map(decibels);
        let shown = levels_dbw.map(|dbw| (dbw > FAINTEST_DBW).then(|| rounded(dbw, 1))).collect();
        job.advance(1);
        Ok((shown, echoes.leading_edge_km.map(|km| rounded(km, 1))))
    });
    let (power_dbw, leading_edge_km) = rows.collect::<Result<_>>()?;
    Ok(Ionogram { power_dbw, leading_edge_km, warnings })
}
