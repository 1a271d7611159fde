//! Makes a grid finer, one axis at a time, where the ionosphere has features too narrow for it:
//! the auroral oval, a thin layer, the edge of an uploaded profile.
//!
//! Each axis is tried on a few lines of columns. Halfway between its nodes, the model is compared
//! with the cubic through the four nodes around.

use super::height_map::Crowding;
use super::plan::GridAxis;
use super::{Method, Plan};
use crate::ionosphere::{Ionosphere, Sampler};

/// The heights at which the horizontal axes are tried.
const HEIGHTS_KM: [f64; 12] =
    [95.0, 100.0, 105.0, 110.0, 120.0, 130.0, 150.0, 180.0, 220.0, 260.0, 300.0, 350.0];

/// Plasma much thinner than this, whose plasma frequency is 2 MHz, hardly bends an HF ray…
const BENDING_CM3: f64 = 5e4;
/// …unless the whole column is so thin that only low frequencies come back from it.
const BENDING_SHARE_OF_PEAK: f64 = 0.1;

/// The interpolation error allowed on each axis. On seeded paths, these hold the median landing error of a
/// fan under 3 km (`docs/smoothing.md`). A false slope across the path pushes a ray one way for
/// the whole of a hop, so it is allowed least.
const ALONG_ERROR: f64 = 0.02;
const ACROSS_ERROR: f64 = 0.01;
const HEIGHT_ERROR: f64 = 0.015;

/// The numbers of parts that a cell may be divided into.
const DIVISIONS: [i64; 4] = [2, 3, 4, 6];

/// What the number of heights may be multiplied by.
const HEIGHT_MULTIPLES: [f64; 3] = [1.5, 2.0, 3.0];

/// The band of nodes at a sharp edge. They are 0.3 km apart at its middle, and about half as far
/// apart as they are from it for the next 10 km, which suits the logarithm of a linear rise.
const EDGE_WIDTH_KM: f64 = 4.0;
const EDGE_NODES: u32 = 12;
const EDGE_SEARCH_STEP_KM: f64 = 0.5;

/// An error is measured as a share of the density plus this, so that it is small where it is harmless.
fn bending_cm3(column: &[f64]) -> f64 {
    BENDING_CM3.min(BENDING_SHARE_OF_PEAK * column.iter().copied().fold(0.0, f64::max))
}

/// The greatest error along a line of points that are in turn nodes and midpoints.
fn worst_error(
    count: usize,
    ne_cm3: impl Fn(usize) -> f64,
    bending_cm3: impl Fn(usize) -> f64,
) -> f64 {
    let error = |middle: usize| {
        let inner = ne_cm3(middle - 1) * ne_cm3(middle + 1);
        let outer = ne_cm3(middle - 3) * ne_cm3(middle + 3);
        // The cubic through the logarithms.
        let cubic = inner.powf(9.0 / 16.0) / outer.powf(1.0 / 16.0);
        (cubic - ne_cm3(middle)).abs() / (ne_cm3(middle) + bending_cm3(middle))
    };
    (3..count.saturating_sub(3)).step_by(2).map(error).fold(0.0, f64::max)
}

fn worst_error_of_columns(columns: &[Vec<f64>]) -> f64 {
    let bending: Vec<f64> = columns.iter().map(|column| bending_cm3(column)).collect();
    let at_height = |k: usize| worst_error(columns.len(), |i| columns[i][k], |i| bending[i]);
    (0..HEIGHTS_KM.len()).map(at_height).fold(0.0, f64::max)
}

impl Plan {
    /// This plan, made as fine as the model needs on the axes that the options left open, as far as
    /// [`Plan::node_budget`] allows.
    pub(super) fn refined(&self, ionosphere: &dyn Ionosphere) -> Self {
        let mut plan = self.clone();
        if self.parameters.method == Method::Akp1991 {
            return plan;
        }
        if self.parameters.adaptive_spacing {
            let sampler = ionosphere.sampler(&HEIGHTS_KM);
            let along = DIVISIONS.map(|parts| plan.with_along(plan.along.divided(parts)));
            plan = plan.first_within(along, |plan| plan.along_error(&*sampler) <= ALONG_ERROR);
            let across = DIVISIONS.map(|parts| Self { across: plan.across.divided(parts), ..plan });
            plan = plan.first_within(across, |plan| plan.across_error(&*sampler) <= ACROSS_ERROR);
        }
        if self.parameters.adaptive_heights {
            let is_enough = |plan: &Self| plan.height_error(ionosphere) <= HEIGHT_ERROR;
            if ionosphere.may_have_cliffs() {
                let crowded = plan.crowded_at_edge(ionosphere);
                plan = plan.first_within(crowded, is_enough);
            }
            let taller = HEIGHT_MULTIPLES.map(|multiple| plan.with_more_heights(multiple));
            plan = plan.first_within(taller, is_enough);
        }
        plan
    }

    /// Tries this plan and then finer ones. Gives the first that is accurate enough, or else the finest
    /// within the budget of nodes.
    fn first_within(
        self,
        finer: impl IntoIterator<Item = Self>,
        is_enough: impl Fn(&Self) -> bool,
    ) -> Self {
        let mut plan = self;
        for next in finer {
            if next.nodes() > next.node_budget || is_enough(&plan) {
                break;
            }
            plan = next;
        }
        plan
    }

    fn with_along(&self, along: GridAxis) -> Self {
        let mut plan = Self { along, ..*self };
        plan.parameters.spacing_km *= along.spacing_km / self.along.spacing_km;
        plan
    }

    fn with_more_heights(&self, multiple: f64) -> Self {
        let mut plan = self.clone();
        plan.parameters.height_nodes = (f64::from(plan.parameters.height_nodes) * multiple) as u32;
        plan
    }

    fn column(&self, sampler: &dyn Sampler, count: usize, place_km: [f64; 2]) -> Vec<f64> {
        let (mut ne_cm3, mut collisions_per_s) = (vec![0.0; count], vec![0.0; count]);
        sampler.column(self.position(place_km[0], place_km[1]), &mut ne_cm3, &mut collisions_per_s);
        ne_cm3
    }

    /// Distances along the path at which the other two axes are tried.
    fn stations_km(&self) -> impl Iterator<Item = f64> {
        let [from_km, to_km] = self.main_spans_km[0];
        let step_km = (to_km - from_km) / f64::from(self.stations);
        (0..self.stations).map(move |i| from_km + step_km * (f64::from(i) + 0.5))
    }

    fn middle_across_km(&self) -> f64 {
        self.main_spans_km[1][0].midpoint(self.main_spans_km[1][1])
    }

    fn along_error(&self, sampler: &dyn Sampler) -> f64 {
        let across_km = self.middle_across_km();
        let points_km = self.along.nodes_and_midpoints_km(self.main_spans_km[0]);
        let column = |along_km| self.column(sampler, HEIGHTS_KM.len(), [along_km, across_km]);
        worst_error_of_columns(&points_km.map(column).collect::<Vec<_>>())
    }

    fn across_error(&self, sampler: &dyn Sampler) -> f64 {
        let at_station = |along_km| {
            let points_km = self.across.nodes_and_midpoints_km(self.main_spans_km[1]);
            let column = |across_km| self.column(sampler, HEIGHTS_KM.len(), [along_km, across_km]);
            worst_error_of_columns(&points_km.map(column).collect::<Vec<_>>())
        };
        self.stations_km().map(at_station).fold(0.0, f64::max)
    }

    fn height_error(&self, ionosphere: &dyn Ionosphere) -> f64 {
        let (map, count) = (self.height_map(), 2 * self.parameters.height_nodes as usize - 1);
        let heights_km: Vec<f64> =
            (0..count).map(|half| map.height_km(half as f64 / 2.0)).collect();
        let sampler = ionosphere.sampler(&heights_km);
        let at_station = |along_km| {
            let column = self.column(&*sampler, count, [along_km, self.middle_across_km()]);
            let bending = bending_cm3(&column);
            worst_error(count, |k| column[k], |_| bending)
        };
        self.stations_km().map(at_station).fold(0.0, f64::max)
    }

    /// This plan with a band of nodes where the profiles bend most sharply. If that height changes
    /// along the path, the band is wide enough for all of it.
    fn crowded_at_edge(&self, ionosphere: &dyn Ionosphere) -> Option<Self> {
        let (bottom_km, top_km) = (self.parameters.min_height_km, self.parameters.max_height_km);
        let count = ((top_km - bottom_km) / EDGE_SEARCH_STEP_KM) as usize;
        let heights_km: Vec<f64> =
            (0..count).map(|k| bottom_km + EDGE_SEARCH_STEP_KM * k as f64).collect();
        let sampler = ionosphere.sampler(&heights_km);
        let mut edges_km = Vec::new();
        for along_km in self.stations_km() {
            let ne = self.column(&*sampler, count, [along_km, self.middle_across_km()]);
            // Rays turn under the peak, so an edge above it matters little.
            let peak = (0..count).max_by(|&a, &b| ne[a].total_cmp(&ne[b]))?;
            let bend =
                |k: usize| (ne[k - 1] - 2.0 * ne[k] + ne[k + 1]).abs() / (ne[k] + BENDING_CM3);
            let sharpest = (1..peak).max_by(|&a, &b| bend(a).total_cmp(&bend(b)));
            edges_km.extend(sharpest.map(|k| heights_km[k]));
        }
        edges_km.sort_by(f64::total_cmp);
        let (low_km, high_km) = (*edges_km.first()?, *edges_km.last()?);
        let width_km = EDGE_WIDTH_KM + (high_km - low_km) / 2.0;
        let nodes = (f64::from(EDGE_NODES) * (width_km / EDGE_WIDTH_KM).sqrt()).round();
        let mut plan = self.clone();
        plan.edge = Some(Crowding { centre_km: low_km.midpoint(high_km), width_km, nodes });
        plan.parameters.height_nodes += 2 * nodes as u32;
        Some(plan)
    }
}
