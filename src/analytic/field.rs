//! Analytic models of the magnetic field.

use super::place::LocalGeometry;
use crate::Result;
use crate::input::{model_enum, within};
use crate::math::Vec3;
use crate::math::simd::Real;

model_enum! {
    /// A magnetic field model.
    pub enum FieldModel {
        /// A centred dipole, with the gyrofrequency `fh0_mhz` on the ground at its equator.
        Dipoly { fh0_mhz: f64 },
        /// The same gyrofrequency and dip everywhere. The field lies in the meridian of the pole.
        Consty {
            fh0_mhz: f64,
            #[serde(default)]
            dip_deg: f64,
        },
        /// The same dip everywhere, and a gyrofrequency that falls as the cube of the radius.
        Cubey {
            fh0_mhz: f64,
            #[serde(default)]
            dip_deg: f64,
        },
    }
}

impl FieldModel {
    pub(super) fn validate(&self) -> Result<()> {
        let (Self::Dipoly { fh0_mhz } | Self::Consty { fh0_mhz, .. } | Self::Cubey { fh0_mhz, .. }) =
            *self;
        within("field.fh0_mhz", fh0_mhz, 0.0..=20.0)?;
        match *self {
            Self::Dipoly { .. } => Ok(()),
            Self::Consty { dip_deg, .. } | Self::Cubey { dip_deg, .. } => {
                within("field.dip_deg", dip_deg, -90.0..=90.0).map(drop)
            }
        }
    }

    /// Each Earth-centred component of the gyrofrequency vector, with its gradient. The vector
    /// points against the field.
    #[inline(always)]
    pub(super) fn gyro_mhz<R: Real>(&self, local: &LocalGeometry<R>) -> [(R, Vec3<R>); 3] {
        match *self {
            Self::Dipoly { fh0_mhz } => dipole(local, fh0_mhz),
            Self::Consty { fh0_mhz, dip_deg } => constant_dip(local, fh0_mhz, dip_deg, false),
            Self::Cubey { fh0_mhz, dip_deg } => constant_dip(local, fh0_mhz, dip_deg, true),
        }
    }
}

#[inline(always)]
fn dipole<R: Real>(local: &LocalGeometry<R>, fh0_mhz: f64) -> [(R, Vec3<R>); 3] {
    let LocalGeometry { up, pole, inverse_radius, .. } = *local;
    let ratio = inverse_radius * local.place.earth_radius_km;
    let strength = ratio * ratio * ratio * fh0_mhz;
    let sin_lat = up.dot(pole);
    let gyro = (up * (sin_lat * 3.0) - pole) * strength;
    // ∂B_i/∂x_j = (3 strength/r)(m_i u_j + u_i (m_j − 5 (m·u) u_j) + (m·u) δ_ij).
    let scale = strength * inverse_radius * 3.0;
    let (outward, other) = (up * scale, (pole - up * (sin_lat * 5.0)) * scale);
    let (diagonal, zero) = (sin_lat * scale, scale.splat(0.0));
    [
        (gyro.x, outward * pole.x + other * up.x + Vec3::new(diagonal, zero, zero)),
        (gyro.y, outward * pole.y + other * up.y + Vec3::new(zero, diagonal, zero)),
        (gyro.z, outward * pole.z + other * up.z + Vec3::new(zero, zero, diagonal)),
    ]
}

/// strength × (sin I up + cos I south), written as a u − b m with u up and m the pole.
#[inline(always)]
fn constant_dip<R: Real>(
    local: &LocalGeometry<R>,
    fh0_mhz: f64,
    dip_deg: f64,
    cubed: bool,
) -> [(R, Vec3<R>); 3] {
    let LocalGeometry { up, pole, inverse_radius, .. } = *local;
    let (sin_dip, cos_dip) = dip_deg.to_radians().sin_cos();
    let ratio = inverse_radius * local.place.earth_radius_km;
    let (strength, decay) =
        if cubed { (ratio * ratio * ratio * fh0_mhz, -3.0) } else { (ratio.splat(fh0_mhz), 0.0) };
    let sin_lat = up.dot(pole);
    // South has no direction on the axis; the horizontal part fades within metres of it.
    let secant = (-sin_lat * sin_lat + (1.0 + 1e-12)).sqrt().recip();
    let b = strength * secant * cos_dip;
    let a = strength * sin_dip + b * sin_lat;
    let (radial, northward) =
        (up * (inverse_radius * decay), (pole - up * sin_lat) * inverse_radius);
    let b_gradient = radial * b + northward * (b * sin_lat * secant * secant);
    let a_gradient = radial * a + northward * (b * secant * secant);
    let (diagonal, zero) = (a * inverse_radius, a.splat(0.0));
    let (gyro, other) = (up * a - pole * b, a_gradient - up * diagonal);
    [
        (gyro.x, other * up.x - b_gradient * pole.x + Vec3::new(diagonal, zero, zero)),
        (gyro.y, other * up.y - b_gradient * pole.y + Vec3::new(zero, diagonal, zero)),
        (gyro.z, other * up.z - b_gradient * pole.z + Vec3::new(zero, zero, diagonal)),
    ]
}
