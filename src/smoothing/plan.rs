//! Where the nodes of a fit lie. All of this is known before any work is done.

use std::f64::consts::TAU;

use serde::{Serialize, Serializer};

use super::height_map::{Crowding, HeightMap};
use super::{Method, Parameters};
use crate::earth::{EARTH_RADIUS_KM, PathFrame, Position};
use crate::math::Vec3;

/// The ground range to allow for one hop.
pub const HOP_REACH_KM: f64 = 4000.0;

/// Nodes beyond each end of each axis, which keep edge effects away from the rays.
pub const PADDING: usize = 2;

const CIRCUMFERENCE_KM: f64 = TAU * EARTH_RADIUS_KM;

/// From the path to either pole of its frame.
pub const QUARTER_KM: f64 = CIRCUMFERENCE_KM / 4.0;

/// A grid is not made finer unasked if it would then have more nodes than this.
const NODE_BUDGET: usize = 300_000;

/// Enough that one falls under the auroral oval on most paths that cross it.
const STATIONS: u32 = 6;

/// The room that a ray is given to stray from its great circle.
fn leeway_km(range_km: f64) -> f64 {
    (0.05 * range_km).clamp(500.0, 1500.0)
}

/// The ground that a fit has to cover, as a box in the path frame.
#[derive(Debug, Clone)]
pub struct Footprint {
    frame: PathFrame,
    path_km: Option<f64>,
    along_km: [f64; 2],
    across_km: [f64; 2],
}

impl Footprint {
    /// Covers the origin of the frame alone.
    pub fn new(frame: PathFrame) -> Self {
        let around = [-leeway_km(0.0), leeway_km(0.0)];
        Self { frame, path_km: None, along_km: around, across_km: around }
    }

    /// Covers rays launched at this azimuth, out to this ground range.
    pub fn cover(&mut self, azimuth_deg: f64, range_km: f64) -> &mut Self {
        let radial = PathFrame::new(self.frame.origin, azimuth_deg);
        let range_km = range_km.min(CIRCUMFERENCE_KM);
        let pieces = (range_km / 1000.0).ceil().max(1.0);
        let mut along_rad = 0.0;
        for piece in 1..=pieces as usize {
            let distance_km = range_km * piece as f64 / pieces;
            let angles = self
                .frame
                .angles_rad(radial.direction(distance_km / EARTH_RADIUS_KM, 0.0), along_rad);
            along_rad = angles.0;
            for (span, angle_rad) in
                [(&mut self.along_km, angles.0), (&mut self.across_km, angles.1)]
            {
                span[0] = span[0].min(angle_rad * EARTH_RADIUS_KM - leeway_km(distance_km));
                span[1] = span[1].max(angle_rad * EARTH_RADIUS_KM + leeway_km(distance_km));
            }
        }
        self
    }

    /// Covers the path to a receiver at this distance along the frame.
    pub fn cover_path(&mut self, distance_km: f64) -> &mut Self {
        self.path_km = Some(distance_km);
        self.cover(self.frame.bearing_deg, distance_km)
    }
}

/// Evenly spaced nodes, numbered from the origin of the frame. Padding is not counted.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct GridAxis {
    pub first: i64,
    pub last: i64,
    pub spacing_km: f64,
    /// True where no ray can run off the axis: it goes right round the Earth or from pole to pole of
    /// the frame, or it is a tile's, which the next tile continues.
    pub endless: bool,
}

impl GridAxis {
    pub(super) fn spanning([low_km, high_km]: [f64; 2], spacing_km: f64, endless: bool) -> Self {
        // The slack keeps rounding error from adding a node.
        let (first, last) =
            ((low_km / spacing_km + 1e-6).floor(), (high_km / spacing_km - 1e-6).ceil());
        Self { first: first as i64, last: last as i64, spacing_km, endless }
    }

    /// The same span with each cell divided into this many.
    pub(super) fn divided(&self, parts: i64) -> Self {
        let spacing_km = self.spacing_km / parts as f64;
        Self { first: self.first * parts, last: self.last * parts, spacing_km, ..*self }
    }

    /// Nodes and the points halfway between them, from a node before this span to one past it.
    pub(super) fn nodes_and_midpoints_km(&self, span_km: [f64; 2]) -> impl Iterator<Item = f64> {
        let [low, high] = span_km.map(|km| km / self.spacing_km);
        let (first, last) = (low.ceil() as i64 - 2, high.floor() as i64 + 2);
        (2 * first..=2 * last).map(|half| half as f64 * self.spacing_km / 2.0)
    }

    pub fn count(&self) -> usize {
        (self.last - self.first) as usize + 1
    }

    pub fn span_km(&self) -> [f64; 2] {
        [self.first, self.last].map(|node| node as f64 * self.spacing_km)
    }

    pub fn middle_km(&self) -> f64 {
        (self.first + self.last) as f64 * self.spacing_km / 2.0
    }

    /// How far the axis reaches from its middle.
    pub fn reach_km(&self) -> f64 {
        if self.endless { CIRCUMFERENCE_KM } else { self.span_km()[1] - self.middle_km() }
    }

    /// The nodes, with this many more beyond each end.
    pub fn nodes_km(&self, padding: usize) -> Vec<f64> {
        let nodes = self.first - padding as i64..=self.last + padding as i64;
        nodes.map(|node| node as f64 * self.spacing_km).collect()
    }
}

/// Everything about a fit except the ionosphere. Equal plans give equal fits.
#[derive(Debug, Clone, Serialize)]
pub struct Plan {
    #[serde(serialize_with = "serialize_frame")]
    pub(super) frame: PathFrame,
    pub(super) along: GridAxis,
    pub(super) across: GridAxis,
    /// The length of the path proper, over which the model is asked for its warnings.
    pub(super) path_km: f64,
    /// The spans along and across that most rays pass over. Refinement looks only there.
    pub(super) main_spans_km: [[f64; 2]; 2],
    /// The places along those spans at which it tries the other two axes.
    #[serde(skip)]
    pub(super) stations: u32,
    /// Extra heights at a sharp edge of the profiles, which are among `height_nodes`.
    pub(super) edge: Option<Crowding>,
    /// The most nodes that refinement may bring the grid to.
    pub(super) node_budget: usize,
    pub parameters: Parameters,
}

fn serialize_frame<S: Serializer>(frame: &PathFrame, serializer: S) -> Result<S::Ok, S::Error> {
    [frame.origin.lat_deg, frame.origin.lon_deg, frame.bearing_deg].serialize(serializer)
}

impl Plan {
    pub fn new(footprint: &Footprint, parameters: &Parameters) -> Self {
        let spacing_km = parameters.spacing_km;
        let [behind_km, ahead_km] = footprint.along_km;
        let along = if ahead_km - behind_km < CIRCUMFERENCE_KM - 2.0 * spacing_km {
            GridAxis::spanning(footprint.along_km, spacing_km, false)
        } else {
            // A whole number of cells, so that the field joins up at the antipode.
            let half_km = CIRCUMFERENCE_KM / 2.0;
            GridAxis::spanning([-half_km, half_km], half_km / (half_km / spacing_km).ceil(), true)
        };
        let across_km = footprint.across_km.map(|edge_km| edge_km.clamp(-QUARTER_KM, QUARTER_KM));
        let across =
            GridAxis::spanning(across_km, spacing_km, across_km == [-QUARTER_KM, QUARTER_KM]);
        // Rounded, so that the last bit of a maths library does not reach the environment's id.
        let path_km = footprint.path_km.unwrap_or(HOP_REACH_KM / 2.0).round();
        // Most rays pass over the path, and over the apogees of their first hops.
        let first_hops_km = |[low_km, high_km]: [f64; 2]| {
            let [low_km, high_km] = [low_km + leeway_km(0.0), high_km - leeway_km(0.0)];
            [low_km.clamp(-HOP_REACH_KM / 2.0, 0.0), high_km.clamp(0.0, HOP_REACH_KM / 2.0)]
                .map(f64::round)
        };
        let mut main_spans_km = [footprint.along_km, footprint.across_km].map(first_hops_km);
        main_spans_km[0][1] = main_spans_km[0][1].max(path_km);
        Self {
            frame: footprint.frame,
            along,
            across,
            path_km,
            main_spans_km,
            stations: STATIONS,
            edge: None,
            node_budget: NODE_BUDGET,
            parameters: *parameters,
        }
    }

    /// Keeps refinement within a limit on the nodes. A limit low enough to bind changes the plan.
    pub fn limited_to(self, most_nodes: usize) -> Self {
        Self { node_budget: self.node_budget.min(most_nodes), ..self }
    }

    /// The nodes that are sampled, padding included.
    pub fn nodes(&self) -> usize {
        let counts =
            [self.along.count(), self.across.count(), self.parameters.height_nodes as usize];
        counts.iter().map(|count| count + 2 * PADDING).product()
    }

    /// The distances along and across the path of the place under an Earth-centred point.
    pub(super) fn place_km(&self, point: Vec3) -> [f64; 2] {
        let (along_rad, across_rad) =
            self.frame.angles_rad(point, self.along.middle_km() / EARTH_RADIUS_KM);
        [along_rad * EARTH_RADIUS_KM, across_rad * EARTH_RADIUS_KM]
    }

    /// How far inside the grid such a place lies; negative outside.
    pub(super) fn margin_km(&self, [along_km, across_km]: [f64; 2]) -> f64 {
        let margin_km = |axis: &GridAxis, km: f64| axis.reach_km() - (km - axis.middle_km()).abs();
        margin_km(&self.along, along_km).min(margin_km(&self.across, across_km))
    }

    /// The distances of a place along and across the path, if it is over the grid.
    pub(super) fn locate_km(&self, at: Position) -> Option<[f64; 2]> {
        let place_km = self.place_km(at.up());
        (self.margin_km(place_km) >= -1e-6).then_some(place_km)
    }

    pub fn covers(&self, at: Position) -> bool {
        self.locate_km(at).is_some()
    }

    pub(super) fn position(&self, along_km: f64, across_km: f64) -> Position {
        self.frame.position(along_km / EARTH_RADIUS_KM, across_km / EARTH_RADIUS_KM)
    }

    pub(super) fn path_places(&self) -> Vec<Position> {
        (0..=(self.path_km / self.along.spacing_km).round() as i64)
            .map(|node| self.position(node as f64 * self.along.spacing_km, 0.0))
            .collect()
    }

    /// From height to node number, with node 0 the lowest that is not padding.
    pub(super) fn height_map(&self) -> HeightMap {
        let Parameters { method, min_height_km, max_height_km, height_nodes, .. } = self.parameters;
        // The 1991 procedure adds its own points under W118, and needs collisions down there.
        let bottom_km =
            if method == Method::Akp1991 { min_height_km.min(50.0) } else { min_height_km };
        HeightMap::new(bottom_km, max_height_km, height_nodes as usize, self.edge)
    }

    /// The heights of the nodes, with this many more beyond each end.
    pub(super) fn heights_km(&self, padding: usize) -> Vec<f64> {
        let (map, count) = (self.height_map(), self.parameters.height_nodes as usize);
        (0..count + 2 * padding).map(|node| map.height_km(node as f64 - padding as f64)).collect()
    }
}
