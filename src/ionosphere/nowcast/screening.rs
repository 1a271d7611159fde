//! Finds the outliers ("wild" values, in answers) that automatic scaling of ionograms makes.
//!
//! A storm can halve foF2 everywhere, so distance from the model proves little. Each departure is
//! judged against the weighted median of its neighbours in place and time, the model and itself.

use super::covariance::Point;
use super::history::Sample;

/// The soundings just before and after it count, and one from each of this many of the nearest sites.
const NEIGHBOURING_SITES: usize = 4;
/// A neighbour's weight is its correlation with the sample, which falls by a factor e in this time.
const MEMORY_H: f64 = 6.0;
/// The model just outweighs a sample that has no neighbours. Any neighbour then decides between them.
const OWN_WEIGHT: f64 = 0.5;
const MODEL_WEIGHT: f64 = 0.52;
/// How far a sample may lie from the median, in standard deviations of a departure: with no
/// neighbour, and with one at the same place and time. For foF2 these are factors of 2.2 and 1.6.
const LIMIT_ALONE: f64 = 4.0;
const LIMIT_BESIDE_NEIGHBOUR: f64 = 2.3;
/// No storm takes the ionosphere this far from the model (a factor of 4 in foF2). Such a sample is
/// rejected even if its neighbours agree.
const LIMIT_FROM_MODEL: f64 = 7.0;

/// One site's samples of one quantity, in order of time.
pub(super) struct Series {
    pub centre: Point,
    pub samples: Vec<Sample>,
}

struct Vote {
    departure: f64,
    weight: f64,
}

/// For each sample of `all[site]`: if it is wild, by how much it exceeds what was expected.
/// `deviation` is the standard deviation of a departure.
pub(super) fn wild_excesses(all: &[Series], site: usize, deviation: f64) -> Vec<Option<f64>> {
    let own = &all[site];
    let others =
        all.iter().enumerate().filter(|(i, other)| *i != site && !other.samples.is_empty());
    let mut others: Vec<_> =
        others.map(|(_, other)| (own.centre.correlation(other.centre), other)).collect();
    others.sort_by(|a, b| b.0.total_cmp(&a.0));
    others.truncate(NEIGHBOURING_SITES);

    let mut votes = Vec::new();
    let judge = |(i, sample): (usize, &Sample)| {
        let beside = [i.wrapping_sub(1), i + 1].into_iter().filter_map(|i| own.samples.get(i));
        let around =
            others.iter().map(|(alike, other)| (*alike, nearest(&other.samples, sample.time_h)));
        votes.clear();
        votes.extend(beside.map(|other| (1.0, other)).chain(around).map(|(alike, other)| Vote {
            departure: other.departure,
            weight: alike * (-(other.time_h - sample.time_h).abs() / MEMORY_H).exp(),
        }));
        let closest = votes.iter().map(|vote| vote.weight).fold(0.0, f64::max);
        votes.push(Vote { departure: sample.departure, weight: OWN_WEIGHT });
        votes.push(Vote { departure: 0.0, weight: MODEL_WEIGHT });
        let excess = sample.departure - weighted_median(&mut votes);
        let limit = LIMIT_ALONE + (LIMIT_BESIDE_NEIGHBOUR - LIMIT_ALONE) * closest;
        if excess.abs() > limit * deviation {
            return Some(excess);
        }
        (sample.departure.abs() > LIMIT_FROM_MODEL * deviation).then_some(sample.departure)
    };
    own.samples.iter().enumerate().map(judge).collect()
}

/// `samples` is not empty.
fn nearest(samples: &[Sample], time_h: f64) -> &Sample {
    let next = samples.partition_point(|sample| sample.time_h < time_h);
    let (before, after) = (&samples[next.saturating_sub(1)], &samples[next.min(samples.len() - 1)]);
    if time_h - before.time_h < after.time_h - time_h { before } else { after }
}

fn weighted_median(votes: &mut [Vote]) -> f64 {
    votes.sort_by(|a, b| a.departure.total_cmp(&b.departure));
    let mut short_of_half = votes.iter().map(|vote| vote.weight).sum::<f64>() / 2.0;
    let middle = votes.iter().find(|vote| {
        short_of_half -= vote.weight;
        short_of_half <= 0.0
    });
    middle.map_or(0.0, |vote| vote.departure)
}
