//! Counts the power that the tubes between neighbouring rays bring to a range.
//!
//! Nothing is homed. A tube's power is spread evenly between the landings of its two rays, and what
//! falls in a window on the receiver is taken. So a tube that a change of layer has torn is wide and
//! weak, and a caustic is finite, with no rule for either.

use super::fan::{Fan, Landing, Reach, Tube};
use super::gains::ElevationPlace;

/// The half-width of the window, as a share of the distance and at the least. The ionosphere's
/// height changes about this much within an hour, and the landings with it.
const WINDOW_SHARE: f64 = 0.04;
const LEAST_WINDOW_KM: f64 = 30.0;

/// The window through which the MUF is seen is this much narrower, so that the skip distance is sharp.
const SHARP_WINDOW_SHARE: f32 = 0.05;

/// In half-widths of a window. A narrower tube is as good as a line, and its quotient would be all rounding.
const NARROWEST: f32 = 0.01;

/// Trees, buildings and hills halve the power that a real site sends or takes at this elevation, and
/// what is lower fades as the fourth power.
const CLUTTER_SINE: f32 = 0.052; // 3°

/// An end up to this height gets the sky wave of the ground below it. A higher one is in or over the
/// ionosphere, where the lattice does not reach.
const HIGHEST_SKY_WAVE_END_KM: f64 = 50.0;

/// Which rays a request allows.
#[derive(Debug, Clone, Copy, Default)]
pub struct RayLimits {
    /// Without it, eight more than the fewest that usually span the distance.
    pub max_hops: Option<usize>,
    /// The transmitter's horizon.
    pub min_elevation_deg: f64,
    /// Of the transmitter and of the receiver.
    pub end_heights_km: [f64; 2],
}

impl RayLimits {
    /// A raised transmitter can send downwards, unless it was given a horizon.
    pub fn lowest_launch_deg(&self) -> f64 {
        let is_free = self.end_heights_km[0] > 0.0 && self.min_elevation_deg == 0.0;
        if is_free { f64::NEG_INFINITY } else { self.min_elevation_deg }
    }

    pub fn has_end_in_space(&self) -> bool {
        self.end_heights_km.iter().any(|&km| km > HIGHEST_SKY_WAVE_END_KM)
    }

    /// The most hops of the signals that count in the level.
    pub fn counted_hops(&self, distance_km: f64) -> usize {
        if self.has_end_in_space() { 0 } else { self.hops_for(distance_km) }
    }

    pub fn hops_for(&self, distance_km: f64) -> usize {
        self.max_hops.unwrap_or((distance_km / 2500.0).ceil() as usize + 8)
    }
}

/// A receiver's window, and the limits on the tubes that may fall in it.
#[derive(Debug, Clone, Copy)]
pub struct Catchment {
    range_km: f32,
    window_km: f32,
    /// Tubes that come down this near the receiver are gathered.
    searched_km: f32,
    max_hops: usize,
    horizon_rad: f32,
    horizon_sine: f32,
}

/// The part of a tube that falls on the receiver.
#[derive(Debug, Clone, Copy)]
pub struct Arrival {
    /// The power density before absorption and bounces, with that of free space at 1 km as 1. It
    /// leaves out the sphere's focusing.
    pub density: f32,
    /// The same over that of free space at the same distance, seen through the sharp window.
    pub sharp_gain: f32,
    /// The geometric mean of the elevations at the two ends. Near the horizon an antenna's field
    /// grows in proportion to the elevation, so the product of two gains there is exact.
    pub elevation: ElevationPlace,
    /// Times the square of the frequency.
    pub absorption_db_mhz2: f32,
    pub ground_loss_db: f32,
    /// The share of its arches that turn in the E region.
    pub e_share: f32,
    /// The share of its power that never rises above the E region.
    pub only_e: f32,
}

/// The share of the power that gets past the clutter round a site, at the sine of an elevation.
pub fn clutter_share(sine: f32) -> f32 {
    let ratio = (sine / CLUTTER_SINE).powi(4);
    ratio / (1.0 + ratio)
}

impl Catchment {
    pub fn new(range_km: f64, limits: RayLimits) -> Self {
        let window_km = (WINDOW_SHARE * range_km).max(LEAST_WINDOW_KM) as f32;
        let horizon_rad = limits.min_elevation_deg.to_radians() as f32;
        Self {
            range_km: range_km as f32,
            window_km,
            searched_km: window_km,
            max_hops: limits.counted_hops(range_km),
            horizon_rad,
            horizon_sine: horizon_rad.sin(),
        }
    }

    /// How far rays must be followed to fill this window.
    pub fn reach(&self) -> Reach {
        Reach { range_km: f64::from(self.range_km + self.window_km), max_hops: self.max_hops }
    }

    /// Adds the arrivals of a fan, at a share of their power. If `reversed`, the fan was launched
    /// from the receiver.
    pub fn gather(&self, fan: &Fan, reversed: bool, share: f32, arrivals: &mut Vec<Arrival>) {
        fan.tubes(self.range_km - self.searched_km, self.range_km + self.searched_km)
            .for_each(|tube| arrivals.extend(self.arrival(tube, reversed, share)));
    }

    /// The same, but passing over the arrivals that have no bearing on the MUF.
    pub fn for_muf(self) -> Self {
        Self { searched_km: (1.0 + NARROWEST) * SHARP_WINDOW_SHARE * self.window_km, ..self }
    }

    #[inline(always)]
    fn arrival(&self, tube: Tube<'_>, reversed: bool, share: f32) -> Option<Arrival> {
        let Tube { low, high, elevations_rad: [low_rad, high_rad] } = tube;
        let offsets_km = [low.range_km - self.range_km, high.range_km - self.range_km];
        // How far across the tube the middle of the part in the window lies.
        let [a_km, b_km] = offsets_km.map(|km| km.clamp(-self.window_km, self.window_km));
        let width_km = offsets_km[1] - offsets_km[0];
        let across =
            if width_km == 0.0 { 0.5 } else { ((a_km + b_km) / 2.0 - offsets_km[0]) / width_km };
        let mean = |of: &dyn Fn(&Landing) -> f32| of(low) + (of(high) - of(low)) * across;

        let grazing_sine = mean(&|ray| ray.grazing_sine);
        let above_horizon = if reversed {
            share_above([low.grazing_sine, high.grazing_sine], self.horizon_sine)
        } else {
            share_above([low_rad, high_rad], self.horizon_rad)
        };
        let few_enough_hops = mean(&|ray| f32::from(usize::from(ray.bounces) < self.max_hops));
        let share = share * above_horizon * few_enough_hops * clutter_share(grazing_sine);
        if share <= 0.0 {
            return None;
        }
        let launch_sine = (low_rad + (high_rad - low_rad) * across).sin();
        // A tube of dβ by dα holds cos β dβ dα of the power, and lands on dx by P′ cos β dα.
        let path_km = mean(&|ray| ray.path_km).max(1.0);
        let gain_km =
            share * clutter_share(launch_sine) * (high_rad - low_rad) * path_km / grazing_sine;
        Some(Arrival {
            density: gain_km * caught_per_km(offsets_km, self.window_km) / (path_km * path_km),
            sharp_gain: gain_km * caught_per_km(offsets_km, SHARP_WINDOW_SHARE * self.window_km),
            elevation: ElevationPlace::of_sine((launch_sine * grazing_sine).sqrt()),
            absorption_db_mhz2: mean(&|ray| ray.absorption_db_mhz2),
            ground_loss_db: mean(&|ray| ray.ground_loss_db),
            e_share: mean(&|ray| f32::from(ray.e_arches) / f32::from(ray.e_arches + ray.f_arches)),
            only_e: mean(&|ray| f32::from(ray.f_arches == 0)),
        })
    }
}

/// The share of an interval that lies above a bound.
pub fn share_above([a, b]: [f32; 2], bound: f32) -> f32 {
    if a.min(b) >= bound {
        return 1.0;
    }
    ((a.max(b) - bound) / (a - b).abs().max(f32::EPSILON)).max(0.0)
}

/// The mean, between two offsets, of a triangular window of unit area.
fn caught_per_km([a_km, b_km]: [f32; 2], half_width_km: f32) -> f32 {
    let (middle, half) = ((a_km + b_km) / 2.0 / half_width_km, (a_km - b_km).abs() / 2.0);
    let half = (half / half_width_km).max(NARROWEST);
    let area_to = |offset: f32| {
        let offset = offset.clamp(-1.0, 1.0);
        offset - offset * offset.abs() / 2.0
    };
    (area_to(middle + half) - area_to(middle - half)) / (2.0 * half * half_width_km)
}
