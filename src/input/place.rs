//! A place, as coordinates or a Maidenhead locator.

use std::ops::RangeInclusive;

use serde::{Deserialize, Deserializer, de};

use super::coordinates::{Axis, coordinate_deg, pair_readings};
use super::forms::{Forms, read_in_any_form};
use super::json::json_schema;
use super::number::in_range;
use super::quote::quoted;
pub use crate::earth::Place;
use crate::earth::Position;

const LATITUDE_DEG: RangeInclusive<f64> = -90.0..=90.0;

/// Geostationary satellites are at 35,786 km.
const MAX_HEIGHT_KM: f64 = 40_000.0;

json_schema!(Place, {
    "description": "A place: coordinates, as an object or in one text, or a Maidenhead locator for the centre of its cell.",
    "oneOf": [
        {
            "type": "object",
            "required": ["lat", "lon"],
            "additionalProperties": false,
            "properties": {
                "lat": {"type": ["number", "string"], "description": "Degrees north, or a text such as `51°30'N`.", "minimum": -90, "maximum": 90},
                "lon": {"type": ["number", "string"], "description": "Degrees east, or a text such as `0.1W`; −75 and 285 are the same."},
                "height_km": {"type": "number", "description": "Above the ground.", "minimum": 0, "maximum": 40000, "default": 0}
            }
        },
        {"type": "string", "examples": ["JN58td", "51.5, -0.1", "51°30'N 0°07'W"]}
    ]
});

read_in_any_form!(Latitude, Longitude, Place);

impl Forms for Place {
    const ACCEPTS: &'static str = "{\"lat\": …, \"lon\": …} in degrees, a pair such as \
                                   \"51.5N 0.1W\", or a Maidenhead locator such as \"JN58td\"";

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        position_in_text(text).map(Self::on_ground).map_err(E::custom)
    }

    fn from_object<'de, D: Deserializer<'de>>(object: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Members {
            lat: Latitude,
            lon: Longitude,
            #[serde(default, deserialize_with = "height")]
            height_km: f64,
        }
        let Members { lat, lon, height_km } = Members::deserialize(object)?;
        Ok(Self { position: position_at(lat.0, lon.0).map_err(de::Error::custom)?, height_km })
    }
}

struct Latitude(f64);

impl Forms for Latitude {
    const ACCEPTS: &'static str = "a number of degrees, or a text such as \"51°30'N\"";

    fn from_number<E: de::Error>(degrees: f64) -> Result<Self, E> {
        in_range(degrees, &LATITUDE_DEG).map(Self).map_err(E::custom)
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        Self::from_number(coordinate_deg(text, Axis::Latitude).map_err(E::custom)?)
    }
}

struct Longitude(f64);

impl Forms for Longitude {
    const ACCEPTS: &'static str = "a number of degrees, or a text such as \"0°07'W\"";

    fn from_number<E: de::Error>(degrees: f64) -> Result<Self, E> {
        Ok(Self(degrees))
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        coordinate_deg(text, Axis::Longitude).map(Self).map_err(E::custom)
    }
}

/// Takes any longitude. The error is about the latitude.
pub fn position_at(lat_deg: f64, lon_deg: f64) -> Result<Position, String> {
    let lat_deg = in_range(lat_deg, &LATITUDE_DEG)?;
    // Rounded so that 285.1 and −74.9 are the same place to the last bit.
    let wrapped = Position::new(lat_deg, lon_deg).lon_deg;
    let lon_deg = if wrapped == lon_deg { lon_deg } else { crate::math::rounded(wrapped, 11) };
    Ok(Position::new(lat_deg, lon_deg))
}

/// A locator, or a latitude and a longitude. The error completes the name of its field.
pub fn position_in_text(text: &str) -> Result<Position, String> {
    if let Some(centre) = locator_centre(text) {
        return Ok(centre);
    }
    let typed = quoted(text);
    // `51,5` is a place, but `51,05` and `51,507` are half of one, with a decimal comma.
    let is_half = text.split_once(',').is_some_and(|(whole, rest)| {
        let is_fraction = |digits: u64| digits > 180 || digits.to_string() != rest;
        whole.parse::<i16>().is_ok()
            && !rest.starts_with('+')
            && rest.parse().is_ok_and(is_fraction)
    });
    match pair_readings(text)[..] {
        [] => Err(format!(
            "must be a latitude and a longitude such as \"51.5, -0.1\" or \"51°30'N 0°07'W\", or a \
             Maidenhead locator such as \"JN58td\", not {typed}. A locator has 2, 4, 6, 8 or 10 \
             characters: pairs of A-R, 0-9, A-X, 0-9 and A-X"
        )),
        [[lat_deg, lon_deg]] if !is_half => position_at(lat_deg, lon_deg).map_err(|reason| {
            format!("{typed} has a latitude that {reason}; the latitude comes first")
        }),
        ref pairs => {
            let pairs = pairs.iter().map(|[lat_deg, lon_deg]| format!("\"{lat_deg}, {lon_deg}\""));
            let half = is_half.then(|| format!("the one number {}", text.replace(',', ".")));
            let readings = pairs.chain(half).collect::<Vec<_>>().join(" or ");
            Err(format!(
                "{typed} is ambiguous: it could be {readings}; write it with decimal points and a space"
            ))
        }
    }
}

fn height<'de, D: Deserializer<'de>>(reader: D) -> Result<f64, D::Error> {
    in_range(f64::deserialize(reader)?, &(0.0..=MAX_HEIGHT_KM)).map_err(de::Error::custom)
}

pub fn locator_centre(text: &str) -> Option<Position> {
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
