//! Fans in elevation, made finer wherever a ray that matters could hide between their rays.

use std::ops::RangeInclusive;

use super::arrival::{Arrival, focusing_db};
use super::radial::{Aim, Landing, Radial, Wave};
use super::sounding::Ceiling;
use crate::Result;
use crate::job::Job;
use crate::ray::{self, Launch, Medium, Outcome, Settings};

/// The rays of a first fan up to the zenith, where they are 5.5 times as far apart as at the
/// horizon: for a search of the strongest tubes alone, and for a deep one.
const FIRST_RAYS: [u32; 2] = [22, 34];
pub const DEEP_DB: f64 = 15.0;

/// Over an area, each tube is ranked among those that land in the same band of range.
const BAND_KM: f64 = 250.0;

/// Rays either side of a change of layer differ in apogee by more than this.
const LAYER_STEP_KM: f64 = 18.0;

/// Rays of several hops that spread more than this are so erratic that few can be homed.
const LEAST_MULTIHOP_FOCUSING_DB: f64 = -24.0;

/// A survey stops growing here. Only a ragged medium gets so far.
const MOST_SHOTS: usize = 600;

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

/// Two neighbouring rays whose landings on one hop lie on either side of a range.
#[derive(Clone, Copy)]
pub struct Bracket<'a> {
    survey: &'a Survey,
    below: &'a Shot,
    above: &'a Shot,
    hop: usize,
    /// How far from `below` to `above` the range lies.
    share: f64,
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

    /// The tubes that cover a range and spread by no more than the given amount.
    pub fn brackets(
        &self,
        range_km: f64,
        least_focusing_db: f64,
    ) -> impl Iterator<Item = Bracket<'_>> {
        let brackets = self.shots.windows(2).flat_map(move |pair| {
            let landings = pair[0].landings.iter().zip(&pair[1].landings);
            landings.take_while(|(a, b)| same_way(a, b)).enumerate().filter_map(
                move |(hop, (a, b))| {
                    let share = (range_km - a.along_km) / (b.along_km - a.along_km);
                    ((a.along_km < range_km) != (b.along_km < range_km)).then_some(Bracket {
                        survey: self,
                        below: &pair[0],
                        above: &pair[1],
                        hop,
                        share,
                    })
                },
            )
        });
        brackets.filter(move |bracket| {
            is_compact(bracket.focusing_db(), bracket.hop, least_focusing_db)
        })
    }

    /// The tubes by which a frequency is under the MUF at a range. High rays do not count, since in
    /// theory they reach any distance by skimming a layer's peak.
    pub fn muf_brackets(&self, range_km: f64) -> impl Iterator<Item = Bracket<'_>> {
        self.brackets(range_km, MUF_FOCUSING_DB).filter(Bracket::is_low_ray)
    }

    fn refine(&mut self, goal: &Goal<'_>, least_level_db: f64) {
        if self.shots.len() > MOST_SHOTS {
            return;
        }
        let bands_db =
            if goal.is_area() && !goal.for_muf { self.strongest_by_band_db() } else { Vec::new() };
        let least_level_db = |landing: &Landing| {
            bands_db.get(band(landing)).map_or(least_level_db, |best_db| best_db - goal.depth_db)
        };
        // A search for the MUF has few rays to fill the lanes, and many rounds to get through.
        let parts = if goal.for_muf && !goal.is_area() { 4 } else { 2 };
        for gap in 0..self.shots.len().saturating_sub(1) {
            let (below, above) = (&self.shots[gap], &self.shots[gap + 1]);
            let width_deg = above.rise_deg - below.rise_deg;
            let hides_a_ray = (0..below.landings.len().max(above.landings.len())).any(|hop| {
                let Some(sweep_km) = self.doubt_km(gap, hop, goal) else { return false };
                // A hidden ray is strongest if it sweeps no further than it must across the gap.
                [below, above].into_iter().any(|shot| {
                    shot.landings.get(hop).is_some_and(|landing| {
                        let focusing_db = self.focusing_db(landing, sweep_km / width_deg);
                        is_compact(focusing_db, hop, goal.least_focusing_db)
                            && rough_level_db(landing, focusing_db) + shot.gain_db
                                >= least_level_db(landing)
                    })
                })
            });
            if hides_a_ray && width_deg > goal.narrowest_deg {
                let part_deg = width_deg / f64::from(parts);
                self.wanted_deg.extend(
                    (1..parts)
                        .map(|part| (below.rise_deg + f64::from(part) * part_deg, 2.0 * part_deg)),
                );
            }
        }
    }

    fn strongest_by_band_db(&self) -> Vec<f64> {
        let mut bands_db = Vec::new();
        for landing in self.shots.iter().flat_map(|shot| &shot.landings) {
            bands_db.resize(bands_db.len().max(band(landing) + 1), f64::NEG_INFINITY);
            bands_db[band(landing)] = rough_level_db(landing, 0.0).max(bands_db[band(landing)]);
        }
        bands_db
    }

    /// If a straight line across a gap cannot be trusted for the landings of one hop, gives the
    /// least distance that they would have to sweep there to reach the goal.
    fn doubt_km(&self, gap: usize, hop: usize, goal: &Goal<'_>) -> Option<f64> {
        let (nearest_km, farthest_km) = (*goal.range_km.start(), *goal.range_km.end());
        let width_deg = self.shots[gap + 1].rise_deg - self.shots[gap].rise_deg;
        let ends_km = [gap, gap + 1]
            .map(|shot| self.shots[shot].landings.get(hop).map(|landing| landing.along_km));
        let low_km = ends_km.into_iter().flatten().fold(f64::INFINITY, f64::min);
        let high_km = ends_km.into_iter().flatten().fold(f64::NEG_INFINITY, f64::max);
        let neighbours = [gap.checked_sub(1), Some(gap + 1)].map(|other| self.slope(other?, hop));

        let Some((middle_deg, slope)) = self.slope(gap, hop) else {
            // The rays part ways here. Between them one skims the ground or a layer's peak, and
            // towards it range grows no faster than the logarithm of the gap.
            if low_km < farthest_km {
                let skimming = [gap, gap + 1]
                    .into_iter()
                    .filter_map(|shot| self.shots[shot].landings.get(hop));
                let e_fold_km =
                    skimming.map(|landing| 1.8 * landing.apogee_km).fold(200.0, f64::max);
                let onward_km =
                    if goal.is_area() { BAND_KM } else { (nearest_km - high_km).max(50.0) };
                return Some(e_fold_km * (onward_km / e_fold_km).exp_m1());
            }
            let steepest =
                neighbours.into_iter().flatten().map(|(_, slope)| slope.abs()).reduce(f64::max);
            let could_dip = steepest
                .map_or(width_deg > 0.3, |slope| 1.5 * slope * width_deg > low_km - farthest_km);
            return could_dip.then_some(low_km - farthest_km);
        };
        let curvatures = neighbours
            .into_iter()
            .flatten()
            .map(|(at_deg, other)| ((other - slope) / (at_deg - middle_deg)).abs());
        let sag_km = curvatures
            .reduce(f64::max)
            .map_or(100.0 * width_deg, |curvature| curvature * width_deg * width_deg / 8.0);
        let short_km = (nearest_km - high_km).max(low_km - farthest_km);
        if short_km > 0.0 {
            // A ledge in the profile can make a dip too narrow for the neighbours to show.
            let hidden_km =
                if goal.is_thorough() { 25.0 * width_deg * (hop + 1) as f64 } else { 0.0 };
            ((3.0 * sag_km > short_km && sag_km > 0.05) || hidden_km > short_km.max(2.0))
                .then_some(short_km)
        } else {
            let enough_km = if goal.is_area() { 20.0 } else { 0.3 };
            (sag_km > (0.08 * (high_km - low_km)).max(enough_km)).then_some(high_km - low_km)
        }
    }

    /// The middle of a gap and the slope of range across it, if both its rays take the same way.
    fn slope(&self, gap: usize, hop: usize) -> Option<(f64, f64)> {
        let (below, above) = (self.shots.get(gap)?, self.shots.get(gap + 1)?);
        let (a, b) = (below.landings.get(..=hop)?, above.landings.get(..=hop)?);
        let slope = (b[hop].along_km - a[hop].along_km) / (above.rise_deg - below.rise_deg);
        a.iter()
            .zip(b)
            .all(|(a, b)| same_way(a, b))
            .then_some(((below.rise_deg + above.rise_deg) / 2.0, slope))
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

fn band(landing: &Landing) -> usize {
    (landing.along_km / BAND_KM) as usize
}

fn same_way(a: &Landing, b: &Landing) -> bool {
    a.arches == b.arches && (a.apogee_km - b.apogee_km).abs() < LAYER_STEP_KM
}

impl Bracket<'_> {
    pub fn survey(&self) -> &Survey {
        self.survey
    }

    pub fn hops(&self) -> usize {
        self.hop + 1
    }

    pub fn width_deg(&self) -> f64 {
        self.above.rise_deg - self.below.rise_deg
    }

    pub fn rise_deg(&self) -> f64 {
        self.below.rise_deg + self.share * self.width_deg()
    }

    pub fn slope_km_per_deg(&self) -> f64 {
        (self.above.landings[self.hop].along_km - self.below.landings[self.hop].along_km)
            / self.width_deg()
    }

    fn is_low_ray(&self) -> bool {
        self.slope_km_per_deg() < 0.0
    }

    /// A landing of the ray that would reach the range, by interpolation.
    pub fn landing(&self, hop: usize) -> Landing {
        let (a, b) = (&self.below.landings[hop], &self.above.landings[hop]);
        let mix = |a: f64, b: f64| a + self.share * (b - a);
        Landing {
            along_km: mix(a.along_km, b.along_km),
            across_km: mix(a.across_km, b.across_km),
            position: a.position + (b.position - a.position) * self.share,
            direction: a.direction + (b.direction - a.direction) * self.share,
            grazing_deg: mix(a.grazing_deg, b.grazing_deg),
            apogee_km: mix(a.apogee_km, b.apogee_km),
            arches: a.arches,
            group_path_km: mix(a.group_path_km, b.group_path_km),
            absorption_db: mix(a.absorption_db, b.absorption_db),
            ground_loss_db: mix(a.ground_loss_db, b.ground_loss_db),
        }
    }

    fn focusing_db(&self) -> f64 {
        self.survey.focusing_db(&self.landing(self.hop), self.slope_km_per_deg())
    }

    pub fn rough_level_db(&self) -> f64 {
        rough_level_db(&self.landing(self.hop), self.focusing_db())
            + self.below.gain_db.max(self.above.gain_db)
    }

    /// The tube as it is, without steering it sideways on to a receiver.
    pub fn arrival(&self) -> Arrival {
        let landings: Vec<Landing> = (0..=self.hop).map(|hop| self.landing(hop)).collect();
        let (survey, slope) = (self.survey, self.slope_km_per_deg());
        let aim = Aim { rise_deg: self.rise_deg(), side_deg: 0.0 };
        Arrival::new(
            &survey.radial,
            survey.wave,
            aim,
            &landings,
            slope,
            survey.footprint_km2(&landings[self.hop], slope),
        )
    }
}
