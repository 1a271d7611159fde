//! The magnetic field's spline, with each cell multiplied out into a polynomial. That takes 16 times
//! the memory, which is little for one layer, and less than two thirds of the work to look up.

use fearless_simd::{f32x8, prelude::*};
use ndarray::Array3;

use super::bspline::flat;

/// Over each column: three of the gyrofrequency vector times (r/R)³, three of its slope by R/r,
/// the model's margin, and one spare.
pub const FIELD_CHANNELS: usize = 8;

/// The coefficients of uⁱ vʲ for each channel, where u and v are the fractions along and across a cell.
#[repr(align(64))]
struct Patch([[[f32; FIELD_CHANNELS]; 4]; 4]);

pub struct Patches {
    /// The cells along and across.
    pub shape: [usize; 2],
    patches: Vec<Patch>,
}

/// From four B-spline coefficients to those of 1, t, t² and t³.
fn powers([a, b, c, d]: [f64; 4]) -> [f64; 4] {
    [(a + 4.0 * b + c) / 6.0, (c - a) / 2.0, (a + c) / 2.0 - b, (d - a) / 6.0 + (b - c) / 2.0]
}

impl Patches {
    /// From B-spline coefficients, indexed along, across and then by channel.
    pub fn new(coefficients: &Array3<f64>) -> Self {
        let ((nx, ny, _), values) = (coefficients.dim(), flat(coefficients));
        let patch = |(along, across): (usize, usize)| {
            let mut patch = [[[0.0; FIELD_CHANNELS]; 4]; 4];
            for channel in 0..FIELD_CHANNELS {
                let at = |i, j| values[((along + i) * ny + across + j) * FIELD_CHANNELS + channel];
                let rows = [0, 1, 2, 3].map(|i| powers([0, 1, 2, 3].map(|j| at(i, j))));
                for j in 0..4 {
                    for (i, value) in powers(rows.map(|row| row[j])).into_iter().enumerate() {
                        patch[i][j][channel] = value as f32;
                    }
                }
            }
            Patch(patch)
        };
        let shape = [nx - 3, ny - 3];
        Self { shape, patches: ndarray::indices(shape).into_iter().map(patch).collect() }
    }

    pub fn size_bytes(&self) -> usize {
        size_of_val(&self.patches[..])
    }

    /// For each channel, its value and its slopes along and across, in double precision.
    pub fn sums(&self, patch: usize, [u, v]: [f64; 2]) -> [[f64; 3]; FIELD_CHANNELS] {
        std::array::from_fn(|channel| {
            let rows = self.patches[patch].0.map(|row| row.map(|all| f64::from(all[channel])));
            bicubic(rows, u, v, |a, b, c| a * b + c)
        })
    }

    /// The value and the two slopes, each for all the channels.
    #[inline(always)]
    #[expect(clippy::redundant_closure_for_method_calls, reason = "it must be inlined")]
    pub fn channel_sums<S: Simd>(&self, simd: S, patch: usize, [u, v]: [f32; 2]) -> [f32x8<S>; 3] {
        let mut rows = [[f32x8::splat(simd, 0.0); 4]; 4];
        for (row, numbers) in rows.iter_mut().zip(&self.patches[patch].0) {
            for j in 0..4 {
                row[j] = f32x8::from_slice(simd, &numbers[j]);
            }
        }
        bicubic(
            rows,
            f32x8::splat(simd, u),
            f32x8::splat(simd, v),
            #[inline(always)]
            |a, b, c| a.mul_add(b, c),
        )
    }
}

/// A value and its slopes by u and by v. `fma` gives a × b + c.
#[inline(always)]
fn bicubic<T: Copy>(rows: [[T; 4]; 4], u: T, v: T, fma: impl Fn(T, T, T) -> T) -> [T; 3] {
    let (mut values, mut slopes) = (rows[0], rows[0]);
    for i in 0..4 {
        (values[i], slopes[i]) = cubic(rows[i], v, &fma);
    }
    let (value, along) = cubic(values, u, &fma);
    [value, along, cubic(slopes, u, &fma).0]
}

/// A value and its slope, by Horner's rule.
#[inline(always)]
fn cubic<T: Copy>([a, b, c, d]: [T; 4], t: T, fma: &impl Fn(T, T, T) -> T) -> (T, T) {
    let inner = fma(d, t, c);
    let outer = fma(inner, t, b);
    (fma(outer, t, a), fma(fma(d, t, inner), t, outer))
}
