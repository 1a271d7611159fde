//! Linear least squares.

use nalgebra::{Cholesky, DMatrix};

/// The coefficients that best fit each column of `data`, which has one row for each row of `design`.
///
/// It solves the normal equations, so the columns of `design` must be independent and of like size.
pub fn least_squares(design: &DMatrix<f64>, data: &DMatrix<f64>) -> DMatrix<f64> {
    Cholesky::new_unchecked(design.tr_mul(design)).solve(&design.tr_mul(data))
}
