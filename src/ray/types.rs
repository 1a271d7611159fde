//! What goes into the tracer and what comes out.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Mode, Segment, State, TrackPoint};
use crate::earth::Position;
use crate::math::simd::Engine;

/// The default of [`Settings::tolerance_km`].
pub const DEFAULT_TOLERANCE_KM: f64 = 0.01;

/// The height above which a rising ray has escaped, unless one of its ends is higher.
pub const ESCAPE_HEIGHT_KM: f64 = 1000.0;

/// Where and how one ray starts, and when it ends.
#[derive(Debug, Clone, Copy)]
pub struct Launch {
    pub from: Position,
    pub height_km: f64,
    pub frequency_mhz: f64,
    pub mode: Mode,
    /// The direction of the wave normal.
    pub azimuth_deg: f64,
    pub elevation_deg: f64,
    /// The ray ends at this landing…
    pub max_hops: usize,
    /// …or at the first whose [`Waypoint::ground_range_km`] is at least this.
    pub stop_range_km: f64,
    /// Takes the place of [`Settings::tolerance_km`] for this ray.
    pub tolerance_km: Option<f64>,
    /// Records [`Ray::crossings`] of this height. A rising ray does not escape below it.
    pub crossing_height_km: Option<f64>,
}

impl Launch {
    /// One hop from the ground, at the fan's tolerance.
    pub fn new(
        from: Position,
        frequency_mhz: f64,
        mode: Mode,
        azimuth_deg: f64,
        elevation_deg: f64,
    ) -> Self {
        Self {
            from,
            height_km: 0.0,
            frequency_mhz,
            mode,
            azimuth_deg,
            elevation_deg,
            max_hops: 1,
            stop_range_km: f64::INFINITY,
            tolerance_km: None,
            crossing_height_km: None,
        }
    }

    pub(super) fn highest_end_km(&self) -> f64 {
        self.height_km.max(self.crossing_height_km.unwrap_or(0.0))
    }
}

/// Settings that all the rays of a fan share.
#[derive(Debug, Clone, Copy)]
pub struct Settings {
    /// The error aimed at in the landing point of one hop.
    pub tolerance_km: f64,
    pub escape_height_km: f64,
    /// The most integration steps in one hop, rejected ones included.
    pub max_steps: u32,
    /// A landing with this much absorption is the last.
    pub stop_absorption_db: f64,
    /// Records [`Ray::points`], so close that straight lines between them on a plot of height
    /// against range stay within this distance of the ray.
    pub point_error_km: Option<f64>,
    /// Records [`Ray::segments`].
    pub keep_segments: bool,
    pub engine: Engine,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            tolerance_km: DEFAULT_TOLERANCE_KM,
            escape_height_km: ESCAPE_HEIGHT_KM,
            max_steps: 20_000,
            stop_absorption_db: f64::INFINITY,
            point_error_km: None,
            keep_segments: false,
            engine: Engine::default(),
        }
    }
}

/// Why a ray ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Outcome {
    /// It made its last landing.
    Landed,
    /// It rose through the top of the ionosphere.
    Escaped,
    /// It left the region where the ionosphere is known: an uploaded grid, an `akp1991` fit, or the
    /// fit of an `environment_id` that was made for another direction.
    LeftGrid,
    /// It went right round the Earth without landing.
    Trapped,
    /// The wave cannot exist at the transmitter.
    Evanescent,
    /// It used up the steps allowed for one hop.
    StepLimit,
    /// It reached a resonance or another point where the ray equations have no solution.
    Singular,
}

/// A landing, or the point where a ray stopped.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Waypoint {
    /// At a landing, as the ray arrives.
    pub state: State,
    /// The distance over the ground from the transmitter. It keeps growing past the antipode.
    pub ground_range_km: f64,
    /// The greatest height since the last landing.
    pub apogee_km: f64,
    /// The number of apogees since then: more than one if it missed the ground
    /// or was caught between layers.
    pub apogee_count: u32,
}

/// A ray's passage through [`Launch::crossing_height_km`]. A launch at that height does not count.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Crossing {
    pub waypoint: Waypoint,
    /// The number of landings before it.
    pub landings: usize,
    pub rising: bool,
}

/// One traced ray.
#[derive(Debug, Clone, PartialEq)]
pub struct Ray {
    pub outcome: Outcome,
    pub hops: Vec<Waypoint>,
    /// In the order of the ray.
    pub crossings: Vec<Crossing>,
    /// Where it ended: for a landed ray, its last landing.
    pub end: Waypoint,
    pub points: Vec<TrackPoint>,
    /// The whole ray as a continuous curve.
    pub segments: Vec<Segment>,
    /// The integration steps taken, rejected ones included.
    pub steps: u32,
}
