//! The names that a request uses for antennas, grounds and polarisations.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::radio::antenna::Polarisation;
use crate::radio::ground::Surface;

/// `dipole` is a horizontal half-wave and `vertical` a quarter-wave on the ground, both cut for
/// each frequency. So are `inverted_v` and, unless it has a length, `end_fed`. `whip` is a short
/// rod on the ground. `fixed` has the same gain everywhere; `pattern` is a table of your own, and
/// `file` the text of a VOACAP or NEC pattern file. `curtain` is a broadcaster's array of dipoles.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum AntennaType {
    /// 0 dBi in every direction.
    #[default]
    Isotropic,
    /// A stated gain in every direction.
    Fixed,
    /// A horizontal half-wave dipole.
    Dipole,
    /// A quarter-wave monopole on the ground.
    Vertical,
    /// A horizontal beam.
    Yagi,
    /// A table of gains.
    Pattern,
    /// A half-wave dipole whose legs droop from its middle.
    InvertedV,
    /// A horizontal wire that is fed at one end.
    EndFed,
    /// A short rod on the ground, tuned at its base.
    #[serde(alias = "short_whip")]
    Whip,
    /// A pattern file.
    File,
    /// Rows of horizontal dipoles before a screen.
    Curtain,
}

/// The ground under an antenna. Relative permittivity and conductivity in S/m: `sea` 80 and 5,
/// `wet` 30 and 0.01, `average` 13 and 0.005, `dry` 4 and 0.001.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Ground {
    /// Salt water.
    Sea,
    /// Marsh and rich soil.
    Wet,
    /// Pasture.
    #[default]
    Average,
    /// Sand, rock and towns.
    Dry,
}

/// The direction of the electric field that an antenna sends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = Polarisation)]
pub enum PolarisationName {
    /// Parallel to the ground.
    Horizontal,
    /// In the vertical plane of the ray.
    Vertical,
}

impl AntennaType {
    /// The members that an antenna of this type may have.
    pub fn members(self) -> &'static [&'static str] {
        match self {
            Self::Isotropic => &["polarisation", "ground"],
            Self::Fixed => &["gain_dbi", "polarisation", "ground"],
            Self::Dipole => &["height_m", "bearing_deg", "ground"],
            Self::InvertedV => &["height_m", "bearing_deg", "ground", "apex_angle_deg"],
            Self::EndFed => &["height_m", "bearing_deg", "ground", "length_m"],
            Self::Vertical => &["ground"],
            Self::Whip => &["length_m", "ground"],
            Self::Yagi => &["height_m", "bearing_deg", "ground", "gain_dbi", "front_to_back_db"],
            Self::Pattern => &[
                "gain_dbi",
                "elevation_deg",
                "azimuth_deg",
                "frequency_mhz",
                "bearing_deg",
                "polarisation",
                "ground",
            ],
            Self::File => &["text", "bearing_deg", "polarisation", "ground", "design_mhz"],
            Self::Curtain => &["designation", "design_mhz", "slew_deg", "bearing_deg", "ground"],
        }
    }
}

impl From<Ground> for Surface {
    fn from(ground: Ground) -> Self {
        match ground {
            Ground::Sea => Self::SEA,
            Ground::Wet => Self::WET,
            Ground::Average => Self::AVERAGE,
            Ground::Dry => Self::DRY,
        }
    }
}

impl From<PolarisationName> for Polarisation {
    fn from(name: PolarisationName) -> Self {
        match name {
            PolarisationName::Horizontal => Self::Horizontal,
            PolarisationName::Vertical => Self::Vertical,
        }
    }
}
