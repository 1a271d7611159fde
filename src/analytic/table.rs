//! The curve that Jones and Stephenson draw through a table of heights.

use crate::input::within;
use crate::math::Dual;
use crate::{Error, Result};

pub const MAX_TABLE_POINTS: usize = 1000;

/// Cubic Hermite pieces, with an exponential tail below and a constant above.
#[derive(Clone, Copy)]
pub struct HeightTable<'a> {
    heights_km: &'a [f64],
    values: &'a [f64],
}

impl<'a> HeightTable<'a> {
    pub fn new(heights_km: &'a [f64], values: &'a [f64]) -> Self {
        Self { heights_km, values }
    }

    /// Errors name the field `{model}.height_km[i]` or `{model}.{name}[i]`.
    pub fn validate(self, model: &str, name: &str, low: f64, high: f64) -> Result<()> {
        let count = self.heights_km.len();
        if !(2..=MAX_TABLE_POINTS).contains(&count) {
            let message = format!("needs from 2 to {MAX_TABLE_POINTS} heights, not {count}");
            return Err(Error::invalid(format!("{model}.height_km"), message));
        }
        if self.values.len() != count {
            let message = format!("has {} values for {count} heights", self.values.len());
            return Err(Error::invalid(format!("{model}.{name}"), message));
        }
        for (i, (&height_km, &value)) in self.heights_km.iter().zip(self.values).enumerate() {
            let field = format!("{model}.height_km[{i}]");
            within(&field, height_km, 0.0..=1e5)?;
            if i > 0 && height_km < self.heights_km[i - 1] + 1e-4 {
                let message =
                    format!("must ascend, but {height_km} follows {}", self.heights_km[i - 1]);
                return Err(Error::invalid(field, message));
            }
            within(&format!("{model}.{name}[{i}]"), value, low..=high)?;
        }
        Ok(())
    }

    /// The rate at which the tail grows with height.
    fn growth_per_km(self) -> f64 {
        let growth =
            (self.values[1] / self.values[0]).ln() / (self.heights_km[1] - self.heights_km[0]);
        if growth.is_finite() { growth } else { 0.0 }
    }

    /// At an inner point, the slope of the parabola through it and its neighbours.
    fn slope(self, i: usize) -> f64 {
        let (h, v) = (self.heights_km, self.values);
        if i == 0 {
            v[0] * self.growth_per_km()
        } else if i == h.len() - 1 {
            0.0
        } else {
            let (below, above) = (h[i] - h[i - 1], h[i + 1] - h[i]);
            ((v[i] - v[i - 1]) * above / below + (v[i + 1] - v[i]) * below / above)
                / (below + above)
        }
    }

    fn value_and_slope(self, height_km: f64) -> (f64, f64) {
        let (h, v) = (self.heights_km, self.values);
        let i = h.partition_point(|&knot| knot <= height_km);
        if i == 0 {
            let growth = self.growth_per_km();
            // The cap is far above any real value, and keeps the tail from overflowing.
            let exponent = growth * (height_km - h[0]);
            let value = v[0] * exponent.min(50.0).exp();
            return (value, if exponent < 50.0 { value * growth } else { 0.0 });
        }
        if i == h.len() {
            return (v[i - 1], 0.0);
        }
        let width = h[i] - h[i - 1];
        let (t, chord) = ((height_km - h[i - 1]) / width, (v[i] - v[i - 1]) / width);
        let (start, end) = (self.slope(i - 1), self.slope(i));
        let (square, cube) = (3.0 * chord - 2.0 * start - end, start + end - 2.0 * chord);
        (
            v[i - 1] + width * t * (start + t * (square + t * cube)),
            start + t * (2.0 * square + 3.0 * t * cube),
        )
    }

    pub fn at(self, height_km: Dual<f64>) -> Dual<f64> {
        let (value, slope) = self.value_and_slope(height_km.value);
        height_km.chain(value, slope)
    }

    /// The height under which the curve stays below `negligible`.
    pub fn floor_km(self, negligible: f64) -> f64 {
        match (self.values[0], self.growth_per_km()) {
            (0.0, _) => self.heights_km[0],
            (first, growth) if growth > 0.0 => {
                self.heights_km[0] - (first / negligible).ln().max(0.0) / growth
            }
            _ => 0.0,
        }
    }

    /// The height of the first of the greatest entries.
    pub fn peak_km(self) -> f64 {
        let greater =
            |best: usize, i: usize| if self.values[i] > self.values[best] { i } else { best };
        self.heights_km[(0..self.values.len()).fold(0, greater)]
    }

    /// Half the furthest that a step from this height can go without passing over a whole piece.
    pub fn feature_km(self, from_km: f64) -> f64 {
        let h = self.heights_km;
        let i = h.partition_point(|&knot| knot <= from_km);
        let up_km = h.get(i + 1).map_or(f64::INFINITY, |knot| knot - from_km);
        let down_km = i.checked_sub(2).map_or(f64::INFINITY, |below| from_km - h[below]);
        0.5 * up_km.min(down_km)
    }
}
