//! Antenna gain and polarisation.

mod aloft;
pub mod curtain;
pub mod file;
mod input_power;
mod monopole;
pub mod pattern;
mod wire;

#[cfg(test)]
mod curtain_tests;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::sync::Arc;

use num_complex::Complex64;

pub use aloft::{WireAloft, WireShape};
pub use monopole::Monopole;
pub use pattern::Polarisation;
pub use wire::{Beam, radians_per_m};

use super::ground::Surface;
use crate::Warning;
use crate::earth::LocalAxes;
use crate::math::Vec3;
use curtain::Curtain;
use pattern::Pattern;
use wire::{FarField, Look};

/// Real ground and feed lines fill in a null to about this.
const LEAST_GAIN_DBI: f64 = -60.0;

/// A short monopole on a perfect conductor has a gain of 3. Ground waves are reckoned from it.
const SHORT_MONOPOLE_DBI: f64 = 4.771;

/// A table's ground wave is judged from its gain at this elevation: low enough to stand for the
/// horizon, and high enough to be clear of the table's first step.
const LOW_ELEVATION_DEG: f64 = 10.0;
/// A table that falls by more than this from there to the horizon was made over real ground.
const GROUND_NULL_DB: f64 = 6.0;

/// A validated antenna.
#[derive(Debug, Clone)]
pub struct AimedAntenna {
    pub(super) model: AntennaModel,
    /// Without one, the antenna is turned towards the other end.
    pub(super) bearing_deg: Option<f64>,
    pub(super) ground: Surface,
    /// Caveats on its gains, which name its field.
    pub warnings: Arc<[Warning]>,
}

#[derive(Debug, Clone)]
pub enum AntennaModel {
    Fixed(f64, Option<Polarisation>),
    Aloft(WireAloft),
    Curtain(Curtain),
    Monopole(Monopole),
    Yagi { height_m: f64, beam: Beam },
    Pattern(Arc<Pattern>, Option<Polarisation>),
}

/// What an antenna sends in one direction, or takes from it.
#[derive(Debug, Clone, Copy)]
pub struct Radiation {
    pub gain_dbi: f64,
    /// At any scale; absent for an unpolarised wave.
    field: Option<FarField>,
    azimuth_deg: f64,
    elevation_deg: f64,
}

/// An antenna's gain near the horizon.
#[derive(Debug, Clone, Copy)]
pub struct NearHorizon {
    /// About what it would have without the ground.
    pub gain_dbi: f64,
    /// With the ground, over the square of the elevation in radians.
    pub slope_db: f64,
}

impl AimedAntenna {
    /// The azimuth and elevation look from the antenna out along the ray, on reception too.
    /// `towards_deg` is the bearing of the other end of the circuit.
    pub fn radiation(
        &self,
        frequency_mhz: f64,
        azimuth_deg: f64,
        elevation_deg: f64,
        towards_deg: f64,
    ) -> Radiation {
        let off_bearing_deg = azimuth_deg - self.bearing_deg.unwrap_or(towards_deg);
        let look = Look { frequency_mhz, off_bearing_deg, elevation_deg: elevation_deg.max(0.0) };
        let modelled = |field: FarField| (10.0 * field.power().log10(), Some(field));
        let (gain_dbi, field) = match &self.model {
            AntennaModel::Fixed(gain_dbi, polarisation) => (*gain_dbi, polarisation.map(linear)),
            AntennaModel::Pattern(pattern, polarisation) => {
                let front_deg = if self.bearing_deg.is_some() { 0.0 } else { pattern.front_deg };
                let gain_dbi =
                    pattern.gain_dbi(frequency_mhz, off_bearing_deg + front_deg, elevation_deg);
                (gain_dbi, polarisation.map(linear))
            }
            AntennaModel::Aloft(wire) => modelled(wire.field(look)),
            AntennaModel::Curtain(curtain) => modelled(curtain.field(look)),
            AntennaModel::Monopole(monopole) => modelled(monopole.field(self.ground, look)),
            AntennaModel::Yagi { height_m, beam } => {
                modelled(beam.field(*height_m, self.ground, look))
            }
        };
        Radiation { gain_dbi: gain_dbi.max(LEAST_GAIN_DBI), field, azimuth_deg, elevation_deg }
    }

    /// The frequencies at which the gains hold. Outside them a table's nearest gains are given.
    pub fn band_mhz(&self) -> RangeInclusive<f64> {
        match &self.model {
            AntennaModel::Pattern(pattern, _) => pattern.band_mhz(),
            AntennaModel::Curtain(curtain) => curtain.design.band_mhz(),
            _ => 0.0..=f64::INFINITY,
        }
    }

    /// The antenna as a receiver uses it. A whip's losses are left out, since at HF they lower the
    /// noise from outside as much as the signal.
    pub fn receiving(mut self) -> Self {
        if let AntennaModel::Monopole(Monopole::Whip { has_losses, .. }) = &mut self.model {
            *has_losses = false;
        }
        self
    }

    pub fn ground(&self) -> Surface {
        self.ground
    }

    /// Whether it is vertically polarised, and so has a ground wave.
    pub fn is_vertical(&self) -> bool {
        match self.model {
            AntennaModel::Fixed(_, polarisation) | AntennaModel::Pattern(_, polarisation) => {
                polarisation == Some(Polarisation::Vertical)
            }
            AntennaModel::Monopole(_) => true,
            AntennaModel::Aloft(_) | AntennaModel::Curtain(_) | AntennaModel::Yagi { .. } => false,
        }
    }

    /// How the antenna sends and takes the direct wave to or from the other end.
    pub fn near_horizon(&self, frequency_mhz: f64, towards_deg: f64) -> NearHorizon {
        /// Under the first lobe of an antenna seven wavelengths high.
        const GRAZING_DEG: f64 = 1.0;
        /// An antenna whose pattern has no ground in it is taken to stand this high.
        const USUAL_HEIGHT_M: f64 = 10.0;
        /// What the ground's reflection adds in a lobe.
        const LOBE_DB: f64 = 6.0;
        let gain_dbi =
            |up_deg| self.radiation(frequency_mhz, towards_deg, up_deg, towards_deg).gain_dbi;
        let (level_dbi, low_dbi) = (gain_dbi(0.0), gain_dbi(LOW_ELEVATION_DEG));
        if low_dbi - level_dbi > GROUND_NULL_DB {
            let slope_db = gain_dbi(GRAZING_DEG) - 20.0 * GRAZING_DEG.to_radians().log10();
            return NearHorizon {
                gain_dbi: low_dbi.max(gain_dbi(3.0 * LOW_ELEVATION_DEG)) - LOBE_DB,
                slope_db,
            };
        }
        let height_db = 20.0 * (2.0 * radians_per_m(frequency_mhz) * USUAL_HEIGHT_M).log10();
        NearHorizon { gain_dbi: level_dbi, slope_db: level_dbi + height_db }
    }

    /// The gain for a ground wave to or from the other end, over that of a short monopole.
    pub fn ground_wave_gain_db(&self, frequency_mhz: f64, towards_deg: f64) -> Option<f64> {
        if !self.is_vertical() {
            return None;
        }
        let gain_dbi =
            |up_deg| self.radiation(frequency_mhz, towards_deg, up_deg, towards_deg).gain_dbi;
        let horizon_dbi = if let AntennaModel::Monopole(monopole) = self.model {
            10.0 * monopole.horizon_gain(frequency_mhz).log10()
        } else {
            // The attenuation of the ground wave counts the real ground, so a table that has its
            // null at the horizon is given back what that ground takes from a short monopole.
            let (level_dbi, low_dbi) = (gain_dbi(0.0), gain_dbi(LOW_ELEVATION_DEG));
            let reflection = self.ground.reflection(frequency_mhz, LOW_ELEVATION_DEG).vertical;
            let taken = (1.0 + reflection).norm() / 2.0 * LOW_ELEVATION_DEG.to_radians().cos();
            if low_dbi - level_dbi > GROUND_NULL_DB {
                low_dbi - 20.0 * taken.log10()
            } else {
                level_dbi
            }
        };
        Some(horizon_dbi.max(LEAST_GAIN_DBI) - SHORT_MONOPOLE_DBI)
    }
}

fn linear(polarisation: Polarisation) -> FarField {
    let (horizontal, vertical) = match polarisation {
        Polarisation::Horizontal => (Complex64::ONE, Complex64::ZERO),
        Polarisation::Vertical => (Complex64::ZERO, Complex64::ONE),
    };
    FarField { horizontal, vertical }
}

impl Radiation {
    /// The share of the power that goes into the ordinary wave; the rest is extraordinary.
    ///
    /// `axes` are the transmitter's. `y` is Earth-centred, along the magnetic field where the ray
    /// enters the ionosphere, and as long as the gyrofrequency over the wave's frequency.
    pub fn ordinary_share(&self, axes: &LocalAxes, y: Vec3) -> f64 {
        let Some(field) = self.field.filter(|field| field.power() > 0.0 && y.norm() > 0.0) else {
            return 0.5;
        };
        let ahead = axes.direction(self.azimuth_deg, self.elevation_deg);
        let up = axes.direction(self.azimuth_deg, self.elevation_deg + 90.0);
        let (y_right, y_up, y_along) = (y.dot(ahead.cross(up)), y.dot(up), y.dot(ahead));
        let y_across_squared = y_right * y_right + y_up * y_up;
        // The limiting polarisation (Appleton-Hartree as X → 0): an ellipse whose major axis lies
        // in the plane of the magnetic field, turning against the electrons.
        let axial_ratio =
            2.0 * y_along / (y_across_squared + y_across_squared.hypot(2.0 * y_along));
        let (sin, cos) = y_right.atan2(y_up).sin_cos();
        let major = field.vertical * cos + field.horizontal * sin;
        let minor = field.horizontal * cos - field.vertical * sin;
        let coupled = major - Complex64::I * axial_ratio * minor;
        coupled.norm_sqr() / ((1.0 + axial_ratio * axial_ratio) * field.power())
    }
}
