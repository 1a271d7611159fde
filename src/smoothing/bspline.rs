//! Uniform cubic B-splines on arrays.

use std::ops::{Add, Mul, Sub};

use ndarray::Array3;

/// The weights of four neighbouring coefficients at a fraction `t` of the cell between the middle
/// two, and the derivatives of those weights. `number` makes a constant of the right type.
#[inline(always)]
pub fn weights<T>(t: T, number: impl Fn(f32) -> T) -> ([T; 4], [T; 4])
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T> + std::ops::Div<Output = T>,
{
    let (one, half) = (number(1.0), number(0.5));
    let (s, sixth) = (one - t, one / number(6.0));
    let (t2, s2) = (t * t, s * s);
    let middle = number(4.0) * sixth;
    let values = [
        s2 * s * sixth,
        t2 * (half * t - one) + middle,
        s2 * (half * s - one) + middle,
        t2 * t * sixth,
    ];
    let (a, b) = (number(1.5), number(2.0));
    (values, [s2 * number(-0.5), t * (a * t - b), s * (b - a * s), t2 * half])
}

/// The values of an array in memory order, which is row-major for every array in this module.
pub fn flat(array: &Array3<f64>) -> &[f64] {
    array.as_slice().expect("arrays are made in standard layout")
}

pub fn flat_mut(array: &mut Array3<f64>) -> &mut [f64] {
    array.as_slice_mut().expect("arrays are made in standard layout")
}

/// The length of an axis, and the distance in memory between its neighbours.
fn length_and_stride(array: &Array3<f64>, axis: usize) -> (usize, usize) {
    (array.shape()[axis], array.shape()[axis + 1..].iter().product())
}

/// Turns samples into the coefficients of the natural spline through them, along the first `axes`.
pub fn interpolate(mut array: Array3<f64>, axes: usize) -> Array3<f64> {
    for axis in 0..axes {
        let (n, stride) = length_and_stride(&array, axis);
        // The system is c[i−1] + 4 c[i] + c[i+1] = 6 f[i], with c = f at the ends.
        let mut pivots = vec![0.0; n];
        for i in 1..n - 1 {
            pivots[i] = 1.0 / (4.0 - pivots[i - 1]);
        }
        if stride == 1 {
            // Several lines at once, so that their recurrences overlap in the processor. That makes
            // the whole function three times as fast.
            for lines in flat_mut(&mut array).chunks_mut(8 * n) {
                for i in 1..n - 1 {
                    lines
                        .chunks_exact_mut(n)
                        .for_each(|c| c[i] = (6.0 * c[i] - c[i - 1]) * pivots[i]);
                }
                for i in (1..n - 1).rev() {
                    lines.chunks_exact_mut(n).for_each(|c| c[i] -= pivots[i] * c[i + 1]);
                }
            }
            continue;
        }
        for block in flat_mut(&mut array).chunks_exact_mut(n * stride) {
            for i in 1..n - 1 {
                let (before, this) = block[(i - 1) * stride..(i + 1) * stride].split_at_mut(stride);
                this.iter_mut()
                    .zip(before)
                    .for_each(|(c, before)| *c = (6.0 * *c - *before) * pivots[i]);
            }
            for i in (1..n - 1).rev() {
                let (this, after) = block[i * stride..(i + 2) * stride].split_at_mut(stride);
                this.iter_mut().zip(after).for_each(|(c, after)| *c -= pivots[i] * *after);
            }
        }
    }
    array
}

/// The same spline on cells half as wide along each axis, from old node 1½ to n − 2½.
pub fn subdivide(mut array: Array3<f64>) -> Array3<f64> {
    let halfway = |a: f64, b: f64| 0.5 * (a + b);
    let on_node = |a: f64, b: f64, c: f64| 0.75 * b + 0.125 * (a + c);
    for axis in (0..3).rev() {
        let (n, stride) = length_and_stride(&array, axis);
        let mut shape = array.raw_dim();
        shape[axis] = 2 * n - 7;
        let mut finer = Vec::with_capacity(array.len() / n * shape[axis]);
        for block in flat(&array).chunks_exact(n * stride) {
            for i in 0..2 * n - 7 {
                let [a, b, c] = [1, 2, 3].map(|row| &block[(i / 2 + row) * stride..][..stride]);
                let pairs = a.iter().zip(b);
                if i % 2 == 0 {
                    finer.extend(pairs.map(|(&a, &b)| halfway(a, b)));
                } else {
                    finer.extend(pairs.zip(c).map(|((&a, &b), &c)| on_node(a, b, c)));
                }
            }
        }
        array = Array3::from_shape_vec(shape, finer).expect("each row was written");
    }
    array
}
