//! The constants that were fitted to measurements. None belongs to a circuit or a place.

use crate::math::simd::{Engine, Real, WIDTH, vectorised};

/// What rays through a smooth median ionosphere cannot tell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Calibration {
    /// The loss on every sky wave at 10 MHz: polarisation mismatch, the gap between the mean and the median of
    /// a fading signal, and scatter out of the beam.
    pub excess_db: f64,
    /// How that grows with frequency, as the ground and the ionosphere get rougher in wavelengths.
    pub excess_db_per_decade: f64,
    /// The true absorption over that computed.
    pub absorption_scale: f64,
    /// How much more than that a ray loses if it turns inside the E region, as a share.
    pub e_hop_absorption: f64,
    /// The loss beyond which quieter days and less lossy routes take over the median.
    pub saturation_db: f64,
    /// The error of the predicted median foF2, as a standard deviation of its logarithm.
    pub median_error: f64,
    /// How far scatter and ducting lie under free space, at 10 MHz and under the MUF.
    pub scatter_db: f64,
    /// How that grows for each decade of frequency, since small irregularities are the weakest.
    pub scatter_db_per_decade: f64,
    /// How it grows for each unit of ln f above the MUF, as the lit ground draws away.
    pub scatter_fade_db: f64,
    /// The share of the time that sporadic E carries a signal, of that for which it is dense enough.
    pub sporadic_share: f64,
}

/// As `examples/calibrate.rs` fits them.
pub const CALIBRATION: Calibration = Calibration {
    excess_db: 11.1,
    excess_db_per_decade: 8.2,
    absorption_scale: 0.78,
    e_hop_absorption: 1.07,
    saturation_db: 61.0,
    median_error: 0.08,
    scatter_db: 12.1,
    scatter_db_per_decade: 40.0,
    scatter_fade_db: 23.7,
    sporadic_share: 0.3,
};

impl Calibration {
    pub fn excess_loss_db(&self, frequency_mhz: f64) -> f64 {
        self.excess_db + self.excess_db_per_decade * (frequency_mhz / 10.0).log10()
    }

    /// The share of the power that the monthly median keeps, after a computed absorption and loss at
    /// the ground. `e_share` is the share of the hops that turn in the E region.
    pub fn transmission(&self, absorption_db: f64, e_share: f64, ground_loss_db: f64) -> f64 {
        self.kept(self.loss_db(absorption_db, e_share, ground_loss_db))
    }

    /// The computed loss, as the measurements scale it.
    pub fn loss_db(&self, absorption_db: f64, e_share: f64, ground_loss_db: f64) -> f64 {
        self.absorption_scale * (1.0 + self.e_hop_absorption * e_share) * absorption_db
            + ground_loss_db
    }

    /// Replaces each of many such losses by its transmission.
    pub fn transmissions(&self, mut losses_db: Vec<f64>) -> Vec<f64> {
        let count = losses_db.len();
        losses_db.resize(count.next_multiple_of(WIDTH), 0.0);
        vectorised!(Engine::default(), zero => self.keep_each(zero, &mut losses_db));
        losses_db.truncate(count);
        losses_db
    }

    #[inline(always)]
    fn keep_each<R: Real>(&self, zero: R, values: &mut [f64]) {
        for lanes in values.chunks_exact_mut(R::LANES) {
            self.kept(zero.load(lanes)).store(lanes);
        }
    }

    /// The loss that counts is S ln(1 + loss/S), where S is the saturation.
    #[inline(always)]
    fn kept<R: Real>(&self, loss_db: R) -> R {
        let exponent = -self.saturation_db * std::f64::consts::LN_10 / 10.0;
        ((loss_db * self.saturation_db.recip() + 1.0).ln() * exponent).exp()
    }
}
