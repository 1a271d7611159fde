//! Reads the small CSV tables that are embedded in the binary.

use crate::math::CubicSpline;

/// The numbers of each row, without the header and the first `labels` columns.
pub fn rows(table: &str, labels: usize) -> Vec<Vec<f64>> {
    let number = |field: &str| field.parse().expect("embedded tables hold numbers");
    table.lines().skip(1).map(|line| line.split(',').skip(labels).map(number).collect()).collect()
}

/// A spline of something worked out from each row, against the first column.
pub fn spline(rows: &[Vec<f64>], value: impl Fn(&[f64]) -> f64) -> CubicSpline {
    let (knots, values): (Vec<_>, Vec<_>) = rows.iter().map(|row| (row[0], value(row))).unzip();
    CubicSpline::new(&knots, &values)
}
