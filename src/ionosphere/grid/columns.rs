//! Puts every column of an upload on the same heights.

use std::ops::Range;

use super::axes::{Axis, MAX_HEIGHT_KM, SAME, ends};
use super::raw::{RawGrid, is_density};
use crate::ionosphere::log_profile::Resampler;
use crate::{Error, Result};

/// Lower densities, and zero, count as this. Its plasma frequency is 9 kHz.
const FLOOR_CM3: f64 = 1.0;

/// The levels of a column from its first density to its last.
pub fn filled_levels(column: &[f32]) -> Range<usize> {
    let first = column.iter().position(|&value| is_density(value)).unwrap_or(0);
    first..column.iter().rposition(|&value| is_density(value)).map_or(0, |last| last + 1)
}

/// Gives the columns of a grid whose densities have been checked.
pub struct ColumnReader<'a> {
    raw: &'a RawGrid<'a>,
    levels: Axis,
    /// The heights on which the columns are given, ascending.
    pub heights_km: Vec<f64>,
}

impl<'a> ColumnReader<'a> {
    pub fn new(raw: &'a RawGrid<'a>, levels: Axis) -> Result<Self> {
        let mut reader = Self { raw, heights_km: levels.knots.clone(), levels };
        if raw.node_heights_km.is_none() {
            return Ok(reader);
        }
        let (mut lowest_km, mut highest_km) = ends(&reader.levels.knots);
        for start in (0..raw.densities.len()).step_by(reader.levels.knots.len()) {
            let (heights_km, _) = reader.own_column(start);
            let (bottom_km, top_km) = ends(&heights_km);
            let ascends = heights_km.is_sorted_by(|below, above| above - below >= SAME);
            if !ascends || bottom_km < 0.0 || top_km > MAX_HEIGHT_KM {
                let message = format!(
                    "the heights of every column must be in one order and from 0 to \
                     {MAX_HEIGHT_KM} km, and those of the column at {} are not",
                    raw.place(start)
                );
                return Err(Error::invalid(raw.field, message));
            }
            (lowest_km, highest_km) = (lowest_km.min(bottom_km), highest_km.max(top_km));
        }
        reader.heights_km = common_heights_km(&reader.levels.knots, lowest_km, highest_km);
        Ok(reader)
    }

    /// ln(density in cm⁻³) at `heights_km`, for the column that starts at this index.
    pub fn ln_densities(&self, start: usize) -> Vec<f32> {
        let (own_km, mut ln_ne) = self.own_column(start);
        if own_km != self.heights_km {
            let own = std::mem::replace(&mut ln_ne, vec![0.0; self.heights_km.len()]);
            Resampler::new(&own_km, &self.heights_km).apply(&own, &mut ln_ne);
        }
        ln_ne.into_iter().map(|ln_ne| ln_ne.max(FLOOR_CM3.ln()) as f32).collect()
    }

    /// The heights in km at which a column has densities, and ln(density in cm⁻³) at each.
    fn own_column(&self, start: usize) -> (Vec<f64>, Vec<f64>) {
        let raw = self.raw;
        let indices = self.levels.offsets.iter().map(|offset| start + offset);
        indices
            .zip(&self.levels.knots)
            .filter(|&(index, _)| is_density(raw.densities[index]))
            .map(|(index, &level_km)| {
                let own_km = raw.node_heights_km.as_ref().map(|all| f64::from(all[index]));
                let ne_cm3 = f64::from(raw.densities[index]) * raw.units.in_cm3();
                (own_km.unwrap_or(level_km), ne_cm3.max(FLOOR_CM3).ln())
            })
            .unzip()
    }
}

/// Heights that reach from the lowest column's bottom to the highest one's top, at half the mean
/// spacing of the levels, so that a peak that falls between two mean levels is kept.
fn common_heights_km(mean_km: &[f64], lowest_km: f64, highest_km: f64) -> Vec<f64> {
    let last = mean_km.len() - 1;
    // The heights past an end, from the nearest on. There are never more than there are levels.
    let beyond = |end_km: f64, inner_km: f64, limit_km: f64| {
        let steps = (2.0 * (limit_km - end_km) / (end_km - inner_km)).round().min(last as f64);
        (1..=steps as usize).map(move |step| end_km + (limit_km - end_km) * step as f64 / steps)
    };
    let mut heights_km: Vec<f64> = beyond(mean_km[0], mean_km[1], lowest_km).rev().collect();
    heights_km.extend(mean_km.windows(2).flat_map(|pair| [pair[0], pair[0].midpoint(pair[1])]));
    heights_km.push(mean_km[last]);
    heights_km.extend(beyond(mean_km[last], mean_km[last - 1], highest_km));
    heights_km
}
