//! A grid as the caller sends it, in JSON or in NetCDF.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use serde::Deserialize;
use utoipa::ToSchema;

use super::array::Densities;
use super::netcdf;
use crate::{Error, ErrorKind, Result};

/// The caller's own electron densities: arrays with `ne_cm3` or `ne_m3`, or a file in `netcdf`.
#[derive(Debug, Clone, Default, PartialEq, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = GridUpload)]
pub struct Upload {
    /// Heights above the ground, ascending or descending, evenly spaced or not.
    pub height_km: Option<Vec<f64>>,
    /// Latitudes in degrees. Leave out `lat` and `lon` for one profile that holds everywhere.
    pub lat: Option<Vec<f64>>,
    /// East longitudes in degrees. They may cross 180° or go all the way round.
    pub lon: Option<Vec<f64>>,
    /// Electrons per cm³.
    pub ne_cm3: Option<Densities>,
    /// Electrons per m³.
    pub ne_m3: Option<Densities>,
    /// The bytes of a NetCDF file (classic or NetCDF-4) in base64. Never a path or a URL.
    pub netcdf: Option<String>,
    /// The NetCDF variable that holds the densities, if the file has more than one candidate.
    pub variable: Option<String>,
    /// `m-3` or `cm-3`: the units of that variable, in place of its `units` attribute.
    pub units: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Units {
    PerCm3,
    PerM3,
}

impl Units {
    /// Reads the usual spellings. One with a scale, such as `1e12 m-3`, is not among them.
    pub fn parse(text: &str) -> Option<Self> {
        let mut plain = text.to_lowercase().replace('⁻', "-").replace('³', "3").replace("per", "/");
        plain.retain(|c| !" ^*{}()$_.".contains(c));
        let counted = ["electrons", "electron", "el", "e-", "e", "#", "n", "1"];
        match counted.iter().find_map(|word| plain.strip_prefix(word)).unwrap_or(&plain) {
            "cm-3" | "/cm3" | "/cc" | "cm3" => Some(Self::PerCm3),
            "m-3" | "/m3" | "m3" => Some(Self::PerM3),
            _ => None,
        }
    }

    pub fn in_cm3(self) -> f64 {
        match self {
            Self::PerCm3 => 1.0,
            Self::PerM3 => 1e-6,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::PerCm3 => "cm-3",
            Self::PerM3 => "m-3",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::PerCm3 => Self::PerM3,
            Self::PerM3 => Self::PerCm3,
        }
    }
}

/// One axis as it was sent.
#[derive(Debug)]
pub struct RawAxis {
    pub values: Vec<f64>,
    /// How far apart its neighbours lie among the densities.
    pub stride: usize,
    /// The request field to blame for a fault in it.
    pub field: &'static str,
}

/// What both forms come to, before any of the values are checked.
#[derive(Debug)]
pub struct RawGrid<'a> {
    pub height_km: RawAxis,
    /// Latitudes and longitudes. One profile has none.
    pub map: Option<[RawAxis; 2]>,
    pub densities: std::borrow::Cow<'a, [f32]>,
    pub units: Units,
    /// The request field that holds the densities.
    pub field: &'static str,
}

pub const NETCDF: &str = "ionosphere.netcdf";

impl Upload {
    pub(super) fn open(&self, max_values: usize) -> Result<RawGrid<'_>> {
        let arrays = [
            ("height_km", self.height_km.is_some()),
            ("lat", self.lat.is_some()),
            ("lon", self.lon.is_some()),
            ("ne_cm3", self.ne_cm3.is_some()),
            ("ne_m3", self.ne_m3.is_some()),
        ];
        let Some(encoded) = &self.netcdf else {
            let options = [("variable", self.variable.is_some()), ("units", self.units.is_some())];
            refuse_any(
                &options,
                "goes only with `netcdf`; arrays state their units by their name, `ne_cm3` or `ne_m3`",
            )?;
            return self.arrays(max_values);
        };
        refuse_any(&arrays, "cannot be given with `netcdf`, which holds the axes and densities")?;
        let units = self.units.as_deref().map(|text| {
            Units::parse(text)
                .ok_or_else(|| Error::invalid("ionosphere.units", "must be `m-3` or `cm-3`"))
        });
        netcdf::read(decode(encoded)?, self.variable.as_deref(), units.transpose()?, max_values)
    }

    fn arrays(&self, max_values: usize) -> Result<RawGrid<'_>> {
        let (densities, units, field) = match (&self.ne_cm3, &self.ne_m3) {
            (Some(array), None) => (array, Units::PerCm3, "ionosphere.ne_cm3"),
            (None, Some(array)) => (array, Units::PerM3, "ionosphere.ne_m3"),
            _ => {
                let message = "a grid needs exactly one of `ne_cm3`, `ne_m3` and `netcdf`";
                return Err(Error::invalid("ionosphere.ne_cm3", message));
            }
        };
        check_size(densities.values.len() as f64, max_values, field)?;
        let axis = |values: &Option<Vec<f64>>, field, stride| match values {
            Some(values) => Ok(RawAxis { values: values.clone(), stride, field }),
            None => Err(Error::invalid(field, "is required: the grid's densities need this axis")),
        };
        let height_km = axis(&self.height_km, "ionosphere.height_km", 1)?;
        let mut shape = vec![height_km.values.len()];
        let mut map = None;
        if self.lat.is_some() || self.lon.is_some() || densities.shape.len() == 3 {
            let lon = axis(&self.lon, "ionosphere.lon", shape[0])?;
            let lat = axis(&self.lat, "ionosphere.lat", shape[0].saturating_mul(lon.values.len()))?;
            shape = vec![lat.values.len(), lon.values.len(), shape[0]];
            map = Some([lat, lon]);
        }
        if densities.shape != shape {
            let order = if map.is_some() { "[lat][lon][height]" } else { "[height]" };
            let found = &densities.shape;
            let message = format!("has the shape {found:?}, but its axes {order} need {shape:?}");
            return Err(Error::invalid(field, message));
        }
        Ok(RawGrid { height_km, map, densities: densities.values.as_slice().into(), units, field })
    }
}

fn refuse_any(members: &[(&str, bool)], message: &str) -> Result<()> {
    match members.iter().find(|(_, given)| *given) {
        Some((name, _)) => Err(Error::invalid(format!("ionosphere.{name}"), message)),
        None => Ok(()),
    }
}

pub fn check_size(values: f64, max_values: usize, field: &str) -> Result<()> {
    if values <= max_values as f64 {
        return Ok(());
    }
    let message = format!(
        "the grid has {values:.0} densities, and the limit is {max_values} (--max-upload-values); \
         cut it to the region around the path, or make it coarser"
    );
    Err(Error::new(ErrorKind::TooLarge, message).at(field))
}

/// Base64 as tools write it: in lines or not, padded or not, in either alphabet, or as a data URL.
fn decode(encoded: &str) -> Result<Vec<u8>> {
    let payload = encoded.split_once(";base64,").map_or(encoded, |(_, payload)| payload);
    let symbols: Vec<u8> = payload
        .trim_end_matches(|c: char| c == '=' || c.is_ascii_whitespace())
        .bytes()
        .filter(|byte| !byte.is_ascii_whitespace())
        .map(|byte| match byte {
            b'-' => b'+',
            b'_' => b'/',
            other => other,
        })
        .collect();
    STANDARD_NO_PAD.decode(symbols).map_err(|_| {
        let message = "must be the bytes of a NetCDF file in base64. The server reads no path or \
                       URL; on the command line, `--grid FILE` encodes a file for you";
        Error::invalid(NETCDF, message)
    })
}
