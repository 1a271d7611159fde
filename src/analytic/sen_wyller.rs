//! The refractive index of Sen and Wyller (1960), for a collision frequency that is proportional to
//! the electron's energy. Z then holds ν_m, the frequency at the energy kT.

use std::f64::consts::PI;
use std::ops::{Add, Div, Mul, Sub};

use num_complex::Complex64;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::ray::{IndexFormula, IndexSlopes, Plasma};

/// The formula for the refractive index.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum RefractiveIndex {
    /// The collision frequency is the same for all electrons.
    #[default]
    AppletonHartree,
    /// The collision frequency is proportional to energy, and the collision model gives its value
    /// at the energy kT. A ray may stop at a Spitze.
    SenWyller,
}

impl RefractiveIndex {
    pub(super) fn formula(self) -> Option<IndexFormula> {
        (self == Self::SenWyller).then_some(sen_wyller)
    }

    /// The collision frequency with which Appleton-Hartree absorbs as much at HF, over this one's.
    pub(crate) fn effective_collisions(self) -> f64 {
        if self == Self::SenWyller { 2.5 } else { 1.0 }
    }
}

/// A complex value with its derivatives by X, Y², Y_L² and Z.
#[derive(Clone, Copy)]
struct Jet {
    value: Complex64,
    slopes: [Complex64; 4],
}

impl Jet {
    fn constant(value: impl Into<Complex64>) -> Self {
        Self { value: value.into(), slopes: [Complex64::ZERO; 4] }
    }

    fn variable(value: f64, index: usize) -> Self {
        let mut jet = Self::constant(value);
        jet.slopes[index] = Complex64::ONE;
        jet
    }

    fn chain(self, value: Complex64, derivative: Complex64) -> Self {
        Self { value, slopes: self.slopes.map(|slope| slope * derivative) }
    }

    fn times(self, factor: impl Into<Complex64>) -> Self {
        let factor = factor.into();
        self.chain(self.value * factor, factor)
    }

    fn recip(self) -> Self {
        let inverse = self.value.inv();
        self.chain(inverse, -inverse * inverse)
    }

    fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        self.chain(root, 0.5 / root)
    }
}

impl Add for Jet {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let slopes = std::array::from_fn(|i| self.slopes[i] + other.slopes[i]);
        Self { value: self.value + other.value, slopes }
    }
}

impl Sub for Jet {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(other.times(-1.0))
    }
}

impl Mul for Jet {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.times(other.value).add(other.chain(Complex64::ZERO, self.value))
    }
}

impl Div for Jet {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.mul(other.recip())
    }
}

/// The mean of 1/(a − iZt) over energies t with the weight t^(3/2) e^(−t). In the paper's terms it is
/// (w C_{3/2}(w) + (5i/2) C_{5/2}(w))/Z with w = a/Z, and it is an incomplete gamma function.
fn mobility(a: Jet, z: Jet) -> Jet {
    let b = z.times(-Complex64::I);
    let w = (a.value.re / z.value.re).abs();
    if w > 3.0 {
        // Legendre's continued fraction; this many terms bring it to 10⁻¹³.
        let terms = (130.0 / w) as u32 + 5;
        return (0..terms).rev().fold(Jet::constant(0.0), |tail, k| {
            let k = f64::from(k);
            (a + b.times(2.0 * k + 2.5) - (b * b * tail).times((k + 1.0) * (k + 2.5))).recip()
        });
    }
    // The power series of E(u) = u^(3/2) eᵘ Γ(−3/2, u), and of its derivative.
    let u = a / b;
    let singular = 4.0 / 3.0 * PI.sqrt() * u.value.sqrt();
    let (mut sum, mut slope, mut power) = (singular * u.value, 1.5 * singular, Complex64::ONE);
    for k in (0..32).map(f64::from) {
        sum -= power / (k - 1.5);
        slope += power / (k - 0.5);
        power *= -u.value / (k + 1.0);
    }
    let growth = u.value.exp();
    u.chain(sum * growth, (sum + slope) * growth) / b
}

/// Solves A n⁴ − B n² + C = 0 for the principal permittivities P, R and L of the plasma.
fn sen_wyller(plasma: Plasma) -> IndexSlopes {
    let one = Jet::constant(1.0);
    let (x, z) = (Jet::variable(plasma.x, 0), Jet::variable(plasma.z, 3));
    let m_p = mobility(one, z);
    let p = one - x * m_p;
    // A field this weak changes nothing, and would leave only rounding in the differences below.
    let n2 = if plasma.y2 < 1e-10 * (1.0 + plasma.z * plasma.z) {
        p
    } else {
        let y2 = Jet::variable(plasma.y2, 1);
        let cos2 = Jet::variable(plasma.yl2, 2) / y2;
        let (y, sin2) = (y2.sqrt(), one - cos2);
        let (m_r, m_l) = (mobility(one - y, z), mobility(one + y, z));
        let m_s = (m_r + m_l).times(0.5);
        let (rl, s) = ((one - x * m_r) * (one - x * m_l), one - x * m_s);
        // RL − PS = XQ. With XQ taken out of the discriminant, its root is that of Appleton-Hartree,
        // so the modes keep their names, and it stays regular in free space.
        let q = m_p - m_s + x * (m_r * m_l - m_p * m_s);
        let ratio = p * (m_r - m_l) / q;
        let root = (x * q * (sin2 * sin2 + ratio * ratio * cos2).sqrt()).times(plasma.sign);
        let b = rl * sin2 + p * s * (one + cos2);
        if (b - root).value.norm_sqr() > (b + root).value.norm_sqr() {
            (b - root) / (s * sin2 + p * cos2).times(2.0)
        } else {
            (p * rl).times(2.0) / (b + root)
        }
    };
    let [by_x, by_y2, by_yl2, by_z] = n2.slopes.map(|slope| slope.re);
    IndexSlopes { n2: n2.value.re, n2_imaginary: n2.value.im, by_x, by_y2, by_yl2, by_z }
}

#[cfg(test)]
mod tests {
    use super::{Complex64, Jet, PI, Plasma, mobility, sen_wyller};
    use crate::testing::{Seeded, assert_close};

    /// The paper's integral C_p(w), by the midpoint rule in √t.
    fn c(p: f64, gamma: f64, w: f64) -> f64 {
        let integrand = |s: f64| 2.0 * s.powf(2.0 * p + 1.0) * (-s * s).exp() / (s.powi(4) + w * w);
        (0..1400).map(|i| integrand(0.005 * (f64::from(i) + 0.5))).sum::<f64>() * 0.005 / gamma
    }

    fn permittivity(x: f64, z: f64, a: f64) -> Complex64 {
        let (w, gamma) = (a / z, 0.75 * PI.sqrt());
        1.0 - x / z * Complex64::new(w * c(1.5, gamma, w), 2.5 * c(2.5, 2.5 * gamma, w))
    }

    fn random_plasma(random: &mut Seeded, z: f64) -> Plasma {
        let y2 =
            random.between(0.01, 0.4) * if random.between(0.0, 1.0) < 0.2 { 20.0 } else { 1.0 };
        let sign = random.between(-1.0, 1.0).signum();
        Plasma { x: random.between(0.0, 0.3), y2, yl2: y2 * random.between(0.0, 1.0), z, sign }
    }

    #[test]
    fn the_mobility_is_the_integral_on_both_sides_of_the_switch() {
        for w in [-40.0, -3.01, -0.5, 0.02, 1.0, 2.99, 3.01, 10.0, 200.0, 1e6] {
            let ours = mobility(Jet::constant(w), Jet::constant(1.0)).value;
            let theirs = 1.0 - permittivity(1.0, 1.0, w);
            assert_close!((ours / theirs - 1.0).norm(), 0.0, 1e-10, "w = {w}");
        }
    }

    #[test]
    fn the_two_modes_are_the_roots_of_the_dispersion_relation_with_the_right_slopes() {
        let mut random = Seeded(6);
        for case in 1..150 {
            let at = random_plasma(&mut random, f64::from(case) / 100.0);
            let (y, cos2) = (at.y2.sqrt(), at.yl2 / at.y2);
            let [p, r, l] = [1.0, 1.0 - y, 1.0 + y].map(|a| permittivity(at.x, at.z, a));
            let s = (r + l) / 2.0;
            let a = s * (1.0 - cos2) + p * cos2;
            let [o, x] = [1.0, -1.0]
                .map(|sign| sen_wyller(Plasma { sign, ..at }))
                .map(|index| Complex64::new(index.n2, index.n2_imaginary));
            let b = r * l * (1.0 - cos2) + p * s * (1.0 + cos2);
            assert_close!((a * (o + x) - b).norm() + (a * o * x - p * r * l).norm(), 0.0, 1e-7);

            let slope = |moved: &dyn Fn(f64) -> Plasma| {
                (sen_wyller(moved(1e-6)).n2 - sen_wyller(moved(-1e-6)).n2) / 2e-6
            };
            let index = sen_wyller(at);
            assert_close!(index.by_x, slope(&|d| Plasma { x: at.x + d, ..at }), 1e-6);
            assert_close!(index.by_y2, slope(&|d| Plasma { y2: at.y2 + d, ..at }), 1e-5);
            assert_close!(index.by_yl2, slope(&|d| Plasma { yl2: at.yl2 + d, ..at }), 1e-5);
            assert_close!(index.by_z, slope(&|d| Plasma { z: at.z + d, ..at }), 1e-6);
        }
    }

    #[test]
    fn rare_collisions_give_appleton_hartree_with_five_halves_of_the_frequency() {
        let mut random = Seeded(7);
        for z in [0.0, 1e-7].repeat(100) {
            let at = random_plasma(&mut random, z);
            let (u, yt2) = (Complex64::new(1.0, -2.5 * z), at.y2 - at.yl2);
            let w = u - at.x;
            let g = (at.sign * (yt2 * yt2 + 4.0 * at.yl2 * w * w).sqrt() - yt2) / (2.0 * w);
            let (ours, theirs) = (sen_wyller(at), 1.0 - at.x / (u + g));
            assert_close!(ours.n2, theirs.re, 1e-6);
            assert_close!(ours.n2_imaginary, theirs.im, 1e-5 * theirs.im.abs() + 1e-15);
        }
    }
}
