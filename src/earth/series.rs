//! Functions of place written as the series of Jones and Gallet (1962).

use std::ops::{Add, Mul};

use crate::math::Vec3;

/// Σ sⁿ cosᵐφ (a cos mλ + b sin mλ) at the place whose unit vector is `up`.
///
/// `powers[m]` counts the powers of s for each m. The terms run over n inside m, as pairs (a, b)
/// except for m = 0. Since cosᵐφ e^(imλ) is (x + iy)ᵐ, the sum is a polynomial.
pub fn geographic_series<T>(terms: &[T], powers: &[usize], s: f64, up: Vec3) -> T
where
    T: Copy + Default + Add<Output = T> + Mul<f64, Output = T>,
{
    let (zonal, mut rest) = terms.split_at(powers[0]);
    let mut total = zonal.iter().rev().fold(T::default(), |sum, &term| sum * s + term);
    let (mut cosine, mut sine) = (1.0, 0.0);
    for &count in &powers[1..] {
        (cosine, sine) = (cosine * up.x - sine * up.y, sine * up.x + cosine * up.y);
        let pairs;
        (pairs, rest) = rest.split_at(2 * count);
        let (mut a, mut b) = (T::default(), T::default());
        for pair in pairs.chunks_exact(2).rev() {
            (a, b) = (a * s + pair[0], b * s + pair[1]);
        }
        total = total + a * cosine + b * sine;
    }
    total
}

/// One number of an embedded table of little-endian 32-bit floats.
pub fn packed_number(table: &[u8], index: usize) -> f64 {
    f64::from(f32::from_le_bytes(table.as_chunks().0[index]))
}
