//! Places on the sphere and the directions at them.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::EARTH_RADIUS_KM;
use crate::math::Vec3;

/// A place on the ground.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Coordinates {
    /// Degrees north.
    pub lat: f64,
    /// Degrees east, from −180 up to 180.
    pub lon: f64,
}

impl From<Position> for Coordinates {
    fn from(position: Position) -> Self {
        Self { lat: position.lat_deg, lon: position.lon_deg }
    }
}

/// A position with a height.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Place {
    pub position: Position,
    /// Above the ground.
    pub height_km: f64,
}

impl Place {
    pub fn on_ground(position: Position) -> Self {
        Self { position, height_km: 0.0 }
    }
}

/// A place on the ground. [`Coordinates`] is its public form.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Position {
    pub lat_deg: f64,
    /// East-positive, from −180 up to but not including 180.
    pub lon_deg: f64,
}

impl Position {
    /// Takes any longitude.
    pub fn new(lat_deg: f64, lon_deg: f64) -> Self {
        let in_range = (-180.0..180.0).contains(&lon_deg);
        let lon_deg = if in_range { lon_deg } else { (lon_deg + 180.0).rem_euclid(360.0) - 180.0 };
        // Adding zero turns −0 into +0, so that equal places have equal bits.
        Self { lat_deg: lat_deg + 0.0, lon_deg: lon_deg + 0.0 }
    }

    /// The place under an Earth-centred point.
    pub fn under(point: Vec3) -> Self {
        let from_axis = (point.x * point.x + point.y * point.y).sqrt();
        Self::new(point.z.atan2(from_axis).to_degrees(), point.y.atan2(point.x).to_degrees())
    }

    /// The unit vector from the centre of the Earth.
    pub fn up(self) -> Vec3 {
        self.axes().up
    }

    /// The local directions. At a pole they are the limit along the position's own meridian.
    pub fn axes(self) -> LocalAxes {
        let (sin_lat, cos_lat) = self.lat_deg.to_radians().sin_cos();
        let (sin_lon, cos_lon) = self.lon_deg.to_radians().sin_cos();
        LocalAxes {
            east: Vec3::new(-sin_lon, cos_lon, 0.0),
            north: Vec3::new(-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat),
            up: Vec3::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat),
        }
    }

    /// The short great-circle distance.
    pub fn distance_km(self, other: Self) -> f64 {
        EARTH_RADIUS_KM * self.up().angle_to(other.up())
    }

    /// The bearing of the short great circle; 0 to the place itself and to its antipode.
    pub fn bearing_deg(self, other: Self) -> f64 {
        self.axes().azimuth_deg(other.up())
    }
}

/// East, north and up at a place, as Earth-centred unit vectors.
#[derive(Debug, Clone, Copy)]
pub struct LocalAxes {
    pub east: Vec3,
    pub north: Vec3,
    pub up: Vec3,
}

impl LocalAxes {
    /// The unit vector with this azimuth and elevation.
    pub fn direction(&self, azimuth_deg: f64, elevation_deg: f64) -> Vec3 {
        let (sin_azimuth, cos_azimuth) = azimuth_deg.to_radians().sin_cos();
        let (sin_elevation, cos_elevation) = elevation_deg.to_radians().sin_cos();
        (self.north * cos_azimuth + self.east * sin_azimuth) * cos_elevation
            + self.up * sin_elevation
    }

    /// Clockwise from north, from 0 up to 360; 0 for a vertical direction.
    pub fn azimuth_deg(&self, direction: Vec3) -> f64 {
        let (east, north) = (direction.dot(self.east), direction.dot(self.north));
        if east * east + north * north <= 1e-20 * direction.dot(direction) {
            return 0.0;
        }
        let degrees = east.atan2(north).to_degrees();
        // Due north must not come out as 360 through rounding.
        if degrees < -1e-10 { degrees + 360.0 } else { degrees.max(0.0) }
    }

    pub fn elevation_deg(&self, direction: Vec3) -> f64 {
        90.0 - self.up.angle_to(direction).to_degrees()
    }
}

#[cfg(test)]
mod tests {
    use super::Position;
    use crate::testing::assert_close;

    #[test]
    fn longitudes_wrap() {
        assert_eq!(Position::new(1.0, 285.0), Position::new(1.0, -75.0));
        assert_eq!(Position::new(1.0, -435.0), Position::new(1.0, -75.0));
    }

    #[test]
    fn great_circles_cross_the_date_line_and_the_pole() {
        let (west, east) = (Position::new(0.0, 179.9), Position::new(0.0, -179.9));
        assert_close!(west.distance_km(east), 22.239, 1e-3);
        assert_close!(west.bearing_deg(east), 90.0, 1e-9);
        assert_close!(Position::new(80.0, 0.0).bearing_deg(Position::new(80.0, 180.0)), 0.0, 1e-9);
        assert_close!(Position::new(90.0, 0.0).bearing_deg(Position::new(50.0, 0.0)), 180.0, 1e-9);
    }
}
