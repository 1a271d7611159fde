//! Ray tubes, read off a fan by interpolation.

use super::{MUF_FOCUSING_DB, Shot, Survey, is_compact, rough_level_db, same_way};
use crate::link::arrival::Arrival;
use crate::link::radial::{Aim, Landing};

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

impl Survey {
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

    /// If a skip distance lies just beyond a range while its rays drift further than that sideways,
    /// they may get there once the drift is steered out. Gives the turn in azimuth that does so.
    pub fn near_miss_turn_deg(&self, range_km: f64) -> Option<f64> {
        let lever_km = self.radial.earth_radius_km * (range_km / self.radial.earth_radius_km).sin();
        let nearest = self.shots.windows(3).find_map(|run| {
            let mut landings = run[0].landings.iter().zip(&run[1].landings).zip(&run[2].landings);
            landings.find_map(|((below, skip), above)| {
                let is_skip = skip.along_km < below.along_km.min(above.along_km);
                (is_skip && (0.0..skip.across_km.abs()).contains(&(skip.along_km - range_km)))
                    .then_some(skip)
            })
        })?;
        Some((nearest.across_km / lever_km).to_degrees()).filter(|turn_deg| turn_deg.abs() < 10.0)
    }

    /// The tubes by which a frequency is under the MUF at a range. High rays do not count, since in
    /// theory they reach any distance by skimming a layer's peak.
    pub fn muf_brackets(&self, range_km: f64) -> impl Iterator<Item = Bracket<'_>> {
        self.brackets(range_km, MUF_FOCUSING_DB).filter(Bracket::is_low_ray)
    }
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

    pub fn is_low_ray(&self) -> bool {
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
