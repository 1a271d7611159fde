//! The loss at a bounce between hops, tabulated since a lattice has thousands of them.

use std::sync::LazyLock;

use crate::radio::ground::Surface;

/// Chosen: frequencies from 1 MHz up in quarter octaves. The loss changes by under 0.1 dB across one.
const FREQUENCIES: usize = 25;
const FREQUENCIES_AN_OCTAVE: f64 = 4.0;

/// Chosen: the steps in the square root of the sine of the grazing angle, which resolves Brewster's angle
/// over the sea.
const ANGLES: usize = 32;

/// The losses at one frequency: over land and over sea, for each angle.
pub struct BounceLosses([[f32; 2]; ANGLES + 2]);

static LOSSES: LazyLock<Vec<BounceLosses>> = LazyLock::new(|| {
    let at_frequency = |index: usize| {
        let frequency_mhz = (index as f64 / FREQUENCIES_AN_OCTAVE).exp2();
        BounceLosses(std::array::from_fn(|angle| {
            let grazing_deg = (angle as f64 / ANGLES as f64).powi(2).min(1.0).asin().to_degrees();
            [Surface::LAND, Surface::SEA]
                .map(|surface| surface.loss_db(frequency_mhz, grazing_deg) as f32)
        }))
    };
    (0..FREQUENCIES).map(at_frequency).collect()
});

impl BounceLosses {
    pub fn at(frequency_mhz: f64) -> &'static Self {
        let index = (frequency_mhz.log2() * FREQUENCIES_AN_OCTAVE).round().max(0.0) as usize;
        &LOSSES[index.min(FREQUENCIES - 1)]
    }

    pub fn loss_db(&self, grazing_sine: f32, sea_fraction: f32) -> f32 {
        let place = grazing_sine.clamp(0.0, 1.0).sqrt() * ANGLES as f32;
        let index = place as usize;
        let [low, high] = [self.0[index], self.0[index + 1]]
            .map(|[land, sea]| land + (sea - land) * sea_fraction);
        low + (high - low) * (place - index as f32)
    }
}
