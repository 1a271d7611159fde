//! A station of the reports that a request names.
//!
//! Reports are predicted for isotropic antennas in residential noise, so what is learnt of a station
//! includes its real antenna and noise. A request may state those too, and they must not count twice.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::basis::Situation;
use super::response::short_way;
use super::trials::{StationKey, Trial, key_of_id};
use crate::radio::noise::{ManMadeNoise, NoiseSite};
use crate::radio::station::Stations;

/// A band's mean is taken over about so many of its trials.
const SAMPLED_TRIALS: usize = 24;

/// Chosen: with so many trials, half of a station's departure has been learnt.
const HALF_KNOWN_TRIALS: f64 = 3.0;

/// Chosen: what a band shows of a station fades by a factor e over this in ln f, on to the mean of all its bands.
const BAND_REACH: f64 = 0.15;
const MEAN_WEIGHT: f64 = 0.05;

/// Which end of a circuit a station is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Role {
    /// The one that sends.
    Tx,
    /// The one that receives.
    Rx,
}

/// One band of a station, as a mean over its trials there.
#[derive(Debug, Clone, Copy)]
pub struct StationBand {
    pub frequency_mhz: f64,
    pub trials: usize,
    /// The times that it heard or was heard.
    pub spots: usize,
    /// How it does against an isotropic antenna in residential noise.
    learnt_db: f64,
    /// How much of that the request's own antenna and noise account for.
    stated_db: f64,
}

impl StationBand {
    /// How the station does against what the request states of it.
    pub fn offset_db(&self) -> f64 {
        self.learnt_db - self.stated_db
    }
}

#[derive(Debug, Clone)]
pub struct NamedStation {
    pub id: String,
    pub role: Role,
    pub(super) key: StationKey,
    /// There is at least one.
    pub bands: Vec<StationBand>,
}

impl NamedStation {
    /// `trials` come with their take-off angles. `learnt_db` gives the station's departure at a logarithm of MHz.
    pub(super) fn new<'a>(
        id: &str,
        role: Role,
        trials: impl Iterator<Item = (&'a Trial, &'a f32)>,
        stations: &Stations,
        learnt_db: impl Fn(&Situation, f64) -> f64,
    ) -> Option<Self> {
        let key = key_of_id(id);
        let mut by_band: BTreeMap<u32, Vec<_>> = BTreeMap::new();
        for (trial, &elevation_deg) in
            trials.filter(|(trial, _)| [trial.tx, trial.rx][role as usize].key == key)
        {
            by_band
                .entry(trial.frequency_mhz as u32)
                .or_default()
                .push((trial, f64::from(elevation_deg)));
        }
        let count = by_band.values().map(Vec::len).sum::<usize>() as f64;
        let known = count / (count + HALF_KNOWN_TRIALS);
        let bands = by_band.values().map(|all| {
            let sample = all.iter().step_by(all.len().div_ceil(SAMPLED_TRIALS));
            let mean = |of: &dyn Fn(&Trial, f64) -> f64| {
                sample.clone().map(|&(trial, elevation_deg)| of(trial, elevation_deg)).sum::<f64>()
                    / sample.len() as f64
            };
            StationBand {
                frequency_mhz: mean(&|trial, _| trial.frequency_mhz),
                trials: all.len(),
                spots: all.iter().map(|(trial, _)| trial.spots as usize).sum(),
                learnt_db: mean(&|trial, _| {
                    let path = short_way(trial.tx.at(), trial.rx.at());
                    let situation =
                        Situation::new(path, trial.time, [Some(trial.tx.key), Some(trial.rx.key)]);
                    learnt_db(&situation, trial.frequency_mhz.ln())
                }),
                stated_db: known
                    * mean(&|trial, elevation_deg| stated_db(trial, elevation_deg, role, stations)),
            }
        });
        (count > 0.0).then(|| Self { id: id.into(), role, key, bands: bands.collect() })
    }

    /// The part of what was learnt that the request has stated already.
    pub(super) fn stated_db(&self, ln_mhz: f64) -> f64 {
        let weighted = self.bands.iter().map(|band| {
            let weight = MEAN_WEIGHT / self.bands.len() as f64
                + (-(band.frequency_mhz.ln() - ln_mhz).abs() / BAND_REACH).exp();
            (weight * band.stated_db, weight)
        });
        let (sum_db, weight) =
            weighted.fold((0.0, 0.0), |sums, one| (sums.0 + one.0, sums.1 + one.1));
        sum_db / weight
    }
}

/// What the request's antenna, and its noise at a receiver, would have added to a trial.
fn stated_db(trial: &Trial, elevation_deg: f64, role: Role, stations: &Stations) -> f64 {
    let (own, other, antenna) = match role {
        Role::Tx => (trial.tx.at(), trial.rx.at(), &stations.tx_antenna),
        Role::Rx => (trial.rx.at(), trial.tx.at(), &stations.rx_antenna),
    };
    let bearing_deg = own.bearing_deg(other);
    let noise_db = |man_made| {
        NoiseSite::new(own, trial.time, man_made).at(trial.frequency_mhz).power_sum().median_db
    };
    let quieter_db = if role == Role::Rx {
        noise_db(ManMadeNoise::RESIDENTIAL) - noise_db(stations.noise)
    } else {
        0.0
    };
    antenna.radiation(trial.frequency_mhz, bearing_deg, elevation_deg, bearing_deg).gain_dbi
        + quieter_db
}
