//! Switches and limits without corners. A corner in the density makes false caustics.

/// Rises from 0 to 1 around zero.
pub fn sigmoid(x: f64) -> f64 {
    1.0 / (1.0 + (-x).exp())
}

/// A [`sigmoid`] with a place and a width.
#[derive(Clone, Copy)]
pub struct Switch {
    pub centre: f64,
    pub width: f64,
}

impl Switch {
    /// 1 well above the centre, and 0 well below it.
    pub fn above(self, x: f64) -> f64 {
        sigmoid((x - self.centre) / self.width)
    }

    /// 1 well below the centre, and 0 well above it.
    pub fn below(self, x: f64) -> f64 {
        sigmoid((self.centre - x) / self.width)
    }
}

/// max(x, 0), rounded over `width`.
pub fn softplus(x: f64, width: f64) -> f64 {
    let far = (x / width).abs();
    // Chosen: beyond 36 widths the rounding is below the precision of the result.
    x.max(0.0) + if far < 36.0 { width * (-far).exp().ln_1p() } else { 0.0 }
}

pub fn soft_max(x: f64, floor: f64, width: f64) -> f64 {
    floor + softplus(x - floor, width)
}

pub fn soft_min(x: f64, ceiling: f64, width: f64) -> f64 {
    ceiling - softplus(ceiling - x, width)
}

/// |x| for an angle in degrees.
///
/// Chosen: it is rounded over one degree, which is finer than any formula that takes it.
pub fn soft_abs(x: f64) -> f64 {
    (x * x + 1.0).sqrt()
}

/// A distance from a pole, given its square, with the cone at zero rounded off over `width`.
/// It never differs from the distance by more than 0.3 `width`.
pub fn blunt(square: f64, width: f64) -> f64 {
    square / (square + width * width).sqrt()
}

/// Exactly 0 up to `from` and exactly 1 from `to`, with two continuous derivatives.
pub fn ramp(x: f64, from: f64, to: f64) -> f64 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * t * (10.0 + t * (6.0 * t - 15.0))
}

/// The polynomial with these coefficients, constant first.
pub fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
}
