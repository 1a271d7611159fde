//! Distances and bearings on the ellipsoid, from GeographicLib (Karney 2013).

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

use super::{Ellipsoid, PathFrame, Position};

/// The searches below stop within this distance: a tenth of a millimetre.
const CLOSE_KM: f64 = 1e-7;
/// Each pass gains two digits or more, except beside a point where geodesics meet.
const MOST_PASSES: usize = 12;

/// A geodesic between two places.
#[derive(Debug, Clone, Copy)]
pub struct Course {
    pub distance_km: f64,
    /// Clockwise from north at the start.
    pub bearing_deg: f64,
}

/// A place beside a geodesic, in ground distances.
#[derive(Debug, Clone, Copy)]
pub struct Offsets {
    pub along_km: f64,
    pub left_km: f64,
}

/// The geodesics that leave one place.
pub struct Geodesics {
    solver: Geodesic,
    from: Position,
}

impl Geodesics {
    pub fn new(ground: Ellipsoid, from: Position) -> Self {
        Self { solver: Geodesic::new(ground.equator_km, ground.flattening), from }
    }

    pub fn shortest(&self, to: Position) -> Course {
        self.between(self.from, to)
    }

    fn between(&self, from: Position, to: Position) -> Course {
        let (distance_km, bearing_deg, _, _) =
            self.solver.inverse(from.lat_deg, from.lon_deg, to.lat_deg, to.lon_deg);
        Course { distance_km, bearing_deg }
    }

    /// The end of a course, and the direction of travel there.
    pub fn end(&self, course: Course) -> PathFrame {
        let Position { lat_deg, lon_deg } = self.from;
        let (lat_deg, lon_deg, heading_deg) =
            self.solver.direct(lat_deg, lon_deg, course.bearing_deg, course.distance_km);
        PathFrame::new(Position::new(lat_deg, lon_deg), heading_deg)
    }

    /// Where a place lies beside the geodesic of `near`, on the circuit nearest to that course's end.
    pub fn offsets(&self, mut near: Course, place: Position) -> Offsets {
        let mut left_km = 0.0;
        for _ in 0..MOST_PASSES {
            let frame = self.end(near);
            let (ahead_rad, left_rad) = frame.angles_rad(place.up(), 0.0);
            let Course { distance_km, bearing_deg } = self.between(frame.origin, place);
            let ahead_km = if left_rad.abs() < 0.5 && ahead_rad.abs() < 0.5 {
                distance_km * (bearing_deg - frame.bearing_deg).to_radians().cos()
            } else {
                // So far off, only the sphere's angle says where the foot of the place is.
                ahead_rad * self.solver.equatorial_radius()
            };
            left_km = distance_km.copysign(left_rad);
            near.distance_km += ahead_km;
            if ahead_km.abs() < CLOSE_KM {
                break;
            }
        }
        Offsets { along_km: near.distance_km, left_km }
    }

    /// The geodesic to a place that is most like `guess`, such as the long way round. Near the
    /// antipode or the start there may be none, and then it is `guess` as far as its nearest point.
    pub fn nearest(&self, guess: Course, to: Position) -> Course {
        let Position { lat_deg, lon_deg } = self.from;
        let mut course = guess;
        for _ in 0..MOST_PASSES {
            let Offsets { along_km, left_km } = self.offsets(course, to);
            course.distance_km = along_km;
            if left_km.abs() < CLOSE_KM {
                return course;
            }
            // The reduced length is how far the end moves to the right for a radian of bearing.
            let (_, _, _, reduced_km): (f64, f64, f64, f64) =
                self.solver.direct(lat_deg, lon_deg, course.bearing_deg, along_km);
            course.bearing_deg -= (left_km / reduced_km).clamp(-0.1, 0.1).to_degrees();
        }
        Course { distance_km: self.offsets(guess, to).along_km, ..guess }
    }
}
