//! Analytic models of electron density.

use std::f64::consts::{FRAC_PI_2, TAU};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::place::Place;
use super::within;
use crate::Result;
use crate::math::Dual;
use crate::math::simd::Real;

/// An electron density model. Parameters that are left out are zero.
#[derive(Debug, Clone, PartialEq, Deserialize, Serialize, ToSchema)]
#[serde(tag = "model", rename_all = "UPPERCASE", deny_unknown_fields)]
pub enum DensityModel {
    /// A quasi-parabolic layer of half-thickness `ym_km`.
    Qparab { fc_mhz: f64, hm_km: f64, ym_km: f64 },
    /// A Chapman layer, with a tilt, a gradient and a ripple in latitude.
    Chapx {
        fc_mhz: f64,
        hm_km: f64,
        scale_km: f64,
        alpha: f64,
        #[serde(default)]
        ripple: f64,
        #[serde(default)]
        ripple_period_deg: f64,
        #[serde(default)]
        gradient_per_rad: f64,
        #[serde(default)]
        tilt_deg: f64,
    },
    /// Two Chapman layers with α = ½.
    Dchapt {
        fc_mhz: f64,
        hm_km: f64,
        scale_km: f64,
        #[serde(default)]
        fc2_mhz: f64,
        #[serde(default)]
        hm2_km: f64,
        #[serde(default)]
        scale2_km: f64,
        #[serde(default)]
        ripple: f64,
        #[serde(default)]
        ripple_period_deg: f64,
        #[serde(default)]
        gradient_per_rad: f64,
        #[serde(default)]
        tilt_deg: f64,
    },
}

/// One Chapman layer.
#[derive(Clone, Copy)]
struct Layer {
    fc_mhz: f64,
    hm_km: f64,
    scale_km: f64,
    alpha: f64,
}

/// Chapman layers that share a variation with latitude.
struct Chapman {
    first: Layer,
    second: Option<Layer>,
    ripple: f64,
    ripple_period_rad: f64,
    gradient_per_rad: f64,
    tilt_rad: f64,
}

impl Layer {
    fn validate(&self, suffix: &str) -> Result<()> {
        within(&format!("density.fc{suffix}_mhz"), self.fc_mhz, 0.0, 100.0)?;
        within(&format!("density.hm{suffix}_km"), self.hm_km, 1.0, 5000.0)?;
        within(&format!("density.scale{suffix}_km"), self.scale_km, 0.1, 5000.0)?;
        within("density.alpha", self.alpha, 0.01, 10.0)
    }

    #[inline(always)]
    fn plasma_mhz2<R: Real>(&self, height_km: Dual<R>) -> Dual<R> {
        let z = ((height_km.value - self.hm_km) * (1.0 / self.scale_km))
            .max(height_km.value.splat(-30.0));
        let decay = (-z).exp();
        let value = ((-z - decay + 1.0) * self.alpha).exp() * self.fc_mhz.powi(2);
        height_km.chain(value, value * (decay - 1.0) * (self.alpha / self.scale_km))
    }

    /// The height under which the layer is below 10⁻¹⁰ of its peak.
    fn floor_km(&self) -> f64 {
        let e_folds = 23.0 / self.alpha + 1.0;
        self.hm_km - self.scale_km * (e_folds + e_folds.ln() + 0.2).ln()
    }
}

impl Chapman {
    fn layers(&self) -> impl Iterator<Item = Layer> {
        std::iter::once(self.first).chain(self.second)
    }

    fn is_stratified(&self) -> bool {
        self.ripple == 0.0 && self.gradient_per_rad == 0.0 && self.tilt_rad == 0.0
    }

    #[inline(always)]
    fn plasma_mhz2<R: Real>(&self, place: &Place<R>) -> Dual<R> {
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

/// A density model with its families of parameters gathered.
enum Form {
    QuasiParabola { fc_mhz: f64, hm_km: f64, ym_km: f64 },
    Chapman(Chapman),
}

impl DensityModel {
    #[inline(always)]
    fn form(&self) -> Form {
        let (first, second) = match *self {
            Self::Qparab { fc_mhz, hm_km, ym_km } => {
                return Form::QuasiParabola { fc_mhz, hm_km, ym_km };
            }
            Self::Chapx { fc_mhz, hm_km, scale_km, alpha, .. } => {
                (Layer { fc_mhz, hm_km, scale_km, alpha }, None)
            }
            Self::Dchapt { fc_mhz, hm_km, scale_km, fc2_mhz, hm2_km, scale2_km, .. } => (
                Layer { fc_mhz, hm_km, scale_km, alpha: 0.5 },
                (fc2_mhz != 0.0).then_some(Layer {
                    fc_mhz: fc2_mhz,
                    hm_km: hm2_km,
                    scale_km: scale2_km,
                    alpha: 0.5,
                }),
            ),
        };
        let mut layers = Chapman {
            first,
            second,
            ripple: 0.0,
            ripple_period_rad: 0.0,
            gradient_per_rad: 0.0,
            tilt_rad: 0.0,
        };
        if let Self::Chapx { ripple, ripple_period_deg, gradient_per_rad, tilt_deg, .. }
        | Self::Dchapt { ripple, ripple_period_deg, gradient_per_rad, tilt_deg, .. } = *self
        {
            (layers.ripple, layers.ripple_period_rad) = (ripple, ripple_period_deg.to_radians());
            (layers.gradient_per_rad, layers.tilt_rad) = (gradient_per_rad, tilt_deg.to_radians());
        }
        Form::Chapman(layers)
    }

    pub(super) fn validate(&self) -> Result<()> {
        match self.form() {
            Form::QuasiParabola { fc_mhz, hm_km, ym_km } => {
                within("density.fc_mhz", fc_mhz, 0.0, 100.0)?;
                within("density.hm_km", hm_km, 1.0, 5000.0)?;
                within("density.ym_km", ym_km, 0.1, hm_km)
            }
            Form::Chapman(chapman) => {
                chapman
                    .layers()
                    .zip(["", "2"])
                    .try_for_each(|(layer, suffix)| layer.validate(suffix))?;
                within("density.ripple", chapman.ripple, -1.0, 1.0)?;
                if chapman.ripple != 0.0 {
                    within(
                        "density.ripple_period_deg",
                        chapman.ripple_period_rad.to_degrees(),
                        0.01,
                        3600.0,
                    )?;
                }
                within("density.gradient_per_rad", chapman.gradient_per_rad, -100.0, 100.0)?;
                within("density.tilt_deg", chapman.tilt_rad.to_degrees(), -45.0, 45.0)
            }
        }
    }

    /// Whether the model depends on height alone.
    pub(super) fn is_stratified(&self) -> bool {
        match self.form() {
            Form::QuasiParabola { .. } => true,
            Form::Chapman(chapman) => chapman.is_stratified(),
        }
    }

    /// The height under which there is no plasma to speak of, anywhere.
    pub(super) fn floor_km(&self, earth_radius_km: f64) -> f64 {
        match self.form() {
            Form::QuasiParabola { hm_km, ym_km, .. } => hm_km - ym_km,
            Form::Chapman(chapman) => {
                chapman.layers().map(|layer| layer.floor_km()).fold(f64::INFINITY, f64::min)
                    - earth_radius_km * chapman.tilt_rad.abs() * FRAC_PI_2
            }
        }
    }

    /// A height above the floor at which the gradient jumps.
    pub(super) fn kink_km(&self, earth_radius_km: f64) -> Option<f64> {
        let Form::QuasiParabola { hm_km, ym_km, .. } = self.form() else { return None };
        let base_km = earth_radius_km + hm_km - ym_km;
        Some((base_km + ym_km) * base_km / (base_km - ym_km) - earth_radius_km)
    }

    /// The thickness of the thinnest feature.
    pub(super) fn feature_km(&self) -> f64 {
        match self.form() {
            Form::QuasiParabola { ym_km, .. } => ym_km,
            Form::Chapman(chapman) => {
                chapman.layers().map(|layer| layer.scale_km).fold(f64::INFINITY, f64::min)
            }
        }
    }

    /// The square of the plasma frequency. Under the floor the formula runs on smoothly, and may
    /// be negative, so that the step that crosses the floor meets no kink.
    #[inline(always)]
    pub(super) fn plasma_mhz2<R: Real>(&self, place: &Place<R>) -> Dual<R> {
        match self.form() {
            Form::QuasiParabola { fc_mhz, hm_km, ym_km } => {
                let base_km = place.earth_radius_km + hm_km - ym_km;
                let q = (place.height_km - hm_km) / (place.height_km + place.earth_radius_km)
                    * (base_km / ym_km);
                let layer = (-q.square() + 1.0) * fc_mhz.powi(2);
                Dual::select(q.value.lt(q.value.splat(0.0)), layer, layer.at_least(0.0))
            }
            Form::Chapman(chapman) => chapman.plasma_mhz2(place),
        }
    }
}
