//! The great circle that a request is about.

use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Warning;
use crate::earth::{PathFrame, Position};
use crate::math::rounded;

/// Ends this close to each other, or to being opposite, have no bearing (about 6 mm).
const DEGENERATE_RAD: f64 = 1e-9;

/// Which way round the Earth.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Way {
    #[default]
    Short,
    Long,
}

/// A place on the ground.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Coordinates {
    /// Degrees north.
    pub lat: f64,
    /// Degrees east, from −180 up to 180.
    pub lon: f64,
}

/// The great circle that ranges and offsets are measured from.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct PathUsed {
    /// The transmitter.
    pub tx: Coordinates,
    /// The receiver, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rx: Option<Coordinates>,
    /// From `tx` to `rx`, the short or the long way as asked. Absent without `rx`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance_km: Option<f64>,
    /// Clockwise from north at `tx`: towards `rx`, or without one the middle of the azimuths.
    pub bearing_deg: f64,
    /// The radius of the spherical Earth.
    pub earth_radius_km: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Route {
    pub tx: Position,
    pub rx: Option<Position>,
    pub way: Way,
    pub bearing_deg: f64,
    pub earth_radius_km: f64,
}

impl Route {
    /// `fallback_bearing_deg` serves where the ends fix no bearing. Without one, it is north.
    pub(super) fn new(
        (tx, rx, way): (Position, Option<Position>, Way),
        fallback_bearing_deg: Option<f64>,
        earth_radius_km: f64,
        warnings: &mut Vec<Warning>,
    ) -> Self {
        let short_rad = rx.map_or(0.0, |rx| tx.up().angle_to(rx.up()));
        let antipodal = PI - short_rad < DEGENERATE_RAD;
        let turn_deg = if way == Way::Long { 180.0 } else { 0.0 };
        if antipodal && fallback_bearing_deg.is_none() {
            let heading = if way == Way::Long { "south" } else { "north" };
            let message = format!(
                "`rx` is the antipode of `tx`, so every bearing leads there; the path sets off due \
                 {heading}. Move `rx` slightly to choose another"
            );
            warnings.push(Warning::new("antipodal_path", message));
        }
        let bearing_deg = match rx {
            Some(rx) if short_rad > DEGENERATE_RAD && !antipodal => tx.bearing_deg(rx) + turn_deg,
            _ => fallback_bearing_deg.unwrap_or(turn_deg),
        };
        // Rounded, so that the last bit of a maths library does not reach the environment's id.
        let bearing_deg = rounded(bearing_deg.rem_euclid(360.0), 9) % 360.0;
        Self { tx, rx, way, bearing_deg, earth_radius_km }
    }

    pub fn frame(&self) -> PathFrame {
        PathFrame::new(self.tx, self.bearing_deg)
    }

    /// Along the ground to the receiver, the way that was asked for.
    pub fn distance_km(&self) -> Option<f64> {
        let short_rad = self.tx.up().angle_to(self.rx?.up());
        Some(self.earth_radius_km * if self.way == Way::Long { TAU - short_rad } else { short_rad })
    }

    /// The place at a range along the radial that is `offset_deg` clockwise of the path.
    pub fn place(&self, offset_deg: f64, range_km: f64) -> Position {
        let radial = PathFrame::new(self.tx, self.bearing_deg + offset_deg);
        radial.position(range_km / self.earth_radius_km, 0.0)
    }

    pub fn used(&self) -> PathUsed {
        PathUsed {
            tx: self.tx.into(),
            rx: self.rx.map(Coordinates::from),
            distance_km: self.distance_km().map(|distance_km| rounded(distance_km, 6)),
            bearing_deg: self.bearing_deg,
            earth_radius_km: self.earth_radius_km,
        }
    }
}

impl From<Position> for Coordinates {
    fn from(position: Position) -> Self {
        Self { lat: position.lat_deg, lon: position.lon_deg }
    }
}

/// The middle of the shortest arc that holds all these azimuths.
pub fn middle_azimuth_deg(azimuths_deg: &[f64]) -> Option<f64> {
    let mut sorted: Vec<f64> =
        azimuths_deg.iter().map(|azimuth| azimuth.rem_euclid(360.0)).collect();
    sorted.sort_by(f64::total_cmp);
    let (&first, &last) = (sorted.first()?, sorted.last()?);
    let mut gap = (last - 360.0, first);
    for pair in sorted.windows(2) {
        if pair[1] - pair[0] > gap.1 - gap.0 + 1e-9 {
            gap = (pair[0], pair[1]);
        }
    }
    Some((f64::midpoint(gap.0, gap.1) + 180.0).rem_euclid(360.0))
}

#[cfg(test)]
mod tests {
    use super::middle_azimuth_deg;

    #[test]
    fn the_middle_of_a_fan_may_lie_across_north() {
        assert_eq!(middle_azimuth_deg(&[45.0]), Some(45.0));
        assert_eq!(middle_azimuth_deg(&[350.0, 0.0, 30.0]), Some(10.0));
        assert_eq!(middle_azimuth_deg(&[-100.0, 200.0, 100.0]), Some(180.0));
    }
}
