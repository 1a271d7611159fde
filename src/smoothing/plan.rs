//! Where the nodes of a fit lie. All of this is known before any work is done.

use std::f64::consts::TAU;

use serde::{Serialize, Serializer};

use super::height_map::HeightMap;
use super::{Method, Parameters};
use crate::earth::{EARTH_RADIUS_KM, PathFrame, Position};

/// The ground range to allow for one hop.
pub const HOP_REACH_KM: f64 = 4000.0;

/// Nodes beyond each end of each axis, which keep edge effects away from the rays.
pub const PADDING: usize = 2;

const CIRCUMFERENCE_KM: f64 = TAU * EARTH_RADIUS_KM;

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
pub struct Axis {
    pub first: i64,
    pub last: i64,
    pub spacing_km: f64,
    /// True where the axis goes right round the Earth, or from pole to pole of the frame.
    pub endless: bool,
}

impl Axis {
    fn spanning([low_km, high_km]: [f64; 2], spacing_km: f64, endless: bool) -> Self {
        // The slack keeps rounding error from adding a node.
        let (first, last) =
            ((low_km / spacing_km + 1e-6).floor(), (high_km / spacing_km - 1e-6).ceil());
        Self { first: first as i64, last: last as i64, spacing_km, endless }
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
    pub(super) along: Axis,
    pub(super) across: Axis,
    /// The last node of the path proper, over which the model is asked for its warnings.
    pub(super) path_end: i64,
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
            Axis::spanning(footprint.along_km, spacing_km, false)
        } else {
            // A whole number of cells, so that the field joins up at the antipode.
            let half_km = CIRCUMFERENCE_KM / 2.0;
            Axis::spanning([-half_km, half_km], half_km / (half_km / spacing_km).ceil(), true)
        };
        let pole_km = CIRCUMFERENCE_KM / 4.0;
        let across_km = footprint.across_km.map(|edge_km| edge_km.clamp(-pole_km, pole_km));
        let across = Axis::spanning(across_km, spacing_km, across_km == [-pole_km, pole_km]);
        let path_end =
            (footprint.path_km.unwrap_or(HOP_REACH_KM / 2.0) / along.spacing_km).round() as i64;
        Self { frame: footprint.frame, along, across, path_end, parameters: *parameters }
    }

    /// The nodes that are sampled, padding included.
    pub fn nodes(&self) -> usize {
        let counts =
            [self.along.count(), self.across.count(), self.parameters.height_nodes as usize];
        counts.iter().map(|count| count + 2 * PADDING).product()
    }

    /// The distances of a place along and across the path, if it is over the grid.
    pub(super) fn locate_km(&self, at: Position) -> Option<(f64, f64)> {
        let (along_rad, across_rad) =
            self.frame.angles_rad(at.up(), self.along.middle_km() / EARTH_RADIUS_KM);
        let place_km = (along_rad * EARTH_RADIUS_KM, across_rad * EARTH_RADIUS_KM);
        let holds = |axis: &Axis, km: f64| (km - axis.middle_km()).abs() <= axis.reach_km() + 1e-6;
        (holds(&self.along, place_km.0) && holds(&self.across, place_km.1)).then_some(place_km)
    }

    pub fn covers(&self, at: Position) -> bool {
        self.locate_km(at).is_some()
    }

    pub(super) fn position(&self, along_km: f64, across_km: f64) -> Position {
        self.frame.position(along_km / EARTH_RADIUS_KM, across_km / EARTH_RADIUS_KM)
    }

    pub(super) fn path_places(&self) -> Vec<Position> {
        (0..=self.path_end)
            .map(|node| self.position(node as f64 * self.along.spacing_km, 0.0))
            .collect()
    }

    /// From height to node number, with node 0 the lowest that is not padding.
    pub(super) fn height_map(&self) -> HeightMap {
        let Parameters { method, min_height_km, max_height_km, height_nodes, .. } = self.parameters;
        // The 1991 procedure adds its own points under W118, and needs collisions down there.
        let bottom_km =
            if method == Method::Akp1991 { min_height_km.min(50.0) } else { min_height_km };
        HeightMap::new(bottom_km, max_height_km, height_nodes as usize)
    }

    /// The heights of the nodes, with this many more beyond each end.
    pub(super) fn heights_km(&self, padding: usize) -> Vec<f64> {
        let (map, count) = (self.height_map(), self.parameters.height_nodes as usize);
        (0..count + 2 * padding).map(|node| map.height_km(node as f64 - padding as f64)).collect()
    }
}
