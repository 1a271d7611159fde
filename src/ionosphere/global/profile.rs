//! The quiet height profile: five layers joined by a 4-norm, which needs no branches.

use std::sync::LazyLock;

use super::layers::Layers;
use super::smooth::{sigmoid, softplus};
use super::table;
use crate::math::CubicSpline;

/// The density for a critical frequency of 1 MHz, rounded as the ionosonde formulas have it.
pub const CM3_PER_MHZ2: f64 = 1.24e4;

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

/// What the profile needs of one height, wherever the place.
struct Level {
    height_km: f64,
    /// e^(h/60), with h the height in km. Every switch that moves with hmF2 is a power of it.
    rise: f64,
    /// The fourth power of the switch that keeps the F layers out of the E region.
    gate4: f64,
    /// The fourth power of the E layer's Chapman shape.
    e_shape4: f64,
}

/// The height profile, prepared for a set of ascending heights.
pub struct Profile {
    levels: Vec<Level>,
    /// For the heights below the ceiling, coefficients of ln N⁴ with N in cm⁻³.
    d_region: Vec<[f64; D_TERMS]>,
}

impl Profile {
    pub fn new(heights_km: &[f64]) -> Self {
        let level = |&height_km: &f64| {
            let z = (height_km - 110.0) / 10.5;
            Level {
                height_km,
                rise: (height_km / 60.0).exp(),
                gate4: fourth(sigmoid((height_km - 115.0) / 4.0)),
                e_shape4: (2.0 * (1.0 - z - (-z).exp())).exp(),
            }
        };
        let d_level = |&height_km: &f64| {
            let mut terms = D_REGION.each_ref().map(|spline| spline.value(height_km.min(110.0)));
            terms[0] += sigmoid((98.0 - height_km) / 2.0).log10() - 6.0;
            terms.map(|term| 4.0 * std::f64::consts::LN_10 * term)
        };
        let low = heights_km.iter().take_while(|&&height_km| height_km < D_CEILING_KM);
        Self {
            levels: heights_km.iter().map(level).collect(),
            d_region: low.map(d_level).collect(),
        }
    }

    /// Fills in the square of the density, in cm⁻⁶.
    pub fn squares(&self, layers: &Layers, d_region: &DRegion, squares: &mut [f64]) {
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

        for (i, (level, square)) in self.levels.iter().zip(squares).enumerate() {
            let above_km = level.height_km - hmf2_km;
            let e60 = level.rise * fall;
            let (e20, e15) = (e60 * e60 * e60, fourth(e60));
            // NeQuick's topside, whose scale height grows with a softened height above the peak.
            let d = 10.0 * (1.0 + e20 * e20).ln();
            let topside_km = top_km * (1.0 + 12.5 * d / (100.0 * top_km + 0.125 * d));
            let odds = e15 * top_shift;
            let f2 = f2_cm3 * epstein(above_km * (1.0 + odds) / (bottom_km + topside_km * odds));
            let f1 = f1_cm3 * epstein((level.height_km - hmf1_km) * per_f1_width);
            let valley = valley_cm3 / (1.0 + e20 * valley_shift);
            let mut sum = (fourth(f2) + fourth(f1) + fourth(valley)) * level.gate4
                + fourth(e_cm3) * level.e_shape4;
            if let Some(terms) = self.d_region.get(i) {
                sum += terms.iter().zip(d_region.0).map(|(a, b)| a * b).sum::<f64>().exp();
            }
            *square = sum.sqrt();
        }
    }
}

/// sech²(z/2).
fn epstein(z: f64) -> f64 {
    let e = (-z.abs()).exp();
    4.0 * e / ((1.0 + e) * (1.0 + e))
}

fn fourth(x: f64) -> f64 {
    (x * x) * (x * x)
}
