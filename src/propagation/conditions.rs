//! What lies along a path, apart from the rays.

use super::days::Spread;
use super::great_circle::GreatCircle;
use super::mirror::Mirror;
use super::modes::PathField;
use super::plane::ColumnSummary;
use super::sky::Sky;
use super::tube::RayLimits;
use crate::earth::LocalAxes;
use crate::math::Vec3;

/// A typical F hop: its length, and the height of the mirror that it amounts to.
pub const F_HOP_KM: f64 = 3000.0;
const F_MIRROR_KM: f64 = 300.0;

pub const SPORADIC_E_HEIGHT_KM: f64 = 110.0;
const LONGEST_SPORADIC_HOP_KM: f64 = 2000.0;

/// The places at which the absorption is averaged: one in 600 km on the longest short path.
const SAMPLES: usize = 32;

/// Tilts turn rays sideways by about this angle, so the sphere cannot focus them on a point. It
/// holds the gain at the antipode to 15 dB, as Recommendation ITU-R P.533 does.
const SIDEWAYS_BLUR_RAD: f64 = 0.032;

/// Observations never explain everything: foF2 wavers by a few per cent within the hour.
const LEAST_UNEXPLAINED_SHARE: f64 = 0.03;

/// One end of a path.
#[derive(Debug, Clone, Copy)]
pub struct End {
    pub axes: LocalAxes,
    /// That of the other end.
    pub bearing_deg: f64,
    /// The gyrofrequency vector at the nearest control point.
    pub gyro_mhz: Vec3,
}

/// The conditions on a path. They are the same from either end.
#[derive(Debug, Clone)]
pub struct PathConditions {
    pub circle: GreatCircle,
    pub distance_km: f64,
    pub limits: RayLimits,
    /// The transmitter and the receiver.
    pub ends: [End; 2],
    pub field: PathField,
    /// The spread of ln k from day to day, before any observations.
    pub f2_spread: Spread,
    /// The share of that spread, and of the error of the median, that observations leave.
    pub unexplained: f64,
    /// The lower of the two ends' oblique limits.
    pub ends_limit_mhz: f64,
    /// The mean over the path.
    pub mean: ColumnSummary,
    pub sporadic_mirror: Mirror,
    /// The lower decile, median and upper decile of foEs at each reflection. Empty without maps.
    pub foes_mhz: Vec<[f64; 3]>,
    pub kp: f64,
}

impl PathConditions {
    /// `summary_at` gives the ionosphere at a range along the circle.
    pub fn new(
        sky: &Sky<'_>,
        circle: GreatCircle,
        distance_km: f64,
        limits: RayLimits,
        summary_at: impl Fn(f64) -> ColumnSummary,
    ) -> Self {
        // The control points are the middle, and where the first and the last hop turn.
        let inset_km = distance_km.min(F_HOP_KM) / 2.0;
        let controls_km = [inset_km, distance_km / 2.0, distance_km - inset_km];
        let gyros_mhz = controls_km.map(|km| sky.gyro_mhz(circle.up_at(km)));
        let places = controls_km.map(|km| circle.place_at(km));
        let spreads = places.map(|at| Spread::of_deciles(sky.f2_deciles(at)));
        let mean = |at: &dyn Fn(usize) -> f64| (at(0) + at(2) + at(1)) / 3.0;
        let hop = Mirror::new(2.0 * inset_km, 1, F_MIRROR_KM, circle.earth_radius_km);
        let field = PathField {
            total_mhz2: mean(&|i| gyros_mhz[i].dot(gyros_mhz[i])),
            ahead_mhz2: mean(&|i| gyros_mhz[i].dot(circle.ahead_at(controls_km[i])).powi(2)),
            up_mhz2: mean(&|i| gyros_mhz[i].dot(circle.up_at(controls_km[i])).powi(2)),
            elevation_rad: hop.elevation_rad.max(0.0),
        };

        let (bearings_deg, ranges_km) = (circle.bearings_deg(distance_km), [0.0, distance_km]);
        let ends = [0, 1].map(|end| End {
            axes: if end == 0 { circle.frame.origin } else { circle.place_at(ranges_km[end]) }
                .axes(),
            bearing_deg: bearings_deg[end],
            gyro_mhz: gyros_mhz[2 * end],
        });
        let middle_km =
            |part: usize, parts: usize| distance_km * (part as f64 + 0.5) / parts as f64;
        let hops = (distance_km / LONGEST_SPORADIC_HOP_KM).ceil().max(1.0) as usize;
        let foes_mhz = sky.sporadic_e().map_or(Vec::new(), |maps| {
            (0..hops).map(|hop| maps.deciles_mhz(circle.place_at(middle_km(hop, hops)))).collect()
        });
        let [near_mhz, far_mhz] = [0, 2].map(|i| summary_at(controls_km[i]).oblique_limit_mhz);
        Self {
            circle,
            distance_km,
            limits,
            ends,
            field,
            f2_spread: Spread {
                below: mean(&|i| spreads[i].below),
                above: mean(&|i| spreads[i].above),
            },
            unexplained: mean(&|i| sky.unexplained_share(places[i]))
                .max(LEAST_UNEXPLAINED_SHARE)
                .sqrt(),
            ends_limit_mhz: near_mhz.min(far_mhz),
            mean: (0..SAMPLES).fold(ColumnSummary::default(), |mean, sample| {
                mean.mixed(summary_at(middle_km(sample, SAMPLES)), 1.0 / (sample + 1) as f64)
            }),
            sporadic_mirror: Mirror::new(
                distance_km,
                hops,
                SPORADIC_E_HEIGHT_KM,
                circle.earth_radius_km,
            ),
            foes_mhz,
            kp: sky.kp(),
        }
    }

    pub fn bearings_deg(&self) -> [f64; 2] {
        self.ends.map(|end| end.bearing_deg)
    }

    /// How the sphere gathers rays towards the antipode, as a ratio of powers.
    pub fn sphere_focusing(&self) -> f64 {
        let angle_rad = (self.distance_km / self.circle.earth_radius_km).max(1e-6);
        angle_rad / angle_rad.sin().hypot(SIDEWAYS_BLUR_RAD * angle_rad)
    }
}
