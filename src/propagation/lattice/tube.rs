//! Counts the power that the tubes between neighbouring rays bring to a range.
//!
//! Nothing is homed. A tube's power is spread evenly between the landings of its two rays, and what
//! falls in a window on the receiver is taken. The window keeps the power at a caustic finite. Where
//! two neighbouring rays turn in different layers, they land far apart, so their tube brings little.

use super::elevation::ElevationIndex;
use super::fan::{Fan, Landing, Tube};
use super::launcher::Reach;
use super::limits::{RayLimits, clutter_share, share_above};

/// Chosen: the half-width of the window, as a share of the distance and at the least. The ionosphere's
/// height changes about this much within an hour, and the landings with it.
const WINDOW_SHARE: f64 = 0.06;
const LEAST_WINDOW_KM: f64 = 30.0;

/// Chosen: the window through which the MUF is seen is this much narrower, so that the skip distance is sharp.
const SHARP_WINDOW_SHARE: f32 = 0.035;

/// Chosen, in half-widths of a window: a narrower tube is as good as a line, and its quotient would be all rounding.
const NARROWEST: f32 = 0.01;

/// Chosen: a ray that has lost this much is followed no further. Even at a frequency half as high again,
/// which reads its rung on the densest days, no station could hear it.
const SPENT_DB: f32 = 400.0;

/// A receiver's window, and the limits on the tubes that may fall in it.
#[derive(Debug, Clone, Copy)]
pub struct ReceiverWindow {
    range_km: f32,
    window_km: f32,
    per_window_km: f32,
    /// Tubes that come down this near the receiver are gathered.
    searched_km: f32,
    max_hops: usize,
    /// Of the transmitter and of the receiver.
    horizon_sines: [f32; 2],
}

/// A fan, and the share of the power that it stands for.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub fan: &'a Fan,
    pub share: f32,
    /// Whether it was launched from the receiver.
    pub reversed: bool,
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
    pub elevation: ElevationIndex,
    /// Times the square of the frequency.
    pub absorption_db_mhz2: f32,
    /// What the disturbances of the D region add, by cause, as at a riometer's frequency.
    pub riometer_db: [f32; 3],
    pub ground_loss_db: f32,
    /// The share of its reflections that are in the E region.
    pub e_share: f32,
    /// The share of its power that never rises above the E region.
    pub only_e: f32,
}

impl ReceiverWindow {
    pub fn new(range_km: f64, limits: RayLimits) -> Self {
        let window_km = (WINDOW_SHARE * range_km).max(LEAST_WINDOW_KM) as f32;
        Self {
            range_km: range_km as f32,
            window_km,
            per_window_km: window_km.recip(),
            searched_km: window_km,
            max_hops: limits.counted_hops(range_km),
            horizon_sines: limits.horizons_deg.map(|deg| deg.to_radians().sin() as f32),
        }
    }

    /// How far rays must be followed to fill this window.
    pub fn reach(&self) -> Reach {
        let Self { range_km, window_km, max_hops, .. } = *self;
        Reach {
            nearest_km: range_km - window_km,
            range_km: range_km + window_km,
            max_hops,
            spent_db: SPENT_DB,
        }
    }

    /// The arrivals of some fans.
    pub fn gather(&self, sources: &[Source<'_>]) -> Vec<Arrival> {
        let (near_km, far_km) =
            (self.range_km - self.searched_km, self.range_km + self.searched_km);
        let mut arrivals =
            Vec::with_capacity(sources.iter().map(|source| source.fan.elevations_rad.len()).sum());
        for &source in sources {
            source
                .fan
                .for_each_tube(near_km, far_km, |tube| arrivals.extend(self.arrival(tube, source)));
        }
        arrivals
    }

    /// The same, but passing over the arrivals that have no bearing on the MUF.
    pub fn for_muf(self) -> Self {
        Self { searched_km: (1.0 + NARROWEST) * SHARP_WINDOW_SHARE * self.window_km, ..self }
    }

    #[inline(always)]
    fn arrival(&self, tube: Tube<'_>, source: Source<'_>) -> Option<Arrival> {
        let Source { share, reversed, .. } = source;
        let Tube { low, high, elevations_rad: [low_rad, high_rad], launch_sines } = tube;
        // In half-widths of the window.
        let offsets = [low, high].map(|ray| (ray.range_km - self.range_km) * self.per_window_km);
        // How far across the tube the middle of the part in the window lies.
        let [a, b] = offsets.map(|offset| offset.clamp(-1.0, 1.0));
        let width = offsets[1] - offsets[0];
        let across = if width == 0.0 { 0.5 } else { ((a + b) / 2.0 - offsets[0]) / width };
        let between = |[low, high]: [f32; 2]| low + (high - low) * across;
        let mean = |of: &dyn Fn(&Landing) -> f32| between([of(low), of(high)]);

        let grazing_sines = [low.grazing_sine, high.grazing_sine];
        let above_horizon = share_above(launch_sines, self.horizon_sines[usize::from(reversed)])
            .min(share_above(grazing_sines, self.horizon_sines[usize::from(!reversed)]));
        let few_enough_hops = mean(&|ray| f32::from(usize::from(ray.bounces) < self.max_hops));
        let share = share * above_horizon * few_enough_hops;
        let grazing_sine = between(grazing_sines);
        if share * grazing_sine <= 0.0 {
            return None;
        }
        let (launch_sine, path_km) = (between(launch_sines), mean(&|ray| ray.path_km).max(1.0));
        // A tube of dβ by dα holds cos β dβ dα of the power, and lands on dx by P′ cos β dα.
        let density = share * (high_rad - low_rad) * self.per_window_km / (path_km * grazing_sine)
            * (clutter_share(launch_sine) * clutter_share(grazing_sine));
        let edge = (1.0 + NARROWEST) * SHARP_WINDOW_SHARE;
        let is_sharp = a.min(b) < edge && a.max(b) > -edge;
        Some(Arrival {
            density: density * caught(offsets, 1.0),
            sharp_gain: if is_sharp {
                density * path_km * path_km * caught(offsets, SHARP_WINDOW_SHARE)
            } else {
                0.0
            },
            elevation: ElevationIndex::of_sine((launch_sine * grazing_sine).sqrt()),
            absorption_db_mhz2: mean(&|ray| ray.absorption_db_mhz2),
            riometer_db: [
                mean(&|ray| ray.riometer_db[0]),
                mean(&|ray| ray.riometer_db[1]),
                mean(&|ray| ray.riometer_db[2]),
            ],
            ground_loss_db: mean(&|ray| ray.ground_loss_db),
            e_share: mean(&|ray| ray.e_reflections.into())
                / f32::from(low.e_reflections + low.f_reflections),
            only_e: mean(&|ray| f32::from(ray.f_reflections == 0)),
        })
    }
}

/// The mean, between two offsets, of a triangular window of unit area.
#[inline(always)]
fn caught([a, b]: [f32; 2], half_width: f32) -> f32 {
    let scale = 0.5 / half_width;
    let (middle, half) = ((a + b) * scale, ((a - b).abs() * scale).max(NARROWEST));
    let area_to = |offset: f32| {
        let offset = offset.clamp(-1.0, 1.0);
        offset - offset * offset.abs() / 2.0
    };
    (area_to(middle + half) - area_to(middle - half)) * scale / half
}
