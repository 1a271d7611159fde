//! What the measurements make of the losses that were computed.

use std::f64::consts::LN_10;

use crate::math::simd::{Engine, Real, WIDTH, vectorised};
use crate::propagation::calibration::Calibration;

/// The losses of one wave on its way.
#[derive(Debug, Clone, Copy, Default)]
pub struct Losses {
    /// In the quiet D and E regions.
    pub absorption_db: f64,
    /// The share of the reflections that are in the E region.
    pub e_share: f64,
    pub ground_db: f64,
    /// To the aurora on its median day, and to a flare or solar protons.
    pub disturbed_db: f64,
}

impl Losses {
    /// The part that is a median over a month, as the measurements scale it.
    fn regular_db(&self, calibration: &Calibration) -> f64 {
        let Calibration { absorption_scale, e_hop_absorption, .. } = calibration;
        absorption_scale * (1.0 + e_hop_absorption * self.e_share) * self.absorption_db
            + self.ground_db
    }

    /// The share of the power that is left.
    pub fn transmission(&self, calibration: &Calibration) -> f64 {
        left(self.regular_db(calibration), self.disturbed_db, calibration.saturation_db)
    }

    /// The same for so many waves.
    pub fn transmissions(
        all: impl Iterator<Item = Self>,
        count: usize,
        calibration: &Calibration,
    ) -> Vec<f64> {
        let room = count.next_multiple_of(WIDTH);
        let mut values = vec![0.0; 2 * room];
        let (regular_db, disturbed_db) = values.split_at_mut(room);
        all.enumerate().for_each(|(i, losses)| {
            (regular_db[i], disturbed_db[i]) =
                (losses.regular_db(calibration), losses.disturbed_db);
        });
        vectorised!(Engine::default(), zero => each_left(zero, regular_db, disturbed_db, calibration.saturation_db));
        values.truncate(count);
        values
    }
}

#[inline(always)]
fn each_left<R: Real>(zero: R, regular_db: &mut [f64], disturbed_db: &[f64], saturation_db: f64) {
    for (lanes, disturbed) in
        regular_db.chunks_exact_mut(R::LANES).zip(disturbed_db.chunks_exact(R::LANES))
    {
        left(zero.load(lanes), zero.load(disturbed), saturation_db).store(lanes);
    }
}

/// A regular loss L counts as S ln(1 + L/S), where S is the saturation. A disturbance counts in
/// full: a stated flare has no quieter day, and the aurora's quieter days are counted apart.
#[inline(always)]
fn left<R: Real>(regular_db: R, disturbed_db: R, saturation_db: f64) -> R {
    let loss_db = (regular_db * saturation_db.recip() + 1.0).ln() * saturation_db + disturbed_db;
    (loss_db * (-LN_10 / 10.0)).exp()
}

/// The loss on every ray that no trace shows.
pub fn excess_db(calibration: &Calibration, frequency_mhz: f64) -> f64 {
    calibration.excess_db + calibration.excess_db_per_decade * (frequency_mhz / 10.0).log10()
}
