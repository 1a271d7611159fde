//! A broadcaster's curtain: rows of horizontal dipoles, one above another, before a screen of wires.
//!
//! Every dipole has the same sinusoidal current, but for the delay along the row that slews the
//! beam. The screen is an endless grid of wires that lie along the dipoles. The power that the
//! currents take is what leaves for the sky plus what the ground absorbs.
//!
//! Lengths are in wavelengths at the design frequency.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::ops::RangeInclusive;

use num_complex::Complex64;

use super::input_power::InputPowers;
use super::wire::{FarField, Look, with_image};
use crate::input::{number_in_text, quoted, shown};
use crate::radio::ground::Surface;

/// The largest that were built have 12 dipoles in a row, and 8 rows.
const COUNTS: RangeInclusive<f64> = 1.0..=16.0;
/// Below this the ground takes power from the near field too, which is not reckoned.
const HEIGHTS: RangeInclusive<f64> = 0.2..=4.0;
/// At more, the dipoles' own pattern leaves little of the beam.
pub const SLEW_DEG: RangeInclusive<f64> = -45.0..=45.0;
/// The frequency over the design frequency, for which a multiband curtain is built.
pub const USUAL_RATIOS: RangeInclusive<f64> = 0.7..=1.4;
/// That ratio, between any two bands of shortwave broadcasting. It bounds the work of the integral.
const SERVED_RATIOS: RangeInclusive<f64> = 0.2..=5.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Screen {
    /// Behind the dipoles.
    pub distance: f64,
    /// Between its wires.
    pub spacing: f64,
    /// Of each wire.
    pub diameter: f64,
}

impl Screen {
    /// Wires of 3 mm, 0.6 m apart, at 10 MHz. They give the 21 dB from front to back of the ITU's patterns.
    const USUAL: Self = Self { distance: 0.25, spacing: 0.02, diameter: 1e-4 };

    /// The power gain for a direction with this cosine from the boresight.
    fn gain(self, ratio: f64, ahead: f64) -> f64 {
        let inductance = (self.spacing / (PI * self.diameter)).ln();
        let reactance = 2.0 * self.spacing * ratio * inductance * ahead.abs();
        let reflection = -1.0 / Complex64::new(1.0, reactance);
        (1.0 + reflection * Complex64::cis(-2.0 * TAU * self.distance * ratio * ahead.max(0.0)))
            .norm_sqr()
    }
}

/// The dipoles are half-waves, end to end in each row, and the rows are half a wavelength apart.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CurtainDesign {
    columns: f64,
    rows: f64,
    /// Of the lowest row.
    height: f64,
    pub screen: Option<Screen>,
    /// Clockwise from the boresight.
    pub slew_deg: f64,
    /// Without one, it is cut for each frequency.
    pub design_mhz: Option<f64>,
}

impl CurtainDesign {
    /// With the usual screen. The error completes the name of a field.
    pub fn new(columns: f64, rows: f64, height: f64) -> Result<Self, String> {
        let is_count = |count: f64| COUNTS.contains(&count) && count.fract() == 0.0;
        if !(is_count(columns) && is_count(rows) && HEIGHTS.contains(&height)) {
            let (most, (lowest, highest)) = (COUNTS.end(), HEIGHTS.into_inner());
            return Err(format!(
                "must have 1 to {most} dipoles in a row and as many rows, the lowest from {lowest} to \
                 {highest} wavelengths up, not {}",
                [columns, rows, height].map(shown).join("/")
            ));
        }
        Ok(Self {
            columns,
            rows,
            height,
            screen: Some(Screen::USUAL),
            slew_deg: 0.0,
            design_mhz: None,
        })
    }

    /// Reads a designation such as `HR 4/4/0.5`, `AHR(S)4/4/.5` or `HRS-2-1-0.5`.
    pub fn designated(text: &str) -> Result<Self, String> {
        let unreadable = || {
            format!(
                "must be a curtain's designation such as \"HR 4/4/0.5\", not {}: H, HR or HRS, then \
                 the dipoles in a row, the rows, and the lowest row's height in wavelengths",
                quoted(text)
            )
        };
        let (letters, numbers) =
            text.split_at(text.find(|c: char| c.is_ascii_digit()).ok_or_else(unreadable)?);
        let letters = letters.replace([' ', '(', ')', '-', '_'], "").to_ascii_uppercase();
        // A is for an aperiodic screen, as this is, and a second R for a beam that can be reversed.
        let has_screen = match letters.strip_suffix('S').unwrap_or(&letters) {
            "H" => false,
            "HR" | "AHR" | "HRR" => true,
            _ => return Err(unreadable()),
        };
        let numbers: Option<Vec<f64>> = numbers.split(['/', '-']).map(number_in_text).collect();
        let Some(&[columns, rows, height]) = numbers.as_deref() else { return Err(unreadable()) };
        let design = Self::new(columns, rows, height)?;
        Ok(Self { screen: design.screen.filter(|_| has_screen), ..design })
    }

    pub fn band_mhz(&self) -> RangeInclusive<f64> {
        let around = |mhz: f64| SERVED_RATIOS.start() * mhz..=SERVED_RATIOS.end() * mhz;
        self.design_mhz.map_or(0.0..=f64::INFINITY, around)
    }

    fn ratio(&self, frequency_mhz: f64) -> f64 {
        let ratio = self.design_mhz.map_or(1.0, |mhz| frequency_mhz / mhz);
        ratio.clamp(*SERVED_RATIOS.start(), *SERVED_RATIOS.end())
    }

    /// Of the middle of the stack.
    fn height_rad(&self, ratio: f64) -> f64 {
        TAU * ratio * (self.height + (self.rows - 1.0) / 4.0)
    }

    /// The power in free space towards a unit vector, over the squared sine of its angle from the wires.
    fn strength(&self, ratio: f64, [ahead, right, up]: [f64; 3]) -> f64 {
        let (arm, across) = (FRAC_PI_2 * ratio, 1.0 - right * right);
        let dipole = if across < 1e-9 {
            arm * arm.sin() / 2.0
        } else {
            ((arm * right).cos() - arm.cos()) / across
        };
        let row =
            array_factor(self.columns, PI * ratio * (right - self.slew_deg.to_radians().sin()));
        let stack = array_factor(self.rows, PI * ratio * up);
        (dipole * row * stack).powi(2) * self.screen.map_or(1.0, |screen| screen.gain(ratio, ahead))
    }
}

/// The size of the sum of so many waves, each this far in phase from the last.
fn array_factor(count: f64, step_rad: f64) -> f64 {
    let sin = (step_rad / 2.0).sin();
    if sin.abs() < 1e-9 { count } else { (count * step_rad / 2.0).sin() / sin }
}

#[derive(Debug, Clone)]
pub struct Curtain {
    pub design: CurtainDesign,
    ground: Surface,
    input_powers: InputPowers,
}

impl Curtain {
    pub fn new(design: CurtainDesign, ground: Surface) -> Self {
        let nodes =
            if design.design_mhz.is_some() { InputPowers::FINE } else { InputPowers::COARSE };
        Self { design, ground, input_powers: InputPowers::new(nodes) }
    }

    pub fn field(&self, look: Look) -> FarField {
        let (design, ratio) = (&self.design, self.design.ratio(look.frequency_mhz));
        let (sin_up, cos_up) = look.elevation_deg.to_radians().sin_cos();
        let (sin_off, cos_off) = look.off_bearing_deg.to_radians().sin_cos();
        let both = with_image(design.height_rad(ratio), self.ground, look.frequency_mhz, sin_up);
        let strength = design.strength(ratio, [cos_up * cos_off, cos_up * sin_off, sin_up]);
        let input_power =
            self.input_powers.at(look.frequency_mhz, |mhz| self.integrated_power(mhz));
        FarField {
            horizontal: both.horizontal * cos_off,
            vertical: both.vertical * (-sin_up * sin_off),
        }
        .times_power(4.0 * PI * strength / input_power)
    }

    /// With a reflection R, the sky gets |1 + R|² and the ground 1 − |R|², which add up to 2 Re(1 + R).
    fn integrated_power(&self, frequency_mhz: f64) -> f64 {
        /// Each angle takes this many steps, and one more for each radian of phase that it sweeps.
        const LEAST_STEPS: f64 = 24.0;
        let (design, ratio) = (&self.design, self.design.ratio(frequency_mhz));
        let angles = |span_rad: f64, sweep_rad: f64| {
            let count = (LEAST_STEPS + sweep_rad).ceil();
            let sines =
                (0..count as usize).map(|step| ((step as f64 + 0.5) * span_rad / count).sin_cos());
            (sines.collect::<Vec<_>>(), span_rad / count)
        };
        let height_rad = design.height_rad(ratio);
        let (ups, up_step) = angles(FRAC_PI_2, 2.0 * height_rad + ratio * design.columns);
        let (offs, off_step) = angles(TAU, PI * ratio * (design.columns + 1.0));
        let rings = ups.iter().map(|&(sin_up, cos_up)| {
            let both = with_image(height_rad, self.ground, frequency_mhz, sin_up);
            let powers = offs.iter().map(|&(sin_off, cos_off)| {
                let shares = both.horizontal.re * cos_off.powi(2)
                    + both.vertical.re * (sin_up * sin_off).powi(2);
                2.0 * shares * design.strength(ratio, [cos_up * cos_off, cos_up * sin_off, sin_up])
            });
            powers.sum::<f64>() * cos_up
        });
        rings.sum::<f64>() * up_step * off_step
    }
}
