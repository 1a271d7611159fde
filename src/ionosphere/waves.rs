//! Travelling disturbances: waves of density that move across any model.

use std::f64::consts::TAU;
use std::sync::Arc;

use jiff::Timestamp;
use serde::Serialize;

use super::{ExtraAbsorption, F2Peak, Ionosphere, Peaks, Sampler};
use crate::Warning;
use crate::earth::{EARTH_RADIUS_KM, PathFrame, Position};
use crate::math::Vec3;

/// One wave. It multiplies the density at every height by 1 + `amplitude` cos(phase).
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct WaveTrain {
    pub amplitude: f64,
    pub wavelength_km: f64,
    pub period_min: f64,
    /// The direction of travel at the origin.
    pub bearing_deg: f64,
    pub origin_lat: f64,
    pub origin_lon: f64,
}

/// Some waves at one instant.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Waves(Vec<Crests>);

/// No wave can keep one bearing all over a sphere. These crests are circles round a point a
/// quarter of the Earth ahead of the origin, so their spacing is the same everywhere.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Crests {
    amplitude: f64,
    /// The unit vector of the point that they travel towards.
    ahead: Vec3,
    /// The phase for each radian of arc over the ground.
    phase_per_rad: f64,
    phase_at_origin_rad: f64,
    rad_per_s: f64,
}

/// What waves multiply the density by at a point.
#[derive(Debug, Clone, Copy)]
pub struct Modulation {
    pub factor: f64,
    /// The Earth-centred gradient of the factor's logarithm.
    pub ln_gradient_per_km: Vec3,
    pub ln_rate_per_s: f64,
}

impl WaveTrain {
    fn crests(&self, time: Timestamp) -> Crests {
        let origin = Position::new(self.origin_lat, self.origin_lon);
        let phase_per_rad = TAU * EARTH_RADIUS_KM / self.wavelength_km;
        let period_s = 60.0 * self.period_min;
        let cycles = time.as_duration().as_secs_f64().rem_euclid(period_s) / period_s;
        // The origin's phase is that of its distances north and east of 0° N 0° E, so that requests
        // about neighbouring places see neighbouring parts of the wave.
        let (lat_rad, lon_rad) = (origin.lat_deg.to_radians(), origin.lon_deg.to_radians());
        let (eastward, northward) = self.bearing_deg.to_radians().sin_cos();
        let travelled_rad = lat_rad * northward + lon_rad * lat_rad.cos() * eastward;
        Crests {
            amplitude: self.amplitude,
            ahead: PathFrame::new(origin, self.bearing_deg).ahead,
            phase_per_rad,
            phase_at_origin_rad: phase_per_rad * travelled_rad - TAU * cycles,
            rad_per_s: TAU / period_s,
        }
    }
}

impl Waves {
    pub fn new(trains: &[WaveTrain], time: Timestamp) -> Self {
        Self(trains.iter().map(|train| train.crests(time)).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The effect of all the waves at an Earth-centred point over the sphere.
    pub fn modulation(&self, point: Vec3) -> Modulation {
        let (radius_km, up) = (point.norm(), point.unit());
        let mut all =
            Modulation { factor: 1.0, ln_gradient_per_km: Vec3::default(), ln_rate_per_s: 0.0 };
        for wave in &self.0 {
            let sine = up.dot(wave.ahead).clamp(-1.0, 1.0);
            let (sin, cos) =
                (wave.phase_at_origin_rad + wave.phase_per_rad * sine.asin()).sin_cos();
            let factor = 1.0 + wave.amplitude * cos;
            let ln_by_phase = -wave.amplitude * sin / factor;
            let heading = wave.ahead - up * sine;
            // The small term serves at the two points where the circles close.
            let phase_per_km = wave.phase_per_rad / (radius_km * (heading.norm() + 1e-12));
            all.factor *= factor;
            all.ln_gradient_per_km =
                all.ln_gradient_per_km + heading * (ln_by_phase * phase_per_km);
            all.ln_rate_per_s -= ln_by_phase * wave.rad_per_s;
        }
        all
    }

    /// What the density over a place is multiplied by.
    pub fn factor(&self, at: Position) -> f64 {
        if self.is_empty() { 1.0 } else { self.modulation(at.up()).factor }
    }

    /// A model with these waves on it.
    pub fn over(self, calm: Arc<dyn Ionosphere>) -> Arc<dyn Ionosphere> {
        if self.is_empty() { calm } else { Arc::new(WavyIonosphere { calm, waves: self }) }
    }
}

struct WavyIonosphere {
    calm: Arc<dyn Ionosphere>,
    waves: Waves,
}

#[deny(clippy::missing_trait_methods, reason = "a default would hide the model's own answer")]
impl Ionosphere for WavyIonosphere {
    fn sampler<'a>(&'a self, heights_km: &[f64]) -> Box<dyn Sampler + 'a> {
        Box::new(WavySampler { calm: self.calm.sampler(heights_km), waves: &self.waves })
    }

    fn peaks(&self, at: Position) -> Peaks {
        let (calm, scale) = (self.calm.peaks(at), self.waves.factor(at).sqrt());
        Peaks { fof2_mhz: calm.fof2_mhz * scale, foe_mhz: calm.foe_mhz * scale, ..calm }
    }

    fn f2_peak(&self, at: Position) -> F2Peak {
        let mut peak = self.calm.f2_peak(at);
        peak.fof2_mhz *= self.waves.factor(at).sqrt();
        peak
    }

    fn own_heights_km(&self) -> Option<Vec<f64>> {
        self.calm.own_heights_km()
    }

    fn may_have_cliffs(&self) -> bool {
        self.calm.may_have_cliffs()
    }

    fn margin_km(&self, at: Position) -> Option<f64> {
        self.calm.margin_km(at)
    }

    fn unexplained_share(&self, at: Position) -> f64 {
        self.calm.unexplained_share(at)
    }

    fn warnings(&self, places: &[Position]) -> Vec<Warning> {
        self.calm.warnings(places)
    }
}

struct WavySampler<'a> {
    calm: Box<dyn Sampler + 'a>,
    waves: &'a Waves,
}

impl Sampler for WavySampler<'_> {
    fn column(&self, at: Position, ne_cm3: &mut [f64], collisions_per_s: &mut [f64]) {
        self.calm.column(at, ne_cm3, collisions_per_s);
        self.ripple(at, ne_cm3);
    }

    fn quiet_column(
        &self,
        at: Position,
        ne_cm3: &mut [f64],
        collisions_per_s: &mut [f64],
    ) -> ExtraAbsorption {
        let extra = self.calm.quiet_column(at, ne_cm3, collisions_per_s);
        extra.times(self.ripple(at, ne_cm3))
    }
}

impl WavySampler<'_> {
    /// Multiplies the densities by the waves' factor, and gives that.
    fn ripple(&self, at: Position, ne_cm3: &mut [f64]) -> f64 {
        let factor = self.waves.factor(at);
        for ne in ne_cm3 {
            *ne *= factor;
        }
        factor
    }
}
