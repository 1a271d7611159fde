//! What keeps rays from a station: its horizon, the clutter round it, and a limit on hops.

/// Chosen: trees, buildings and hills halve the power of a real site at this elevation, and what is
/// lower fades as the fourth power. It is the least elevation that planning programs usually allow.
const CLUTTER_SINE: f32 = 0.052; // 3°

/// Chosen: an end up to this height gets the sky wave of the ground below it. A higher one is in or
/// over the ionosphere, where the lattice does not reach.
const HIGHEST_SKY_WAVE_END_KM: f64 = 50.0;

/// Chosen: by default a path may have a hop for each such length, and so many more. Further hops
/// have lost over 20 dB more at the ground.
const USUAL_HOP_KM: f64 = 2500.0;
const EXTRA_HOPS: usize = 8;

/// Which rays a request allows.
#[derive(Debug, Clone, Copy, Default)]
pub struct RayLimits {
    /// Without it, eight more than the fewest that usually span the distance.
    pub max_hops: Option<usize>,
    /// The elevation of the transmitter's and of the receiver's horizon, each towards the other end.
    pub horizons_deg: [f64; 2],
    /// Of the transmitter and of the receiver.
    pub end_heights_km: [f64; 2],
}

impl RayLimits {
    /// The lowest elevation at each end. A raised end can look downwards, unless it was given a horizon.
    pub fn lowest_deg(&self) -> [f64; 2] {
        [0, 1].map(|end| {
            let is_free = self.end_heights_km[end] > 0.0 && self.horizons_deg[end] == 0.0;
            if is_free { f64::NEG_INFINITY } else { self.horizons_deg[end] }
        })
    }

    /// The higher of the two horizons, which binds a ray that arrives as it left.
    pub fn horizon_deg(&self) -> f64 {
        self.horizons_deg[0].max(self.horizons_deg[1])
    }

    pub fn has_end_in_space(&self) -> bool {
        self.end_heights_km.iter().any(|&km| km > HIGHEST_SKY_WAVE_END_KM)
    }

    /// The most hops of the signals that count in the level.
    pub fn counted_hops(&self, distance_km: f64) -> usize {
        if self.has_end_in_space() { 0 } else { self.hops_for(distance_km) }
    }

    pub fn hops_for(&self, distance_km: f64) -> usize {
        self.max_hops.unwrap_or((distance_km / USUAL_HOP_KM).ceil() as usize + EXTRA_HOPS)
    }
}

/// The share of the power that gets past the clutter round a site, at the sine of an elevation.
#[inline(always)]
pub fn clutter_share(sine: f32) -> f32 {
    sine.powi(4) / (sine.powi(4) + CLUTTER_SINE.powi(4))
}

/// The share of an interval that lies above a bound.
pub fn share_above([a, b]: [f32; 2], bound: f32) -> f32 {
    if a >= bound && b >= bound {
        return 1.0;
    }
    ((a.max(b) - bound) / (a - b).abs().max(f32::EPSILON)).max(0.0)
}
