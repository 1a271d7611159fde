//! Scatter from the ground, which fills the skip zone.
//!
//! Each end lights a ring of ground by way of the F layer, from the skip distance out to the longest
//! hop. By the bistatic radar equation, the ground that both light returns σ⁰/4π ∫ dA/(r₁² r₂²), where
//! r₁ and r₂ are the slant ranges. For two ends d apart that is about σ⁰/4 (1/r² − 1/r_max²), with
//! r² = r_skip² + d²/4. So it ends where the skip distance reaches the longest hop, or the rings part.
//! Ground that is only slightly rough has σ⁰ in proportion to sin⁴ of the grazing angle (Rice 1951).

use super::carrier::{Carrier, Passage};
use super::losses::excess_db;
use super::signal::Signal;
use crate::math::ratio;
use crate::propagation::conditions::{F_MIRROR_KM, PathConditions};
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::mirror::secant;

/// Chosen: half of the power comes from beyond √2 times the nearest range, so the antennas and the
/// absorption are taken there.
const TYPICAL_RANGE_RATIO: f64 = std::f64::consts::SQRT_2;

/// Chosen: the lowest ray that gets past the clutter round a site.
const LOWEST_RAY_DEG: f64 = 3.0;

pub struct GroundScatter {
    rings: Rings,
    /// For each unit of 1/r² − 1/r_max².
    signal: Signal,
}

/// The ground that both ends light.
struct Rings {
    earth_km: f64,
    distance_km: f64,
    /// On the median day, the cosine of the steepest angle of incidence at which the layer reflects.
    skip_cosine: f64,
    /// The longest hop that there is, and the longest that clears both horizons.
    longest_km: f64,
    furthest_km: f64,
}

impl Rings {
    fn new(path: &PathConditions, ln_mhz: f64) -> Self {
        let earth_km = path.circle.earth_radius_km;
        let limit_mhz = path.ends[0].oblique_limit_mhz.min(path.ends[1].oblique_limit_mhz);
        let skip_cosine = limit_mhz / secant(0.0, F_MIRROR_KM, earth_km) / ln_mhz.exp();
        let mut rings = Self {
            earth_km,
            distance_km: path.distance_km,
            skip_cosine,
            longest_km: 0.0,
            furthest_km: 0.0,
        };
        [rings.longest_km, rings.furthest_km] =
            [0.0, path.limits.horizon_deg()].map(|horizon_deg: f64| {
                rings.hop_km(
                    secant(horizon_deg.max(LOWEST_RAY_DEG).to_radians(), F_MIRROR_KM, earth_km)
                        .recip(),
                )
            });
        rings
    }

    /// The slant range of a hop, from the cosine of its angle of incidence.
    fn hop_km(&self, cosine: f64) -> f64 {
        let top_km = self.earth_km + F_MIRROR_KM;
        let low_km2 = self.earth_km.powi(2) - top_km.powi(2) * (1.0 - cosine * cosine);
        if low_km2 > 0.0 { 2.0 * (top_km * cosine - low_km2.sqrt()) } else { f64::INFINITY }
    }

    /// r on the day whose F2 layer is k times the median.
    fn nearest_km(&self, ln_k: f64) -> f64 {
        let skip_km = self.hop_km((self.skip_cosine * ln_k.exp()).min(1.0));
        (skip_km.powi(2) + self.distance_km.powi(2) / 4.0).sqrt().min(self.longest_km)
    }

    /// That of a hop with this slant range.
    fn elevation_rad(&self, hop_km: f64) -> f64 {
        let (top_km, leg_km) = (self.earth_km + F_MIRROR_KM, hop_km / 2.0);
        ((top_km.powi(2) - self.earth_km.powi(2) - leg_km.powi(2)) / (2.0 * self.earth_km * leg_km))
            .min(1.0)
            .asin()
    }
}

impl GroundScatter {
    /// None if the limits rule out its two hops.
    pub fn new(carrier: &Carrier<'_>) -> Option<Self> {
        let Carrier { path, calibration, frequency_mhz, .. } = *carrier;
        let rings = Rings::new(path, carrier.ln_mhz());
        if !path.allows(2) || path.distance_km >= 2.0 * rings.furthest_km {
            return None;
        }
        let nearest_km = rings.nearest_km(0.0);
        let elevation_rad = rings.elevation_rad(
            (TYPICAL_RANGE_RATIO * nearest_km).min(f64::midpoint(nearest_km, rings.longest_km)),
        );
        let loss_db = calibration.ground_scatter_db + excess_db(calibration, frequency_mhz);
        let power = carrier.gains.at(ElevationIndex::of_sine(elevation_rad.sin() as f32))
            * (ratio(-loss_db) / 4.0 * elevation_rad.sin().powi(4));
        let signal = carrier.after(power, Passage { crossings: 4.0, elevation_rad, bounces: 0 });
        Some(Self { rings, signal })
    }

    /// What arrives on the day whose F2 layer is k times the median.
    pub fn on_day(&self, ln_k: f64) -> Signal {
        self.signal
            * (self.rings.nearest_km(ln_k).powi(-2) - self.rings.furthest_km.powi(-2)).max(0.0)
    }
}
