//! Corrected geomagnetic latitude and magnetic local time, at a height of 300 km.
//!
//! `scripts/geomagnetic_table.py` traces IGRF field lines and fits a smooth map from each place to
//! the point that lies on the matching line of a centred dipole.

use super::{Igrf, Position, Sun, geographic_series, packed_number};
use crate::math::Vec3;

static TABLE: &[u8] = include_bytes!("../../data/geomagnetic.f32");
const POWERS: [usize; 9] = [9, 8, 7, 6, 5, 4, 3, 2, 1];
const TERMS: usize = 81;
const EPOCHS: usize = 14;
const FIRST_YEAR: f64 = 1900.0;
const EPOCH_STEP_YEARS: f64 = 10.0;

/// A dipole line's cos² of latitude at the ground, over that at 300 km.
const GROUND_RATIO: f64 = 6371.2 / 6671.2;

/// A place in corrected geomagnetic coordinates.
#[derive(Debug, Clone, Copy)]
pub struct MagneticPlace {
    pub lat_deg: f64,
    /// Magnetic local time as an angle: 0 at midnight and ±π at noon.
    pub time_rad: f64,
}

/// The corrected geomagnetic coordinates at one time.
#[derive(Debug, Clone)]
pub struct Geomagnetic {
    terms: Vec<Vec3>,
    /// The centred dipole's axes.
    axes: [Vec3; 3],
    midnight_rad: f64,
}

impl Geomagnetic {
    pub fn new(igrf: &Igrf, sun: &Sun) -> Self {
        let steps = ((igrf.year() - FIRST_YEAR) / EPOCH_STEP_YEARS).clamp(0.0, (EPOCHS - 1) as f64);
        let epoch = (steps as usize).min(EPOCHS - 2);
        let term = |epoch: usize, k: usize| {
            let part = |axis: usize| packed_number(TABLE, (3 * epoch + axis) * TERMS + k);
            Vec3::new(part(0), part(1), part(2))
        };
        let later = steps - epoch as f64;
        let terms: Vec<_> = (0..TERMS)
            .map(|k| term(epoch, k) * (1.0 - later) + term(epoch + 1, k) * later)
            .collect();
        let pole = igrf.dipole_pole().axes();
        let axes = [-pole.north, pole.east, pole.up];
        // As in AACGM, noon is the corrected longitude of the place under the Sun.
        let noon = geographic_series(&terms, &POWERS, sun.direction.z, sun.direction);
        let midnight_rad = (-noon.y).atan2(-noon.x);
        Self { terms, axes, midnight_rad }
    }

    /// The coordinates of the place with this unit vector.
    pub fn place(&self, up: Vec3) -> MagneticPlace {
        // Lines through 300 km reach the ground no nearer the equator than 12°, so the true
        // latitude jumps there. This width bridges the jump, and costs under 0.1° beyond 30°.
        const BRIDGE: f64 = 0.01;
        let aloft = self.aloft(up);
        let stretch =
            GROUND_RATIO + (1.0 - GROUND_RATIO) * (1.0 + BRIDGE) / (aloft.z * aloft.z + BRIDGE);
        MagneticPlace {
            lat_deg: (aloft.z * stretch.sqrt()).clamp(-1.0, 1.0).asin().to_degrees(),
            time_rad: aloft.y.atan2(aloft.x) - self.midnight_rad,
        }
    }

    /// The place that has these coordinates, which must lie poleward of about 40°.
    pub fn position(&self, place: MagneticPlace) -> Position {
        let cos_lat = place.lat_deg.to_radians().cos() / GROUND_RATIO.sqrt();
        let sin_lat = (1.0 - cos_lat * cos_lat).sqrt().copysign(place.lat_deg);
        let (sin_lon, cos_lon) = (place.time_rad + self.midnight_rad).sin_cos();
        let target = Vec3::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat);
        let [x, y, z] = self.axes;
        let to_earth = |v: Vec3| x * v.x + y * v.y + z * v.z;
        // The map is the dipole's rotation and a mild distortion, so plain iteration converges.
        let mut up = to_earth(target);
        for _ in 0..25 {
            up = (up + to_earth(target - self.aloft(up))).unit();
        }
        Position::under(up)
    }

    fn aloft(&self, up: Vec3) -> Vec3 {
        geographic_series(&self.terms, &POWERS, up.z, up).unit()
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, TAU};

    use super::{Geomagnetic, Igrf, MagneticPlace, Position, Sun};
    use crate::testing::{Seeded, assert_close, rows};

    fn at(time: &str) -> Geomagnetic {
        let time = time.parse().unwrap();
        Geomagnetic::new(&Igrf::at(time), &Sun::at(time))
    }

    fn hours_apart(a_rad: f64, b_rad: f64) -> f64 {
        ((a_rad - b_rad + PI).rem_euclid(TAU) - PI).abs() * 24.0 / TAU
    }

    #[test]
    fn agrees_with_aacgm() {
        // The trough and the oval, each some degrees wide, lie poleward of 45°. Lower down only
        // the storm factor uses the latitude, on nodes 20° apart, and AACGM itself breaks down
        // over the Atlantic. The oval moves by under 0.5° in 0.2 hours of local time.
        for (from_deg, tolerance_deg, tolerance_h) in [(45.0, 0.5, 0.2), (25.0, 2.5, 0.2)] {
            let (mut count, mut worst_deg, mut worst_h) = (0, 0.0f64, 0.0f64);
            for row in rows(include_str!("../../tests/data/peaks.csv")) {
                if row.text("aacgm_lat").is_empty() || row.number("aacgm_lat").abs() < from_deg {
                    continue;
                }
                let up = Position::new(row.number("lat"), row.number("lon")).up();
                let ours = at(row.text("time_utc")).place(up);
                let theirs_rad = row.number("aacgm_mlt") * TAU / 24.0;
                worst_deg = worst_deg.max((ours.lat_deg - row.number("aacgm_lat")).abs());
                worst_h = worst_h.max(hours_apart(ours.time_rad, theirs_rad));
                count += 1;
            }
            println!("AACGM from {from_deg}°, {count} places: {worst_deg:.2}°, {worst_h:.3} h");
            assert!(count > 50 && worst_deg < tolerance_deg && worst_h < tolerance_h);
        }
    }

    #[test]
    fn position_undoes_place() {
        let mut random = Seeded(2);
        for time in ["1900-01-01T00:00Z", "1991-07-15T18:00Z", "2100-03-01T07:00Z"] {
            let coordinates = at(time);
            for _ in 0..200 {
                let lat_deg = random.between(45.0, 88.0).copysign(random.between(-1.0, 1.0));
                let wanted = MagneticPlace { lat_deg, time_rad: random.between(0.0, TAU) };
                let found = coordinates.place(coordinates.position(wanted).up());
                assert_close!(found.lat_deg, lat_deg, 0.05);
                assert_close!(hours_apart(found.time_rad, wanted.time_rad), 0.0, 1e-3);
            }
        }
    }
}
