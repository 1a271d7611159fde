//! Extra ionisation of the D region, which absorbs. Each cause is known by what a riometer would
//! measure, and becomes a layer that absorbs just that. Rays then get the dependence on frequency,
//! angle and mode from their own refractive index.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use super::activity::ap_from_kp;
use super::neutral::Collisions;
use super::smooth::{ramp, sigmoid};
use crate::earth::MagneticPlace;
use crate::ionosphere::{ExtraAbsorption, riometer};

/// Chosen: the riometer absorption by hard auroral electrons at Kp 2, inside the zone and at the worst
/// hour. It costs a 10 MHz hop along the zone about 2 dB. It comes in bursts, and the planner spreads it
/// over the days.
const AURORAL_DB_AT_KP_2: f64 = 0.06;
/// Chosen: it grows as the square root of ap. In proportion to ap it would shut the low bands from Kp 3
/// on paths where WSPR is heard. A storm adds as much again times the square of ap over this, which
/// makes 2 dB at Kp 8: a blackout.
const STORM_AP: f64 = 42.0;
/// Chosen: the corrected geomagnetic latitudes at which that absorption has fallen to half, at Kp 2.
const EQUATORWARD_EDGE_DEG: f64 = 57.0;
const POLEWARD_EDGE_DEG: f64 = 71.0;
/// Chosen: a storm widens the zone towards the equator, as it does the oval.
const EQUATORWARD_DEG_PER_KP: f64 = 1.0;
/// Chosen: beyond each edge the absorption falls by a factor e in this much latitude.
const EQUATORWARD_FALL_DEG: f64 = 2.0;
const POLEWARD_FALL_DEG: f64 = 3.0;
/// Cited: the electrons drift east from midnight, so the losses in ITU-R P.533 peak at this magnetic hour.
const WORST_HOUR: f64 = 8.0;
/// Cited: the absorption twelve hours from then, as a share of the worst. P.533 has about this.
const LEAST_SHARE: f64 = 0.3;

/// Chosen: electrons of 30 to 100 keV stop around this height.
static AURORAL_LAYER: LazyLock<AbsorbingLayer> = LazyLock::new(|| AbsorbingLayer::new(85.0, 6.0));

/// Chosen: a flare's X-rays, and protons of some MeV, reach deeper.
static FLARE_LAYER: LazyLock<AbsorbingLayer> = LazyLock::new(|| AbsorbingLayer::new(77.0, 6.0));
static PROTON_LAYER: LazyLock<AbsorbingLayer> = LazyLock::new(|| AbsorbingLayer::new(70.0, 6.0));

/// The riometer absorption under a flux from 0.1 to 0.8 nm (Fiori et al. 2022).
pub fn flare_db(xray_w_m2: f64, zenith_deg: f64) -> f64 {
    const DB_PER_W_M2: f64 = 12_080.0;
    /// The cosine's corner at the terminator is rounded off on the day side, from here.
    const LOW_SUN_DEG: f64 = 84.0;
    DB_PER_W_M2 * xray_w_m2 * zenith_deg.to_radians().cos() * ramp(zenith_deg, 90.0, LOW_SUN_DEG)
}

/// The absorption of a solar proton event at one Kp (Sauer and Wilkinson 2008).
#[derive(Debug, Clone)]
pub struct PolarCap {
    day_db: f64,
    night_db: f64,
    edge_deg: f64,
}

impl PolarCap {
    /// `protons_pfu` is the flux above 10 MeV.
    pub fn new(protons_pfu: f64, kp: f64) -> Self {
        /// The flux above an energy falls as this power of it. GOES measured that between 1 and
        /// 10 MeV on 13 May 2024.
        const SPECTRAL_INDEX: f64 = 0.6;
        /// The geomagnetic cutoff, in corrected latitude, and how a storm lowers it.
        const QUIET_EDGE_DEG: f64 = 65.0;
        const EDGE_DEG_PER_KP: f64 = 1.2;
        let above_pfu = |mev: f64| protons_pfu * (10.0 / mev).powf(SPECTRAL_INDEX);
        Self {
            day_db: 0.115 * above_pfu(5.2).sqrt(),
            night_db: 0.020 * above_pfu(2.2).sqrt(),
            edge_deg: QUIET_EDGE_DEG - EDGE_DEG_PER_KP * kp,
        }
    }

    pub fn riometer_db(&self, place: MagneticPlace, zenith_deg: f64) -> f64 {
        /// Protons of different energies are cut off within this much latitude of the edge.
        const EDGE_HALF_WIDTH_DEG: f64 = 5.0;
        let inside =
            ramp(place.lat_deg.abs() - self.edge_deg, -EDGE_HALF_WIDTH_DEG, EDGE_HALF_WIDTH_DEG);
        let daylight = ramp(zenith_deg, 100.0, 80.0);
        inside * (self.night_db + (self.day_db - self.night_db) * daylight)
    }
}

/// The zone of auroral absorption at one Kp.
#[derive(Debug, Clone)]
pub struct AuroralZone {
    greatest_db: f64,
    equatorward_edge_deg: f64,
}

impl AuroralZone {
    pub fn new(kp: f64) -> Self {
        let ap = ap_from_kp(kp);
        Self {
            greatest_db: AURORAL_DB_AT_KP_2
                * ((ap / ap_from_kp(2.0)).sqrt() + (ap / STORM_AP).powi(2)),
            equatorward_edge_deg: EQUATORWARD_EDGE_DEG - EQUATORWARD_DEG_PER_KP * (kp - 2.0),
        }
    }

    /// The caller fades it out at the magnetic pole and equator, where the coordinates have corners.
    pub fn riometer_db(&self, place: MagneticPlace) -> f64 {
        let lat_deg = place.lat_deg.abs();
        let inside = sigmoid((lat_deg - self.equatorward_edge_deg) / EQUATORWARD_FALL_DEG)
            * sigmoid((POLEWARD_EDGE_DEG - lat_deg) / POLEWARD_FALL_DEG);
        let swing = (place.time_rad - (15.0 * WORST_HOUR).to_radians()).cos();
        self.greatest_db * inside * (1.0 + LEAST_SHARE + (1.0 - LEAST_SHARE) * swing) / 2.0
    }
}

/// The square of the frequency at which a riometer listens.
const RIOMETER_MHZ2: f64 = 900.0;

/// A Gaussian layer that a riometer sees as 1 dB.
struct AbsorbingLayer {
    peak_km: f64,
    deviation_km: f64,
    peak_cm3: f64,
    /// At each 2 km: the collision frequency over 2π, squared, and the share of the riometer's dB.
    slabs: Vec<(f64, f64)>,
}

impl AbsorbingLayer {
    fn new(peak_km: f64, deviation_km: f64) -> Self {
        let unit = Self { peak_km, deviation_km, peak_cm3: 1.0, slabs: Vec::new() };
        let heights_km = riometer::heights_km();
        let ne_cm3 = unit.densities_cm3(&heights_km);
        let mut collisions_per_s = vec![0.0; ne_cm3.len()];
        Collisions::new(&heights_km).column(0.0, &ne_cm3, &mut collisions_per_s);
        let column = ne_cm3.iter().zip(&collisions_per_s).step_by(2);
        let slabs = column.map(|(ne, nu)| {
            let nu_mhz2 = (nu / (TAU * 1e6)).powi(2);
            (nu_mhz2, ne * nu / (RIOMETER_MHZ2 + nu_mhz2))
        });
        let total: f64 = slabs.clone().map(|(_, share)| share).sum();
        Self {
            peak_cm3: 1.0 / riometer::column_db(&heights_km, &ne_cm3, &collisions_per_s),
            slabs: slabs.map(|(nu_mhz2, share)| (nu_mhz2, share / total)).collect(),
            ..unit
        }
    }

    /// Its vertical absorption of a wave for which `per_mhz2` stands for 1/f².
    fn db(&self, per_mhz2: f64) -> f64 {
        let slabs = self.slabs.iter().map(|&(nu_mhz2, share)| {
            share * (RIOMETER_MHZ2 + nu_mhz2) * per_mhz2 / (1.0 + nu_mhz2 * per_mhz2)
        });
        slabs.sum()
    }

    /// The densities at these ascending heights, up to where they are lost in the E layer's.
    fn densities_cm3(&self, heights_km: &[f64]) -> Vec<f64> {
        const REACH_DEVIATIONS: f64 = 9.0;
        let deviations = heights_km.iter().map(|h| (h - self.peak_km) / self.deviation_km);
        let reached = deviations.take_while(|&z| z < REACH_DEVIATIONS);
        reached.map(|z| self.peak_cm3 * (-0.5 * z * z).exp()).collect()
    }
}

/// The vertical absorption for each dB that a riometer sees, of a wave for which `per_mhz2` stands for 1/f².
pub fn absorption_per_riometer_db(per_mhz2: f64) -> ExtraAbsorption {
    [&AURORAL_LAYER, &FLARE_LAYER, &PROTON_LAYER].map(|layer| layer.db(per_mhz2)).into()
}

/// The layers, prepared for a set of ascending heights.
pub struct AbsorbingLayers {
    /// In the order of the fields of [`ExtraAbsorption`].
    cm3_per_db: [Vec<f64>; 3],
}

impl AbsorbingLayers {
    pub fn new(heights_km: &[f64]) -> Self {
        let layers = [&AURORAL_LAYER, &FLARE_LAYER, &PROTON_LAYER];
        Self { cm3_per_db: layers.map(|layer| layer.densities_cm3(heights_km)) }
    }

    /// The densities add, because the riometer figures are rises above the quiet level.
    pub fn add(&self, absorption: ExtraAbsorption, ne_cm3: &mut [f64]) {
        for (layer, db) in self.cm3_per_db.iter().zip(absorption.each_db()) {
            for (ne, per_db) in ne_cm3.iter_mut().zip(layer) {
                *ne += db * per_db;
            }
        }
    }
}
