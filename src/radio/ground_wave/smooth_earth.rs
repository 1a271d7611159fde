//! The attenuation of a vertically polarised wave along a smooth Earth of one kind of ground, with
//! both ends on the surface. Symbols are those of Wait (1962); fields vary as exp(iωt).
//!
//! The attenuation function W multiplies the field over a flat, perfect conductor. It depends on
//! the distance x and the surface impedance q, both scaled by ν = (ka/2)^⅓.

use std::f64::consts::{FRAC_PI_3, FRAC_PI_4, PI};

use num_complex::Complex64;

use crate::radio::antenna::radians_per_m;
use crate::radio::ground::Surface;

/// The Earth's radius as enlarged by refraction in air of surface refractivity 315 N-units.
const EFFECTIVE_RADIUS_KM: f64 = 8729.0;

/// Below this x the residue series converges slowly, and the flat-Earth form still holds.
const FLAT_X: f64 = 0.4;
/// At `FLAT_X` the last of these modes is 80 dB below the first.
const MODES: usize = 32;
/// Runge-Kutta steps that carry a mode's root from q = 0.
const ROOT_STEPS: usize = 32;

/// Up to this numerical distance the power series keeps seven digits. Beyond it, so does the
/// asymptotic one.
const SERIES_P: f64 = 20.0;
const POWER_TERMS: usize = 160;
const ASYMPTOTIC_TERMS: usize = 12;

/// The table runs in equal ratios from under a metre to where even a perfect conductor has lost
/// over 200 dB.
const NEAREST_X: f64 = 1e-6;
const FARTHEST_X: f64 = 32.0;
const NODES: usize = 160;

/// The scale of distance at one frequency.
#[derive(Debug, Clone, Copy)]
pub struct Curvature {
    nu: f64,
}

impl Curvature {
    pub fn new(frequency_mhz: f64) -> Self {
        Self { nu: (1e3 * radians_per_m(frequency_mhz) * EFFECTIVE_RADIUS_KM / 2.0).cbrt() }
    }

    /// Beyond this no ground wave is left.
    pub fn reach_km(self) -> f64 {
        FARTHEST_X * EFFECTIVE_RADIUS_KM / self.nu
    }

    /// Where a distance lies in the tables of this frequency.
    pub fn locate(self, distance_km: f64) -> TablePlace {
        let x = (self.nu * distance_km / EFFECTIVE_RADIUS_KM).max(NEAREST_X);
        let place = (x / NEAREST_X).ln() / log_step();
        let node = (place as usize).min(NODES - 2);
        TablePlace { node, weight: place - node as f64 }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct TablePlace {
    node: usize,
    weight: f64,
}

fn log_step() -> f64 {
    (FARTHEST_X / NEAREST_X).ln() / (NODES - 1) as f64
}

/// 20 log |W| against distance, for one ground and one frequency.
#[derive(Debug, Clone)]
pub struct Attenuation(Vec<f64>);

impl Attenuation {
    pub fn new(ground: Surface, frequency_mhz: f64) -> Self {
        let permittivity = ground.permittivity(frequency_mhz);
        let impedance = (permittivity - 1.0).sqrt() / permittivity;
        let q = -Complex64::I * Curvature::new(frequency_mhz).nu * impedance;
        let roots: [Complex64; MODES] = std::array::from_fn(|mode| root(mode, q));
        let levels_db = (1..NODES).map(|node| {
            let x = NEAREST_X * (node as f64 * log_step()).exp();
            let w = if x < FLAT_X { nearly_flat(x, q) } else { residue_series(x, q, &roots) };
            10.0 * w.norm_sqr().log10()
        });
        // The first node stands for no distance at all.
        Self([0.0].into_iter().chain(levels_db).collect())
    }

    pub fn db(&self, TablePlace { node, weight }: TablePlace) -> f64 {
        self.0[node] + (self.0[node + 1] - self.0[node]) * weight
    }
}

/// W, less its constant phase, as a sum of the modes that creep round the sphere.
fn residue_series(x: f64, q: Complex64, roots: &[Complex64]) -> Complex64 {
    let modes = roots.iter().map(|t| (-Complex64::I * x * t).exp() / (t - q * q));
    modes.sum::<Complex64>() * (PI * x).sqrt()
}

/// A root t of w′(t) = q w(t), where w is Fock's Airy function; `mode` counts from 0.
///
/// At q = 0 it is a zero of Ai′, turned by −60°. From there it follows dt/dq = 1/(t − q²), which has
/// no singularity in the directions that q takes over real ground.
fn root(mode: usize, q: Complex64) -> Complex64 {
    /// The first zero of Ai′(−t), for which the asymptotic form is too rough.
    const FIRST_ZERO: f64 = 1.018792972;
    let s = 3.0 * PI / 8.0 * (4 * mode + 1) as f64;
    let zero = s.powf(2.0 / 3.0) * (1.0 - 7.0 / 48.0 / s.powi(2) + 35.0 / 288.0 / s.powi(4));
    let mut t = Complex64::from_polar(if mode == 0 { FIRST_ZERO } else { zero }, -FRAC_PI_3);
    let slope = |t: Complex64, q: Complex64| (t - q * q).inv();
    // The root moves most while q is small, so the steps grow.
    let (size, mut from) = (q.norm(), Complex64::ZERO);
    for step in 1..=ROOT_STEPS {
        let to = q * ((size.asinh() * step as f64 / ROOT_STEPS as f64).sinh() / size);
        let (h, middle) = (to - from, (from + to) / 2.0);
        let k1 = slope(t, from);
        let k2 = slope(t + h / 2.0 * k1, middle);
        let k3 = slope(t + h / 2.0 * k2, middle);
        let k4 = slope(t + h * k3, to);
        t += h / 6.0 * (k1 + 2.0 * (k2 + k3) + k4);
        from = to;
    }
    t
}

/// Sommerfeld and Norton's flat-Earth function F(p), with two terms for the curvature:
///
/// W = F + [1 − i√(πp) − (1 + 2p)F]/4q³ + [1 − i√(πp)(1 − p) − 2p + 5p²/6 + (p²/2 − 1)F]/4q⁶.
fn nearly_flat(x: f64, q: Complex64) -> Complex64 {
    let z = Complex64::from_polar(x.sqrt(), FRAC_PI_4);
    let root_p = z * q;
    let (p, i_root_pi) = (root_p * root_p, Complex64::I * PI.sqrt());
    if p.norm() > SERIES_P {
        let (mut term, mut f) = (-Complex64::ONE, Complex64::ZERO);
        for n in 0..ASYMPTOTIC_TERMS {
            term *= (2 * n + 1) as f64 / (2.0 * p);
            f += term;
        }
        let first = 1.0 - i_root_pi * root_p - (1.0 + 2.0 * p) * f;
        let second = 1.0 - i_root_pi * root_p * (1.0 - p) - 2.0 * p
            + p * p * (5.0 / 6.0)
            + (p * p / 2.0 - 1.0) * f;
        return f + first / (4.0 * q.powi(3)) + second / (4.0 * q.powi(6));
    }
    // F = Σ cₙ √pⁿ. The brackets begin at √p³ and √p⁶, so q cancels, however small it is at sea.
    let mut c = [Complex64::ONE; POWER_TERMS + 6];
    c[1] = -i_root_pi;
    for n in 2..c.len() {
        c[n] = c[n - 2] * (-2.0 / (n - 1) as f64);
    }
    let (first, second) = (z.powi(3) / 4.0, z.powi(6) / 4.0);
    (0..POWER_TERMS).rev().fold(Complex64::ZERO, |sum, n| {
        sum * root_p + c[n] - first * (c[n + 3] + 2.0 * c[n + 1])
            + second * (c[n + 2] / 2.0 - c[n + 6])
    })
}
