//! The International Geomagnetic Reference Field, 14th generation.
//!
//! The field is summed from solid harmonics in Cartesian coordinates, by Cunningham's recurrences,
//! so it needs no trigonometry and the poles are ordinary points.

use std::sync::LazyLock;

use jiff::Timestamp;

use super::{Ellipsoid, LocalAxes, Position};
use crate::Warning;
use crate::math::simd::{Engine, Real, vectorised};
use crate::math::{Vec3, map_points};

/// The gyrofrequency of an electron, e/2πm.
pub const GYRO_MHZ_PER_NT: f64 = 2.799_249e-5;

const REFERENCE_RADIUS_KM: f64 = 6371.2;
const DEGREE: usize = 13;
/// The gradient of a harmonic of the potential is made of harmonics one degree higher.
const ORDERS: usize = DEGREE + 2;
const EPOCHS: usize = 27;
const EPOCH_STEP_YEARS: f64 = 5.0;
const FIRST_YEAR: f64 = 1900.0;
const LAST_YEAR: f64 = 2030.0;
/// The last secular variation is carried on to this year; a straight line means nothing beyond.
const FROZEN_YEAR: f64 = 2050.0;

/// One Gauss coefficient at every epoch, scaled for unnormalised harmonics.
struct Coefficient {
    n: usize,
    m: usize,
    is_sine: bool,
    values_nt: Vec<f64>,
}

static COEFFICIENTS: LazyLock<Vec<Coefficient>> = LazyLock::new(|| {
    let lines = include_str!("../../data/igrf14.shc").lines().filter(|line| !line.starts_with('#'));
    let read = |line: &str| {
        let numbers: Vec<f64> =
            line.split_whitespace().map(|word| word.parse().expect("IGRF holds numbers")).collect();
        let (n, m) = (numbers[0] as usize, numbers[1].abs() as usize);
        let factorials: f64 = (n - m + 1..=n + m).map(|k| k as f64).product();
        let schmidt = if m == 0 { 1.0 } else { (2.0 / factorials).sqrt() };
        let values_nt = numbers[2..].iter().map(|value| value * schmidt).collect();
        Coefficient { n, m, is_sine: numbers[1] < 0.0, values_nt }
    };
    lines.skip(2).map(read).collect()
});

/// The two factors of the recurrence that raises the degree to n, by `[m][n]`.
const RECURRENCE: [[(f64, f64); ORDERS]; ORDERS] = {
    let mut factors = [[(0.0, 0.0); ORDERS]; ORDERS];
    let mut i = 0;
    while i < ORDERS * ORDERS {
        let (m, n) = (i / ORDERS, i % ORDERS);
        if n > m {
            let span = (n - m) as f64;
            factors[m][n] = ((2 * n - 1) as f64 / span, (n + m - 1) as f64 / span);
        }
        i += 1;
    }
    factors
};

/// The main field at one time.
#[derive(Debug, Clone)]
pub struct Igrf {
    year: f64,
    /// What the cosine and the sine harmonic of `[m][n]` each add to the field, in nT.
    weights: Box<[[[Vec3; 2]; ORDERS]; ORDERS]>,
    /// Points to the northern pole of the centred dipole.
    dipole_axis: Vec3,
}

impl Igrf {
    pub fn at(time: Timestamp) -> Self {
        let year = decimal_year(time);
        let steps = (year.clamp(FIRST_YEAR, FROZEN_YEAR) - FIRST_YEAR) / EPOCH_STEP_YEARS;
        let epoch = (steps as usize).min(EPOCHS - 2);
        let mut weights = Box::new([[[Vec3::default(); 2]; ORDERS]; ORDERS]);
        let mut dipole = Vec3::default();
        for &Coefficient { n, m, is_sine, ref values_nt } in COEFFICIENTS.iter() {
            let (before, after) = (values_nt[epoch], values_nt[epoch + 1]);
            let value = before + (after - before) * (steps - epoch as f64);
            let (same, other) = (usize::from(is_sine), usize::from(!is_sine));
            let turned = if is_sine { -value } else { value };
            let (rise, fall) = ((n - m + 1) as f64, (n - m + 2) as f64);
            let half = if m == 0 { 1.0 } else { 0.5 };
            weights[m][n + 1][same].z += rise * value;
            weights[m + 1][n + 1][same].x += half * value;
            weights[m + 1][n + 1][other].y += half * turned;
            if m > 0 {
                weights[m - 1][n + 1][same].x -= half * rise * fall * value;
                weights[m - 1][n + 1][other].y += half * rise * fall * turned;
            }
            match (n, m, is_sine) {
                (1, 0, _) => dipole.z = value,
                (1, 1, false) => dipole.x = value,
                (1, 1, true) => dipole.y = value,
                _ => {}
            }
        }
        Self { year, weights, dipole_axis: -dipole.unit() }
    }

    /// The field at an Earth-centred point, in the same axes.
    pub fn field_nt(&self, point_km: Vec3) -> Vec3 {
        self.sum_nt(point_km)
    }

    /// The same at several points, which SIMD takes side by side.
    pub fn fields_nt(&self, points_km: &[Vec3]) -> Vec<Vec3> {
        let fields_nt = vectorised!(Engine::default(), zero => {
            map_points(zero, points_km, #[inline(always)] |point_km| {
                let Vec3 { x, y, z } = self.sum_nt(point_km);
                [x, y, z]
            })
        });
        fields_nt.into_iter().map(|[x, y, z]| Vec3::new(x, y, z)).collect()
    }

    #[inline(always)]
    fn sum_nt<R: Real>(&self, point_km: Vec3<R>) -> Vec3<R> {
        let zero = point_km.x.splat(0.0);
        let scale = zero.splat(REFERENCE_RADIUS_KM) / point_km.dot(point_km);
        let (p, ratio2) = (point_km * scale, scale * REFERENCE_RADIUS_KM);
        let (mut cosine, mut sine) = (ratio2.sqrt(), zero);
        let mut field = Vec3::new(zero, zero, zero);
        for m in 0..ORDERS {
            let weights = &self.weights[m];
            let mut sums = [weights[m][0].splat(zero), weights[m][1].splat(zero)];
            let (mut lower, mut harmonic) = (zero, zero.splat(1.0));
            for n in m + 1..ORDERS {
                let (a, b) = RECURRENCE[m][n];
                (lower, harmonic) = (harmonic, (p.z * a).fma(harmonic, ratio2 * -b * lower));
                sums[0] = sums[0] + weights[n][0].splat(zero) * harmonic;
                sums[1] = sums[1] + weights[n][1].splat(zero) * harmonic;
            }
            field = field + sums[0] * cosine + sums[1] * sine;
            let odd = (2 * m + 1) as f64;
            (cosine, sine) = ((p.x * cosine - p.y * sine) * odd, (p.x * sine + p.y * cosine) * odd);
        }
        field
    }

    /// The field at a height above the WGS-84 ellipsoid, with the place's latitude read as geodetic.
    pub fn geodetic_field_nt(&self, place: &LocalAxes, height_km: f64) -> Vec3 {
        self.field_nt(Ellipsoid::WGS84.point(place.up, height_km))
    }

    /// The northern pole of the centred dipole.
    pub fn dipole_pole(&self) -> Position {
        Position::under(self.dipole_axis)
    }

    /// The time, with its fraction of a year.
    pub(super) fn year(&self) -> f64 {
        self.year
    }

    /// Says so if the time lies outside the years that IGRF-14 covers.
    pub fn warning(&self) -> Option<Warning> {
        let treatment = if self.year < FIRST_YEAR {
            format!("extrapolated by keeping that of {FIRST_YEAR}")
        } else if self.year > FROZEN_YEAR {
            format!("extrapolated to {FROZEN_YEAR} and kept at that")
        } else if self.year > LAST_YEAR {
            "extrapolated at its last rate of change".into()
        } else {
            return None;
        };
        let message = format!(
            "IGRF-14 covers {FIRST_YEAR} to {LAST_YEAR}; the magnetic field of {} is {treatment}",
            self.year.floor()
        );
        Some(Warning::new("magnetic_field_extrapolated", message))
    }
}

fn decimal_year(time: Timestamp) -> f64 {
    let utc = jiff::tz::Offset::UTC.to_datetime(time);
    let days = f64::from(utc.day_of_year() - 1) + f64::from(utc.hour()) / 24.0;
    f64::from(utc.year()) + days / f64::from(utc.days_in_year())
}

#[cfg(test)]
mod tests {
    use super::{Igrf, Position, REFERENCE_RADIUS_KM};
    use crate::testing::{assert_close, rows};

    fn on(date: &str) -> Igrf {
        Igrf::at(format!("{date}T00:00Z").parse().unwrap())
    }

    #[test]
    fn agrees_with_ppigrf_to_one_nanotesla() {
        let mut worst_nt = 0.0f64;
        for row in rows(include_str!("../../tests/data/igrf14.csv")) {
            let (igrf, height_km) = (on(row.text("date")), row.number("alt_km"));
            let axes = Position::new(row.number("lat"), row.number("lon")).axes();
            let sphere = igrf.field_nt(axes.up * (REFERENCE_RADIUS_KM + height_km));
            let geodetic = igrf.geodetic_field_nt(&axes, height_km);
            for (column, ours_nt) in [
                ("sphere_br_nt", sphere.dot(axes.up)),
                ("sphere_btheta_nt", -sphere.dot(axes.north)),
                ("sphere_bphi_nt", sphere.dot(axes.east)),
                ("geodetic_north_nt", geodetic.dot(axes.north)),
                ("geodetic_east_nt", geodetic.dot(axes.east)),
                ("geodetic_down_nt", -geodetic.dot(axes.up)),
            ] {
                assert_close!(ours_nt, row.number(column), 1.0, "{column} {}", row.text("date"));
                worst_nt = worst_nt.max((ours_nt - row.number(column)).abs());
            }
        }
        println!("IGRF against ppigrf: worst component {worst_nt:.2} nT");
    }

    #[test]
    fn the_dipole_pole_is_where_it_was_published_for_2020() {
        let pole = on("2020-01-01").dipole_pole();
        assert_close!(pole.lat_deg, 80.6, 0.05);
        assert_close!(pole.lon_deg, -72.7, 0.05);
    }

    #[test]
    fn years_outside_the_model_warn_and_stay_earthlike() {
        assert_eq!(on("2029-12-31").warning(), None);
        for date in ["0001-01-01", "1899-06-01", "2035-01-01", "9999-01-01"] {
            let igrf = on(date);
            assert!(igrf.warning().unwrap().message.contains("extrapolated"));
            let at_pole = igrf.field_nt(Position::new(90.0, 0.0).up() * REFERENCE_RADIUS_KM);
            assert_close!(at_pole.norm(), 57_000.0, 2_000.0);
        }
    }
}
