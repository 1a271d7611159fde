//! Extra ionisation of the D region, which absorbs. Each cause is known by what a riometer would
//! measure, and becomes a layer that absorbs just that. Rays then get the dependence on frequency,
//! angle and mode from their own refractive index.

use std::sync::LazyLock;

use super::activity::ap_from_kp;
use super::neutral::Collisions;
use super::smooth::sigmoid;
use crate::earth::MagneticPlace;
use crate::ionosphere::riometer;

/// The riometer absorption by hard auroral electrons at Kp 2, inside the zone and at the worst
/// hour. It costs a 10 MHz hop along the zone about 3 dB, which is all that the monthly medians of
/// CCIR Data Bank D1 allow on top of the auroral E layer. It grows in proportion to ap.
const AURORAL_DB_AT_KP_2: f64 = 0.08;
/// The corrected geomagnetic latitudes at which that absorption has fallen to half, at Kp 2.
const EQUATORWARD_EDGE_DEG: f64 = 57.0;
const POLEWARD_EDGE_DEG: f64 = 71.0;
/// A storm widens the zone towards the equator, as it does the oval.
const EQUATORWARD_DEG_PER_KP: f64 = 1.5;
/// Beyond each edge the absorption falls by a factor e in this much latitude.
const EQUATORWARD_FALL_DEG: f64 = 2.0;
const POLEWARD_FALL_DEG: f64 = 3.0;
/// The electrons drift east from midnight, so the losses in ITU-R P.533 peak at this magnetic hour.
const WORST_HOUR: f64 = 8.0;
/// The absorption twelve hours from then, as a share of the worst. P.533 has about this.
const LEAST_SHARE: f64 = 0.3;

/// Electrons of 30 to 100 keV stop around this height.
static AURORAL_LAYER: LazyLock<AbsorbingLayer> = LazyLock::new(|| AbsorbingLayer::new(85.0, 6.0));

/// The zone of auroral absorption at one Kp.
#[derive(Debug, Clone)]
pub struct AuroralZone {
    greatest_db: f64,
    equatorward_edge_deg: f64,
}

impl AuroralZone {
    pub fn new(kp: f64) -> Self {
        Self {
            greatest_db: AURORAL_DB_AT_KP_2 * ap_from_kp(kp) / ap_from_kp(2.0),
            equatorward_edge_deg: EQUATORWARD_EDGE_DEG - EQUATORWARD_DEG_PER_KP * (kp - 2.0),
        }
    }

    /// `timed` is the weight of local time, which must fall to zero at the magnetic pole.
    pub fn riometer_db(&self, place: MagneticPlace, timed: f64) -> f64 {
        let lat_deg = place.lat_deg.abs();
        let inside = sigmoid((lat_deg - self.equatorward_edge_deg) / EQUATORWARD_FALL_DEG)
            * sigmoid((POLEWARD_EDGE_DEG - lat_deg) / POLEWARD_FALL_DEG);
        let swing = timed * (place.time_rad - (15.0 * WORST_HOUR).to_radians()).cos();
        self.greatest_db * inside * (1.0 + LEAST_SHARE + (1.0 - LEAST_SHARE) * swing) / 2.0
    }
}

/// A Gaussian layer that a riometer sees as 1 dB.
struct AbsorbingLayer {
    peak_km: f64,
    deviation_km: f64,
    peak_cm3: f64,
}

impl AbsorbingLayer {
    fn new(peak_km: f64, deviation_km: f64) -> Self {
        let unit = Self { peak_km, deviation_km, peak_cm3: 1.0 };
        let heights_km = riometer::heights_km();
        let ne_cm3 = unit.densities_cm3(&heights_km);
        let mut collisions_per_s = vec![0.0; ne_cm3.len()];
        Collisions::new(&heights_km).column(0.0, &ne_cm3, &mut collisions_per_s);
        Self {
            peak_cm3: 1.0 / riometer::column_db(&heights_km, &ne_cm3, &collisions_per_s),
            ..unit
        }
    }

    /// The densities at these ascending heights, up to where they are lost in the E layer's.
    fn densities_cm3(&self, heights_km: &[f64]) -> Vec<f64> {
        const REACH_DEVIATIONS: f64 = 9.0;
        let deviations = heights_km.iter().map(|h| (h - self.peak_km) / self.deviation_km);
        let reached = deviations.take_while(|&z| z < REACH_DEVIATIONS);
        reached.map(|z| self.peak_cm3 * (-0.5 * z * z).exp()).collect()
    }
}

/// The riometer absorption above one place, by its cause.
#[derive(Debug, Clone, Copy, Default)]
pub struct Absorption {
    pub auroral_db: f64,
}

/// The layers, prepared for a set of ascending heights.
pub struct AbsorbingLayers {
    auroral_cm3_per_db: Vec<f64>,
}

impl AbsorbingLayers {
    pub fn new(heights_km: &[f64]) -> Self {
        Self { auroral_cm3_per_db: AURORAL_LAYER.densities_cm3(heights_km) }
    }

    /// The densities add, because the riometer figures are rises above the quiet level.
    pub fn add(&self, absorption: Absorption, ne_cm3: &mut [f64]) {
        for (ne, per_db) in ne_cm3.iter_mut().zip(&self.auroral_cm3_per_db) {
            *ne += absorption.auroral_db * per_db;
        }
    }
}
