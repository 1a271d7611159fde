//! Decides which gaps of a fan could hide a ray that matters.

use super::{Goal, Survey, is_compact, rough_level_db, same_way};
use crate::link::radial::Landing;

/// Over an area, each tube is ranked among those that land in the same band of range.
const BAND_KM: f64 = 250.0;

/// A survey stops growing here. Only a ragged medium gets so far.
const MOST_SHOTS: usize = 600;

impl Survey {
    /// Asks for a ray in each gap that could hide a tube above this level.
    pub(super) fn refine(&mut self, goal: &Goal<'_>, least_level_db: f64) {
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
}

fn band(landing: &Landing) -> usize {
    (landing.along_km / BAND_KM) as usize
}
