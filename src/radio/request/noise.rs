//! The man-made noise as a request gives it.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize, de};
use utoipa::ToSchema;

use crate::Result;
use crate::input::{Forms, number_in_text, read_in_any_form, read_name, within};
use crate::radio::noise::ManMadeNoise;

/// From far below the galaxy's noise to 40 dB above a city's.
const LEVEL_DBW_HZ: RangeInclusive<f64> = -200.0..=-100.0;

/// The man-made noise at a receiver: the name of its surroundings, or a figure.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, ToSchema)]
#[serde(untagged)]
pub enum NoiseChoice {
    /// The surroundings.
    Name(NoiseEnvironment),
    /// The median in dBW/Hz at 3 MHz, from -200 to -100. `residential` is -144.7.
    Level(f64),
}

/// The surroundings of the receiver, which set its man-made noise (ITU-R P.372).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NoiseEnvironment {
    /// Offices, shops and industry.
    City,
    /// Houses.
    Residential,
    /// Farmland.
    Rural,
    /// Far from any source.
    QuietRural,
}

impl Default for NoiseChoice {
    fn default() -> Self {
        Self::Name(NoiseEnvironment::Residential)
    }
}

read_in_any_form!(NoiseChoice);

impl Forms for NoiseChoice {
    const ACCEPTS: &'static str = "a name such as \"rural\", or dBW/Hz at 3 MHz such as -145";

    fn from_number<E: de::Error>(dbw_hz: f64) -> Result<Self, E> {
        Ok(Self::Level(dbw_hz))
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        if let Some(dbw_hz) = number_in_text(text) {
            return Self::from_number(dbw_hz);
        }
        read_name(text).map(Self::Name).map_err(|message| {
            E::custom(format!("{message} (a figure in dBW/Hz at 3 MHz, such as -145, will do too)"))
        })
    }
}

impl NoiseChoice {
    /// Validates the request member `field`.
    pub fn resolve(self, field: &str) -> Result<ManMadeNoise> {
        match self {
            Self::Name(NoiseEnvironment::City) => Ok(ManMadeNoise::CITY),
            Self::Name(NoiseEnvironment::Residential) => Ok(ManMadeNoise::RESIDENTIAL),
            Self::Name(NoiseEnvironment::Rural) => Ok(ManMadeNoise::RURAL),
            Self::Name(NoiseEnvironment::QuietRural) => Ok(ManMadeNoise::QUIET_RURAL),
            Self::Level(dbw_hz) => within(field, dbw_hz, LEVEL_DBW_HZ)
                .map(ManMadeNoise::from_level_at_3_mhz)
                .map_err(|mut error| {
                    // VOACAP's cards leave the sign out.
                    let signed =
                        LEVEL_DBW_HZ.contains(&-dbw_hz).then(|| format!(": send {}", -dbw_hz));
                    let (message, signed) = (error.message, signed.unwrap_or_default());
                    error.message = format!("{message}; it is in dBW/Hz at 3 MHz{signed}");
                    error
                }),
        }
    }
}
