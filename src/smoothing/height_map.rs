//! The smooth map from height to node index, which crowds nodes where profiles bend most.

use serde::Serialize;
use utoipa::ToSchema;

use crate::math::find_root;
use crate::math::simd::Real;

/// index(h) = `offset` + `per_km` h + Σ `nodes` u/√(1 + u²), with u = (h − `centre_km`)/`width_km`.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[schema(as = HeightMap)]
pub struct HeightMapExport {
    pub offset: f64,
    pub per_km: f64,
    /// Bands in the E and the F region, and a third if the profiles have a sharp edge.
    pub crowding: Vec<Crowding>,
}

/// The map of [`HeightMapExport`], laid out for the tracer's inner loop.
#[derive(Debug, Clone, Copy)]
pub struct HeightMap {
    offset: f64,
    per_km: f64,
    usual: [Crowding; 2],
    edge: Option<Crowding>,
}

/// A band of heights that gets 2 × `nodes` more nodes.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, ToSchema)]
pub struct Crowding {
    pub centre_km: f64,
    pub width_km: f64,
    pub nodes: f64,
}

impl Crowding {
    /// u and √(1 + u²).
    #[inline(always)]
    fn offset_and_root<R: Real>(&self, height_km: R) -> (R, R) {
        let u = (height_km - self.centre_km) * (1.0 / self.width_km);
        (u, u.fma(u, u.splat(1.0)).sqrt())
    }

    /// Adds this band's part to an index and its rate of change per km.
    #[inline(always)]
    fn add<R: Real>(&self, (index, per_km): (R, R), u: R, inverse_root: R) -> (R, R) {
        let cube = inverse_root * inverse_root * inverse_root;
        (
            (u * inverse_root).fma(u.splat(self.nodes), index),
            cube.fma(u.splat(self.nodes / self.width_km), per_km),
        )
    }
}

impl HeightMap {
    /// The map that puts node 0 at `bottom_km` and node `count − 1` at `top_km`. The nodes of an
    /// `edge` are among those.
    pub fn new(bottom_km: f64, top_km: f64, count: usize, edge: Option<Crowding>) -> Self {
        let spread = |map: Self, cells: f64| {
            let (first, last) = (map.index(bottom_km).0, map.index(top_km).0);
            let scale = cells / (last - first);
            map.scaled(scale, -first * scale)
        };
        let cells = (count - 1) as f64;
        let Some(edge) = edge else { return spread(Self::usual(), cells) };
        spread(Self { edge: Some(edge), ..spread(Self::usual(), cells - 2.0 * edge.nodes) }, cells)
    }

    /// The shape of the map, which has about 60 nodes from 50 to 1000 km.
    pub fn usual() -> Self {
        let e_region = Crowding { centre_km: 104.0, width_km: 48.0, nodes: 12.5 };
        let f_region = Crowding { centre_km: 240.0, width_km: 220.0, nodes: 17.0 };
        Self { offset: 0.0, per_km: 0.01, usual: [e_region, f_region], edge: None }
    }

    /// The map to `scale` × index + `shift`.
    pub fn scaled(&self, scale: f64, shift: f64) -> Self {
        let scaled = |band: Crowding| Crowding { nodes: band.nodes * scale, ..band };
        Self {
            offset: self.offset * scale + shift,
            per_km: self.per_km * scale,
            usual: self.usual.map(scaled),
            edge: self.edge.map(scaled),
        }
    }

    fn bands(&self) -> impl Iterator<Item = Crowding> {
        self.usual.into_iter().chain(self.edge)
    }

    pub fn export(&self) -> HeightMapExport {
        HeightMapExport {
            offset: self.offset,
            per_km: self.per_km,
            crowding: self.bands().collect(),
        }
    }

    /// The index at a height, and its rate of change per km.
    #[inline(always)]
    pub fn index<R: Real>(&self, height_km: R) -> (R, R) {
        let line = (height_km * self.per_km + self.offset, height_km.splat(self.per_km));
        let [lower, upper] = &self.usual;
        let (lower_u, lower_root) = lower.offset_and_root(height_km);
        let (upper_u, upper_root) = upper.offset_and_root(height_km);
        // One division serves both.
        let inverse = (lower_root * upper_root).recip();
        let sum = lower.add(line, lower_u, inverse * upper_root);
        let sum = upper.add(sum, upper_u, inverse * lower_root);
        let Some(edge) = &self.edge else { return sum };
        let (u, root) = edge.offset_and_root(height_km);
        edge.add(sum, u, root.recip())
    }

    pub fn height_km(&self, index: f64) -> f64 {
        let excess = |height_km: f64| self.index(height_km).0 - index;
        let reach = self.bands().map(|band| band.nodes).sum::<f64>();
        let [low, high] = [-reach, reach].map(|bend| (index - self.offset + bend) / self.per_km);
        find_root(excess, (low, excess(low)), (high, excess(high)), 1e-11)
    }
}
