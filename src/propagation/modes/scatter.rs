//! What arrives by ways that the lattice does not hold.
//!
//! In the skip zone of a short path, it has been scattered from ground that the F layer lights up. On
//! a long path it has been ducted, or has gone round a weak patch off the great circle. Either way it
//! leaves and arrives at low angles, and needs an F layer at both ends that can turn such rays.

use super::gains::{Gains, Power, ratio};
use crate::math::smoothstep;
use crate::propagation::calibration::Calibration;
use crate::propagation::conditions::{F_HOP_KM, PathConditions};
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::lattice::limits::{clutter_share, share_above};

/// The detour by way of the ground that scatters.
const DETOUR_KM: f64 = 1000.0;

/// The longest F hop.
const LONGEST_HOP_KM: f64 = 4000.0;

/// Ground scatter gives way to ducting between these distances, from one hop to three.
const DUCTING_KM: (f64, f64) = (3000.0, 9000.0);

/// Up to the first distance, scatter in the E region carries on where that from the ground ends. By
/// the second, the part of the E region that both ends see is too near their horizons.
const E_SCATTER_KM: (f64, f64) = (1000.0, 1600.0);

/// The ground scatters back no more than about a tenth of what falls on it.
const LEAST_GROUND_LOSS_DB: f64 = 10.0;

/// On a long path, the weight of the ends in the MUF. One weak patch in the middle stops the rays of
/// a median ionosphere, but seldom the signal.
const ENDS_WEIGHT: f64 = 0.75;

/// Between these distances one hop nears its full length. A slight tilt can then take the median
/// ionosphere's ray under the horizon, though a real one gets through. So from there on the MUF is
/// at least this share of the ends', which is about what two hops give.
const FULL_HOP_KM: (f64, f64) = (2000.0, 3000.0);
const LEAST_MUF_SHARE: f64 = 0.8;

/// The elevations that it uses: bins of this width, from the horizon up to 15°.
const BIN_DEG: f32 = 3.0;
const BINS: usize = 5;

/// The secant of the angle at which such a ray crosses the D region.
const CROSSING_SECANT: f64 = 4.5;

/// Ground scatter ends at the oblique limit: it falls by 20 dB for each tenth above it.
const CUT_OFF_DB: f64 = 200.0;

/// The width in ln f over which the corner of a fade is rounded, which is about one rung of the ladder.
const CORNER_WIDTH: f64 = 0.05;

/// The scatter at one frequency, before absorption and before its fades.
pub struct Scatter<'a> {
    path: &'a PathConditions,
    calibration: &'a Calibration,
    power: Power,
    /// Where each of its two fades begins, in ln f, and its decibels for each unit above that.
    fades: [(f64, f64); 2],
}

fn ducting(path: &PathConditions) -> f64 {
    smoothstep(path.distance_km, DUCTING_KM.0, DUCTING_KM.1)
}

/// For each bin, its elevation, its weight, and the share of it that the limits allow.
fn bins(path: &PathConditions) -> impl Iterator<Item = (ElevationIndex, f64, f64)> {
    let hops = ((path.distance_km / LONGEST_HOP_KM).ceil() as usize).max(2);
    let enough_hops = f32::from(path.limits.counted_hops(path.distance_km) >= hops);
    let horizon_deg = path.limits.min_elevation_deg as f32;
    (0..BINS).map(move |bin| {
        let edges_deg = [bin as f32 * BIN_DEG, (bin + 1) as f32 * BIN_DEG];
        let sine = f32::midpoint(edges_deg[0], edges_deg[1]).to_radians().sin();
        let allowed = enough_hops * share_above(edges_deg, horizon_deg);
        (ElevationIndex::of_sine(sine), clutter_share(sine).into(), allowed.into())
    })
}

/// The ln MUF of the F modes, given that of the rays. On a path of about one full hop or more, it
/// cannot lie far under the ends' own, and on a long one it is drawn towards that.
pub fn with_ducting(path: &PathConditions, rays_ln_mhz: Option<f64>) -> Option<f64> {
    let allowed = bins(path).map(|(_, _, allowed)| allowed).sum::<f64>() / BINS as f64;
    let bridged = allowed * smoothstep(path.distance_km, FULL_HOP_KM.0, FULL_HOP_KM.1);
    let least = (LEAST_MUF_SHARE * bridged * path.ends_muf_mhz).ln();
    // The ladder begins at 1 MHz.
    let ln_mhz = rays_ln_mhz.into_iter().chain((least > 0.0).then_some(least)).reduce(f64::max)?;
    Some(ln_mhz + ENDS_WEIGHT * ducting(path) * allowed * (path.ends_muf_mhz.ln() - ln_mhz))
}

impl<'a> Scatter<'a> {
    pub fn new(
        path: &'a PathConditions,
        calibration: &'a Calibration,
        gains: &Gains<'_>,
        frequency_mhz: f64,
    ) -> Self {
        let (mut sent, mut taken, mut total) = (0.0, 0.0, 0.0);
        for (elevation, weight, allowed) in bins(path) {
            let [tx_gain, rx_gain] = gains.each(elevation);
            sent += weight * allowed * tx_gain;
            taken += weight * rx_gain;
            total += weight;
        }
        let loss_db = calibration.scatter_db
            + calibration.scatter_db_per_decade * (frequency_mhz / 10.0).log10();
        let loss = ratio(loss_db) + ratio(LEAST_GROUND_LOSS_DB * (1.0 - ducting(path)));
        let density = 1.0 / (loss * (path.distance_km + DETOUR_KM).powi(2));
        let power = Power { field: sent / total, received: sent * taken / total.powi(2) } * density;
        // Where neither ducting nor the E region carries it on, it is cut off at the oblique limit.
        let carried =
            ducting(path).max(1.0 - smoothstep(path.distance_km, E_SCATTER_KM.0, E_SCATTER_KM.1));
        let fade_db = calibration.scatter_fade_db;
        let cut_off_db = 1.0 / ((1.0 - carried) / CUT_OFF_DB + carried / fade_db) - fade_db;
        let fades = [(path.ends_muf_mhz.ln(), fade_db), (path.ends_limit_mhz.ln(), cut_off_db)];
        Self { path, calibration, power, fades }
    }

    /// The power of a mode after absorption, on a day when the MUF is far above it.
    pub fn absorbed(&self, absorption_per_mhz2: f64) -> Power {
        let crossings = 2.0 * (self.path.distance_km + DETOUR_KM) / F_HOP_KM;
        let vertical_db = self.path.mean.vertical_db_mhz2 * absorption_per_mhz2;
        self.power
            * self.calibration.transmission(crossings * CROSSING_SECANT * vertical_db, 0.0, 0.0)
    }

    /// The share of that which is left at a rung of the ladder.
    pub fn fade(&self, ln_mhz: f64) -> f64 {
        let losses_db = self.fades.map(|(corner, slope_db)| {
            let above = ((ln_mhz - corner) / CORNER_WIDTH) as f32;
            slope_db * CORNER_WIDTH * f64::from(above.max(0.0) + (-above.abs()).exp().ln_1p())
        });
        ratio(-losses_db[0] - losses_db[1])
    }
}
