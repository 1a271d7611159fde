//! Sums the spline coefficients round each point of a block: the tracer's hottest loop.
//!
//! Four heights of density and collisions, and the eight channels of the field, fill one 16-wide
//! single-precision register. So each ray is summed on its own, and the results are then transposed.

use fearless_simd::{dispatch, f32x8, f32x16, f64x8, prelude::*};

use super::bspline::weights;
use crate::math::simd::{Engine, Real, WIDTH, Wide};
use crate::ray::{Lanes, Probe, chunks};

/// Over each column: three of the gyrofrequency vector times (r/R)³, three of its slope by R/r,
/// the model's margin, and one spare.
pub const FIELD_CHANNELS: usize = 8;

/// The slot of [`Probe::scratch`] that holds R/r.
pub const RADIUS_RATIO: usize = 15;

/// B-spline coefficients, indexed along, across and then by height or by channel.
pub struct Coefficients {
    pub shape: [usize; 3],
    /// The logarithms of the squared plasma frequency and of the collision frequency.
    pub plasma: Vec<[f32; 2]>,
    pub field: Vec<f32>,
}

/// The 4 × 4 × 4 coefficients that bear on a point.
pub struct SplineCell<R> {
    pub fractions: [R; 3],
    /// The numbers of their first column and first node.
    pub column: R,
    pub node: R,
}

impl<R: Real> SplineCell<R> {
    #[inline(always)]
    pub fn store(&self, scratch: &mut [Lanes], i: usize) {
        let [x, y, z] = self.fractions;
        for (lanes, value) in scratch.iter_mut().zip([x, y, z, self.column, self.node]) {
            value.store(&mut lanes[i..]);
        }
    }
}

impl SplineCell<f64> {
    /// What [`SplineCell::store`] left in one lane.
    pub fn load(scratch: &[Lanes], lane: usize) -> Self {
        let [x, y, z, column, node] = [0, 1, 2, 3, 4].map(|slot| scratch[slot][lane]);
        Self { fractions: [x, y, z], column, node }
    }
}

/// For each channel, its value and its derivatives by the indices of the grid.
pub struct Sums {
    pub plasma: [[f64; 4]; 2],
    pub field: [[f64; 3]; FIELD_CHANNELS],
}

impl Coefficients {
    /// The plain sums, in double precision.
    pub fn sums(&self, cell: &SplineCell<f64>) -> Sums {
        let [_, ny, nz] = self.shape;
        let [(wx, dx), (wy, dy), (wz, dz)] = cell.fractions.map(|t| weights(t, f64::from));
        let mut sums = Sums { plasma: [[0.0; 4]; 2], field: [[0.0; 3]; FIELD_CHANNELS] };
        for (i, j) in (0..4).flat_map(|i| (0..4).map(move |j| (i, j))) {
            let level = [wx[i] * wy[j], dx[i] * wy[j], wx[i] * dy[j]];
            let column = &self.field[(cell.column as usize + i * ny + j) * FIELD_CHANNELS..];
            for (sum, &coefficient) in sums.field.iter_mut().zip(column) {
                *sum = [0, 1, 2].map(|n| sum[n] + level[n] * f64::from(coefficient));
            }
            for k in 0..4 {
                let all = [level[0] * wz[k], level[1] * wz[k], level[2] * wz[k], level[0] * dz[k]];
                let node = self.plasma[cell.node as usize + (i * ny + j) * nz + k];
                for (sum, coefficient) in sums.plasma.iter_mut().zip(node) {
                    *sum = [0, 1, 2, 3].map(|n| sum[n] + all[n] * f64::from(coefficient));
                }
            }
        }
        sums
    }

    /// Reads the cells from the probe's scratch space. Leaves in each of its fields the spline's
    /// value and its derivatives along, across and up (for the magnetic field, by R/r).
    pub fn gather(&self, engine: Engine, probe: &mut Probe, count: usize) {
        match engine {
            Engine::Simd(level) => dispatch!(level, simd => self.gather_lanes(simd, probe, count)),
            #[cfg(any(test, feature = "internals"))]
            Engine::Scalar => (0..count).for_each(|lane| self.gather_plainly(probe, lane)),
        }
    }

    #[cfg(any(test, feature = "internals"))]
    fn gather_plainly(&self, probe: &mut Probe, lane: usize) {
        use crate::math::Vec3;
        let Sums { plasma, field } = self.sums(&SplineCell::load(&probe.scratch, lane));
        for (to, [value, x, y, z]) in
            [&mut probe.plasma_mhz2, &mut probe.collisions_per_s].into_iter().zip(plasma)
        {
            to.store(lane, value, Vec3::new(x, y, z));
        }
        let rise = probe.scratch[RADIUS_RATIO][lane] - 1.0;
        for (axis, to) in probe.gyro_mhz.iter_mut().enumerate() {
            let [value, x, y] = [0, 1, 2].map(|n| field[axis][n] + rise * field[axis + 3][n]);
            to.store(lane, value, Vec3::new(x, y, field[axis + 3][0]));
        }
        probe.margin[lane] = field[6][0];
    }

    #[inline(always)]
    fn gather_lanes<S: Simd>(&self, simd: S, probe: &mut Probe, count: usize) {
        // Knowing that these are small, the compiler can drop most of the index checks.
        let [_, ny, nz] = self.shape.map(|count| count as u16 as usize);
        let plasma = self.plasma.as_flattened();
        let zero = f32x8::splat(simd, 0.0);
        for i in chunks::<Wide<S>>(count) {
            let scratch = &probe.scratch;
            let (wx, dx) = lane_weights(narrow(simd, &scratch[0][i..]));
            let (wy, dy) = lane_weights(narrow(simd, &scratch[1][i..]));
            let (wz, dz) = lane_weights(narrow(simd, &scratch[2][i..]));
            let level = std::hint::black_box([spill(wx), spill(dx), spill(wy), spill(dy)]);

            // A nearby coefficient is taken off before summing and put back in double precision,
            // which keeps rounding noise in the density near 10⁻⁸.
            let mut references = [0.0; WIDTH];
            let mut sums = [[zero.combine(zero); WIDTH]; 3];
            for lane in 0..WIDTH.min(count - i) {
                let (node, column) = (scratch[4][i + lane] as u32, scratch[3][i + lane] as u32);
                let nodes = Rows::new(plasma, 2 * node as usize, [2 * ny * nz, 2 * nz]);
                let columns = Rows::new(
                    &self.field,
                    FIELD_CHANNELS * column as usize,
                    [FIELD_CHANNELS * ny, FIELD_CHANNELS],
                );
                references[lane] = nodes.numbers(1, 1)[2];
                let reference = f32x8::splat(simd, references[lane]).combine(zero);
                [sums[0][lane], sums[1][lane], sums[2][lane]] =
                    sum_columns(nodes, columns, reference, &level, lane);
            }

            let rise = narrow(simd, &scratch[RADIUS_RATIO][i..]) - 1.0;
            let [value, along, across] = transpose_each(sums);
            let references = widen(f32x8::from_slice(simd, &references));
            let (plasma, collisions) = (&mut probe.plasma_mhz2, &mut probe.collisions_per_s);
            let (density, frequency) = sum_heights(&value, &wz);
            (widen(density) + references).store_slice(&mut plasma.value[i..i + WIDTH]);
            (widen(frequency) + references).store_slice(&mut collisions.value[i..i + WIDTH]);
            let slopes =
                [sum_heights(&along, &wz), sum_heights(&across, &wz), sum_heights(&value, &dz)];
            for axis in 0..3 {
                put(slopes[axis].0, &mut plasma.gradient[axis], i);
                put(slopes[axis].1, &mut collisions.gradient[axis], i);
            }
            let (value, along, across) =
                (field_rows(&value), field_rows(&along), field_rows(&across));
            for (axis, part) in probe.gyro_mhz.iter_mut().enumerate() {
                put(value[axis + 3].mul_add(rise, value[axis]), &mut part.value, i);
                put(along[axis + 3].mul_add(rise, along[axis]), &mut part.gradient[0], i);
                put(across[axis + 3].mul_add(rise, across[axis]), &mut part.gradient[1], i);
                put(value[axis + 3], &mut part.gradient[2], i);
            }
            put(value[6], &mut probe.margin, i);
        }
    }
}

#[inline(always)]
fn lane_weights<S: Simd>(t: f32x8<S>) -> ([f32x8<S>; 4], [f32x8<S>; 4]) {
    weights(
        t,
        #[inline(always)]
        |number| f32x8::splat(t.simd, number),
    )
}

#[inline(always)]
fn spill<S: Simd>([a, b, c, d]: [f32x8<S>; 4]) -> [[f32; WIDTH]; 4] {
    [a.to_array(), b.to_array(), c.to_array(), d.to_array()]
}

/// 4 × 4 rows of eight numbers, with these distances in memory along and across.
#[derive(Clone, Copy)]
struct Rows<'a> {
    from: &'a [f32],
    strides: [usize; 2],
}

impl<'a> Rows<'a> {
    #[inline(always)]
    fn new(table: &'a [f32], first: usize, strides: [usize; 2]) -> Self {
        Self { from: &table[first..first + 3 * strides[0] + 3 * strides[1] + 8], strides }
    }

    #[inline(always)]
    fn numbers(self, i: usize, j: usize) -> &'a [f32] {
        let plane = &self.from[i * self.strides[0]..][..3 * self.strides[1] + 8];
        &plane[j * self.strides[1]..][..8]
    }
}

/// Sums the rows side by side, less `reference`, for value, slope along and slope across.
#[inline(always)]
fn sum_columns<S: Simd>(
    plasma: Rows<'_>,
    field: Rows<'_>,
    reference: f32x16<S>,
    [wx, dx, wy, dy]: &[[[f32; WIDTH]; 4]; 4],
    lane: usize,
) -> [f32x16<S>; 3] {
    let simd = reference.simd;
    let (mut values, mut slopes) = ([reference; 4], [reference; 4]);
    for i in 0..4 {
        let mut rows = [reference; 4];
        for j in 0..4 {
            let low = f32x8::from_slice(simd, plasma.numbers(i, j));
            rows[j] = low.combine(f32x8::from_slice(simd, field.numbers(i, j))) - reference;
        }
        (values[i], slopes[i]) = (weigh(rows, wy, lane), weigh(rows, dy, lane));
    }
    [weigh(values, wx, lane), weigh(values, dx, lane), weigh(slopes, wx, lane)]
}

#[inline(always)]
fn weigh<S: Simd>(
    [a, b, c, d]: [f32x16<S>; 4],
    weights: &[[f32; WIDTH]; 4],
    lane: usize,
) -> f32x16<S> {
    let sum = b.mul_add(weights[1][lane], a * weights[0][lane]);
    d.mul_add(weights[3][lane], c.mul_add(weights[2][lane], sum))
}

/// From the first four of the transposed rows, the sums over height of density and of collisions.
#[inline(always)]
fn sum_heights<S: Simd>(
    rows: &[f32x16<S>; 8],
    [a, b, c, d]: &[f32x8<S>; 4],
) -> (f32x8<S>, f32x8<S>) {
    let lower = rows[1].mul_add(b.combine(*b), rows[0] * a.combine(*a));
    (lower + rows[3].mul_add(d.combine(*d), rows[2] * c.combine(*c))).split()
}

/// From the last four of the transposed rows, the channels of the field.
#[inline(always)]
fn field_rows<S: Simd>(rows: &[f32x16<S>; 8]) -> [f32x8<S>; FIELD_CHANNELS] {
    let ((a, b), (c, d), (e, f), (g, h)) =
        (rows[4].split(), rows[5].split(), rows[6].split(), rows[7].split());
    [a, b, c, d, e, f, g, h]
}

/// Transposes matrices of 8 lanes by 16 numbers, each by three perfect shuffles. A row of the result
/// holds two neighbouring numbers, each for all the lanes.
#[inline(always)]
fn transpose_each<S: Simd>(mut matrices: [[f32x16<S>; 8]; 3]) -> [[f32x16<S>; 8]; 3] {
    for rows in &mut matrices {
        for _ in 0..3 {
            let before = *rows;
            for n in 0..4 {
                (rows[2 * n], rows[2 * n + 1]) = before[n].interleave(before[n + 4]);
            }
        }
    }
    matrices
}

#[inline(always)]
fn narrow<S: Simd>(simd: S, from: &[f64]) -> f32x8<S> {
    let (low, high) = f64x8::from_slice(simd, &from[..WIDTH]).split();
    low.narrow(high)
}

#[inline(always)]
fn widen<S: Simd>(values: f32x8<S>) -> f64x8<S> {
    let (low, high) = values.widen();
    low.combine(high)
}

#[inline(always)]
fn put<S: Simd>(values: f32x8<S>, to: &mut Lanes, i: usize) {
    widen(values).store_slice(&mut to[i..i + WIDTH]);
}
