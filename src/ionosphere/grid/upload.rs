//! The request's members for a grid, in JSON or in NetCDF.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use serde::{Deserialize, Deserializer, de};
use utoipa::ToSchema;

use super::array::Densities;
use super::netcdf::{self, AxisNames, Choices, NETCDF};
use super::raw::{RawAxis, RawGrid, check_size};
use super::units::Units;
use crate::input::{Forms, json_schema, non_empty, read_in_any_form};
use crate::{Error, Result};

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
    /// The NetCDF variable that holds the densities, or several to add up, such as a model's ions.
    pub variable: Option<VariableNames>,
    /// `m-3` or `cm-3`: the units of those variables, in place of their `units` attributes.
    pub units: Option<String>,
    /// The NetCDF variables that hold the coordinates, where they are not recognised.
    pub axes: Option<AxisNames>,
    /// Use only this one of the file's times, counted from 0, whatever the request's `time` is.
    /// Without it, the densities are interpolated to the request's `time`.
    pub time_index: Option<u32>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct VariableNames(Vec<String>);

json_schema!(VariableNames, {
    "description": "A NetCDF variable's name, or its path such as `ionosphere/ne`, or a list of them.",
    "oneOf": [{"type": "string"}, {"type": "array", "items": {"type": "string"}, "minItems": 1}]
});

read_in_any_form!(VariableNames);

impl Forms for VariableNames {
    const ACCEPTS: &'static str = "the name of a variable, or a list of names";

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        Ok(Self(vec![text.to_owned()]))
    }

    fn from_array<'de, D: Deserializer<'de>>(array: D) -> Result<Self, D::Error> {
        non_empty(array).map(Self)
    }
}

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
            let options = [
                ("variable", self.variable.is_some()),
                ("axes", self.axes.is_some()),
                ("time_index", self.time_index.is_some()),
            ];
            refuse_any(&options, "goes only with `netcdf`")?;
            refuse_any(
                &[("units", self.units.is_some())],
                "goes only with `netcdf`; arrays state their units by their name, `ne_cm3` or `ne_m3`",
            )?;
            return self.arrays(max_values);
        };
        refuse_any(&arrays, "cannot be given with `netcdf`, which holds the axes and densities")?;
        let units = self.units.as_deref().map(|text| {
            Units::parse(text)
                .ok_or_else(|| Error::invalid("ionosphere.units", "must be `m-3` or `cm-3`"))
        });
        let choices = Choices {
            variables: self.variable.as_ref().map_or(&[], |names| &names.0),
            units: units.transpose()?,
            axes: &self.axes.clone().unwrap_or_default(),
            time_index: self.time_index,
        };
        netcdf::read(decode(encoded)?, &choices, max_values)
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
        Ok(RawGrid {
            height_km,
            node_heights_km: None,
            map,
            times: Vec::new(),
            densities: densities.values.as_slice().into(),
            units,
            field,
            warnings: Vec::new(),
        })
    }
}

fn refuse_any(members: &[(&str, bool)], message: &str) -> Result<()> {
    match members.iter().find(|(_, given)| *given) {
        Some((name, _)) => Err(Error::invalid(format!("ionosphere.{name}"), message)),
        None => Ok(()),
    }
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
