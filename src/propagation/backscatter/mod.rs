//! The echoes that land and sea return to a radar by way of the ionosphere.
//!
//! The tubes of the lattice light patches of ground, and an echo comes back by any ray that lights
//! its patch. A patch of area A that rays i and j light returns, by the radar equation,
//!
//! ```text
//! P λ² σ⁰ A / (4π)³ × (G_tx / dᵢ²) × (G_rx / dⱼ²)
//! ```
//!
//! at the mean of their group paths, where 1/d² is a ray's power density after its losses.

mod gates;
mod ground;
mod rays;

use std::f64::consts::PI;

pub use gates::RangeGates;

use super::calibration::CALIBRATION;
use super::conditions::PathConditions;
use super::correction::Correction;
use super::lattice::elevation::ElevationIndex;
use super::lattice::great_circle::GreatCircle;
use super::lattice::launcher::Reach;
use super::lattice::limits::{RayLimits, clutter_share};
use super::lattice::plane::Plane;
use super::lattice::sampled::SampledIonosphere;
use super::modes::carrier::{Carrier, Wave};
use crate::math::ratio;
use crate::radio::station::Stations;
use crate::ray::{LIGHT_KM_PER_S, Mode};
use ground::{Ground, Spot};
use rays::{Equivalents, TimedLanding, TimedLauncher};

/// Chosen: the rays of a fan. An echo goes as the square of a tube's density, so it shows the steps
/// between tubes twice as plainly as a link does.
const FAN_RAYS: usize = 128;

/// Chosen: the rays that are put between the neighbours of the one with the least group path.
const EDGE_RAYS: usize = 16;

/// Chosen: the magnetic field is taken as on a hop of this length, the middle of those that are sounded.
const TYPICAL_HOP_KM: f64 = 1500.0;

/// A transmitter and a receiver at one place, which look along a great circle.
pub struct Radar<'a> {
    pub circle: GreatCircle,
    pub stations: &'a Stations,
    pub modes: &'a [Mode],
    pub beamwidth_deg: f64,
    pub horizon_deg: f64,
    /// Each way.
    pub max_hops: usize,
    pub gates: RangeGates,
}

/// What comes back at one frequency.
pub struct Echoes {
    /// For each range gate.
    pub powers_w: Vec<f64>,
    /// The least group path of a ray that lands, if it is within the gates.
    pub leading_edge_km: Option<f64>,
}

/// A radar under the ionosphere of one instant.
pub struct Sounder<'a> {
    radar: &'a Radar<'a>,
    launcher: TimedLauncher,
    path: PathConditions,
    ground: Ground,
}

impl<'a> Sounder<'a> {
    pub fn new(radar: &'a Radar<'a>, ionosphere: &SampledIonosphere<'_>) -> Self {
        let (circle, range_km) = (radar.circle, radar.gates.furthest_km());
        let plane = Plane::sample(ionosphere, circle, range_km);
        let mut path =
            PathConditions::new(ionosphere, circle, TYPICAL_HOP_KM, RayLimits::default(), |km| {
                plane.summary_at(km)
            });
        path.ends[1] = path.ends[0];
        let launcher = TimedLauncher::new(plane);
        Self { radar, launcher, path, ground: Ground::along(circle, range_km) }
    }

    pub fn echoes(&self, frequency_mhz: f64) -> Echoes {
        let Radar { stations, modes, gates, max_hops, beamwidth_deg, horizon_deg, .. } =
            *self.radar;
        let carrier = Carrier::new(
            &self.path,
            stations,
            modes,
            &CALIBRATION,
            frequency_mhz,
            Correction::default(),
        );
        let reach = Reach::up_to(gates.furthest_km(), max_hops);
        let (mut lighting, mut edge_km) = (self.ground.unlit(), f64::INFINITY);
        // Only the extraordinary wave can be missing from the carrier's, and it comes last.
        for (&mode, wave) in modes.iter().zip(&carrier.waves) {
            let equivalents = Equivalents::new(self.path.field, mode, frequency_mhz);
            let fan_rad = self.launcher.aim(&equivalents, horizon_deg.to_radians(), FAN_RAYS);
            let landings = self.launcher.trace(&equivalents, &fan_rad, reach);
            for run in landings.chunk_by(TimedLanding::is_beside) {
                lighting.add_run(run.iter().map(|ray| self.spot(&carrier, wave, ray)));
            }
            if let Some(earliest) = landings.iter().min_by(|a, b| a.group_km.total_cmp(&b.group_km))
            {
                let one_hop = Reach { max_hops: 1, ..reach };
                let closer =
                    self.launcher.trace(&equivalents, &around(&fan_rad, earliest.ray), one_hop);
                edge_km =
                    closer.iter().chain([earliest]).fold(edge_km, |km, ray| km.min(ray.group_km));
            }
        }
        let wavelength_km = LIGHT_KM_PER_S / (1e6 * frequency_mhz);
        let scale = stations.power_w * wavelength_km.powi(2) * beamwidth_deg.to_radians()
            / (4.0 * PI).powi(3);
        let mut powers_w = vec![0.0; gates.count];
        lighting.for_each_echo(|span_km, echo| gates.share(span_km, scale * echo, &mut powers_w));
        Echoes { powers_w, leading_edge_km: (edge_km <= gates.furthest_km()).then_some(edge_km) }
    }

    fn spot(&self, carrier: &Carrier<'_>, wave: &Wave, ray: &TimedLanding) -> Spot {
        let TimedLanding { launch_rad, landing, group_km, .. } = *ray;
        let (range_km, sine) = (f64::from(landing.range_km), launch_rad.sin() as f32);
        // A tube of dβ by dα holds cos β dβ dα of the power, and lands on dx by this times cos β dα.
        let angle_rad = (range_km / self.radar.circle.earth_radius_km).abs().max(f64::EPSILON);
        let width_km = f64::from(landing.path_km) * (angle_rad.sin() / angle_rad).abs();
        let loss_db = wave.absorption.of_landing_db(&landing) + f64::from(landing.ground_loss_db);
        let clear = clutter_share(sine) * clutter_share(landing.grazing_sine);
        let per_km =
            wave.share * ratio(-loss_db) * f64::from(clear / landing.grazing_sine) / width_km;
        let gains = carrier.gains.each(ElevationIndex::of_sine(sine));
        Spot { launch_rad, range_km, group_km, per_km: gains.map(|gain| gain * per_km) }
    }
}

/// A fine fan between the neighbours of one ray.
fn around(fan_rad: &[f32], ray: usize) -> [f32; EDGE_RAYS] {
    let (low, high) = (fan_rad[ray.saturating_sub(1)], fan_rad[(ray + 1).min(fan_rad.len() - 1)]);
    std::array::from_fn(|step| low + (high - low) * step as f32 / (EDGE_RAYS - 1) as f32)
}
