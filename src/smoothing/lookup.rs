//! Sums the spline coefficients round each point of a block: the tracer's hottest loop.
//!
//! Four heights of density and collisions fill one 8-wide single-precision register, and the channels
//! of the field another. So each ray is summed on its own, and the results are then transposed.

use fearless_simd::{f32x8, f32x16, f64x8, prelude::*};

use super::bspline::weights;
use super::patches::{FIELD_CHANNELS, Patches};
use crate::math::simd::{Real, WIDTH, Wide};
use crate::ray::Lanes;

pub struct Coefficients {
    pub shape: [usize; 3],
    /// B-spline coefficients of the logarithms of the squared plasma frequency and of the collision
    /// frequency, indexed along, across and then by height.
    pub plasma: Vec<[f32; 2]>,
    pub field: Patches,
}

/// Where a point lies among the coefficients.
pub struct SplineCell<R> {
    /// The number of the first of the 4 × 4 × 4 that bear on it, and how far it is across their cell.
    pub node: R,
    pub fractions: [R; 3],
    /// The same for the field.
    pub patch: R,
    pub patch_fractions: [R; 2],
}

/// The slots of the probe's scratch space that hold a [`SplineCell`].
pub const CELL_SLOTS: usize = 7;
const NODE: usize = 0;
const FRACTIONS: usize = 1;
const PATCH: usize = 4;
const PATCH_FRACTIONS: usize = 5;

impl<R: Real> SplineCell<R> {
    #[inline(always)]
    pub fn store(&self, scratch: &mut [Lanes], i: usize) {
        let ([x, y, z], [u, v]) = (self.fractions, self.patch_fractions);
        for (lanes, value) in scratch.iter_mut().zip([self.node, x, y, z, self.patch, u, v]) {
            value.store(&mut lanes[i..]);
        }
    }
}

impl SplineCell<f64> {
    /// What [`SplineCell::store`] left in one lane.
    pub fn load(scratch: &[Lanes], lane: usize) -> Self {
        let [node, x, y, z, patch, u, v] = std::array::from_fn(|slot| scratch[slot][lane]);
        Self { node, fractions: [x, y, z], patch, patch_fractions: [u, v] }
    }
}

/// Each lane's value and slopes along and across, before they are transposed. It is kept from one
/// group of lanes to the next, since clearing it takes a twentieth of the look-up's time.
pub struct LaneSums<S: Simd>([[f32x16<S>; WIDTH]; 3]);

impl<S: Simd> LaneSums<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self([[f32x16::splat(simd, 0.0); WIDTH]; 3])
    }
}

/// For each channel, its value and its derivatives by the indices of its grid.
pub struct Sums<R> {
    pub plasma: [[R; 4]; 2],
    pub field: [[R; 3]; FIELD_CHANNELS],
}

impl Coefficients {
    /// The plain sums, in double precision.
    pub fn sums(&self, cell: &SplineCell<f64>) -> Sums<f64> {
        let [_, ny, nz] = self.shape;
        let [(wx, dx), (wy, dy), (wz, dz)] = cell.fractions.map(|t| weights(t, f64::from));
        let mut plasma = [[0.0; 4]; 2];
        for (i, j) in (0..4).flat_map(|i| (0..4).map(move |j| (i, j))) {
            let level = [wx[i] * wy[j], dx[i] * wy[j], wx[i] * dy[j]];
            for k in 0..4 {
                let all = [level[0] * wz[k], level[1] * wz[k], level[2] * wz[k], level[0] * dz[k]];
                let node = self.plasma[cell.node as usize + (i * ny + j) * nz + k];
                for (sum, coefficient) in plasma.iter_mut().zip(node) {
                    *sum = [0, 1, 2, 3].map(|n| sum[n] + all[n] * f64::from(coefficient));
                }
            }
        }
        Sums { plasma, field: self.field.sums(cell.patch as usize, cell.patch_fractions) }
    }

    /// The same for the cells in the scratch space from lane `i` on, but not past `count`.
    #[inline(always)]
    pub fn lane_sums<S: Simd>(
        &self,
        simd: S,
        scratch: &[Lanes],
        i: usize,
        count: usize,
        LaneSums(sums): &mut LaneSums<S>,
    ) -> Sums<Wide<S>> {
        // Knowing that these are small, the compiler can drop most of the index checks.
        let [_, ny, nz] = self.shape.map(|count| count as u16 as usize);
        let (wx, dx) = lane_weights(narrow(simd, &scratch[FRACTIONS][i..]));
        let (wy, dy) = lane_weights(narrow(simd, &scratch[FRACTIONS + 1][i..]));
        let (u, v) = (
            narrow(simd, &scratch[PATCH_FRACTIONS][i..]),
            narrow(simd, &scratch[PATCH_FRACTIONS + 1][i..]),
        );
        // In memory, each number can be spread over a register as it is loaded.
        let spilled = [spill(wx), spill(dx), spill(wy), spill(dy)];
        let (level, patch_fractions) =
            (std::hint::black_box(spilled), [u.to_array(), v.to_array()]);

        // A nearby coefficient is taken off before summing and put back in double precision,
        // which keeps rounding noise in the density near 10⁻⁸.
        let mut references = [0.0; WIDTH];
        for lane in 0..WIDTH.min(count - i) {
            let first = 2 * scratch[NODE][i + lane] as u32 as usize;
            let rows = Rows::new(self.plasma.as_flattened(), first, [2 * ny * nz, 2 * nz]);
            references[lane] = rows.numbers(1, 1)[2];
            let plasma = sum_columns(rows, f32x8::splat(simd, references[lane]), &level, lane);
            let field = self.field.channel_sums(
                simd,
                scratch[PATCH][i + lane] as u32 as usize,
                [patch_fractions[0][lane], patch_fractions[1][lane]],
            );
            for n in 0..3 {
                sums[n][lane] = plasma[n].combine(field[n]);
            }
        }

        let (wz, dz) = lane_weights(narrow(simd, &scratch[FRACTIONS + 2][i..]));
        let [value, along, across] = transpose_each(*sums);
        let plasma = [
            sum_heights(&value, &wz),
            sum_heights(&along, &wz),
            sum_heights(&across, &wz),
            sum_heights(&value, &dz),
        ];
        let field = [field_rows(&value), field_rows(&along), field_rows(&across)];
        let zero = Wide::zero(simd);
        let mut sums = Sums { plasma: [[zero; 4]; 2], field: [[zero; 3]; FIELD_CHANNELS] };
        for n in 0..4 {
            [sums.plasma[0][n], sums.plasma[1][n]] = [widen(plasma[n].0), widen(plasma[n].1)];
        }
        for logarithm in &mut sums.plasma {
            logarithm[0] = logarithm[0] + widen(f32x8::from_slice(simd, &references));
        }
        for (channel, sum) in sums.field.iter_mut().enumerate() {
            *sum = [widen(field[0][channel]), widen(field[1][channel]), widen(field[2][channel])];
        }
        sums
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

/// Sums the rows, less `reference`, for value, slope along and slope across.
#[inline(always)]
fn sum_columns<S: Simd>(
    rows: Rows<'_>,
    reference: f32x8<S>,
    [wx, dx, wy, dy]: &[[[f32; WIDTH]; 4]; 4],
    lane: usize,
) -> [f32x8<S>; 3] {
    let (mut values, mut slopes) = ([reference; 4], [reference; 4]);
    for i in 0..4 {
        let mut row = [reference; 4];
        for j in 0..4 {
            row[j] = f32x8::from_slice(reference.simd, rows.numbers(i, j));
        }
        (values[i], slopes[i]) = weigh(row, row[1] - reference, [wy, dy], lane);
    }
    let (value, along) = weigh(values, values[1], [wx, dx], lane);
    [value, along, weigh(slopes, slopes[1], [wx, dx], lane).0]
}

/// The value and the slope of a spline. The weights add up to 1 and to 0, so it is enough to weigh
/// the differences from the second coefficient. `second` stands for that one in the value.
#[inline(always)]
fn weigh<S: Simd>(
    [a, b, c, d]: [f32x8<S>; 4],
    second: f32x8<S>,
    [w, dw]: [&[[f32; WIDTH]; 4]; 2],
    lane: usize,
) -> (f32x8<S>, f32x8<S>) {
    let (a, c, d) = (a - b, c - b, d - b);
    (
        d.mul_add(w[3][lane], c.mul_add(w[2][lane], a.mul_add(w[0][lane], second))),
        d.mul_add(dw[3][lane], c.mul_add(dw[2][lane], a * dw[0][lane])),
    )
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
fn widen<S: Simd>(values: f32x8<S>) -> Wide<S> {
    let (low, high) = values.widen();
    low.combine(high).into()
}
