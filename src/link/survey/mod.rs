//! Fans in elevation, made finer wherever a ray that matters could hide between their rays.

mod bracket;
mod refine;

use std::ops::RangeInclusive;

pub use bracket::Bracket;

use super::arrival::focusing_db;
use super::radial::{Aim, Landing, Radial, Wave};
use super::sounding::Ceiling;
use crate::Result;
use crate::job::Job;
use crate::ray::{self, Launch, Medium, Outcome, Settings};

/// The rays of a first fan up to the zenith, where they are 5.5 times as far apart as at the
/// horizon: for a search of the strongest tubes alone, and for a deep one.
const FIRST_RAYS: [u32; 2] = [22, 34];
pub const DEEP_DB: f64 = 15.0;

/// Rays either side of a change of layer differ in apogee by more than this.
const LAYER_STEP_KM: f64 = 18.0;

/// Rays of several hops that spread more than this are so erratic that few can be homed.
const LEAST_MULTIHOP_FOCUSING_DB: f64 = -24.0;

/// A tube that spreads more than this, against free space, does not count towards the MUF.
pub const MUF_FOCUSING_DB: f64 = -12.0;

/// A ray that has lost this much to absorption is followed no further.
pub const OPAQUE_DB: f64 = 120.0;

/// The level of a tube, good enough to rank those of one frequency. A caustic counts for no more
/// than 10 dB.
pub fn rough_level_db(landing: &Landing, focusing_db: f64) -> f64 {
    focusing_db.min(10.0)
        - 20.0 * landing.group_path_km.log10()
        - landing.absorption_db
        - landing.ground_loss_db
}

/// What a survey is after.
#[derive(Clone)]
pub struct Goal<'a> {
    /// The ranges of interest: a single one for a receiver.
    pub range_km: RangeInclusive<f64>,
    pub max_hops: usize,
    pub min_elevation_deg: f64,
    /// Gaps no wider than this are not divided.
    pub narrowest_deg: f64,
    /// Tubes that spread more than this, against free space, are not looked for…
    pub least_focusing_db: f64,
    /// …nor those this far under the strongest at their frequency.
    pub depth_db: f64,
    /// Only whether a low ray arrives matters, and not how much of it is absorbed.
    pub for_muf: bool,
    /// The antennas' gain by frequency and elevation.
    pub gain_db: &'a (dyn Fn(f64, f64) -> f64 + Sync),
}

impl Goal<'_> {
    /// Whether every path is wanted, and not just the sum or the MUF.
    fn is_thorough(&self) -> bool {
        self.depth_db > DEEP_DB && !self.for_muf
    }

    fn is_area(&self) -> bool {
        self.range_km.start() < self.range_km.end()
    }
}

/// One ray of a fan.
#[derive(Debug, Clone)]
pub struct Shot {
    pub rise_deg: f64,
    pub landings: Vec<Landing>,
    pub outcome: Outcome,
    gain_db: f64,
}

/// The fan of one wave along one radial.
#[derive(Debug, Clone)]
pub struct Survey {
    pub radial: Radial,
    pub wave: Wave,
    /// In ascending order of rise.
    pub shots: Vec<Shot>,
    /// The rises still to be traced, each with the gap that it divides.
    wanted_deg: Vec<(f64, f64)>,
}

impl Survey {
    pub fn new(radial: Radial, wave: Wave, ceiling: &Ceiling, goal: &Goal<'_>) -> Self {
        // A ray steeper than this cannot get there in the hops allowed, even off a mirror at 600 km.
        let half_hop_km = goal.range_km.start() / (2 * goal.max_hops) as f64;
        let steepest_deg =
            ceiling.steepest_deg(wave.frequency_mhz).min(600f64.atan2(half_hop_km).to_degrees());
        let lowest_deg = goal.min_elevation_deg.max(0.1);
        let mut rises_deg = vec![lowest_deg];
        let count = FIRST_RAYS[usize::from(goal.depth_db > DEEP_DB)];
        for ray in 1..=count {
            let rise_deg = 20.0 * (5.5f64.powf(f64::from(ray) / f64::from(count)) - 1.0);
            if rise_deg > lowest_deg + 0.2 && rises_deg[rises_deg.len() - 1] < steepest_deg {
                rises_deg.push(rise_deg);
            }
        }
        if steepest_deg > 85.0 {
            // Under a tilt, a near receiver is reached by a ray that starts away from it.
            rises_deg.extend([94.0, 99.0, 105.0]);
        }
        Self {
            radial,
            wave,
            shots: Vec::new(),
            wanted_deg: rises_deg.into_iter().map(|rise| (rise, 1.0)).collect(),
        }
    }

    /// Traces and refines the surveys side by side, until each has met the goal.
    pub fn run(
        surveys: &mut [Self],
        medium: &dyn Medium,
        goal: &Goal<'_>,
        job: &Job,
    ) -> Result<()> {
        let stop_absorption_db = if goal.for_muf { f64::INFINITY } else { OPAQUE_DB };
        let settings = Settings { stop_absorption_db, ..Settings::default() };
        loop {
            let launches: Vec<Launch> =
                surveys.iter().flat_map(|survey| survey.launches(goal)).collect();
            if launches.is_empty() {
                return Ok(());
            }
            let mut rays = ray::trace(medium, &launches, &settings, job)?.into_iter();
            let mut grown = Vec::new();
            for (index, survey) in
                surveys.iter_mut().enumerate().filter(|(_, survey)| !survey.wanted_deg.is_empty())
            {
                let frequency_mhz = survey.wave.frequency_mhz;
                for ((rise_deg, _), ray) in survey.wanted_deg.drain(..).zip(&mut rays) {
                    let (landings, gain_db) = (
                        survey.radial.landings(&ray, frequency_mhz),
                        (goal.gain_db)(frequency_mhz, 90.0 - (90.0 - rise_deg).abs()),
                    );
                    survey.shots.push(Shot { rise_deg, landings, outcome: ray.outcome, gain_db });
                }
                survey.shots.sort_by(|a, b| a.rise_deg.total_cmp(&b.rise_deg));
                grown.push(index);
            }
            let strongest: Vec<_> = surveys
                .iter()
                .map(|survey| (survey.wave.frequency_mhz, survey.strongest_db(goal)))
                .collect();
            for index in grown {
                let rivals = strongest.iter().filter(|rival| rival.0 == strongest[index].0);
                let strongest_db = rivals.fold(f64::NEG_INFINITY, |best, rival| best.max(rival.1));
                if !(goal.for_muf && strongest_db.is_finite()) {
                    surveys[index].refine(goal, strongest_db - goal.depth_db);
                }
            }
        }
    }

    fn launches(&self, goal: &Goal<'_>) -> impl Iterator<Item = Launch> {
        let km_per_deg = if goal.is_thorough() { 30.0 } else { 100.0 };
        self.wanted_deg.iter().map(move |&(rise_deg, gap_deg)| Launch {
            stop_range_km: goal.range_km.end() + 30.0,
            // Close rays must be accurate enough to be told apart.
            tolerance_km: Some((km_per_deg * gap_deg).clamp(ray::DEFAULT_TOLERANCE_KM, 3.0)),
            ..self.radial.launch(self.wave, Aim { rise_deg, side_deg: 0.0 }, goal.max_hops)
        })
    }

    fn strongest_db(&self, goal: &Goal<'_>) -> f64 {
        if goal.is_area() {
            return f64::NEG_INFINITY;
        }
        let brackets = self
            .brackets(*goal.range_km.end(), goal.least_focusing_db)
            .filter(|bracket| !goal.for_muf || bracket.is_low_ray());
        brackets.fold(f64::NEG_INFINITY, |best, bracket| best.max(bracket.rough_level_db()))
    }

    fn footprint_km2(&self, landing: &Landing, slope_km_per_deg: f64) -> f64 {
        (slope_km_per_deg.to_degrees() * self.radial.side_lever_km(landing)).abs()
    }

    fn focusing_db(&self, landing: &Landing, slope_km_per_deg: f64) -> f64 {
        let tube_km2 =
            self.footprint_km2(landing, slope_km_per_deg) * landing.grazing_deg.to_radians().sin();
        focusing_db(landing.group_path_km, tube_km2)
    }
}

fn is_compact(focusing_db: f64, hop: usize, least_db: f64) -> bool {
    focusing_db >= least_db && (hop == 0 || focusing_db >= LEAST_MULTIHOP_FOCUSING_DB)
}

fn same_way(a: &Landing, b: &Landing) -> bool {
    a.arches == b.arches && (a.apogee_km - b.apogee_km).abs() < LAYER_STEP_KM
}
