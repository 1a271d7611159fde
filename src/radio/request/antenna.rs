//! An antenna as a request describes it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, de};
use utoipa::ToSchema;

use super::antenna_names::{AntennaType, Ground, PolarisationName};
use super::gain_table::{GainTable, PatternText, TableAxes};
use super::given;
use crate::input::{Forms, read_in_any_form, read_name, within};
use crate::radio::antenna::pattern::Pattern;
use crate::radio::antenna::{AimedAntenna, AntennaModel, Beam, Monopole, WireAloft, WireShape};
use crate::radio::ground::Surface;
use crate::{Error, Result};

/// An antenna: the name of a type, or an object with the type and its details.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[serde(untagged)]
pub enum Antenna {
    /// A type with its defaults.
    Name(AntennaType),
    /// A type with details.
    Detailed(Box<AntennaDetails>),
}

/// An antenna in detail. A member that its type does not use is refused.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct AntennaDetails {
    /// The type of antenna.
    #[serde(rename = "type")]
    pub kind: AntennaType,
    /// Where the antenna faces: a wire's broadside, a beam's boom, a table's azimuth 0 or NEC's
    /// x axis. Default: at the other end, to which a NEC pattern turns its main lobe.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = -360, maximum = 360)]
    pub bearing_deg: Option<f64>,
    /// The height of a `dipole`, `inverted_v` or `end_fed` (default 10), or of a `yagi` (default 15).
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1, maximum = 500)]
    pub height_m: Option<f64>,
    /// The ground under the antenna, and the land that its ground wave crosses. Default: `average`.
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
    /// The elevations of a `pattern`, up to 90. Below the first, the gain falls to a null at the horizon.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub elevation_deg: Option<Vec<f64>>,
    /// The azimuths of a `pattern`, clockwise from its bearing. The last joins up with the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub azimuth_deg: Option<Vec<f64>>,
    /// The frequencies of a `pattern`. It serves up to 15 % beyond them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frequency_mhz: Option<Vec<f64>>,
    /// For `isotropic`, `fixed`, `pattern` and `file`. Default: what a NEC file shows, or else the O
    /// and X waves get half the power each and there is no ground wave.
    #[serde(alias = "polarization", skip_serializing_if = "Option::is_none")]
    pub polarisation: Option<PolarisationName>,
    /// The length of an `end_fed` (2 to 200; default: half a wavelength) or a `whip` (0.5 to 15;
    /// default 2.5).
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 0.5, maximum = 200)]
    pub length_m: Option<f64>,
    /// The angle between the legs of an `inverted_v`. Default: 120. It is widened where the ends
    /// would hang below 2 m.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 60, maximum = 180)]
    pub apex_angle_deg: Option<f64>,
    /// The content of a `file`: a VOACAP antenna of type 11, 13 or 14, or the output of nec2c or 4nec2.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<String>)]
    pub text: Option<PatternText>,
    /// The command line puts `text` in its place. It is named here to be refused with the reason.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(ignore)]
    path: Option<String>,
}

impl Default for Antenna {
    fn default() -> Self {
        Self::Name(AntennaType::default())
    }
}

read_in_any_form!(Antenna);

impl Forms for Antenna {
    const ACCEPTS: &'static str = "a name such as \"dipole\", or an object with a `type`";

    fn from_text<E: de::Error>(name: &str) -> Result<Self, E> {
        read_name(name).map(Self::Name).map_err(E::custom)
    }

    fn from_object<'de, D: Deserializer<'de>>(object: D) -> Result<Self, D::Error> {
        Box::deserialize(object).map(Self::Detailed)
    }
}

impl Antenna {
    /// Validates the request member `field` for use at these frequencies.
    pub fn resolve(&self, field: &str, frequencies_mhz: &[f64]) -> Result<AimedAntenna> {
        let antenna = match self {
            Self::Name(kind) => {
                AntennaDetails { kind: *kind, ..Default::default() }.resolve(frequencies_mhz)
            }
            Self::Detailed(details) => details.resolve(frequencies_mhz),
        };
        antenna.map_err(|error| error.inside(field))
    }
}

impl AntennaDetails {
    fn resolve(&self, frequencies_mhz: &[f64]) -> Result<AimedAntenna> {
        self.refuse_unused()?;
        let bearing_deg = given("bearing_deg", self.bearing_deg, -360.0..=360.0)?;
        let ground = self.ground.unwrap_or_default().into();
        let antenna =
            AimedAntenna { model: self.model(ground, frequencies_mhz)?, bearing_deg, ground };
        let has_own_gains =
            matches!(antenna.model, AntennaModel::Fixed(..) | AntennaModel::Pattern(..));
        if has_own_gains && self.ground.is_some() && !antenna.is_vertical() {
            let message = "has no effect: on this type of antenna it serves only the ground wave, \
                           which needs a `polarisation` of `vertical`";
            return Err(Error::invalid("ground", message));
        }
        Ok(antenna)
    }

    fn model(&self, ground: Surface, frequencies_mhz: &[f64]) -> Result<AntennaModel> {
        let height_m = given("height_m", self.height_m, 1.0..=500.0)?;
        let aloft =
            |shape| AntennaModel::Aloft(WireAloft::new(shape, height_m.unwrap_or(10.0), ground));
        let polarisation = self.polarisation.map(Into::into);
        let tabulated = |member: &str, pattern: Arc<Pattern>| {
            check_band(member, &pattern, frequencies_mhz)?;
            let polarisation = polarisation.or(pattern.polarisation);
            Ok::<_, Error>(AntennaModel::Pattern(pattern, polarisation))
        };
        Ok(match self.kind {
            AntennaType::Isotropic => AntennaModel::Fixed(0.0, polarisation),
            AntennaType::Fixed => {
                let message = r#"is needed, as in {"type": "fixed", "gain_dbi": 6}"#;
                let gain_dbi = self.single_gain_dbi(-60.0..=40.0)?;
                AntennaModel::Fixed(
                    gain_dbi.ok_or_else(|| Error::invalid("gain_dbi", message))?,
                    polarisation,
                )
            }
            AntennaType::Dipole => aloft(WireShape::Dipole),
            AntennaType::InvertedV => aloft(WireShape::InvertedV {
                apex_angle_deg: within(
                    "apex_angle_deg",
                    self.apex_angle_deg.unwrap_or(120.0),
                    60.0..=180.0,
                )?,
            }),
            AntennaType::EndFed => aloft(WireShape::EndFed {
                length_m: given("length_m", self.length_m, 2.0..=200.0)?,
            }),
            AntennaType::Vertical => AntennaModel::Monopole(Monopole::QuarterWave),
            AntennaType::Whip => AntennaModel::Monopole(Monopole::Whip {
                length_m: within("length_m", self.length_m.unwrap_or(2.5), 0.5..=15.0)?,
                has_losses: true,
            }),
            AntennaType::Yagi => {
                let gain_dbi = self.single_gain_dbi(4.0..=20.0)?.unwrap_or(7.5);
                let back_db =
                    within("front_to_back_db", self.front_to_back_db.unwrap_or(20.0), 0.0..=60.0)?;
                AntennaModel::Yagi {
                    height_m: height_m.unwrap_or(15.0),
                    beam: Beam::new(gain_dbi, back_db),
                }
            }
            AntennaType::Pattern => {
                let axes = TableAxes {
                    frequency_mhz: self.frequency_mhz.as_deref(),
                    azimuth_deg: self.azimuth_deg.as_deref(),
                    elevation_deg: self.elevation_deg.as_deref(),
                };
                tabulated("frequency_mhz", Arc::new(axes.pattern(self.gain_dbi.as_ref())?))?
            }
            AntennaType::File => {
                let message = "is needed: the text of a VOACAP or NEC pattern file";
                let file = self.text.as_ref().ok_or_else(|| Error::invalid("text", message))?;
                tabulated("text", Arc::clone(&file.pattern))?
            }
        })
    }

    fn refuse_unused(&self) -> Result<()> {
        if self.path.is_some() {
            let message = "is read only by the command line; send the file's content as `text`";
            return Err(Error::invalid("path", message));
        }
        let members = [
            ("bearing_deg", self.bearing_deg.is_some()),
            ("height_m", self.height_m.is_some()),
            ("length_m", self.length_m.is_some()),
            ("apex_angle_deg", self.apex_angle_deg.is_some()),
            ("text", self.text.is_some()),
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
                *member,
                format!("has no effect on this type of antenna, which takes {}", used.join(", ")),
            )),
            None => Ok(()),
        }
    }

    fn single_gain_dbi(&self, range: RangeInclusive<f64>) -> Result<Option<f64>> {
        match self.gain_dbi {
            None => Ok(None),
            Some(GainTable::Gain(gain_dbi)) => within("gain_dbi", gain_dbi, range).map(Some),
            Some(GainTable::List(_)) => Err(Error::invalid(
                "gain_dbi",
                "must be one number; a table needs the type `pattern`",
            )),
        }
    }
}

fn check_band(member: &str, pattern: &Pattern, frequencies_mhz: &[f64]) -> Result<()> {
    let band = pattern.band_mhz();
    let outside = frequencies_mhz.iter().find(|mhz| !band.contains(mhz));
    let Some((mhz, (lowest, highest))) = outside.zip(pattern.listed_mhz) else { return Ok(()) };
    let listed =
        if lowest == highest { lowest.to_string() } else { format!("{lowest} to {highest}") };
    let (from, to) = band.into_inner();
    let message = format!(
        "covers {listed} MHz and serves from {from:.2} to {to:.2} MHz, but {mhz} MHz is asked for"
    );
    Err(Error::invalid(member, message))
}
