//! The product of equation 2 of Ferguson and Shellman (1991) on an even grid, where every point
//! sees its neighbours through the same weights, and the inverse of its linear part.

use std::f64::consts::PI;

use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use ndarray::{Array2, Array3, s};

use super::Parameters;
use super::bspline::flat;
use crate::math::simd::{Engine, Real, WIDTH, vectorised};

/// Heights that are worked on together: enough registers to hide the latency of multiplying.
const GROUP: usize = 4;
const RUN: usize = GROUP * WIDTH;
/// The same in single precision.
const SUM_RUN: usize = 2 * RUN;

/// The influence of a node, by distance in nodes.
#[derive(Debug, Clone, Copy)]
pub struct Kernel {
    controls: [f64; 3],
    range: f64,
}

impl Kernel {
    pub fn new(parameters: &Parameters) -> Self {
        let horizontal = parameters.horizontal_control_factor;
        Self {
            controls: [horizontal, horizontal, parameters.vertical_control_factor],
            range: parameters.influence_range_factor,
        }
    }

    /// 1/(1 + q) from equation 1, tapered to zero at the range of influence so that it is C².
    pub fn weight(&self, offsets: [f64; 3]) -> f64 {
        let q: f64 = offsets
            .iter()
            .zip(self.controls)
            .map(|(offset, control)| (offset / control).powi(2))
            .sum();
        (1.0 - q / self.range.powi(2)).max(0.0).powi(3) / (1.0 + q)
    }

    /// On each axis, the most nodes between a point's cell and a node that influences it.
    pub fn reach(&self) -> [usize; 3] {
        self.controls.map(|control| (control * self.range).ceil() as usize)
    }
}

/// Coefficients padded with a rim of ghost nodes, each the point reflection of a real one in the edge.
/// That carries linear trends across the edge, and makes sines the eigenvectors of the stencil.
pub struct Padded {
    /// In row-major order, and then a run of spare zeros, which the last column's last run reads.
    values: Vec<f64>,
    shape: [usize; 3],
    kernel: Kernel,
}

impl Padded {
    pub fn new(coefficients: &Array3<f64>, kernel: Kernel) -> Self {
        let (rims, counts) = (kernel.reach(), <[usize; 3]>::from(coefficients.dim()));
        let shape = [0, 1, 2].map(|axis| counts[axis] + 2 * rims[axis]);
        let size = shape.iter().product();
        let mut values = vec![0.0; size + SUM_RUN];
        for (n, column) in flat(coefficients).chunks_exact(counts[2]).enumerate() {
            let (i, j) = (n / counts[1] + rims[0], n % counts[1] + rims[1]);
            values[(i * shape[1] + j) * shape[2] + rims[2]..][..counts[2]].copy_from_slice(column);
        }
        for axis in (0..3).rev() {
            let stride: usize = shape[axis + 1..].iter().product();
            let (first, last) = (rims[axis], rims[axis] + counts[axis] - 1);
            for block in values[..size].chunks_exact_mut(shape[axis] * stride) {
                for depth in 1..=rims[axis] {
                    for planes in
                        [[first - depth, first, first + depth], [last + depth, last, last - depth]]
                    {
                        let [ghost, edge, real] = planes.map(|plane| plane * stride);
                        for k in 0..stride {
                            block[ghost + k] = 2.0 * block[edge + k] - block[real + k];
                        }
                    }
                }
            }
        }
        Self { values, shape, kernel }
    }

    /// The coefficients and their rim.
    pub fn into_array(mut self) -> Array3<f64> {
        self.values.truncate(self.values.len() - SUM_RUN);
        Array3::from_shape_vec(self.shape, self.values).expect("the values fill the shape")
    }

    /// The neighbourhood of a cell: for each node, its place in memory relative to the corner, and
    /// its offsets from the cell's first node.
    fn neighbourhood(&self) -> impl Iterator<Item = (usize, [f64; 3])> {
        let (reach, [_, ny, nz]) = (self.kernel.reach(), self.shape);
        ndarray::indices(reach.map(|reach| 2 * reach + 1)).into_iter().map(move |(i, j, k)| {
            let offsets = [(i, 0), (j, 1), (k, 2)].map(|(n, axis)| n as f64 - reach[axis] as f64);
            ((i * ny + j) * nz + k, offsets)
        })
    }

    /// The nodes that influence a node: their offsets in memory and their weights.
    pub fn stencil(&self) -> Vec<(usize, f64)> {
        let weighted = self.neighbourhood().map(|(at, offsets)| (at, self.kernel.weight(offsets)));
        weighted.filter(|&(_, weight)| weight > 0.0).collect()
    }

    /// Π (1 + a × weight) at each height of column (i, j).
    pub fn products(&self, stencil: &[(usize, f64)], i: usize, j: usize, products: &mut [f64]) {
        let [_, ny, nz] = self.shape;
        let corner = &self.values[(i * ny + j) * nz..];
        vectorised!(Engine::default(), zero => multiply(zero, corner, stencil, products));
    }
}

#[inline(always)]
fn multiply<R: Real>(zero: R, corner: &[f64], stencil: &[(usize, f64)], products: &mut [f64]) {
    let one = zero.splat(1.0);
    for (run, products) in products.chunks_mut(GROUP * R::LANES).enumerate() {
        let corner = &corner[run * GROUP * R::LANES..];
        let mut partial = [one; GROUP];
        for &(offset, weight) in stencil {
            let (coefficients, weight) =
                (&corner[offset..offset + GROUP * R::LANES], zero.splat(weight));
            for n in 0..GROUP {
                partial[n] = partial[n] * zero.load(&coefficients[n * R::LANES..]).fma(weight, one);
            }
        }
        let mut whole = [0.0; RUN];
        for n in 0..GROUP {
            partial[n].store(&mut whole[n * R::LANES..]);
        }
        products.copy_from_slice(&whole[..products.len()]);
    }
}

/// A node's place in memory, and its weights at the height of a node and halfway to the next.
type Neighbour = (usize, [f32; 2]);

/// Gives Σ a × weight on the grid of half nodes, in single precision.
pub struct PaddedSums {
    values: Vec<f32>,
    /// The distances in memory between columns, along and across.
    strides: [usize; 2],
    /// For a column on a node or halfway to the next, along and across.
    stencils: [[Vec<Neighbour>; 2]; 2],
}

impl PaddedSums {
    pub fn new(padded: &Padded) -> Self {
        let stencil = |along: f64, across: f64| {
            let weighted = padded.neighbourhood().map(|(at, [x, y, z])| {
                let weight = |up: f64| padded.kernel.weight([x - along, y - across, z - up]) as f32;
                (at, [weight(0.0), weight(0.5)])
            });
            weighted.filter(|&(_, weights)| weights != [0.0; 2]).collect()
        };
        let [_, ny, nz] = padded.shape;
        Self {
            values: padded.values.iter().map(|&value| value as f32).collect(),
            strides: [ny * nz, nz],
            stencils: [0.0, 0.5].map(|along| [0.0, 0.5].map(|across| stencil(along, across))),
        }
    }

    /// The sums at and halfway above each height, in the column that is (i, j) half cells out.
    pub fn at_half_nodes(&self, i: usize, j: usize, sums: &mut [[f32; 2]]) {
        let corner = &self.values[i / 2 * self.strides[0] + j / 2 * self.strides[1]..];
        let stencil = &self.stencils[i % 2][j % 2];
        dispatch!(Level::new(), simd => add_up(simd, corner, stencil, sums));
    }
}

#[inline(always)]
fn add_up<S: Simd>(simd: S, corner: &[f32], stencil: &[Neighbour], sums: &mut [[f32; 2]]) {
    const LANES: usize = SUM_RUN / GROUP;
    for (run, sums) in sums.chunks_mut(SUM_RUN).enumerate() {
        let corner = &corner[run * SUM_RUN..];
        let mut partial = [[f32x16::splat(simd, 0.0); 2]; GROUP];
        for &(offset, weights) in stencil {
            let coefficients = &corner[offset..offset + SUM_RUN];
            for n in 0..GROUP {
                let row = f32x16::from_slice(simd, &coefficients[n * LANES..][..LANES]);
                partial[n] = [
                    row.mul_add(weights[0], partial[n][0]),
                    row.mul_add(weights[1], partial[n][1]),
                ];
            }
        }
        for (sums, [on, above]) in sums.chunks_mut(LANES).zip(partial) {
            for (sum, pair) in sums.iter_mut().zip(on.to_array().into_iter().zip(above.to_array()))
            {
                *sum = pair.into();
            }
        }
    }
}

/// Solves Σ a × weight = b exactly for [`Padded`] coefficients, by a sine transform on each axis
/// (the anti-reflective algebra of Serra-Capizzano 2003).
pub struct LinearSolver {
    analysis: [Array2<f64>; 3],
    synthesis: [Array2<f64>; 3],
    eigenvalues: Array3<f64>,
}

impl LinearSolver {
    pub fn new(shape: [usize; 3], kernel: Kernel) -> Self {
        let reach = kernel.reach();
        let octant = Array3::from_shape_fn(reach.map(|reach| reach + 1), |(i, j, k)| {
            kernel.weight([i, j, k].map(|n| n as f64))
        });
        // The first and last eigenvectors are straight lines, of frequency zero.
        let cosines = [0, 1, 2].map(|axis| {
            let cells = shape[axis] - 1;
            Array2::from_shape_fn((reach[axis] + 1, shape[axis]), |(offset, mode)| {
                let sides = if offset == 0 { 1.0 } else { 2.0 };
                sides * (PI * (offset * (mode % cells)) as f64 / cells as f64).cos()
            })
        });
        let synthesis = shape.map(eigenvectors);
        Self {
            analysis: [0, 1, 2].map(|axis| invert(&synthesis[axis])),
            synthesis,
            eigenvalues: transform(octant, &cosines),
        }
    }

    pub fn solve(&self, wanted: Array3<f64>) -> Array3<f64> {
        transform(transform(wanted, &self.analysis) / &self.eigenvalues, &self.synthesis)
    }
}

/// One eigenvector a row.
fn eigenvectors(count: usize) -> Array2<f64> {
    let cells = count - 1;
    let sines: Vec<f64> = (0..2 * cells).map(|n| (PI * n as f64 / cells as f64).sin()).collect();
    Array2::from_shape_fn((count, count), |(mode, node)| match mode {
        0 => 1.0 - node as f64 / cells as f64,
        _ if mode == cells => node as f64 / cells as f64,
        _ => sines[mode * node % (2 * cells)],
    })
}

/// The inverse of [`eigenvectors`]: take the end values, then the sine series of what is left.
fn invert(eigenvectors: &Array2<f64>) -> Array2<f64> {
    let cells = eigenvectors.nrows() - 1;
    let mut inverse = Array2::zeros(eigenvectors.raw_dim());
    let sines = &eigenvectors.slice(s![1..cells, 1..cells]) * (2.0 / cells as f64);
    for end in [0, cells] {
        inverse[(end, end)] = 1.0;
        inverse
            .slice_mut(s![end, 1..cells])
            .assign(&-sines.dot(&eigenvectors.slice(s![end, 1..cells])));
    }
    inverse.slice_mut(s![1..cells, 1..cells]).assign(&sines);
    inverse
}

/// Multiplies by a matrix along each axis. Each product also moves its axis from first to last.
fn transform(mut array: Array3<f64>, matrices: &[Array2<f64>; 3]) -> Array3<f64> {
    for matrix in matrices {
        let (first, second, third) = array.dim();
        let mut product = Array2::zeros((second * third, matrix.ncols()));
        let lines =
            array.into_shape_with_order((first, second * third)).expect("same size and layout");
        ndarray::linalg::general_mat_mul(1.0, &lines.t(), matrix, 0.0, &mut product);
        array = product
            .into_shape_with_order((second, third, matrix.ncols()))
            .expect("same size and layout");
    }
    array
}
