//! An antenna as a request describes it.

use serde::{Deserialize, Deserializer, Serialize};
use utoipa::ToSchema;

use super::pattern::{GainTable, Pattern};
use super::wire::Beam;
use super::{AimedAntenna, Model};
use crate::input::named::{self, within};
use crate::radio::ground::Surface;
use crate::{Error, Result};

/// An antenna: the name of a type, or an object with the type and its details.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Antenna {
    /// A type with its defaults.
    Name(AntennaType),
    /// A type with details.
    Detailed(Box<AntennaDetails>),
}

/// `dipole` is a horizontal half-wave and `vertical` a quarter-wave on the ground, both cut for
/// each frequency. `fixed` has the same gain everywhere; `pattern` is a table of your own.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case", try_from = "String")]
#[non_exhaustive]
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
}

/// The ground under an antenna. Relative permittivity and conductivity in S/m: `sea` 80 and 5,
/// `wet` 30 and 0.01, `average` 13 and 0.005, `dry` 4 and 0.001.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case", try_from = "String")]
#[non_exhaustive]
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
#[serde(rename_all = "snake_case", try_from = "String")]
#[non_exhaustive]
pub enum Polarisation {
    /// Parallel to the ground.
    Horizontal,
    /// In the vertical plane of the ray.
    Vertical,
}

/// An antenna in detail. A member that its type does not use is refused.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AntennaDetails {
    /// The type of antenna.
    #[serde(rename = "type")]
    pub kind: AntennaType,
    /// Where the main lobe of a `dipole`, `yagi` or `pattern` points. Default: at the other end.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = -360, maximum = 360)]
    pub bearing_deg: Option<f64>,
    /// The height of a `dipole` (default 10) or a `yagi` (default 15).
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1, maximum = 500)]
    pub height_m: Option<f64>,
    /// The ground under a `dipole`, `vertical` or `yagi`. Default: `average`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ground: Option<Ground>,
    /// For `fixed`, the gain. For `yagi`, the gain in free space (default 7.5). For `pattern`,
    /// the table, ground included, indexed `[frequency][azimuth][elevation]` without the axes
    /// that are left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gain_dbi: Option<GainTable>,
    /// The front-to-back ratio of a `yagi`. Default: 20.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 0, maximum = 60)]
    pub front_to_back_db: Option<f64>,
    /// The elevations of a `pattern`, from 0 to 90.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub elevation_deg: Option<Vec<f64>>,
    /// The azimuths of a `pattern`, clockwise from its bearing. The last joins up with the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub azimuth_deg: Option<Vec<f64>>,
    /// The frequencies of a `pattern`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequency_mhz: Option<Vec<f64>>,
    /// For `isotropic`, `fixed` and `pattern`. Default: the O and X waves get half the power each.
    #[serde(alias = "polarization", skip_serializing_if = "Option::is_none")]
    pub polarisation: Option<Polarisation>,
}

impl Default for Antenna {
    fn default() -> Self {
        Self::Name(AntennaType::default())
    }
}

impl<'de> Deserialize<'de> for Antenna {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        named::name_or_object(deserializer, Self::Name, Self::Detailed)
    }
}

impl TryFrom<String> for AntennaType {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let choices = [
            ("isotropic", Self::Isotropic),
            ("fixed", Self::Fixed),
            ("dipole", Self::Dipole),
            ("vertical", Self::Vertical),
            ("yagi", Self::Yagi),
            ("pattern", Self::Pattern),
        ];
        named::choose(&name, &choices)
    }
}

impl TryFrom<String> for Ground {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let choices = [
            ("sea", Self::Sea),
            ("wet", Self::Wet),
            ("average", Self::Average),
            ("dry", Self::Dry),
        ];
        named::choose(&name, &choices)
    }
}

impl TryFrom<String> for Polarisation {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        named::choose(&name, &[("horizontal", Self::Horizontal), ("vertical", Self::Vertical)])
    }
}

impl Ground {
    fn surface(self) -> Surface {
        let (relative_permittivity, conductivity_s_m) = match self {
            Self::Sea => return Surface::SEA,
            Self::Wet => (30.0, 0.01),
            Self::Average => (13.0, 0.005),
            Self::Dry => (4.0, 0.001),
        };
        Surface { relative_permittivity, conductivity_s_m }
    }
}

impl AntennaType {
    fn members(self) -> &'static [&'static str] {
        match self {
            Self::Isotropic => &["polarisation"],
            Self::Fixed => &["gain_dbi", "polarisation"],
            Self::Dipole => &["height_m", "bearing_deg", "ground"],
            Self::Vertical => &["ground"],
            Self::Yagi => &["height_m", "bearing_deg", "ground", "gain_dbi", "front_to_back_db"],
            Self::Pattern => &[
                "gain_dbi",
                "elevation_deg",
                "azimuth_deg",
                "frequency_mhz",
                "bearing_deg",
                "polarisation",
            ],
        }
    }
}

impl Antenna {
    /// Validates the request member `field` for use at these frequencies.
    pub(crate) fn resolve(&self, field: &str, frequencies_mhz: &[f64]) -> Result<AimedAntenna> {
        match self {
            Self::Name(kind) => {
                AntennaDetails { kind: *kind, ..Default::default() }.resolve(field, frequencies_mhz)
            }
            Self::Detailed(details) => details.resolve(field, frequencies_mhz),
        }
    }
}

impl AntennaDetails {
    fn resolve(&self, field: &str, frequencies_mhz: &[f64]) -> Result<AimedAntenna> {
        self.refuse_unused(field)?;
        within(field, "bearing_deg", self.bearing_deg, -360.0, 360.0)?;
        within(field, "height_m", self.height_m, 1.0, 500.0)?;
        within(field, "front_to_back_db", self.front_to_back_db, 0.0, 60.0)?;
        let ground = self.ground.unwrap_or_default().surface();
        let model = match self.kind {
            AntennaType::Isotropic => Model::Fixed(0.0, self.polarisation),
            AntennaType::Fixed => {
                let gain_dbi = self.single_gain_dbi(field, -60.0, 40.0)?.ok_or_else(|| {
                    let message = r#"is needed, as in {"type": "fixed", "gain_dbi": 6}"#;
                    Error::invalid(format!("{field}.gain_dbi"), message)
                })?;
                Model::Fixed(gain_dbi, self.polarisation)
            }
            AntennaType::Dipole => {
                Model::Dipole { height_m: self.height_m.unwrap_or(10.0), ground }
            }
            AntennaType::Vertical => Model::Vertical { ground },
            AntennaType::Yagi => {
                let gain_dbi = self.single_gain_dbi(field, 4.0, 20.0)?.unwrap_or(7.5);
                let beam = Beam::new(gain_dbi, self.front_to_back_db.unwrap_or(20.0));
                Model::Yagi { height_m: self.height_m.unwrap_or(15.0), ground, beam }
            }
            AntennaType::Pattern => {
                Model::Pattern(Pattern::new(self, field, frequencies_mhz)?, self.polarisation)
            }
        };
        Ok(AimedAntenna { model, bearing_deg: self.bearing_deg })
    }

    fn refuse_unused(&self, field: &str) -> Result<()> {
        let members = [
            ("bearing_deg", self.bearing_deg.is_some()),
            ("height_m", self.height_m.is_some()),
            ("ground", self.ground.is_some()),
            ("gain_dbi", self.gain_dbi.is_some()),
            ("front_to_back_db", self.front_to_back_db.is_some()),
            ("elevation_deg", self.elevation_deg.is_some()),
            ("azimuth_deg", self.azimuth_deg.is_some()),
            ("frequency_mhz", self.frequency_mhz.is_some()),
            ("polarisation", self.polarisation.is_some()),
        ];
        let used = self.kind.members();
        match members.iter().find(|(member, given)| *given && !used.contains(member)) {
            Some((member, _)) => Err(Error::invalid(
                format!("{field}.{member}"),
                format!("has no effect on this type of antenna, which takes {}", used.join(", ")),
            )),
            None => Ok(()),
        }
    }

    fn single_gain_dbi(&self, field: &str, low: f64, high: f64) -> Result<Option<f64>> {
        match self.gain_dbi {
            None => Ok(None),
            Some(GainTable::Gain(gain_dbi)) => {
                within(field, "gain_dbi", Some(gain_dbi), low, high).map(|()| Some(gain_dbi))
            }
            Some(GainTable::List(_)) => Err(Error::invalid(
                format!("{field}.gain_dbi"),
                "must be one number; a table needs the type `pattern`",
            )),
        }
    }
}
