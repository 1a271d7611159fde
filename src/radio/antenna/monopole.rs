//! Verticals that stand on the ground: the quarter-wave and the short whip.
//!
//! Each carries a sinusoidal current and has the radiation resistance that it would have over a
//! perfect conductor. The real ground enters through its reflection.

use std::f64::consts::FRAC_PI_2;

use num_complex::Complex64;

use super::wire::{FarField, Look, radians_per_m};
use crate::radio::ground::Surface;

/// A gain is this many ohms, times the square of the current's integral, over the resistance.
const GAIN_OHM: f64 = 30.0;
const QUARTER_WAVE_OHM: f64 = 36.54;

/// A whip's losses, typical of one on a vehicle or a ground stake: the resistance of its ground
/// connection, and the Q of the coil that tunes out the reactance of a rod of this radius.
const GROUND_LOSS_OHM: f64 = 10.0;
const COIL_Q: f64 = 200.0;
const WHIP_RADIUS_M: f64 = 0.005;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Monopole {
    /// Cut for each frequency, on lossless radials.
    QuarterWave,
    /// A rod of fixed length, tuned at its base.
    Whip { length_m: f64, has_losses: bool },
}

impl Monopole {
    pub fn field(self, ground: Surface, look: Look) -> FarField {
        let length = self.length(look.frequency_mhz);
        let direct = direct_wave(length, look.elevation_deg.to_radians());
        let reflected = ground.reflection(look.frequency_mhz, look.elevation_deg).vertical;
        // The image gives the conjugate.
        FarField { horizontal: Complex64::ZERO, vertical: direct + reflected * direct.conj() }
            .times_power(GAIN_OHM / self.resistance_ohm(length))
    }

    /// The gain along a perfectly conducting ground, as a ratio.
    pub fn horizon_gain(self, frequency_mhz: f64) -> f64 {
        let length = self.length(frequency_mhz);
        (2.0 * direct_wave(length, 0.0).re).powi(2) * GAIN_OHM / self.resistance_ohm(length)
    }

    /// In radians of phase.
    fn length(self, frequency_mhz: f64) -> f64 {
        match self {
            Self::QuarterWave => FRAC_PI_2,
            Self::Whip { length_m, .. } => length_m * radians_per_m(frequency_mhz),
        }
    }

    /// Referred to the crest of the standing wave.
    fn resistance_ohm(self, length: f64) -> f64 {
        let Self::Whip { length_m, has_losses } = self else { return QUARTER_WAVE_OHM };
        let steps = 8 + length as usize;
        let step_rad = FRAC_PI_2 / steps as f64;
        let powers = (0..steps).map(|step| {
            let up_rad = (step as f64 + 0.5) * step_rad;
            direct_wave(length, up_rad).re.powi(2) * up_rad.cos()
        });
        let radiation_ohm = 2.0 * GAIN_OHM * step_rad * powers.sum::<f64>();
        if !has_losses {
            return radiation_ohm;
        }
        // The rod is an open transmission line, whose reactance is its impedance times a cotangent.
        let line_ohm = 60.0 * ((length_m / WHIP_RADIUS_M).ln() - 1.0);
        let (sin, cos) = length.sin_cos();
        radiation_ohm + GROUND_LOSS_OHM * sin * sin + line_ohm * (sin * cos).abs() / COIL_Q
    }
}

/// cos β ∫ sin(length − z) exp(iz sin β) dz up the rod, at the elevation β.
fn direct_wave(length: f64, up_rad: f64) -> Complex64 {
    let (sin, cos) = up_rad.sin_cos();
    if cos < 1e-6 {
        return Complex64::ZERO;
    }
    (Complex64::cis(length * sin) - Complex64::new(length.cos(), sin * length.sin())) / cos
}
