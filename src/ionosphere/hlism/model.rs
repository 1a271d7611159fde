//! The `hlism` model: the published numbers, with a choice of what lies under them.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::conditions::{EQUINOX_DECLINATION_DEG, HlismDrivers};
use super::database::{Database, HEIGHTS_KM};
use super::merge::{peak, value_at};
use super::published::{HlismAsPublished, LOWEST_LAT_DEG, ln_sum};
use crate::earth::{Position, Sun};
use crate::ionosphere::global::smooth::ramp;
use crate::ionosphere::log_profile::Resampler;
use crate::ionosphere::{CM3_PER_MHZ2, Collisions, Drivers, Global, Ionosphere, Peaks, Sampler};
use crate::{Result, Warning};

/// Only the global model is used below the first of these heights, and only HLISM above the second.
pub const JOIN_KM: (f64, f64) = (100.0, 140.0);
/// Ferguson and Shellman (1991) keep the model down to 160 km, and put these (km, cm⁻³) under it.
const REPORT_PATCH: [(f64, f64); 2] = [(60.0, 1e2), (100.0, 1e3)];
const REPORT_LOWEST_KM: f64 = 160.0;
/// Except with the native bottomside, holes are filled to this, which is under all that was simulated.
const FLOOR_CM3: f64 = 0.1;

/// What lies under HLISM, whose own densities near 100 km are far too high for a D region.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Bottomside {
    /// The global model's D region, joined smoothly between 100 and 140 km.
    #[default]
    Global,
    /// The 1991 report's patch: HLISM down to 160 km, then 1000 cm⁻³ at 100 km and 100 at 60 km.
    #[serde(rename = "1991")]
    Report1991,
    /// HLISM's own values down to 100 km, and a quick fade below.
    Native,
}

#[derive(Debug)]
pub struct Hlism {
    published: HlismAsPublished,
    bottomside: Bottomside,
    global: Global,
    sun: Sun,
    caveats: Vec<Warning>,
}

impl Hlism {
    pub fn new(database: &Database, drivers: &Drivers, bottomside: Bottomside) -> Result<Self> {
        let conditions = HlismDrivers::new(drivers)?;
        Ok(Self {
            caveats: caveats(drivers, &conditions),
            published: HlismAsPublished::new(database, conditions),
            bottomside,
            global: Global::under_hlism(drivers),
            sun: Sun::at(drivers.time),
        })
    }
}

fn caveats(drivers: &Drivers, conditions: &HlismDrivers) -> Vec<Warning> {
    let mut warnings = Vec::new();
    if drivers.f107 > 210.0 {
        let message = "HLISM was simulated up to a flux of 210. Beyond that it extrapolates, which \
                       can leave holes in a profile; the model `blended` has none";
        warnings.push(Warning::new("hlism_flux_extrapolated", message));
    }
    if drivers.f107 < 70.0 || !(1.0..=6.0).contains(&drivers.kp) {
        let message =
            "HLISM takes a flux below 70 as 70, and a Kp outside 1 to 6 as the nearer limit";
        warnings.push(Warning::new("hlism_drivers_limited", message));
    }
    // The declination moves this far in a day.
    if (conditions.declination_deg.abs() - EQUINOX_DECLINATION_DEG).abs() < 0.35 {
        let message = "HLISM switches season within a day of this time, and its densities jump \
                       when it does; the model `blended` passes gradually";
        warnings.push(Warning::new("hlism_season_switch", message));
    }
    warnings
}

impl Ionosphere for Hlism {
    fn sampler<'a>(&'a self, heights_km: &[f64]) -> Box<dyn Sampler + 'a> {
        let (patch, dropped): (&[_], _) = match self.bottomside {
            Bottomside::Report1991 => {
                (&REPORT_PATCH, HEIGHTS_KM.partition_point(|&z| z < REPORT_LOWEST_KM))
            }
            _ => (&[], 0),
        };
        let table_km: Vec<f64> =
            patch.iter().map(|point| point.0).chain(HEIGHTS_KM.into_iter().skip(dropped)).collect();
        let joined = &heights_km[..heights_km.partition_point(|&z| z < JOIN_KM.1)];
        let d_region = (self.bottomside == Bottomside::Global && !joined.is_empty()).then(|| {
            let shares = joined.iter().map(|&z| ramp(z, JOIN_KM.0, JOIN_KM.1));
            (self.global.sampler(joined), shares.collect())
        });
        Box::new(HlismSampler {
            model: self,
            patch,
            dropped,
            resampler: Resampler::new(&table_km, heights_km),
            d_region,
            collisions: Collisions::new(heights_km),
        })
    }

    /// These describe O⁺ and the molecular ions each alone, as PIM does.
    fn peaks(&self, at: Position) -> Peaks {
        let layers = self.published.layers(at);
        let [(fof2_mhz, hmf2_km), (foe_mhz, _)] = [layers.oxygen, layers.molecular].map(|layer| {
            let height_km = peak(&layer).0;
            ((value_at(&layer, height_km).exp() / CM3_PER_MHZ2).sqrt(), height_km)
        });
        Peaks { fof2_mhz, hmf2_km, foe_mhz }
    }

    fn own_heights_km(&self) -> Option<Vec<f64>> {
        Some(HEIGHTS_KM.to_vec())
    }

    /// Extrapolation in flux leaves holes.
    fn may_have_cliffs(&self) -> bool {
        self.published.conditions.flux_weight > 1.0
    }

    fn warnings(&self, places: &[Position]) -> Vec<Warning> {
        let mut warnings = self.caveats.clone();
        let latitudes: Vec<f64> = places.iter().map(|&at| self.published.magnetic(at).0).collect();
        let lowest = latitudes.iter().map(|lat| lat.abs()).fold(90.0, f64::min);
        if lowest < LOWEST_LAT_DEG {
            let message = format!(
                "HLISM holds from {LOWEST_LAT_DEG}° of magnetic latitude to the pole, and was \
                 sampled down to {lowest:.1}°. There it repeats its {LOWEST_LAT_DEG}° profile, \
                 which is no prediction; the model `blended` covers all latitudes"
            );
            warnings.push(Warning::new("hlism_latitude_out_of_range", message));
        }
        let conditions = &self.published.conditions;
        let in_north = latitudes.iter().any(|&lat| lat >= 0.0);
        if in_north && conditions.is_equinox() && conditions.touches_bad_node() {
            warnings.push(bad_case("They are used as published, and densities may be far out"));
        }
        if self.bottomside == Bottomside::Global {
            warnings.extend(self.global.warnings(places));
        }
        warnings
    }
}

pub fn bad_case(consequence: &str) -> Warning {
    let fault = "these drivers draw on HLISM's case nhelhde at 11 UT, whose coefficients are wrong";
    Warning::new("hlism_bad_case", format!("{fault}. {consequence}"))
}

struct HlismSampler<'a> {
    model: &'a Hlism,
    /// The points that take the place of the model's `dropped` lowest heights.
    patch: &'static [(f64, f64)],
    dropped: usize,
    resampler: Resampler,
    /// The global model at the heights where it has a part, and HLISM's share at each.
    d_region: Option<(Box<dyn Sampler + 'a>, Vec<f64>)>,
    collisions: Collisions,
}

impl Sampler for HlismSampler<'_> {
    fn column(&self, at: Position, ne_cm3: &mut [f64], collisions_per_s: &mut [f64]) {
        let layers = self.model.published.layers(at);
        let floor =
            if self.model.bottomside == Bottomside::Native { 1e-40 } else { FLOOR_CM3 }.ln();
        let total = ln_sum(&layers.molecular, &layers.oxygen).map(|ln_ne| ln_ne.max(floor));
        let patch = self.patch.iter().map(|point| point.1.ln());
        let table: Vec<f64> = patch.chain(total.into_iter().skip(self.dropped)).collect();
        self.resampler.apply(&table, ne_cm3);
        if let Some((global, shares)) = &self.d_region {
            let mut global_cm3 = vec![0.0; shares.len()];
            global.column(at, &mut global_cm3, &mut collisions_per_s[..shares.len()]);
            for ((ln_ne, global), share) in ne_cm3.iter_mut().zip(global_cm3).zip(shares) {
                *ln_ne = share * *ln_ne + (1.0 - share) * global.ln();
            }
        }
        for ne in ne_cm3.iter_mut() {
            *ne = ne.exp();
        }
        self.collisions.column(self.model.sun.zenith_deg(at), ne_cm3, collisions_per_s);
    }
}
