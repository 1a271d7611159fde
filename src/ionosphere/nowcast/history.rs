//! One site's departures from the model, as a Gaussian process in time.
//!
//! A departure is the sum of independent parts, each with its own correlation time. Four of them repeat
//! daily, because the maps' error at an hour of the day persists. Such a process has a small state,
//! so a Kalman filter gives the exact estimate in a time proportional to the number of soundings.
//! Variances here are shares of the whole variance of a departure.

use std::f64::consts::TAU;

use super::observation::WINDOW;

/// Weather, storms, the maps' mean error, then the cosine and sine of four daily harmonics.
const STATES: usize = 11;
type FilterState = [f64; STATES];

/// The variance of each. With the correlation times below they give correlations of 0.87, 0.59, 0.26 and
/// 0.51 after 1, 3, 12 and 24 hours; Millstone Hill has 0.84, 0.58, 0.27 and 0.55.
const VARIANCES: FilterState =
    [0.36, 0.15, 0.26, 0.14, 0.14, 0.055, 0.055, 0.02, 0.02, 0.015, 0.015];
/// The parts whose sum is the departure.
const OBSERVED: [usize; 7] = [0, 1, 2, 3, 5, 7, 9];
/// Each part falls by a factor e in this time.
const WEATHER_MEMORY_H: f64 = 3.0;
const STORM_MEMORY_H: f64 = 24.0;
const MAP_ERROR_MEMORY_H: f64 = 360.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Sample {
    pub time_h: f64,
    pub departure: f64,
    /// The variance of its error.
    pub noise: f64,
}

/// What a site's history says of one time.
#[derive(Debug, Clone, Copy)]
pub(super) struct Estimate {
    pub departure: f64,
    /// The share of the variance that this accounts for.
    pub explained: f64,
}

#[derive(Debug, PartialEq)]
pub(super) struct History {
    samples: Vec<Sample>,
    /// The filter after the last sample, which is all that a later time needs.
    latest: Filter,
}

impl History {
    /// The samples are in order of time. None if there are none.
    pub fn new(samples: Vec<Sample>) -> Option<Self> {
        let latest = Filter::through(samples.first()?.time_h, &samples);
        Some(Self { samples, latest })
    }

    /// Uses the samples both before and after the time.
    pub fn estimate(&self, time_h: f64) -> Estimate {
        let (before, after) =
            self.samples.split_at(self.samples.partition_point(|s| s.time_h <= time_h));
        let mut filter = if after.is_empty() {
            self.latest
        } else {
            Filter::through(self.samples[0].time_h.min(time_h), before)
        };
        filter.advance(time_h);
        // A fixed-point smoother: `link` is the covariance of the state with the wanted departure.
        let mut link = filter.covariance_with_departure();
        let (mut departure, mut explained) = (observed(&filter.mean), 1.0 - observed(&link));
        for sample in after {
            filter.advance(sample.time_h).apply(&mut link);
            let Update { innovation, variance, covariance } = filter.update(sample);
            let gain = observed(&link) / variance;
            departure += gain * innovation;
            explained += gain * gain * variance;
            for (link, covariance) in link.iter_mut().zip(covariance) {
                *link -= gain * covariance;
            }
        }
        // The maps' error is still correlated at the end of the window, so the estimate is tapered
        // to zero there.
        let nearest = before.last().into_iter().chain(after.first());
        let gap_h = nearest.map(|s| (s.time_h - time_h).abs()).fold(f64::INFINITY, f64::min);
        let kept = (1.0 - (gap_h / WINDOW.as_hours() as f64).min(1.0).powi(3)).powi(2);
        Estimate { departure: departure * kept, explained: explained * kept * kept }
    }
}

fn observed(state: &FilterState) -> f64 {
    OBSERVED.iter().map(|&i| state[i]).sum()
}

/// What an interval does to the state: each part decays, and the daily ones turn.
struct Transition {
    decay: [f64; 3],
    /// The cosine and sine of each harmonic's turn, times its decay.
    turns: [(f64, f64); 4],
}

impl Transition {
    fn over(interval_h: f64) -> Self {
        let decay = [WEATHER_MEMORY_H, STORM_MEMORY_H, MAP_ERROR_MEMORY_H]
            .map(|memory_h| (-interval_h / memory_h).exp());
        let (sin, cos) = (TAU * interval_h / 24.0).sin_cos();
        let mut turn = (decay[2], 0.0);
        let turns = std::array::from_fn(|_| {
            turn = (turn.0 * cos - turn.1 * sin, turn.1 * cos + turn.0 * sin);
            turn
        });
        Self { decay, turns }
    }

    fn apply(&self, state: &mut FilterState) {
        let (steady, daily) = state.split_at_mut(self.decay.len());
        for (part, decay) in steady.iter_mut().zip(self.decay) {
            *part *= decay;
        }
        for ([x, y], (cos, sin)) in daily.as_chunks_mut().0.iter_mut().zip(self.turns) {
            (*x, *y) = (*x * cos - *y * sin, *y * cos + *x * sin);
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Filter {
    time_h: f64,
    mean: FilterState,
    /// What the samples have taken off the covariance of the state. Unlike the covariance itself,
    /// it passes through a transition with nothing added.
    known: [FilterState; STATES],
}

/// The innovation: how a sample differed from the filter's forecast of it.
struct Update {
    innovation: f64,
    variance: f64,
    /// The covariance of the state with the sample.
    covariance: FilterState,
}

impl Filter {
    fn through(start_h: f64, samples: &[Sample]) -> Self {
        let mut filter =
            Self { time_h: start_h, mean: [0.0; STATES], known: [[0.0; STATES]; STATES] };
        for sample in samples {
            filter.advance(sample.time_h);
            filter.update(sample);
        }
        filter
    }

    fn advance(&mut self, time_h: f64) -> Transition {
        let transition = Transition::over(time_h - self.time_h);
        self.time_h = time_h;
        transition.apply(&mut self.mean);
        let mut half = self.known;
        for row in &mut half {
            transition.apply(row);
        }
        for i in 0..STATES {
            for j in 0..STATES {
                self.known[i][j] = half[j][i];
            }
            transition.apply(&mut self.known[i]);
        }
        transition
    }

    fn covariance_with_departure(&self) -> FilterState {
        let mut covariance = std::array::from_fn(|i| -observed(&self.known[i]));
        for i in OBSERVED {
            covariance[i] += VARIANCES[i];
        }
        covariance
    }

    fn update(&mut self, sample: &Sample) -> Update {
        let covariance = self.covariance_with_departure();
        let variance = observed(&covariance) + sample.noise;
        let innovation = sample.departure - observed(&self.mean);
        for i in 0..STATES {
            let gain = covariance[i] / variance;
            self.mean[i] += gain * innovation;
            for j in 0..STATES {
                self.known[i][j] += gain * covariance[j];
            }
        }
        Update { innovation, variance, covariance }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Seeded, assert_close};

    /// The covariance that the filter stands for, written out.
    fn covariance(lag_h: f64) -> f64 {
        let daily = |n: usize| VARIANCES[1 + 2 * n] * (TAU * n as f64 * lag_h / 24.0).cos();
        let decay = |memory_h: f64| (-lag_h.abs() / memory_h).exp();
        VARIANCES[0] * decay(WEATHER_MEMORY_H)
            + VARIANCES[1] * decay(STORM_MEMORY_H)
            + (VARIANCES[2] + (1..=4).map(daily).sum::<f64>()) * decay(MAP_ERROR_MEMORY_H)
    }

    #[test]
    fn the_filter_agrees_with_conditioning_the_whole_covariance_matrix() {
        let mut random = Seeded(1);
        let sample = |i: i32| Sample {
            time_h: 3.0 * f64::from(i) + random.between(0.0, 3.0),
            departure: random.between(-0.4, 0.4),
            noise: random.between(0.02, 0.5),
        };
        let samples: Vec<Sample> = (0..20).map(sample).collect();
        let history = History::new(samples.clone()).unwrap();
        for time_h in [-1.0, 17.3, samples[9].time_h, 61.0] {
            let times_h: Vec<f64> = samples.iter().map(|s| s.time_h).chain([time_h]).collect();
            let row = |a: &f64| times_h.iter().map(|b| covariance(a - b)).collect();
            let mut matrix: Vec<Vec<f64>> = times_h.iter().map(row).collect();
            let mut mean = vec![0.0; times_h.len()];
            for (k, sample) in samples.iter().enumerate() {
                let (pivot, innovation) = (matrix[k].clone(), sample.departure - mean[k]);
                for i in 0..mean.len() {
                    let gain = pivot[i] / (pivot[k] + sample.noise);
                    mean[i] += gain * innovation;
                    matrix[i].iter_mut().zip(&pivot).for_each(|(cell, p)| *cell -= gain * p);
                }
            }
            // The taper at the window's end takes up to 2e-5 within three hours of a sample.
            let estimate = history.estimate(time_h);
            assert_close!(estimate.departure, mean[20], 4e-5);
            assert_close!(estimate.explained, 1.0 - matrix[20][20], 4e-5);
        }
    }
}
