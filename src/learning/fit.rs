//! Finds the weights of the corners that are likeliest, given the trials and the prior.
//!
//! Each weight is of unit scale beforehand. The search is by conjugate gradients (Polak and
//! Ribière 1969), scaled by the curvature along each weight, so a step costs as much as reading the trials.

use super::basis::{ByCorner, Situation};
use super::likelihood::Evidence;
use super::prior::{Owner, Prior};
use super::response::{Response, short_way};
use super::trials::Trial;
use crate::Result;
use crate::job::Job;

/// Chosen: the search stops after so many steps, when the skill no longer changes.
const STEPS: usize = 40;

/// Newton's steps along each direction.
const LINE_STEPS: usize = 2;

/// For one quantity, each trial's corners: the index of the weight, and its share.
#[derive(Default)]
struct Shares {
    entries: Vec<(u32, f32)>,
    ends: Vec<usize>,
}

impl Shares {
    fn rows(&self) -> impl Iterator<Item = &[(u32, f32)]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.entries[start..end])
    }
}

struct Problem<'a> {
    prior: &'a Prior,
    evidence: Vec<Evidence>,
    shares: [Shares; 3],
    /// For each weight, whether it is that of a whole station.
    is_station: Vec<bool>,
}

pub fn weights(
    trials: &[Trial],
    responses: &[Response],
    prior: &Prior,
    job: &Job,
) -> Result<ByCorner<f32>> {
    let (mut indices, mut shares) = (ByCorner::<u32>::default(), <[Shares; 3]>::default());
    let mut is_station = Vec::new();
    for trial in trials {
        job.check()?;
        let stations = [Some(trial.tx.key), Some(trial.rx.key)];
        let situation =
            Situation::new(short_way(trial.tx.at(), trial.rx.at()), trial.time, stations);
        let ln_mhz = trial.frequency_mhz.ln();
        for (number, term) in prior.terms.iter().enumerate() {
            if term.owner != Owner::UnstatedPower || trial.power_w.is_none() {
                situation.for_each_corner(number, term, ln_mhz, |corner, share| {
                    let next = indices.len() as u32;
                    shares[term.quantity as usize]
                        .entries
                        .push((*indices.entry(corner).or_insert(next), share));
                    is_station.resize(indices.len(), term.is_whole_station());
                });
            }
        }
        for shares in &mut shares {
            shares.ends.push(shares.entries.len());
        }
    }
    let evidence = trials
        .iter()
        .zip(responses)
        .map(|(trial, response)| Evidence::new(trial, response, &prior.scatter));
    let weights = Problem { prior, evidence: evidence.collect(), shares, is_station }
        .solve(indices.len(), job)?;
    Ok(indices.into_iter().map(|(corner, index)| (corner, weights[index as usize])).collect())
}

/// How firmly the prior holds a weight at this value. Chosen: some stations are far from the usual, since
/// they are deaf or have no antenna. Those are let go, so that they are explained by themselves, and not by the sky.
fn precision(weight: f32, is_station: bool) -> f32 {
    const ODDS_OF_ODD: f32 = 0.6;
    const ODD_PRECISION: f32 = 0.03;
    if !is_station {
        return 1.0;
    }
    let usual = (1.0 + ODDS_OF_ODD * (weight * weight / 2.0).exp()).recip();
    usual + (1.0 - usual) * ODD_PRECISION
}

fn dot(a: &[f32], b: &[f32]) -> f64 {
    a.iter().zip(b).map(|(a, b)| f64::from(a * b)).sum()
}

impl Problem<'_> {
    fn solve(&self, count: usize, job: &Job) -> Result<Vec<f32>> {
        let (mut weights, mut direction) = (vec![0.0; count], vec![0.0; count]);
        let mut departures = vec![[0.0; 3]; self.evidence.len()];
        let mut curvatures = vec![1.0; count];
        self.spread(&departures, &mut curvatures, |(_, curvature), share| {
            curvature * share * share
        });
        let (mut last_scaled, mut last_size) = (vec![0.0; count], f64::INFINITY);
        for _ in 0..STEPS {
            job.check()?;
            let precisions: Vec<f32> = weights
                .iter()
                .zip(&self.is_station)
                .map(|(&weight, &is_station)| precision(weight, is_station))
                .collect();
            let weighted = |values: &[f32]| -> Vec<f32> {
                values.iter().zip(&precisions).map(|(value, precision)| value * precision).collect()
            };
            let mut slopes = weighted(&weights);
            self.spread(&departures, &mut slopes, |(slope, _), share| slope * share);
            let scaled: Vec<f32> = slopes
                .iter()
                .zip(&curvatures)
                .map(|(slope, curvature)| slope / curvature)
                .collect();
            let size = dot(&slopes, &scaled);
            if size <= f64::from(f32::EPSILON) {
                break;
            }
            let kept = ((size - dot(&slopes, &last_scaled)) / last_size).max(0.0) as f32;
            direction
                .iter_mut()
                .zip(&scaled)
                .for_each(|(step, scaled)| *step = kept * *step - scaled);
            (last_scaled, last_size) = (scaled, size);

            let changes = self.departures(&direction);
            let held = weighted(&direction);
            let stride =
                self.stride(&departures, &changes, dot(&weights, &held), dot(&direction, &held));
            weights.iter_mut().zip(&direction).for_each(|(weight, step)| *weight += stride * step);
            departures
                .iter_mut()
                .zip(&changes)
                .for_each(|(departure, &change)| *departure = moved(*departure, change, stride));
        }
        Ok(weights)
    }

    /// Adds to each weight's sum what `part` makes of a trial's slope and curvature, and the weight's share.
    fn spread(
        &self,
        departures: &[[f32; 3]],
        sums: &mut [f32],
        part: impl Fn((f32, f32), f32) -> f32,
    ) {
        let slopes: Vec<_> = self
            .evidence
            .iter()
            .zip(departures)
            .map(|(one, &at)| one.slopes(at, &self.prior.scatter))
            .collect();
        for (quantity, shares) in self.shares.iter().enumerate() {
            for (row, slopes) in shares.rows().zip(&slopes) {
                for &(index, share) in row {
                    sums[index as usize] += part(slopes[quantity], share);
                }
            }
        }
    }

    /// What these weights come to on each trial.
    fn departures(&self, weights: &[f32]) -> Vec<[f32; 3]> {
        let mut departures = vec![[0.0; 3]; self.evidence.len()];
        for (quantity, shares) in self.shares.iter().enumerate() {
            for (row, departure) in shares.rows().zip(&mut departures) {
                departure[quantity] =
                    row.iter().map(|&(index, share)| share * weights[index as usize]).sum();
            }
        }
        departures
    }

    /// How far to go along a direction, given the prior's slope and curvature along it.
    fn stride(
        &self,
        departures: &[[f32; 3]],
        changes: &[[f32; 3]],
        slope: f64,
        curvature: f64,
    ) -> f32 {
        (0..LINE_STEPS).fold(0.0, |stride: f32, _| {
            let (mut slope, mut curvature) = (slope + f64::from(stride) * curvature, curvature);
            for ((one, &at), &change) in self.evidence.iter().zip(departures).zip(changes) {
                let (more_slope, more_curvature) =
                    one.slope_along(moved(at, change, stride), change, &self.prior.scatter);
                (slope, curvature) =
                    (slope + f64::from(more_slope), curvature + f64::from(more_curvature));
            }
            stride - (slope / curvature) as f32
        })
    }
}

fn moved(at: [f32; 3], change: [f32; 3], stride: f32) -> [f32; 3] {
    [at[0] + stride * change[0], at[1] + stride * change[1], at[2] + stride * change[2]]
}
