//! The rays along one radial of a coverage map, at every range at once.

use super::arrival::Arrival;
use super::circuit::{LOWEST_MUF_MHZ, Search};
use super::radial::{Radial, Wave};
use super::sounding::Ceiling;
use super::survey::{Goal, Survey};
use crate::Result;
use crate::job::Job;
use crate::ray::Medium;

/// The ratio between the frequencies from which the MUF is interpolated.
const RUNG: f64 = 1.15;

/// Outside these multiples of the frequency, the MUF hardly changes the signal.
const LADDER: (f64, f64) = (0.25, 2.0);

pub struct Spoke {
    surveys: Vec<Survey>,
    /// Fans of the top mode at descending frequencies.
    ladder: Vec<Survey>,
}

impl Spoke {
    pub fn trace(
        medium: &dyn Medium,
        radial: Radial,
        frequency_mhz: f64,
        range_km: f64,
        search: &Search,
        job: &Job,
    ) -> Result<Self> {
        let ceiling = Ceiling::new(medium, &radial, range_km);
        let goal = Goal {
            range_km: 0.0..=range_km,
            max_hops: search.hops_for(range_km),
            min_elevation_deg: search.min_elevation_deg,
            narrowest_deg: 0.05,
            least_focusing_db: -search.depth_db,
            depth_db: search.depth_db,
            for_muf: false,
            gain_db: &|_, _| 0.0,
        };
        let run = |waves: Vec<Wave>, goal: &Goal<'_>| -> Result<Vec<Survey>> {
            let mut surveys: Vec<Survey> =
                waves.into_iter().map(|wave| Survey::new(radial, wave, &ceiling, goal)).collect();
            Survey::run(&mut surveys, medium, goal, job)?;
            Ok(surveys)
        };
        let surveys =
            run(search.modes.iter().map(|&mode| Wave { frequency_mhz, mode }).collect(), &goal)?;

        let top_mhz =
            ceiling.muf_mhz(range_km / radial.earth_radius_km).min(LADDER.1 * frequency_mhz);
        let rungs = std::iter::successors(Some(top_mhz), |mhz| Some(mhz / RUNG))
            .take_while(|&mhz| mhz >= (LADDER.0 * frequency_mhz.min(top_mhz)).max(LOWEST_MUF_MHZ));
        let waves = rungs.map(|frequency_mhz| Wave { frequency_mhz, mode: search.top_mode() });
        let max_hops = goal.max_hops.min((range_km / 2000.0).ceil() as usize);
        let ladder = run(
            waves.collect(),
            &Goal { max_hops, narrowest_deg: 0.7, least_focusing_db: -5.0, for_muf: true, ..goal },
        )?;
        Ok(Self { surveys, ladder })
    }

    /// The tubes that cover a range.
    pub fn arrivals(&self, range_km: f64, depth_db: f64) -> Vec<Arrival> {
        self.surveys
            .iter()
            .flat_map(|survey| survey.brackets(range_km, -depth_db))
            .map(|bracket| bracket.arrival())
            .collect()
    }

    /// The MUF at a range, from how the skip distance grows between two rungs.
    pub fn muf_mhz(&self, range_km: f64) -> Option<f64> {
        let (rung, hops) = self.ladder.iter().enumerate().find_map(|(rung, survey)| {
            Some((rung, survey.muf_brackets(range_km).map(|bracket| bracket.hops()).min()?))
        })?;
        let skip_km = |survey: &Survey| {
            survey
                .shots
                .iter()
                .filter_map(|shot| shot.landings.get(hops - 1))
                .map(|landing| landing.along_km)
                .reduce(f64::min)
        };
        let under_km = skip_km(&self.ladder[rung])?.max(0.0);
        let over_km = rung
            .checked_sub(1)
            .and_then(|above| skip_km(&self.ladder[above]))
            .filter(|&km| km > range_km);
        // Skip distance grows about as the root of the excess frequency.
        let share = over_km.map_or(0.5, |over_km| {
            (range_km.powi(2) - under_km.powi(2)) / (over_km.powi(2) - under_km.powi(2))
        });
        Some(self.ladder[rung].wave.frequency_mhz * RUNG.powf(share.clamp(0.0, 1.0)))
    }
}
