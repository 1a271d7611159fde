//! The natural cubic spline through unevenly spaced points.

/// A natural cubic spline, continued as a straight line past each end (so it is C² everywhere).
#[derive(Debug, Clone)]
pub struct CubicSpline {
    knots: Vec<f64>,
    values: Vec<f64>,
    curvatures: Vec<f64>,
}

impl CubicSpline {
    /// `knots` ascend strictly, and there are at least two.
    pub fn new(knots: &[f64], values: &[f64]) -> Self {
        let n = knots.len();
        let mut curvatures = vec![0.0; n];
        let mut upper = vec![0.0; n];
        for i in 1..n - 1 {
            let (left, right) = (knots[i] - knots[i - 1], knots[i + 1] - knots[i]);
            let bend = (values[i + 1] - values[i]) / right - (values[i] - values[i - 1]) / left;
            let pivot = 2.0 * (left + right) - left * upper[i - 1];
            upper[i] = right / pivot;
            curvatures[i] = (6.0 * bend - left * curvatures[i - 1]) / pivot;
        }
        for i in (1..n - 1).rev() {
            curvatures[i] -= upper[i] * curvatures[i + 1];
        }
        Self { knots: knots.to_vec(), values: values.to_vec(), curvatures }
    }

    pub fn value(&self, x: f64) -> f64 {
        self.value_and_slope(x).0
    }

    pub fn value_and_slope(&self, x: f64) -> (f64, f64) {
        let last = self.knots.len() - 1;
        let inside = x.clamp(self.knots[0], self.knots[last]);
        let i = self.knots.partition_point(|&knot| knot <= inside).clamp(1, last) - 1;
        let width = self.knots[i + 1] - self.knots[i];
        let b = (inside - self.knots[i]) / width;
        let (a, sixth) = (1.0 - b, width * (1.0 / 6.0));
        let (m0, m1) = (self.curvatures[i] * sixth, self.curvatures[i + 1] * sixth);
        let value = a * self.values[i]
            + b * self.values[i + 1]
            + width * ((a * a * a - a) * m0 + (b * b * b - b) * m1);
        let slope = (self.values[i + 1] - self.values[i]) / width - (3.0 * a * a - 1.0) * m0
            + (3.0 * b * b - 1.0) * m1;
        (value + slope * (x - inside), slope)
    }
}

#[cfg(test)]
mod tests {
    use super::CubicSpline;
    use crate::testing::assert_close;

    #[test]
    fn follows_a_sine_on_uneven_knots_and_goes_straight_outside() {
        let knots: Vec<f64> =
            (0..=40).map(|i| std::f64::consts::PI * (f64::from(i) / 40.0).powf(1.3)).collect();
        let spline = CubicSpline::new(&knots, &knots.iter().map(|x| x.sin()).collect::<Vec<_>>());
        let (value, slope) = spline.value_and_slope(1.234);
        assert_close!(value, 1.234f64.sin(), 1e-6);
        assert_close!(slope, 1.234f64.cos(), 1e-5);
        assert_close!(spline.value(-2.0), -2.0, 1e-5);
    }
}
