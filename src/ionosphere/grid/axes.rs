//! Puts the axes of an upload in order, and says where a place lies on them.

use super::raw::RawAxis;
use crate::earth::{EARTH_RADIUS_KM, Position};
use crate::input::within;
use crate::ionosphere::log_profile::Stencil;
use crate::{Error, Result};

/// Values closer than this, in degrees or km, are the same. Axes are often in single precision.
pub const SAME: f64 = 1e-4;
/// Higher than any model of the plasmasphere reaches.
pub const MAX_HEIGHT_KM: f64 = 50_000.0;
/// The columns that are repeated at each end of a closed circle of longitudes.
const OVERLAP: usize = 2;

/// An axis in ascending order, with the offset of each entry among the uploaded densities.
#[derive(Debug)]
pub struct Axis {
    pub knots: Vec<f64>,
    pub offsets: Vec<usize>,
}

impl Axis {
    pub fn heights(raw: &RawAxis) -> Result<Self> {
        let axis = Self::sorted(raw, &raw.values, "heights")?;
        let (bottom, top) = ends(&axis.knots);
        if !(0.0..=1000.0).contains(&bottom) || !(60.0..=MAX_HEIGHT_KM).contains(&top) {
            let message = format!(
                "the heights run from {bottom:.6} to {top:.6} km. They must be kilometres above the \
                 ground, not metres or radii, starting from 0 to 1000 and ending from 60 to {MAX_HEIGHT_KM}"
            );
            return Err(Error::invalid(raw.field, message.replace(".000000", "")));
        }
        Ok(axis)
    }

    pub fn latitudes(raw: &RawAxis) -> Result<Self> {
        let axis = Self::sorted(raw, &raw.values, "latitudes")?;
        for &lat in &axis.knots {
            within(raw.field, lat, -90.0..=90.0).map_err(|error| {
                Error::invalid(raw.field, format!("the latitudes {}", error.message))
            })?;
        }
        Ok(axis)
    }

    /// The longitudes, and whether they close the circle.
    pub fn longitudes(raw: &RawAxis) -> Result<(Self, bool)> {
        // A list that steps from 180 to −180, or from 360 to 0, goes on in the same direction.
        let mut unwrapped = raw.values.clone();
        if !raw.values.is_sorted_by(|a, b| a < b) && !raw.values.is_sorted_by(|a, b| a > b) {
            for i in 1..unwrapped.len() {
                unwrapped[i] -= 360.0 * ((unwrapped[i] - unwrapped[i - 1]) / 360.0).round();
            }
        }
        let mut axis = Self::sorted(raw, &unwrapped, "longitudes")?;
        let (west, east) = ends(&axis.knots);
        let closing_gap = 360.0 - (east - west);
        if closing_gap < -SAME || west.abs() > 720.0 {
            let message = "the longitudes must lie within ±720° and go round at most once";
            return Err(Error::invalid(raw.field, message));
        }
        let gaps = axis.knots.windows(2).map(|pair| pair[1] - pair[0]);
        let (before_widest, widest) =
            gaps.enumerate().fold((0, 0.0), |best, gap| if gap.1 > best.1 { gap } else { best });
        let repeats_first = closing_gap <= SAME;
        if !repeats_first && (closing_gap > 1.01 * widest || axis.knots.len() < 3) {
            return Ok((axis, false));
        }
        if repeats_first {
            axis.knots.pop();
            axis.offsets.pop();
        }
        // A region across the date line that was sorted as numbers: its widest gap is the outside.
        let split = widest > 180.0 && axis.knots.len() > 2;
        if split {
            let count = before_widest + 1;
            axis.knots[..count].iter_mut().for_each(|lon| *lon += 360.0);
            axis.knots.rotate_left(count);
            axis.offsets.rotate_left(count);
        }
        Ok((axis, !split))
    }

    fn sorted(raw: &RawAxis, values: &[f64], name: &str) -> Result<Self> {
        let refuse = |fault: &str| Err(Error::invalid(raw.field, format!("the {name} {fault}")));
        if values.len() < 2 {
            return refuse("must have at least two values");
        }
        if let Some(index) = values.iter().position(|value| !value.is_finite()) {
            return refuse(&format!("have no number at index {index}"));
        }
        let direction = (values[1] - values[0]).signum();
        if let Some(i) = values.windows(2).position(|pair| direction * (pair[1] - pair[0]) < SAME) {
            let (before, after) = (raw.values[i], raw.values[i + 1]);
            return refuse(&format!(
                "must only ascend or only descend, but {after:?} follows {before:?} at index {}",
                i + 1
            ));
        }
        let mut axis = Self {
            knots: values.to_vec(),
            offsets: (0..values.len()).map(|i| i * raw.stride).collect(),
        };
        if direction < 0.0 {
            axis.knots.reverse();
            axis.offsets.reverse();
        }
        Ok(axis)
    }
}

pub fn ends(knots: &[f64]) -> (f64, f64) {
    (knots[0], knots[knots.len() - 1])
}

/// The latitudes and longitudes of a grid's columns, which are stored by rows of latitude.
#[derive(Debug)]
pub struct Graticule {
    pub lat_deg: Vec<f64>,
    /// If the circle is closed, these run on past it at both ends.
    pub lon_deg: Vec<f64>,
    closed: bool,
}

impl Graticule {
    pub fn new(lat_deg: Vec<f64>, lon_deg: &[f64], closed: bool) -> Self {
        let (count, overlap) = (lon_deg.len() as isize, if closed { OVERLAP as isize } else { 0 });
        let lon =
            |i: isize| lon_deg[i.rem_euclid(count) as usize] + 360.0 * i.div_euclid(count) as f64;
        Self { lat_deg, lon_deg: (-overlap..count + overlap).map(lon).collect(), closed }
    }

    /// The interpolation in latitude and in longitude. Outside, it gives the nearest edge.
    pub fn stencils(&self, at: Position) -> [Stencil; 2] {
        [Stencil::new(&self.lat_deg, at.lat_deg), Stencil::new(&self.lon_deg, self.unwrapped(at))]
    }

    /// Which stored column has these indices.
    pub fn column(&self, lat: usize, lon: usize) -> usize {
        if !self.closed {
            return lat * self.lon_deg.len() + lon;
        }
        let count = self.lon_deg.len() - 2 * OVERLAP;
        lat * count + (lon + OVERLAP * (count - 1)) % count
    }

    /// The longitude of a place, on the turn of the circle that is nearest to the grid.
    fn unwrapped(&self, at: Position) -> f64 {
        let (west, east) = ends(&self.lon_deg);
        let start = if self.closed { self.lon_deg[OVERLAP] } else { west.midpoint(east) - 180.0 };
        start + (at.lon_deg - start).rem_euclid(360.0)
    }

    /// The distance to the nearest edge, negative outside; none if the grid covers the Earth.
    pub fn margin_km(&self, at: Position) -> Option<f64> {
        let ((south, north), (west, east)) = (ends(&self.lat_deg), ends(&self.lon_deg));
        let mut margins_deg = Vec::new();
        if south > -90.0 {
            margins_deg.push(at.lat_deg - south);
        }
        if north < 90.0 {
            margins_deg.push(north - at.lat_deg);
        }
        if !self.closed {
            let lon = self.unwrapped(at);
            let inside = (lon - west).min(east - lon).clamp(-90.0, 90.0).to_radians();
            margins_deg.push((at.lat_deg.to_radians().cos() * inside.sin()).asin().to_degrees());
        }
        margins_deg.into_iter().reduce(f64::min).map(|deg| EARTH_RADIUS_KM * deg.to_radians())
    }

    /// What the grid covers, in words.
    pub fn extent(&self) -> String {
        let ((south, north), (west, east)) = (ends(&self.lat_deg), ends(&self.lon_deg));
        let lon = if self.closed {
            "all longitudes".to_owned()
        } else {
            format!("longitudes {west:.2} eastward to {east:.2}")
        };
        format!("latitudes {south:.2} to {north:.2} and {lon}")
    }
}
