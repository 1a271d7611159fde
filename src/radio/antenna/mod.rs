//! Antenna gain and polarisation.

mod pattern;
mod request;
mod wire;

#[cfg(test)]
mod tests;

use num_complex::Complex64;

pub use request::{Antenna, Polarisation};

use super::ground::Surface;
use crate::earth::LocalAxes;
use crate::math::Vec3;
use pattern::Pattern;
use wire::{Beam, Field, Look};

/// Real ground and feed lines fill in a null to about this.
const LEAST_GAIN_DBI: f64 = -60.0;

/// A validated antenna.
#[derive(Debug, Clone)]
pub struct AimedAntenna {
    model: Model,
    /// Without one, the antenna is turned towards the other end.
    bearing_deg: Option<f64>,
}

#[derive(Debug, Clone)]
enum Model {
    Fixed(f64, Option<Polarisation>),
    Dipole { height_m: f64, ground: Surface },
    Vertical { ground: Surface },
    Yagi { height_m: f64, ground: Surface, beam: Beam },
    Pattern(Pattern, Option<Polarisation>),
}

/// What an antenna sends in one direction, or takes from it.
#[derive(Debug, Clone, Copy)]
pub struct Radiation {
    pub gain_dbi: f64,
    /// At any scale; absent for an unpolarised wave.
    field: Option<Field>,
    azimuth_deg: f64,
    elevation_deg: f64,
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
        let modelled = |field: Field| (10.0 * field.power().log10(), Some(field));
        let (gain_dbi, field) = match &self.model {
            Model::Fixed(gain_dbi, polarisation) => (*gain_dbi, polarisation.map(linear)),
            Model::Pattern(pattern, polarisation) => (
                pattern.gain_dbi(frequency_mhz, off_bearing_deg, elevation_deg),
                polarisation.map(linear),
            ),
            Model::Dipole { height_m, ground } => modelled(wire::dipole(*height_m, *ground, look)),
            Model::Vertical { ground } => modelled(wire::vertical(*ground, look)),
            Model::Yagi { height_m, ground, beam } => {
                modelled(beam.field(*height_m, *ground, look))
            }
        };
        Radiation { gain_dbi: gain_dbi.max(LEAST_GAIN_DBI), field, azimuth_deg, elevation_deg }
    }
}

fn linear(polarisation: Polarisation) -> Field {
    let (horizontal, vertical) = match polarisation {
        Polarisation::Horizontal => (Complex64::ONE, Complex64::ZERO),
        Polarisation::Vertical => (Complex64::ZERO, Complex64::ONE),
    };
    Field { horizontal, vertical }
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
