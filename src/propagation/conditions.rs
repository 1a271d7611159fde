//! What lies along a path, apart from the rays.

use super::lattice::great_circle::GreatCircle;
use super::lattice::limits::RayLimits;
use super::lattice::plane::ColumnSummary;
use super::lattice::sampled::SampledIonosphere;
use super::line_of_sight::LineOfSight;
use super::magnetoionic::PathField;
use super::mirror::Mirror;
use crate::earth::LocalAxes;
use crate::ionosphere::Foes;
use crate::math::{Spread, Vec3};

/// Chosen: a typical F hop, by its length and the height of the mirror that it amounts to.
pub const F_HOP_KM: f64 = 3000.0;
pub const F_MIRROR_KM: f64 = 300.0;

/// Chosen: sporadic E is followed over up to this many hops. It takes four to cross the Atlantic.
pub const MOST_SPORADIC_HOPS: usize = 4;

/// Chosen: the places at which the absorption is averaged, one in 600 km on the longest short path.
const SAMPLES: usize = 32;

/// Chosen: tilts turn rays sideways by about this angle, so the sphere cannot focus them on a point.
/// It holds the gain at the antipode to 15 dB, as Recommendation ITU-R P.533 does.
const SIDEWAYS_BLUR_RAD: f64 = 0.032;

/// Chosen: observations never explain everything, since foF2 wavers by a few per cent within the hour.
const LEAST_UNEXPLAINED_SHARE: f64 = 0.03;

/// Chosen: the first hop turns somewhere between these ranges, so an end's F layer is averaged over them.
const FIRST_APEX_KM: (f64, f64) = (500.0, 3500.0);
const APEX_SAMPLES: usize = 7;

/// Chosen: the MUF of a hop over what the secant law gives from the oblique limit. A ray at the limit
/// itself only skims the peak.
pub const MUF_SHARE_OF_LIMIT: f64 = 0.93;

/// Stands for no ionosphere at all, and keeps the logarithms finite.
const LEAST_LIMIT_MHZ: f64 = 1e-3;

/// One end of a path.
#[derive(Debug, Clone, Copy)]
pub struct End {
    pub axes: LocalAxes,
    /// That of the other end.
    pub bearing_deg: f64,
    /// The gyrofrequency vector at the nearest control point.
    pub gyro_mhz: Vec3,
    /// The highest frequency that the layers turn back on the first hop from here.
    pub oblique_limit_mhz: f64,
    /// The MUF of that hop, without the magnetic field.
    pub muf_mhz: f64,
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
    /// The mean over the path.
    pub mean: ColumnSummary,
    /// For one hop off sporadic E, for two and so on: the layer at the reflection where it is weakest.
    pub foes: [Option<Foes>; MOST_SPORADIC_HOPS],
    pub line_of_sight: Option<LineOfSight>,
    pub kp: f64,
}

impl PathConditions {
    /// `summary_at` gives the ionosphere at a range along the circle.
    pub fn new(
        ionosphere: &SampledIonosphere<'_>,
        circle: GreatCircle,
        distance_km: f64,
        limits: RayLimits,
        summary_at: impl Fn(f64) -> ColumnSummary,
    ) -> Self {
        // The control points are the middle, and where the first and the last hop turn.
        let inset_km = distance_km.min(F_HOP_KM) / 2.0;
        let controls_km = [inset_km, distance_km / 2.0, distance_km - inset_km];
        let gyros_mhz = ionosphere.gyros_mhz(controls_km.map(|km| circle.up_at(km)));
        let places = controls_km.map(|km| circle.place_at(km));
        let spreads = places.map(|at| {
            let deciles = ionosphere.f2_deciles(at);
            Spread::of_deciles(-deciles.lower.ln(), deciles.upper.ln())
        });
        let mean = |at: &dyn Fn(usize) -> f64| (at(0) + at(2) + at(1)) / 3.0;
        let hop = Mirror::new(2.0 * inset_km, 1, F_MIRROR_KM, circle.earth_radius_km);
        let field = PathField {
            total_mhz2: mean(&|i| gyros_mhz[i].dot(gyros_mhz[i])),
            ahead_mhz2: mean(&|i| gyros_mhz[i].dot(circle.ahead_at(controls_km[i])).powi(2)),
            up_mhz2: mean(&|i| gyros_mhz[i].dot(circle.up_at(controls_km[i])).powi(2)),
            elevation_rad: hop.elevation_rad.max(0.0),
        };

        let apexes_km = (0..APEX_SAMPLES).map(|sample| {
            let share = sample as f64 / (APEX_SAMPLES - 1) as f64;
            (FIRST_APEX_KM.0 + share * (FIRST_APEX_KM.1 - FIRST_APEX_KM.0)).min(distance_km / 2.0)
        });
        let muf_share =
            MUF_SHARE_OF_LIMIT * hop.secant(F_MIRROR_KM) / hop.grazing_secant(F_MIRROR_KM);
        let bearings_deg = circle.bearings_deg(distance_km);
        let ends = [(0, 0.0, 1.0), (1, distance_km, -1.0)].map(|(end, from_km, sign)| {
            let limits_mhz =
                apexes_km.clone().map(|km| summary_at(from_km + sign * km).oblique_limit_mhz);
            let limit_mhz = (limits_mhz.sum::<f64>() / APEX_SAMPLES as f64).max(LEAST_LIMIT_MHZ);
            End {
                axes: if end == 0 { circle.frame.origin } else { circle.place_at(from_km) }.axes(),
                bearing_deg: bearings_deg[end],
                gyro_mhz: gyros_mhz[2 * end],
                oblique_limit_mhz: limit_mhz,
                muf_mhz: muf_share * limit_mhz,
            }
        });
        let middle = |part: usize, parts: usize| {
            summary_at(distance_km * (part as f64 + 0.5) / parts as f64)
        };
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
            unexplained: mean(&|i| ionosphere.unexplained_share(places[i]))
                .max(LEAST_UNEXPLAINED_SHARE)
                .sqrt(),
            mean: (1..SAMPLES).fold(middle(0, SAMPLES), |mean, sample| {
                mean.mixed(middle(sample, SAMPLES), 1.0 / (sample + 1) as f64)
            }),
            foes: std::array::from_fn(|index| {
                let reflections = (0..=index).filter_map(|hop| middle(hop, index + 1).foes);
                reflections.min_by(|a, b| a.ln_median_mhz.total_cmp(&b.ln_median_mhz))
            }),
            line_of_sight: LineOfSight::new(ionosphere, &circle, distance_km, limits),
            kp: ionosphere.kp(),
        }
    }

    pub fn bearings_deg(&self) -> [f64; 2] {
        self.ends.map(|end| end.bearing_deg)
    }

    /// Equal hops off a layer at this height.
    pub fn mirror(&self, hops: usize, height_km: f64) -> Mirror {
        Mirror::new(self.distance_km, hops, height_km, self.circle.earth_radius_km)
    }

    /// Whether the limits allow so many hops.
    pub fn allows(&self, hops: usize) -> bool {
        hops <= self.limits.counted_hops(self.distance_km)
    }

    /// How the sphere gathers rays towards the antipode, as a ratio of powers.
    pub fn sphere_focusing(&self) -> f64 {
        let angle_rad = (self.distance_km / self.circle.earth_radius_km).max(1e-6);
        angle_rad / angle_rad.sin().hypot(SIDEWAYS_BLUR_RAD * angle_rad)
    }
}
