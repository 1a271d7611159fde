//! A fan of rays in the plane of a path, with their landings and the tubes between them.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};

/// The tubes that are searched at once, each for one bit of a word.
const WORD: usize = 64;

/// A ray at its lowest point after a reflection. Sums run from the launch.
#[derive(Debug, Clone, Copy, Default)]
pub struct Landing {
    pub range_km: f32,
    /// The sine of the grazing angle; 0 if the ray curved back up without touching the ground.
    pub grazing_sine: f32,
    /// About the group path: ∫ (R/r)² dP′. From `Launcher::with_group_paths` it is P′ itself.
    pub path_km: f32,
    /// The absorption times the square of the frequency.
    pub absorption_db_mhz2: f32,
    /// The absorption that the disturbances of the D region add, by cause, as at a riometer's frequency.
    pub riometer_db: [f32; 3],
    /// At the bounces before this one.
    pub ground_loss_db: f32,
    /// The bounces before this one.
    pub bounces: u8,
    /// The reflections in the E region, and those above it.
    pub e_reflections: u8,
    pub f_reflections: u8,
}

/// The rays at one frequency.
pub struct Fan {
    pub frequency_mhz: f64,
    /// If not empty, the frequency at which each ray is refracted, in place of that.
    pub rays_mhz: Vec<f64>,
    /// Ascending.
    pub elevations_rad: Vec<f32>,
    /// Their sines and cosines.
    pub(super) directions: Vec<(f32, f32)>,
    /// By reflection, and then by ray.
    landings: Vec<Landing>,
    /// Their ranges again, to be searched quickly. NaN for a ray that has escaped or was not
    /// followed so far, and to fill the last [`WORD`].
    ranges_km: Vec<f32>,
}

/// Two neighbouring rays, after the same number of reflections.
#[derive(Clone, Copy)]
pub struct Tube<'a> {
    pub low: &'a Landing,
    pub high: &'a Landing,
    pub elevations_rad: [f32; 2],
    pub launch_sines: [f32; 2],
}

impl Fan {
    pub fn new(frequency_mhz: f64, elevations_rad: Vec<f32>) -> Self {
        let directions = elevations_rad.iter().map(|rad| rad.sin_cos()).collect();
        // Room for the reflections of most paths, so that it seldom has to grow.
        let room = 8 * elevations_rad.len();
        let (landings, ranges_km) = (Vec::with_capacity(room), Vec::with_capacity(room + 1));
        Self {
            frequency_mhz,
            rays_mhz: Vec::new(),
            elevations_rad,
            directions,
            landings,
            ranges_km,
        }
    }

    /// The tubes that come down anywhere between two ranges.
    pub fn tubes(&self, near_km: f32, far_km: f32) -> Vec<Tube<'_>> {
        let mut tubes = Vec::new();
        self.for_each_tube(near_km, far_km, |tube| tubes.push(tube));
        tubes
    }

    #[inline(always)]
    pub fn for_each_tube<'a>(&'a self, near_km: f32, far_km: f32, mut visit: impl FnMut(Tube<'a>)) {
        let rays = self.elevations_rad.len();
        let level = Level::new();
        for first in (0..self.landings.len()).step_by(WORD) {
            let ranges_km = &self.ranges_km[first..=first + WORD];
            let mut bits = dispatch!(level, simd => overlaps(simd, ranges_km, near_km, far_km));
            while bits != 0 {
                let index = first + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                // The last ray of one row and the first of the next bound no tube.
                let ray = (index as u32 % rays as u32) as usize;
                if ray + 1 < rays {
                    visit(Tube {
                        low: &self.landings[index],
                        high: &self.landings[index + 1],
                        elevations_rad: [self.elevations_rad[ray], self.elevations_rad[ray + 1]],
                        launch_sines: [self.directions[ray].0, self.directions[ray + 1].0],
                    });
                }
            }
        }
    }

    /// The unbroken runs of tubes, each in order of elevation after one number of reflections.
    pub fn runs(&self) -> Vec<Vec<Tube<'_>>> {
        let tubes = self.tubes(f32::NEG_INFINITY, f32::INFINITY);
        tubes.chunk_by(|a, b| std::ptr::eq(a.high, b.low)).map(<[_]>::to_vec).collect()
    }

    /// Every landing of every ray, with the index of the ray.
    pub fn landings(&self) -> impl Iterator<Item = (usize, &Landing)> {
        let all = self.landings.iter().zip(&self.ranges_km).enumerate();
        all.filter(|(_, (_, range_km))| !range_km.is_nan())
            .map(|(index, (landing, _))| (index % self.elevations_rad.len(), landing))
    }

    pub(super) fn record(&mut self, reflection: usize, ray: usize, landing: Landing) {
        let first = reflection * self.elevations_rad.len();
        if self.landings.len() <= first {
            self.landings.resize(first + self.elevations_rad.len(), Landing::default());
            self.ranges_km.resize(self.landings.len().next_multiple_of(WORD) + 1, f32::NAN);
        }
        self.landings[first + ray] = landing;
        self.ranges_km[first + ray] = landing.range_km;
    }
}

/// A bit for each range and the next: whether they overlap an interval. A pair with a NaN does not.
#[inline(always)]
fn overlaps<S: Simd>(simd: S, ranges_km: &[f32], near_km: f32, far_km: f32) -> u64 {
    let mut bits = 0;
    for first in (0..WORD).step_by(16) {
        let a = f32x16::from_slice(simd, &ranges_km[first..first + 16]);
        let b = f32x16::from_slice(simd, &ranges_km[first + 1..first + 17]);
        let hits = a.simd_lt(far_km) & b.simd_gt(near_km) | b.simd_lt(far_km) & a.simd_gt(near_km);
        bits |= hits.to_bitmask() << first;
    }
    bits
}
