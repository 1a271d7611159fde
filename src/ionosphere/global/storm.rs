//! The STORM correction to foF2 (Araujo-Pradere, Fuller-Rowell and Codrescu 2002).

use std::sync::LazyLock;

use super::smooth::polynomial;
use super::table;
use crate::math::CubicSpline;

/// Cited: the seasons of STORM's table, which start on day 82 and are 45.6 days apart. The south is
/// 172 days ahead.
const SEASONS: usize = 8;
/// Cited: STORM's correction sets in between these values of the storm integral.
const ONSET: (f64, f64) = (200.0, 300.0);
/// Chosen: beyond this integral the cubics leave the storms that they were fitted to.
const LARGEST_INTEGRAL: f64 = 4000.0;

/// Cited: STORM's cubics in the storm integral, by latitude (−10° to 90° in steps of 20°) and then
/// by season.
static CUBICS: LazyLock<Vec<Vec<f64>>> =
    LazyLock::new(|| table::rows(include_str!("../../../data/storm_fof2.csv"), 2));

/// The factor on foF2 against corrected geomagnetic latitude in degrees; `None` in quiet times.
///
/// The published model is linear between its latitudes and flips its season at the equator. One
/// spline through both hemispheres' nodes has neither the kinks nor the jump.
pub fn factor(integral: f64, day_of_year: f64) -> Option<CubicSpline> {
    let onset = ((integral - ONSET.0) / (ONSET.1 - ONSET.0)).min(1.0);
    if onset <= 0.0 {
        return None;
    }
    let integral = integral.clamp(ONSET.1, LARGEST_INTEGRAL);
    let at_node = |lat_deg: f64| {
        let day = if lat_deg < 0.0 { day_of_year + 172.0 } else { day_of_year };
        let season = (day - 82.0).rem_euclid(365.0) / 45.6;
        let first_row = ((lat_deg.abs() + 10.0) / 20.0).round() as usize * SEASONS;
        let [before, after] = [0, 1].map(|next| {
            polynomial(&CUBICS[first_row + (season as usize + next) % SEASONS], integral)
        });
        1.0 + onset * (before + (after - before) * season.fract() - 1.0)
    };
    // The nodes are mirrored in both poles, so that the spline is level there and makes no cone.
    let knots: Vec<f64> = (0..28).map(|i| f64::from(20 * i - 270)).collect();
    let mirrored = |knot: f64| if knot.abs() > 90.0 { 180f64.copysign(knot) - knot } else { knot };
    let values: Vec<f64> = knots.iter().map(|&knot| at_node(mirrored(knot))).collect();
    Some(CubicSpline::new(&knots, &values))
}
