//! The cells of a coverage map.

use std::f64::consts::PI;

use crate::Result;
use crate::earth::{Position, Route};
use crate::environment::Resources;
use crate::math::rounded;

/// Keeps a cell on the very edge of a span from being lost to the rounding of a quotient.
const ROUNDING: f64 = 1e-9;

/// A cell's centre, and where it lies from the transmitter.
pub struct CellCentre {
    pub at: Position,
    pub range_km: f64,
    pub bearing_deg: f64,
}

/// The size nearest to this one at which cells centred on its multiples tile the Earth.
pub fn tiling_deg(grid_deg: f64) -> f64 {
    let columns = (360.0 / grid_deg).round();
    // With three over a multiple of four, the last row would stop short of the pole.
    360.0 / (columns + f64::from(columns % 4.0 == 3.0))
}

/// The cells in range, south to north and then west to east.
pub fn cells_in_range(
    route: &Route,
    max_range_km: f64,
    grid_deg: f64,
    resources: &Resources,
) -> Result<Vec<CellCentre>> {
    let (tx, reach_rad) = (route.tx, (max_range_km / route.earth_radius_km).min(PI));
    let multiples = |low_deg: f64, high_deg: f64| {
        (low_deg / grid_deg - ROUNDING).ceil() as i64
            ..=(high_deg / grid_deg + ROUNDING).floor() as i64
    };
    let reach_deg = reach_rad.to_degrees();
    let rows = multiples((tx.lat_deg - reach_deg).max(-90.0), (tx.lat_deg + reach_deg).min(90.0));
    // Half the span of longitude that is in range, by the spherical law of cosines.
    let half_span_deg = |row: i64| {
        let ((sin, cos), (tx_sin, tx_cos)) =
            ((row as f64 * grid_deg).to_radians().sin_cos(), tx.lat_deg.to_radians().sin_cos());
        ((reach_rad.cos() - sin * tx_sin) / (cos * tx_cos).max(1e-12))
            .clamp(-1.0, 1.0)
            .acos()
            .to_degrees()
    };
    // A cell has seven numbers or more.
    let count: f64 = rows.clone().map(|row| 2.0 * half_span_deg(row) / grid_deg).sum();
    resources
        .limits
        .check_points(7.0 * count, "use larger cells or a smaller range")
        .map_err(|error| error.at("grid_deg"))?;

    let mut cells = Vec::new();
    for row in rows {
        let half_deg = half_span_deg(row) + 1e-9;
        for column in multiples(-180.0, 180.0 - grid_deg / 4.0) {
            let lon_deg = rounded(column as f64 * grid_deg, 6);
            if ((lon_deg - tx.lon_deg + 180.0).rem_euclid(360.0) - 180.0).abs() <= half_deg {
                let at = Position::new(rounded(row as f64 * grid_deg, 6), lon_deg);
                let range_km = tx.up().angle_to(at.up()) * route.earth_radius_km;
                cells.push(CellCentre { at, range_km, bearing_deg: tx.bearing_deg(at) });
            }
        }
    }
    cells.retain(|cell| cell.range_km <= max_range_km + 1e-6);
    Ok(cells)
}
