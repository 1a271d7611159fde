//! Analytic models of electron density.

use std::f64::consts::FRAC_PI_2;

use super::chapman::{BULGE_BASE_KM, Chapman, ChapmanLayer, Stretched, bulge_mhz2, bulge_peak_km};
use super::collisions::exponential;
use super::place::FramePoint;
use super::table::HeightTable;
use crate::Result;
use crate::input::{model_enum, within};
use crate::ionosphere::PLASMA_MHZ2_CM3;
use crate::math::Dual;
use crate::math::simd::Real;

model_enum! {
    /// An electron density model. Parameters that are left out are zero.
    pub enum DensityModel {
        /// A quasi-parabolic layer of half-thickness `ym_km`, or a plain parabola if `parabolic`.
        Qparab {
            fc_mhz: f64,
            hm_km: f64,
            ym_km: f64,
            #[serde(default)]
            parabolic: bool,
        },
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
        /// A Chapman layer whose scale height is the height over `chi`.
        Vchapx { fc_mhz: f64, hm_km: f64, chi: f64 },
        /// A density that grows steadily from zero at `hmin_km`.
        Linear {
            slope_cm3_per_km: f64,
            #[serde(default)]
            hmin_km: f64,
        },
        /// An equatorial F layer, raised over the equator and densest 16° either side of it.
        Bulge {},
        /// N₀ exp(a (height − h₀)).
        Expx {
            n0_cm3: f64,
            #[serde(default)]
            h0_km: f64,
            a_per_km: f64,
        },
        /// A smooth curve through a table of ascending heights.
        Tablex { height_km: Vec<f64>, ne_cm3: Vec<f64> },
    }
}

/// A plasma this thin, as the square of its frequency, counts as free space.
const NEGLIGIBLE_MHZ2: f64 = 1e-9;

#[derive(Clone, Copy)]
struct Parabola {
    fc_mhz: f64,
    hm_km: f64,
    ym_km: f64,
    quasi: bool,
}

impl Parabola {
    #[inline(always)]
    fn plasma_mhz2<R: Real>(self, place: &FramePoint<R>) -> Dual<R> {
        let Self { fc_mhz, hm_km, ym_km, quasi } = self;
        let mut q = (place.height_km - hm_km) * (1.0 / ym_km);
        if quasi {
            q = q * (place.earth_radius_km + hm_km - ym_km)
                / (place.height_km + place.earth_radius_km);
        }
        let layer = (-q.square() + 1.0) * fc_mhz.powi(2);
        Dual::select(q.value.lt(q.value.splat(0.0)), layer, layer.at_least(0.0))
    }
}

/// A density model with its families of parameters gathered.
enum Form<'a> {
    Parabola(Parabola),
    Chapman(Chapman),
    Stretched(Stretched),
    Linear { slope_cm3_per_km: f64, hmin_km: f64 },
    Bulge,
    Exponential { n0_cm3: f64, h0_km: f64, a_per_km: f64 },
    Table(HeightTable<'a>),
}

impl DensityModel {
    #[inline(always)]
    fn form(&self) -> Form<'_> {
        match *self {
            Self::Qparab { fc_mhz, hm_km, ym_km, parabolic } => {
                Form::Parabola(Parabola { fc_mhz, hm_km, ym_km, quasi: !parabolic })
            }
            Self::Chapx {
                fc_mhz,
                hm_km,
                scale_km,
                alpha,
                ripple,
                ripple_period_deg,
                gradient_per_rad,
                tilt_deg,
            } => Form::Chapman(Chapman {
                first: ChapmanLayer { fc_mhz, hm_km, scale_km, alpha },
                second: None,
                ripple,
                ripple_period_rad: ripple_period_deg.to_radians(),
                gradient_per_rad,
                tilt_rad: tilt_deg.to_radians(),
            }),
            Self::Dchapt {
                fc_mhz,
                hm_km,
                scale_km,
                fc2_mhz,
                hm2_km,
                scale2_km,
                ripple,
                ripple_period_deg,
                gradient_per_rad,
                tilt_deg,
            } => Form::Chapman(Chapman {
                first: ChapmanLayer { fc_mhz, hm_km, scale_km, alpha: 0.5 },
                second: (fc2_mhz != 0.0).then_some(ChapmanLayer {
                    fc_mhz: fc2_mhz,
                    hm_km: hm2_km,
                    scale_km: scale2_km,
                    alpha: 0.5,
                }),
                ripple,
                ripple_period_rad: ripple_period_deg.to_radians(),
                gradient_per_rad,
                tilt_rad: tilt_deg.to_radians(),
            }),
            Self::Vchapx { fc_mhz, hm_km, chi } => {
                Form::Stretched(Stretched { fc_mhz, hm_km, chi })
            }
            Self::Linear { slope_cm3_per_km, hmin_km } => {
                Form::Linear { slope_cm3_per_km, hmin_km }
            }
            Self::Bulge {} => Form::Bulge,
            Self::Expx { n0_cm3, h0_km, a_per_km } => Form::Exponential { n0_cm3, h0_km, a_per_km },
            Self::Tablex { ref height_km, ref ne_cm3 } => {
                Form::Table(HeightTable::new(height_km, ne_cm3))
            }
        }
    }

    pub(super) fn validate(&self) -> Result<()> {
        let peak = |fc_mhz, hm_km| {
            within("density.fc_mhz", fc_mhz, 0.0..=100.0)?;
            within("density.hm_km", hm_km, 1.0..=5000.0).map(drop)
        };
        match self.form() {
            Form::Parabola(Parabola { fc_mhz, hm_km, ym_km, .. }) => {
                peak(fc_mhz, hm_km)?;
                within("density.ym_km", ym_km, 0.1..=hm_km).map(drop)
            }
            Form::Chapman(chapman) => {
                chapman
                    .layers()
                    .zip(["", "2"])
                    .try_for_each(|(layer, suffix)| layer.validate(suffix))?;
                within("density.ripple", chapman.ripple, -1.0..=1.0)?;
                if chapman.ripple != 0.0 {
                    let period_deg = chapman.ripple_period_rad.to_degrees();
                    within("density.ripple_period_deg", period_deg, 0.01..=3600.0)?;
                }
                within("density.gradient_per_rad", chapman.gradient_per_rad, -100.0..=100.0)?;
                within("density.tilt_deg", chapman.tilt_rad.to_degrees(), -45.0..=45.0).map(drop)
            }
            Form::Stretched(Stretched { fc_mhz, hm_km, chi }) => {
                peak(fc_mhz, hm_km)?;
                within("density.chi", chi, 0.1..=1000.0).map(drop)
            }
            Form::Linear { slope_cm3_per_km, hmin_km } => {
                within("density.slope_cm3_per_km", slope_cm3_per_km, 0.0..=1e8)?;
                within("density.hmin_km", hmin_km, 0.0..=5000.0).map(drop)
            }
            Form::Bulge => Ok(()),
            Form::Exponential { n0_cm3, h0_km, a_per_km } => {
                within("density.n0_cm3", n0_cm3, 0.0..=1e9)?;
                within("density.h0_km", h0_km, 0.0..=5000.0)?;
                within("density.a_per_km", a_per_km, -10.0..=10.0).map(drop)
            }
            Form::Table(table) => table.validate("density", "ne_cm3", 0.0, 1e9),
        }
    }

    /// Whether the model depends on height alone.
    pub(super) fn is_stratified(&self) -> bool {
        match self.form() {
            Form::Chapman(chapman) => chapman.is_stratified(),
            Form::Bulge => false,
            _ => true,
        }
    }

    /// The height under which there is no plasma to speak of, anywhere.
    pub(super) fn floor_km(&self, earth_radius_km: f64) -> f64 {
        let negligible_cm3 = NEGLIGIBLE_MHZ2 / PLASMA_MHZ2_CM3;
        match self.form() {
            Form::Parabola(Parabola { hm_km, ym_km, .. }) => hm_km - ym_km,
            Form::Chapman(chapman) => {
                chapman.layers().map(|layer| layer.floor_km()).fold(f64::INFINITY, f64::min)
                    - earth_radius_km * chapman.tilt_rad.abs() * FRAC_PI_2
            }
            Form::Stretched(layer) => layer.floor_km(),
            Form::Linear { hmin_km, .. } => hmin_km,
            Form::Exponential { n0_cm3, h0_km, a_per_km } if a_per_km > 0.0 => {
                h0_km - (n0_cm3 / negligible_cm3).ln().max(0.0) / a_per_km
            }
            Form::Bulge | Form::Exponential { .. } => 0.0,
            Form::Table(table) => table.floor_km(negligible_cm3),
        }
    }

    /// The height of the main peak at a latitude of the computational frame, if there is a peak.
    pub(super) fn peak_km(&self, earth_radius_km: f64, lat_rad: f64) -> Option<f64> {
        match self.form() {
            Form::Parabola(Parabola { hm_km, .. }) | Form::Stretched(Stretched { hm_km, .. }) => {
                Some(hm_km)
            }
            Form::Chapman(chapman) => {
                Some(chapman.first.hm_km - earth_radius_km * chapman.tilt_rad * lat_rad)
            }
            Form::Bulge => Some(bulge_peak_km(Dual::constant(lat_rad)).value),
            Form::Table(table) => Some(table.peak_km()),
            Form::Linear { .. } | Form::Exponential { .. } => None,
        }
    }

    /// A height above the floor at which the gradient jumps.
    pub(super) fn kink_km(&self, earth_radius_km: f64) -> Option<f64> {
        match self.form() {
            Form::Parabola(Parabola { hm_km, ym_km, quasi: false, .. }) => Some(hm_km + ym_km),
            Form::Parabola(Parabola { hm_km, ym_km, .. }) => {
                let base_km = earth_radius_km + hm_km - ym_km;
                Some((base_km + ym_km) * base_km / (base_km - ym_km) - earth_radius_km)
            }
            Form::Bulge => Some(BULGE_BASE_KM),
            _ => None,
        }
    }

    /// The thickness of the thinnest feature that a step from this height could meet.
    pub(super) fn feature_km(&self, height_km: f64) -> f64 {
        match self.form() {
            Form::Parabola(Parabola { ym_km, .. }) => ym_km,
            Form::Chapman(chapman) => {
                chapman.layers().map(|layer| layer.scale_km).fold(f64::INFINITY, f64::min)
            }
            Form::Stretched(layer) => (height_km / layer.chi).max(0.1),
            Form::Linear { .. } | Form::Bulge => 100.0,
            Form::Exponential { a_per_km, .. } => 1.0 / a_per_km.abs().max(0.01),
            Form::Table(table) => table.feature_km(height_km),
        }
    }

    /// The square of the plasma frequency. Under the floor the formula runs on smoothly, and may
    /// be negative, so that the step that crosses the floor meets no kink.
    #[inline(always)]
    pub(super) fn plasma_mhz2<R: Real>(&self, place: &FramePoint<R>) -> Dual<R> {
        match self.form() {
            Form::Parabola(parabola) => parabola.plasma_mhz2(place),
            Form::Chapman(chapman) => chapman.plasma_mhz2(place),
            _ => place.lane_by_lane(&|place| (self.plain_mhz2(place), 0.0)).0,
        }
    }

    fn plain_mhz2(&self, place: &FramePoint<f64>) -> Dual<f64> {
        let height_km = place.height_km;
        match self.form() {
            Form::Parabola(parabola) => parabola.plasma_mhz2(place),
            Form::Chapman(chapman) => chapman.plasma_mhz2(place),
            Form::Stretched(layer) => layer.plasma_mhz2(height_km),
            Form::Linear { slope_cm3_per_km, hmin_km } => {
                (height_km - hmin_km) * (PLASMA_MHZ2_CM3 * slope_cm3_per_km)
            }
            Form::Bulge => bulge_mhz2(place),
            Form::Exponential { n0_cm3, h0_km, a_per_km } => {
                exponential(height_km, PLASMA_MHZ2_CM3 * n0_cm3, h0_km, -a_per_km)
            }
            Form::Table(table) => table.at(height_km).at_least(0.0) * PLASMA_MHZ2_CM3,
        }
    }
}
