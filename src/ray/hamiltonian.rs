//! Hamilton's equations for a block of rays, with group path P′ as the variable.
//!
//! With D = −ω ∂H/∂ω: dx/dP′ = (∂H/∂κ)/D and dκ/dP′ = −(∂H/∂x)/D. These are equations
//! 9 to 11 and 12 to 14 of Jones and Stephenson (1975), in Cartesian form, and the equation numbers
//! below are theirs.

use std::f64::consts::{LN_10, TAU};

use super::index::{HamiltonianSlopes, appleton_hartree, booker_quartic};
use super::{IndexSlopes, Lanes, Medium, Mode, Plasma, Probe, chunks, load_vector, store_vector};
use crate::math::Vec3;
use crate::math::simd::{Engine, Real, vectorised};

pub const LIGHT_KM_PER_S: f64 = 299_792.458;

/// The integrated quantities: position (3), κ (3), and the four sums below.
pub const COMPONENTS: usize = 10;
pub const WAVE: usize = 3;
pub const PHASE: usize = 6;
pub const LENGTH: usize = 7;
pub const ABSORPTION: usize = 8;
pub const DOPPLER: usize = 9;

/// The state of a block of rays, or its rate of change.
pub type Components = [Lanes; COMPONENTS];

/// Added to Y, so that one formula serves with and without a field and never meets 0/0.
const TINY_Y: f64 = 1e-15;

/// The wave in each lane.
#[derive(Default)]
pub struct WaveLanes {
    frequency_mhz: Lanes,
    period_us: Lanes,
    /// Turns the gyrofrequency into Y; zero for [`Mode::NoField`].
    y_per_mhz: Lanes,
    sign: Lanes,
    /// One where the quartic is the Hamiltonian. It changes only between steps, since the two
    /// forms agree on a ray but not at the trial points beside it.
    quartic: Lanes,
    /// κ at which to evaluate.
    pub kappa: [Lanes; 3],
    /// Re n² at the last evaluation.
    pub n2: Lanes,
    /// H/D at the last evaluation, which is zero on an exact ray.
    pub drift: Lanes,
}

impl WaveLanes {
    pub fn set(&mut self, lane: usize, frequency_mhz: f64, mode: Mode) {
        self.frequency_mhz[lane] = frequency_mhz;
        self.period_us[lane] = 1.0 / frequency_mhz;
        self.y_per_mhz[lane] = if mode == Mode::NoField { 0.0 } else { 1.0 / frequency_mhz };
        self.sign[lane] = if mode == Mode::Extraordinary { -1.0 } else { 1.0 };
        self.quartic[lane] = 0.0;
    }

    pub fn move_lane(&mut self, from: usize, to: usize) {
        let Self { frequency_mhz, period_us, y_per_mhz, sign, quartic, .. } = self;
        for lanes in [frequency_mhz, period_us, y_per_mhz, sign, quartic] {
            lanes[to] = lanes[from];
        }
    }

    /// Picks the Hamiltonian for the next step from the point last evaluated: the quartic on the
    /// approach to X = 1 or κ = 0, where Appleton-Hartree is singular, if the modes are distinct.
    pub fn choose_hamiltonian(&mut self, lane: usize, probe: &Probe) {
        let x = probe.plasma_mhz2.value[lane] * self.period_us[lane].powi(2);
        let near_reflection = x > 0.75 || (x > 0.1 && self.n2[lane] < 0.1);
        let y2 = || {
            let gyro2: f64 = probe.gyro_mhz.iter().map(|part| part.value[lane].powi(2)).sum();
            gyro2 * self.y_per_mhz[lane].powi(2)
        };
        self.quartic[lane] = f64::from(near_reflection && y2() > 1e-4);
    }

    /// Works out the rates of the first `count` lanes, in the medium that the probe holds.
    pub fn rates(
        &mut self,
        engine: Engine,
        medium: &dyn Medium,
        probe: &Probe,
        rates: &mut Components,
        count: usize,
    ) {
        if let Some(formula) = medium.index() {
            for lane in 0..count {
                let local = Local::load(0.0, self, probe, lane);
                let index = formula(local.plasma);
                self.n2[lane] = index.n2;
                self.drift[lane] =
                    local.store_rates::<true>(&local.slopes(&index), probe, rates, lane);
            }
        } else if medium.has_collisions() {
            vectorised!(engine, zero => self.standard_rates::<_, true>(zero, probe, rates, count));
        } else {
            vectorised!(engine, zero => self.standard_rates::<_, false>(zero, probe, rates, count));
        }
    }

    #[inline(always)]
    fn standard_rates<R: Real, const LOSSY: bool>(
        &mut self,
        zero: R,
        probe: &Probe,
        rates: &mut Components,
        count: usize,
    ) {
        for i in chunks::<R>(count) {
            let local = Local::load(zero, self, probe, i);
            let index = appleton_hartree::<R, LOSSY>(&local.plasma);
            index.n2.store(&mut self.n2[i..]);
            let mut slopes = local.slopes(&index);
            let quartic = zero.lt(zero.load(&self.quartic[i..]));
            if R::any(quartic) {
                let projection2 = local.projection * local.projection;
                let other = booker_quartic::<R, LOSSY>(&local.plasma, local.kappa2, projection2);
                slopes = HamiltonianSlopes::select(quartic, &other, &slopes);
            }
            local.store_rates::<LOSSY>(&slopes, probe, rates, i).store(&mut self.drift[i..]);
        }
    }
}

/// A wave and the plasma that it is in.
struct Local<R> {
    frequency_mhz: R,
    period_us: R,
    y_per_mhz: R,
    kappa: Vec3<R>,
    kappa2: R,
    inverse_kappa2: R,
    y: Vec3<R>,
    /// κ·Y.
    projection: R,
    plasma: Plasma<R>,
}

impl<R: Real> Local<R> {
    #[inline(always)]
    fn load(zero: R, waves: &WaveLanes, probe: &Probe, i: usize) -> Self {
        let period_us = zero.load(&waves.period_us[i..]);
        let y_per_mhz = zero.load(&waves.y_per_mhz[i..]);
        let kappa = load_vector(zero, &waves.kappa, i);
        let y = Vec3::new(
            zero.load(&probe.gyro_mhz[0].value[i..]) * y_per_mhz + TINY_Y,
            zero.load(&probe.gyro_mhz[1].value[i..]) * y_per_mhz,
            zero.load(&probe.gyro_mhz[2].value[i..]) * y_per_mhz,
        );
        let (kappa2, projection) = (kappa.dot(kappa), kappa.dot(y));
        let inverse_kappa2 = (kappa2 + 1e-30).recip();
        let plasma = Plasma {
            x: zero.load(&probe.plasma_mhz2.value[i..]) * period_us * period_us,
            y2: y.dot(y),
            yl2: projection * projection * inverse_kappa2,
            z: zero.load(&probe.collisions_per_s.value[i..]) * period_us * (1e-6 / TAU),
            sign: zero.load(&waves.sign[i..]),
        };
        let frequency_mhz = zero.load(&waves.frequency_mhz[i..]);
        Self {
            frequency_mhz,
            period_us,
            y_per_mhz,
            kappa,
            kappa2,
            inverse_kappa2,
            y,
            projection,
            plasma,
        }
    }

    #[inline(always)]
    fn slopes(&self, index: &IndexSlopes<R>) -> HamiltonianSlopes<R> {
        HamiltonianSlopes::of_index(index, self.plasma.yl2, self.kappa2, self.inverse_kappa2)
    }

    /// Stores the rates and gives H/D.
    #[inline(always)]
    fn store_rates<const LOSSY: bool>(
        &self,
        h: &HamiltonianSlopes<R>,
        probe: &Probe,
        rates: &mut Components,
        i: usize,
    ) -> R {
        let Plasma { x, y2, z, .. } = self.plasma;
        let any = x;
        let by_projection = h.by_projection2 * self.projection * 2.0;
        let half_d = self.kappa2.fma(h.by_kappa2, by_projection * self.projection)
            + x.fma(h.by_x, y2 * h.by_y2);
        let inverse_d = (half_d * 2.0 + z * h.by_z).recip();

        let velocity = (self.kappa * (h.by_kappa2 * 2.0) + self.y * by_projection) * inverse_d;
        let by_gyro = (self.y * (h.by_y2 * 2.0) + self.kappa * by_projection) * self.y_per_mhz;
        let by_plasma = h.by_x * self.period_us * self.period_us;
        let mut gradient = load_vector(any, &probe.plasma_mhz2.gradient, i) * by_plasma
            + load_vector(any, &probe.gyro_mhz[0].gradient, i) * by_gyro.x
            + load_vector(any, &probe.gyro_mhz[1].gradient, i) * by_gyro.y
            + load_vector(any, &probe.gyro_mhz[2].gradient, i) * by_gyro.z;
        if LOSSY {
            let by_collisions = h.by_z * self.period_us * (1e-6 / TAU);
            gradient =
                gradient + load_vector(any, &probe.collisions_per_s.gradient, i) * by_collisions;
        }

        // Equations 9 to 14.
        store_vector(velocity, rates, i);
        store_vector(gradient * -inverse_d, &mut rates[WAVE..], i);
        // Equation 16.
        self.kappa.dot(velocity).store(&mut rates[PHASE][i..]);
        // Equation 18.
        velocity.dot(velocity).sqrt().store(&mut rates[LENGTH][i..]);
        let waves_per_km = self.frequency_mhz * inverse_d * (1e6 / LIGHT_KM_PER_S);
        // Equation 17, written with Im H so that it serves for the quartic too.
        (h.imaginary * waves_per_km * (TAU * 20.0 / LN_10)).store(&mut rates[ABSORPTION][i..]);
        // Equation 15. Only the density changes with time.
        let by_time = by_plasma * any.load(&probe.plasma_rate_mhz2_per_s[i..]);
        (by_time * waves_per_km).store(&mut rates[DOPPLER][i..]);
        h.value * inverse_d
    }
}
