//! Observations made ready to correct a model at any time.

use jiff::Timestamp;

use super::covariance::Point;
use super::departure::Departure;
use super::history::{History, Sample};
use super::observation::{Observation, hours};
use super::screening::{Series, wild_excesses};
use super::sites::{self, SoundingSite};
use crate::Result;
use crate::job::Job;

/// The standard deviations of a departure in foF2, and in the peak's height above the E layer.
const FOF2_DEVIATION: f64 = 0.2;
const HEIGHT_DEVIATION: f64 = 0.2;
/// The variance of a fully confident sounding's error, as a share of a departure's: 4 % in foF2.
const SURE_NOISE: f64 = 0.035;
/// This times the cube of the lack of confidence is added, which doubles it at a score of 70.
const UNSURE_NOISE: f64 = 1.5;

/// Why an observation, or a part of one, was not used.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Rejection {
    /// It lies outside the window around the model's time.
    TooOld,
    TooFarAhead,
    Duplicate,
    NoConfidence,
    /// Its foF2 is this many times what the model and its neighbours suggest. The trace was
    /// misread, so its height is not used either.
    WildFof2(f64),
    /// Its peak is too high, or too low. Its foF2, if it has one, is still used.
    WildHeight {
        too_high: bool,
    },
}

/// A site and the history of one quantity there.
#[derive(Debug, PartialEq)]
pub(super) struct SiteHistory {
    pub centre: Point,
    pub history: History,
}

/// The histories of all the sites, and an account of what went into them.
#[derive(Debug, PartialEq)]
pub struct Soundings {
    pub(super) fof2: Vec<SiteHistory>,
    pub(super) height: Vec<SiteHistory>,
    /// The observations that measured sporadic E, for each site in order of time.
    pub sporadic: Vec<Vec<Observation>>,
    /// The times of the observations that were used, in order.
    pub times: Vec<Timestamp>,
    pub sites: usize,
    /// A hash of the observations, for an environment's id. The caller sets it.
    pub digest: String,
}

impl Soundings {
    /// Takes departures in order of time. Gives also, for each, why it was thrown out, if it was.
    pub fn new(departures: &[Departure], job: &Job) -> Result<(Self, Vec<Option<Rejection>>)> {
        let unsure =
            |d: &Departure| (d.observation.confidence == 0.0).then_some(Rejection::NoConfidence);
        let mut rejections: Vec<_> = departures.iter().map(unsure).collect();
        let places: Vec<_> = departures.iter().map(|d| d.observation.at.up()).collect();
        let sites = sites::gather(&places, job)?;
        let mut used = vec![false; departures.len()];
        let mut histories = |quantity: fn(&Departure) -> Option<f64>,
                             deviation,
                             wild: fn(f64) -> Rejection|
         -> Result<_> {
            let sample = |i: usize| {
                let departure = quantity(&departures[i]).filter(|_| rejections[i].is_none())?;
                Some((i, sample(&departures[i].observation, departure)))
            };
            let (indices, series): (Vec<_>, Vec<_>) =
                sites.iter().map(|site| series(site, sample)).unzip();
            let mut histories = Vec::new();
            for (site, Series { centre, samples }) in series.iter().enumerate() {
                job.check()?;
                let excesses = wild_excesses(&series, site, deviation);
                let mut sound = Vec::with_capacity(samples.len());
                for ((&i, &sample), excess) in indices[site].iter().zip(samples).zip(excesses) {
                    rejections[i] = excess.map(wild);
                    used[i] |= excess.is_none();
                    sound.extend(excess.is_none().then_some(sample));
                }
                histories.extend(
                    History::new(sound).map(|history| SiteHistory { centre: *centre, history }),
                );
            }
            Ok(histories)
        };
        let fof2 =
            histories(|d| d.fof2, FOF2_DEVIATION, |excess| Rejection::WildFof2(excess.exp()))?;
        let height = histories(
            |d| d.height,
            HEIGHT_DEVIATION,
            |excess| Rejection::WildHeight { too_high: excess > 0.0 },
        )?;
        let sporadic = sites.iter().map(|site| {
            let measured = site.members.iter().filter(|&&i| {
                let Observation { foes_mhz, confidence, .. } = departures[i].observation;
                foes_mhz.is_some() && confidence > 0.0
            });
            let mut measured: Vec<_> = measured
                .inspect(|&&i| used[i] = true)
                .map(|&i| departures[i].observation)
                .collect();
            measured.sort_by_key(|one| one.time);
            measured
        });
        let sporadic = sporadic.filter(|measured| !measured.is_empty()).collect();
        let times = departures
            .iter()
            .zip(&used)
            .filter(|pair| *pair.1)
            .map(|(d, _)| d.observation.time)
            .collect();
        let sites = sites.iter().filter(|site| site.members.iter().any(|&i| used[i])).count();
        Ok((Self { fof2, height, sporadic, times, sites, digest: String::new() }, rejections))
    }

    /// About how much memory they and a correction made from them hold.
    pub fn size_bytes(&self) -> usize {
        self.times.len() * (size_of::<Timestamp>() + 2 * size_of::<Sample>())
            + 2 * self.sites * size_of::<SiteHistory>()
            + self.sporadic.iter().map(|site| size_of_val(&site[..])).sum::<usize>()
            // The Cholesky factor that a correction keeps.
            + self.sites * self.sites * size_of::<f64>()
    }
}

fn sample(observation: &Observation, departure: f64) -> Sample {
    let noise = SURE_NOISE + UNSURE_NOISE * (1.0 - observation.confidence).powi(3);
    Sample { time_h: hours(observation.time), departure, noise }
}

/// The samples of a site, with the index of the observation that each came from.
fn series(
    site: &SoundingSite,
    sample: impl Fn(usize) -> Option<(usize, Sample)>,
) -> (Vec<usize>, Series) {
    let (indices, samples) = site.members.iter().filter_map(|&i| sample(i)).unzip();
    (indices, Series { centre: site.centre, samples })
}
