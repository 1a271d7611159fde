//! The critical frequencies, the height and the thicknesses of the regular layers.

use super::maps::MapPlace;
use super::smooth::{sigmoid, soft_abs, soft_max, soft_min};
use crate::ionosphere::F2Peak;
use crate::ionosphere::nowcast::F2Change;
use crate::ionosphere::solar::Activity;

/// Chosen: the least foF2, and the width over which that limit is rounded. Extrapolated in solar
/// activity or in the field's drift, the maps can fall to nothing. It matters only below 1 MHz.
const FOF2_FLOOR_MHZ: (f64, f64) = (0.7, 0.1);
/// Chosen: the same for M(3000)F2. It keeps an extrapolated peak below about 700 km.
const M3000_FLOOR: (f64, f64) = (1.7, 0.05);
/// Fitted: the factor on NeQuick's bottomside thickness, to 150 profiles of IRI-2020.
const BOTTOMSIDE_SCALE: f64 = 1.1;
/// Fitted: the factor on NeQuick's topside scale height, to the same profiles.
const TOPSIDE_SCALE: f64 = 0.92;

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
        let fof2_mhz = soft_max(conditions.fof2_mhz, FOF2_FLOOR_MHZ.0, FOF2_FLOOR_MHZ.1);
        let m3000 = soft_max(conditions.m3000, M3000_FLOOR.0, M3000_FLOOR.1);
        let foe_mhz = foe_mhz(place, zenith_deg, declination_deg, sun.f107);
        let hmf2_km = hmf2_km(m3000, fof2_mhz / foe_mhz, place.dip_lat_deg, sun.r12);
        let (b, k) = nequick_thickness(fof2_mhz, m3000, hmf2_km, sun.r12);
        Self {
            zenith_deg,
            foe_mhz,
            fof1_mhz: fof1_mhz(place.dip_lat_deg, zenith_deg, sun.r12),
            fof2_mhz,
            hmf2_km,
            m3000,
            bottom_km: BOTTOMSIDE_SCALE * b,
            top_km: TOPSIDE_SCALE * k * b,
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

/// From 1 by day to 0 by night, in the E region.
///
/// Chosen: the change is centred on a zenith angle of 95°, since the Sun sets later there than on the
/// ground, and has a width of 5°.
pub fn daylight(zenith_deg: f64) -> f64 {
    sigmoid((95.0 - zenith_deg) / 5.0)
}

/// The F2 layer's bottomside thickness in km, and the ratio of the topside's to it.
///
/// Cited: NeQuick (Nava, Coïsson and Radicella 2008).
///
/// Chosen: the ratio's floor of 1 is rounded over 0.5, to leave no corner.
fn nequick_thickness(fof2_mhz: f64, m3000: f64, hmf2_km: f64, r12: f64) -> (f64, f64) {
    let b = 4.774 * (3.467 + (2.0 - 1.714) * fof2_mhz.ln() - 2.02 * m3000.ln()).exp();
    let k = 3.22 - 0.0538 * fof2_mhz + (0.113 / b - 0.00664) * hmf2_km + 0.00257 * r12;
    (b, soft_max(k, 1.0, 0.5))
}

/// Cited: the coefficients of Kouris and Muggleton (1973), as in ITU-R P.1239.
///
/// Chosen: their branches at latitudes 12° and 32° are blended over 2°, and the zenith angles level
/// off smoothly short of 90°, so that foE has no corner. The night term is added, not a hard floor.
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

/// Cited: the coefficients of Ducharme, Petrie and Eyfrig (1971, 1973).
///
/// Chosen: the zenith angle levels off at 85° in place of their cut-off, which would be a jump. The
/// profile fades the layer out at dusk.
fn fof1_mhz(dip_lat_deg: f64, zenith_deg: f64, r12: f64) -> f64 {
    let a = soft_abs(dip_lat_deg);
    let quiet = 4.35 + (0.0058 - 0.00012 * a) * a;
    let active = 5.348 + (0.011 - 0.00023 * a) * a;
    let power = 0.093 + (0.0046 - 0.000054 * a) * a + 0.0003 * r12;
    let cos_zenith = soft_min(zenith_deg, 85.0, 2.0).to_radians().cos();
    (quiet + (active - quiet) * r12 / 100.0) * cos_zenith.powf(power)
}

/// The height that is consistent with M(3000)F2.
///
/// Cited: Bilitza, Sheikh and Eyfrig (1979), with the limit of 1.7 on foF2/foE.
///
/// Chosen: that limit is rounded over 0.1, to leave no corner.
fn hmf2_km(m3000: f64, fof2_over_foe: f64, dip_lat_deg: f64, r12: f64) -> f64 {
    let ratio = soft_max(fof2_over_foe, 1.7, 0.1);
    let equatorial = 1.0 - r12 / 150.0 * (-dip_lat_deg * dip_lat_deg / 1600.0).exp();
    let retardation = (0.00232 * r12 + 0.222) * equatorial
        / (ratio - 1.2 + 0.0116 * (0.0239 * r12).exp())
        + 0.00064 * (r12 - 25.0);
    1490.0 / (m3000 + retardation) - 176.0
}
