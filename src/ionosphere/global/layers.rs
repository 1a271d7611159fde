//! The critical frequencies, the height and the thicknesses of the regular layers.

use super::maps::MapPlace;
use super::smooth::{sigmoid, soft_abs, soft_max, soft_min};
use crate::ionosphere::F2Peak;
use crate::ionosphere::nowcast::F2Change;
use crate::ionosphere::solar::Activity;

/// The parameters of the height profile above one place.
#[derive(Debug, Clone, Copy)]
pub struct Layers {
    pub zenith_deg: f64,
    pub foe_mhz: f64,
    pub fof1_mhz: f64,
    pub fof2_mhz: f64,
    pub hmf2_km: f64,
    pub m3000: f64,
    /// The thickness of the F2 layer below its peak.
    pub bottom_km: f64,
    /// The scale height just above the peak.
    pub top_km: f64,
}

/// What the maps give at a place, and the Sun there.
#[derive(Debug, Clone, Copy)]
pub struct Conditions {
    pub fof2_mhz: f64,
    pub m3000: f64,
    pub zenith_deg: f64,
    pub declination_deg: f64,
}

impl Layers {
    pub fn new(place: &MapPlace, conditions: Conditions, sun: Activity) -> Self {
        let Conditions { zenith_deg, declination_deg, .. } = conditions;
        // Extrapolated in solar activity or in the field's drift, the maps can fall too far.
        let fof2_mhz = soft_max(conditions.fof2_mhz, 0.7, 0.1);
        let m3000 = soft_max(conditions.m3000, 1.7, 0.05);
        let foe_mhz = foe_mhz(place, zenith_deg, declination_deg, sun.f107);
        let hmf2_km = hmf2_km(m3000, fof2_mhz / foe_mhz, place.dip_lat_deg, sun.r12);
        // The thicknesses are NeQuick's (Nava, Coïsson and Radicella 2008), rescaled to suit IRI.
        let b = 4.774 * (3.467 + (2.0 - 1.714) * fof2_mhz.ln() - 2.02 * m3000.ln()).exp();
        let k = 3.22 - 0.0538 * fof2_mhz + (0.113 / b - 0.00664) * hmf2_km + 0.00257 * sun.r12;
        Self {
            zenith_deg,
            foe_mhz,
            fof1_mhz: fof1_mhz(place.dip_lat_deg, zenith_deg, sun.r12),
            fof2_mhz,
            hmf2_km,
            m3000,
            bottom_km: 1.1 * b,
            top_km: 0.92 * soft_max(k, 1.0, 0.5) * b,
        }
    }

    pub fn f2_peak(&self) -> F2Peak {
        F2Peak { fof2_mhz: self.fof2_mhz, hmf2_km: self.hmf2_km, m3000: self.m3000 }
    }

    /// Scales and moves the F2 layer, which keeps its thickness.
    pub fn correct(&mut self, change: F2Change) {
        let hmf2_km = change.hmf2_km(self.hmf2_km);
        self.m3000 = self.f2_peak().m3000_at(hmf2_km);
        self.hmf2_km = hmf2_km;
        self.fof2_mhz *= change.ln_fof2.exp();
    }
}

/// Kouris and Muggleton (1973), as in ITU-R P.1239, with each of its branches blended.
fn foe_mhz(place: &MapPlace, zenith_deg: f64, declination_deg: f64, f107: f64) -> f64 {
    let c = place.cos_lat;
    let lat_deg = place.up.z.atan2(c).to_degrees();
    let a = soft_abs(lat_deg);
    let t = sigmoid((a - 32.0) / 2.0);
    let m = (1.0 - t) * (1.92 * c - 1.93) + t * (0.11 - 0.49 * c);
    let latitude_factor = (1.0 - t) * (23.0 + 116.0 * c) + t * (92.0 + 35.0 * c);
    let p = 1.31 - 0.11 * sigmoid((a - 12.0) / 2.0);
    let noon_rad = soft_min(soft_abs(lat_deg - declination_deg), 86.0, 2.0).to_radians();
    let now_rad = soft_min(zenith_deg, 89.98, 3.0).to_radians();
    let sunlight = (m * noon_rad.cos().ln() + p * now_rad.cos().ln()).exp();
    let night = 0.121 + 0.0015 * (f107 - 60.0);
    ((1.0 + 0.0094 * (f107 - 66.0)) * latitude_factor * sunlight + night * night).sqrt().sqrt()
}

/// Ducharme, Petrie and Eyfrig (1971, 1973).
fn fof1_mhz(dip_lat_deg: f64, zenith_deg: f64, r12: f64) -> f64 {
    let a = soft_abs(dip_lat_deg);
    let quiet = 4.35 + (0.0058 - 0.00012 * a) * a;
    let active = 5.348 + (0.011 - 0.00023 * a) * a;
    let power = 0.093 + (0.0046 - 0.000054 * a) * a + 0.0003 * r12;
    let cos_zenith = soft_min(zenith_deg, 85.0, 2.0).to_radians().cos();
    (quiet + (active - quiet) * r12 / 100.0) * cos_zenith.powf(power)
}

/// Bilitza, Sheikh and Eyfrig (1979): the height that is consistent with M(3000)F2.
fn hmf2_km(m3000: f64, fof2_over_foe: f64, dip_lat_deg: f64, r12: f64) -> f64 {
    let ratio = soft_max(fof2_over_foe, 1.7, 0.1);
    let equatorial = 1.0 - r12 / 150.0 * (-dip_lat_deg * dip_lat_deg / 1600.0).exp();
    let retardation = (0.00232 * r12 + 0.222) * equatorial
        / (ratio - 1.2 + 0.0116 * (0.0239 * r12).exp())
        + 0.00064 * (r12 - 25.0);
    1490.0 / (m3000 + retardation) - 176.0
}
