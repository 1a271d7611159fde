//! What the magnetic field does to each mode, for rays that were traced without it.

use crate::ray::Mode;

/// Chosen: the iteration for the index ends at so small a change, or after so many rounds, which settle
/// it to better than 0.1 %.
const SETTLED_FACTOR: f64 = 1e-4;
const ROUNDS: usize = 10;

/// Chosen: the search for a true frequency ends at a correction as small as a MUF's last digit.
const SETTLED_MHZ: f64 = 1e-3;
const MOST_CORRECTIONS: usize = 6;

/// Chosen: the heights of a typical reflection and of most absorption, as r/R.
const REFLECTION_RATIO: f64 = 1.047;
const ABSORPTION_RATIO: f64 = 1.014;

/// The magnetic field along a path, as the mean squares of parts of the gyrofrequency vector.
#[derive(Debug, Clone, Copy, Default)]
pub struct PathField {
    pub total_mhz2: f64,
    /// Horizontal, along the path.
    pub ahead_mhz2: f64,
    pub up_mhz2: f64,
    /// That of a typical ray of the path.
    pub elevation_rad: f64,
}

fn sign(mode: Mode) -> f64 {
    if mode == Mode::Extraordinary { -1.0 } else { 1.0 }
}

impl PathField {
    /// The frequency at which a wave without the field turns at the same height. It is zero for an
    /// extraordinary wave under the gyrofrequency, which is absorbed.
    ///
    /// By Appleton and Hartree, n² = 1 − X/F. At the top of the ray the wave travels horizontally and
    /// n is the sine of the angle of incidence, so the field acts as a factor √F on the frequency.
    pub fn equivalent_mhz(&self, mode: Mode, frequency_mhz: f64) -> f64 {
        if mode == Mode::NoField {
            return frequency_mhz;
        }
        let along2 = self.ahead_mhz2 / frequency_mhz.powi(2);
        let across2 = self.total_mhz2 / frequency_mhz.powi(2) - along2;
        let cosine2 = 1.0 - (self.elevation_rad.cos() / REFLECTION_RATIO).powi(2);
        let mut factor = 1.0 - f64::from(mode == Mode::Extraordinary) * (along2 + across2).sqrt();
        for _ in 0..ROUNDS {
            let transverse = across2 / (2.0 * (1.0 - cosine2 * factor).max(1e-3));
            let next = 1.0 - transverse + sign(mode) * (transverse * transverse + along2).sqrt();
            // Steep waves overshoot.
            let change = if cosine2 > 0.5 { 0.5 } else { 1.0 } * (next - factor);
            factor = (factor + change).max(0.0);
            if change.abs() < SETTLED_FACTOR {
                break;
            }
        }
        frequency_mhz * factor.sqrt()
    }

    /// The frequency whose equivalent is this one.
    pub fn true_mhz(&self, mode: Mode, equivalent_mhz: f64) -> f64 {
        // The two differ by a nearly constant amount, so the correction converges quickly.
        let mut frequency_mhz = equivalent_mhz + self.total_mhz2.sqrt();
        for _ in 0..MOST_CORRECTIONS {
            let correction_mhz = equivalent_mhz - self.equivalent_mhz(mode, frequency_mhz);
            frequency_mhz += correction_mhz;
            if correction_mhz.abs() < SETTLED_MHZ {
                break;
            }
        }
        frequency_mhz
    }

    /// What takes the place of 1/f² in the absorption. Along the field it is 1/(f ± f_H)².
    pub fn absorption_per_mhz2(&self, mode: Mode, frequency_mhz: f64) -> f64 {
        let per_mhz2 = frequency_mhz.powi(-2);
        if mode == Mode::NoField || self.total_mhz2 == 0.0 {
            return per_mhz2;
        }
        let level2 = (self.elevation_rad.cos() / ABSORPTION_RATIO).powi(2);
        let along2 = (self.ahead_mhz2 * level2 + self.up_mhz2 * (1.0 - level2)) * per_mhz2;
        let transverse = (self.total_mhz2 * per_mhz2 - along2) / 2.0;
        let root = (transverse * transverse + along2).sqrt();
        // The slope of F with the collision frequency, over F², in the limit of few electrons.
        let slope = 1.0 + transverse - sign(mode) * transverse * transverse / root;
        per_mhz2 * slope / (1.0 - transverse + sign(mode) * root).powi(2).max(1e-6)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn vertical_waves_have_the_cut_offs_of_an_ionogram() {
        let elevation_rad = 90f64.to_radians();
        let field = PathField { total_mhz2: 1.44, ahead_mhz2: 0.3, up_mhz2: 1.0, elevation_rad };
        assert_close!(field.equivalent_mhz(Mode::Ordinary, 5.0), 5.0, 0.005);
        // fo² = fx (fx − fH).
        let ordinary_mhz = (5.0f64 * 3.8).sqrt();
        assert_close!(field.equivalent_mhz(Mode::Extraordinary, 5.0), ordinary_mhz, 0.005);
        assert_close!(field.true_mhz(Mode::Extraordinary, ordinary_mhz), 5.0, 0.005);
    }

    #[test]
    fn absorption_along_the_field_goes_by_the_sum_and_the_difference() {
        let elevation_rad = 90f64.to_radians();
        let field = PathField { total_mhz2: 1.0, ahead_mhz2: 0.0, up_mhz2: 1.0, elevation_rad };
        assert_close!(field.absorption_per_mhz2(Mode::Ordinary, 4.0), 1.0 / 25.0, 1e-9);
        assert_close!(field.absorption_per_mhz2(Mode::Extraordinary, 4.0), 1.0 / 9.0, 1e-9);
    }
}
