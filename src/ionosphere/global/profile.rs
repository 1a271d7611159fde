//! The quiet height profile: five layers joined by a 4-norm, which needs no branches.

use std::sync::LazyLock;

use super::layers::Layers;
use super::smooth::{sigmoid, softplus};
use super::table;
use crate::ionosphere::CM3_PER_MHZ2;
use crate::math::CubicSpline;
use crate::math::simd::{Engine, Real, WIDTH, vectorised};

const D_TERMS: usize = 10;
/// Above this the D layer's share of the 4-norm is below the precision of the sum.
const D_CEILING_KM: f64 = 130.0;

/// The coefficients of log₁₀ N (in m⁻³) in a least-squares fit to FIRI-2018, against height.
static D_REGION: LazyLock<[CubicSpline; D_TERMS]> = LazyLock::new(|| {
    let rows = table::rows(include_str!("../../../data/d_region_fit.csv"), 0);
    std::array::from_fn(|term| table::spline(&rows, |row| row[term + 1]))
});

/// The functions of Sun, season and latitude that the D-region coefficients multiply.
pub struct DRegion([f64; D_TERMS]);

impl DRegion {
    /// `flux` is tanh((F10.7 − 130)/150), and `winter` runs from −1 to 1 with the northern season.
    pub fn new(zenith_deg: f64, sin_lat: f64, flux: f64, winter: f64) -> Self {
        let c = softplus(zenith_deg.to_radians().cos(), 0.05);
        let day = sigmoid((96.0 - zenith_deg) / 3.0);
        let (season, polar) = (sin_lat * winter, sin_lat * sin_lat);
        Self([1.0, day, c, c * c, flux, flux * day, season, season * day, polar, polar * day])
    }
}

/// What the profile needs of [`WIDTH`] heights, wherever the place.
struct Levels {
    height_km: [f64; WIDTH],
    /// e^(h/60), with h the height in km. Every switch that moves with hmF2 is a power of it.
    rise: [f64; WIDTH],
    /// The fourth power of the switch that keeps the F layers out of the E region.
    gate4: [f64; WIDTH],
    /// The fourth power of the E layer's Chapman shape.
    e_shape4: [f64; WIDTH],
    /// The coefficients of the D layer's ln N⁴, with N in cm⁻³, unless all are above its ceiling.
    d_region: Option<[[f64; WIDTH]; D_TERMS]>,
}

impl Levels {
    /// The last of the heights fills any lanes that are left.
    fn new(heights_km: &[f64]) -> Self {
        let height_km = std::array::from_fn(|lane| heights_km[lane.min(heights_km.len() - 1)]);
        let d_term = |term: usize| {
            height_km.map(|km: f64| {
                let cut_off = || sigmoid((98.0 - km) / 2.0).log10() - 6.0;
                4.0 * std::f64::consts::LN_10
                    * (D_REGION[term].value(km.min(110.0))
                        + if term == 0 { cut_off() } else { 0.0 })
            })
        };
        let chapman4 = |z: f64| (2.0 * (1.0 - z - (-z).exp())).exp();
        Self {
            height_km,
            rise: height_km.map(|km| (km / 60.0).exp()),
            gate4: height_km.map(|km| fourth(sigmoid((km - 115.0) / 4.0))),
            e_shape4: height_km.map(|km| chapman4((km - 110.0) / 10.5)),
            d_region: (height_km[0] < D_CEILING_KM).then(|| std::array::from_fn(d_term)),
        }
    }
}

/// The height profile, prepared for a set of ascending heights.
pub struct Profile(Vec<Levels>);

impl Profile {
    pub fn new(heights_km: &[f64]) -> Self {
        Self(heights_km.chunks(WIDTH).map(Levels::new).collect())
    }

    /// Fills in the square of the density, in cm⁻⁶.
    pub fn squares(&self, layers: &Layers, d_region: &DRegion, squares: &mut [f64]) {
        vectorised!(Engine::default(), zero => self.fill(zero, layers, d_region, squares));
    }

    #[inline(always)]
    fn fill<R: Real>(&self, zero: R, layers: &Layers, d_region: &DRegion, squares: &mut [f64]) {
        let &Layers { zenith_deg, hmf2_km, bottom_km, top_km, .. } = layers;
        let density = |critical_mhz: f64| CM3_PER_MHZ2 * critical_mhz * critical_mhz;
        let f2_cm3 = density(layers.fof2_mhz);
        let f1_cm3 = density(layers.fof1_mhz) * sigmoid((90.0 - zenith_deg) / 8.0);
        let e_cm3 = density(layers.foe_mhz);
        let valley_cm3 = e_cm3 * (0.2 + 0.7 * sigmoid((95.0 - zenith_deg) / 5.0));
        let hmf1_km = 110.0 + 0.57 * (hmf2_km - 110.0);
        let per_f1_width = 1.0 / (0.34 * (hmf1_km - 110.0));
        let fall = (-hmf2_km / 60.0).exp();
        let (valley_shift, top_shift) = (3f64.exp(), (-20.0f64 / 15.0).exp());

        for (levels, squares) in self.0.iter().zip(squares.chunks_mut(WIDTH)) {
            let mut whole = [0.0; WIDTH];
            for i in (0..WIDTH).step_by(R::LANES) {
                let height_km = zero.load(&levels.height_km[i..]);
                let e60 = zero.load(&levels.rise[i..]) * fall;
                let (e20, e15) = (e60 * e60 * e60, fourth(e60));
                // NeQuick's topside, whose scale height grows with a softened height above the peak.
                let d = (e20 * e20 + 1.0).ln() * 10.0;
                let topside_km = (d * 12.5 / (d * 0.125 + 100.0 * top_km) + 1.0) * top_km;
                let odds = e15 * top_shift;
                let f2_z = (height_km - hmf2_km) * (odds + 1.0) / (topside_km * odds + bottom_km);
                let f2 = epstein(f2_z) * f2_cm3;
                let f1 = epstein((height_km - hmf1_km) * per_f1_width) * f1_cm3;
                let valley = zero.splat(valley_cm3) / (e20 * valley_shift + 1.0);
                let mut sum = (fourth(f2) + fourth(f1) + fourth(valley))
                    * zero.load(&levels.gate4[i..])
                    + zero.load(&levels.e_shape4[i..]) * fourth(e_cm3);
                if let Some(terms) = &levels.d_region {
                    let mut ln_d4 = zero;
                    for (term, factor) in terms.iter().zip(d_region.0) {
                        ln_d4 = ln_d4 + zero.load(&term[i..]) * factor;
                    }
                    sum = sum + ln_d4.exp();
                }
                sum.sqrt().store(&mut whole[i..]);
            }
            squares.copy_from_slice(&whole[..squares.len()]);
        }
    }
}

/// sech²(z/2).
#[inline(always)]
fn epstein<R: Real>(z: R) -> R {
    let e = (-z.abs()).exp();
    e * 4.0 / ((e + 1.0) * (e + 1.0))
}

#[inline(always)]
fn fourth<R: Real>(x: R) -> R {
    (x * x) * (x * x)
}
