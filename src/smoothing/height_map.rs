//! The smooth map from height to node index, which crowds nodes where profiles bend most.

use serde::Serialize;
use utoipa::ToSchema;

use crate::math::find_root;
use crate::math::simd::Real;

/// index(h) = `offset` + `per_km` h + Σ `nodes` u/√(1 + u²), with u = (h − `centre_km`)/`width_km`.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
pub struct HeightMap {
    pub offset: f64,
    pub per_km: f64,
    /// Bands in the E and the F region, and a third if the profiles have a sharp edge.
    pub crowding: Vec<Crowding>,
}

/// A band of heights that gets 2 × `nodes` more nodes.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, ToSchema)]
pub struct Crowding {
    pub centre_km: f64,
    pub width_km: f64,
    pub nodes: f64,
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
        let mut map = spread(Self::usual(), cells - 2.0 * edge.nodes);
        map.crowding.push(edge);
        spread(map, cells)
    }

    /// The shape of the map, which has about 60 nodes from 50 to 1000 km.
    pub fn usual() -> Self {
        let e_region = Crowding { centre_km: 104.0, width_km: 48.0, nodes: 12.5 };
        let f_region = Crowding { centre_km: 240.0, width_km: 220.0, nodes: 17.0 };
        Self { offset: 0.0, per_km: 0.01, crowding: vec![e_region, f_region] }
    }

    /// The map to `scale` × index + `shift`.
    pub fn scaled(&self, scale: f64, shift: f64) -> Self {
        Self {
            offset: self.offset * scale + shift,
            per_km: self.per_km * scale,
            crowding: self
                .crowding
                .iter()
                .map(|&band| Crowding { nodes: band.nodes * scale, ..band })
                .collect(),
        }
    }

    /// The index at a height, and its rate of change per km.
    #[inline(always)]
    pub fn index<R: Real>(&self, height_km: R) -> (R, R) {
        let mut index = height_km * self.per_km + self.offset;
        let mut per_km = height_km.splat(self.per_km);
        for band in &self.crowding {
            let u = (height_km - band.centre_km) * (1.0 / band.width_km);
            let root = (u * u + 1.0).sqrt().recip();
            index = index + u * root * band.nodes;
            per_km = per_km + root * root * root * (band.nodes / band.width_km);
        }
        (index, per_km)
    }

    pub fn height_km(&self, index: f64) -> f64 {
        let excess = |height_km: f64| self.index(height_km).0 - index;
        let reach = self.crowding.iter().map(|band| band.nodes).sum::<f64>();
        let [low, high] = [-reach, reach].map(|bend| (index - self.offset + bend) / self.per_km);
        find_root(excess, (low, excess(low)), (high, excess(high)), 1e-11)
    }
}
