//! Vertical soundings of the medium, for what is needed before or beside the rays.

use std::f64::consts::{LN_10, TAU};

use super::radial::Radial;
use crate::math::Vec3;
use crate::math::simd::Engine;
use crate::ray::{BLOCK, LIGHT_KM_PER_S, Medium, Probe, load_vector, store_vector};

const LEVELS: usize = 4 * BLOCK;

/// A ray that turns under this height is reflected by the E layer.
const E_TOP_KM: f64 = 140.0;

/// The layer that turns a ray.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layer {
    E,
    F1,
    F2,
}

#[derive(Clone, Copy)]
struct Level {
    height_km: f64,
    plasma_mhz2: f64,
    collisions_per_s: f64,
}

/// The most that the medium can bend a ray back on its first hop: at each height, the highest
/// frequency that any mode can be reflected at vertically, with a margin for tilts.
pub struct Ceiling {
    /// Pairs of 1 + h/R and that frequency.
    levels: Vec<(f64, f64)>,
}

impl Ceiling {
    pub fn new(medium: &dyn Medium, radial: &Radial, distance_km: f64) -> Self {
        let range_km = distance_km.min(2500.0);
        let pieces = (range_km / 400.0).ceil().max(1.0);
        let mut levels = vec![(0.0, 0.0); LEVELS];
        for piece in 0..=pieces as usize {
            let sounding = Sounding::new(medium, radial.up_at(range_km * piece as f64 / pieces));
            let half_gyro_mhz = sounding.gyro_mhz.norm() / 2.0;
            for (bound, level) in levels.iter_mut().zip(&sounding.levels) {
                let cutoff_mhz = half_gyro_mhz + (level.plasma_mhz2 + half_gyro_mhz.powi(2)).sqrt();
                // Where there is next to no plasma, the cut-off at the gyrofrequency bends nothing.
                let bending_mhz = cutoff_mhz.min(2.0 * level.plasma_mhz2.sqrt());
                *bound = (
                    1.0 + level.height_km / radial.earth_radius_km,
                    (1.1 * bending_mhz).max(bound.1),
                );
            }
        }
        Self { levels }
    }

    /// An elevation above which every ray goes through, by Bouguer's law.
    pub fn steepest_deg(&self, frequency_mhz: f64) -> f64 {
        let cosines = self
            .levels
            .iter()
            .map(|(ratio, mhz)| ratio * (1.0 - (mhz / frequency_mhz).powi(2)).max(0.0).sqrt());
        cosines.fold(1.0, f64::min).acos().to_degrees() + 2.0
    }

    /// A frequency above any MUF: the secant law for the flattest ray that comes down in range.
    pub fn muf_mhz(&self, distance_rad: f64) -> f64 {
        let secants = self.levels.iter().map(|&(ratio, mhz)| {
            let (sin, cos) = (distance_rad / 2.0).min(ratio.recip().acos()).sin_cos();
            mhz * (sin / (ratio - cos).max(1e-3)).hypot(1.0)
        });
        secants.fold(0.0, f64::max).min(300.0)
    }
}

/// The medium above one place.
pub struct Sounding {
    levels: Vec<Level>,
    /// The gyrofrequency vector at the floor of the medium.
    pub gyro_mhz: Vec3,
    /// The greatest plasma frequency, and its height.
    pub peak_mhz_km: (f64, f64),
}

impl Sounding {
    pub fn new(medium: &dyn Medium, up: Vec3) -> Self {
        let (floor_km, top_km) = (medium.floor_km(), medium.ceiling_km().min(1000.0));
        // Closest at the bottom, where the layers are thin.
        let height_km = |level: usize| {
            let share = level as f64 / (LEVELS - 1) as f64;
            floor_km + (top_km - floor_km).max(1.0) * share * (0.15 + 0.85 * share * share)
        };
        let mut sounding = Self {
            levels: Vec::with_capacity(LEVELS),
            gyro_mhz: Vec3::default(),
            peak_mhz_km: (0.0, 0.0),
        };
        let mut probe = Probe::default();
        for first in (0..LEVELS).step_by(BLOCK) {
            for lane in 0..BLOCK {
                store_vector(
                    up * (medium.earth_radius_km() + height_km(first + lane)),
                    &mut probe.position,
                    lane,
                );
            }
            medium.sample(Engine::default(), &mut probe, BLOCK);
            if first == 0 {
                sounding.gyro_mhz =
                    load_vector(0.0, &probe.gyro_mhz.each_ref().map(|part| part.value), 0);
            }
            sounding.levels.extend((0..BLOCK).map(|lane| Level {
                height_km: height_km(first + lane),
                plasma_mhz2: probe.plasma_mhz2.value[lane].max(0.0),
                collisions_per_s: probe.collisions_per_s.value[lane],
            }));
        }
        // The peak's height is the centroid of its top, which moves smoothly between levels.
        let peak_mhz2 =
            sounding.levels.iter().fold(1e-9, |peak, level| level.plasma_mhz2.max(peak));
        let weight = |level: &Level| (level.plasma_mhz2 / peak_mhz2).powi(32) + 1e-30;
        let moment_km: f64 =
            sounding.levels.iter().map(|level| weight(level) * level.height_km).sum();
        sounding.peak_mhz_km =
            (peak_mhz2.sqrt(), moment_km / sounding.levels.iter().map(weight).sum::<f64>());
        sounding
    }

    /// The F1 layer ends at the flattest point of a ledge between 160 km and the main peak.
    pub fn layer_at(&self, apogee_km: f64) -> Layer {
        let slope = |pair: &[Level]| {
            (pair[1].plasma_mhz2 - pair[0].plasma_mhz2) / (pair[1].height_km - pair[0].height_km)
        };
        let under_ledge = self.levels.windows(4).any(|run| {
            let flattest = slope(&run[1..]) < slope(run) && slope(&run[1..]) < slope(&run[2..]);
            flattest && (apogee_km.max(160.0)..260.0).contains(&run[1].height_km)
        });
        match apogee_km {
            ..E_TOP_KM => Layer::E,
            _ if under_ledge => Layer::F1,
            _ => Layer::F2,
        }
    }

    /// The non-deviative absorption of a vertical wave on its way up to a height, without field.
    pub fn absorption_db(&self, frequency_mhz: f64, top_km: f64) -> f64 {
        let omega2 = (TAU * 1e6 * frequency_mhz).powi(2);
        let per_km = |level: &Level| {
            level.plasma_mhz2 * level.collisions_per_s / (omega2 + level.collisions_per_s.powi(2))
        };
        let sum: f64 = (self.levels.windows(2).take_while(|pair| pair[0].height_km < top_km))
            .map(|pair| {
                (per_km(&pair[0]) + per_km(&pair[1])) / 2.0
                    * (pair[1].height_km.min(top_km) - pair[0].height_km)
            })
            .sum();
        sum * (TAU * 1e6).powi(2) * 10.0 / (LN_10 * LIGHT_KM_PER_S)
    }
}
