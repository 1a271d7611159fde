//! The AKP fit as Ferguson and Shellman (1991) published it, faults included.

use ndarray::Array3;

use super::akp::{diverged, largest};
use super::bspline::flat;
use super::samples::SampledProfiles;
use super::{Parameters, Plan};
use crate::ionosphere::Ionosphere;
use crate::job::Job;
use crate::{Error, Result};

/// The heights and values of log10 Ne that the report puts under every profile.
const BOTTOMSIDE: [(f64, f64); 2] = [(60.0, 2.0), (100.0, 3.0)];

/// The nodes of one axis, each with its control distance.
#[derive(Debug, Clone)]
pub struct Nodes {
    pub at_km: Vec<f64>,
    pub control_km: Vec<f64>,
    /// The greatest range of influence among them.
    reach_km: f64,
}

impl Nodes {
    /// The local spacing is the mean of the gaps on either side of a node.
    fn new(at_km: Vec<f64>, factor: f64, range: f64) -> Self {
        let last = at_km.len() - 1;
        let control_km: Vec<f64> = (0..=last)
            .map(|i| {
                let (below, above) = (i.saturating_sub(1), (i + 1).min(last));
                factor * (at_km[above] - at_km[below]) / (above - below) as f64
            })
            .collect();
        Self { reach_km: range * largest(&control_km), at_km, control_km }
    }

    /// For each node within range of a point: its number, the square of its distance in control
    /// distances, and the derivative of that square per km.
    fn near(&self, km: f64, range: f64) -> impl Iterator<Item = (usize, f64, f64)> + Clone {
        let first = self.at_km.partition_point(|&node_km| node_km < km - self.reach_km);
        let end = self.at_km.partition_point(|&node_km| node_km <= km + self.reach_km);
        (first..end).filter_map(move |i| {
            let ratio = (km - self.at_km[i]) / self.control_km[i];
            (ratio.abs() <= range).then(|| (i, ratio * ratio, 2.0 * ratio / self.control_km[i]))
        })
    }
}

/// The fitted function: equations 1 and 2 of the report.
pub struct Akp1991 {
    /// Along, across and up.
    pub nodes: [Nodes; 3],
    pub coefficients: Array3<f64>,
    pub p0: f64,
    pub ps: f64,
    range: f64,
    pub iterations: u32,
    /// As a share of `ps`.
    pub max_residual: f64,
}

impl Akp1991 {
    pub fn fit(plan: &Plan, ionosphere: &dyn Ionosphere, job: &Job) -> Result<Self> {
        let (axes_km, data) = Self::sample(plan, ionosphere, job)?;
        Self::solve(axes_km, &data, &plan.parameters, job)
    }

    /// The nodes on each axis, and log10 Ne at them.
    pub fn sample(
        plan: &Plan,
        ionosphere: &dyn Ionosphere,
        job: &Job,
    ) -> Result<([Vec<f64>; 3], Array3<f64>)> {
        let Parameters { min_height_km, max_height_km, .. } = plan.parameters;
        let mut own_km = ionosphere.own_heights_km().unwrap_or_else(utah_heights_km);
        own_km.retain(|height_km| (min_height_km..=max_height_km).contains(height_km));
        if !(2..=1000).contains(&own_km.len()) {
            let message = format!(
                "the model has {} heights from {min_height_km} to {max_height_km} km; `akp1991` needs 2 to 1000",
                own_km.len()
            );
            return Err(Error::invalid("max_height_km", message));
        }
        let model = SampledProfiles::sample(plan, 0, &own_km, ionosphere, job)?.log10_ne_cm3;
        let added = BOTTOMSIDE.iter().filter(|(height_km, _)| *height_km < own_km[0]).count();
        let (nx, ny, nz) = model.dim();
        let data = Array3::from_shape_fn((nx, ny, added + nz), |(i, j, k)| {
            if k < added { BOTTOMSIDE[k].1 } else { model[(i, j, k - added)] }
        });
        let heights_km = BOTTOMSIDE[..added].iter().map(|point| point.0).chain(own_km).collect();
        Ok(([plan.along.nodes_km(0), plan.across.nodes_km(0), heights_km], data))
    }

    pub fn solve(
        axes_km: [Vec<f64>; 3],
        data: &Array3<f64>,
        parameters: &Parameters,
        job: &Job,
    ) -> Result<Self> {
        let range = parameters.influence_range_factor;
        let [along_km, across_km, heights_km] = axes_km;
        let p0 = data.fold(f64::INFINITY, |least, &value| least.min(value));
        let ps = data.fold(1e-6, |span: f64, &value| span.max(value - p0));
        let wanted = (data - p0) / ps;
        let mut fit = Self {
            nodes: [
                Nodes::new(along_km, parameters.horizontal_control_factor, range),
                Nodes::new(across_km, parameters.horizontal_control_factor, range),
                Nodes::new(heights_km, parameters.vertical_control_factor, range),
            ],
            coefficients: (&wanted - 1.0) * parameters.initial_scale_factor,
            p0,
            ps,
            range,
            iterations: 0,
            max_residual: f64::INFINITY,
        };
        // The neighbours of the nodes are the same on every pass.
        let neighbours = fit.nodes.each_ref().map(|nodes| {
            nodes
                .at_km
                .iter()
                .map(|&km| nodes.near(km, range).collect::<Vec<_>>())
                .collect::<Vec<_>>()
        });
        loop {
            let mut shortfall = wanted.clone();
            for ((i, j, k), value) in shortfall.indexed_iter_mut() {
                if k == 0 {
                    job.check()?;
                }
                *value -= fit
                    .product::<false>([&neighbours[0][i], &neighbours[1][j], &neighbours[2][k]])
                    .0;
            }
            fit.max_residual = largest(flat(&shortfall));
            if fit.max_residual.is_nan() || fit.max_residual > 100.0 {
                return Err(diverged("use a smaller adjustment factor or smaller control factors"));
            }
            if fit.max_residual < parameters.max_error
                || fit.iterations == parameters.max_iterations
            {
                return Ok(fit);
            }
            fit.coefficients.scaled_add(parameters.adjustment_factor, &shortfall);
            fit.iterations += 1;
        }
    }

    /// The product over these neighbours on each axis and, if asked, the gradient of its logarithm.
    fn product<const GRADIENT: bool>(&self, near: [&[(usize, f64, f64)]; 3]) -> (f64, [f64; 3]) {
        let (_, ny, nz) = self.coefficients.dim();
        let (mut product, mut gradient) = (1.0, [0.0; 3]);
        for &(i, qx, slope_x) in near[0] {
            for &(j, qy, slope_y) in near[1] {
                let column = &flat(&self.coefficients)[(i * ny + j) * nz..][..nz];
                // One division a column: each factor is (1 + q + a)/(1 + q).
                let (mut above, mut below) = (1.0, 1.0);
                for &(k, qz, slope_z) in
                    near[2].iter().filter(|node| qx + qy + node.1 <= self.range.powi(2))
                {
                    let spread = 1.0 + qx + qy + qz;
                    above *= spread + column[k];
                    below *= spread;
                    if GRADIENT {
                        let by_q = -column[k] / (spread * (spread + column[k]));
                        gradient[0] += by_q * slope_x;
                        gradient[1] += by_q * slope_y;
                        gradient[2] += by_q * slope_z;
                    }
                }
                product *= above / below;
            }
        }
        (product, gradient)
    }

    /// log10 Ne at a point (along, across, height), and its gradient per km.
    pub fn evaluate(
        &self,
        point_km: [f64; 3],
        scratch: &mut [Vec<(usize, f64, f64)>; 3],
    ) -> (f64, [f64; 3]) {
        for axis in 0..3 {
            scratch[axis].clear();
            scratch[axis].extend(self.nodes[axis].near(point_km[axis], self.range));
        }
        let (product, gradient) = self.product::<true>(scratch.each_ref().map(Vec::as_slice));
        (self.p0 + self.ps * product, gradient.map(|slope| self.ps * product * slope))
    }
}

/// The heights of the Utah State model, which stand in for those of a model that has none.
fn utah_heights_km() -> Vec<f64> {
    let even = (100..116).step_by(4).chain((116..204).step_by(8)).chain((204..=444).step_by(16));
    even.chain([476, 508, 548, 600, 700, 800]).map(f64::from).collect()
}
