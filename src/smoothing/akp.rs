//! The refined AKP fit: log10 Ne = mean profile + p₀ + p_s Π (1 + a × weight), after equations 1
//! and 2 of Ferguson and Shellman (1991).

use ndarray::{Array3, Axis};

use super::Parameters;
use super::bspline::{flat, flat_mut};
use super::stencil::{Kernel, LinearSolver, Padded, PaddedSums};
use crate::job::Job;
use crate::math::CubicSpline;
use crate::{Error, ErrorKind, Result};

/// p_s, and −p₀. It is far larger than any departure from the mean profile, so every factor stays close to 1
/// and the Jacobian at zero serves for each Newton step.
pub const SCALE: f64 = 1e4;

/// A residual in log10 Ne above which a stalled fit is of no use.
const USELESS_RESIDUAL: f64 = 1.0;

/// A residual in log10 Ne that the rounding of the table would hide.
const SINGLE_PRECISION: f64 = 1e-7;

/// The solved coefficients.
pub struct Refined {
    pub coefficients: Array3<f64>,
    /// The mean of log10 Ne at each height of the grid.
    pub mean_profile: Vec<f64>,
    pub kernel: Kernel,
    /// The coefficients with which the plain sum Σ a × weight equals p₀ + p_s Π at every node.
    summed: Array3<f64>,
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
            summed: Array3::zeros((0, 0, 0)),
            iterations: 0,
            max_residual: f64::INFINITY,
        };
        let mut shortfall = &wanted - 1.0;
        while fit.iterations < parameters.max_iterations && fit.max_residual > parameters.max_error
        {
            let step = solver.solve(shortfall);
            fit.coefficients.scaled_add(parameters.adjustment_factor, &step);
            if fit.iterations == 0 {
                fit.summed = step * SCALE;
            }
            fit.iterations += 1;
            let padded = fit.padded();
            let stencil = padded.stencil();
            shortfall = Array3::zeros((nx, ny, nz));
            for (column, products) in flat_mut(&mut shortfall).chunks_exact_mut(nz).enumerate() {
                if column % ny == 0 {
                    job.check()?;
                }
                padded.products(&stencil, column / ny, column % ny, products);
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
        if fit.max_residual > SINGLE_PRECISION {
            // The first step matched the sum to the data, but the product has stopped short of them.
            shortfall.zip_mut_with(&wanted, |short, wanted| *short = wanted / (1.0 + *short) - 1.0);
            fit.summed = solver.solve(shortfall) * SCALE;
        }
        Ok(fit)
    }

    pub fn padded(&self) -> Padded {
        Padded::new(&self.coefficients, self.kernel)
    }

    /// The mean profile as a function of node number.
    pub fn mean_spline(&self) -> CubicSpline {
        let nodes: Vec<f64> = (0..self.mean_profile.len()).map(|node| node as f64).collect();
        CubicSpline::new(&nodes, &self.mean_profile)
    }

    /// log10 Ne at every half node, from node 1½ to n − 2½ on each axis.
    ///
    /// The factors are within about 10⁻⁴ of 1, so between the nodes the product is the sum that
    /// matches it at them, to that share of the departure. The sum is several times quicker.
    pub fn resample(&self, job: &Job) -> Result<Array3<f64>> {
        let (nx, ny, nz) = self.coefficients.dim();
        let mut fine = Array3::zeros((2 * nx - 7, 2 * ny - 7, 2 * nz - 7));
        let (_, rows, heights) = fine.dim();
        let (sums, mean) =
            (PaddedSums::new(&Padded::new(&self.summed, self.kernel)), self.mean_spline());
        let means: Vec<f64> = (0..heights).map(|k| mean.value((k + 3) as f64 / 2.0)).collect();
        let mut departures = vec![[0.0; 2]; nz];
        for (column, values) in flat_mut(&mut fine).chunks_exact_mut(heights).enumerate() {
            if column % rows == 0 {
                job.check()?;
            }
            sums.at_half_nodes(column / rows + 3, column % rows + 3, &mut departures);
            for ((value, mean), departure) in
                values.iter_mut().zip(&means).zip(&departures.as_flattened()[3..])
            {
                *value = mean + f64::from(*departure);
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
    Error::new(ErrorKind::Invalid, format!("the fit diverges with these parameters: {remedy}"))
}
