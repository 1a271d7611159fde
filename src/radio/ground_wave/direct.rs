//! The direct wave between two low antennas that are not both vertical.
//!
//! The ground's reflection all but cancels it. An antenna of gain G at a height h then has the gain
//! s ψ² at a small elevation ψ, where s = 4k²h²G. Between two of them, the wave is that of free space
//! times s₁s₂/(4k²d²), which is the plane-earth law (h₁h₂/d²)².

use super::{GroundReception, GroundWave, NEGLIGIBLE_DBW};
use crate::earth::EARTH_RADIUS_KM;
use crate::math::decibels;
use crate::radio::antenna::radians_per_m;

/// The field of 1 W e.i.r.p. at 1 km in dB above 1 µV/m, and from a field to the power out of an
/// isotropic antenna at 1 MHz (Recommendation ITU-R P.525).
const FIELD_AT_1_KM_DBUVM: f64 = 74.77;
const APERTURE_DB: f64 = -107.2;

/// Refraction in the air makes the Earth seem so much larger.
const RADIUS_FACTOR: f64 = 4.0 / 3.0;

/// Feed lines and masts radiate too, so crossed antennas are no further apart than this.
const CROSSED_DB: f64 = 20.0;

impl GroundWave<'_> {
    /// What reaches a receiver at this distance, given the bearing of the other end from each. There is
    /// nothing unless the power could matter.
    pub fn direct(&self, bearings_deg: [f64; 2], distance_km: f64) -> Option<GroundReception> {
        let (stations, per_km) = (self.stations, 1e3 * radians_per_m(self.frequency_mhz));
        // Nearer than a wavelength there is no far field, and the level is held.
        let distance_km = distance_km.max(std::f64::consts::TAU / per_km);
        let free_dbuvm = FIELD_AT_1_KM_DBUVM + decibels(stations.power_w / distance_km.powi(2));
        let aperture_db = APERTURE_DB - 20.0 * self.frequency_mhz.log10();
        let bulge_db = bulge_db(per_km, distance_km);
        if free_dbuvm + aperture_db + bulge_db < NEGLIGIBLE_DBW {
            return None;
        }
        let antennas = [&stations.tx_antenna, &stations.rx_antenna];
        let [sent, taken] =
            [0, 1].map(|end| antennas[end].near_horizon(self.frequency_mhz, bearings_deg[end]));
        let heights_db = sent.slope_db - sent.gain_dbi + taken.slope_db - taken.gain_dbi;
        // Close by, the reflection no longer cancels, and the mean is that of free space.
        let ground_db = (heights_db - decibels(4.0 * (per_km * distance_km).powi(2))).min(0.0);
        let field_dbuvm = free_dbuvm + sent.gain_dbi + ground_db + bulge_db;
        let crossed_db =
            if antennas.iter().any(|antenna| antenna.is_vertical()) { CROSSED_DB } else { 0.0 };
        let received_dbw = field_dbuvm + taken.gain_dbi + aperture_db - crossed_db;
        Some(GroundReception { field_dbuvm, received_dbw })
    }
}

/// What the Earth's curvature adds to the plane-earth law, from the distance term of Recommendation
/// ITU-R P.526 for a smooth sphere. It is negative.
fn bulge_db(radians_per_km: f64, distance_km: f64) -> f64 {
    let x = distance_km * (radians_per_km / 2.0 / (RADIUS_FACTOR * EARTH_RADIUS_KM).powi(2)).cbrt();
    if x < 1.6 { -5.6488 * x.powf(1.425) } else { 11.0 + 30.0 * x.log10() - 17.6 * x }
}
