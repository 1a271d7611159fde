//! Arithmetic written once and run either on plain numbers or on SIMD lanes.
//!
//! A kernel is an `#[inline(always)]` function generic over [`Real`]. [`vectorised!`] compiles it
//! for each instruction set and for `f64`, and picks one at run time. Closures inside a kernel need
//! `#[inline(always)]` too, or they fall back to the baseline instructions.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI, SQRT_2};
use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Sub};

use fearless_simd::{Level, f64x8, mask64x8, prelude::*, u64x8};

/// The lanes in a [`Wide`]. Slices handed to a kernel are padded to a multiple of this.
pub const WIDTH: usize = 8;

/// Which version of the kernels to run.
#[derive(Debug, Clone, Copy)]
pub enum Engine {
    /// The given instruction set.
    Simd(Level),
    /// One number at a time with the standard library's functions: the reference.
    #[cfg(any(test, feature = "internals"))]
    Scalar,
}

impl Default for Engine {
    /// The best that this processor has.
    fn default() -> Self {
        Self::Simd(Level::new())
    }
}

/// `vectorised!(engine, zero => kernel(zero, …))` runs a kernel, where `zero` is a [`Real`] zero.
macro_rules! vectorised {
    ($engine:expr, $zero:ident => $call:expr) => {
        match $engine {
            $crate::math::simd::Engine::Simd(level) => fearless_simd::dispatch!(level, simd => {
                let $zero = $crate::math::simd::Wide::zero(simd);
                $call
            }),
            #[cfg(any(test, feature = "internals"))]
            $crate::math::simd::Engine::Scalar => {
                let $zero = 0.0_f64;
                $call
            }
        }
    };
}
pub(crate) use vectorised;

/// A number, or several that are worked on side by side. No lane ever affects another.
pub trait Real:
    Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    const LANES: usize;
    type Mask: Copy + BitAnd<Output = Self::Mask> + BitOr<Output = Self::Mask>;

    /// A constant of the same type as `self`, whose own value is not used.
    fn splat(self, value: f64) -> Self;
    /// The first numbers of a slice; the value of `self` is not used.
    fn load(self, from: &[f64]) -> Self;
    fn store(self, to: &mut [f64]);
    /// Applies a plain function lane by lane.
    fn map(self, function: impl Fn(f64) -> f64) -> Self;

    /// `self × a + b`, fused where the processor can.
    fn fma(self, a: Self, b: Self) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    fn floor(self) -> Self;
    fn copysign(self, sign: Self) -> Self;
    /// On lanes, the argument is held to ±700.
    fn exp(self) -> Self;
    /// For positive, normal numbers.
    fn ln(self) -> Self;
    fn atan2(self, x: Self) -> Self;

    fn lt(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn any(mask: Self::Mask) -> bool;

    #[inline(always)]
    fn recip(self) -> Self {
        self.splat(1.0) / self
    }

    /// Gives `other` if `self` is NaN.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        Self::select(self.lt(other), self, other)
    }

    /// Gives `other` if `self` is NaN.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self::select(other.lt(self), self, other)
    }

    /// Gives `low` for NaN.
    #[inline(always)]
    fn limit(self, low: f64, high: f64) -> Self {
        self.max(self.splat(low)).min(self.splat(high))
    }

    /// The polynomial with these coefficients, highest power first.
    #[inline(always)]
    fn polynomial<const N: usize>(self, coefficients: [f64; N]) -> Self {
        let mut sum = self.splat(coefficients[0]);
        for i in 1..N {
            sum = sum.fma(self, self.splat(coefficients[i]));
        }
        sum
    }
}

/// Replaces each value by a function of it. The length is a multiple of [`WIDTH`].
#[inline(always)]
pub fn map_in_place<R: Real>(zero: R, values: &mut [f64], function: impl Fn(R) -> R) {
    for lanes in values.chunks_exact_mut(R::LANES) {
        function(zero.load(lanes)).store(lanes);
    }
}

/// Implements one-line methods, each inlined.
macro_rules! inlined {
    ($(fn $name:ident($($arguments:tt)*) $(-> $output:ty)? $body:block)*) => {
        $(#[inline(always)] fn $name($($arguments)*) $(-> $output)? $body)*
    };
}

impl Real for f64 {
    const LANES: usize = 1;
    type Mask = bool;

    inlined! {
        fn splat(self, value: f64) -> Self { value }
        fn load(self, from: &[f64]) -> Self { from[0] }
        fn store(self, to: &mut [f64]) { to[0] = self; }
        fn map(self, function: impl Fn(f64) -> f64) -> Self { function(self) }
        fn fma(self, a: Self, b: Self) -> Self { self * a + b }
        fn sqrt(self) -> Self { self.sqrt() }
        fn abs(self) -> Self { self.abs() }
        fn floor(self) -> Self { self.floor() }
        fn copysign(self, sign: Self) -> Self { self.copysign(sign) }
        fn exp(self) -> Self { self.clamp(-700.0, 700.0).exp() }
        fn ln(self) -> Self { self.ln() }
        fn atan2(self, x: Self) -> Self { self.atan2(x) }
        fn lt(self, other: Self) -> bool { self < other }
        fn select(mask: bool, yes: Self, no: Self) -> Self { if mask { yes } else { no } }
        fn any(mask: bool) -> bool { mask }
    }
}

/// [`WIDTH`] numbers in the registers of the instruction set `S`.
#[derive(Clone, Copy)]
pub struct Wide<S: Simd>(f64x8<S>);

impl<S: Simd> Wide<S> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self(f64x8::splat(simd, 0.0))
    }
}

impl<S: Simd> From<f64x8<S>> for Wide<S> {
    inlined! { fn from(lanes: f64x8<S>) -> Self { Self(lanes) } }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd> $operator for Wide<S> {
            type Output = Self;
            inlined! { fn $method(self, other: Self) -> Self { Self(self.0.$method(other.0)) } }
        }
        impl<S: Simd> $operator<f64> for Wide<S> {
            type Output = Self;
            inlined! { fn $method(self, other: f64) -> Self { self.$method(self.splat(other)) } }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd> Neg for Wide<S> {
    type Output = Self;
    inlined! { fn neg(self) -> Self { Self(-self.0) } }
}

/// Adding 1.5 × 2⁵² rounds a number to an integer and leaves that integer in the low bits.
const ROUNDER: f64 = 6755399441055744.0;

impl<S: Simd> Real for Wide<S> {
    const LANES: usize = WIDTH;
    type Mask = mask64x8<S>;

    inlined! {
        fn splat(self, value: f64) -> Self { Self(f64x8::splat(self.0.simd, value)) }
        fn load(self, from: &[f64]) -> Self { Self(f64x8::from_slice(self.0.simd, &from[..WIDTH])) }
        fn store(self, to: &mut [f64]) { self.0.store_slice(&mut to[..WIDTH]); }
        fn map(self, function: impl Fn(f64) -> f64) -> Self { self.load(&self.0.to_array().map(function)) }
        fn fma(self, a: Self, b: Self) -> Self { Self(self.0.mul_add(a.0, b.0)) }
        fn sqrt(self) -> Self { Self(self.0.sqrt()) }
        fn abs(self) -> Self { Self(self.0.abs()) }
        fn floor(self) -> Self { Self(self.0.floor()) }
        fn copysign(self, sign: Self) -> Self { Self(self.0.copysign(sign.0)) }
        fn lt(self, other: Self) -> Self::Mask { self.0.simd_lt(other.0) }
        fn select(mask: Self::Mask, yes: Self, no: Self) -> Self { Self(mask.select(yes.0, no.0)) }
        fn any(mask: Self::Mask) -> bool { mask.any_true() }
    }

    /// 2ⁿ times a Taylor series in the remainder; good to 10⁻¹².
    #[inline(always)]
    fn exp(self) -> Self {
        let x = self.limit(-700.0, 700.0);
        let shifted = x.fma(x.splat(LOG2_E), x.splat(ROUNDER + 1023.0));
        let r = (shifted - (ROUNDER + 1023.0)).fma(x.splat(-LN_2), x);
        let square = r * r;
        let even =
            square.polynomial([1.0 / 3628800.0, 1.0 / 40320.0, 1.0 / 720.0, 1.0 / 24.0, 0.5, 1.0]);
        let odd = square.polynomial([1.0 / 362880.0, 1.0 / 5040.0, 1.0 / 120.0, 1.0 / 6.0, 1.0]);
        odd.fma(r, even) * Self((shifted.0.bitcast::<u64x8<S>>() << 52).bitcast())
    }

    /// The exponent, plus the series of 2 artanh for the mantissa; good to 10⁻¹³.
    #[inline(always)]
    fn ln(self) -> Self {
        let bits = self.0.bitcast::<u64x8<S>>();
        let exponent = Self(((bits >> 52) | ROUNDER.to_bits()).bitcast()) - (ROUNDER + 1023.0);
        let mantissa = Self(((bits & ((1 << 52) - 1)) | 1f64.to_bits()).bitcast());
        let s = (mantissa - SQRT_2) / (mantissa + SQRT_2);
        let series = (s * s).polynomial(const { reciprocal_odds::<8>(1.0) });
        (exponent + 0.5).fma(s.splat(LN_2), s * series * 2.0)
    }

    /// Gregory's series about the nearest of 0, π/8 and π/4; good to 10⁻¹³.
    #[inline(always)]
    fn atan2(self, x: Self) -> Self {
        let (across, along) = (self.abs(), x.abs());
        let (small, large) = (across.min(along), across.max(along).max(x.splat(1e-300)));
        let past_first = (large * 0.198912367379658).lt(small);
        let past_second = (large * 0.668178637919299).lt(small);
        let tangent = Self::select(past_first, x.splat(SQRT_2 - 1.0), x.splat(0.0));
        let tangent = Self::select(past_second, x.splat(1.0), tangent);
        let base = Self::select(past_first, x.splat(PI / 8.0), x.splat(0.0));
        let base = Self::select(past_second, x.splat(FRAC_PI_4), base);
        let t = (small - large * tangent) / small.fma(tangent, large);
        let angle = (t * t).polynomial(const { reciprocal_odds::<8>(-1.0) }).fma(t, base);
        let angle = Self::select(along.lt(across), -angle + FRAC_PI_2, angle);
        Self::select(x.lt(x.splat(0.0)), -angle + PI, angle).copysign(self)
    }
}

/// …, sign²/5, sign/3, 1.
const fn reciprocal_odds<const N: usize>(sign: f64) -> [f64; N] {
    let mut terms = [0.0; N];
    let mut i = 0;
    while i < N {
        terms[N - 1 - i] = if i % 2 == 1 { sign } else { 1.0 } / (2 * i + 1) as f64;
        i += 1;
    }
    terms
}

#[cfg(test)]
mod tests {
    use super::{Engine, Real, WIDTH};
    use crate::testing::{Seeded, assert_close};

    #[inline(always)]
    fn functions<R: Real>(zero: R, a: &[f64], b: &[f64]) -> [[f64; WIDTH]; 3] {
        let mut results = [[0.0; WIDTH]; 3];
        for i in (0..WIDTH).step_by(R::LANES) {
            let (a, b) = (zero.load(&a[i..]), zero.load(&b[i..]));
            a.exp().store(&mut results[0][i..]);
            b.exp().ln().store(&mut results[1][i..]);
            a.atan2(b).store(&mut results[2][i..]);
        }
        results
    }

    #[test]
    fn lane_functions_match_the_standard_library() {
        let mut random = Seeded(2);
        for _ in 0..500 {
            let [a, b] = [(); 2].map(|()| [(); WIDTH].map(|()| random.between(-60.0, 60.0)));
            let [exp, ln, angle] = vectorised!(Engine::default(), zero => functions(zero, &a, &b));
            for i in 0..WIDTH {
                assert_close!(exp[i] / a[i].exp(), 1.0, 1e-12);
                assert_close!(ln[i], b[i], 1e-12);
                assert_close!(angle[i], a[i].atan2(b[i]), 1e-12);
            }
        }
    }
}
