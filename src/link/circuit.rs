//! The rays between two places: which reach the receiver, and up to what frequency.

use std::f64::consts::PI;

use super::arrival::Arrival;
use super::homing::home;
use super::radial::{Radial, Wave};
use super::sounding::Ceiling;
use super::survey::{Bracket, DEEP_DB, Goal, MUF_FOCUSING_DB, Survey, rough_level_db};
use crate::Result;
use crate::job::Job;
use crate::math::Vec3;
use crate::ray::{Medium, Mode};

/// A link lists the paths down to this far under its strongest, with a margin for misjudging them.
pub const PATH_DEPTH_DB: f64 = 31.0;

/// The MUF is not looked for under this frequency.
pub const LOWEST_MUF_MHZ: f64 = 1.0;

/// The width of the bracket on the MUF at which the search ends, as a share of it.
const MUF_PRECISION: f64 = 0.002;

/// Which rays to look for.
#[derive(Debug, Clone)]
pub struct Search {
    pub modes: Vec<Mode>,
    /// Without it, eight more than the fewest that usually span the distance.
    pub max_hops: Option<usize>,
    pub min_elevation_deg: f64,
    /// Paths this far under the strongest at their frequency may be left out.
    pub depth_db: f64,
}

impl Search {
    pub fn hops_for(&self, distance_km: f64) -> usize {
        self.max_hops.unwrap_or((distance_km / 2500.0).ceil() as usize + 8)
    }

    /// The offsets from the bearing at which more fans are sent. Near the antipode every azimuth leads
    /// close to the receiver, and a small tilt decides which one gets there. A quick search sends none.
    pub fn azimuth_offsets_deg(&self, distance_km: f64, earth_radius_km: f64) -> &'static [f64] {
        if self.is_thorough() && (distance_km / earth_radius_km - PI).abs() < 0.2 {
            &[-20.0, 20.0, -40.0, 40.0, -60.0, 60.0, -80.0, 80.0]
        } else {
            &[]
        }
    }

    /// Whether every path is wanted, and not just the strongest.
    fn is_thorough(&self) -> bool {
        self.depth_db > DEEP_DB
    }

    /// The mode that reaches the highest frequencies.
    pub fn top_mode(&self) -> Mode {
        if self.modes.contains(&Mode::Extraordinary) { Mode::Extraordinary } else { self.modes[0] }
    }
}

/// The gain of the antennas together, by frequency and elevation.
pub type Gain<'a> = &'a (dyn Fn(f64, f64) -> f64 + Sync);

/// What was found at one frequency.
pub struct Rays {
    pub frequency_mhz: f64,
    /// The rays that were steered on to the receiver; none if that was not asked for.
    pub homed: Vec<Arrival>,
    /// The tubes along the great circle that cover the receiver's range.
    pub passing: Vec<Arrival>,
    /// The fans along the great circle.
    pub surveys: Vec<Survey>,
}

pub struct Circuit<'a> {
    pub medium: &'a dyn Medium,
    pub radial: Radial,
    pub distance_km: f64,
    pub search: &'a Search,
    ceiling: Ceiling,
}

impl<'a> Circuit<'a> {
    pub fn new(
        medium: &'a dyn Medium,
        radial: Radial,
        distance_km: f64,
        search: &'a Search,
    ) -> Self {
        Self {
            medium,
            radial,
            distance_km,
            search,
            ceiling: Ceiling::new(medium, &radial, distance_km),
        }
    }

    pub fn receiver(&self) -> Vec3 {
        self.radial.up_at(self.distance_km) * self.radial.earth_radius_km
    }

    fn goal<'g>(&self, range_km: f64, depth_db: f64, gain_db: Gain<'g>) -> Goal<'g> {
        Goal {
            range_km: range_km..=range_km,
            max_hops: self.search.hops_for(self.distance_km),
            min_elevation_deg: self.search.min_elevation_deg,
            narrowest_deg: 2e-4,
            least_focusing_db: -depth_db.min(self.search.depth_db),
            depth_db,
            for_muf: false,
            gain_db,
        }
    }

    /// For each frequency in turn, one survey for each mode.
    fn survey(
        &self,
        radial: Radial,
        frequencies_mhz: &[f64],
        modes: &[Mode],
        goal: &Goal<'_>,
        job: &Job,
    ) -> Result<Vec<Survey>> {
        let waves = frequencies_mhz
            .iter()
            .flat_map(|&frequency_mhz| modes.iter().map(move |&mode| Wave { frequency_mhz, mode }));
        let mut surveys: Vec<Survey> =
            waves.map(|wave| Survey::new(radial, wave, &self.ceiling, goal)).collect();
        Survey::run(&mut surveys, self.medium, goal, job)?;
        Ok(surveys)
    }

    /// The rays at each frequency, down to `depth_db` under the strongest, without homing.
    pub fn scan(
        &self,
        frequencies_mhz: &[f64],
        depth_db: f64,
        gain_db: Gain<'_>,
        job: &Job,
    ) -> Result<Vec<Rays>> {
        let goal = self.goal(self.distance_km, depth_db, gain_db);
        let mut surveys =
            self.survey(self.radial, frequencies_mhz, &self.search.modes, &goal, job)?.into_iter();
        let found = frequencies_mhz.iter().map(|&frequency_mhz| {
            let surveys: Vec<Survey> = surveys.by_ref().take(self.search.modes.len()).collect();
            let passing = strong_brackets(&surveys, &goal).iter().map(Bracket::arrival).collect();
            Rays { frequency_mhz, homed: Vec::new(), passing, surveys }
        });
        Ok(found.collect())
    }

    /// The rays that reach the receiver at each frequency. The frequencies are all different.
    pub fn rays(&self, frequencies_mhz: &[f64], gain_db: Gain<'_>, job: &Job) -> Result<Vec<Rays>> {
        let depth_db = self.search.depth_db;
        let mut found = self.pursue(frequencies_mhz, depth_db, gain_db, job)?;
        for rays in found.iter_mut().filter(|_| self.search.is_thorough()) {
            // If the strongest tube could not be homed, weaker ones were passed over in its favour.
            let level_db = |arrival: &Arrival| {
                rough_level_db(&arrival.landing, arrival.focusing_db())
                    + gain_db(rays.frequency_mhz, arrival.elevation_deg)
            };
            let [hoped_db, got_db] = [&rays.passing, &rays.homed]
                .map(|all| all.iter().map(level_db).fold(f64::NEG_INFINITY, f64::max));
            if hoped_db > got_db + 10.0 {
                let deeper_db = depth_db + (hoped_db - got_db).min(60.0);
                *rays = self.pursue(&[rays.frequency_mhz], deeper_db, gain_db, job)?.remove(0);
            }
        }
        Ok(found)
    }

    /// Scans to a depth, and homes the tubes that were found.
    fn pursue(
        &self,
        frequencies_mhz: &[f64],
        depth_db: f64,
        gain_db: Gain<'_>,
        job: &Job,
    ) -> Result<Vec<Rays>> {
        let Search { modes, min_elevation_deg, .. } = self.search;
        let mut found = self.scan(frequencies_mhz, depth_db, gain_db, job)?;
        let Radial { frame, earth_radius_km } = self.radial;
        let offsets_deg = self.search.azimuth_offsets_deg(self.distance_km, earth_radius_km);
        let mut extra_fans: Vec<(f64, &[f64])> =
            offsets_deg.iter().map(|&offset_deg| (offset_deg, frequencies_mhz)).collect();
        if extra_fans.is_empty() && self.search.is_thorough() {
            let drifts = found.iter().map(|rays| {
                rays.surveys.iter().find_map(|survey| survey.near_miss_turn_deg(self.distance_km))
            });
            extra_fans.extend(
                drifts
                    .zip(frequencies_mhz.chunks(1))
                    .filter_map(|(turn_deg, mhz)| Some((turn_deg?, mhz))),
            );
        }
        let mut aside = Vec::new();
        for (offset_deg, frequencies_mhz) in extra_fans {
            let radial = Radial::new(frame.origin, frame.bearing_deg + offset_deg, earth_radius_km);
            let goal =
                self.goal(radial.locate_km(self.receiver(), self.distance_km).0, depth_db, gain_db);
            aside.push((self.survey(radial, frequencies_mhz, modes, &goal, job)?, goal));
        }
        let goal = self.goal(self.distance_km, depth_db, gain_db);
        let mut brackets: Vec<Bracket<'_>> =
            found.iter().flat_map(|rays| strong_brackets(&rays.surveys, &goal)).collect();
        for (surveys, goal) in &aside {
            brackets.extend(
                surveys.chunks(modes.len()).flat_map(|surveys| strong_brackets(surveys, goal)),
            );
        }
        // The longest rays go first, so that the lanes empty together.
        brackets.sort_by_key(|bracket| std::cmp::Reverse(bracket.hops()));
        let arrivals = home(&brackets, self.receiver(), *min_elevation_deg, self.medium, job)?;
        for rays in &mut found {
            rays.homed = arrivals
                .iter()
                .filter(|arrival| arrival.wave.frequency_mhz == rays.frequency_mhz)
                .cloned()
                .collect();
        }
        Ok(found)
    }

    /// The strongest tube at the highest frequency that has one: at the MUF, and as good as on it.
    pub fn muf(&self, job: &Job) -> Result<Option<Arrival>> {
        let mut goal = Goal {
            least_focusing_db: MUF_FOCUSING_DB,
            for_muf: true,
            ..self.goal(self.distance_km, f64::INFINITY, &|_, _| 0.0)
        };
        // Tries descending frequencies. The rays that get through at one bound those worth trying higher.
        let mut above_mhz = self.ceiling.muf_mhz(self.distance_km / self.radial.earth_radius_km);
        let mut tube: Option<Arrival> = None;
        loop {
            let trials_mhz = match &tube {
                None if above_mhz < LOWEST_MUF_MHZ => return Ok(None),
                None => vec![0.9 * above_mhz, 0.81 * above_mhz, 0.729 * above_mhz],
                Some(known) if above_mhz < known.wave.frequency_mhz * (1.0 + MUF_PRECISION) => {
                    return Ok(tube);
                }
                Some(known) => vec![(known.wave.frequency_mhz + above_mhz) / 2.0],
            };
            for survey in
                self.survey(self.radial, &trials_mhz, &[self.search.top_mode()], &goal, job)?
            {
                let brackets: Vec<_> = survey.muf_brackets(self.distance_km).collect();
                let Some(best) = strongest(brackets.iter().copied()) else {
                    above_mhz = survey.wave.frequency_mhz;
                    continue;
                };
                tube = Some(best.arrival());
                let most_hops = brackets.iter().map(Bracket::hops).max().unwrap_or(1);
                goal.max_hops = goal.max_hops.min(most_hops + 1);
                break;
            }
        }
    }
}

pub fn strongest<'a>(brackets: impl Iterator<Item = Bracket<'a>>) -> Option<Bracket<'a>> {
    brackets.max_by(|a, b| a.rough_level_db().total_cmp(&b.rough_level_db()))
}

/// The brackets of one frequency's surveys that are within the goal's depth of the strongest.
fn strong_brackets<'s>(surveys: &'s [Survey], goal: &Goal<'_>) -> Vec<Bracket<'s>> {
    let mut brackets: Vec<_> = surveys
        .iter()
        .flat_map(|survey| survey.brackets(*goal.range_km.end(), goal.least_focusing_db))
        .collect();
    let least_db = strongest(brackets.iter().copied())
        .map_or(0.0, |best| best.rough_level_db() - goal.depth_db);
    brackets.retain(|bracket| bracket.rough_level_db() >= least_db);
    brackets
}
