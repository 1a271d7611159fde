//! Finds the time, latitude, longitude and height of a variable's values.

use std::ops::Range;

use jiff::Timestamp;
use netcdf_reader::NcDimension;
use serde::Deserialize;
use utoipa::ToSchema;

use super::file::{Cut, Extent, File, Values, Variable, invalid, list};
use super::roles::{self, Evidence, Role};
use super::times;
use crate::input::{quoted, shortened, within};
use crate::ionosphere::grid::axes::SAME;
use crate::{Error, Result, Warning};

const TIME_INDEX: &str = "ionosphere.time_index";
const DATING: &str =
    "units such as `hours since 2024-03-20 00:00` in the Gregorian or `noleap` calendar";
/// The most ghost cells at each end of an axis. GITM writes two. An axis that overruns by more is
/// something else, such as a colatitude, and is refused.
const MOST_GHOSTS: usize = 3;

/// The names of the NetCDF variables that hold the coordinates. Any that is left out is looked for.
#[derive(Debug, Clone, Default, PartialEq, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
#[schema(as = GridAxes)]
pub struct AxisNames {
    /// Geographic latitude, in degrees unless its `units` are radians.
    pub lat: Option<String>,
    /// Geographic east longitude, in degrees unless its `units` are radians.
    pub lon: Option<String>,
    /// Height above the ground, for each level or each density; in km unless its `units` are m or cm.
    pub height: Option<String>,
    /// Time, with `units` such as `hours since 2024-03-20 00:00`.
    pub time: Option<String>,
}

/// The values along one dimension, without its ghost cells.
pub struct Coordinate {
    pub extent: Extent,
    pub values: Vec<f64>,
}

impl Coordinate {
    fn new(dimension: &NcDimension, values: &[f64], indices: Range<usize>) -> Self {
        let values = values[indices.clone()].to_vec();
        Self { extent: Extent { dimension: dimension.clone(), indices }, values }
    }
}

#[derive(Default)]
pub struct TimeAxis {
    /// Empty if the file is undated, or if one time was picked by its index.
    pub times: Vec<Timestamp>,
    /// The dimension of the times, if several are read.
    pub extent: Option<Extent>,
    pub cut: Option<Cut>,
    pub warning: Option<Warning>,
}

pub struct SpaceAxes {
    /// Latitude and longitude. One profile has none.
    pub map: Option<[Coordinate; 2]>,
    /// The mean height of each level.
    pub levels_km: Coordinate,
    /// Every height, if they differ from column to column.
    pub node_heights_km: Option<Values>,
}

/// Looks for the coordinates of `density`.
pub struct CoordinateFinder<'a> {
    pub file: &'a File,
    pub density: &'a Variable,
    pub names: &'a AxisNames,
}

impl<'a> CoordinateFinder<'a> {
    pub fn time(&self, index: Option<u32>) -> Result<TimeAxis> {
        let variable = self.find(Role::Time, |own| own.dimensions().len() <= 1)?;
        let is_named_time =
            |own: &&NcDimension| Role::Time.names().contains(&&*own.name.to_lowercase());
        let own =
            variable.and_then(|variable| variable.dimensions().first()).filter(|own| own.size > 1);
        // A profile may have a time for each of its heights, which makes no time dimension.
        let dimension = self
            .long_dimensions()
            .find(is_named_time)
            .or(own)
            .filter(|_| self.long_dimensions().count() > 1);
        if self.names.time.is_some() && own != dimension {
            let message =
                format!("does not run along the time dimension of {}", shape(self.density));
            return Err(Error::invalid(Role::Time.field(), message));
        }
        let count = dimension.map_or(1, |dimension| dimension.size);
        if let Some(index) = index {
            within(TIME_INDEX, f64::from(index), 0.0..=(count - 1) as f64)?;
            let cut = dimension.map(|own| Cut { dimension: own.clone(), index: index.into() });
            return Ok(TimeAxis { cut, ..TimeAxis::default() });
        }
        let mut times = Vec::new();
        if let Some(variable) = variable {
            let (units, calendar) = (variable.attribute("units"), variable.attribute("calendar"));
            if units.to_lowercase().contains(" since ") {
                let values = self.file.read(variable, None)?.numbers;
                times = times::decode(&values, &units, &calendar).unwrap_or_default();
            }
        }
        let is_dated = own == dimension && !times.is_empty() && times.is_sorted_by(|a, b| a < b);
        match dimension {
            None if is_dated => Ok(TimeAxis { times, ..TimeAxis::default() }),
            None => {
                let warning = variable.filter(|_| times.is_empty()).map(|variable| {
                    let message = format!(
                        "the grid's time `{}` cannot be dated, so the grid is used whatever `time` \
                         is. Dating takes {DATING}, or send \"time_index\": 0",
                        variable.path
                    );
                    Warning::new("grid_time_unknown", message)
                });
                Ok(TimeAxis { warning, ..TimeAxis::default() })
            }
            Some(dimension) if is_dated => {
                let extent = Extent { dimension: dimension.clone(), indices: 0..times.len() };
                Ok(TimeAxis { times, extent: Some(extent), ..TimeAxis::default() })
            }
            Some(dimension) => {
                let message = format!(
                    "is required, from 0 to {}: `{}` has {count} times along `{}`, and they cannot \
                     be dated. That takes a variable of ascending times, with {DATING}",
                    count - 1,
                    self.density.path,
                    dimension.name
                );
                Err(Error::invalid(TIME_INDEX, message))
            }
        }
    }

    pub fn space(&self, time: &TimeAxis) -> Result<SpaceAxes> {
        let cut = time.cut.as_ref();
        let time = cut.map(|cut| &cut.dimension).or(time.extent.as_ref().map(|own| &own.dimension));
        let mut left: Vec<_> = self.long_dimensions().filter(|&own| Some(own) != time).collect();
        let mut map = None;
        // With one dimension it is a profile, even if its place drifts as an occultation's does.
        if left.len() > 1 {
            let lat = self.horizontal(Role::Lat, &mut left, cut)?;
            map = Some([lat, self.horizontal(Role::Lon, &mut left, cut)?]);
        } else {
            for role in [Role::Lat, Role::Lon] {
                self.named(role)?;
            }
        }
        let [vertical] = left[..] else { return Err(self.wrong_shape()) };
        let height = self.find(Role::Height, |own| own.dimensions().contains(vertical))?;
        let height = height.ok_or_else(|| self.not_found(Role::Height, &left))?;
        let mut heights_km = self.file.read(height, cut)?;
        roles::to_km(height, &mut heights_km.numbers)?;
        let is_level = heights_km.varying().iter().all(|&own| own == vertical);
        let levels_km =
            if is_level { heights_km.along(vertical) } else { heights_km.means_along(vertical) };
        let known = between(&levels_km, |height_km| !height_km.is_nan());
        Ok(SpaceAxes {
            map,
            levels_km: Coordinate::new(vertical, &levels_km, known),
            node_heights_km: (!is_level).then_some(heights_km),
        })
    }

    /// Finds the latitudes or the longitudes, and takes their dimension out of those `left`.
    fn horizontal(
        &self,
        role: Role,
        left: &mut Vec<&NcDimension>,
        cut: Option<&Cut>,
    ) -> Result<Coordinate> {
        let is_along = |own: &Variable| own.dimensions().iter().any(|own| left.contains(&own));
        let found = self.find(role, is_along)?;
        // A grid in another frame may give the geographic place of each node besides.
        let is_axis = |own: &&Variable| own.dimensions().len() == 1 && is_along(own);
        let axes = self.file.variables.iter().filter(is_axis);
        let in_other_frame = |own: &Variable| {
            let message = format!(
                "`{}` is a {} coordinate, and the grid must be in geographic latitude and \
                 longitude. Interpolate it to those first",
                own.path,
                roles::other_frame(own)?
            );
            Some(invalid(message))
        };
        let wrong_frame = || axes.clone().find_map(in_other_frame);
        let Some(variable) = found else {
            return Err(wrong_frame().unwrap_or_else(|| self.not_found(role, left)));
        };
        if let Some(error) = in_other_frame(variable) {
            return Err(error);
        }
        let notes = self.file.notes_above(self.density);
        if let (None, Some(note)) = (self.named(role)?, roles::magnetic_note(variable, &notes)) {
            return Err(invalid(format!(
                "the attribute `{}` says {}, so `{}` is taken as a magnetic coordinate, and the grid \
                 must be in geographic latitude and longitude. Interpolate it to those first, or \
                 if it is in them, name them in `axes`",
                shortened(&note.name),
                quoted(&note.text),
                variable.path
            )));
        }
        let values = self.file.read(variable, cut)?;
        let dimension = match values.varying()[..] {
            [dimension] if left.contains(&dimension) => dimension,
            _ => {
                let message = format!(
                    "`{}` must change along one dimension of its own. Interpolate a curved or \
                     field-aligned grid to rows of latitude and columns of longitude first",
                    variable.path
                );
                return Err(wrong_frame().unwrap_or_else(|| invalid(message)));
            }
        };
        left.retain(|&own| own != dimension);
        let mut degrees = values.along(dimension);
        roles::to_degrees(variable, &mut degrees);
        Ok(Coordinate::new(dimension, &degrees, without_ghosts(role, &degrees)))
    }

    /// The variable that the request names for a role, or else the likeliest that `fits`.
    fn find(&self, role: Role, fits: impl Fn(&Variable) -> bool) -> Result<Option<&'a Variable>> {
        let fits = |own: &Variable| own.lies_on(self.density) && fits(own);
        if let Some(named) = self.named(role)? {
            let (named_shape, shape) = (shape(named), shape(self.density));
            let message = format!("{named_shape} cannot be the `{}` of {shape}", role.member());
            return if fits(named) {
                Ok(Some(named))
            } else {
                Err(Error::invalid(role.field(), message))
            };
        }
        let rank = |own: &Variable, evidence: Evidence| {
            let is_dimension =
                own.dimensions().iter().any(|dimension| dimension.name == own.name());
            // The weightiest drawback first. Dates outrank a bare count of hours under any name.
            let drawbacks = [
                role == Role::Time && evidence == Evidence::Name,
                own.group() != self.density.group(),
                roles::other_frame(own).is_some(),
                roles::is_geopotential(own),
            ];
            (drawbacks, evidence, own.dimensions().len(), !is_dimension)
        };
        let candidates = self.file.variables.iter().filter(|own| fits(own));
        let ranked = candidates.filter_map(|own| Some((rank(own, role.evidence(own)?), own)));
        Ok(ranked.min_by_key(|(rank, _)| *rank).map(|(_, variable)| variable))
    }

    fn named(&self, role: Role) -> Result<Option<&'a Variable>> {
        let name = match role {
            Role::Lat => &self.names.lat,
            Role::Lon => &self.names.lon,
            Role::Height => &self.names.height,
            Role::Time => &self.names.time,
        };
        name.as_ref().map(|name| self.file.named(name, &role.field())).transpose()
    }

    /// The dimensions of the density that have more than one value.
    fn long_dimensions(&self) -> impl Iterator<Item = &'a NcDimension> {
        self.density.dimensions().iter().filter(|dimension| dimension.size > 1)
    }

    fn not_found(&self, role: Role, dimensions: &[&NcDimension]) -> Error {
        let is_along = |own: &&Variable| {
            own.path != self.density.path
                && own.lies_on(self.density)
                && own.dimensions().iter().any(|own| dimensions.contains(&own))
        };
        let advice = if role == Role::Height {
            "Pressure levels need a variable with the height of each density, such as TIE-GCM's `ZG`"
        } else {
            "The density must vary with height alone, or with latitude, longitude and height"
        };
        let message = format!(
            "must name the variable that holds the `{}` of {}, since none was recognised. \
             {advice}. Along its dimensions the file has: {}",
            role.member(),
            shape(self.density),
            list(self.file.variables.iter().filter(is_along))
        );
        Error::invalid(role.field(), message)
    }

    fn wrong_shape(&self) -> Error {
        invalid(format!(
            "{} must vary with height alone, or with latitude, longitude and height, and may vary \
             with time besides. Any other dimension must have length 1",
            shape(self.density)
        ))
    }
}

/// A variable and its dimensions, for a message: `` `ne`(alt = 32, lat = 13) ``.
fn shape(variable: &Variable) -> String {
    let sizes = variable.dimensions().iter().map(|own| format!("{} = {}", own.name, own.size));
    format!("`{}`({})", variable.path, sizes.collect::<Vec<_>>().join(", "))
}

/// The indices from the first value that passes a test to the last, or all if none does.
fn between(values: &[f64], test: fn(&f64) -> bool) -> Range<usize> {
    let last = values.iter().rposition(test).unwrap_or(values.len() - 1);
    values.iter().position(test).unwrap_or(0)..last + 1
}

/// The indices of an axis without its ghost cells, which a model copies past the poles and round
/// the circle of longitudes for its own differences.
fn without_ghosts(role: Role, degrees: &[f64]) -> Range<usize> {
    let count = degrees.len();
    if role == Role::Lat {
        let real = between(degrees, |lat| lat.abs() <= 90.0);
        return if real.start.max(count - real.end) <= MOST_GHOSTS { real } else { 0..count };
    }
    (0..=MOST_GHOSTS.min((count - 1) / 2))
        .map(|ghosts| ghosts..count - ghosts)
        .find(|real| (degrees[real.end - 1] - degrees[real.start]).abs() <= 360.0 + SAME)
        .unwrap_or(0..count)
}
