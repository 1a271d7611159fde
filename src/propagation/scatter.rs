//! What arrives by ways that the lattice does not hold.
//!
//! In the skip zone of a short path, it has been scattered from ground that the F layer lights up. On
//! a long path it has been ducted, or has gone round a weak patch off the great circle. Either way it
//! leaves and arrives at low angles, and needs an F layer at both ends that can turn such rays.

use super::calibration::Calibration;
use super::conditions::{F_HOP_KM, PathConditions};
use super::gains::{ElevationPlace, Gains, Power, ratio};
use super::tube::{clutter_share, share_above};
use crate::math::smoothstep;

/// The detour by way of the ground that scatters.
const DETOUR_KM: f64 = 1000.0;

/// The longest F hop.
const LONGEST_HOP_KM: f64 = 4000.0;

/// Ground scatter gives way to ducting between these distances, from one hop to three.
const DUCTING_KM: (f64, f64) = (3000.0, 9000.0);

/// The elevations that it uses: bins of this width, from the horizon up to 15°.
const BIN_DEG: f32 = 3.0;
const BINS: usize = 5;

/// The secant of the angle at which such a ray crosses the D region.
const CROSSING_SECANT: f64 = 4.5;

/// Ground scatter ends at the oblique limit: it falls by 20 dB for each tenth above it.
const CUT_OFF_DB: f64 = 200.0;

/// The width in ln f over which that corner is rounded, which is about one rung of the ladder.
const CORNER_WIDTH: f64 = 0.05;

/// The MUF of a long hop over the oblique limit. At the limit itself a ray only skims the peak.
const MUF_SHARE_OF_LIMIT: f64 = 0.85;

/// The scatter at one frequency, before absorption and before the fade at the oblique limit.
pub struct Scatter<'a> {
    path: &'a PathConditions,
    calibration: &'a Calibration,
    power: Power,
}

fn ducting(path: &PathConditions) -> f64 {
    smoothstep(path.distance_km, DUCTING_KM.0, DUCTING_KM.1)
}

/// For each bin, its elevation, its weight, and the share of it that the limits allow.
fn bins(path: &PathConditions) -> impl Iterator<Item = (ElevationPlace, f64, f64)> {
    let hops = ((path.distance_km / LONGEST_HOP_KM).ceil() as usize).max(2);
    let enough_hops = f32::from(path.limits.hops_for(path.distance_km) >= hops);
    let horizon_deg = path.limits.min_elevation_deg as f32;
    (0..BINS).map(move |bin| {
        let edges_deg = [bin as f32 * BIN_DEG, (bin + 1) as f32 * BIN_DEG];
        let sine = f32::midpoint(edges_deg[0], edges_deg[1]).to_radians().sin();
        let allowed = enough_hops * share_above(edges_deg, horizon_deg);
        (ElevationPlace::of_sine(sine), clutter_share(sine).into(), allowed.into())
    })
}

/// On a long path, the frequency up to which the ends keep it open whatever lies between them.
pub fn ducted_muf_mhz(path: &PathConditions) -> Option<f64> {
    let allowed = bins(path).map(|(_, _, allowed)| allowed).sum::<f64>() / BINS as f64;
    let muf_mhz = MUF_SHARE_OF_LIMIT * path.ends_limit_mhz * ducting(path) * allowed;
    (muf_mhz > 1.0).then_some(muf_mhz)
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
        let Calibration { scatter_db, ducted_db, scatter_db_per_decade, .. } = *calibration;
        let loss_db = scatter_db
            + (ducted_db - scatter_db) * ducting(path)
            + scatter_db_per_decade * (frequency_mhz / 10.0).log10();
        // The 1 keeps it under free space at the lowest frequencies.
        let density = 1.0 / ((1.0 + ratio(loss_db)) * (path.distance_km + DETOUR_KM).powi(2));
        let power = Power { field: sent / total, received: sent * taken / total.powi(2) } * density;
        Self { path, calibration, power }
    }

    /// The power of a mode after absorption, on a day when the oblique limit is far above it.
    pub fn absorbed(&self, absorption_per_mhz2: f64) -> Power {
        let crossings = 2.0 * (self.path.distance_km + DETOUR_KM) / F_HOP_KM;
        let vertical_db = self.path.mean.vertical_db_mhz2 * absorption_per_mhz2;
        self.power
            * self.calibration.transmission(crossings * CROSSING_SECANT * vertical_db, 0.0, 0.0)
    }

    /// The share of that which is left at a rung of the ladder.
    pub fn fade(&self, ln_mhz: f64) -> f64 {
        let above = (ln_mhz - self.path.ends_limit_mhz.max(1e-3).ln()) / CORNER_WIDTH;
        let above = CORNER_WIDTH * (above.max(0.0) + (-above.abs()).exp().ln_1p());
        // It is the widths of the two fades that are mixed.
        let share = ducting(self.path);
        ratio(-above / ((1.0 - share) / CUT_OFF_DB + share / self.calibration.ducted_fade_db))
    }
}
