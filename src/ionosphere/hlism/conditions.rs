//! Which simulated cases stand for a time, flux and Kp, and with what weights.

use std::f64::consts::TAU;

use jiff::tz::Offset;

use super::coordinates::CoordinateTable;
use super::database::{Database, FUNCTIONS, HEIGHTS, TERMS};
use crate::earth::Position;
use crate::ionosphere::Drivers;
use crate::{Error, ErrorKind, Result};

/// HLISM's equinox lasts while the Sun's declination is smaller than this.
pub const EQUINOX_DECLINATION_DEG: f64 = 11.75;
/// The case and the UT node (11 UT) at which the published coefficients are wrong.
const BAD_CASE: (&str, usize) = ("nhelhde", 5);
const UT_NODES: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hemisphere {
    North,
    South,
}

impl Hemisphere {
    pub const BOTH: [Self; 2] = [Self::North, Self::South];

    pub fn of(lat_deg: f64) -> Self {
        if lat_deg >= 0.0 { Self::North } else { Self::South }
    }
}

/// The drivers in HLISM's terms.
#[derive(Debug, Clone)]
pub struct HlismDrivers {
    day_of_year: f64,
    ut_h: f64,
    pub declination_deg: f64,
    by_positive: bool,
    kp_levels: [char; 2],
    flux_levels: [char; 2],
    /// The weight of the upper Kp level.
    pub kp_weight: f64,
    /// The weight of the upper flux level. It exceeds 1 above a flux of 210.
    pub flux_weight: f64,
}

impl HlismDrivers {
    pub fn new(drivers: &Drivers) -> Result<Self> {
        let by_positive = drivers.by_positive.ok_or_else(|| {
            Error::new(
                ErrorKind::Invalid,
                "HLISM needs the sign of the interplanetary field's By component: \"+\" or \"-\"",
            )
        })?;
        let utc = Offset::UTC.to_datetime(drivers.time);
        let day_of_year = f64::from(utc.day_of_year());
        let ut_h = utc.time().duration_since(jiff::civil::Time::midnight()).as_secs_f64() / 3600.0;
        let orbit = TAU * (day_of_year - 80.0 + (ut_h - 12.0) / 24.0) / 365.4;
        let (kp_levels, kp_weight) = bracket(drivers.kp, [1.0, 3.5, 6.0]);
        let (flux_levels, flux_weight) = bracket(drivers.f107, [70.0, 130.0, 210.0]);
        Ok(Self {
            day_of_year,
            ut_h,
            declination_deg: (23.5f64.to_radians().sin() * orbit.sin()).asin().to_degrees(),
            by_positive,
            kp_levels,
            flux_levels,
            kp_weight: kp_weight.min(1.0),
            flux_weight,
        })
    }

    /// The magnetic longitude of the point opposite the Sun, where magnetic local time is zero.
    pub fn midnight_lon_deg(&self, table: &CoordinateTable) -> f64 {
        let lat_deg = 23.45 * (TAU * (self.day_of_year + 10.0) / 365.0).cos();
        table.magnetic_deg(Position::new(lat_deg, 360.0 - 15.0 * self.ut_h)).1
    }

    pub fn is_equinox(&self) -> bool {
        self.declination_deg.abs() < EQUINOX_DECLINATION_DEG
    }

    /// The four cases around the drivers, lower Kp first and within that lower flux first.
    pub fn corners(&self, hemisphere: Hemisphere, equinox: bool) -> [String; 4] {
        let season = match (equinox, Hemisphere::of(self.declination_deg) == hemisphere) {
            (true, _) => 'e',
            (false, true) => 's',
            (false, false) => 'w',
        };
        let side = if hemisphere == Hemisphere::North { 'n' } else { 's' };
        let convection = if self.by_positive { "bc" } else { "de" };
        std::array::from_fn(|corner| {
            let (kp, flux) = (self.kp_levels[corner / 2], self.flux_levels[corner % 2]);
            format!("{side}h{season}{kp}{flux}{convection}")
        })
    }

    /// The weights of the four corners, given that of the upper flux level.
    pub fn corner_weights(&self, flux_weight: f64) -> [f64; 4] {
        let (k, t) = (self.kp_weight, flux_weight);
        [(1.0 - k) * (1.0 - t), (1.0 - k) * t, k * (1.0 - t), k * t]
    }

    /// The two UT nodes around the time, with their weights. Node l is at 2l + 1 hours.
    fn ut_nodes(&self) -> [(usize, f64); 2] {
        let steps = ((self.ut_h - 1.0) / 2.0).rem_euclid(UT_NODES as f64);
        let (node, weight) = (steps as usize, steps.fract());
        [(node % UT_NODES, 1.0 - weight), ((node + 1) % UT_NODES, weight)]
    }

    /// Whether the bad node has any weight in the north, when the equinox cases are used.
    pub fn touches_bad_node(&self) -> bool {
        let corners = self.corners(Hemisphere::North, true);
        let mut corners = corners.iter().zip(self.corner_weights(self.flux_weight));
        corners.any(|(name, weight)| name == BAD_CASE.0 && weight != 0.0)
            && self.ut_nodes().iter().any(|&(node, weight)| node == BAD_CASE.1 && weight > 0.0)
    }

    /// One case at this time. With `mend`, the mean of its neighbours in time replaces the bad node.
    pub fn case(&self, database: &Database, name: &str, mend: bool) -> Case {
        let mut nodes = Vec::new();
        for (node, weight) in self.ut_nodes() {
            if mend && (name, node) == BAD_CASE {
                nodes.extend([(node - 1, weight / 2.0), (node + 1, weight / 2.0)]);
            } else {
                nodes.push((node, weight));
            }
        }
        let mut case = Case {
            coefficients: vec![[0.0; AMPLITUDES]; TERMS],
            height_functions: vec![[0.0; HEIGHTS]; AMPLITUDES],
        };
        for amplitude in 0..AMPLITUDES {
            let (ion, m) = (&database.case(name)[amplitude / FUNCTIONS], amplitude % FUNCTIONS);
            case.height_functions[amplitude] =
                std::array::from_fn(|i| f64::from(ion.height_functions[m * HEIGHTS + i]));
            for &(node, weight) in &nodes {
                let published = &ion.coefficients[(node * FUNCTIONS + m) * TERMS..];
                for (term, &value) in case.coefficients.iter_mut().zip(published) {
                    term[amplitude] += weight * f64::from(value);
                }
            }
        }
        case
    }
}

/// The letters of the two simulated levels around a value, and the weight of the upper one.
fn bracket(value: f64, [low, middle, high]: [f64; 3]) -> ([char; 2], f64) {
    if value < middle {
        (['l', 'm'], ((value - low) / (middle - low)).max(0.0))
    } else {
        (['m', 'h'], (value - middle) / (high - middle))
    }
}

/// Six height functions for each of O⁺, NO⁺ and O₂⁺.
pub const AMPLITUDES: usize = 3 * FUNCTIONS;

/// A quantity at each of the model's heights.
pub type HeightProfile = [f64; HEIGHTS];

/// One simulated case, frozen at one time.
#[derive(Debug)]
pub struct Case {
    /// For each term, its share in each amplitude.
    coefficients: Vec<[f64; AMPLITUDES]>,
    /// The function that each amplitude multiplies.
    pub height_functions: Vec<HeightProfile>,
}

impl Case {
    /// The amplitudes at a place, from its latitude polynomials and its Fourier terms.
    #[inline(always)]
    pub fn amplitudes(&self, latitude: &[f64; 9], local_time: &[f64; 9]) -> [f64; AMPLITUDES] {
        let mut amplitudes = [0.0; AMPLITUDES];
        for (u, rows) in latitude.iter().zip(self.coefficients.chunks_exact(9)) {
            for (t, row) in local_time.iter().zip(rows) {
                let term = u * t;
                for i in 0..AMPLITUDES {
                    amplitudes[i] += term * row[i];
                }
            }
        }
        amplitudes
    }

    /// The natural logarithm of one ion's density in cm⁻³.
    #[inline(always)]
    pub fn ln_density(&self, amplitudes: &[f64; AMPLITUDES], ion: usize) -> HeightProfile {
        let start = ion * FUNCTIONS;
        combine(&amplitudes[start..], &self.height_functions[start..])
    }
}

/// The sum of six functions of height, each times its amplitude.
#[inline(always)]
pub fn combine(amplitudes: &[f64], functions: &[HeightProfile]) -> HeightProfile {
    let mut sum = [0.0; HEIGHTS];
    for (amplitude, function) in amplitudes[..FUNCTIONS].iter().zip(&functions[..FUNCTIONS]) {
        for i in 0..HEIGHTS {
            sum[i] += amplitude * function[i];
        }
    }
    sum
}

/// The monic polynomials that are orthogonal on the 20 latitude nodes, 51° to 89°.
#[inline(always)]
pub fn latitude_polynomials(lat_deg: f64) -> [f64; 9] {
    let x = (lat_deg - 70.0) / 20.0;
    let mut u = [1.0; 9];
    u[1] = x;
    for n in 1..8 {
        let n2 = (n * n) as f64;
        u[n + 1] = x * u[n] - 0.01 * n2 * (400.0 - n2) / (4.0 * (4.0 * n2 - 1.0)) * u[n - 1];
    }
    u
}
