//! The ends of a request, and the great circle or the geodesic between them.

use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::Warning;
use crate::earth::{Course, EarthShape, Ellipsoid, Geodesics, PathFrame, Position};
use crate::input::Place;
use crate::math::{Vec3, rounded};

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
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Coordinates {
    /// Degrees north.
    pub lat: f64,
    /// Degrees east, from −180 up to 180.
    pub lon: f64,
}

/// The great circle, or on WGS84 the geodesic, that ranges and offsets are measured from.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, ToSchema)]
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
    /// Clockwise from north at `rx`, back along the path. Absent without `rx`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reverse_bearing_deg: Option<f64>,
    /// The height of the transmitter. Absent if it is on the ground.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tx_height_km: Option<f64>,
    /// The height of the receiver. Absent if it is on the ground.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rx_height_km: Option<f64>,
    /// The figure of the Earth.
    pub earth: EarthShape,
    /// The radius of the spherical Earth. With `wgs84` it only scales the fit's grid and an
    /// analytic medium's formulas.
    pub earth_radius_km: f64,
}

/// What a request says of its path.
#[derive(Debug, Clone, Copy)]
pub struct Ends {
    pub tx: Place,
    pub rx: Option<Place>,
    pub way: Way,
    pub earth: EarthShape,
}

#[derive(Debug, Clone, Copy)]
pub struct Route {
    pub tx: Position,
    pub rx: Option<Position>,
    pub tx_height_km: f64,
    /// Zero without a receiver.
    pub rx_height_km: f64,
    pub way: Way,
    /// At the transmitter.
    pub bearing_deg: f64,
    pub earth: EarthShape,
    /// The radius of the sphere that the medium is defined over, whatever `earth` is.
    pub earth_radius_km: f64,
    distance_km: Option<f64>,
}

impl Route {
    /// `fallback_bearing_deg` serves where the ends fix no bearing. Without one, it is north.
    pub(super) fn new(
        Ends { tx, rx, way, earth }: Ends,
        fallback_bearing_deg: Option<f64>,
        earth_radius_km: f64,
        warnings: &mut Vec<Warning>,
    ) -> Self {
        let (tx_height_km, rx_height_km) = (tx.height_km, rx.map_or(0.0, |rx| rx.height_km));
        let (tx, rx) = (tx.position, rx.map(|rx| rx.position));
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
        let course = rx.map(|rx| course(earth.ground(earth_radius_km), tx, rx, way));
        let bearing_deg = match course {
            Some(course) if short_rad > DEGENERATE_RAD && !antipodal => course.bearing_deg,
            _ => fallback_bearing_deg.unwrap_or(turn_deg),
        };
        Self {
            tx,
            rx,
            tx_height_km,
            rx_height_km,
            way,
            bearing_deg: compass_deg(bearing_deg),
            earth,
            earth_radius_km,
            distance_km: course.map(|course| course.distance_km),
        }
    }

    pub(super) fn ends(&self) -> Ends {
        Ends {
            tx: Place { position: self.tx, height_km: self.tx_height_km },
            rx: self.rx.map(|position| Place { position, height_km: self.rx_height_km }),
            way: self.way,
            earth: self.earth,
        }
    }

    /// The same ends on the sphere.
    pub fn on_sphere(&self) -> Self {
        let ends = Ends { earth: EarthShape::Sphere, ..self.ends() };
        Self::new(ends, Some(self.bearing_deg), self.earth_radius_km, &mut Vec::new())
    }

    /// Along the ground to any place, the short way.
    pub fn distance_to_km(&self, place: Position) -> f64 {
        course(self.ground(), self.tx, place, Way::Short).distance_km
    }

    /// The surface that places and heights refer to, and that rays bounce off.
    pub fn ground(&self) -> Ellipsoid {
        self.earth.ground(self.earth_radius_km)
    }

    /// The great circle that the fit is laid along. A geodesic stays within about 100 km of it.
    pub fn frame(&self) -> PathFrame {
        PathFrame::new(self.tx, self.bearing_deg)
    }

    /// Along the ground to the receiver, the way that was asked for.
    pub fn distance_km(&self) -> Option<f64> {
        self.distance_km
    }

    /// Clockwise from north at the receiver, back along the path.
    pub fn reverse_bearing_deg(&self) -> Option<f64> {
        let arrival = self.radial_end(0.0, self.distance_km?);
        Some(compass_deg(self.rx?.axes().azimuth_deg(-arrival.ahead)))
    }

    /// The receiver as an Earth-centred point in the tracer's space.
    pub fn rx_point(&self) -> Option<Vec3> {
        Some(self.ground().point(self.rx?.up(), self.rx_height_km))
    }

    /// The height of the higher end.
    pub fn highest_end_km(&self) -> f64 {
        self.tx_height_km.max(self.rx_height_km)
    }

    /// The place at a range along the radial that is `offset_deg` clockwise of the path.
    pub fn place(&self, offset_deg: f64, range_km: f64) -> Position {
        if self.earth == EarthShape::Sphere {
            let radial = PathFrame::new(self.tx, self.bearing_deg + offset_deg);
            return radial.position(range_km / self.earth_radius_km, 0.0);
        }
        self.radial_end(offset_deg, range_km).origin
    }

    /// As [`Route::place`], with the direction of travel there.
    pub fn radial_end(&self, offset_deg: f64, range_km: f64) -> PathFrame {
        let course = Course { distance_km: range_km, bearing_deg: self.bearing_deg + offset_deg };
        Geodesics::new(self.ground(), self.tx).end(course)
    }

    /// The route of an answer's `path`, without its receiver, for measuring places from.
    pub fn along(path: &PathUsed) -> Self {
        let tx = Place::on_ground(Position::new(path.tx.lat, path.tx.lon));
        let ends = Ends { tx, rx: None, way: Way::Short, earth: path.earth };
        Self::new(ends, Some(path.bearing_deg), path.earth_radius_km, &mut Vec::new())
    }

    pub fn used(&self) -> PathUsed {
        let raised = |height_km: f64| (height_km > 0.0).then_some(height_km);
        PathUsed {
            tx: self.tx.into(),
            rx: self.rx.map(Coordinates::from),
            distance_km: self.distance_km.map(|distance_km| rounded(distance_km, 6)),
            bearing_deg: self.bearing_deg,
            reverse_bearing_deg: self.reverse_bearing_deg().map(|deg| rounded(deg, 6) % 360.0),
            tx_height_km: raised(self.tx_height_km),
            rx_height_km: raised(self.rx_height_km),
            earth: self.earth,
            earth_radius_km: self.earth_radius_km,
        }
    }
}

fn course(ground: Ellipsoid, tx: Position, rx: Position, way: Way) -> Course {
    let geodesics = (!ground.is_sphere()).then(|| Geodesics::new(ground, tx));
    let on_sphere = || Course {
        distance_km: ground.equator_km * tx.up().angle_to(rx.up()),
        bearing_deg: tx.bearing_deg(rx),
    };
    let short = geodesics.as_ref().map_or_else(on_sphere, |geodesics| geodesics.shortest(rx));
    if way == Way::Short {
        return short;
    }
    let reversed = Course {
        distance_km: TAU * ground.equator_km - short.distance_km,
        bearing_deg: short.bearing_deg + 180.0,
    };
    // A geodesic does not close on itself, so the long one is not quite the short one reversed.
    geodesics.map_or(reversed, |geodesics| geodesics.nearest(reversed, rx))
}

/// From 0 up to 360, and rounded so that the last bit of a maths library does not reach an id.
fn compass_deg(bearing_deg: f64) -> f64 {
    rounded(bearing_deg.rem_euclid(360.0), 9) % 360.0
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
