//! The quiet height profile: five layers joined by a 4-norm, which needs no branches.

use std::sync::LazyLock;

use super::layers::{Layers, daylight};
use super::smooth::{Switch, sigmoid, softplus};
use super::table;
use crate::ionosphere::CM3_PER_MHZ2;
use crate::math::CubicSpline;
use crate::math::simd::{Engine, Real, WIDTH, vectorised};

// The layers' shapes are published ones: Epstein for F2 and F1, and Chapman for E. Their assembly is
// hfray's own. It was tuned as a whole to 150 profiles of IRI-2020, which is what "fitted" means here.

/// Cited: the height of the E peak in IRI (Bilitza et al. 2022).
const HME_KM: f64 = 110.0;
/// Fitted: the scale height of the E layer.
const E_SCALE_KM: f64 = 10.5;
/// Fitted: the F1 peak lies this share of the way from the E peak to the F2 peak.
const F1_HEIGHT_SHARE: f64 = 0.57;
/// Fitted: the F1 layer's thickness, as a share of its height above the E peak.
const F1_THICKNESS_SHARE: f64 = 0.34;
/// Fitted: the density of the valley above the E layer as a share of that layer's: by night, and what
/// is added by day.
const VALLEY_SHARES: (f64, f64) = (0.2, 0.7);
/// Cited: NeQuick's g and r, by which the topside's scale height grows (Nava, Coïsson and Radicella 2008).
const TOPSIDE_GROWTH: (f64, f64) = (0.125, 100.0);

/// Chosen: the F1 layer fades at sunset, where its formula ends.
const F1_DUSK_DEG: Switch = Switch { centre: 90.0, width: 8.0 };
/// Chosen: the F layers and the valley start just above the E peak, so that they leave foE alone.
const F_BASE_KM: Switch = Switch { centre: 115.0, width: 4.0 };
/// Chosen: the valley ends this far from the F2 peak, so that it leaves foF2 and the topside alone.
const VALLEY_TOP_KM: Switch = Switch { centre: -60.0, width: 20.0 };
/// Chosen: this far above the F2 peak the topside's thickness takes over from the bottomside's. A
/// sudden change at the peak would be a jump in curvature, which upsets focusing.
const TOPSIDE_BASE_KM: Switch = Switch { centre: 20.0, width: 15.0 };
/// Chosen: the height above the F2 peak is rounded off to zero over this width, to leave no corner.
const PEAK_ROUNDING_KM: f64 = 10.0;
/// Chosen: 3, 4 and 6 times the last three widths, so that one exponential serves for all three.
const COMMON_WIDTH_KM: f64 = 60.0;
/// Chosen: the D layer gives way to the E layer here, so that the two are not counted twice.
const D_TOP_KM: Switch = Switch { centre: 98.0, width: 2.0 };
/// Chosen: above this the D layer's share of the 4-norm is below the precision of the sum.
const D_CEILING_KM: f64 = 130.0;

/// Fitted: the number of terms in [`D_REGION`].
const D_TERMS: usize = 10;
/// Fitted: the last height of [`D_REGION`].
const D_TABLE_TOP_KM: f64 = 110.0;

/// Fitted: the coefficients of log₁₀ N (in m⁻³) against height, by least squares to FIRI-2018
/// (Friedrich, Pock and Torkar 2018).
static D_REGION: LazyLock<[CubicSpline; D_TERMS]> = LazyLock::new(|| {
    let rows = table::rows(include_str!("../../../data/d_region_fit.csv"), 0);
    std::array::from_fn(|term| table::spline(&rows, |row| row[term + 1]))
});

/// The functions of Sun, season and latitude that the D-region coefficients multiply.
pub struct DRegion([f64; D_TERMS]);

impl DRegion {
    /// `flux` is tanh((F10.7 − 130)/150), and `winter` runs from −1 to 1 with the northern season.
    ///
    /// Fitted: [`D_REGION`] holds for these very functions, so their numbers cannot change without it.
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
    /// e^(height / [`COMMON_WIDTH_KM`]). Every switch that moves with hmF2 is a power of it.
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
                let cut_off = || D_TOP_KM.below(km).log10() - 6.0;
                4.0 * std::f64::consts::LN_10
                    * (D_REGION[term].value(km.min(D_TABLE_TOP_KM))
                        + if term == 0 { cut_off() } else { 0.0 })
            })
        };
        let chapman4 = |z: f64| (2.0 * (1.0 - z - (-z).exp())).exp();
        Self {
            height_km,
            rise: height_km.map(|km| (km / COMMON_WIDTH_KM).exp()),
            gate4: height_km.map(|km| fourth(F_BASE_KM.above(km))),
            e_shape4: height_km.map(|km| chapman4((km - HME_KM) / E_SCALE_KM)),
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
        let f1_cm3 = density(layers.fof1_mhz) * F1_DUSK_DEG.below(zenith_deg);
        let e_cm3 = density(layers.foe_mhz);
        let valley_cm3 = e_cm3 * (VALLEY_SHARES.0 + VALLEY_SHARES.1 * daylight(zenith_deg));
        let hmf1_km = HME_KM + F1_HEIGHT_SHARE * (hmf2_km - HME_KM);
        let per_f1_width = 1.0 / (F1_THICKNESS_SHARE * (hmf1_km - HME_KM));
        let fall = (-hmf2_km / COMMON_WIDTH_KM).exp();
        let [valley_shift, top_shift] =
            [VALLEY_TOP_KM, TOPSIDE_BASE_KM].map(|switch| (-switch.centre / switch.width).exp());
        let (g, r) = TOPSIDE_GROWTH;

        for (levels, squares) in self.0.iter().zip(squares.chunks_mut(WIDTH)) {
            let mut whole = [0.0; WIDTH];
            for i in (0..WIDTH).step_by(R::LANES) {
                let height_km = zero.load(&levels.height_km[i..]);
                // e60 is e^(x/60 km) for the height x above the F2 peak, and so on.
                let e60 = zero.load(&levels.rise[i..]) * fall;
                let (e20, e15) = (e60 * e60 * e60, fourth(e60));
                // NeQuick's topside, whose scale height grows with a softened height above the peak.
                let d = (e20 * e20 + 1.0).ln() * PEAK_ROUNDING_KM;
                let topside_km = (d * (r * g) / (d * g + r * top_km) + 1.0) * top_km;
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
