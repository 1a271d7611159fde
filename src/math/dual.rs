//! Numbers that carry their own gradient (forward-mode differentiation).

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::simd::Real;

/// A value with its partial derivatives by three variables.
#[derive(Debug, Clone, Copy)]
pub struct Dual<R> {
    pub value: R,
    pub slopes: [R; 3],
}

impl<R: Real> Dual<R> {
    #[inline(always)]
    pub fn constant(value: R) -> Self {
        Self { value, slopes: [value.splat(0.0); 3] }
    }

    /// The variable with this index.
    #[inline(always)]
    pub fn variable(value: R, index: usize) -> Self {
        let mut variable = Self::constant(value);
        variable.slopes[index] = value.splat(1.0);
        variable
    }

    /// The chain rule: a function of `self` that has this value and this derivative.
    #[inline(always)]
    pub fn chain(self, value: R, derivative: R) -> Self {
        let [a, b, c] = self.slopes;
        Self { value, slopes: [a * derivative, b * derivative, c * derivative] }
    }

    #[inline(always)]
    pub fn select(mask: R::Mask, yes: Self, no: Self) -> Self {
        let ([a, b, c], [d, e, f]) = (yes.slopes, no.slopes);
        Self {
            value: R::select(mask, yes.value, no.value),
            slopes: [R::select(mask, a, d), R::select(mask, b, e), R::select(mask, c, f)],
        }
    }

    /// The greater of `self` and a constant.
    #[inline(always)]
    pub fn at_least(self, low: f64) -> Self {
        let low = self.value.splat(low);
        Self::select(self.value.lt(low), Self::constant(low), self)
    }

    #[inline(always)]
    pub fn square(self) -> Self {
        self.chain(self.value * self.value, self.value * 2.0)
    }

    #[inline(always)]
    pub fn recip(self) -> Self {
        let inverse = self.value.recip();
        self.chain(inverse, -inverse * inverse)
    }

    #[inline(always)]
    pub fn exp(self) -> Self {
        let value = self.value.exp();
        self.chain(value, value)
    }

    #[inline(always)]
    pub fn sin_cos(self) -> (Self, Self) {
        let (sin, cos) = (self.value.map(f64::sin), self.value.map(f64::cos));
        (self.chain(sin, cos), self.chain(cos, -sin))
    }
}

impl<R: Real> Add for Dual<R> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let ([a, b, c], [d, e, f]) = (self.slopes, other.slopes);
        Self { value: self.value + other.value, slopes: [a + d, b + e, c + f] }
    }
}

impl<R: Real> Neg for Dual<R> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        let [a, b, c] = self.slopes;
        Self { value: -self.value, slopes: [-a, -b, -c] }
    }
}

impl<R: Real> Sub for Dual<R> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<R: Real> Mul for Dual<R> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.chain(self.value * other.value, other.value)
            + other.chain(self.value.splat(0.0), self.value)
    }
}

impl<R: Real> Div for Dual<R> {
    type Output = Self;
    #[inline(always)]
    #[allow(clippy::suspicious_arithmetic_impl, reason = "multiplies by the reciprocal")]
    fn div(self, other: Self) -> Self {
        self * other.recip()
    }
}

impl<R: Real> Add<f64> for Dual<R> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: f64) -> Self {
        Self { value: self.value + other, ..self }
    }
}

impl<R: Real> Sub<f64> for Dual<R> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: f64) -> Self {
        Self { value: self.value - other, ..self }
    }
}

impl<R: Real> Mul<f64> for Dual<R> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: f64) -> Self {
        self.chain(self.value * other, self.value.splat(other))
    }
}
