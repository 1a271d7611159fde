//! The places, antennas and sites of a typed request.

use serde_json::{Value, json};

use crate::earth::Coordinates;

/// JSON has no NaN or infinity, and serde would make them null, which means "left out". As text they
/// reach the reader, which refuses them and names the field.
pub fn number(value: f64) -> Value {
    if value.is_finite() { value.into() } else { value.to_string().into() }
}

pub fn numbers(values: impl IntoIterator<Item = f64>) -> Value {
    values.into_iter().map(number).collect()
}

/// A place. It converts from a `(latitude, longitude)` pair in degrees, from the [`Coordinates`] of an
/// answer, and from a text: a Maidenhead locator such as `"JN58td"`, or `"51°30'N 0°07'W"`.
#[derive(Debug, Clone, PartialEq)]
pub struct Location(pub(super) Value);

impl Location {
    /// A place above the ground, for an aircraft or a satellite.
    pub fn aloft(lat_deg: f64, lon_deg: f64, height_km: f64) -> Self {
        let mut place = Self::from((lat_deg, lon_deg));
        place.0["height_km"] = number(height_km);
        place
    }
}

impl From<(f64, f64)> for Location {
    fn from((lat_deg, lon_deg): (f64, f64)) -> Self {
        Self(json!({"lat": number(lat_deg), "lon": number(lon_deg)}))
    }
}

impl From<Coordinates> for Location {
    fn from(at: Coordinates) -> Self {
        (at.lat, at.lon).into()
    }
}

impl From<&str> for Location {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

/// An antenna over average ground. It faces the other end unless it is given a bearing.
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct Antenna(pub(super) Value);

impl Antenna {
    /// The same gain in every direction.
    pub fn fixed(gain_dbi: f64) -> Self {
        Self(json!({"type": "fixed", "gain_dbi": number(gain_dbi)}))
    }

    /// A horizontal half-wave dipole, cut for each frequency.
    pub fn dipole(height_m: f64) -> Self {
        Self(json!({"type": "dipole", "height_m": number(height_m)}))
    }

    /// A half-wave dipole whose legs droop from this height.
    pub fn inverted_v(height_m: f64) -> Self {
        Self(json!({"type": "inverted_v", "height_m": number(height_m)}))
    }

    /// A quarter-wave monopole on the ground, cut for each frequency.
    pub fn vertical() -> Self {
        Self(json!({"type": "vertical"}))
    }

    /// A short rod on the ground, tuned at its base.
    pub fn whip(length_m: f64) -> Self {
        Self(json!({"type": "whip", "length_m": number(length_m)}))
    }

    /// A horizontal beam, with its gain in free space.
    pub fn yagi(height_m: f64, gain_dbi: f64) -> Self {
        Self(json!({"type": "yagi", "height_m": number(height_m), "gain_dbi": number(gain_dbi)}))
    }

    /// A broadcaster's curtain such as `"HR 4/4/0.5"`. Without a design frequency it is cut for each.
    pub fn curtain(designation: &str, design_mhz: Option<f64>, slew_deg: f64) -> Self {
        Self(json!({"type": "curtain", "designation": designation,
            "design_mhz": design_mhz.map(number), "slew_deg": number(slew_deg)}))
    }

    /// The content of a VOACAP antenna file, or of the output of nec2c or 4nec2.
    pub fn pattern_file(text: &str) -> Self {
        Self(json!({"type": "file", "text": text}))
    }

    /// Turns a wire's broadside or a beam's boom to this bearing, clockwise from north.
    pub fn bearing_deg(mut self, bearing_deg: f64) -> Self {
        self.0["bearing_deg"] = number(bearing_deg);
        self
    }
}

/// One of the other ends of a network. What it leaves out comes from the request.
#[derive(Debug, Clone, PartialEq)]
#[must_use]
pub struct Site(pub(super) Value);

impl Site {
    /// A site that the answer lists under this name.
    pub fn new(name: &str, at: impl Into<Location>) -> Self {
        Self(json!({"name": name, "at": at.into().0}))
    }

    /// Its own channels.
    pub fn frequencies_mhz(mut self, frequencies_mhz: impl IntoIterator<Item = f64>) -> Self {
        self.0["frequency_mhz"] = numbers(frequencies_mhz);
        self
    }

    /// Its own antenna.
    pub fn antenna(mut self, antenna: Antenna) -> Self {
        self.0["antenna"] = antenna.0;
        self
    }
}
