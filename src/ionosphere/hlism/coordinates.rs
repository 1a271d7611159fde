//! Corrected geomagnetic coordinates: as HLISM tabulates them, and as a smooth fit to that table.

use std::sync::Arc;

use nalgebra::DMatrix;
use num_complex::Complex64;

use crate::earth::Position;
use crate::math::least_squares;

const COLUMNS: usize = 36;
const NORTH_POLE: [f64; 2] = [81.6, 169.8];
const SOUTH_POLE: [f64; 2] = [-74.5, 17.3];

/// Magnetic latitude and longitude every 2° of latitude from the North Pole and 10° of longitude.
#[derive(Debug, Clone)]
pub struct CoordinateTable(Arc<[[f64; 2]]>);

impl CoordinateTable {
    /// Adds the poles to the 89 rows of the file.
    pub fn new(rows: &[[f64; 2]]) -> Self {
        Self([&[NORTH_POLE; COLUMNS], rows, &[SOUTH_POLE; COLUMNS]].concat().into())
    }

    /// Magnetic latitude and longitude in degrees, by bilinear interpolation.
    pub fn magnetic_deg(&self, at: Position) -> (f64, f64) {
        let (down, across) = ((90.0 - at.lat_deg) / 2.0, at.lon_deg.rem_euclid(360.0) / 10.0);
        let (row, column) = ((down as usize).min(89), (across as usize).min(COLUMNS - 1));
        let (u, v) = (down - row as f64, across - column as f64);
        let corners = [(0, 0), (0, 1), (1, 0), (1, 1)]
            .map(|(r, c)| self.0[(row + r) * COLUMNS + (column + c) % COLUMNS]);
        let weights = [(1.0 - u) * (1.0 - v), (1.0 - u) * v, u * (1.0 - v), u * v];
        let largest = corners.iter().map(|corner| corner[1]).fold(0.0, f64::max);
        let (mut lat_deg, mut lon_deg) = (0.0, 0.0);
        for ([lat, lon], weight) in corners.into_iter().zip(weights) {
            lat_deg += weight * lat;
            lon_deg += weight * if largest - lon > 180.0 { lon + 360.0 } else { lon };
        }
        (lat_deg, lon_deg.rem_euclid(360.0))
    }
}

const DEGREE: usize = 8;
const MONOMIALS: usize = (DEGREE + 1) * (DEGREE + 2) / 2;
/// The fit covers the caps beyond this geographic latitude. Their rims are below 37° magnetic,
/// which is well equatorward of anywhere that HLISM is used.
const CAP_LAT_DEG: f64 = 24.0;

/// For each hemisphere, a polynomial on the stereographic plane that follows the table.
///
/// It has none of the table's faults: the creases at cell edges, the jumps of longitude beside the
/// magnetic poles and the two mistyped entries.
#[derive(Debug, Clone)]
pub struct SmoothCoordinates([[Complex64; MONOMIALS]; 2]);

impl SmoothCoordinates {
    pub fn fit(table: &CoordinateTable) -> Self {
        Self([1.0, -1.0].map(|sign| {
            let (mut design, mut data) = (Vec::new(), Vec::new());
            for (index, &[lat_deg, lon_deg]) in table.0.iter().enumerate() {
                let (row, column) = ((index / COLUMNS) as f64, (index % COLUMNS) as f64);
                let at = Position::new(90.0 - 2.0 * row, 10.0 * column);
                if sign * at.lat_deg < CAP_LAT_DEG {
                    continue;
                }
                // The rim only has to keep the polynomial from swinging, so its errors count less.
                let weight = if sign * lat_deg > 40.0 { 1.0 } else { 0.1 };
                let datum = Complex64::from_polar(90.0 - sign * lat_deg, lon_deg.to_radians());
                design.extend(monomials(at).map(|term| weight * term));
                data.extend([weight * datum.re, weight * datum.im]);
            }
            let count = data.len() / 2;
            let parts = least_squares(
                &DMatrix::from_row_slice(count, MONOMIALS, &design),
                &DMatrix::from_row_slice(count, 2, &data),
            );
            std::array::from_fn(|term| Complex64::new(parts[(term, 0)], parts[(term, 1)]))
        }))
    }

    /// The place as seen from the nearer magnetic pole: the modulus is the magnetic colatitude in
    /// degrees and the argument the magnetic longitude. There is none at low latitudes.
    pub fn polar_deg(&self, at: Position) -> Option<Complex64> {
        let coefficients = &self.0[usize::from(at.lat_deg < 0.0)];
        (at.lat_deg.abs() >= CAP_LAT_DEG)
            .then(|| coefficients.iter().zip(monomials(at)).map(|(c, term)| c * term).sum())
    }
}

fn monomials(at: Position) -> [f64; MONOMIALS] {
    let up = at.up();
    // Puts the rim of the cap near the unit circle, which keeps the equations well conditioned.
    let scale = 1.5 / (1.0 + up.z.abs());
    let mut terms = [0.0; MONOMIALS];
    let (mut next, mut x_power) = (0, 1.0);
    for x_degree in 0..=DEGREE {
        let mut term = x_power;
        for _ in x_degree..=DEGREE {
            terms[next] = term;
            term *= scale * up.y;
            next += 1;
        }
        x_power *= scale * up.x;
    }
    terms
}
