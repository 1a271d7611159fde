//! PIM's merging of four cases: each layer is moved to a common peak before they are averaged.
//!
//! Every step resamples, so none can be dropped or reordered without changing the published numbers.

use super::conditions::{HeightProfile, HlismDrivers};
use super::database::{HEIGHTS, HEIGHTS_KM as Z};
use crate::ionosphere::log_profile::vertex;

const TOP: usize = HEIGHTS - 1;
/// What is left where extrapolated weights make a density negative, in cm⁻³.
const HOLE_CM3: f64 = 1e-35;
/// The extrapolation can jump at the ends of the table, so a height within rounding error of an end
/// counts as inside.
const EDGE_MARGIN_KM: f64 = 1e-6;

/// Merges the ln(density) layers of the four corners.
pub fn merge(corners: &[HeightProfile; 4], conditions: &HlismDrivers) -> HeightProfile {
    let (mut height_km, mut density_cm3) = (0.0, 0.0);
    for (layer, weight) in corners.iter().zip(conditions.corner_weights(conditions.flux_weight)) {
        let (peak_km, ln_peak) = peak(layer);
        height_km += weight * peak_km;
        density_cm3 += weight * ln_peak.exp();
    }
    let ln_target = density_cm3.max(HOLE_CM3).ln();
    let align = |layer: &HeightProfile| {
        let (peak_km, ln_peak) = peak(layer);
        Z.map(|z| value_at(layer, z - height_km + peak_km) + ln_target - ln_peak)
    };
    let across_flux = |low: &HeightProfile, high: &HeightProfile| {
        align(&mix(&align(&align(low)), &align(&align(high)), conditions.flux_weight))
    };
    let (quiet, active) =
        (across_flux(&corners[0], &corners[1]), across_flux(&corners[2], &corners[3]));
    align(&mix(&quiet, &active, conditions.kp_weight))
}

fn mix(first: &HeightProfile, second: &HeightProfile, weight: f64) -> HeightProfile {
    std::array::from_fn(|i| {
        ((1.0 - weight) * first[i].exp() + weight * second[i].exp()).max(HOLE_CM3).ln()
    })
}

/// The height in km and the value of a layer's peak.
pub fn peak(y: &HeightProfile) -> (f64, f64) {
    let node = (0..TOP).fold(0, |best, i| if y[i] >= y[best] { i } else { best });
    match node {
        0 => (Z[0], y[0]),
        _ if node == TOP - 1 && y[TOP] > y[node] => (Z[TOP], y[TOP]),
        _ => vertex(&Z[node - 1..], &y[node - 1..]),
    }
}

/// Interpolates a layer by parabolas. Beyond the ends it takes a line, a parabola or a constant,
/// whichever does not grow outwards.
pub fn value_at(y: &HeightProfile, height_km: f64) -> f64 {
    let slope = |j: usize| (y[j + 1] - y[j]) / (Z[j + 1] - Z[j]);
    let line = |j: usize| y[j] + (height_km - Z[j]) * slope(j);
    let parabola = |j: usize| {
        let bend = (slope(j + 1) - slope(j)) / (Z[j + 2] - Z[j]);
        line(j) + bend * (height_km - Z[j]) * (height_km - Z[j + 1])
    };
    if height_km < Z[0] - EDGE_MARGIN_KM {
        match (y[0] < y[1], y[1] <= y[2]) {
            (false, _) => y[1],
            (true, true) => line(0),
            (true, false) => parabola(0),
        }
    } else if height_km > Z[TOP] + EDGE_MARGIN_KM {
        let (below, middle, top) = (y[TOP - 2], y[TOP - 1], y[TOP]);
        if below >= middle && middle > top {
            line(TOP - 1)
        } else if below < middle && top <= middle {
            parabola(TOP - 2)
        } else {
            middle
        }
    } else {
        parabola(Z.partition_point(|&z| z <= height_km).clamp(1, TOP - 1) - 1)
    }
}
