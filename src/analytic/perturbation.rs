//! Perturbations, which multiply the density by 1 + Δ.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::place::FramePoint;
use super::table::HeightTable;
use crate::input::{model_enum, within};
use crate::ionosphere::PLASMA_MHZ2_CM3;
use crate::math::Dual;
use crate::math::simd::Real;
use crate::{Error, Result};

model_enum! {
    /// A perturbation of the density. `delta` is its greatest fractional change. Latitudes and
    /// longitudes are measured from the medium's pole.
    pub enum PerturbationModel {
        /// A gravity wave that travels towards the south. Its speed gives the Doppler shift.
        Wave {
            #[serde(default)]
            h0_km: f64,
            scale_km: f64,
            #[serde(default)]
            delta: f64,
            #[serde(default)]
            speed_km_s: f64,
            lambda_x_km: f64,
            lambda_z_km: f64,
            #[serde(default)]
            phase_cycles: f64,
        },
        /// A packet of that wave, centred on longitude 0 and, at phase 0, on `colatitude_deg`.
        Wave2 {
            #[serde(default)]
            h0_km: f64,
            scale_km: f64,
            #[serde(default)]
            delta: f64,
            #[serde(default)]
            speed_km_s: f64,
            lambda_x_km: f64,
            lambda_z_km: f64,
            #[serde(default)]
            phase_cycles: f64,
            colatitude_deg: f64,
            lat_width_deg: f64,
            lon_width_deg: f64,
            #[serde(default)]
            group_speed_km_s: f64,
        },
        /// A ridge, or with negative `delta` a trough, along a parallel. Its southern side is
        /// `south_factor` times as wide as its northern.
        Trough {
            delta: f64,
            width_deg: f64,
            #[serde(default)]
            lat_deg: f64,
            south_factor: f64,
        },
        /// A ring over the equator, whose section is an ellipse of semi-axes `a_km` and `b_km`.
        Torus {
            delta: f64,
            a_km: f64,
            b_km: f64,
            #[serde(default)]
            tilt_deg: f64,
            h0_km: f64,
        },
        /// Two rings with one tilt, the second lying on the long axis of the first.
        Dtorus {
            delta: f64,
            a_km: f64,
            b_km: f64,
            tilt_deg: f64,
            h0_km: f64,
            delta2: f64,
            a2_km: f64,
            b2_km: f64,
            h2_km: f64,
        },
        /// A conical shell round a vertical axis, whose radius grows by `slope` km for each km of height.
        Shock {
            delta: f64,
            width_km: f64,
            #[serde(default)]
            lat_deg: f64,
            #[serde(default)]
            lon_deg: f64,
            slope: f64,
            #[serde(default)]
            h0_km: f64,
        },
        /// Leaves the density alone, and gives its rate of change at ascending heights.
        Doppler { height_km: Vec<f64>, rate_cm3_per_s: Vec<f64> },
    }
}

#[derive(Clone, Copy)]
struct Wave {
    h0_km: f64,
    scale_km: f64,
    delta: f64,
    speed_km_s: f64,
    lambda_x_km: f64,
    lambda_z_km: f64,
    phase_cycles: f64,
}

#[derive(Clone, Copy)]
struct Packet {
    colatitude_deg: f64,
    lat_width_deg: f64,
    lon_width_deg: f64,
    group_speed_km_s: f64,
}

#[derive(Clone, Copy)]
struct Ring {
    delta: f64,
    a_km: f64,
    b_km: f64,
    tilt_deg: f64,
    height_km: f64,
    /// How far north of the equator it lies.
    shift_km: f64,
}

/// A perturbation with its families of parameters gathered.
enum Form<'a> {
    Wave(Wave, Option<Packet>),
    Trough { delta: f64, width_deg: f64, lat_deg: f64, south_factor: f64 },
    Rings(Ring, Option<Ring>),
    Shock { delta: f64, width_km: f64, lat_deg: f64, lon_deg: f64, slope: f64, h0_km: f64 },
    Doppler(HeightTable<'a>),
}

fn check(name: &str, value: f64, low: f64, high: f64) -> Result<()> {
    within(&format!("perturbation.{name}"), value, low..=high).map(drop)
}

/// e^(−x²).
#[inline(always)]
fn bell<R: Real>(x: Dual<R>) -> Dual<R> {
    (-x.square()).exp()
}

impl Wave {
    fn validate(self, packet: Option<Packet>) -> Result<()> {
        check("h0_km", self.h0_km, 0.0, 5000.0)?;
        check("scale_km", self.scale_km, 0.1, 1e9)?;
        check("delta", self.delta, -1.0, 1.0)?;
        check("speed_km_s", self.speed_km_s, -100.0, 100.0)?;
        check("lambda_x_km", self.lambda_x_km.abs(), 0.1, 1e12)?;
        check("lambda_z_km", self.lambda_z_km.abs(), 0.1, 1e12)?;
        check("phase_cycles", self.phase_cycles, -1e6, 1e6)?;
        let Some(packet) = packet else { return Ok(()) };
        check("colatitude_deg", packet.colatitude_deg, 0.0, 180.0)?;
        check("lat_width_deg", packet.lat_width_deg, 1e-3, 1e9)?;
        check("lon_width_deg", packet.lon_width_deg, 1e-3, 1e9)?;
        check("group_speed_km_s", packet.group_speed_km_s, -100.0, 100.0)?;
        if self.travel_km(packet).abs() <= 1e9 {
            return Ok(());
        }
        let message =
            "must not be zero, since it turns the phase into the time that the packet has moved";
        Err(Error::invalid("perturbation.speed_km_s", message))
    }

    /// How far the packet has moved south since phase 0.
    fn travel_km(self, packet: Packet) -> f64 {
        let product = packet.group_speed_km_s * self.phase_cycles * self.lambda_x_km;
        if product == 0.0 { 0.0 } else { product / self.speed_km_s }
    }

    /// Δ, and its rate of change per second.
    #[inline(always)]
    fn delta<R: Real>(self, place: &FramePoint<R>) -> (Dual<R>, R) {
        let radius_km = place.earth_radius_km;
        let envelope = bell((place.height_km - self.h0_km) * (1.0 / self.scale_km)) * self.delta;
        let cycles = place.lat_rad * (radius_km / self.lambda_x_km)
            + place.height_km * (1.0 / self.lambda_z_km)
            + self.phase_cycles;
        let (sin, cos) = (cycles * TAU).sin_cos();
        let delta = envelope * cos;
        let rate = envelope.value * sin.value * (-TAU * self.speed_km_s / self.lambda_x_km);
        (delta, rate)
    }

    fn packet_delta(self, packet: Packet, place: &FramePoint<f64>) -> (Dual<f64>, f64) {
        let (radius_km, (delta, rate)) = (place.earth_radius_km, self.delta(place));
        let centre_rad = packet.colatitude_deg.to_radians() + self.travel_km(packet) / radius_km;
        let per_rad = 1.0 / packet.lat_width_deg.to_radians();
        let south = (-place.lat_rad + (FRAC_PI_2 - centre_rad)) * per_rad;
        let window = bell(south) * bell(place.lon_rad * (1.0 / packet.lon_width_deg.to_radians()));
        let drift = south.value * (2.0 * per_rad * packet.group_speed_km_s / radius_km);
        (delta * window, (rate + delta.value * drift) * window.value)
    }
}

impl Ring {
    fn validate(self, [delta, a, b, height]: [&str; 4]) -> Result<()> {
        check(delta, self.delta, -1.0, 1000.0)?;
        check(a, self.a_km, 0.1, 1e9)?;
        check(b, self.b_km, 0.1, 1e9)?;
        check(height, self.height_km, 0.0, 5000.0)?;
        check("tilt_deg", self.tilt_deg, -180.0, 180.0)?;
        if self.shift_km.abs() <= 1e9 {
            return Ok(());
        }
        Err(Error::invalid(
            "perturbation.tilt_deg",
            "must not be level if the rings are at different heights",
        ))
    }

    fn delta(self, place: &FramePoint<f64>) -> Dual<f64> {
        let (sin, cos) = self.tilt_deg.to_radians().sin_cos();
        let s = place.lat_rad * -(place.earth_radius_km + self.height_km) + self.shift_km;
        let z = place.height_km - self.height_km;
        bell((s * cos + z * sin) * (1.0 / self.a_km))
            * bell((z * cos - s * sin) * (1.0 / self.b_km))
            * self.delta
    }
}

/// arccos(cos Δφ cos Δλ), which is the true arc only for a centre on the equator.
fn arc_rad(place: &FramePoint<f64>, lat_deg: f64, lon_deg: f64) -> Dual<f64> {
    let (sin_lat, cos_lat) = (place.lat_rad - lat_deg.to_radians()).sin_cos();
    let (sin_lon, cos_lon) = (place.lon_rad - lon_deg.to_radians()).sin_cos();
    let (across, cos) = (cos_lat.value * sin_lon.value, cos_lat * cos_lon);
    let sin = (sin_lat.value * sin_lat.value + across * across + 1e-24).sqrt();
    cos.chain(sin.atan2(cos.value), -sin.recip())
}

impl PerturbationModel {
    #[inline(always)]
    fn form(&self) -> Form<'_> {
        match *self {
            Self::Wave {
                h0_km,
                scale_km,
                delta,
                speed_km_s,
                lambda_x_km,
                lambda_z_km,
                phase_cycles,
            } => Form::Wave(
                Wave { h0_km, scale_km, delta, speed_km_s, lambda_x_km, lambda_z_km, phase_cycles },
                None,
            ),
            Self::Wave2 {
                h0_km,
                scale_km,
                delta,
                speed_km_s,
                lambda_x_km,
                lambda_z_km,
                phase_cycles,
                colatitude_deg,
                lat_width_deg,
                lon_width_deg,
                group_speed_km_s,
            } => Form::Wave(
                Wave { h0_km, scale_km, delta, speed_km_s, lambda_x_km, lambda_z_km, phase_cycles },
                Some(Packet { colatitude_deg, lat_width_deg, lon_width_deg, group_speed_km_s }),
            ),
            Self::Trough { delta, width_deg, lat_deg, south_factor } => {
                Form::Trough { delta, width_deg, lat_deg, south_factor }
            }
            Self::Torus { delta, a_km, b_km, tilt_deg, h0_km } => Form::Rings(
                Ring { delta, a_km, b_km, tilt_deg, height_km: h0_km, shift_km: 0.0 },
                None,
            ),
            Self::Dtorus { delta, a_km, b_km, tilt_deg, h0_km, delta2, a2_km, b2_km, h2_km } => {
                let upper = Ring { delta, a_km, b_km, tilt_deg, height_km: h0_km, shift_km: 0.0 };
                let shift_km = if h0_km == h2_km {
                    0.0
                } else {
                    (h0_km - h2_km) / tilt_deg.to_radians().tan()
                };
                let lower = Ring {
                    delta: delta2,
                    a_km: a2_km,
                    b_km: b2_km,
                    tilt_deg,
                    height_km: h2_km,
                    shift_km,
                };
                Form::Rings(upper, (delta2 != 0.0).then_some(lower))
            }
            Self::Shock { delta, width_km, lat_deg, lon_deg, slope, h0_km } => {
                Form::Shock { delta, width_km, lat_deg, lon_deg, slope, h0_km }
            }
            Self::Doppler { ref height_km, ref rate_cm3_per_s } => {
                Form::Doppler(HeightTable::new(height_km, rate_cm3_per_s))
            }
        }
    }

    pub(super) fn validate(&self) -> Result<()> {
        match self.form() {
            Form::Wave(wave, packet) => wave.validate(packet),
            Form::Trough { delta, width_deg, lat_deg, south_factor } => {
                check("delta", delta, -1.0, 1000.0)?;
                check("width_deg", width_deg, 1e-3, 1e9)?;
                check("lat_deg", lat_deg, -90.0, 90.0)?;
                check("south_factor", south_factor, 1e-3, 1e9)
            }
            Form::Rings(first, second) => {
                first.validate(["delta", "a_km", "b_km", "h0_km"])?;
                second.map_or(Ok(()), |ring| ring.validate(["delta2", "a2_km", "b2_km", "h2_km"]))
            }
            Form::Shock { delta, width_km, lat_deg, lon_deg, slope, h0_km } => {
                check("delta", delta, -1.0, 1000.0)?;
                check("width_km", width_km, 0.1, 1e5)?;
                check("lat_deg", lat_deg, -90.0, 90.0)?;
                check("lon_deg", lon_deg, -720.0, 720.0)?;
                check("slope", slope, -1000.0, 1000.0)?;
                check("h0_km", h0_km, -5000.0, 5000.0)
            }
            Form::Doppler(table) => table.validate("perturbation", "rate_cm3_per_s", -1e9, 1e9),
        }
    }

    /// The size of the smallest feature that a step from this height could meet.
    pub(super) fn feature_km(&self, height_km: f64) -> f64 {
        /// Near enough on any Earth, for sizing a step.
        const KM_PER_DEG: f64 = 111.0;
        let size_km = |ring: Ring| ring.a_km.min(ring.b_km);
        // The tracer limits only the rise of a step, so what a ray meets side-on counts as thinner.
        match self.form() {
            Form::Wave(wave, _) => wave.scale_km.min(wave.lambda_z_km.abs() / 4.0),
            Form::Trough { width_deg, south_factor, .. } => {
                KM_PER_DEG * width_deg * south_factor.min(1.0) / 4.0
            }
            Form::Rings(first, second) => {
                size_km(first).min(second.map_or(f64::INFINITY, size_km)) / 2.0
            }
            Form::Shock { width_km, slope, .. } => width_km / (3.0 * slope.abs().max(2.0)),
            Form::Doppler(table) => table.feature_km(height_km),
        }
    }

    /// 1 + Δ, and the rate of change per second of a background f_N² once it is perturbed.
    #[inline(always)]
    pub(super) fn factor_and_rate<R: Real>(
        &self,
        place: &FramePoint<R>,
        background_mhz2: R,
    ) -> (Dual<R>, R) {
        let (delta, rate) = match self.form() {
            Form::Wave(wave, None) => wave.delta(place),
            _ => place.lane_by_lane(&|place| self.plain_delta(place)),
        };
        (
            delta + 1.0,
            if matches!(self, Self::Doppler { .. }) { rate } else { rate * background_mhz2 },
        )
    }

    /// Δ and its rate of change; for DOPPLER, the rate is that of f_N² itself.
    fn plain_delta(&self, place: &FramePoint<f64>) -> (Dual<f64>, f64) {
        match self.form() {
            Form::Wave(wave, None) => wave.delta(place),
            Form::Wave(wave, Some(packet)) => wave.packet_delta(packet, place),
            Form::Trough { delta, width_deg, lat_deg, south_factor } => {
                let north_rad = place.lat_rad - lat_deg.to_radians();
                let width_rad =
                    width_deg.to_radians() * if north_rad.value < 0.0 { south_factor } else { 1.0 };
                (bell(north_rad * (1.0 / width_rad)) * delta, 0.0)
            }
            Form::Rings(first, None) => (first.delta(place), 0.0),
            // Two depletions that overlap must not leave a negative density.
            Form::Rings(first, Some(second)) => {
                ((first.delta(place) + second.delta(place)).at_least(-1.0), 0.0)
            }
            Form::Shock { delta, width_km, lat_deg, lon_deg, slope, h0_km } => {
                let from_axis_km =
                    (place.height_km + place.earth_radius_km) * arc_rad(place, lat_deg, lon_deg);
                let shell_km = (place.height_km - h0_km) * slope - width_km;
                (bell((shell_km - from_axis_km) * (3.0 / width_km)) * delta, 0.0)
            }
            Form::Doppler(table) => {
                (Dual::constant(0.0), table.at(place.height_km).value * PLASMA_MHZ2_CM3)
            }
        }
    }
}
