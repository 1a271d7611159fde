//! The CCIR numerical maps (Jones and Gallet 1962; ITU-R P.1239) and their coordinates.

use std::f64::consts::{PI, TAU};

use jiff::Timestamp;
use jiff::civil::DateTime;

use super::smooth::blunt;
use crate::earth::{Ellipsoid, Igrf, LocalAxes, Position, geographic_series, packed_number};
use crate::math::Vec3;

/// Cited: the CCIR coefficients of foF2 and M(3000)F2 (Jones and Gallet 1962; ITU-R P.1239).
static CCIR: &[u8] = include_bytes!("../../../data/ccir.f32");
/// Cited: the coefficients of foEs (Leftin, Ostrow and Preston 1968).
static SPORADIC_E: &[u8] = include_bytes!("../../../data/sporadic_e.f32");

/// Where a map lies within each month of its table, and its shape.
pub struct Layout {
    table: &'static [u8],
    start: usize,
    /// How many powers of sin(modip) go with each harmonic of longitude.
    powers: &'static [usize],
    diurnal_terms: usize,
    /// The values of the solar index for which the two sets of coefficients hold.
    levels: [f64; 2],
}

const fn ccir(start: usize, powers: &'static [usize], diurnal_terms: usize) -> Layout {
    Layout { table: CCIR, start, powers, diurnal_terms, levels: [0.0, 100.0] }
}

const fn sporadic_e(start: usize, powers: &'static [usize], diurnal_terms: usize) -> Layout {
    Layout { table: SPORADIC_E, start, powers, diurnal_terms, levels: [10.0, 180.0] }
}

/// Cited: the shape of the map in ITU-R P.1239.
pub const FOF2: Layout = ccir(0, &[12, 12, 9, 5, 2, 1, 1, 1, 1], 13);
/// Cited: the shape of the map in ITU-R P.1239.
pub const M3000: Layout = ccir(1976, &[7, 8, 6, 3, 2, 1, 1], 9);
/// Cited: the shapes of the maps of the upper decile, the median and the lower decile (Leftin, Ostrow
/// and Preston 1968).
pub const FOES: [Layout; 3] = [
    sporadic_e(0, &[11, 12, 6, 3, 1], 5),
    sporadic_e(550, &[11, 13, 7, 3, 1, 1], 7),
    sporadic_e(1404, &[11, 13, 7, 1, 1], 5),
];

pub fn utc(time: Timestamp) -> DateTime {
    jiff::tz::Offset::UTC.to_datetime(time)
}

pub fn hour_of_day(time: Timestamp) -> f64 {
    time.as_duration().as_secs_f64().rem_euclid(86_400.0) / 3600.0
}

/// One map, collapsed to a single time and solar level.
#[derive(Debug, Clone)]
pub struct Map {
    terms: Vec<f64>,
    powers: &'static [usize],
}

impl Map {
    pub fn new(layout: &Layout, time: Timestamp, solar_index: f64) -> Self {
        let Layout { table, start, powers, diurnal_terms, levels: [low, high] } = *layout;
        let angle = TAU * hour_of_day(time) / 24.0 - PI;
        let mut diurnal = vec![1.0];
        for harmonic in 1..=diurnal_terms / 2 {
            diurnal.extend(<[f64; 2]>::from((harmonic as f64 * angle).sin_cos()));
        }
        let count = 2 * powers.iter().sum::<usize>() - powers[0];
        let per_month = table.len() / size_of::<f32>() / 12;
        let active = (solar_index - low) / (high - low);
        let mut terms = vec![0.0; count];
        for (month, month_weight) in nearest_months(time) {
            for (level, level_weight) in [1.0 - active, active].into_iter().enumerate() {
                for (k, term) in terms.iter_mut().enumerate() {
                    let first = month * per_month + start + (level * count + k) * diurnal_terms;
                    let products =
                        diurnal.iter().zip(first..).map(|(d, i)| d * packed_number(table, i));
                    *term += month_weight * level_weight * products.sum::<f64>();
                }
            }
        }
        Self { terms, powers }
    }

    pub fn value(&self, place: &MapPlace) -> f64 {
        geographic_series(&self.terms, self.powers, place.sin_modip, place.up)
    }
}

/// The two months (from 0) either side of a day, with their weights. A map belongs to the 15th.
fn nearest_months(time: Timestamp) -> [(usize, f64); 2] {
    let date = utc(time).date();
    let (month, past) = (date.month() as usize - 1, f64::from(date.day() - 15));
    let (other, span) = if past >= 0.0 {
        ((month + 1) % 12, date.days_in_month())
    } else {
        let previous = date.first_of_month().yesterday();
        ((month + 11) % 12, previous.map_or(31, jiff::civil::Date::day))
    };
    let weight = past.abs() / f64::from(span);
    [(month, 1.0 - weight), (other, weight)]
}

/// Cited: the height at which the maps take the magnetic dip (ITU-R P.1239).
const DIP_HEIGHT_KM: f64 = 300.0;

/// A place in the coordinates that the maps and the layer formulas use.
#[derive(Debug, Clone, Copy)]
pub struct MapPlace {
    pub up: Vec3,
    pub cos_lat: f64,
    /// The sine of Rawer's modified dip.
    pub sin_modip: f64,
    pub dip_lat_deg: f64,
}

impl MapPlace {
    pub fn new(axes: &LocalAxes, igrf: &Igrf) -> Self {
        Self::in_field(axes.up, igrf.geodetic_field_nt(axes, DIP_HEIGHT_KM))
    }

    /// The same for several places, which is quicker than one at a time.
    pub fn each(places: &[Position], igrf: &Igrf) -> Vec<Self> {
        let ups: Vec<Vec3> = places.iter().map(|at| at.up()).collect();
        let points_km: Vec<Vec3> =
            ups.iter().map(|&up| Ellipsoid::WGS84.point(up, DIP_HEIGHT_KM)).collect();
        let fields_nt = igrf.fields_nt(&points_km);
        ups.into_iter().zip(fields_nt).map(|(up, field_nt)| Self::in_field(up, field_nt)).collect()
    }

    fn in_field(up: Vec3, field_nt: Vec3) -> Self {
        /// Chosen: cos φ comes to a point at the poles, and so does the dip at the dip poles. The
        /// points are rounded over this angle, about 60 km, which is far finer than the maps.
        const TIP_RAD: f64 = 0.01;
        let down = -field_nt.unit().dot(up);
        let level = blunt(1.0 - down * down, TIP_RAD);
        let cos_lat = blunt(up.x * up.x + up.y * up.y, TIP_RAD);
        let dip_rad = down.atan2(level);
        Self {
            up,
            cos_lat,
            sin_modip: dip_rad / (dip_rad * dip_rad + cos_lat).sqrt(),
            dip_lat_deg: down.atan2(2.0 * level).to_degrees(),
        }
    }
}
