//! Works out how a circuit does at one instant, and words the result.

use std::cell::LazyCell;

use super::answer::{
    FieldMethod, GroundWavePath, LinkFrequency, LinkPath, NoPath, Outlook, SporadicPath,
};
use super::paths::{self, Homing};
use super::problem::LinkProblem;
use crate::earth::Position;
use crate::environment::Resources;
use crate::homing::{Effort, HomedRay, Miss, why_no_path};
use crate::job::Job;
use crate::math::{decibels, ratio, rounded, significant};
use crate::predict::EnvironmentUsed;
use crate::propagation::{
    Assessment, CALIBRATION, Circuit, DopplerSpread, Launcher, Muf, Reception, SampledIonosphere,
};
use crate::radio::station::Stations;
use crate::{Result, Warning};

/// Paths this near the strongest count towards the multipath spread.
const MULTIPATH_DB: f64 = 10.0;

/// More than the largest broadcast transmitters have.
const MOST_POWER_W: f64 = 1e6;

/// The places along a path at which a model is asked for its caveats.
const CAVEAT_PLACES: usize = 16;

/// The outlook of a problem one way round, and the warnings on its model. Paths are homed if there is
/// an `effort`, and only then is the model fitted.
pub fn one_way(
    problem: &LinkProblem,
    frequencies_mhz: &[f64],
    effort: Option<Effort>,
    resources: &Resources,
    job: &Job,
) -> Result<(Outlook, Vec<Warning>)> {
    let spec = &problem.spec;
    if let Some(effort) = effort {
        let (footprint, mut warnings) = (paths::footprint(&spec.route, effort), Vec::new());
        let (environment, used) = spec.prepare(&footprint, resources, job, &mut warnings)?;
        let homing = Some(Homing { environment: &environment, route: &spec.route, effort });
        let outlook = problem.with_ionosphere(&environment.densities, |ionosphere| {
            through_ionosphere(problem, ionosphere, used, frequencies_mhz, homing, job)
        })?;
        return Ok((outlook, warnings));
    }
    let model = spec.densities()?;
    let outlook = problem.with_ionosphere(&model, |ionosphere| {
        through_ionosphere(problem, ionosphere, spec.used(), frequencies_mhz, None, job)
    })?;
    let mut warnings = spec.all_warnings();
    warnings.extend(model.check("rx", &places_along(problem)?)?);
    Ok((outlook, warnings))
}

pub fn places_along(problem: &LinkProblem) -> Result<Vec<Position>> {
    let step_km = problem.distance_km()? / CAVEAT_PLACES as f64;
    Ok((0..=CAVEAT_PLACES).map(|i| problem.spec.route.place(0.0, i as f64 * step_km)).collect())
}

/// The outlook under an ionosphere that is ready. Paths are sought only with `homing`.
pub fn through_ionosphere(
    problem: &LinkProblem,
    ionosphere: &SampledIonosphere<'_>,
    environment: EnvironmentUsed,
    frequencies_mhz: &[f64],
    homing: Option<Homing<'_>>,
    job: &Job,
) -> Result<Outlook> {
    job.check()?;
    let plane = problem.plane(ionosphere)?;
    let circuit = Circuit::trace(ionosphere, &plane, problem.limits());
    let corrections = problem.corrections(&circuit.path);
    let plain =
        Reception::new(&circuit, &problem.stations, &problem.modes, &CALIBRATION, problem.time);
    let reception = corrections.as_ref().map_or(plain, |corrections| plain.corrected(corrections));
    let muf = reception.muf();
    let rays =
        homing.map(|homing| homing.rays(&reception, ionosphere, &plane, frequencies_mhz, job));
    let rays: Option<Vec<HomedRay>> = rays.transpose()?;

    let launcher = LazyCell::new(|| Launcher::new(&plane, false));
    let spread = problem.spec.drivers.as_ref().map(|drivers| DopplerSpread::new(&plane, drivers));
    let rows = frequencies_mhz.iter().map(|&frequency_mhz| {
        job.check()?;
        let month = reception.assess(frequency_mhz);
        let mut row = describe(frequency_mhz, &month, &reception, muf.as_ref());
        row.reliability_without_reports = corrections
            .as_ref()
            .map(|_| rounded(plain.reliability(&plain.assess(frequency_mhz)), 4));
        row.doppler_spread_hz = (spread.as_ref().zip(row.mechanism))
            .map(|(spread, mechanism)| rounded(spread.of_mechanism_hz(mechanism), 3));
        if let Some((homing, rays)) = homing.zip(rays.as_ref()) {
            row.paths =
                homing.paths(rays, frequency_mhz, &reception, &month, &plane, spread.as_ref());
            row.multipath_spread_ms = multipath_spread_ms(&row.paths);
        } else {
            job.advance(1);
        }
        if row.paths.is_empty() {
            let (miss, nearest_km) =
                why_no_path(&launcher, &circuit, reception.top_mode(), frequency_mhz);
            row.reason = miss.map(NoPath::from).or(rays.as_ref().map(|_| NoPath::Unresolved));
            row.nearest_landing_km = row.reason.and(nearest_km).map(|km| rounded(km, 1));
        }
        Ok(row)
    });
    let frequencies: Vec<LinkFrequency> = rows.collect::<Result<_>>()?;

    let of_muf = |read: fn(&Muf) -> f64| muf.as_ref().map(|muf| rounded(read(muf), 3));
    let luf_mhz = reception.luf_mhz(muf.as_ref().map_or(0.0, Muf::median_mhz));
    Ok(Outlook {
        environment,
        muf_mhz: of_muf(Muf::median_mhz),
        muf_lower_decile_mhz: of_muf(Muf::lower_decile_mhz),
        muf_upper_decile_mhz: of_muf(Muf::upper_decile_mhz),
        fot_mhz: of_muf(Muf::lower_decile_mhz),
        luf_mhz: luf_mhz.map(|mhz| rounded(mhz, 2)),
        best_frequency_mhz: best_of(&frequencies).frequency_mhz,
        frequencies,
    })
}

/// There is always at least one frequency.
fn best_of(rows: &[LinkFrequency]) -> &LinkFrequency {
    rows.iter().fold(&rows[0], |best, row| if row.is_better_than(best) { row } else { best })
}

impl LinkFrequency {
    /// The SNR decides between equal reliabilities.
    pub(super) fn is_better_than(&self, other: &Self) -> bool {
        (self.reliability, self.snr_db) > (other.reliability, other.snr_db)
    }
}

impl Outlook {
    /// The row of `best_frequency_mhz`.
    pub(crate) fn best(&self) -> &LinkFrequency {
        best_of(&self.frequencies)
    }
}

/// A row without its paths.
fn describe(
    frequency_mhz: f64,
    month: &Assessment,
    reception: &Reception<'_>,
    muf: Option<&Muf>,
) -> LinkFrequency {
    let bandwidth_hz = reception.stations.requirement.bandwidth_hz;
    let in_band_db = |snr_dbhz: f64| rounded(snr_dbhz - decibels(bandwidth_hz), 2);
    let median_dbhz = month.snr.reached_dbhz(0.5);
    let Stations { power_w, requirement, required_reliability: share, .. } = *reception.stations;
    let reached_dbhz = if share == 0.5 { median_dbhz } else { month.snr.reached_dbhz(share) };
    let power_w = power_w * ratio(requirement.snr_dbhz - reached_dbhz);
    LinkFrequency {
        frequency_mhz,
        field_strength_dbuvm: rounded(month.field_dbuvm(), 2),
        method: FieldMethod::of(month, reception.circuit, frequency_mhz, muf),
        path: None,
        mechanism: reception.mechanism(month),
        no_signal: month.snr.is_silent(median_dbhz),
        reason: None,
        nearest_landing_km: None,
        received_power_dbw: rounded(month.received_dbw(), 2),
        noise_db: rounded(month.noise.total().median_db, 2),
        snr_db: in_band_db(median_dbhz),
        snr_lower_decile_db: in_band_db(month.snr.reached_dbhz(0.9)),
        snr_upper_decile_db: in_band_db(month.snr.reached_dbhz(0.1)),
        bandwidth_hz,
        reliability: rounded(reception.reliability(month), 4),
        reliability_without_reports: None,
        required_power_w: (power_w <= MOST_POWER_W).then(|| significant(power_w, 3)),
        muf_probability: muf.map_or(0.0, |muf| rounded(muf.probability(frequency_mhz), 4)),
        multipath_spread_ms: None,
        doppler_spread_hz: None,
        paths: Vec::new(),
        sporadic_e: month.sporadic().map(|(mirror, probability, level)| SporadicPath {
            name: format!("{}Es", mirror.hops),
            hops: mirror.hops,
            elevation_deg: rounded(mirror.elevation_rad.to_degrees(), 2),
            group_path_km: rounded(mirror.length_km, 1),
            probability: rounded(probability, 4),
            field_strength_dbuvm: rounded(level.field_dbuvm, 2),
            snr_db: in_band_db(level.snr_dbhz),
        }),
        ground_wave: month.ground_wave(median_dbhz.min(requirement.snr_dbhz)).map(|level| {
            GroundWavePath {
                field_strength_dbuvm: rounded(level.field_dbuvm, 2),
                snr_db: in_band_db(level.snr_dbhz),
            }
        }),
    }
}

/// `paths` come strongest first.
fn multipath_spread_ms(paths: &[LinkPath]) -> Option<f64> {
    let least_dbw = paths.first()?.received_power_dbw - MULTIPATH_DB;
    let strong = paths.iter().filter(|path| path.received_power_dbw >= least_dbw);
    let (first_ms, last_ms) = strong.fold((f64::INFINITY, 0.0), |(first_ms, last_ms), path| {
        (path.delay_ms.min(first_ms), path.delay_ms.max(last_ms))
    });
    Some(rounded(last_ms - first_ms, 4))
}

impl FieldMethod {
    /// Above the MUF, the rays that count are those of better days, or land only near the receiver.
    pub(super) fn of(
        month: &Assessment,
        circuit: &Circuit,
        frequency_mhz: f64,
        muf: Option<&Muf>,
    ) -> Self {
        let is_open = circuit.path.line_of_sight.is_some()
            || muf.is_some_and(|muf| frequency_mhz <= muf.median_mhz());
        if month.is_from_rays() && is_open { Self::Rays } else { Self::Estimate }
    }
}

impl From<Miss> for NoPath {
    fn from(miss: Miss) -> Self {
        match miss {
            Miss::SkipZone => Self::SkipZone,
            Miss::Penetration => Self::Penetration,
            Miss::Absorption => Self::Absorption,
        }
    }
}
