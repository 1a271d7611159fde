//! HLISM exactly as PIM 1.7 computes it, at the model's own heights, but for PIM's faulty time weights.

use std::f64::consts::PI;

use super::conditions::{Case, HeightProfile, Hemisphere, HlismDrivers, latitude_polynomials};
use super::coordinates::CoordinateTable;
use super::database::Database;
use super::merge::merge;
use crate::earth::Position;

/// The fits cover this magnetic latitude and all above it.
pub const LOWEST_LAT_DEG: f64 = 51.0;

#[derive(Debug)]
pub struct HlismAsPublished {
    pub conditions: HlismDrivers,
    table: CoordinateTable,
    midnight_lon_deg: f64,
    /// The four corners of each hemisphere.
    cases: [[Case; 4]; 2],
}

/// The natural logarithms of the densities in cm⁻³.
pub struct IonProfiles {
    /// NO⁺ and O₂⁺ together.
    pub molecular: HeightProfile,
    pub oxygen: HeightProfile,
}

impl HlismAsPublished {
    pub fn new(database: &Database, conditions: HlismDrivers) -> Self {
        let cases = Hemisphere::BOTH.map(|hemisphere| {
            let corners = conditions.corners(hemisphere, conditions.is_equinox());
            corners.map(|name| conditions.case(database, &name, false))
        });
        let table = database.table.clone();
        Self { midnight_lon_deg: conditions.midnight_lon_deg(&table), conditions, table, cases }
    }

    /// Magnetic latitude in degrees and magnetic local time in hours.
    pub fn magnetic(&self, at: Position) -> (f64, f64) {
        let (lat_deg, lon_deg) = self.table.magnetic_deg(at);
        (lat_deg, ((lon_deg - self.midnight_lon_deg) / 15.0).rem_euclid(24.0))
    }

    pub fn layers(&self, at: Position) -> IonProfiles {
        let (lat_deg, local_time_h) = self.magnetic(at);
        // The polynomials are evaluated only at the nodes, every 2°, and interpolated linearly.
        let steps = (lat_deg.abs().clamp(LOWEST_LAT_DEG, 89.0) - LOWEST_LAT_DEG) / 2.0;
        let [below, above] = [0.0, 1.0]
            .map(|next| latitude_polynomials(LOWEST_LAT_DEG + 2.0 * (steps.floor() + next)));
        let latitude = std::array::from_fn(|n| below[n] + steps.fract() * (above[n] - below[n]));
        let mut local_time = [0.5; 9];
        for p in 1..=4 {
            (local_time[4 + p], local_time[p]) = (p as f64 * PI * local_time_h / 12.0).sin_cos();
        }
        let ions = self.cases[Hemisphere::of(lat_deg) as usize].each_ref().map(|case| {
            let amplitudes = case.amplitudes(&latitude, &local_time);
            [0, 1, 2].map(|ion| case.ln_density(&amplitudes, ion))
        });
        IonProfiles {
            molecular: merge(&ions.map(|[_, no, o2]| ln_sum(&no, &o2)), &self.conditions),
            oxygen: merge(&ions.map(|[oxygen, ..]| oxygen), &self.conditions),
        }
    }
}

/// The logarithm of the sum of two densities, from their logarithms.
pub fn ln_sum(a: &HeightProfile, b: &HeightProfile) -> HeightProfile {
    std::array::from_fn(|i| a[i].max(b[i]) + (-(a[i] - b[i]).abs()).exp().ln_1p())
}
