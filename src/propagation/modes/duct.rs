//! Ducting on a long path.
//!
//! A low ray that the F layer turns can run on under the layer, or between it and the E layer, without
//! touching the ground. It then passes weak places that stop the hops of a median ionosphere. But it
//! needs a patch of the layer at each end that can turn it into the duct and out again. The patches'
//! MUFs are spread about the layer's, so the share that can do so falls as a normal tail above the MUF
//! (the theory of Phillips and Abel, in Wheeler 1966).

use super::carrier::{Carrier, Passage};
use super::signal::{Power, Signal};
use crate::math::{normal_tail, ratio, smoothstep};
use crate::propagation::conditions::{F_HOP_KM, PathConditions};
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::lattice::limits::{clutter_share, share_above};

/// Chosen: a duct needs room for a hop into it and one out. It grows in between these lengths of path.
const GROWTH_KM: (f64, f64) = (2000.0, 10_000.0);

/// The length of path at which the calibration states the loss.
const REFERENCE_KM: f64 = 10_000.0;

/// Chosen: the longest F hop. A duct counts for as many hops as those would take.
const LONGEST_HOP_KM: f64 = 4000.0;

/// Chosen: the elevations that feed it, in bins of this width from the horizon up to 15°.
const BIN_DEG: f32 = 3.0;
const BINS: usize = 5;

/// Chosen: the middle of those.
const TYPICAL_ELEVATION_DEG: f64 = 8.0;

pub struct Duct {
    /// On a day when every patch can turn it.
    whole: Signal,
    /// At each end, ln(f/MUF) on the median day.
    above_mufs: [f64; 2],
    patch_spread: f64,
}

/// From 0 on a path that is too short for a duct, to 1.
fn growth(path: &PathConditions) -> f64 {
    let hops = ((path.distance_km / LONGEST_HOP_KM).ceil() as usize).max(2);
    f64::from(path.allows(hops)) * smoothstep(path.distance_km, GROWTH_KM.0, GROWTH_KM.1)
}

/// For each bin: the sine of its elevation, and the share of it that is above a horizon.
fn bins(horizon_deg: f64) -> impl Iterator<Item = (f32, f64)> + Clone {
    (0..BINS).map(move |bin| {
        let edges_deg = [bin as f32 * BIN_DEG, (bin + 1) as f32 * BIN_DEG];
        let sine = f32::midpoint(edges_deg[0], edges_deg[1]).to_radians().sin();
        (sine, share_above(edges_deg, horizon_deg as f32).into())
    })
}

/// The F layer's MUF without the magnetic field, given that of its rays. As the duct grows in, its own
/// MUF takes over: the highest frequency that the layer turns into it at both ends. On the longest paths
/// that is the method of two control points, as in Recommendation ITU-R P.533.
pub fn muf_mhz(path: &PathConditions, rays_mhz: f64) -> f64 {
    let clear = bins(path.limits.horizon_deg()).map(|(_, share)| share).sum::<f64>() / BINS as f64;
    rays_mhz + growth(path) * clear * (path.ends[0].muf_mhz.min(path.ends[1].muf_mhz) - rays_mhz)
}

impl Duct {
    /// None on a path that has none.
    pub fn new(carrier: &Carrier<'_>) -> Option<Self> {
        let Carrier { path, calibration, frequency_mhz, .. } = *carrier;
        let growth = growth(path);
        if growth == 0.0 {
            return None;
        }
        let [sent, taken] = [0, 1].map(|end| {
            let bins = bins(path.limits.horizons_deg[end]);
            let gains = bins.clone().map(|(sine, allowed)| {
                f64::from(clutter_share(sine))
                    * allowed
                    * carrier.gains.each(ElevationIndex::of_sine(sine))[end]
            });
            gains.sum::<f64>() / bins.map(|(sine, _)| f64::from(clutter_share(sine))).sum::<f64>()
        });
        let loss_db =
            calibration.duct_db + calibration.duct_db_per_decade * (frequency_mhz / 10.0).log10();
        // A duct spreads the wave only sideways.
        let density =
            growth * path.sphere_focusing() * ratio(-loss_db) / (path.distance_km * REFERENCE_KM);
        // The wave keeps dipping into the lower ionosphere, about as often as hops would cross it.
        let passage = Passage {
            crossings: 2.0 * (path.distance_km / F_HOP_KM).max(1.0),
            elevation_rad: TYPICAL_ELEVATION_DEG.to_radians().max(path.field.elevation_rad),
            bounces: 0,
        };
        Some(Self {
            whole: carrier.after(Power { field: sent, received: sent * taken } * density, passage),
            above_mufs: path.ends.map(|end| carrier.ln_mhz() - end.muf_mhz.ln()),
            patch_spread: calibration.patch_spread,
        })
    }

    /// What arrives on the day whose F2 layer is k times the median.
    pub fn on_day(&self, ln_k: f64) -> Signal {
        let shares = self.above_mufs.map(|above| normal_tail((above - ln_k) / self.patch_spread));
        self.whole * (shares[0] * shares[1])
    }

    /// Whether the layer itself turns the wave at both ends on that day, and not only its densest patches.
    pub fn is_under_muf(&self, ln_k: f64) -> bool {
        self.above_mufs.iter().all(|&above| above <= ln_k)
    }
}
