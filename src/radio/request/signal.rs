//! The kind of signal on a circuit, and so the signal-to-noise ratio that it needs.

use serde::{Deserialize, Deserializer, Serialize, de};
use utoipa::ToSchema;

use super::given;
use crate::input::{Forms, read_in_any_form, read_name};
use crate::radio::signal::Requirement;
use crate::{Error, Result};

/// What the circuit carries: the name of a preset, or an object with your own figures.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[serde(untagged)]
pub enum Signal {
    /// A preset as it stands.
    Name(SignalType),
    /// A preset with changes, or a requirement of your own.
    Detailed(SignalDetails),
}

/// `ssb` needs 45 dB-Hz, `cw` 24, `ft8` 13 (−21 dB in 2500 Hz) and `am` 67. `wspr` needs 3
/// and `ft4` 16.5, their decoders' thresholds. These are estimates: `js8` 13, `psk31` 24, `rtty` 29,
/// `vara` and `pactor` 34, `ardop` 37 and `drm` 57.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SignalType {
    /// Single-sideband speech.
    #[serde(alias = "usb", alias = "lsb")]
    Ssb,
    /// Morse.
    Cw,
    /// The weak-signal digital mode.
    Ft8,
    /// Broadcast speech and music.
    Am,
    /// The beacon mode.
    Wspr,
    /// FT8's quicker form.
    Ft4,
    /// JS8Call at its normal speed.
    #[serde(alias = "js8call")]
    Js8,
    /// Teleprinter at 45 baud.
    Rtty,
    /// Keyboard chat at 31 baud.
    Psk31,
    /// The VARA HF modem.
    Vara,
    /// The ARDOP modem.
    Ardop,
    /// The Pactor modems.
    Pactor,
    /// Digital Radio Mondiale.
    Drm,
}

/// A required signal-to-noise ratio.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SignalDetails {
    /// The preset that supplies whatever is left out.
    #[serde(rename = "type", default, deserialize_with = "optional_preset")]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<SignalType>,
    /// The SNR needed in `bandwidth_hz`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = -100, maximum = 150)]
    pub required_snr_db: Option<f64>,
    /// The SNR needed with the noise taken in 1 Hz, instead of `required_snr_db`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = -100, maximum = 150)]
    pub required_snr_dbhz: Option<f64>,
    /// The bandwidth that SNRs are stated in. With `required_snr_dbhz` alone it is 1 Hz.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(minimum = 0.001, maximum = 1_000_000)]
    pub bandwidth_hz: Option<f64>,
}

impl Default for Signal {
    fn default() -> Self {
        Self::Name(SignalType::Ssb)
    }
}

read_in_any_form!(Signal);

impl Forms for Signal {
    const ACCEPTS: &'static str = "a name such as \"cw\", or an object with `required_snr_db`";

    fn from_text<E: de::Error>(name: &str) -> Result<Self, E> {
        preset(name).map(Self::Name)
    }

    fn from_object<'de, D: Deserializer<'de>>(object: D) -> Result<Self, D::Error> {
        SignalDetails::deserialize(object).map(Self::Detailed)
    }
}

fn preset<E: de::Error>(name: &str) -> Result<SignalType, E> {
    let own = r#"for any other signal, send {"required_snr_db": …, "bandwidth_hz": …}"#;
    read_name(name).map_err(|message| E::custom(format!("{message} ({own})")))
}

fn optional_preset<'de, D: Deserializer<'de>>(reader: D) -> Result<Option<SignalType>, D::Error> {
    Option::<String>::deserialize(reader)?.as_deref().map(preset).transpose()
}

impl SignalType {
    fn requirement(self) -> Requirement {
        /// Operators of the digital modes report their SNR in this, however narrow the signal.
        const REPORTING_HZ: f64 = 2500.0;
        let (snr_dbhz, bandwidth_hz) = match self {
            Self::Ssb => (45.0, 2700.0),
            Self::Cw => (24.0, 500.0),
            Self::Am => (67.0, 6000.0),
            Self::Drm => (57.0, 10_000.0),
            Self::Wspr => (3.0, REPORTING_HZ),
            Self::Ft8 | Self::Js8 => (13.0, REPORTING_HZ),
            Self::Ft4 => (16.5, REPORTING_HZ),
            Self::Psk31 => (24.0, REPORTING_HZ),
            Self::Rtty => (29.0, REPORTING_HZ),
            Self::Vara | Self::Pactor => (34.0, REPORTING_HZ),
            Self::Ardop => (37.0, REPORTING_HZ),
        };
        Requirement { snr_dbhz, bandwidth_hz }
    }
}

impl Signal {
    /// The preset for a channel that offers these modes, named as in a list of channels: `VARA 500`,
    /// `Pactor 2,3`. Of several it is the one that needs least. None if no mode is a preset.
    pub fn for_modes<'m>(modes: impl Iterator<Item = &'m str>) -> Option<Self> {
        let named = modes.flat_map(|mode| mode.split([',', ';', '/', '+'])).filter_map(|mode| {
            let family = mode.trim().split(|c: char| !c.is_ascii_alphabetic()).next()?;
            let first_word = mode.split_whitespace().next()?;
            [mode, first_word, family]
                .into_iter()
                .find_map(|name| read_name::<SignalType>(name).ok())
        });
        let need = |kind: &SignalType| kind.requirement().snr_dbhz;
        named.min_by(|a, b| need(a).total_cmp(&need(b))).map(Self::Name)
    }

    /// Validates the request member `field`.
    pub fn resolve(&self, field: &str) -> Result<Requirement> {
        match self {
            Self::Name(kind) => Ok(kind.requirement()),
            Self::Detailed(details) => details.resolve().map_err(|error| error.inside(field)),
        }
    }
}

impl SignalDetails {
    fn resolve(&self) -> Result<Requirement> {
        given("required_snr_db", self.required_snr_db, -100.0..=150.0)?;
        given("required_snr_dbhz", self.required_snr_dbhz, -100.0..=150.0)?;
        given("bandwidth_hz", self.bandwidth_hz, 0.001..=1e6)?;
        let preset = self.kind.map(SignalType::requirement);
        let bandwidth_hz = self.bandwidth_hz.or(preset.map(|preset| preset.bandwidth_hz));
        let snr_dbhz = match (self.required_snr_db, self.required_snr_dbhz) {
            (Some(_), Some(_)) => {
                Err(Error::invalid("required_snr_dbhz", "give this or `required_snr_db`, not both"))
            }
            (None, Some(snr_dbhz)) => Ok(snr_dbhz),
            (Some(snr_db), None) => bandwidth_hz
                .map(|bandwidth_hz| snr_db + 10.0 * bandwidth_hz.log10())
                .ok_or_else(|| Error::invalid("bandwidth_hz", "is needed with `required_snr_db`")),
            (None, None) => preset.map(|preset| preset.snr_dbhz).ok_or_else(|| {
                Error::invalid(
                    "type",
                    "give a preset here, or `required_snr_db` or `required_snr_dbhz`",
                )
            }),
        }?;
        Ok(Requirement { snr_dbhz, bandwidth_hz: bandwidth_hz.unwrap_or(1.0) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    fn resolve(json: &str) -> Result<Requirement> {
        crate::input::read_value::<Signal>(&json.parse().unwrap())?.resolve("signal")
    }

    #[test]
    fn a_requirement_may_be_in_db_or_in_db_hz() {
        let in_band = resolve(r#"{"required_snr_db": 10, "bandwidth_hz": 3000}"#).unwrap();
        assert_close!(in_band.snr_dbhz, 44.77, 0.005);
        let density = resolve(r#"{"required_snr_dbhz": 44.8}"#).unwrap();
        assert_eq!(density, Requirement { snr_dbhz: 44.8, bandwidth_hz: 1.0 });
    }

    #[test]
    fn presets_fill_in_what_is_left_out() {
        assert_close!(resolve(r#""FT8""#).unwrap().snr_db(), -21.0, 0.05);
        let morse = resolve(r#"{"type": "cw", "required_snr_db": 3}"#).unwrap();
        assert_close!(morse.snr_dbhz, 29.99, 0.005);
    }

    #[test]
    fn refusals_name_the_member() {
        for (json, field) in [
            ("{}", "signal.type"),
            (r#"{"required_snr_db": 10}"#, "signal.bandwidth_hz"),
            (r#"{"type": "am", "bandwidth_hz": 0}"#, "signal.bandwidth_hz"),
            (r#"{"required_snr_db": 1, "required_snr_dbhz": 1}"#, "signal.required_snr_dbhz"),
        ] {
            assert_eq!(resolve(json).unwrap_err().field.unwrap(), field);
        }
        for unknown in [r#""olivia""#, r#"{"type": "olivia"}"#] {
            let message = resolve(unknown).unwrap_err().message;
            assert!(message.contains("`wspr`") && message.contains("required_snr_db"), "{message}");
        }
    }

    #[test]
    fn the_modes_of_a_channel_list_name_their_presets() {
        let signal = |modes: &[&str]| Signal::for_modes(modes.iter().copied());
        assert_eq!(signal(&["Pactor 2,3,4"]), Some(Signal::Name(SignalType::Pactor)));
        assert_eq!(
            signal(&["ARDOP 2000", "VARA500", "Packet"]),
            Some(Signal::Name(SignalType::Vara))
        );
        assert_eq!(signal(&["SSB / FT-8"]), Some(Signal::Name(SignalType::Ft8)));
        assert_eq!(signal(&["Robust Packet"]), None);
    }
}
