//! Aims fans of rays, and follows them hop by hop.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::bounce::BounceLosses;
use super::fan::{Fan, Landing};
use super::plane::Plane;
use super::shells::{BLOCK, GONE, RayBlock, Shells};

/// Chosen: a fan that reaches the zenith goes on this far, since a tilt can bring back rays that lean
/// backwards.
const PAST_ZENITH_RAD: f64 = 0.06;

/// Chosen: how much closer the rays are at the two edges of a fan than on average. The low rays serve long
/// paths, and those near the top fix the skip distance.
const EDGE_CROWDING: f64 = 0.6;

/// Chosen: under this equivalent frequency an extraordinary wave is near its gyrofrequency, and is absorbed.
pub const LOWEST_MHZ: f64 = 0.05;

/// Chosen: a first hop turns within this range of its launch.
const FIRST_APEX_KM: f64 = 2000.0;

/// Chosen: a ray can curve back up without touching the ground, which is no hop. So it may be
/// reflected this many times more than it may land.
const SPARE_REFLECTIONS: usize = 4;

/// Chosen: no run of hops is longer than those off a mirror this high over a flat Earth. It is the virtual
/// height of the F2 layer near its critical frequency in a storm.
const HIGHEST_MIRROR_KM: f32 = 600.0;

/// Chosen: the disturbances of the D region are taken as a thin screen at this height. They lie from
/// 70 to 85 km, which changes the secant of a ray at 5° by under 3 %.
pub const SCREEN_KM: f64 = 80.0;

/// Chosen: a ray that only touches the screen crosses it at this cosine, as it would a layer 15 km thick.
const LEAST_SCREEN_COSINE: f32 = 0.07;

/// How far the rays are followed.
#[derive(Debug, Clone, Copy)]
pub struct Reach {
    /// Rays that are too steep to get this far in the hops that they have left are dropped.
    pub nearest_km: f32,
    pub range_km: f32,
    pub max_hops: usize,
    /// Rays that have lost this much are dropped too.
    pub spent_db: f32,
}

impl Reach {
    /// For every landing up to a range.
    pub fn up_to(range_km: f64, max_hops: usize) -> Self {
        Self {
            nearest_km: f32::NEG_INFINITY,
            range_km: range_km as f32,
            max_hops,
            spent_db: f32::INFINITY,
        }
    }

    /// Whether a ray must go on to get past the far end, and whether it can get to the near one.
    fn progress(&self, landing: &Landing, per_mhz2: f32) -> Progress {
        let Landing { range_km, grazing_sine: sine, .. } = *landing;
        let hops = usize::from(landing.bounces) + usize::from(sine > 0.0);
        let hops_left = self.max_hops.saturating_sub(hops);
        let (gap_km, climb_km) =
            ((self.nearest_km - range_km).max(0.0), 2.0 * HIGHEST_MIRROR_KM * hops_left as f32);
        Progress {
            falls_short: range_km < self.range_km
                && hops_left > 0
                && landing.absorption_db_mhz2 * per_mhz2 < self.spent_db,
            can_reach_window: (gap_km * sine).powi(2) <= climb_km * climb_km * (1.0 - sine * sine),
        }
    }
}

/// Both are false for a ray that is gone.
#[derive(Clone, Copy, Default)]
struct Progress {
    falls_short: bool,
    can_reach_window: bool,
}

/// Launches fans from one end of a plane.
pub struct Launcher {
    shells: Shells,
    earth_radius_km: f32,
    /// R/r at the lowest level, and at the screen.
    floor_ratio: f32,
    screen_ratio: f32,
    /// For each level, (r/R)² and the greatest plasma frequency squared that a first hop meets there.
    envelope: Vec<(f64, f64)>,
    sums_group_paths: bool,
}

/// A ray in flight.
#[derive(Clone, Copy)]
struct Flight {
    fan: u16,
    ray: u16,
    /// Its place in a row of all the rays, in which each fan has an empty place on either side.
    slot: u32,
    per_mhz2: f32,
    level: f32,
    apex_level: f32,
    p: f32,
    q: f32,
    /// Its sums so far. The range and the path are those at `level`.
    sums: Landing,
}

impl Launcher {
    pub fn new(plane: &Plane, reversed: bool) -> Self {
        let near = ((FIRST_APEX_KM - plane.first_km) / plane.spacing_km) as usize + 1;
        let skipped = if reversed { plane.columns.len().saturating_sub(near) } else { 0 };
        let earth_radius_km = plane.circle.earth_radius_km;
        let envelope = plane.heights_km.iter().enumerate().map(|(level, height_km)| {
            let columns = plane.columns.iter().skip(skipped).take(near);
            let densest =
                columns.fold(0.0, |densest, column| column.plasma_mhz2[level].max(densest));
            ((1.0 + height_km / earth_radius_km).powi(2), f64::from(densest))
        });
        Self {
            shells: Shells::new(plane, reversed),
            earth_radius_km: earth_radius_km as f32,
            floor_ratio: (1.0 + plane.heights_km[0] / earth_radius_km).recip() as f32,
            screen_ratio: (1.0 + SCREEN_KM / earth_radius_km).recip() as f32,
            envelope: envelope.collect(),
            sums_group_paths: false,
        }
    }

    /// The same rays, whose `path_km` is the group path itself.
    pub fn with_group_paths(mut self) -> Self {
        self.shells.sum_group_paths();
        Self { sums_group_paths: true, ..self }
    }

    /// A fan of `count` rays from the horizon to the steepest elevation that can come back, by
    /// Bouguer's law. It is empty if none can.
    pub fn aim(&self, frequency_mhz: f64, count: usize) -> Fan {
        if frequency_mhz < LOWEST_MHZ {
            return Fan::new(frequency_mhz, Vec::new());
        }
        let per_mhz2 = frequency_mhz.powi(-2);
        let cosines2 = self.envelope.iter().map(|(ratio2, mhz2)| ratio2 * (1.0 - mhz2 * per_mhz2));
        let top_rad = match cosines2.fold(1.0, f64::min) {
            1.0.. => return Fan::new(frequency_mhz, Vec::new()),
            ..=0.0 => FRAC_PI_2 + PAST_ZENITH_RAD,
            cosine2 => cosine2.sqrt().acos(),
        };
        // The sine of a full turn across the fan, by repeated rotation.
        let ((turn_sin, turn_cos), mut sin, mut cos) =
            ((TAU / (count - 1) as f64).sin_cos(), 0.0, 1.0);
        let elevations_rad = (0..count).map(|ray| {
            let share = ray as f64 / (count - 1) as f64 - EDGE_CROWDING * sin / TAU;
            (sin, cos) = (sin * turn_cos + cos * turn_sin, cos * turn_cos - sin * turn_sin);
            (top_rad * share) as f32
        });
        Fan::new(frequency_mhz, elevations_rad.collect())
    }

    /// Follows the rays of these fans until they escape or have covered the reach. A fan's
    /// landings do not depend on which other fans are traced with it.
    pub fn trace(&self, fans: &mut [Fan], reach: Reach) {
        let losses: Vec<_> = fans.iter().map(|fan| BounceLosses::at(fan.frequency_mhz)).collect();
        let (mut flights, mut spare) = (self.launch(fans), Vec::new());
        sort_by_apex(&mut flights, &mut spare, self.envelope.len());
        let mut block = RayBlock::default();
        let mut progress = vec![Progress::default(); flights.len() + fans.len() + 1];
        for reflection in 0..reach.max_hops + SPARE_REFLECTIONS {
            progress.fill(Progress::default());
            for flights in flights.chunks_mut(BLOCK) {
                block.level.fill(GONE);
                flights
                    .iter()
                    .enumerate()
                    .for_each(|(lane, flight)| flight.store(&mut block, lane));
                self.shells.reflect(&mut block);
                for (lane, flight) in flights.iter_mut().enumerate() {
                    flight.load(&block, lane);
                    let fan = usize::from(flight.fan);
                    if flight.level != GONE {
                        let landing = self.land(flight, losses[fan]);
                        progress[flight.slot as usize] = reach.progress(&landing, flight.per_mhz2);
                        fans[fan].record(reflection, flight.ray.into(), landing);
                    }
                }
            }
            // A ray bounds a tube with each neighbour, so it goes on for as long as either tube may.
            for flight in &mut flights {
                let beside = &progress[flight.slot as usize - 1..][..3];
                if !(beside.iter().any(|ray| ray.falls_short)
                    && beside.iter().any(|ray| ray.can_reach_window))
                {
                    flight.level = GONE;
                }
            }
            sort_by_apex(&mut flights, &mut spare, self.envelope.len());
        }
    }

    fn launch(&self, fans: &[Fan]) -> Vec<Flight> {
        let mut flights = Vec::with_capacity(fans.iter().map(|fan| fan.elevations_rad.len()).sum());
        for (index, fan) in fans.iter().enumerate() {
            let per_mhz2 = fan.frequency_mhz.powi(-2);
            let mut apex_level = 0;
            for (ray, &(sine, p)) in fan.directions.iter().enumerate() {
                let per_mhz2 = fan.rays_mhz.get(ray).map_or(per_mhz2, |mhz| mhz.powi(-2));
                let passes = |&(ratio2, mhz2): &(f64, f64)| {
                    ratio2 * (1.0 - mhz2 * per_mhz2) > f64::from(p * p)
                };
                apex_level += self.envelope[apex_level..].iter().take_while(|l| passes(l)).count();
                let leg = self.free_leg(p, sine);
                let mut sums = Landing::default();
                self.cross_screen(self.screen(p, sine), 1.0, &mut sums);
                flights.push(Flight {
                    fan: index as u16,
                    ray: ray as u16,
                    slot: (flights.len() + index + 1) as u32,
                    per_mhz2: per_mhz2 as f32,
                    level: 0.0,
                    apex_level: apex_level as f32,
                    p,
                    q: leg.floor_q,
                    sums: Landing { range_km: leg.range_km, path_km: leg.path_km, ..sums },
                });
            }
        }
        flights
    }

    /// The landing after a reflection. The ray is left ready to climb again.
    fn land(&self, flight: &mut Flight, losses: &BounceLosses) -> Landing {
        let sums = &mut flight.sums;
        let in_e_region = flight.apex_level < self.shells.e_top_level;
        *(if in_e_region { &mut sums.e_reflections } else { &mut sums.f_reflections }) += 1;
        if flight.level > 0.0 {
            return self.cross_screens(flight.p, sums, 0.0);
        }
        let grazing_sine = (1.0 - flight.p * flight.p).max(0.0).sqrt();
        let leg = self.free_leg(flight.p, grazing_sine);
        sums.range_km += leg.range_km;
        sums.path_km += leg.path_km;
        let landing = self.cross_screens(flight.p, sums, grazing_sine);
        if grazing_sine > 0.0 {
            sums.ground_loss_db +=
                losses.loss_db(grazing_sine, self.shells.ground_at(sums.range_km)[3]);
            sums.bounces += 1;
        }
        sums.range_km += leg.range_km;
        sums.path_km += leg.path_km;
        flight.q = leg.floor_q;
        landing
    }

    /// The landing of a ray at its lowest point, once it has come down through the disturbances of
    /// the D region. Its sums also get the way back up.
    #[inline(always)]
    fn cross_screens(&self, p: f32, sums: &mut Landing, grazing_sine: f32) -> Landing {
        let screen = self.screen(p, grazing_sine);
        self.cross_screen(screen, -1.0, sums);
        let landing = Landing { grazing_sine, ..*sums };
        self.cross_screen(screen, 1.0, sums);
        landing
    }

    /// How far from its lowest point a straight ray crosses those disturbances, and at what secant.
    #[inline(always)]
    fn screen(&self, p: f32, ground_q: f32) -> Option<(f32, f32)> {
        let screen_p = p * self.screen_ratio;
        (self.shells.is_disturbed && screen_p.abs() < 1.0).then(|| {
            let screen_q = (1.0 - screen_p * screen_p).sqrt();
            (
                self.earth_radius_km * (screen_q * p - ground_q * screen_p),
                screen_q.max(LEAST_SCREEN_COSINE).recip(),
            )
        })
    }

    /// `side` is −1 before the lowest point, and 1 after it.
    #[inline(always)]
    fn cross_screen(&self, screen: Option<(f32, f32)>, side: f32, sums: &mut Landing) {
        if let Some((offset_km, secant)) = screen {
            let riometer_db = self.shells.ground_at(sums.range_km + side * offset_km);
            for cause in 0..3 {
                sums.riometer_db[cause] += riometer_db[cause] * secant;
            }
        }
    }

    /// The straight line between the lowest level and the ground, or the line's lowest point.
    fn free_leg(&self, p: f32, ground_q: f32) -> FreeLeg {
        let floor_p = p * self.floor_ratio;
        let floor_q = (1.0 - floor_p * floor_p).max(0.0).sqrt();
        // The sine of the angle at the Earth's centre, over p. The angle is small.
        let sine_over_p = floor_q / p.abs().max(1.0) - ground_q * self.floor_ratio;
        let sine2 = (sine_over_p * p).powi(2);
        let path_km =
            self.earth_radius_km * sine_over_p * (1.0 + sine2 * (1.0 / 6.0 + sine2 * 0.075));
        let range_km = path_km * p;
        if self.sums_group_paths {
            let path_km = self.earth_radius_km * (floor_q / self.floor_ratio - ground_q);
            return FreeLeg { floor_q, range_km, path_km };
        }
        FreeLeg { floor_q, range_km, path_km }
    }
}

struct FreeLeg {
    floor_q: f32,
    range_km: f32,
    path_km: f32,
}

/// Drops the rays that are gone, and puts those that turn at like heights side by side, so that few
/// lanes of a block stand idle. `spare` is room to work in.
fn sort_by_apex(flights: &mut Vec<Flight>, spare: &mut Vec<Flight>, levels: usize) {
    let live = || flights.iter().filter(|flight| flight.level != GONE);
    let mut starts = vec![0; levels + 2];
    for flight in live() {
        starts[flight.apex_level as usize + 1] += 1;
    }
    for level in 1..starts.len() {
        starts[level] += starts[level - 1];
    }
    let Some(&any) = live().next() else { return flights.clear() };
    spare.resize(starts[levels + 1], any);
    for flight in live() {
        let start = &mut starts[flight.apex_level as usize];
        spare[*start] = *flight;
        *start += 1;
    }
    std::mem::swap(flights, spare);
}

impl Flight {
    fn store(&self, block: &mut RayBlock, lane: usize) {
        block.per_mhz2[lane] = self.per_mhz2;
        block.level[lane] = self.level;
        block.p[lane] = self.p;
        block.q[lane] = self.q;
        block.range_km[lane] = self.sums.range_km;
        block.path_km[lane] = self.sums.path_km;
        block.absorption_db_mhz2[lane] = self.sums.absorption_db_mhz2;
    }

    fn load(&mut self, block: &RayBlock, lane: usize) {
        self.level = block.level[lane];
        self.apex_level = block.apex_level[lane];
        self.p = block.p[lane];
        self.q = block.q[lane];
        self.sums.range_km = block.range_km[lane];
        self.sums.path_km = block.path_km[lane];
        self.sums.absorption_db_mhz2 = block.absorption_db_mhz2[lane];
    }
}
