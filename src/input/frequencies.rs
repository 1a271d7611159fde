//! Frequencies: in MHz, in kHz or by the name of a band.

use serde::{Deserialize, Deserializer, de};

use super::forms::{Forms, non_empty, read_in_any_form};
use super::json::json_schema;
use super::number::{ambiguity, number_in_text, within};
use super::quote::quoted;
use super::sweep::{FREQUENCY_MHZ, Sweep};
use crate::{Error, Result};

/// Each band's wavelength in metres, and the frequency in MHz that stands for it. The amateur bands
/// from 80 to 10 m have the default frequencies of a link; broadcast bands have about their middle.
const BANDS: [(u32, f64); 23] = [
    (160, 1.85),
    (120, 2.4),
    (90, 3.3),
    (80, 3.6),
    (75, 3.9),
    (60, 5.3),
    (49, 6.05),
    (41, 7.3),
    (40, 7.1),
    (31, 9.65),
    (30, 10.1),
    (25, 11.85),
    (22, 13.7),
    (20, 14.1),
    (19, 15.45),
    (17, 18.1),
    (16, 17.7),
    (15, 21.1),
    (13, 21.65),
    (12, 24.9),
    (11, 25.9),
    (10, 28.2),
    (6, 50.1),
];

/// The units of frequency, and how many of each make a megahertz.
pub const UNITS: [(&str, f64); 3] = [("mhz", 1.0), ("khz", 1e3), ("hz", 1e6)];

/// The frequency that stands for the band of this wavelength, if there is such a band.
pub fn band_mhz(metres: f64) -> Option<f64> {
    BANDS.iter().find(|band| f64::from(band.0) == metres).map(|band| band.1)
}

/// The MHz of a text that states its own unit: `20m`, `7100 kHz` or `14.1 MHz`.
pub fn frequency_with_unit(text: &str) -> Option<f64> {
    let text = text.trim().to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic())?);
    let number = number_in_text(number.trim_end_matches('-'))?;
    if matches!(unit, "m" | "meter" | "meters" | "metre" | "metres") {
        return band_mhz(number);
    }
    UNITS.iter().find(|(name, _)| *name == unit).map(|(_, per_mhz)| number / per_mhz)
}

/// A `frequency_mhz` member: a sweep in which a band's name may stand for a number.
#[derive(Debug, Clone, PartialEq)]
pub struct Frequencies(pub Sweep);

json_schema!(Frequencies, {
    "description": "Frequencies in MHz. In place of a number, alone or in an array, may stand a \
                    band from `160m` to `6m`, or a frequency with its unit such as `7100 kHz`.",
    "anyOf": [
        {"$ref": "#/components/schemas/Sweep"},
        {"type": "string", "examples": ["20m"]},
        {"type": "array", "minItems": 1, "items": {"oneOf": [{"type": "number"}, {"type": "string"}]}}
    ]
});

read_in_any_form!(Frequencies, Megahertz);

impl Forms for Frequencies {
    const ACCEPTS: &'static str = "a number, a band such as \"20m\", an array of those or \
                                   {\"from\": …, \"to\": …, \"step\": …}";

    fn from_number<E: de::Error>(number: f64) -> Result<Self, E> {
        Sweep::from_number(number).map(Self)
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        Self::from_number(Megahertz::from_text(text)?.0)
    }

    fn from_array<'de, D: Deserializer<'de>>(array: D) -> Result<Self, D::Error> {
        let values = non_empty(array)?.into_iter().map(|Megahertz(mhz)| mhz);
        Ok(Self(Sweep::Values(values.collect())))
    }

    fn from_object<'de, D: Deserializer<'de>>(object: D) -> Result<Self, D::Error> {
        Sweep::deserialize(object).map(Self)
    }
}

/// One frequency, which may be written as a band.
#[derive(Debug, Clone, Copy)]
pub struct Megahertz(pub f64);

impl Forms for Megahertz {
    const ACCEPTS: &'static str = "a number or a band such as \"20m\"";

    fn from_number<E: de::Error>(number: f64) -> Result<Self, E> {
        Ok(Self(number))
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        number_in_text(text).or_else(|| frequency_with_unit(text)).map(Self).ok_or_else(|| {
            let bands = BANDS.map(|(metres, _)| format!("{metres}m")).join(", ");
            E::custom(ambiguity(text).unwrap_or_else(|| {
                format!("must be a number or a band, not {}; the bands are {bands}", quoted(text))
            }))
        })
    }
}

impl Frequencies {
    /// The sweep in MHz that `frequency_mhz` or `frequency_khz` gives, if either does.
    pub fn in_mhz(mhz: Option<Self>, khz: Option<Sweep>) -> Result<Option<Sweep>> {
        const FIELD: &str = "frequency_khz";
        let Some(khz) = khz else { return Ok(mhz.map(|Self(sweep)| sweep)) };
        if mhz.is_some() {
            return Err(Error::invalid(FIELD, "give this or `frequency_mhz`, not both"));
        }
        let (least, greatest) = khz.ends();
        let range = FREQUENCY_MHZ.start() * 1e3..=FREQUENCY_MHZ.end() * 1e3;
        for value in [least, greatest] {
            within(FIELD, value, range.clone()).map_err(|mut error| {
                let units = [("MHz", value * 1e3), ("Hz", value / 1e3)];
                if let Some((unit, khz)) = units.iter().find(|(_, khz)| range.contains(khz)) {
                    let khz = crate::math::significant(*khz, 12);
                    error.message = format!("{}; if that is in {unit}, send {khz}", error.message);
                }
                error
            })?;
        }
        Ok(Some(match khz {
            Sweep::Values(values) => Sweep::Values(values.iter().map(|khz| khz / 1e3).collect()),
            Sweep::Range { from, to, step } => {
                Sweep::Range { from: from / 1e3, to: to / 1e3, step: step / 1e3 }
            }
        }))
    }

    /// As [`Self::in_mhz`], for a request that has no default.
    pub fn required(mhz: Option<Self>, khz: Option<Sweep>) -> Result<Sweep> {
        Self::in_mhz(mhz, khz)?.ok_or_else(|| {
            let message = "is required: from 0.1 to 300 MHz, or a band such as \"20m\". \
                           `frequency_khz` may stand in its place";
            Error::invalid("frequency_mhz", message)
        })
    }
}
