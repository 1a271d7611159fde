//! An antenna as a request describes it.

use std::ops::RangeInclusive;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, de};
use utoipa::ToSchema;

use super::antenna_names::{AntennaType, Ground, PolarisationName};
use super::gain_table::{GainTable, PatternText, TableAxes};
use super::given;
use crate::input::{Forms, json_schema, read_in_any_form, read_name, within};
use crate::radio::antenna::curtain::{Curtain, CurtainDesign, SLEW_DEG, USUAL_RATIOS};
use crate::radio::antenna::file::Content;
use crate::radio::antenna::pattern::Pattern;
use crate::radio::antenna::{AimedAntenna, AntennaModel, Beam, Monopole, WireAloft, WireShape};
use crate::radio::ground::Surface;
use crate::{Error, Result, Warning};

/// An antenna: the name of a type, a curtain's designation, or an object with the type and its details.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[serde(untagged)]
pub enum Antenna {
    /// A type with its defaults.
    Name(AntennaType),
    /// A type with details.
    Detailed(Box<AntennaDetails>),
    /// A curtain that is cut for each frequency.
    Curtain(Designation),
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Designation(String);

json_schema!(Designation, {
    "description": "A curtain's designation: H, HR or HRS, then the dipoles in a row, the rows, and the lowest row's height in wavelengths.",
    "type": "string",
    "pattern": "[0-9]",
    "examples": ["HR 4/4/0.5"]
});

/// An antenna in detail. A member that its type does not use is refused.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct AntennaDetails {
    /// The type of antenna.
    #[serde(rename = "type")]
    pub kind: AntennaType,
    /// Where the antenna faces: a wire's broadside, a beam's boom, a curtain's boresight, a table's azimuth 0 or NEC's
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
    /// For a `curtain`, such as `HR 4/4/0.5`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub designation: Option<String>,
    /// The frequency that a `curtain`, or a curtain's `file`, was built for. Default: it is cut for each.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 1, maximum = 100)]
    pub design_mhz: Option<f64>,
    /// How far the feed of a `curtain` slews its beam, clockwise from its bearing. Default: 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = -45, maximum = 45)]
    pub slew_deg: Option<f64>,
    /// The content of a `file`: a VOACAP antenna of type 0, 1, 11, 13 or 14, or the output of nec2c or 4nec2.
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
    const ACCEPTS: &'static str =
        "a name such as \"dipole\" or \"HR 4/4/0.5\", or an object with a `type`";

    fn from_text<E: de::Error>(name: &str) -> Result<Self, E> {
        if name.contains('/') || CurtainDesign::designated(name).is_ok() {
            return Ok(Self::Curtain(Designation(name.to_owned())));
        }
        read_name(name).map(Self::Name).map_err(E::custom)
    }

    fn from_object<'de, D: Deserializer<'de>>(object: D) -> Result<Self, D::Error> {
        Box::deserialize(object).map(Self::Detailed)
    }
}

impl Antenna {
    /// Validates the request member `field` for use at these frequencies.
    pub fn resolve(&self, field: &str, frequencies_mhz: &[f64]) -> Result<AimedAntenna> {
        let details = match self {
            Self::Name(kind) => &AntennaDetails { kind: *kind, ..Default::default() },
            Self::Detailed(details) => &**details,
            Self::Curtain(Designation(text)) => &AntennaDetails {
                kind: AntennaType::Curtain,
                designation: Some(text.clone()),
                ..Default::default()
            },
        };
        details.resolve(field, frequencies_mhz).map_err(|error| error.inside(field))
    }
}

impl AntennaDetails {
    fn resolve(&self, field: &str, frequencies_mhz: &[f64]) -> Result<AimedAntenna> {
        self.refuse_unused()?;
        let bearing_deg = given("bearing_deg", self.bearing_deg, -360.0..=360.0)?;
        let ground = self.ground.unwrap_or_default().into();
        let model = self.model(ground, frequencies_mhz)?;
        // A file's only caveat on a curtain is that it has no design frequency.
        let of_file = self.text.as_ref().and_then(|text| text.file.caveat.clone());
        let caveats = of_file.filter(|_| self.design_mhz.is_none()).into_iter();
        let warnings = caveats
            .chain(off_design(&model, frequencies_mhz))
            .map(|caveat| Warning::new("antenna_assumed", format!("`{field}` {caveat}")));
        let antenna = AimedAntenna { warnings: warnings.collect(), model, bearing_deg, ground };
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
            if let Some((lowest, highest)) = pattern.listed_mhz {
                let up_to =
                    if lowest == highest { String::new() } else { format!(" to {highest}") };
                check_band(
                    member,
                    &format!("covers {lowest}{up_to}"),
                    pattern.band_mhz(),
                    frequencies_mhz,
                )?;
            }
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
                let text = self.text.as_ref().ok_or_else(|| Error::invalid("text", message))?;
                match (&text.file.content, self.design_mhz, polarisation) {
                    (Content::Table(pattern), None, _) => tabulated("text", Arc::clone(pattern))?,
                    (Content::Table(_), Some(_), _) => {
                        return Err(Error::invalid(
                            "design_mhz",
                            "has no effect on a table of gains",
                        ));
                    }
                    (&Content::Curtain(design, own), _, None) => {
                        self.curtain(design, self.ground.map_or(own, Into::into), frequencies_mhz)?
                    }
                    (Content::Curtain(..), _, Some(_)) => {
                        return Err(Error::invalid("polarisation", "has no effect on a curtain"));
                    }
                }
            }
            AntennaType::Curtain => {
                let text = self
                    .designation
                    .as_deref()
                    .ok_or(r#"is needed, such as "HR 4/4/0.5""#.to_owned());
                let design = text.and_then(CurtainDesign::designated);
                self.curtain(
                    design.map_err(|why| Error::invalid("designation", why))?,
                    ground,
                    frequencies_mhz,
                )?
            }
        })
    }

    fn curtain(
        &self,
        mut design: CurtainDesign,
        ground: Surface,
        frequencies_mhz: &[f64],
    ) -> Result<AntennaModel> {
        design.design_mhz =
            given("design_mhz", self.design_mhz, 1.0..=100.0)?.or(design.design_mhz);
        design.slew_deg = given("slew_deg", self.slew_deg, SLEW_DEG)?.unwrap_or(design.slew_deg);
        if let Some(mhz) = design.design_mhz {
            check_band("design_mhz", &format!("is {mhz}"), design.band_mhz(), frequencies_mhz)?;
        }
        Ok(AntennaModel::Curtain(Curtain::new(design, ground)))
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
            ("designation", self.designation.is_some()),
            ("design_mhz", self.design_mhz.is_some()),
            ("slew_deg", self.slew_deg.is_some()),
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

/// `made_for` starts the message, as in `covers 7.1`.
fn check_band(
    member: &str,
    made_for: &str,
    band: RangeInclusive<f64>,
    frequencies_mhz: &[f64],
) -> Result<()> {
    let Some(mhz) = frequencies_mhz.iter().find(|mhz| !band.contains(mhz)) else { return Ok(()) };
    let (from, to) = band.into_inner();
    let message = format!(
        "{made_for} MHz and serves from {from:.2} to {to:.2} MHz, but {mhz} MHz is asked for"
    );
    Err(Error::invalid(member, message))
}

/// The caveat on a curtain that is used far from its design frequency.
fn off_design(model: &AntennaModel, frequencies_mhz: &[f64]) -> Option<String> {
    let AntennaModel::Curtain(curtain) = model else { return None };
    let design_mhz = curtain.design.design_mhz?;
    let (from, to) = (USUAL_RATIOS.start() * design_mhz, USUAL_RATIOS.end() * design_mhz);
    let mhz = frequencies_mhz.iter().find(|mhz| !(from..=to).contains(mhz))?;
    Some(format!(
        "is taken as matched at {mhz} MHz, though such a curtain works only from about {from:.1} to {to:.1} MHz"
    ))
}
