//! How far a station's SNRs lie from those predicted, and how well that is known.
//!
//! An SNR is drawn from the planner's distribution for its path, moved by the station's offset and blurred
//! by a scatter that the log itself shows. It is logged only if it clears the threshold, so its likelihood is
//! divided by the chance of that: a weak station, of which only the best moments are logged, still shows as weak.
//! The reports of one other station count for little more than one. The errors that days, bands and
//! directions share widen the interval by as much as they fail to average out.

use std::collections::BTreeMap;

use super::trials::StationKey;
use crate::Result;
use crate::job::Job;

/// The planner's distribution is given as so many equally likely SNRs.
pub const QUANTILES: usize = 8;

/// An interval leaves out this share on each side, which is so many standard deviations of a normal error.
const TAIL: f64 = 0.05;
const TAIL_DEVIATIONS: f64 = 1.645;

/// The offsets that are tried are 1 dB apart, up to this on either side of zero.
const MOST_OFFSET_DB: usize = 50;
const OFFSETS: usize = 2 * MOST_OFFSET_DB + 1;

/// Chosen: the standard deviation of an offset before any report. It is twice that among real receivers, so
/// that it only bounds what the log leaves open.
const PRIOR_DB: f64 = 18.0;

/// The standard deviations of the scatter that are tried: from the error of a day alone, which also fills
/// the gaps between the quantiles, to a crowd of unlike stations.
const SCATTERS_DB: [f64; 7] = [4.0, 5.0, 6.5, 8.0, 10.0, 12.5, 16.0];

/// The scale of a logistic distribution over its standard deviation: √3 / π.
const LOGISTIC_SCALE: f64 = 0.5513;

/// Chosen: the share of an SNR's variance that is the other station's own, about as in the prior.
const STATION_SHARE: f64 = 0.6;

/// Chosen: the density of reports that are simply wrong, as one in fifty spread over 60 dB.
const WILD_PER_DB: f64 = 0.02 / 60.0;

/// A predicted SNR further than this from the threshold might as well be infinitely far.
const FAR_DB: f64 = 120.0;

/// An error of the prediction: its standard deviation, and what the reports that share it have in common.
type SharedError = (f64, fn(&Comparison) -> i64);

/// Chosen, after the sky's terms in the prior. The first also holds how the usual other station differs from the one assumed.
const SHARED_ERRORS: [SharedError; 4] = [
    (3.0, |_| 0),
    (3.0, |one| one.band().into()),
    (2.0, |one| one.direction as i64),
    (4.2, |one| one.day),
];

/// One hour's SNR on one path, beside the prediction. Both are in dB above the mode's threshold.
#[derive(Debug, Clone, Copy)]
pub struct Comparison {
    pub reported_db: f64,
    pub predicted_db: [f64; QUANTILES],
    pub frequency_mhz: f64,
    /// The point of the compass at which the other station lies.
    pub direction: usize,
    pub other: StationKey,
    /// Days since 1970.
    pub day: i64,
    pub spots: usize,
}

/// The median of an offset, and its 90 % interval.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Offset {
    pub median_db: f64,
    pub lower_db: f64,
    pub upper_db: f64,
}

/// A figure for each scatter and offset that is tried.
type Table = [[f64; OFFSETS]; SCATTERS_DB.len()];

fn offset_db(index: usize) -> f64 {
    index as f64 - MOST_OFFSET_DB as f64
}

impl Comparison {
    /// The whole megahertz, as for a trial.
    pub fn band(&self) -> u32 {
        self.frequency_mhz as u32
    }

    /// The odds against each predicted SNR clearing the threshold.
    fn odds_against(&self, offset_db: f64, scale_db: f64) -> [f64; QUANTILES] {
        self.predicted_db.map(|db| (-(db.clamp(-FAR_DB, FAR_DB) + offset_db) / scale_db).exp())
    }

    fn chance_heard(&self, offset_db: f64, scale_db: f64) -> f64 {
        let odds = self.odds_against(offset_db, scale_db);
        odds.iter().map(|odds| (1.0 + odds).recip()).sum::<f64>() / QUANTILES as f64
    }

    /// Adds the logarithm of its likelihood, times a weight.
    fn add_to(&self, table: &mut Table, weight: f64) {
        for (row, scatter_db) in table.iter_mut().zip(SCATTERS_DB) {
            let scale_db = LOGISTIC_SCALE * scatter_db;
            // The few decodes under the threshold stand for the few that were missed just over it.
            let louder = (self.reported_db.clamp(0.0, FAR_DB) / scale_db).exp();
            let (mut odds, step) =
                (self.odds_against(offset_db(0), scale_db), (-scale_db.recip()).exp());
            for sum in row {
                let (mut density, mut heard) = (0.0, 0.0);
                for odds in &mut odds {
                    let above = (1.0 + *odds * louder).recip();
                    density += above * (1.0 - above);
                    heard += (1.0 + *odds).recip();
                    *odds *= step;
                }
                *sum += weight * (density / (scale_db * heard) + WILD_PER_DB).ln();
            }
        }
    }
}

/// The comparisons that share one offset.
struct Group<'a> {
    weighted: Vec<(&'a Comparison, f64)>,
    /// The chance of each offset, given each scatter.
    chances: Box<Table>,
    /// The logarithm of each scatter's likelihood.
    evidence: [f64; SCATTERS_DB.len()],
}

impl<'a> Group<'a> {
    fn new(members: &[&'a Comparison], job: &Job) -> Result<Self> {
        let counts = totals(members.iter().map(|one| (one.other, 1.0)));
        let weight = |one: &Comparison| (1.0 + (counts[&one.other] - 1.0) * STATION_SHARE).recip();
        let weighted: Vec<_> = members.iter().map(|&one| (one, weight(one))).collect();
        let prior = std::array::from_fn(|index| -0.5 * (offset_db(index) / PRIOR_DB).powi(2));
        let mut chances = Box::new([prior; SCATTERS_DB.len()]);
        for (one, weight) in &weighted {
            job.check()?;
            one.add_to(&mut chances, *weight);
        }
        let evidence = chances.each_mut().map(|row| normalise(row));
        Ok(Self { weighted, chances, evidence })
    }

    fn offset(&self, scatter_chances: &[f64]) -> Offset {
        let chances: [f64; OFFSETS] = std::array::from_fn(|index| {
            self.chances.iter().zip(scatter_chances).map(|(row, chance)| row[index] * chance).sum()
        });
        let [lower_db, median_db, upper_db] =
            [TAIL, 0.5, 1.0 - TAIL].map(|share| quantile_db(&chances, share));
        let scatter_db: f64 = SCATTERS_DB.iter().zip(scatter_chances).map(|(a, b)| a * b).sum();
        let shared_db = TAIL_DEVIATIONS * self.shared_db(median_db, LOGISTIC_SCALE * scatter_db);
        Offset {
            median_db,
            lower_db: median_db - shared_db.hypot(median_db - lower_db),
            upper_db: median_db + shared_db.hypot(upper_db - median_db),
        }
    }

    /// The standard deviation of what is left of the shared errors. A report bears on the offset in
    /// proportion to its weight, and about to its chance of being heard.
    fn shared_db(&self, offset_db: f64, scale_db: f64) -> f64 {
        let pull =
            |&(one, weight): &(&Comparison, f64)| weight * one.chance_heard(offset_db, scale_db);
        let pulls: Vec<f64> = self.weighted.iter().map(pull).collect();
        let variances = SHARED_ERRORS.iter().map(|(deviation_db, key)| {
            let keys = self.weighted.iter().map(|(one, _)| key(one));
            let shared = totals(keys.zip(pulls.iter().copied()));
            shared.values().map(|pull| (deviation_db * pull).powi(2)).sum::<f64>()
        });
        variances.sum::<f64>().sqrt() / pulls.iter().sum::<f64>()
    }
}

/// The offset of each group, none of which is empty. They have one scatter between them.
pub fn offsets(groups: &[Vec<&Comparison>], job: &Job) -> Result<Vec<Offset>> {
    let groups: Vec<_> = groups.iter().map(|all| Group::new(all, job)).collect::<Result<_>>()?;
    let mut scatter_chances: [f64; SCATTERS_DB.len()] =
        std::array::from_fn(|index| groups.iter().map(|group| group.evidence[index]).sum());
    normalise(&mut scatter_chances);
    Ok(groups.iter().map(|group| group.offset(&scatter_chances)).collect())
}

fn totals<K: Ord>(amounts: impl Iterator<Item = (K, f64)>) -> BTreeMap<K, f64> {
    let mut totals = BTreeMap::new();
    for (key, amount) in amounts {
        *totals.entry(key).or_default() += amount;
    }
    totals
}

/// Turns logarithms of weights into chances, and gives the logarithm of the weights' sum.
fn normalise(values: &mut [f64]) -> f64 {
    let most = values.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let ln_sum = most + values.iter().map(|value| (value - most).exp()).sum::<f64>().ln();
    for value in values {
        *value = (*value - ln_sum).exp();
    }
    ln_sum
}

/// Each chance is spread evenly over the decibel round its offset.
fn quantile_db(chances: &[f64; OFFSETS], mut share: f64) -> f64 {
    for (index, &chance) in chances.iter().enumerate() {
        if share < chance {
            return offset_db(index) + share / chance - 0.5;
        }
        share -= chance;
    }
    offset_db(OFFSETS - 1)
}

#[cfg(test)]
mod tests;
