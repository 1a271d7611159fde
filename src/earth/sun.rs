//! Where the Sun stands, by the low-precision formulas of the Astronomical Almanac.

use jiff::Timestamp;

use super::Position;
use crate::math::Vec3;

/// The Sun at one time, good to about 0.01° between 1950 and 2050.
#[derive(Debug, Clone, Copy)]
pub struct Sun {
    /// The Earth-centred unit vector towards the Sun.
    pub direction: Vec3,
    pub declination_deg: f64,
}

impl Sun {
    pub fn at(time: Timestamp) -> Self {
        const J2000_UNIX_S: f64 = 946_728_000.0;
        let days = (time.as_duration().as_secs_f64() - J2000_UNIX_S) / 86_400.0;
        let anomaly = (357.528 + 0.985_600_3 * days).to_radians();
        let longitude_deg =
            280.460 + 0.985_647_4 * days + 1.915 * anomaly.sin() + 0.020 * (2.0 * anomaly).sin();
        let (sin_longitude, x) = longitude_deg.to_radians().sin_cos();
        let (sin_tilt, cos_tilt) = (23.439 - 4e-7 * days).to_radians().sin_cos();
        let (y, z) = (cos_tilt * sin_longitude, sin_tilt * sin_longitude);
        let sidereal_deg = 280.460_618_37 + 360.985_647_366_29 * days;
        let (sin_turn, cos_turn) = sidereal_deg.to_radians().sin_cos();
        Self {
            direction: Vec3::new(x * cos_turn + y * sin_turn, y * cos_turn - x * sin_turn, z),
            declination_deg: z.asin().to_degrees(),
        }
    }

    /// The angle from the vertical, without refraction.
    pub fn zenith_deg(&self, at: Position) -> f64 {
        self.direction.angle_to(at.up()).to_degrees()
    }
}

#[cfg(test)]
mod tests {
    use super::{Position, Sun};
    use crate::testing::{assert_close, rows};

    #[test]
    fn agrees_with_an_independent_ephemeris() {
        // The ionosphere needs 0.05°.
        for row in rows(include_str!("../../tests/data/peaks.csv")) {
            let sun = Sun::at(row.text("time_utc").parse().unwrap());
            let place = Position::new(row.number("lat"), row.number("lon"));
            assert_close!(sun.zenith_deg(place), row.number("spec_sza"), 0.02);
            assert_close!(sun.declination_deg, row.number("spec_decl"), 0.02);
        }
    }
}
