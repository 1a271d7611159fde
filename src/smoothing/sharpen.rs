//! Halves the spacing of a grid whose path crosses something too narrow for it, as the auroral oval is.

use super::plan::Axis;
use super::{Parameters, Plan};
use crate::ionosphere::Ionosphere;

/// The heights at which the model is looked at.
const HEIGHTS_KM: [f64; 11] =
    [100.0, 105.0, 110.0, 115.0, 120.0, 130.0, 150.0, 200.0, 250.0, 300.0, 350.0];

/// Where the spacing times the fourth difference of log10 Ne from node to node is above this, median
/// landing errors pass 3 km.
const ROUGH_KM: f64 = 75.0;

/// A grid is not made finer unasked if it would then have more nodes than this.
const MOST_NODES: usize = 300_000;

impl Plan {
    /// This plan with its spacing halved for as long as the model needs it and `most_nodes` allows,
    /// if the spacing was left to hfray.
    pub fn sharpened(&self, ionosphere: &dyn Ionosphere, most_nodes: usize) -> Self {
        let halved = |axis: Axis| Axis {
            first: 2 * axis.first,
            last: 2 * axis.last,
            spacing_km: axis.spacing_km / 2.0,
            ..axis
        };
        let finer = Self {
            along: halved(self.along),
            across: halved(self.across),
            path_end: 2 * self.path_end,
            parameters: Parameters {
                spacing_km: self.parameters.spacing_km / 2.0,
                ..self.parameters
            },
            frame: self.frame,
        };
        let allowed =
            self.parameters.adaptive_spacing && finer.nodes() <= most_nodes.min(MOST_NODES);
        if allowed && self.roughness(ionosphere) * self.along.spacing_km > ROUGH_KM {
            finer.sharpened(ionosphere, most_nodes)
        } else {
            self.clone()
        }
    }

    /// The greatest fourth difference along the path, and across it at the transmitter.
    fn roughness(&self, ionosphere: &dyn Ionosphere) -> f64 {
        let sampler = ionosphere.sampler(&HEIGHTS_KM);
        let column = |along: i64, across: i64| {
            let at = self.position(
                along as f64 * self.along.spacing_km,
                across as f64 * self.across.spacing_km,
            );
            let (mut ne_cm3, mut collisions_per_s) = (HEIGHTS_KM, HEIGHTS_KM);
            sampler.column(at, &mut ne_cm3, &mut collisions_per_s);
            ne_cm3.map(f64::log10)
        };
        let along: Vec<_> = (-1..=self.path_end.max(4)).map(|node| column(node, 0)).collect();
        let across: Vec<_> = (-2..=2).map(|node| column(0, node)).collect();
        let differences = along.windows(5).chain([&across[..]]).flat_map(|run| {
            (0..HEIGHTS_KM.len())
                .map(|k| run[0][k] + run[4][k] - 4.0 * (run[1][k] + run[3][k]) + 6.0 * run[2][k])
        });
        differences.fold(0.0, |greatest, difference| difference.abs().max(greatest))
    }
}
