//! How well some departures explain one trial.
//!
//! The chances are binomial. The SNR is known only for a signal that was heard, so its distribution is
//! cut off at the threshold: a log of spots alone does not make the sky look better than it is. Both are
//! logistic in the margin, whose tails let no wild report pull harder than a merely surprising one.

use super::prior::Scatter;
use super::response::{Margin, Response};
use super::trials::Trial;

/// Chosen: what an SNR counts for where no chance is known. It is under 1, since a log's spots also hang on
/// when its operator listened.
const LONE_SNR_WEIGHT: f32 = 0.4;

/// A trial, ready for the fit.
pub struct Evidence {
    over_threshold: Margin,
    over_report: Margin,
    /// What the chances count for, and the share of them that were heard.
    chances: f32,
    heard_share: f32,
    /// What the SNR counts for, and what the bare fact of a spot does where no chance is known.
    snr: f32,
    spot: f32,
}

/// The slopes of a trial's misfit with its two margins, and curvatures that are never too small.
#[derive(Clone, Copy)]
struct Pull {
    slopes: [f32; 2],
    curvatures: [f32; 2],
}

fn logistic(x: f32) -> f32 {
    (1.0 + (-x.clamp(-30.0, 30.0)).exp()).recip()
}

impl Evidence {
    pub fn new(trial: &Trial, response: &Response, scatter: &Scatter) -> Self {
        let independent =
            |count: u32| count as f32 / (1.0 + count.saturating_sub(1) as f32 * scatter.likeness);
        let weight = if trial.tally.chances == 0 { LONE_SNR_WEIGHT } else { scatter.snr_weight };
        let spots = trial.weight as f32 * weight * independent(trial.spots);
        Self {
            over_threshold: response.over_threshold,
            over_report: response.over_report.unwrap_or_default(),
            chances: trial.weight as f32 * independent(trial.tally.chances),
            heard_share: trial.tally.heard as f32 / trial.tally.chances.max(1) as f32,
            snr: if response.over_report.is_some() { spots } else { 0.0 },
            spot: if trial.tally.chances == 0 { spots } else { 0.0 },
        }
    }

    fn pull(&self, departures: [f32; 3], scatter: &Scatter) -> Pull {
        let Scatter { hearing_slope, ceiling, snr_slope, least_reliability, .. } = *scatter;
        let [threshold, report] = [self.over_threshold, self.over_report]
            .map(|margin| margin.deviations + margin.gain(departures));
        let (mut slopes, mut curvatures) = ([0.0; 2], [0.0; 2]);
        // The curvature of the parabola that bounds a logistic misfit (Jaakkola and Jordan 2000), nearly.
        let bound = |x: f32| (16.0 + 4.0 * x * x).sqrt().recip();
        if self.chances > 0.0 {
            let clear = logistic(hearing_slope * threshold);
            let surplus =
                (ceiling * clear - self.heard_share) * (1.0 - clear) / (1.0 - ceiling * clear);
            slopes[0] = self.chances * hearing_slope * surplus;
            curvatures[0] = self.chances
                * hearing_slope.powi(2)
                * (clear * (1.0 - clear)).max(surplus.abs() * bound(hearing_slope * threshold));
        }
        if self.spot > 0.0 {
            let clear = logistic(snr_slope * threshold);
            // It fades fast above that, so that many spots do not add up to a bias.
            let unlikely = (1.0 + (clear / least_reliability).powi(3)).recip();
            slopes[0] -= self.spot * snr_slope * (1.0 - clear) * unlikely;
            curvatures[0] +=
                self.spot * snr_slope.powi(2) * unlikely * bound(snr_slope * threshold);
        }
        if self.snr > 0.0 {
            // The distribution moves as a whole, so the cut-off keeps its distance from the report.
            let cut_off = self.over_threshold.deviations + self.over_report.gain(departures);
            slopes[1] = self.snr
                * snr_slope
                * (2.0 * logistic(snr_slope * report) - logistic(snr_slope * cut_off));
            curvatures[1] = 2.0 * self.snr * snr_slope.powi(2) * bound(snr_slope * report);
        }
        Pull { slopes, curvatures }
    }

    /// With each quantity: the slope of the misfit, and its curvature.
    pub fn slopes(&self, departures: [f32; 3], scatter: &Scatter) -> [(f32, f32); 3] {
        let Pull { slopes, curvatures } = self.pull(departures, scatter);
        std::array::from_fn(|quantity| {
            let [a, b] = [self.over_threshold.slopes[quantity], self.over_report.slopes[quantity]];
            (slopes[0] * a + slopes[1] * b, curvatures[0] * a * a + curvatures[1] * b * b)
        })
    }

    /// The same along one direction.
    pub fn slope_along(
        &self,
        departures: [f32; 3],
        direction: [f32; 3],
        scatter: &Scatter,
    ) -> (f32, f32) {
        let Pull { slopes, curvatures } = self.pull(departures, scatter);
        let [a, b] = [self.over_threshold.gain(direction), self.over_report.gain(direction)];
        (slopes[0] * a + slopes[1] * b, curvatures[0] * a * a + curvatures[1] * b * b)
    }
}
