//! The dispersion relation in its two forms, Appleton-Hartree and the Booker quartic.
//!
//! Symbols follow Jones and Stephenson (1975): X = f_N²/f², Y = f_H/f, Z = ν/ω, U = 1 − iZ,
//! W = U − X and κ = c k/ω. Rays stay real: only the real part of the relation is imposed.

use std::ops::{Add, Mul, Sub};

use crate::math::simd::Real;

/// What a refractive index depends on.
#[derive(Debug, Clone, Copy)]
pub struct Plasma<R = f64> {
    pub x: R,
    /// Y².
    pub y2: R,
    /// The square of the part of Y along the wave normal.
    pub yl2: R,
    pub z: R,
    /// +1 for the ordinary wave and −1 for the extraordinary.
    pub sign: R,
}

/// n², and the partial derivatives of its real part by the members of [`Plasma`].
#[derive(Debug, Clone, Copy)]
pub struct IndexSlopes<R = f64> {
    pub n2: R,
    pub n2_imaginary: R,
    pub by_x: R,
    pub by_y2: R,
    pub by_yl2: R,
    pub by_z: R,
}

/// A refractive index. Where there is no field, Y is tiny but never zero.
pub type IndexFormula = fn(Plasma) -> IndexSlopes;

/// The real part of a Hamiltonian H(κ², (κ·Y)², X, Y², Z), and its partial derivatives.
#[derive(Clone, Copy)]
pub struct HamiltonianSlopes<R> {
    pub value: R,
    pub by_kappa2: R,
    pub by_projection2: R,
    pub by_x: R,
    pub by_y2: R,
    pub by_z: R,
    /// The imaginary part of H itself, which sets the absorption.
    pub imaginary: R,
}

impl<R: Real> HamiltonianSlopes<R> {
    /// For H = ½(κ² − n²), where Y_L² = (κ·Y)²/κ².
    #[inline(always)]
    pub fn of_index(index: &IndexSlopes<R>, yl2: R, kappa2: R, inverse_kappa2: R) -> Self {
        let by_projection2 = index.by_yl2 * inverse_kappa2 * -0.5;
        Self {
            value: (kappa2 - index.n2) * 0.5,
            by_kappa2: -by_projection2 * yl2 + 0.5,
            by_projection2,
            by_x: index.by_x * -0.5,
            by_y2: index.by_y2 * -0.5,
            by_z: index.by_z * -0.5,
            imaginary: index.n2_imaginary * -0.5,
        }
    }

    #[inline(always)]
    pub fn select(mask: R::Mask, yes: &Self, no: &Self) -> Self {
        Self {
            value: R::select(mask, yes.value, no.value),
            by_kappa2: R::select(mask, yes.by_kappa2, no.by_kappa2),
            by_projection2: R::select(mask, yes.by_projection2, no.by_projection2),
            by_x: R::select(mask, yes.by_x, no.by_x),
            by_y2: R::select(mask, yes.by_y2, no.by_y2),
            by_z: R::select(mask, yes.by_z, no.by_z),
            imaginary: R::select(mask, yes.imaginary, no.imaginary),
        }
    }
}

/// Appleton-Hartree as n² = 1 − X/(U + G), where W G² + Y_T² G − Y_L² W = 0.
/// The derivatives of G come from differentiating that quadratic.
#[inline(always)]
pub fn appleton_hartree<R: Real, const LOSSY: bool>(plasma: &Plasma<R>) -> IndexSlopes<R> {
    let Plasma { x, y2, yl2, z, sign } = *plasma;
    let u = Number::<R, LOSSY> { re: x.splat(1.0), im: -z };
    let w = u.plus(-x);
    let yt2 = y2 - yl2;
    let (root, inverse_root) = (w * w).times(yl2 * 4.0).plus(yt2 * yt2).root_and_inverse();
    // Each mode takes the form of the root that suffers no cancellation.
    let sum = root.plus(yt2);
    let ordinary = x.splat(0.0).lt(sign);
    let g = Number::select(ordinary, w.times(yl2 * 2.0), sum)
        * Number::select(ordinary, sum, w.times(x.splat(-2.0))).recip();
    let q = (u + g).recip();
    let by_g = (q * q).times(x);
    let f = (by_g * inverse_root).times(sign);
    let by_minus_w = f * (g * g).plus(-yl2);
    IndexSlopes {
        n2: -x * q.re + 1.0,
        n2_imaginary: -x * q.imaginary(),
        by_x: by_minus_w.re - q.re,
        by_y2: -(f * g).re,
        by_yl2: (f * (w + g)).re,
        by_z: (by_g - by_minus_w).imaginary(),
    }
}

/// The Booker quartic, whose two roots are the two modes:
/// H = U(UW − Y²)κ⁴ + (Y²(2U − X) − 2UW²)κ² + X(κ·Y)²(κ² − 1) + W(W² − Y²).
///
/// It stays regular at a Spitze and where κ passes through zero, but degenerates in thin plasma
/// and in a weak field, where the modes merge.
#[inline(always)]
pub fn booker_quartic<R: Real, const LOSSY: bool>(
    plasma: &Plasma<R>,
    kappa2: R,
    projection2: R,
) -> HamiltonianSlopes<R> {
    let Plasma { x, y2, z, .. } = *plasma;
    let (k, k2) = (kappa2, kappa2 * kappa2);
    let two = x.splat(2.0);
    let u = Number::<R, LOSSY> { re: x.splat(1.0), im: -z };
    let w = u.plus(-x);
    let (uw, w2) = (u * w, w * w);
    let a = u * uw.plus(-y2);
    let b = (u + w).times(y2) - (u * w2).times(two);
    let by_w = ((u * u).times(k2) - uw.times(k * 4.0) + w2.times(x.splat(3.0))).plus(-y2);
    let by_u = by_w + uw.times(two).plus(-y2).times(k2) - w2.plus(-y2).times(k * 2.0);
    let value = (a.times(k2) + b.times(k) + w * w2.plus(-y2)).plus(x * projection2 * (k - 1.0));
    HamiltonianSlopes {
        value: value.re,
        by_kappa2: a.re * k * 2.0 + b.re + x * projection2,
        by_projection2: x * (k - 1.0),
        by_x: projection2 * (k - 1.0) - y2 * k - by_w.re,
        by_y2: (two - x) * k - k2 - w.re,
        by_z: by_u.imaginary(),
        imaginary: value.imaginary(),
    }
}

/// A complex number if `LOSSY`; otherwise a real one, whose imaginary part is compiled away.
#[derive(Clone, Copy)]
struct Number<R, const LOSSY: bool> {
    re: R,
    im: R,
}

impl<R: Real, const LOSSY: bool> Number<R, LOSSY> {
    #[inline(always)]
    fn imaginary(self) -> R {
        if LOSSY { self.im } else { self.re.splat(0.0) }
    }

    #[inline(always)]
    fn plus(self, real: R) -> Self {
        Self { re: self.re + real, im: self.im }
    }

    #[inline(always)]
    fn times(self, real: R) -> Self {
        Self { re: self.re * real, im: self.im * real }
    }

    #[inline(always)]
    fn select(mask: R::Mask, yes: Self, no: Self) -> Self {
        Self { re: R::select(mask, yes.re, no.re), im: R::select(mask, yes.im, no.im) }
    }

    #[inline(always)]
    fn recip(self) -> Self {
        let Self { re, im } = self;
        if LOSSY {
            Self { re, im: -im }.times(re.fma(re, im * im).recip())
        } else {
            Self { re: re.recip(), im }
        }
    }

    /// The principal square root and its reciprocal.
    #[inline(always)]
    fn root_and_inverse(self) -> (Self, Self) {
        let Self { re, im } = self;
        if !LOSSY {
            let root = Self { re: re.sqrt(), im };
            return (root, root.recip());
        }
        let modulus = re.fma(re, im * im).sqrt();
        let major = ((modulus + re.abs()) * 0.5).sqrt();
        let inverse_product = (major * modulus).recip();
        let minor = im * modulus * inverse_product * 0.5;
        let root = Self::select(
            re.lt(re.splat(0.0)),
            Self { re: minor.abs(), im: major.copysign(im) },
            Self { re: major, im: minor },
        );
        (root, Self { re: root.re, im: -root.im }.times(major * inverse_product))
    }
}

impl<R: Real, const LOSSY: bool> Add for Number<R, LOSSY> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<R: Real, const LOSSY: bool> Sub for Number<R, LOSSY> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<R: Real, const LOSSY: bool> Mul for Number<R, LOSSY> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: if LOSSY {
                self.re.fma(other.re, -(self.im * other.im))
            } else {
                self.re * other.re
            },
            im: self.re.fma(other.im, self.im * other.re),
        }
    }
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;

    use super::{HamiltonianSlopes, Plasma, appleton_hartree, booker_quartic};
    use crate::testing::{Seeded, assert_close};

    /// The formula as textbooks print it.
    fn textbook(p: Plasma) -> Complex64 {
        let (u, yt2) = (Complex64::new(1.0, -p.z), p.y2 - p.yl2);
        let w = u - p.x;
        1.0 - 2.0 * p.x * w
            / (2.0 * u * w - yt2 + p.sign * (yt2 * yt2 + 4.0 * p.yl2 * w * w).sqrt())
    }

    fn random_plasma(random: &mut Seeded, z: f64) -> Plasma {
        let y2 = random.between(0.01, 0.2);
        let sign = random.between(-1.0, 1.0).signum();
        Plasma { x: random.between(0.1, 0.5), y2, yl2: y2 * random.between(0.05, 0.95), z, sign }
    }

    #[test]
    fn the_index_and_its_slopes_match_the_textbook_formula() {
        let mut random = Seeded(3);
        for case in 0..300 {
            let p = random_plasma(&mut random, f64::from(case) / 100.0);
            let index = appleton_hartree::<f64, true>(&p);
            assert_close!(index.n2, textbook(p).re, 1e-12);
            assert_close!(index.n2_imaginary, textbook(p).im, 1e-12);
            let slope = |moved: &dyn Fn(f64) -> Plasma| {
                (textbook(moved(1e-6)) - textbook(moved(-1e-6))).re / 2e-6
            };
            assert_close!(index.by_x, slope(&|d| Plasma { x: p.x + d, ..p }), 1e-6);
            assert_close!(index.by_y2, slope(&|d| Plasma { y2: p.y2 + d, ..p }), 1e-6);
            assert_close!(index.by_yl2, slope(&|d| Plasma { yl2: p.yl2 + d, ..p }), 1e-5);
            assert_close!(index.by_z, slope(&|d| Plasma { z: p.z + d, ..p }), 1e-6);
        }
    }

    #[test]
    fn both_hamiltonians_have_the_same_gradient_direction_on_a_ray() {
        let mut random = Seeded(4);
        for _ in 0..300 {
            let p = random_plasma(&mut random, 1e-7);
            let index = appleton_hartree::<f64, true>(&p);
            let simple = HamiltonianSlopes::of_index(&index, p.yl2, index.n2, 1.0 / index.n2);
            let quartic = booker_quartic::<f64, true>(&p, index.n2, p.yl2 * index.n2);
            let scale = simple.by_kappa2 / quartic.by_kappa2;
            assert_close!(quartic.by_projection2 * scale, simple.by_projection2, 1e-7);
            assert_close!(quartic.by_x * scale, simple.by_x, 1e-7);
            assert_close!(quartic.by_y2 * scale, simple.by_y2, 1e-7);
            assert_close!(quartic.imaginary * scale / simple.imaginary, 1.0, 1e-6);
        }
    }
}
