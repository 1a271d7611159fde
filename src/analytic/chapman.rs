//! The Chapman layer, and the density models that are made of it.

use std::f64::consts::TAU;

use super::place::FramePoint;
use crate::Result;
use crate::input::within;
use crate::math::Dual;
use crate::math::simd::Real;

/// One Chapman layer.
#[derive(Clone, Copy)]
pub struct ChapmanLayer {
    pub fc_mhz: f64,
    pub hm_km: f64,
    pub scale_km: f64,
    pub alpha: f64,
}

/// Chapman layers that share a variation with latitude.
pub struct Chapman {
    pub first: ChapmanLayer,
    pub second: Option<ChapmanLayer>,
    pub ripple: f64,
    pub ripple_period_rad: f64,
    pub gradient_per_rad: f64,
    pub tilt_rad: f64,
}

impl ChapmanLayer {
    pub fn validate(&self, suffix: &str) -> Result<()> {
        within(&format!("density.fc{suffix}_mhz"), self.fc_mhz, 0.0..=100.0)?;
        within(&format!("density.hm{suffix}_km"), self.hm_km, 1.0..=5000.0)?;
        within(&format!("density.scale{suffix}_km"), self.scale_km, 0.1..=5000.0)?;
        within("density.alpha", self.alpha, 0.01..=10.0).map(drop)
    }

    #[inline(always)]
    pub fn plasma_mhz2<R: Real>(&self, height_km: Dual<R>) -> Dual<R> {
        let z = ((height_km.value - self.hm_km) * (1.0 / self.scale_km))
            .max(height_km.value.splat(-30.0));
        let decay = (-z).exp();
        let value = ((-z - decay + 1.0) * self.alpha).exp() * self.fc_mhz.powi(2);
        height_km.chain(value, value * (decay - 1.0) * (self.alpha / self.scale_km))
    }

    /// The height under which the layer is below 10⁻¹⁰ of its peak.
    pub fn floor_km(&self) -> f64 {
        let e_folds = 23.0 / self.alpha + 1.0;
        self.hm_km - self.scale_km * (e_folds + e_folds.ln() + 0.2).ln()
    }
}

impl Chapman {
    pub fn layers(&self) -> impl Iterator<Item = ChapmanLayer> {
        std::iter::once(self.first).chain(self.second)
    }

    pub fn is_stratified(&self) -> bool {
        self.ripple == 0.0 && self.gradient_per_rad == 0.0 && self.tilt_rad == 0.0
    }

    #[inline(always)]
    pub fn plasma_mhz2<R: Real>(&self, place: &FramePoint<R>) -> Dual<R> {
        let height_km = place.height_km + place.lat_rad * (place.earth_radius_km * self.tilt_rad);
        let mut sum = self.first.plasma_mhz2(height_km);
        if let Some(second) = &self.second {
            sum = sum + second.plasma_mhz2(height_km);
        }
        if self.is_stratified() {
            return sum;
        }
        let mut factor = place.lat_rad * -self.gradient_per_rad + 1.0;
        if self.ripple != 0.0 {
            factor =
                factor - (place.lat_rad * (TAU / self.ripple_period_rad)).sin_cos().0 * self.ripple;
        }
        sum * factor.at_least(0.0)
    }
}

/// VCHAPX: a Chapman layer in the logarithm of height, so that its scale height is h/χ.
#[derive(Clone, Copy)]
pub struct Stretched {
    pub fc_mhz: f64,
    pub hm_km: f64,
    pub chi: f64,
}

impl Stretched {
    /// The layer as a function of χ ln(h/h_max).
    fn layer(self) -> ChapmanLayer {
        ChapmanLayer { fc_mhz: self.fc_mhz, hm_km: 0.0, scale_km: 1.0, alpha: 0.5 }
    }

    pub fn floor_km(self) -> f64 {
        self.hm_km * (self.layer().floor_km() / self.chi).exp()
    }

    pub fn plasma_mhz2(self, height_km: Dual<f64>) -> Dual<f64> {
        let ratio = (height_km * (1.0 / self.hm_km)).at_least(1e-30);
        self.layer().plasma_mhz2(ln(ratio) * self.chi)
    }
}

fn ln(x: Dual<f64>) -> Dual<f64> {
    x.chain(x.value.ln(), x.value.recip())
}

/// BULGE has a plasma frequency of 2 MHz at this height, and is the same everywhere below it.
pub const BULGE_BASE_KM: f64 = 100.0;

pub fn bulge_peak_km(lat_rad: Dual<f64>) -> Dual<f64> {
    if lat_rad.value.abs() < 24f64.to_radians() {
        (lat_rad * 7.5).sin_cos().1 * 80.0 + 430.0
    } else {
        Dual::constant(350.0)
    }
}

/// BULGE: an F layer that is raised over the equator and densest 16° either side of it.
pub fn bulge_mhz2(place: &FramePoint<f64>) -> Dual<f64> {
    let (fc2, peak_km) = if place.height_km.value < BULGE_BASE_KM {
        (Dual::constant(225.0), Dual::constant(350.0))
    } else {
        let a = place.lat_rad * (place.lat_rad.value.signum() / 8f64.to_radians());
        (a.square() * (-a + 2.0).exp() * 50.0 + 40.0, bulge_peak_km(place.lat_rad))
    };
    // Newton's method for the reduced height of the base: z + e^(−z) = c.
    let c = ln(fc2 * 0.25) * 2.0 + 1.0;
    let mut z = -(c.value + 2.0).ln();
    for _ in 0..4 {
        let decay = (-z).exp();
        z = z + (z + decay - c.value) / (decay - 1.0);
    }
    let base = c.chain(z, (z - c.value + 1.0).recip());
    let reduced = base * (place.height_km - peak_km) / (-peak_km + BULGE_BASE_KM);
    fc2 * ChapmanLayer { fc_mhz: 1.0, hm_km: 0.0, scale_km: 1.0, alpha: 0.5 }.plasma_mhz2(reduced)
}
