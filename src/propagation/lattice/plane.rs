//! The ionosphere sampled in the plane of a great circle.

use std::f64::consts::{LN_10, TAU};

use super::great_circle::GreatCircle;
use super::sampled::SampledIonosphere;
use crate::ionosphere::{ExtraAbsorption, Foes};
use crate::radio::ground::sea_fraction;
use crate::ray::LIGHT_KM_PER_S;

/// Chosen: the plane runs on this far past each end, for rays that land a little beyond it.
const MARGIN_KM: f64 = 400.0;

/// Chosen: absorption goes as ν/(ω² + ν²). The ν² matters only under 70 km, so it is taken at one
/// frequency, and the absorption at any other then follows from the same integral.
const SATURATION_MHZ: f64 = 7.0;

/// Chosen: the top of the E region. A ray that turns below it makes an E hop.
pub const E_TOP_KM: f64 = 140.0;

/// Chosen: the F1 ledge lies between these heights.
const LEDGE_KM: (f64, f64) = (160.0, 260.0);

/// The layer that turns a ray.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Region {
    E,
    F1,
    F2,
}

/// One place along the plane.
#[derive(Debug, Clone)]
pub struct PlaneColumn {
    /// At each height, the square of the plasma frequency.
    pub plasma_mhz2: Vec<f32>,
    /// At each height, the absorption for each km of group path, times the square of the frequency.
    pub absorption_db_mhz2_km: Vec<f32>,
    pub summary: ColumnSummary,
}

/// What a column does to signals that are not traced.
#[derive(Debug, Clone, Copy, Default)]
pub struct ColumnSummary {
    /// The highest frequency that it turns back, that of a ray launched along the ground.
    pub oblique_limit_mhz: f64,
    /// The absorption of a vertical wave on its way up through the D and E regions, times the
    /// square of the frequency.
    pub vertical_db_mhz2: f64,
    /// What a riometer would measure of the disturbances, which that leaves out.
    pub extra: ExtraAbsorption,
    pub sea_fraction: f64,
    pub foes: Option<Foes>,
}

/// Evenly spaced columns, the same from whichever end the path is taken.
pub struct Plane {
    pub circle: GreatCircle,
    pub length_km: f64,
    pub spacing_km: f64,
    /// The range of the first column, which is negative.
    pub first_km: f64,
    /// They end just above the highest peak, since no ray turns higher.
    pub heights_km: Vec<f64>,
    pub columns: Vec<PlaneColumn>,
}

impl Plane {
    pub fn sample(ionosphere: &SampledIonosphere<'_>, circle: GreatCircle, length_km: f64) -> Self {
        let spacing_km = ionosphere.spacing_km;
        let half = ((length_km / 2.0 + MARGIN_KM) / spacing_km).ceil();
        let first_km = length_km / 2.0 - half * spacing_km;
        let mut plasma_mhz2 = vec![0.0; ionosphere.heights_km.len()];
        let mut collisions_per_s = plasma_mhz2.clone();
        let mut highest_peak = 0;
        let mut columns: Vec<PlaneColumn> = (0..=2 * half as usize)
            .map(|index| {
                let range_km = first_km + index as f64 * spacing_km;
                let extra = ionosphere.column(
                    circle.up_at(range_km),
                    &mut plasma_mhz2,
                    &mut collisions_per_s,
                );
                // Rays enter from free space.
                plasma_mhz2[0] = 0.0;
                let peak = (0..plasma_mhz2.len())
                    .fold(0, |peak, i| if plasma_mhz2[i] > plasma_mhz2[peak] { i } else { peak });
                highest_peak = highest_peak.max(peak);
                let sea = [-1.0 / 3.0, 0.0, 1.0 / 3.0]
                    .map(|offset| sea_fraction(circle.place_at(range_km + offset * spacing_km)));
                let sea_fraction = sea.iter().sum::<f64>() / 3.0;
                PlaneColumn::new(
                    ionosphere,
                    &circle,
                    &plasma_mhz2,
                    &collisions_per_s,
                    extra,
                    sea_fraction,
                )
            })
            .collect();
        let places: Vec<_> = (0..columns.len())
            .map(|index| circle.place_at(first_km + index as f64 * spacing_km))
            .collect();
        for (column, foes) in columns.iter_mut().zip(ionosphere.foes(&places).unwrap_or_default()) {
            column.summary.foes = Some(foes);
        }
        let levels = (highest_peak + 2).min(ionosphere.heights_km.len());
        let heights_km = ionosphere.heights_km[..levels].to_vec();
        Self { circle, length_km, spacing_km, first_km, heights_km, columns }
    }

    /// The F1 layer ends at the flattest point of its ledge, where there is one.
    pub fn region_at(&self, range_km: f64, apogee_km: f64) -> Region {
        if apogee_km < E_TOP_KM {
            return Region::E;
        }
        let index = ((range_km - self.first_km) / self.spacing_km).round() as usize;
        let plasma_mhz2 = &self.columns[index.min(self.columns.len() - 1)].plasma_mhz2;
        let slope = |level: usize| {
            f64::from(plasma_mhz2[level + 1] - plasma_mhz2[level])
                / (self.heights_km[level + 1] - self.heights_km[level])
        };
        let under_ledge = (1..self.heights_km.len().saturating_sub(2)).any(|level| {
            (apogee_km.max(LEDGE_KM.0)..LEDGE_KM.1).contains(&self.heights_km[level])
                && slope(level) < slope(level - 1).min(slope(level + 1))
        });
        if under_ledge { Region::F1 } else { Region::F2 }
    }

    /// The summary at a range, interpolated between columns.
    pub fn summary_at(&self, range_km: f64) -> ColumnSummary {
        let last = self.columns.len() - 1;
        let place = ((range_km - self.first_km) / self.spacing_km).clamp(0.0, last as f64);
        let index = (place as usize).min(last - 1);
        self.columns[index].summary.mixed(self.columns[index + 1].summary, place - index as f64)
    }
}

/// Non-deviative absorption, 10 log₁₀(e) X ν/c for each km of group path, times the square of the
/// frequency.
pub fn absorption_db_mhz2_km(plasma_mhz2: f64, collisions_per_s: f64) -> f64 {
    let saturation = 1.0 + (collisions_per_s / (TAU * 1e6 * SATURATION_MHZ)).powi(2);
    10.0 / (LN_10 * LIGHT_KM_PER_S) * plasma_mhz2 * collisions_per_s / saturation
}

impl PlaneColumn {
    fn new(
        ionosphere: &SampledIonosphere<'_>,
        circle: &GreatCircle,
        plasma_mhz2: &[f64],
        collisions_per_s: &[f64],
        extra: ExtraAbsorption,
        sea_fraction: f64,
    ) -> Self {
        let absorption = (plasma_mhz2.iter().zip(collisions_per_s))
            .map(|(&plasma, &collisions)| absorption_db_mhz2_km(plasma, collisions) as f32);
        let absorption: Vec<f32> = absorption.collect();
        let layers = ionosphere.heights_km.windows(2).zip(absorption.windows(2));
        let vertical_db_mhz2 = layers
            .take_while(|(heights_km, _)| heights_km[0] < E_TOP_KM)
            .map(|(heights_km, pair)| {
                f64::from(pair[0] + pair[1]) / 2.0 * (heights_km[1] - heights_km[0])
            })
            .sum();
        // Bouguer's law: a ray that leaves along the ground turns where X = 1 − (R/r)².
        let limits_mhz2 =
            ionosphere.heights_km.iter().zip(plasma_mhz2).skip(1).map(|(height_km, plasma)| {
                plasma / (1.0 - (1.0 + height_km / circle.earth_radius_km).powi(-2))
            });
        let oblique_limit_mhz = limits_mhz2.fold(0.0, f64::max).sqrt();
        Self {
            plasma_mhz2: plasma_mhz2.iter().map(|&value| value as f32).collect(),
            absorption_db_mhz2_km: absorption,
            summary: ColumnSummary {
                oblique_limit_mhz,
                vertical_db_mhz2,
                extra,
                sea_fraction,
                foes: None,
            },
        }
    }
}

impl ColumnSummary {
    /// This with a share of another.
    pub fn mixed(self, other: Self, share: f64) -> Self {
        let mix = |own: f64, other: f64| own + share * (other - own);
        Self {
            oblique_limit_mhz: mix(self.oblique_limit_mhz, other.oblique_limit_mhz),
            vertical_db_mhz2: mix(self.vertical_db_mhz2, other.vertical_db_mhz2),
            extra: std::array::from_fn(|cause| {
                mix(self.extra.each_db()[cause], other.extra.each_db()[cause])
            })
            .into(),
            sea_fraction: mix(self.sea_fraction, other.sea_fraction),
            foes: self.foes.zip(other.foes).map(|(own, other)| own.mixed(other, share)),
        }
    }
}
