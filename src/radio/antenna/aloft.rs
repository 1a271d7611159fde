//! Wires strung above real ground: the dipole, the inverted V and the end-fed wire.
//!
//! Each carries a sinusoidal standing wave. Its far field is a direct and a reflected wave. The
//! power that the current takes is its free-space radiation plus its reaction with the reflected
//! field, summed over all plane waves, the evanescent ones too (Sommerfeld's integral). That
//! counts what a low wire loses in the soil.
//!
//! Lengths here are in radians of phase. Every wire lies in the vertical plane across the bearing.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use num_complex::Complex64;

use super::input_power::InputPowers;
use super::wire::{FarField, Look, radians_per_m};
use crate::radio::ground::Surface;

/// The ends of an inverted V stay this far above the ground; its legs flatten to allow it.
const LOWEST_END_M: f64 = 2.0;
/// The usual counterpoise of an end-fed wire: a twentieth of a wavelength, in line with it.
const COUNTERPOISE: f64 = 0.05 * TAU;

/// Each angle of the integrals takes this many steps, and one more for each radian of phase that it
/// sweeps, up to the limit. The limit is reached only by wires many wavelengths long or high.
const LEAST_STEPS: f64 = 10.0;
const MOST_STEPS: f64 = 120.0;
/// Evanescent waves are summed until they decay by this many nepers on their way down.
const DEEPEST_DECAY: f64 = 5.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum WireShape {
    Dipole,
    InvertedV {
        apex_angle_deg: f64,
    },
    /// Without a length it is a half-wave. It is fed at its left end, looking along the bearing.
    EndFed {
        length_m: Option<f64>,
    },
}

#[derive(Debug, Clone)]
pub struct WireAloft {
    shape: WireShape,
    /// Of the highest point.
    height_m: f64,
    ground: Surface,
    input_powers: InputPowers,
}

/// A point or a direction in the plane of the wire.
#[derive(Debug, Clone, Copy)]
struct InPlane<T> {
    right: T,
    up: T,
}

/// A straight piece that runs from an open end, with the current `peak` × sin(distance from there).
#[derive(Debug, Clone, Copy)]
struct Leg {
    tip: InPlane<f64>,
    direction: InPlane<f64>,
    length: f64,
    peak: f64,
}

impl Leg {
    /// ∫ I exp(i k·r) ds, for a wave vector k in units of the wavenumber.
    fn spectrum(&self, right: f64, up: Complex64) -> Complex64 {
        let along = up * self.direction.up + right * self.direction.right;
        let phase_at_tip = up * self.tip.up + right * self.tip.right;
        let [at_tip, at_feed] = [phase_at_tip, phase_at_tip + along * self.length]
            .map(|phase| (Complex64::I * phase).exp());
        let (sin, cos) = self.length.sin_cos();
        let divisor = 1.0 - along * along;
        if divisor.norm_sqr() < 1e-12 {
            // Along the wire, the closed form below is 0/0.
            let sign = Complex64::I * along.re.signum();
            return (at_feed * sin - at_tip * self.length) / (2.0 * sign) * self.peak;
        }
        (at_feed * (Complex64::I * along * sin - cos) + at_tip) / divisor * self.peak
    }
}

/// The two legs either side of the feed.
struct Current([Leg; 2]);

impl Current {
    fn spectrum(&self, right: f64, up: Complex64) -> InPlane<Complex64> {
        let [a, b] = self.0.map(|leg| (leg.direction, leg.spectrum(right, up)));
        InPlane { right: a.1 * a.0.right + b.1 * b.0.right, up: a.1 * a.0.up + b.1 * b.0.up }
    }

    /// The plane wave that leaves at an elevation with this sine, which is negative for a wave
    /// that goes down and imaginary for an evanescent one.
    fn wave(&self, sin_up: Complex64, cos_up: f64, (sin_off, cos_off): (f64, f64)) -> FarField {
        let InPlane { right, up } = self.spectrum(cos_up * sin_off, sin_up);
        FarField { horizontal: right * cos_off, vertical: up * cos_up - right * sin_up * sin_off }
    }
}

impl WireAloft {
    pub fn new(shape: WireShape, height_m: f64, ground: Surface) -> Self {
        Self { shape, height_m, ground, input_powers: InputPowers::new(InputPowers::FINE) }
    }

    pub fn field(&self, look: Look) -> FarField {
        let current = self.current(look.frequency_mhz);
        let (sin_up, cos_up) = look.elevation_deg.to_radians().sin_cos();
        let off = look.off_bearing_deg.to_radians().sin_cos();
        let [direct, down] = [sin_up, -sin_up].map(|sin| current.wave(sin.into(), cos_up, off));
        let reflection = self.ground.reflection(look.frequency_mhz, look.elevation_deg);
        FarField {
            horizontal: direct.horizontal + reflection.horizontal * down.horizontal,
            vertical: direct.vertical + reflection.vertical * down.vertical,
        }
        .times_power(
            4.0 * PI / self.input_powers.at(look.frequency_mhz, |mhz| self.integrated_power(mhz)),
        )
    }

    fn current(&self, frequency_mhz: f64) -> Current {
        let per_m = radians_per_m(frequency_mhz);
        let height = self.height_m * per_m;
        // `side` is −1 for the left leg. The current flows to the right in both.
        let leg = |side: f64, length: f64, sin_droop: f64, peak: f64| {
            let cos_droop = (1.0 - sin_droop * sin_droop).sqrt();
            Leg {
                tip: InPlane { right: side * length * cos_droop, up: height - length * sin_droop },
                direction: InPlane { right: -side * cos_droop, up: sin_droop },
                length,
                peak: -side * peak,
            }
        };
        let centre_fed = |sin_droop| [-1.0, 1.0].map(|side| leg(side, FRAC_PI_2, sin_droop, 1.0));
        Current(match self.shape {
            WireShape::Dipole => centre_fed(0.0),
            WireShape::InvertedV { apex_angle_deg } => {
                let room = (self.height_m - LOWEST_END_M).max(0.0) * per_m;
                centre_fed((apex_angle_deg / 2.0).to_radians().cos().min(room / FRAC_PI_2))
            }
            WireShape::EndFed { length_m } => {
                let length = length_m.map_or(PI, |length_m| length_m * per_m);
                let matched = length.sin() / COUNTERPOISE.sin();
                [leg(-1.0, COUNTERPOISE, 0.0, matched), leg(1.0, length, 0.0, 1.0)]
            }
        })
    }

    /// In the units of the spectrum squared, times steradians.
    fn integrated_power(&self, frequency_mhz: f64) -> f64 {
        let current = self.current(frequency_mhz);
        let height = self.height_m * radians_per_m(frequency_mhz);
        let span: f64 = current.0.iter().map(|leg| leg.length).sum();
        let lowest = current.0.iter().map(|leg| leg.tip.up).fold(height, f64::min);
        let deepest = DEEPEST_DECAY / lowest;

        // The half turn from left to right stands for the whole, which mirrors it.
        let round = |sin_up: Complex64, cos_up: f64, term: &dyn Fn((f64, f64)) -> Complex64| {
            let sweep = span * cos_up.max(sin_up.re);
            midpoint_sum(sweep, |share| term((PI * (share - 0.5)).sin_cos())) * TAU
        };
        let reaction = |sin_up: Complex64, cos_up: f64| {
            let reflection = self.ground.reflection_by_sine(frequency_mhz, sin_up);
            round(sin_up, cos_up, &|(sin_off, cos_off)| {
                // By reciprocity, the wire takes from the reflected wave what it sends against it.
                let sent = current.wave(-sin_up, cos_up, (sin_off, cos_off));
                let taken = current.wave(-sin_up, cos_up, (-sin_off, cos_off));
                reflection.horizontal * sent.horizontal * taken.horizontal
                    + reflection.vertical * sent.vertical * taken.vertical
            })
        };
        let radiated = gauss_sum(2.0 * span, |share| {
            let (sin_up, cos_up) = (PI * (share - 0.5)).sin_cos();
            let power = |off| current.wave(sin_up.into(), cos_up, off).power().into();
            round(sin_up.into(), cos_up, &power) * (PI * cos_up)
        });
        // Squaring crowds the steps towards grazing, where the reflection changes fastest.
        let travelling = gauss_sum(4.0 * height + span, |share| {
            let sin_up = share * share;
            reaction(sin_up.into(), (1.0 - sin_up * sin_up).sqrt()) * (2.0 * share)
        });
        let evanescent = gauss_sum(2.0 * DEEPEST_DECAY + deepest.sqrt(), |share| {
            let decay = deepest * share * share;
            reaction(-Complex64::I * decay, decay.hypot(1.0)) * (2.0 * share * deepest)
        });
        (radiated + 2.0 * (travelling + Complex64::I * evanescent)).re
    }
}

fn steps(sweep: f64) -> usize {
    (LEAST_STEPS + sweep).min(MOST_STEPS).round() as usize
}

/// ∫₀¹ of a periodic term whose phase sweeps through about this many radians.
fn midpoint_sum(sweep: f64, term: impl Fn(f64) -> Complex64) -> Complex64 {
    let count = steps(sweep) as f64;
    (0..steps(sweep)).map(|step| term((step as f64 + 0.5) / count)).sum::<Complex64>() / count
}

/// The same for a term that is not periodic, by Gauss's four-point rule on equal panels.
fn gauss_sum(sweep: f64, term: impl Fn(f64) -> Complex64) -> Complex64 {
    /// Each point's place in its panel, and its weight.
    const POINTS: [(f64, f64); 4] = [
        (0.0694318442, 0.1739274226),
        (0.3300094782, 0.3260725774),
        (0.6699905218, 0.3260725774),
        (0.9305681558, 0.1739274226),
    ];
    let panels = steps(sweep).div_ceil(POINTS.len());
    let terms = (0..panels).flat_map(|panel| {
        POINTS.map(|(place, weight)| term((panel as f64 + place) / panels as f64) * weight)
    });
    terms.sum::<Complex64>() / panels as f64
}
