//! How the SNR is spread over the days and minutes of a month, and so how often a circuit works.

use super::days::AURORAL_STEPS;
use super::mechanism::Mechanism;
use super::month::{Days, Month};
use crate::math::{DECILE_DEVIATIONS, Spread, decibels, find_root, ratio};

/// Cited: the deciles of Rayleigh fading within the hour (Recommendation ITU-R P.842).
const FADING_DB: (f64, f64) = (8.0, 5.0);

/// Cited: the deciles of an open circuit from day to day, as the HFcast project measured them on WSPR reports.
const OPEN_DAYS_DB: (f64, f64) = (5.5, 4.7);

/// Cited: in those reports the lower side widens after a storm, by this share for each unit of Kp
/// above the first figure.
const STORM_KP: f64 = 4.5;
const WIDENING_PER_KP: f64 = 0.45;

/// Cited: the lower and the upper decile of residential noise (Recommendation ITU-R P.372).
const USUAL_NOISE_DB: (f64, f64) = (5.3, 10.6);

/// Chosen: the error of the level that is predicted for an open circuit, as a standard deviation. It is
/// what is left of the errors on CCIR Data Bank D1 well under the MUF, less that bank's own scatter.
const PREDICTION_ERROR_DB: f64 = 4.0;

/// Chosen: levels stop at this, in dB against free space at 1 km. It stands for no signal at all.
pub const NO_SIGNAL_DB: f64 = -300.0;

/// Chosen: the spread of the SNR, and days that are all but silent, lift a median by less than this.
const SILENCE_MARGIN_DB: f64 = 30.0;

/// Chosen: days whose levels fall in one bin of this width are taken together, at their mean. That
/// narrows the spread of the SNR by under 1 %.
const BIN_DB: f64 = 3.0;
const BINS: usize = 128;

/// What varies about the median SNR of a day, in dB.
#[derive(Debug, Clone, Copy)]
pub struct Variability {
    /// Of the sky wave alone.
    sky: Spread,
    /// Of the noise, and of the error of the prediction.
    rest: Spread,
}

/// The noise's upper decile makes the SNR's lower one.
fn rest_spread(noise_lower_db: f64, noise_upper_db: f64) -> Spread {
    Spread::of_deciles(noise_upper_db, noise_lower_db).with(PREDICTION_ERROR_DB)
}

impl Variability {
    pub fn new(noise_lower_db: f64, noise_upper_db: f64, kp: f64) -> Self {
        let storm = 1.0 + WIDENING_PER_KP * (kp - STORM_KP).max(0.0);
        let open_days = Spread::of_deciles(storm * OPEN_DAYS_DB.0, OPEN_DAYS_DB.1);
        Self {
            sky: Spread::of_deciles(FADING_DB.0, FADING_DB.1).and(open_days),
            rest: rest_spread(noise_lower_db, noise_upper_db),
        }
    }

    /// When a share of the power is sky wave. The rest does not fade.
    fn spread(&self, sky_share: f64) -> Spread {
        self.rest.and(self.sky.times(sky_share.sqrt()))
    }
}

/// A wave between two stations on the ground, which is the same on every day.
#[derive(Debug, Clone, Copy)]
pub struct Steady {
    pub received: f64,
    pub mechanism: Mechanism,
}

/// The days that have about one median SNR.
#[derive(Clone, Copy)]
struct Component {
    /// The share of the month, in all and by the mechanism that brings most of the power.
    weight: f64,
    weights: [f64; Mechanism::ALL.len()],
    snr_dbhz: f64,
    /// Of the power. The rest does not fade.
    sky_share: f64,
    spread: Spread,
}

/// The SNR in 1 Hz over a month.
pub struct SnrDistribution {
    /// From the weakest to the strongest.
    components: Vec<Component>,
    /// Under this SNR there is no signal.
    silence_dbhz: f64,
    variability: Variability,
}

#[derive(Clone, Copy, Default)]
struct Bin {
    weights: [f64; Mechanism::ALL.len()],
    moment_db: f64,
}

impl SnrDistribution {
    /// `sky_db` is added to the month's levels, and `offset_db` takes a level against free space at 1 km to an SNR. `auroral_spread` is the standard
    /// deviation of the logarithm of the auroral absorption.
    pub fn new(
        month: &Month,
        sky_db: f64,
        steady: Option<Steady>,
        auroral_spread: f64,
        offset_db: f64,
        variability: Variability,
    ) -> Self {
        // How much more than the median absorption each step has, as a share of that.
        let auroras =
            AURORAL_STEPS.map(|step| (step.weight, (auroral_spread * step.deviations).exp_m1()));
        let mut bins = [Bin::default(); BINS];
        month.for_each(|Days { weight, signal, mechanism }| {
            let (median_db, auroral_db) =
                (decibels(signal.power.received) + sky_db, signal.auroral_db());
            let mut add = |weight: f64, level_db: f64| {
                let level_db = level_db.max(NO_SIGNAL_DB);
                let bin = &mut bins[(((level_db - NO_SIGNAL_DB) / BIN_DB) as usize).min(BINS - 1)];
                bin.weights[mechanism as usize] += weight;
                bin.moment_db += weight * level_db;
            };
            // Steps that span less than a bin would be merged anyway.
            if auroral_db * auroras[auroras.len() - 1].1 < BIN_DB / 10.0 {
                add(weight, median_db);
            } else {
                for (share, more) in auroras {
                    add(weight * share, median_db - more * auroral_db);
                }
            }
        });
        let sky_spread = variability.spread(1.0);
        let components = bins.iter().filter_map(|&Bin { mut weights, moment_db }| {
            let weight = Some(weights.iter().sum::<f64>()).filter(|&weight| weight > 0.0)?;
            let (mut level_db, mut sky_share, mut spread) = (moment_db / weight, 1.0, sky_spread);
            if let Some(Steady { received, mechanism }) = steady {
                let sky = ratio(level_db);
                (level_db, sky_share) = (decibels(sky + received), sky / (sky + received));
                spread = variability.spread(sky_share);
                if received > sky {
                    weights =
                        Mechanism::ALL.map(|each| if each == mechanism { weight } else { 0.0 });
                }
            }
            Some(Component { weight, weights, snr_dbhz: offset_db + level_db, sky_share, spread })
        });
        Self {
            components: components.collect(),
            silence_dbhz: offset_db + NO_SIGNAL_DB + SILENCE_MARGIN_DB,
            variability,
        }
    }

    /// The share of the time that the SNR is at least this.
    pub fn reliability(&self, required_dbhz: f64) -> f64 {
        let shares = self.components.iter().map(|days| days.weight * days.chance(required_dbhz));
        shares.sum::<f64>().clamp(0.0, 1.0)
    }

    /// The SNR that is reached for a share of the time, from 0.01 to 0.99.
    pub fn reached_dbhz(&self, share: f64) -> f64 {
        // The days' medians alone give a first guess, and their own spread moves it by a few deciles at most.
        let mut so_far = 0.0;
        let guess = self.components.iter().rev().find(|days| {
            so_far += days.weight;
            so_far >= share
        });
        let Component { snr_dbhz, spread, .. } = guess.unwrap_or(&self.components[0]);
        let surplus = |snr_dbhz: f64| self.reliability(snr_dbhz) - share;
        let mut near = (*snr_dbhz, surplus(*snr_dbhz));
        let stride_db = DECILE_DEVIATIONS * if near.1 > 0.0 { spread.above } else { -spread.below };
        loop {
            let far = (near.0 + stride_db, surplus(near.0 + stride_db));
            if (far.1 > 0.0) != (near.1 > 0.0) {
                return find_root(surplus, near, far, 1e-5);
            }
            near = far;
        }
    }

    /// The median, had the noise its usual spread in place of that at this receiver. So the signal that
    /// it stands for is the same whichever end receives.
    pub fn signal_median_dbhz(&self) -> f64 {
        let usual = Variability {
            rest: rest_spread(USUAL_NOISE_DB.0, USUAL_NOISE_DB.1),
            ..self.variability
        };
        let components = self
            .components
            .iter()
            .map(|&days| Component { spread: usual.spread(days.sky_share), ..days });
        Self { components: components.collect(), ..*self }.reached_dbhz(0.5)
    }

    /// What gives most of the time at or above an SNR. Where that is as good as never, it is what
    /// brings the best days. None if nothing arrives at all.
    pub fn mechanism(&self, required_dbhz: f64) -> Option<Mechanism> {
        let best = self.components.last().filter(|days| days.snr_dbhz >= self.silence_dbhz)?;
        let mut shares = [0.0; Mechanism::ALL.len()];
        for days in &self.components {
            let chance = days.chance(required_dbhz.min(best.snr_dbhz));
            shares
                .iter_mut()
                .zip(days.weights)
                .for_each(|(share, weight)| *share += weight * chance);
        }
        Mechanism::greatest(shares)
    }

    /// Whether an SNR is only that of [`NO_SIGNAL_DB`].
    pub fn is_silent(&self, snr_dbhz: f64) -> bool {
        snr_dbhz < self.silence_dbhz
    }
}

impl Component {
    fn chance(&self, required_dbhz: f64) -> f64 {
        self.spread.chance_above(required_dbhz - self.snr_dbhz)
    }
}
