//! Finds the densities and their axes in a NetCDF file.

use netcdf_reader::{NcDimension, NcFile, NcOpenOptions, NcVariable};

use super::upload::{NETCDF, RawAxis, RawGrid, Units, check_size};
use crate::{Error, Result};

const DENSITY_NAMES: [&str; 7] =
    ["ne", "ne_cm3", "ne_m3", "n_e", "electron_density", "edp", "edens"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Role {
    Lat,
    Lon,
    Height,
}

impl Role {
    fn of(variable: &NcVariable) -> Option<Self> {
        let units = attribute(variable, "units").unwrap_or_default().to_lowercase();
        let names = [attribute(variable, "standard_name"), Some(variable.name.clone())];
        let by_name = names.into_iter().flatten().find_map(|name| {
            let name = name.to_lowercase();
            match ["_km", "_deg"].iter().find_map(|unit| name.strip_suffix(unit)).unwrap_or(&name) {
                "lat" | "lats" | "latitude" | "glat" | "gdlat" => Some(Self::Lat),
                "lon" | "lons" | "long" | "longitude" | "glon" => Some(Self::Lon),
                "height" | "heights" | "alt" | "alts" | "altitude" | "gdalt" | "h" | "z" => {
                    Some(Self::Height)
                }
                _ => None,
            }
        });
        by_name.or(match units.as_str() {
            "degrees_north" | "degree_north" => Some(Self::Lat),
            "degrees_east" | "degree_east" => Some(Self::Lon),
            _ => None,
        })
    }
}

/// Reads the file from memory. No resolver is set, so links to other files lead nowhere.
pub fn read(
    bytes: Vec<u8>,
    name: Option<&str>,
    units: Option<Units>,
    max_values: usize,
) -> Result<RawGrid<'static>> {
    let max_bytes = max_values.saturating_mul(size_of::<f64>());
    let options = NcOpenOptions {
        chunk_cache_bytes: 1 << 20,
        max_chunk_bytes: max_bytes,
        max_read_bytes: max_bytes,
        max_object_header_bytes: 1 << 20,
        ..NcOpenOptions::default()
    };
    let file = NcFile::from_owner(bytes, options).map_err(|cause| unreadable(&cause))?;
    let variables = file.variables().map_err(|cause| unreadable(&cause))?;
    let density = choose(variables, name)?;
    let count = density.dimensions.iter().map(|dimension| dimension.size as f64).product();
    check_size(count, max_values, NETCDF)?;
    if count < 1.0 || count.is_nan() {
        return Err(invalid(format!("the variable `{}` is empty", density.name)));
    }
    let units = units.map_or_else(|| stated_units(density), Ok)?;

    let mut axes = [None, None, None];
    let mut stride = 1;
    for dimension in density.dimensions.iter().rev() {
        match coordinate(variables, dimension) {
            Some((role, variable)) if axes[role as usize].is_none() => {
                let scale = if role == Role::Height { km_per_unit(variable)? } else { 1.0 };
                let values = numbers(&file, variable, |value| value * scale)?;
                axes[role as usize] = Some(RawAxis { values, stride, field: NETCDF });
            }
            _ if dimension.size == 1 => {}
            _ => {
                return Err(invalid(format!(
                    "`{}` has {} values along `{}`, which has no coordinate variable for latitude, \
                     longitude or height. Name those `lat`, `lon` and `height`, and keep one time only",
                    density.name, dimension.size, dimension.name
                )));
            }
        }
        stride *= dimension.size as usize;
    }
    let (height_km, map) = match axes {
        [Some(lat), Some(lon), Some(height)] => (height, Some([lat, lon])),
        [None, None, Some(height)] => (height, None),
        _ => {
            let needs = "must vary with height alone, or with latitude, longitude and height";
            return Err(invalid(format!("the variable `{}` {needs}", density.name)));
        }
    };
    let densities = numbers(&file, density, |value| value as f32)?.into();
    Ok(RawGrid { height_km, map, densities, units, field: NETCDF })
}

/// The variable that was named, or else the one with a usual name, or else the only one with the
/// units of a density, or else the only one that varies with height.
fn choose<'a>(variables: &'a [NcVariable], name: Option<&str>) -> Result<&'a NcVariable> {
    let only = |test: &dyn Fn(&NcVariable) -> bool| {
        let mut matches = variables.iter().filter(|variable| test(variable));
        matches.next().filter(|_| matches.next().is_none())
    };
    let chosen = match name {
        Some(name) => only(&|variable| variable.name == name),
        None => only(&|variable| DENSITY_NAMES.contains(&&*variable.name.to_lowercase()))
            .or_else(|| only(&|variable| stated_units(variable).is_ok()))
            .or_else(|| only(&|variable| variable.ndim() > 0 && Role::of(variable).is_none())),
    };
    chosen.ok_or_else(|| {
        let names: Vec<&str> = variables.iter().take(20).map(NcVariable::name).collect();
        let message = format!(
            "must name the variable that holds the electron density; the file has: {}",
            names.join(", ")
        );
        Error::invalid("ionosphere.variable", message)
    })
}

/// The variable that gives the values along a dimension, preferring the one with its name.
fn coordinate<'a>(
    variables: &'a [NcVariable],
    dimension: &NcDimension,
) -> Option<(Role, &'a NcVariable)> {
    variables
        .iter()
        .filter(|variable| variable.dimensions == std::slice::from_ref(dimension))
        .filter_map(|variable| Some((Role::of(variable)?, variable)))
        .min_by_key(|(_, variable)| variable.name != dimension.name)
}

fn stated_units(density: &NcVariable) -> Result<Units> {
    let stated = attribute(density, "units");
    let in_name = || density.name.strip_prefix("ne_").map(str::to_owned);
    stated.clone().or_else(in_name).as_deref().and_then(Units::parse).ok_or_else(|| {
        let fault =
            stated.map_or_else(|| "no units".to_owned(), |text| format!("units of `{text}`"));
        let message = format!(
            "the variable `{}` states {fault}; say which it has, `m-3` or `cm-3`",
            density.name
        );
        Error::invalid("ionosphere.units", message)
    })
}

/// Heights without units are taken as kilometres: in anything smaller they would be refused later.
fn km_per_unit(height: &NcVariable) -> Result<f64> {
    match attribute(height, "units").unwrap_or_default().trim().to_lowercase().as_str() {
        "" | "km" | "kilometer" | "kilometers" | "kilometre" | "kilometres" => Ok(1.0),
        "m" | "meter" | "meters" | "metre" | "metres" => Ok(1e-3),
        "cm" => Ok(1e-5),
        other => Err(invalid(format!("`{}` must be in km, m or cm, not `{other}`", height.name))),
    }
}

/// A variable's values, unpacked, with NaN for its fill values.
fn numbers<T>(file: &NcFile, variable: &NcVariable, convert: impl Fn(f64) -> T) -> Result<Vec<T>> {
    let array =
        file.read_variable_unpacked_masked(&variable.name).map_err(|cause| unreadable(&cause))?;
    if variable.num_elements().ok() != Some(array.len() as u64) {
        return Err(invalid(format!("`{}` does not fill its dimensions", variable.name)));
    }
    Ok(array.iter().copied().map(convert).collect())
}

fn attribute(variable: &NcVariable, name: &str) -> Option<String> {
    variable.attribute(name)?.value.as_string()
}

fn invalid(message: String) -> Error {
    Error::invalid(NETCDF, message)
}

fn unreadable(cause: &netcdf_reader::Error) -> Error {
    invalid(format!("is not the base64 of a whole NetCDF file: {cause}"))
}
