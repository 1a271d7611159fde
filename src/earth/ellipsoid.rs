//! The ground as an ellipsoid of revolution, and heights and verticals over it.

use super::Position;
use crate::math::Vec3;

/// The ground. Places on it are geodetic, and heights are measured along its normal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ellipsoid {
    pub equator_km: f64,
    /// Zero for a sphere.
    pub flattening: f64,
}

/// Where an Earth-centred point stands over the ground.
#[derive(Debug, Clone, Copy)]
pub struct Vertical {
    /// The unit normal of the ground under the point.
    pub up: Vec3,
    pub height_km: f64,
}

/// The distances along a straight line at which it comes down through a height and rises back.
#[derive(Debug, Clone, Copy)]
pub struct Chord {
    pub down_km: f64,
    pub up_km: f64,
}

/// The radii of curvature of the ground at one latitude.
#[derive(Debug, Clone, Copy)]
pub struct Curvature {
    pub north_south_km: f64,
    pub east_west_km: f64,
}

impl Ellipsoid {
    pub const WGS84: Self = Self { equator_km: 6378.137, flattening: 1.0 / 298.257_223_563 };

    pub const fn sphere(radius_km: f64) -> Self {
        Self { equator_km: radius_km, flattening: 0.0 }
    }

    pub fn is_sphere(&self) -> bool {
        self.flattening == 0.0
    }

    fn eccentricity2(&self) -> f64 {
        self.flattening * (2.0 - self.flattening)
    }

    /// The curvature where the ground's normal is `up`.
    pub fn curvature(&self, up: Vec3) -> Curvature {
        let inverse_w2 = 1.0 / (1.0 - self.eccentricity2() * up.z * up.z);
        let east_west_km = self.equator_km * inverse_w2.sqrt();
        let north_south_km = east_west_km * (1.0 - self.eccentricity2()) * inverse_w2;
        Curvature { north_south_km, east_west_km }
    }

    /// The Earth-centred point at a height along the normal `up`, which is [`Position::up`].
    pub fn point(&self, up: Vec3, height_km: f64) -> Vec3 {
        let normal_km = self.curvature(up).east_west_km;
        up * (normal_km + height_km) - Vec3::new(0.0, 0.0, self.eccentricity2() * normal_km * up.z)
    }

    /// The inverse of [`Ellipsoid::point`], good to a millimetre at any height.
    #[inline]
    pub fn vertical(&self, point: Vec3) -> Vertical {
        let radius_km = point.norm();
        if self.is_sphere() {
            let height_km = radius_km - self.equator_km;
            return Vertical { up: point * (1.0 / radius_km), height_km };
        }
        // With N the east-west radius of curvature, the normal is the point with its z divided by
        // 1 − e² N/(N + h). The first guess at N/(N + h) is right to e², and the second to e⁶.
        let e2 = self.eccentricity2();
        let for_share = |share: f64| {
            let up = Vec3::new(point.x, point.y, point.z / (1.0 - e2 * share)).unit();
            let height_km = point.dot(up) - self.equator_km * (1.0 - e2 * up.z * up.z).sqrt();
            Vertical { up, height_km }
        };
        let first = for_share(self.equator_km / radius_km);
        let normal_km = self.curvature(first.up).east_west_km;
        for_share(normal_km / (normal_km + first.height_km))
    }

    #[inline]
    pub fn height_km(&self, point: Vec3) -> f64 {
        self.vertical(point).height_km
    }

    /// The place under an Earth-centred point. Its [`Position::axes`] are the local axes there.
    pub fn place(&self, point: Vec3) -> Position {
        Position::under(self.vertical(point).up)
    }

    /// Where the line through `from` along the unit vector `direction` is at this height, if it
    /// gets that low. The distances are negative behind `from`.
    pub fn chord(&self, from: Vec3, direction: Vec3, height_km: f64) -> Option<Chord> {
        let rough = self.chord_of_grown(from, direction, height_km)?;
        if self.is_sphere() {
            return Some(rough);
        }
        // The grown ellipsoid lies under the true height by up to 1.4 mm a km, so grow it by that.
        let corrected = |distance_km: f64| {
            let shortfall_km = height_km - self.height_km(from + direction * distance_km);
            self.chord_of_grown(from, direction, height_km + shortfall_km).unwrap_or(rough)
        };
        Some(Chord {
            down_km: corrected(rough.down_km).down_km,
            up_km: corrected(rough.up_km).up_km,
        })
    }

    /// The chord of the ellipsoid whose semi-axes are both longer by `growth_km`.
    fn chord_of_grown(&self, from: Vec3, direction: Vec3, growth_km: f64) -> Option<Chord> {
        let radius_km = self.equator_km + growth_km;
        // Stretching z turns it into a sphere.
        let stretch = radius_km / (radius_km - self.flattening * self.equator_km);
        let [from, direction] = [from, direction].map(|v| Vec3 { z: v.z * stretch, ..v });
        let (moment, speed2) = (from.cross(direction), direction.dot(direction));
        let discriminant = radius_km * radius_km * speed2 - moment.dot(moment);
        let (middle_km, half_km) = (-from.dot(direction) / speed2, discriminant.sqrt() / speed2);
        (discriminant >= 0.0)
            .then_some(Chord { down_km: middle_km - half_km, up_km: middle_km + half_km })
    }
}

#[cfg(test)]
mod tests {
    use super::{Ellipsoid, Position};
    use crate::testing::{Seeded, assert_close};

    const WGS84: Ellipsoid = Ellipsoid::WGS84;

    #[test]
    fn the_axes_are_those_of_wgs84() {
        assert_close!(WGS84.point(Position::new(90.0, 0.0).up(), 0.0).z, 6_356.752_314_245, 1e-9);
        assert_close!(WGS84.point(Position::new(0.0, 90.0).up(), 10.0).y, 6388.137, 1e-9);
    }

    #[test]
    fn places_heights_and_chords_come_back_to_a_millimetre() {
        let mut random = Seeded(21);
        for _ in 0..2000 {
            let place = Position::new(random.between(-90.0, 90.0), random.between(-180.0, 180.0));
            let height_km = 40_000.0 * random.between(0.0, 1.0).powi(6);
            let point = WGS84.point(place.up(), height_km);
            assert_close!(WGS84.height_km(point), height_km, 1e-6);
            assert_close!(WGS84.place(point).distance_km(place), 0.0, 1e-6);

            let aim = place.axes().direction(random.between(0.0, 360.0), random.between(0.0, 90.0));
            let chord = WGS84.chord(point, aim, height_km + 100.0).unwrap();
            for distance_km in [chord.down_km, chord.up_km] {
                assert_close!(WGS84.height_km(point + aim * distance_km), height_km + 100.0, 1e-6);
            }
        }
    }
}
