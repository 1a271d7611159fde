//! The refined AKP fit: log10 Ne = mean profile + p₀ + p_s Π (1 + a × weight).

use ndarray::{Array3, Axis};

use super::Parameters;
use super::bspline::{flat, flat_mut};
use super::stencil::{Kernel, LinearSolver, Rimmed};
use crate::job::Job;
use crate::math::CubicSpline;
use crate::{Error, Result};

/// p_s, and −p₀. It dwarfs any departure from the mean profile, so every factor stays close to 1
/// and the Jacobian at zero serves for each Newton step.
pub const SCALE: f64 = 1e4;

/// A residual in log10 Ne above which a stalled fit is of no use.
const USELESS_RESIDUAL: f64 = 1.0;

/// The solved coefficients.
pub struct Refined {
    pub coefficients: Array3<f64>,
    /// The mean of log10 Ne at each height of the grid.
    pub mean_profile: Vec<f64>,
    pub kernel: Kernel,
    pub iterations: u32,
    /// In log10 Ne.
    pub max_residual: f64,
}

impl Refined {
    pub fn solve(log10_ne: &Array3<f64>, parameters: &Parameters, job: &Job) -> Result<Self> {
        let (nx, ny, nz) = log10_ne.dim();
        let kernel = Kernel::new(parameters);
        let mean = log10_ne.sum_axis(Axis(0)).sum_axis(Axis(0)) / (nx * ny) as f64;
        let wanted = (log10_ne - &mean) / SCALE + 1.0;
        let solver = LinearSolver::new([nx, ny, nz], kernel);
        let mut fit = Self {
            coefficients: Array3::zeros((nx, ny, nz)),
            mean_profile: mean.to_vec(),
            kernel,
            iterations: 0,
            max_residual: f64::INFINITY,
        };
        let mut shortfall = &wanted - 1.0;
        while fit.iterations < parameters.max_iterations && fit.max_residual > parameters.max_error
        {
            fit.coefficients.scaled_add(parameters.adjustment_factor, &solver.solve(shortfall));
            fit.iterations += 1;
            let rimmed = fit.rimmed();
            let stencil = rimmed.stencil([0.0; 3]);
            shortfall = Array3::zeros((nx, ny, nz));
            for (column, products) in flat_mut(&mut shortfall).chunks_exact_mut(nz).enumerate() {
                if column % ny == 0 {
                    job.check()?;
                }
                rimmed.products(&stencil, column / ny, column % ny, products);
            }
            shortfall.zip_mut_with(&wanted, |product, wanted| *product = wanted / *product - 1.0);
            let worst = largest(flat(&shortfall));
            let previous = std::mem::replace(&mut fit.max_residual, SCALE * worst);
            if worst.is_nan() || fit.max_residual > previous.max(USELESS_RESIDUAL) {
                return Err(diverged(
                    "use control factors and a range of influence nearer the defaults",
                ));
            }
        }
        Ok(fit)
    }

    pub fn rimmed(&self) -> Rimmed {
        Rimmed::new(&self.coefficients, self.kernel)
    }

    /// The mean profile as a function of node number.
    pub fn mean_spline(&self) -> CubicSpline {
        let nodes: Vec<f64> = (0..self.mean_profile.len()).map(|node| node as f64).collect();
        CubicSpline::new(&nodes, &self.mean_profile)
    }

    /// log10 Ne at every half node, from node 1½ to n − 2½ on each axis.
    pub fn resample(&self, job: &Job) -> Result<Array3<f64>> {
        let (nx, ny, nz) = self.coefficients.dim();
        let mut fine = Array3::zeros((2 * nx - 7, 2 * ny - 7, 2 * nz - 7));
        let (_, rows, heights) = fine.dim();
        let (rimmed, mean) = (self.rimmed(), self.mean_spline());
        let offsets: Vec<f64> =
            (0..heights).map(|k| mean.value((k + 3) as f64 / 2.0) - SCALE).collect();
        let stencils: [_; 8] = std::array::from_fn(|corner| {
            rimmed.stencil([4, 2, 1].map(|bit| if corner & bit == 0 { 0.0 } else { 0.5 }))
        });
        let mut products = vec![0.0; nz];
        for (column, values) in flat_mut(&mut fine).chunks_exact_mut(heights).enumerate() {
            if column % rows == 0 {
                job.check()?;
            }
            let (i, j) = (column / rows + 3, column % rows + 3);
            for half in 0..2 {
                rimmed.products(
                    &stencils[4 * (i % 2) + 2 * (j % 2) + half],
                    i / 2,
                    j / 2,
                    &mut products,
                );
                for k in (1 - half..heights).step_by(2) {
                    values[k] = offsets[k] + SCALE * products[(k + 3) / 2];
                }
            }
        }
        Ok(fine)
    }
}

/// The largest magnitude, or NaN if there is one.
pub fn largest(values: &[f64]) -> f64 {
    // Magnitudes order as their bits do, and NaN sorts above them all.
    f64::from_bits(values.iter().map(|value| value.abs().to_bits()).max().unwrap_or_default())
}

pub fn diverged(remedy: &str) -> Error {
    Error::invalid("smoothing", format!("the fit diverges with these parameters: {remedy}"))
}
