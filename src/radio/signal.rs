//! The kind of signal on a circuit, and so the signal-to-noise ratio that it needs.

use serde::{Deserialize, Deserializer, Serialize};
use utoipa::ToSchema;

use crate::input::named::{self, within};
use crate::{Error, Result};

/// What the circuit carries: the name of a preset, or an object with your own figures.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Signal {
    /// A preset as it stands.
    Name(SignalType),
    /// A preset with changes, or a requirement of your own.
    Detailed(SignalDetails),
}

/// `ssb` needs 45 dB-Hz, `cw` 24, `ft8` 13 (−21 dB in 2500 Hz) and `am` 67.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case", try_from = "String")]
#[non_exhaustive]
pub enum SignalType {
    /// Single-sideband speech.
    Ssb,
    /// Morse.
    Cw,
    /// The weak-signal digital mode.
    Ft8,
    /// Broadcast speech and music.
    Am,
}

/// A required signal-to-noise ratio.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SignalDetails {
    /// The preset that supplies whatever is left out.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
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

/// What a signal needs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Requirement {
    pub snr_dbhz: f64,
    pub bandwidth_hz: f64,
}

impl Requirement {
    /// The SNR needed in the bandwidth.
    pub fn snr_db(self) -> f64 {
        self.snr_dbhz - 10.0 * self.bandwidth_hz.log10()
    }
}

impl Default for Signal {
    fn default() -> Self {
        Self::Name(SignalType::Ssb)
    }
}

impl<'de> Deserialize<'de> for Signal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        named::name_or_object(deserializer, Self::Name, Self::Detailed)
    }
}

impl TryFrom<String> for SignalType {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let choices = [("ssb", Self::Ssb), ("cw", Self::Cw), ("ft8", Self::Ft8), ("am", Self::Am)];
        named::choose(&name, &choices)
    }
}

impl SignalType {
    fn requirement(self) -> Requirement {
        let (snr_dbhz, bandwidth_hz) = match self {
            Self::Ssb => (45.0, 2700.0),
            Self::Cw => (24.0, 500.0),
            // The signal is 50 Hz wide, but its operators report the SNR in 2500 Hz.
            Self::Ft8 => (13.0, 2500.0),
            Self::Am => (67.0, 6000.0),
        };
        Requirement { snr_dbhz, bandwidth_hz }
    }
}

impl Signal {
    /// Validates the request member `field`.
    pub(crate) fn resolve(&self, field: &str) -> Result<Requirement> {
        let details = match self {
            Self::Name(kind) => return Ok(kind.requirement()),
            Self::Detailed(details) => details,
        };
        within(field, "required_snr_db", details.required_snr_db, -100.0, 150.0)?;
        within(field, "required_snr_dbhz", details.required_snr_dbhz, -100.0, 150.0)?;
        within(field, "bandwidth_hz", details.bandwidth_hz, 0.001, 1e6)?;
        let refuse = |member, message| Error::invalid(format!("{field}.{member}"), message);
        let preset = details.kind.map(SignalType::requirement);
        let bandwidth_hz = details.bandwidth_hz.or(preset.map(|preset| preset.bandwidth_hz));
        let snr_dbhz = match (details.required_snr_db, details.required_snr_dbhz) {
            (Some(_), Some(_)) => {
                Err(refuse("required_snr_dbhz", "give this or `required_snr_db`, not both"))
            }
            (None, Some(snr_dbhz)) => Ok(snr_dbhz),
            (Some(snr_db), None) => bandwidth_hz
                .map(|bandwidth_hz| snr_db + 10.0 * bandwidth_hz.log10())
                .ok_or_else(|| refuse("bandwidth_hz", "is needed with `required_snr_db`")),
            (None, None) => preset.map(|preset| preset.snr_dbhz).ok_or_else(|| {
                refuse("type", "give a preset here, or `required_snr_db` or `required_snr_dbhz`")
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
        serde_json::from_str::<Signal>(json).unwrap().resolve("signal")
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
        let unknown = serde_json::from_str::<Signal>(r#""fm""#).unwrap_err();
        assert!(unknown.to_string().contains("ssb, cw, ft8, am"), "{unknown}");
    }
}
