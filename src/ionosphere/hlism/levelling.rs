//! Brings HLISM's F2 layer to the level of the global model.
//!
//! HLISM is a simulation. It knows the shapes that convection makes, but its foF2 is a quarter too
//! low; the maps are measurements, and know the level. The factor between them is fitted over a
//! whole polar cap with so few terms that it cannot follow a trough or a tongue of ionisation.

use super::conditions::Hemisphere;
use super::smooth::MagneticPlace;
use crate::earth::{PathFrame, Position};

const TERMS: usize = 6;
/// The models are compared on rings round the magnetic pole: each ring's radius in degrees, and its
/// number of places. They cover equal areas down to 53°, near the lowest latitude of HLISM.
const RINGS: [(f64, u8); 4] = [(7.0, 3), (16.0, 6), (24.0, 9), (33.0, 12)];

/// The natural logarithm of the factor on foF2, over one polar cap.
#[derive(Debug, Default)]
pub struct Levelling([f64; TERMS]);

impl Levelling {
    /// `compare` gives a place's coordinates, and there ln(global foF2 / HLISM's).
    pub fn fit(
        hemisphere: Hemisphere,
        compare: impl Fn(Position) -> Option<(MagneticPlace, f64)>,
    ) -> Self {
        // The poles of HLISM's coordinate table.
        let pole = match hemisphere {
            Hemisphere::North => Position::new(81.0, -81.0),
            Hemisphere::South => Position::new(-74.0, 126.0),
        };
        let places = RINGS.into_iter().flat_map(|(radius_deg, count)| {
            (0..count).map(move |i| {
                let azimuth_deg = 360.0 * f64::from(i) / f64::from(count);
                PathFrame::new(pole, azimuth_deg).position(radius_deg.to_radians(), 0.0)
            })
        });
        // The normal equations of least squares, with their right-hand side in the last column.
        let mut equations = [[0.0; TERMS + 1]; TERMS];
        for (place, ln_ratio) in places.filter_map(compare) {
            let terms = terms(place);
            for (equation, term) in equations.iter_mut().zip(terms) {
                for (cell, other) in equation.iter_mut().zip(terms.into_iter().chain([ln_ratio])) {
                    *cell += term * other;
                }
            }
        }
        // They are positive definite, so elimination needs no pivoting.
        for k in 0..TERMS {
            let pivot = equations[k].map(|cell| cell / equations[k][k]);
            equations = equations.map(|row| std::array::from_fn(|j| row[j] - row[k] * pivot[j]));
            equations[k] = pivot;
        }
        Self(equations.map(|equation| equation[TERMS]))
    }

    pub fn ln_factor(&self, place: MagneticPlace) -> f64 {
        self.0.iter().zip(terms(place)).map(|(coefficient, term)| coefficient * term).sum()
    }
}

/// A quadratic in the plane of magnetic colatitude and local time.
fn terms(place: MagneticPlace) -> [f64; TERMS] {
    /// The terms level off beyond the outermost ring, where nothing constrains them.
    const LEVEL_OFF_DEG: f64 = 45.0;
    let polar = place.polar_deg / LEVEL_OFF_DEG;
    let polar = polar / (1.0 + polar.norm_sqr()).sqrt();
    [1.0, polar.re, polar.im, polar.re * polar.re, polar.re * polar.im, polar.im * polar.im]
}
