//! A place, as coordinates or a Maidenhead locator.

use serde::{Deserialize, Deserializer, de};

use super::forms::{Forms, read_in_any_form};
use super::hints::quoted;
use super::json::json_schema;
use super::number::in_range;
use crate::earth::Position;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Place {
    pub position: Position,
    /// Above the ground.
    pub height_km: f64,
}

impl Place {
    pub fn on_ground(position: Position) -> Self {
        Self { position, height_km: 0.0 }
    }
}

/// Geostationary satellites are at 35,786 km.
const MAX_HEIGHT_KM: f64 = 40_000.0;

json_schema!(Place, {
    "description": "A place: coordinates, or a Maidenhead locator for the centre of its cell.",
    "oneOf": [
        {
            "type": "object",
            "required": ["lat", "lon"],
            "additionalProperties": false,
            "properties": {
                "lat": {"type": "number", "description": "Degrees north.", "minimum": -90, "maximum": 90},
                "lon": {"type": "number", "description": "Degrees east; −75 and 285 are the same."},
                "height_km": {"type": "number", "description": "Above the ground.", "minimum": 0, "maximum": 40000, "default": 0}
            }
        },
        {"type": "string", "pattern": "^[A-Ra-r]{2}([0-9]{2}([A-Xa-x]{2}([0-9]{2}([A-Xa-x]{2})?)?)?)?$"}
    ]
});

read_in_any_form!(Place);

impl Forms for Place {
    const ACCEPTS: &'static str =
        "{\"lat\": …, \"lon\": …} in degrees, or a Maidenhead locator such as \"JN58td\"";

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        locator_centre(text).map(Self::on_ground).ok_or_else(|| {
            E::custom(format!(
                "must be {}, not {}. A locator has 2, 4, 6, 8 or 10 characters: pairs of A-R, \
                 0-9, A-X, 0-9 and A-X",
                Self::ACCEPTS,
                quoted(text)
            ))
        })
    }

    fn from_object<'de, D: Deserializer<'de>>(object: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Degrees {
            #[serde(deserialize_with = "latitude")]
            lat: f64,
            lon: f64,
            #[serde(default, deserialize_with = "height")]
            height_km: f64,
        }
        let Degrees { lat, lon, height_km } = Degrees::deserialize(object)?;
        // Rounded so that 285.1 and −74.9 are the same place to the last bit.
        let wrapped = Position::new(lat, lon).lon_deg;
        let lon = if wrapped == lon { lon } else { crate::math::rounded(wrapped, 11) };
        Ok(Self { position: Position::new(lat, lon), height_km })
    }
}

fn latitude<'de, D: Deserializer<'de>>(reader: D) -> Result<f64, D::Error> {
    in_range(f64::deserialize(reader)?, &(-90.0..=90.0)).map_err(de::Error::custom)
}

fn height<'de, D: Deserializer<'de>>(reader: D) -> Result<f64, D::Error> {
    in_range(f64::deserialize(reader)?, &(0.0..=MAX_HEIGHT_KM)).map_err(de::Error::custom)
}

fn locator_centre(text: &str) -> Option<Position> {
    /// The first character of each pair's alphabet, and its length.
    const PAIRS: [(u8, u8); 5] = [(b'A', 18), (b'0', 10), (b'A', 24), (b'0', 10), (b'A', 24)];
    if !matches!(text.len(), 2 | 4 | 6 | 8 | 10) {
        return None;
    }
    let (mut cell, mut cells) = ([0.0; 2], 1.0);
    for (pair, (first, count)) in text.as_bytes().chunks(2).zip(PAIRS) {
        for (index, character) in cell.iter_mut().zip(pair) {
            let digit = character.to_ascii_uppercase().checked_sub(first).filter(|&d| d < count)?;
            *index = *index * f64::from(count) + f64::from(digit);
        }
        cells *= f64::from(count);
    }
    let [east, north] = cell.map(|index| (index + 0.5 - cells / 2.0) * 180.0 / cells);
    Some(Position::new(north, 2.0 * east))
}
