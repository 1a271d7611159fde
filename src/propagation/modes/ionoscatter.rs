//! Scatter from turbulence and meteor trails in the lower ionosphere.
//!
//! It is always there, and needs no layer, so it is the floor under every other mode (Bailey, Bateman
//! and Kirby 1955). It ends at about 2,000 km, where the two ends no longer see the same air.

use super::carrier::{Carrier, Passage};
use super::signal::Signal;
use crate::math::ratio;
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::lattice::limits::clutter_share;
use crate::propagation::mirror::Mirror;

/// Cited: the height of the scattering by night, and of most meteor trails.
const HEIGHT_KM: f64 = 90.0;

/// The frequency at which the calibration states the loss.
const REFERENCE_MHZ: f64 = 15.0;

/// Chosen: between small antennas the power falls about as f⁻⁵ in Bailey's measurements, which is so much
/// faster than in free space.
const LOSS_DB_PER_DECADE: f64 = 30.0;

/// It is the same on every day.
pub fn signal(carrier: &Carrier<'_>) -> Signal {
    let Carrier { path, calibration, frequency_mhz, .. } = *carrier;
    let Mirror { elevation_rad, length_km, .. } = path.mirror(1, HEIGHT_KM);
    // An analytic medium, which has no sporadic E, has no such air either.
    if !path.allows(1)
        || elevation_rad.to_degrees() <= path.limits.horizon_deg()
        || path.mean.foes.is_none()
    {
        return Signal::default();
    }
    let loss_db =
        calibration.ionoscatter_db + LOSS_DB_PER_DECADE * (frequency_mhz / REFERENCE_MHZ).log10();
    let sine = elevation_rad.sin() as f32;
    let density = ratio(-loss_db) * f64::from(clutter_share(sine)).powi(2) / length_km.powi(2);
    let power = carrier.gains.at(ElevationIndex::of_sine(sine)) * density;
    // About half of the absorbing region lies under the scatterers.
    carrier.after(power, Passage { crossings: 1.0, elevation_rad, bounces: 0 })
}
