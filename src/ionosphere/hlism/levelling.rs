//! Brings HLISM's F2 layer to the level of the global model.
//!
//! HLISM is a simulation. It has the structure that convection makes, but its foF2 is a quarter too
//! low. The CCIR maps come from measurements, and have the right mean. Their ratio is fitted over a
//! whole polar cap with so few terms that it cannot follow a trough or a tongue of ionisation.

use nalgebra::DMatrix;

use super::conditions::Hemisphere;
use super::smooth::PolarPlace;
use crate::earth::{PathFrame, Position};
use crate::math::least_squares;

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
        compare: impl Fn(Position) -> Option<(PolarPlace, f64)>,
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
        let (places, ln_ratios): (Vec<_>, Vec<_>) = places.filter_map(compare).unzip();
        let count = places.len();
        let design = DMatrix::from_row_iterator(count, TERMS, places.into_iter().flat_map(terms));
        let coefficients = least_squares(&design, &DMatrix::from_vec(count, 1, ln_ratios));
        Self(std::array::from_fn(|term| coefficients[term]))
    }

    pub fn ln_factor(&self, place: PolarPlace) -> f64 {
        self.0.iter().zip(terms(place)).map(|(coefficient, term)| coefficient * term).sum()
    }
}

/// A quadratic in the plane of magnetic colatitude and local time.
fn terms(place: PolarPlace) -> [f64; TERMS] {
    /// The terms level off beyond the outermost ring, where nothing constrains them.
    const LEVEL_OFF_DEG: f64 = 45.0;
    let polar = place.polar_deg / LEVEL_OFF_DEG;
    let polar = polar / (1.0 + polar.norm_sqr()).sqrt();
    [1.0, polar.re, polar.im, polar.re * polar.re, polar.re * polar.im, polar.im * polar.im]
}
