//! The root of a function inside a bracket.

/// Finds where `function` crosses zero between two `(x, value)` ends of opposite sign, by false
/// position with the scaling of Anderson and Björck (1973). Stops once |value| ≤ `tolerance`.
pub fn find_root(
    mut function: impl FnMut(f64) -> f64,
    mut a: (f64, f64),
    mut b: (f64, f64),
    tolerance: f64,
) -> f64 {
    for _ in 0..80 {
        if b.1.abs() <= tolerance || a.1 == b.1 {
            break;
        }
        let x = (a.0 * b.1 - b.0 * a.1) / (b.1 - a.1);
        let value = function(x);
        if (value < 0.0) == (b.1 < 0.0) {
            let scale = 1.0 - value / b.1;
            a.1 *= if scale > 0.1 { scale } else { 0.5 };
        } else {
            a = b;
        }
        b = (x, value);
    }
    b.0
}

#[cfg(test)]
mod tests {
    use super::find_root;
    use crate::testing::assert_close;

    #[test]
    fn converges_on_a_strongly_curved_function() {
        let root = find_root(|x| x.powi(9) - 0.001, (0.0, -0.001), (1.0, 0.999), 1e-14);
        assert_close!(root, 0.001f64.powf(1.0 / 9.0), 1e-11);
    }
}
