//! What the tracer asks of the space that it traces through.

use std::ops::{Deref, DerefMut};

use super::IndexFormula;
use crate::earth::Ellipsoid;
use crate::math::Vec3;
use crate::math::simd::{Engine, Real};

/// The number of rays that are integrated together.
pub const BLOCK: usize = 32;

/// One number for each ray of a block.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
pub struct Lanes([f64; BLOCK]);

impl Deref for Lanes {
    type Target = [f64; BLOCK];
    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Lanes {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// The first lane of each group that a kernel works on, to cover `count` lanes.
#[inline(always)]
pub fn chunks<R: Real>(count: usize) -> impl Iterator<Item = usize> {
    // The bound lets the compiler drop the index checks.
    (0..count.min(BLOCK).div_ceil(R::LANES)).map(|chunk| chunk * R::LANES)
}

/// The vector held in the first three of `lanes`, from lane `i` on.
#[inline(always)]
pub fn load_vector<R: Real>(zero: R, lanes: &[Lanes], i: usize) -> Vec3<R> {
    Vec3::new(zero.load(&lanes[0][i..]), zero.load(&lanes[1][i..]), zero.load(&lanes[2][i..]))
}

#[inline(always)]
pub fn store_vector<R: Real>(vector: Vec3<R>, lanes: &mut [Lanes], i: usize) {
    vector.x.store(&mut lanes[0][i..]);
    vector.y.store(&mut lanes[1][i..]);
    vector.z.store(&mut lanes[2][i..]);
}

/// A quantity and its Earth-centred gradient, per km.
#[derive(Debug, Clone, Default)]
pub struct ValueAndGradient {
    pub value: Lanes,
    pub gradient: [Lanes; 3],
}

impl ValueAndGradient {
    #[inline(always)]
    pub fn store<R: Real>(&mut self, i: usize, value: R, gradient: Vec3<R>) {
        value.store(&mut self.value[i..]);
        store_vector(gradient, &mut self.gradient, i);
    }
}

/// A block of points, and the medium at them. Whatever a medium lacks stays zero.
#[derive(Debug, Clone, Default)]
pub struct Probe {
    /// Earth-centred, in km. This is the input.
    pub position: [Lanes; 3],
    /// The square of the plasma frequency.
    pub plasma_mhz2: ValueAndGradient,
    pub plasma_rate_mhz2_per_s: Lanes,
    /// The three components of the gyrofrequency vector, which points against the magnetic field.
    pub gyro_mhz: [ValueAndGradient; 3],
    pub collisions_per_s: ValueAndGradient,
    /// Negative outside the region where the medium is known; about linear across its edge.
    pub margin: Lanes,
    /// Working space for the medium.
    pub scratch: [Lanes; 20],
}

impl Probe {
    /// Everything that has a gradient.
    pub fn quantities_mut(&mut self) -> impl Iterator<Item = &mut ValueAndGradient> {
        [&mut self.plasma_mhz2, &mut self.collisions_per_s].into_iter().chain(&mut self.gyro_mhz)
    }

    /// Takes the medium in one lane from a lane of another probe.
    pub fn copy_lane(&mut self, lane: usize, other: &Self, other_lane: usize) {
        let theirs =
            [&other.plasma_mhz2, &other.collisions_per_s].into_iter().chain(&other.gyro_mhz);
        for (to, from) in self.quantities_mut().zip(theirs) {
            to.store(lane, from.value[other_lane], load_vector(0.0, &from.gradient, other_lane));
        }
        self.plasma_rate_mhz2_per_s[lane] = other.plasma_rate_mhz2_per_s[other_lane];
        self.margin[lane] = other.margin[other_lane];
    }

    /// Multiplies the density in one lane by a factor, whose logarithm has this gradient and rate.
    pub fn scale_plasma(
        &mut self,
        lane: usize,
        factor: f64,
        ln_gradient: Vec3,
        ln_rate_per_s: f64,
    ) {
        let value = self.plasma_mhz2.value[lane] * factor;
        let gradient = load_vector(0.0, &self.plasma_mhz2.gradient, lane) * factor;
        self.plasma_mhz2.store(lane, value, gradient + ln_gradient * value);
        let rate = &mut self.plasma_rate_mhz2_per_s[lane];
        *rate = *rate * factor + ln_rate_per_s * value;
    }
}

/// Electron density, magnetic field and collisions throughout a shell round the Earth.
pub trait Medium: Send + Sync {
    /// The radius of the sphere that the medium is defined over.
    fn earth_radius_km(&self) -> f64;

    /// The surface that rays bounce off, and that all heights are measured from.
    fn ground(&self) -> Ellipsoid {
        Ellipsoid::sphere(self.earth_radius_km())
    }

    /// Below this height is free space. [`Medium::sample`] carries on smoothly a little below it.
    fn floor_km(&self) -> f64;

    /// Above this height is free space.
    fn ceiling_km(&self) -> f64 {
        f64::INFINITY
    }

    /// The most that one step from this height may rise or fall without risk of missing a layer.
    fn max_rise_km(&self, height_km: f64) -> f64;

    /// A height above the floor at which the gradient jumps. Steps are cut short at it.
    fn kink_km(&self) -> Option<f64> {
        None
    }

    /// Whether the density itself jumps. Rays then follow its gradient alone, as in the 1975
    /// program, and drift off H = 0: so they are not projected back, and never use the quartic.
    fn has_jumps(&self) -> bool {
        false
    }

    fn has_collisions(&self) -> bool;

    /// A refractive index to use in place of Appleton-Hartree's.
    fn index(&self) -> Option<IndexFormula> {
        None
    }

    /// Fills in the first `count` lanes of the probe. Positions may be anything, even NaN.
    fn sample(&self, engine: Engine, probe: &mut Probe, count: usize);
}
