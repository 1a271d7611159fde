//! Where to start looking for each ray, from a fan in the plane of the path.

use std::ops::Deref;

use crate::math::decibels;
use crate::propagation::{Absorption, Circuit, Fan, Landing, Launcher, Reach, Tube};
use crate::ray::Mode;

/// A ray that has lost this much is no path.
pub const OPAQUE_DB: f64 = 120.0;

/// The plane's fan has no sideways tilts and only roughly the magnetic field, so its skip distance
/// may be out by this share. One that misses the receiver by less is tried all the same.
const SKIP_ALLOWANCE: f64 = 0.03;

/// A high ray's tube widens by a factor e for each 300 km or so of range: the half-thickness of the F2
/// layer times the tangent of the angle of incidence.
const HIGH_RAY_DB_PER_KM: f64 = 0.015;

/// So far beyond the fan's last landing, a high ray is 30 dB down and too narrow to be bracketed.
const HIGH_RAY_REACH_KM: f64 = 2000.0;

/// The rays of the fan that tells why there is no path.
const DIAGNOSIS_RAYS: usize = 32;

/// A guess at one ray that reaches the receiver.
#[derive(Debug, Clone, Copy)]
pub struct Seed {
    pub hops: usize,
    pub rise_deg: f64,
    /// How far off that may be.
    pub width_deg: f64,
    /// How the range grows with elevation: positive for a high ray.
    pub slope_km_per_deg: f64,
    /// About the group path.
    pub path_km: f64,
    /// Its level against free space at 1 km, without the antennas.
    pub level_db: f64,
}

impl Seed {
    /// Whether another seed is a guess at the same ray, as far as this one's width can tell.
    pub fn covers(&self, other: &Self) -> bool {
        self.hops == other.hops
            && (self.slope_km_per_deg > 0.0) == (other.slope_km_per_deg > 0.0)
            && (self.rise_deg - other.rise_deg).abs() < self.width_deg / 2.0
    }
}

/// The level of a lossless tube against free space at 1 km. Focusing beyond the free-space level
/// counts for nothing in choosing among rays.
pub fn spreading_db(path_km: f64, slope_km_per_deg: f64, grazing_sine: f64) -> f64 {
    let depth_km = (slope_km_per_deg.to_degrees() * grazing_sine).abs();
    -decibels(path_km * depth_km.max(path_km))
}

/// Why no ray of a fan reaches the receiver.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Miss {
    SkipZone,
    Penetration,
    Absorption,
}

/// The seeds in a fan that was traced to `range_km`.
pub fn seeds(fan: &Fan, range_km: f64, absorption_per_mhz2: f64) -> Vec<Seed> {
    let absorption = Absorption::new(absorption_per_mhz2);
    let seed = |tube: Tube<'_>, across: f64| {
        let Tube { low, high, elevations_rad, .. } = tube;
        let [low_deg, high_deg] = elevations_rad.map(|rad| f64::from(rad).to_degrees());
        let width_deg = high_deg - low_deg;
        let slope_km_per_deg = f64::from(high.range_km - low.range_km) / width_deg;
        let nearer = if across < 0.5 { low } else { high };
        let path_km = f64::from(nearer.path_km);
        let absorption_db = absorption.of_landing_db(nearer);
        let loss_db = absorption_db + f64::from(nearer.ground_loss_db);
        (nearer.grazing_sine > 0.0 && absorption_db < OPAQUE_DB).then(|| Seed {
            hops: usize::from(nearer.bounces) + 1,
            rise_deg: low_deg + across * width_deg,
            width_deg,
            slope_km_per_deg,
            path_km,
            level_db: spreading_db(path_km, slope_km_per_deg, nearer.grazing_sine.into()) - loss_db,
        })
    };
    let beyond_km = |landing: &Landing| f64::from(landing.range_km) - range_km;
    let mut seeds = Vec::new();
    for run in fan.runs() {
        for (index, &tube) in run.iter().enumerate() {
            let (low_km, high_km) = (beyond_km(tube.low), beyond_km(tube.high));
            let next = run.get(index + 1);
            if (low_km < 0.0) != (high_km < 0.0) {
                seeds.extend(seed(tube, low_km / (low_km - high_km)));
            } else if let Some(&next) = next
                && (0.0..SKIP_ALLOWANCE * range_km).contains(&high_km)
                && high_km < low_km.min(beyond_km(next.high))
            {
                seeds.extend([seed(tube, 0.0), seed(next, 1.0)].into_iter().flatten());
            } else if high_km < 0.0
                && tube.high.bounces == 0
                && next.is_none_or(|next| next.high.f_reflections != tube.high.f_reflections)
                && low_km < high_km
                && -high_km < HIGH_RAY_REACH_KM
            {
                // The range of the last rays that a layer turns grows without limit.
                let fade_db = -high_km * HIGH_RAY_DB_PER_KM;
                let faded = |last: Seed| Seed { level_db: last.level_db - fade_db, ..last };
                seeds.extend(seed(tube, 1.0).map(faded));
            }
        }
    }
    seeds
}

/// Why the median ionosphere brings no ray of a mode to the receiver, and how near the best one
/// lands. None if it does bring one, or if the plane's fan cannot tell.
pub fn why_no_path(
    launcher: &impl Deref<Target = Launcher>,
    circuit: &Circuit,
    mode: Mode,
    frequency_mhz: f64,
) -> (Option<Miss>, Option<f64>) {
    let Circuit { path, ladder } = circuit;
    let equivalent_mhz = path.field.equivalent_mhz(mode, frequency_mhz);
    let absorption = Absorption::new(path.field.absorption_per_mhz2(mode, frequency_mhz));
    // Where the rungs on both sides bring clear rays, there is no need to trace the frequency itself.
    let mut beside = ladder.rungs[ladder.index_under(equivalent_mhz.ln())..].iter().take(2);
    let is_open = beside.all(|rung| absorption.least_on_db(rung) < OPAQUE_DB / 2.0);
    if is_open || path.line_of_sight.is_some() || path.limits.has_end_in_space() {
        return (None, None);
    }
    let (range_km, max_hops) = (path.distance_km, path.limits.hops_for(path.distance_km));
    let mut fans = [launcher.aim(equivalent_mhz, DIAGNOSIS_RAYS)];
    launcher.trace(&mut fans, Reach::up_to(range_km, max_hops));
    let [fan] = fans;
    let lowest_rad = path.limits.horizon_deg().to_radians() as f32;
    let touches =
        |landing: &Landing| landing.grazing_sine > 0.0 && usize::from(landing.bounces) < max_hops;
    let is_clear = |landing: &Landing| absorption.of_landing_db(landing) < OPAQUE_DB;

    let allowed = fan.landings().filter(|&(ray, landing)| {
        fan.elevations_rad[ray] >= lowest_rad && touches(landing) && is_clear(landing)
    });
    let beyond_km: Vec<f64> =
        allowed.map(|(_, landing)| f64::from(landing.range_km) - range_km).collect();
    let mut covering = fan.tubes(range_km as f32, range_km as f32);
    covering.retain(|tube| tube.elevations_rad[1] >= lowest_rad && touches(tube.low));
    let all_come_back = fan.elevations_rad.last().is_some_and(|rad| rad.to_degrees() >= 90.0);
    let miss = if covering.iter().any(|tube| is_clear(tube.low) || is_clear(tube.high)) {
        None
    } else if !covering.is_empty() {
        Some(Miss::Absorption)
    } else if all_come_back || beyond_km.iter().any(|&km| km > 0.0) {
        Some(Miss::SkipZone)
    } else {
        Some(Miss::Penetration)
    };
    (miss, beyond_km.into_iter().map(f64::abs).reduce(f64::min))
}
