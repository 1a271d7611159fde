//! Far fields, and that of a Yagi over flat ground as a direct and a reflected wave.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use num_complex::Complex64;

use crate::radio::ground::Surface;

const LIGHT_M_MHZ: f64 = 299.792458;

/// The wavenumber in free space.
pub fn radians_per_m(frequency_mhz: f64) -> f64 {
    TAU * frequency_mhz / LIGHT_M_MHZ
}

/// A far field, scaled so that its power is the gain.
#[derive(Debug, Clone, Copy)]
pub struct FarField {
    /// Towards the right, looking along the ray.
    pub horizontal: Complex64,
    /// Upwards, at right angles to the ray.
    pub vertical: Complex64,
}

impl FarField {
    pub fn power(self) -> f64 {
        self.horizontal.norm_sqr() + self.vertical.norm_sqr()
    }

    pub fn times_power(self, factor: f64) -> Self {
        let amplitude = factor.sqrt();
        Self { horizontal: self.horizontal * amplitude, vertical: self.vertical * amplitude }
    }
}

/// A direction, and the frequency that is sent in it.
#[derive(Debug, Clone, Copy)]
pub struct Look {
    pub frequency_mhz: f64,
    /// Clockwise from the antenna's bearing.
    pub off_bearing_deg: f64,
    pub elevation_deg: f64,
}

/// A Yagi's pattern: that of one element times a lobe about the boom, cos²ⁿ(ψ/2).
#[derive(Debug, Clone, Copy)]
pub struct Beam {
    gain: f64,
    exponent: f64,
    back: f64,
}

impl Beam {
    /// Finds the lobe whose directivity is the stated gain.
    pub fn new(gain_dbi: f64, front_to_back_db: f64) -> Self {
        const RINGS: usize = 180;
        const SPOKES: usize = 8;
        let middle = |index: usize, count: usize| (index as f64 + 0.5) / count as f64;
        // Each ring about the boom: cos²(ψ/2), and the element's mean power times the solid angle.
        let rings: [(f64, f64); RINGS] = std::array::from_fn(|ring| {
            let (sin, cos) = (PI * middle(ring, RINGS)).sin_cos();
            let powers = (0..SPOKES).map(|spoke| {
                let along_wire = sin * (FRAC_PI_2 * middle(spoke, SPOKES)).cos();
                half_wave_factor(along_wire).powi(2) * (1.0 - along_wire * along_wire)
            });
            let share = sin * FRAC_PI_2 / (RINGS * SPOKES) as f64;
            (f64::midpoint(1.0, cos), powers.sum::<f64>() * share)
        });
        let gain = 10f64.powf(gain_dbi / 10.0);
        let (mut wide, mut narrow) = (0.0, 200.0);
        for _ in 0..20 {
            let exponent = f64::midpoint(wide, narrow);
            let mean: f64 = rings.iter().map(|(lobe, weight)| lobe.powf(exponent) * weight).sum();
            if gain * mean > 1.0 { wide = exponent } else { narrow = exponent }
        }
        Self { gain, exponent: wide, back: 10f64.powf(-front_to_back_db / 10.0) }
    }

    pub fn field(self, height_m: f64, ground: Surface, look: Look) -> FarField {
        let ahead = look.elevation_deg.to_radians().cos() * look.off_bearing_deg.to_radians().cos();
        let lobe = f64::midpoint(1.0, ahead).powf(self.exponent).max(self.back);
        element(height_m, ground, look).times_power(self.gain * lobe)
    }
}

/// A horizontal half-wave element and its image; 1 broadside in free space.
fn element(height_m: f64, ground: Surface, look: Look) -> FarField {
    let (sin_up, cos_up) = look.elevation_deg.to_radians().sin_cos();
    let (sin_off, cos_off) = look.off_bearing_deg.to_radians().sin_cos();
    let factor = half_wave_factor(cos_up * sin_off);
    let both = with_image(
        height_m * radians_per_m(look.frequency_mhz),
        ground,
        look.frequency_mhz,
        sin_up,
    );
    FarField {
        horizontal: both.horizontal * (factor * cos_off),
        vertical: both.vertical * (-factor * sin_up * sin_off),
    }
}

/// The direct and the reflected wave of a horizontal current, over the direct one alone.
pub fn with_image(height_rad: f64, ground: Surface, frequency_mhz: f64, sin_up: f64) -> FarField {
    let delay = Complex64::cis(-2.0 * height_rad * sin_up);
    let reflection = ground.reflection_by_sine(frequency_mhz, sin_up.into());
    FarField {
        horizontal: 1.0 + reflection.horizontal * delay,
        vertical: 1.0 - reflection.vertical * delay,
    }
}

/// cos(π/2 cos θ)/sin²θ, where θ is the angle from the wire.
fn half_wave_factor(cos_theta: f64) -> f64 {
    let sin_squared = 1.0 - cos_theta * cos_theta;
    if sin_squared < 1e-9 { PI / 4.0 } else { (FRAC_PI_2 * cos_theta).cos() / sin_squared }
}
