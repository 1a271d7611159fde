//! Reads a grid from a NetCDF file, as models and instruments write them.

mod coordinates;
mod densities;
mod file;
mod roles;
mod times;

pub use coordinates::AxisNames;
pub use file::NETCDF;

use self::coordinates::{CoordinateFinder, SpaceAxes};
use self::file::File;
use super::raw::{RawAxis, RawGrid};
use super::units::Units;
use crate::Result;

/// What the request says about the file. Whatever it leaves out is looked for.
pub struct Choices<'a> {
    /// The variables to add up.
    pub variables: &'a [String],
    pub units: Option<Units>,
    pub axes: &'a AxisNames,
    pub time_index: Option<u32>,
}

pub fn read(bytes: Vec<u8>, choices: &Choices<'_>, max_values: usize) -> Result<RawGrid<'static>> {
    let file = File::open(bytes, max_values)?;
    let (terms, warning) = densities::choose(&file, choices.variables)?;
    let finder = CoordinateFinder { file: &file, density: terms[0], names: choices.axes };
    let time = finder.time(choices.time_index)?;
    file.check_size(terms[0], time.cut.as_ref())?;
    let SpaceAxes { map, levels_km, node_heights_km } = finder.space(&time)?;
    let in_space = map.iter().flatten().chain([&levels_km]).map(|axis| &axis.extent);
    let extents: Vec<_> = time.extent.iter().chain(in_space).cloned().collect();

    let units_of = |term| choices.units.map_or_else(|| densities::stated_units(term), Ok);
    let units = units_of(terms[0])?;
    let mut sums = vec![0.0_f32; extents.iter().map(|extent| extent.indices.len()).product()];
    for &term in &terms {
        let scale = units_of(term)?.in_cm3() / units.in_cm3();
        let values = file.read(term, time.cut.as_ref())?;
        for (sum, value) in sums.iter_mut().zip(values.arranged(&extents)) {
            *sum += (value * scale) as f32;
        }
    }
    let node_heights_km: Option<Vec<f32>> =
        node_heights_km.map(|all| all.arranged(&extents).map(|km| km as f32).collect());
    for (sum, height_km) in sums.iter_mut().zip(node_heights_km.iter().flatten()) {
        if height_km.is_nan() {
            *sum = f32::NAN;
        }
    }
    let levels = levels_km.values.len();
    if map.is_none() {
        sums.chunks_mut(levels).for_each(end_at_noise);
    }
    let axis = |values, stride| RawAxis { values, stride, field: NETCDF };
    Ok(RawGrid {
        height_km: axis(levels_km.values, 1),
        node_heights_km,
        map: map.map(|[lat, lon]| {
            [axis(lat.values, levels * lon.values.len()), axis(lon.values, levels)]
        }),
        times: time.times,
        densities: sums.into(),
        units,
        field: NETCDF,
        warnings: warning.into_iter().chain(time.warning).collect(),
    })
}

/// A profile from an occultation swings about zero where its error exceeds the density. So on each
/// side of the peak, all that lies past the first negative value counts as missing.
fn end_at_noise(profile: &mut [f32]) {
    let largest = profile.iter().copied().fold(0.0, f32::max);
    let peak = profile.iter().position(|&value| value == largest).unwrap_or(0);
    let (before, after) = profile.split_at_mut(peak);
    if let Some(last) = before.iter().rposition(|&value| value < 0.0) {
        before[..last].fill(f32::NAN);
    }
    if let Some(first) = after.iter().position(|&value| value < 0.0) {
        after[first..].fill(f32::NAN);
    }
}
