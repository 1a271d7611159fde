//! Divides the Earth round a fit into tiles, for the rays that leave its grid.

use super::plan::{GridAxis, QUARTER_KM};
use super::{Method, Parameters, Plan};
use crate::math::Vec3;

/// The size of a tile along and across the path. It is narrow, since a ducted ray keeps within a few
/// hundred km of its great circle.
const TILE_KM: [f64; 2] = [3000.0, 500.0];
const SPACING_KM: f64 = 250.0;
/// They are then as far apart as on a path of 9000 km. Six would cost as much as the tile itself.
const STATIONS: u32 = 2;

/// These bound the time and the memory of a ray that goes right round the Earth.
const MOST_HEIGHTS: u32 = 200;
const NODE_BUDGET: usize = 60_000;

/// How many tiles a tile's middle lies along the path and to its left.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct TileIndex([i32; 2]);

impl Plan {
    /// The tile under an Earth-centred point, or none if the point is over this plan's own grid.
    pub fn tile_under(&self, point: Vec3) -> Option<TileIndex> {
        let place_km = self.place_km(point);
        let index = [0, 1].map(|axis| (place_km[axis] / TILE_KM[axis]).round() as i32);
        // The table takes its angles from a faster arctangent, so allow for a metre of error.
        (self.margin_km(place_km) < 1e-3).then_some(TileIndex(index))
    }

    /// The plan of a tile: a spline in the same frame, over the same heights.
    pub fn tile(&self, TileIndex(index): TileIndex) -> Self {
        let spans_km = [0, 1]
            .map(|axis| [-0.5, 0.5].map(|end| (f64::from(index[axis]) + end) * TILE_KM[axis]));
        let axis = |span_km| GridAxis::spanning(span_km, SPACING_KM, true);
        let across_km = spans_km[1].map(|edge_km| edge_km.clamp(-QUARTER_KM, QUARTER_KM));
        Self {
            along: axis(spans_km[0]),
            across: axis(across_km),
            main_spans_km: [spans_km[0], across_km],
            stations: STATIONS,
            path_km: 0.0,
            edge: None,
            node_budget: NODE_BUDGET,
            parameters: Parameters {
                method: Method::Spline,
                spacing_km: SPACING_KM,
                adaptive_spacing: true,
                height_nodes: self.parameters.height_nodes.min(MOST_HEIGHTS),
                ..self.parameters
            },
            ..*self
        }
    }
}
