//! Tells which coordinate a variable holds, by the CF conventions and by the names that models use.

use super::file::{Note, Variable, invalid};
use crate::Result;
use crate::earth::EARTH_RADIUS_KM;
use crate::input::quoted;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Lat,
    Lon,
    Height,
    Time,
}

/// What shows that a variable holds a coordinate, the surest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    NameAndUnits,
    /// A usual name or a CF standard name, with no units or unexpected ones.
    Name,
    /// Fitting units, and a word in its name or description, or a CF `axis`.
    Attributes,
}

impl Role {
    pub const ALL: [Self; 4] = [Self::Lat, Self::Lon, Self::Height, Self::Time];

    /// Its member of the request's `axes`.
    pub fn member(self) -> &'static str {
        match self {
            Self::Lat => "lat",
            Self::Lon => "lon",
            Self::Height => "height",
            Self::Time => "time",
        }
    }

    /// The request field that names its variable.
    pub fn field(self) -> String {
        format!("ionosphere.axes.{}", self.member())
    }

    /// Its usual names, in lower case and without digits or units.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Lat => &["lat", "lats", "latitude", "latitudes", "glat", "gdlat", "geolat"],
            Self::Lon => &["lon", "lons", "long", "longitude", "longitudes", "glon", "geolon"],
            Self::Height => &[
                "height",
                "heights",
                "alt",
                "alts",
                "altitude",
                "altitudes",
                "gdalt",
                "zalt",
                "h",
                "z",
                "zg",
            ],
            Self::Time => &["time", "times", "nt", "ntime", "ntimes", "epoch", "datetime", "ut"],
        }
    }

    pub fn evidence(self, variable: &Variable) -> Option<Evidence> {
        let units = variable.attribute("units").to_lowercase();
        let is_angle = units.starts_with("deg") || units.starts_with('°') || is_radians(&units);
        let towards = |point: &str| {
            let suffix = units.trim_start_matches("degree").trim_start_matches('s');
            let suffix = suffix.trim_start_matches(['_', ' ']);
            is_angle && (suffix == point || suffix == &point[..1])
        };
        let axis = variable.attribute("axis").to_uppercase();
        let (units_fit, is_marked) = match self {
            Self::Lat => (is_angle, axis == "Y" || towards("north")),
            Self::Lon => (is_angle, axis == "X" || towards("east")),
            Self::Height => {
                let is_dimension =
                    matches!(variable.dimensions(), [own] if own.name == variable.name());
                let is_up = variable.attribute("positive").eq_ignore_ascii_case("up");
                (km_per(&units).is_some(), axis == "Z" || is_up || is_dimension)
            }
            Self::Time => (units.contains(" since "), true),
        };
        let description = variable.description();
        if description.contains("scale height") {
            return None;
        }
        let is_usual = |name: &str| {
            let words = words(name);
            let mut words =
                words.iter().filter(|word| !["km", "m", "deg"].contains(&word.as_str()));
            words.next().is_some_and(|word| self.names().contains(&word.as_str()))
                && words.next().is_none()
        };
        if is_usual(variable.name()) || is_usual(&variable.attribute("standard_name")) {
            return Some(if units_fit { Evidence::NameAndUnits } else { Evidence::Name });
        }
        let mentions = |text: &str| {
            words(text).iter().any(|word| word.len() > 2 && self.names().contains(&word.as_str()))
        };
        let is_described = is_marked || mentions(&description);
        (units_fit && is_described || (units_fit || units.is_empty()) && mentions(variable.name()))
            .then_some(Evidence::Attributes)
    }
}

/// The runs of letters in a text, in lower case.
fn words(text: &str) -> Vec<String> {
    let runs = text.split(|c: char| !c.is_alphabetic()).filter(|run| !run.is_empty());
    runs.map(str::to_lowercase).collect()
}

fn is_magnetic(text: &str) -> bool {
    const MAGNETIC_NAMES: [&str; 18] = [
        "mlat",
        "mlon",
        "mlong",
        "mlt",
        "mag",
        "maglat",
        "maglon",
        "magnetic",
        "geomagnetic",
        "gmlat",
        "gmlon",
        "qd",
        "qdlat",
        "qdlon",
        "cgm",
        "aacgm",
        "apex",
        "dipole",
    ];
    words(text).iter().any(|word| MAGNETIC_NAMES.contains(&&**word))
}

fn is_geographic(text: &str) -> bool {
    words(text).iter().any(|word| ["geographic", "geodetic", "glat", "glon"].contains(&&**word))
}

/// The frame of a horizontal coordinate that is not geographic: `magnetic` or `rotated-pole`.
pub fn other_frame(variable: &Variable) -> Option<&'static str> {
    let description = variable.description();
    if is_geographic(&description) {
        return None;
    }
    if is_magnetic(variable.name()) || is_magnetic(&description) {
        return Some("magnetic");
    }
    let is_rotated = variable.attribute("standard_name").starts_with("grid_l");
    is_rotated.then_some("rotated-pole")
}

/// The attribute, of the file or of a group, which says that a coordinate is magnetic when the
/// coordinate itself says nothing. One that speaks of the field or of storms does not count.
pub fn magnetic_note<'a>(coordinate: &Variable, notes: &'a [Note]) -> Option<&'a Note> {
    const OF_AXES: [&str; 8] =
        ["coord", "axes", "axis", "frame", "grid", "crs", "latitude", "longitude"];
    let is_of_axes = |word: &String| OF_AXES.iter().any(|start| word.starts_with(start));
    let says_so = |note: &&Note| {
        let is_about_axes = words(&note.name).iter().any(is_of_axes) && is_magnetic(&note.text);
        let mentions_axes =
            words(&note.text).windows(2).any(|pair| is_magnetic(&pair[0]) && is_of_axes(&pair[1]));
        (is_about_axes || mentions_axes) && !is_geographic(&note.text)
    };
    let is_silent = !is_geographic(coordinate.name()) && !is_geographic(&coordinate.description());
    notes.iter().find(says_so).filter(|_| is_silent)
}

fn is_radians(units: &str) -> bool {
    ["rad", "radian", "radians"].iter().any(|word| units.eq_ignore_ascii_case(word))
}

/// Turns the values of an angle into degrees.
pub fn to_degrees(angle: &Variable, values: &mut [f64]) {
    // Single-precision radians put a pole 3e-6° past 90°, so they are rounded to 1e-4°.
    const STEPS_PER_DEG: f64 = 1e4;
    if is_radians(&angle.attribute("units")) {
        for value in values {
            *value = (value.to_degrees() * STEPS_PER_DEG).round() / STEPS_PER_DEG;
        }
    }
}

fn km_per(units: &str) -> Option<f64> {
    let units = units.to_lowercase();
    match geopotential_length(&units).unwrap_or(&units) {
        "km" | "kilometer" | "kilometers" | "kilometre" | "kilometres" => Some(1.0),
        "m" | "meter" | "meters" | "metre" | "metres" => Some(1e-3),
        "cm" | "centimeter" | "centimeters" | "centimetre" | "centimetres" => Some(1e-5),
        _ => None,
    }
}

/// The unit of length in one such as `gpm`, `gpkm` or `geopotential metres`.
fn geopotential_length(units: &str) -> Option<&str> {
    let length = ["geopotential", "gp"].iter().find_map(|start| units.strip_prefix(start))?;
    Some(length.trim_start_matches([' ', '_']))
}

pub fn is_geopotential(height: &Variable) -> bool {
    let description = format!("{} {}", height.name().to_lowercase(), height.description());
    geopotential_length(&height.attribute("units").to_lowercase()).is_some()
        || (description.contains("geopotential") && !description.contains("geometric"))
}

/// Turns the values of a height into geometric kilometres. Those without units are taken as
/// kilometres: in anything smaller they would be refused later.
pub fn to_km(height: &Variable, values: &mut [f64]) -> Result<()> {
    let units = height.attribute("units");
    let scale = if units.is_empty() { Some(1.0) } else { km_per(&units) };
    let scale = scale.ok_or_else(|| {
        invalid(format!("`{}` must be in km, m or cm, not {}", height.path, quoted(&units)))
    })?;
    let is_geopotential = is_geopotential(height);
    for value in values {
        *value *= scale;
        if is_geopotential {
            // Gravity falls as the inverse square of the radius.
            *value *= EARTH_RADIUS_KM / (EARTH_RADIUS_KM - *value);
        }
    }
    Ok(())
}
