//! The ends of a path, and the great circle or the geodesic between them.

use std::f64::consts::{PI, TAU};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Course, EarthShape, Ellipsoid, Geodesics, PathFrame, Place, Position};
use crate::math::{Vec3, rounded};

/// Ends this close to each other, or to being opposite, have no bearing (about 6 mm).
const DEGENERATE_RAD: f64 = 1e-9;

/// Which way round the Earth.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Way {
    /// Up to half of the way round.
    #[default]
    Short,
    /// The rest of the same great circle.
    Long,
}

/// The ends of a path, and the way between them.
#[derive(Debug, Clone, Copy)]
pub struct Ends {
    pub tx: Place,
    pub rx: Option<Place>,
    pub way: Way,
    pub earth: EarthShape,
}

impl Ends {
    /// Whether the ends are opposite, so that every bearing leads from one to the other.
    pub fn are_antipodal(&self) -> bool {
        PI - self.separation_rad() < DEGENERATE_RAD
    }

    fn separation_rad(&self) -> f64 {
        self.rx.map_or(0.0, |rx| self.tx.position.up().angle_to(rx.position.up()))
    }
}

#[derive(Debug, Clone, Copy, Serialize)]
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
    #[serde(skip)]
    distance_km: Option<f64>,
}

impl Route {
    /// `fallback_bearing_deg` serves where the ends fix no bearing. Without one, it is north.
    pub fn new(ends: Ends, fallback_bearing_deg: Option<f64>, earth_radius_km: f64) -> Self {
        let Ends { tx, rx, way, earth } = ends;
        let (tx_height_km, rx_height_km) = (tx.height_km, rx.map_or(0.0, |rx| rx.height_km));
        let (tx, rx) = (tx.position, rx.map(|rx| rx.position));
        let has_bearing = ends.separation_rad() > DEGENERATE_RAD && !ends.are_antipodal();
        let turn_deg = if way == Way::Long { 180.0 } else { 0.0 };
        let course = rx.map(|rx| course(earth.ground(earth_radius_km), tx, rx, way));
        let bearing_deg = match course {
            Some(course) if has_bearing => course.bearing_deg,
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

    pub fn ends(&self) -> Ends {
        Ends {
            tx: Place { position: self.tx, height_km: self.tx_height_km },
            rx: self.rx.map(|position| Place { position, height_km: self.rx_height_km }),
            way: self.way,
            earth: self.earth,
        }
    }

    /// The same ends, the other way round.
    pub fn other_way(&self) -> Self {
        let way = if self.way == Way::Short { Way::Long } else { Way::Short };
        Self::new(Ends { way, ..self.ends() }, Some(self.bearing_deg + 180.0), self.earth_radius_km)
    }

    /// The same ends on the sphere.
    pub fn on_sphere(&self) -> Self {
        let ends = Ends { earth: EarthShape::Sphere, ..self.ends() };
        Self::new(ends, Some(self.bearing_deg), self.earth_radius_km)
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
