//! A grid as it was sent, in JSON or in NetCDF, before any of its values are checked.

use std::borrow::Cow;

use jiff::Timestamp;

use super::units::Units;
use crate::{Error, ErrorKind, Result, Warning};

/// One axis as it was sent.
#[derive(Debug)]
pub struct RawAxis {
    pub values: Vec<f64>,
    /// How far apart its neighbours lie among the densities.
    pub stride: usize,
    /// The request field to blame for a fault in it.
    pub field: &'static str,
}

#[derive(Debug)]
pub struct RawGrid<'a> {
    /// The height of each level, or its mean height if there are `node_heights_km`.
    pub height_km: RawAxis,
    /// The height of each density, where a model's levels rise and fall with place or time.
    pub node_heights_km: Option<Vec<f32>>,
    /// Latitudes and longitudes. One profile has none.
    pub map: Option<[RawAxis; 2]>,
    /// Ascending. An undated grid has none, and holds one set of densities.
    pub times: Vec<Timestamp>,
    /// Indexed `[time][lat][lon][height]`. A missing value is NaN or negative.
    pub densities: Cow<'a, [f32]>,
    pub units: Units,
    /// The request field that holds the densities.
    pub field: &'static str,
    /// Caveats on how the densities were found.
    pub warnings: Vec<Warning>,
}

impl RawGrid<'_> {
    /// The number of densities at each time.
    pub fn values_per_time(&self) -> usize {
        self.densities.len() / self.times.len().max(1)
    }

    /// Where the density with this index lies, in words.
    pub fn place(&self, index: usize) -> String {
        let value = |axis: &RawAxis| axis.values[index / axis.stride % axis.values.len()];
        let mut place = format!("{:.1} km", value(&self.height_km));
        if let Some([lat, lon]) = &self.map {
            place = format!("lat {:.2}, lon {:.2}, {place}", value(lat), value(lon));
        }
        if self.times.len() > 1 {
            place = format!("{place}, {}", self.times[index / self.values_per_time()]);
        }
        place
    }
}

pub fn is_density(value: f32) -> bool {
    value.is_finite() && value >= 0.0
}

pub fn check_size(values: f64, max_values: usize, field: &str) -> Result<()> {
    if values <= max_values as f64 {
        return Ok(());
    }
    let message = format!(
        "the grid has {values:.0} densities, and the limit is {max_values} (--max-upload-values); \
         cut it to the region around the path, make it coarser, or keep fewer times"
    );
    Err(Error::new(ErrorKind::TooLarge, message).at(field))
}
