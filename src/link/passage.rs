//! What lies along the great circle to a receiver, apart from the rays.

use jiff::Timestamp;

use super::arrival::Arrival;
use super::radial::{Landing, Radial, Wave};
use super::reliability::MufDeciles;
use super::sounding::Sounding;
use crate::earth::{Geomagnetic, Igrf, Position, Sun};
use crate::ionosphere::{Drivers, SporadicE, solar};
use crate::radio::ground::bounce_loss_db;
use crate::ray::{Medium, Mode};

/// The longest hop off a mirror in the E region, and in the F region.
const E_HOP_KM: f64 = 2000.0;
const F_HOP_KM: f64 = 3500.0;

/// On a path longer than one F hop can be, the ends count for more than the middle.
const LONG_PATH_KM: f64 = 4000.0;

pub const SPORADIC_E_HEIGHT_KM: f64 = 110.0;

/// Nearly all the absorption of a wave that is not near reflection lies under the first of these
/// heights, and centres on the second.
const ABSORBING_KM: (f64, f64) = (105.0, 95.0);

/// The time and the activity, which an analytic medium does not have.
pub struct Epoch {
    time: Timestamp,
    sunspot_number: f64,
    kp: f64,
    geomagnetic: Geomagnetic,
    pub sporadic_e: SporadicE,
}

impl Epoch {
    pub fn new(drivers: &Drivers) -> Self {
        Self {
            time: drivers.time,
            sunspot_number: solar::r12_from_f107(drivers.f107),
            kp: drivers.kp,
            geomagnetic: Geomagnetic::new(&Igrf::at(drivers.time), &Sun::at(drivers.time)),
            sporadic_e: SporadicE::new(drivers),
        }
    }
}

/// The middle of one of the equal parts of a path, each no longer than an E hop.
pub struct Stage {
    pub at: Position,
    pub sounding: Sounding,
    pub magnetic_lat_deg: f64,
}

pub struct Passage {
    pub radial: Radial,
    pub distance_km: f64,
    pub stages: Vec<Stage>,
    pub kp: Option<f64>,
    /// The MUF of the rays, if any arrives at any frequency.
    pub muf_mhz: Option<f64>,
    pub f2_deciles: Option<MufDeciles>,
    /// Whether the signal varies as it does on auroral paths.
    pub high_latitude: bool,
}

impl Passage {
    pub fn new(
        medium: &dyn Medium,
        radial: Radial,
        distance_km: f64,
        epoch: Option<&Epoch>,
    ) -> Self {
        let magnetic_lat_deg = |range_km: f64| {
            epoch.map_or(0.0, |epoch| epoch.geomagnetic.place(radial.up_at(range_km)).lat_deg)
        };
        let count = (distance_km / E_HOP_KM).ceil().max(1.0);
        let stages = (0..count as usize).map(|stage| {
            let range_km = distance_km * (stage as f64 + 0.5) / count;
            let up = radial.up_at(range_km);
            Stage {
                at: Position::under(up),
                sounding: Sounding::new(medium, up),
                magnetic_lat_deg: magnetic_lat_deg(range_km),
            }
        });
        let middle = Position::under(radial.up_at(distance_km / 2.0));
        let control_km = [1000.0, distance_km / 2.0, distance_km - 1000.0];
        Self {
            radial,
            distance_km,
            stages: stages.collect(),
            kp: epoch.map(|epoch| epoch.kp),
            muf_mhz: None,
            f2_deciles: epoch
                .map(|epoch| MufDeciles::f2_layer(middle, epoch.time, epoch.sunspot_number)),
            high_latitude: distance_km > 2000.0
                && control_km.iter().any(|&km| magnetic_lat_deg(km).abs() >= 60.0),
        }
    }

    pub fn receiver(&self) -> Position {
        Position::under(self.radial.up_at(self.distance_km))
    }

    /// The bearing of the other end, from the transmitter and from the receiver.
    pub fn bearings_deg(&self) -> [f64; 2] {
        let (frame, up) = (self.radial.frame, self.radial.up_at(self.distance_km));
        [frame.bearing_deg, self.receiver().axes().azimuth_deg(up.cross(frame.left))]
    }

    pub fn stage_km(&self) -> f64 {
        self.distance_km / self.stages.len() as f64
    }

    /// The sounding nearest to a range.
    pub fn sounding_at(&self, range_km: f64) -> &Sounding {
        &self.stages[((range_km / self.stage_km()) as usize).min(self.stages.len() - 1)].sounding
    }

    /// How the sphere focuses rays towards the antipode, limited to 15 dB as in P.533.
    pub fn sphere_focusing_db(&self) -> f64 {
        let angle_rad = (self.distance_km / self.radial.earth_radius_km).max(1e-6);
        (10.0 * (angle_rad / angle_rad.sin().abs()).log10()).min(15.0)
    }

    /// The MUF that the loss near and above it is measured from.
    ///
    /// One weak patch in the middle of a long path stops the rays of a median ionosphere, but seldom
    /// the signal, which depends as much on the ends. So there the rays' MUF and the ends' weigh equally.
    pub fn loss_muf_mhz(&self) -> f64 {
        let weight =
            ((self.distance_km - F_HOP_KM) / (LONG_PATH_KM - F_HOP_KM)).clamp(0.0, 1.0) / 2.0;
        let last = self.stages.len() - 1;
        let ends = [&self.stages[..=last.min(1)], &self.stages[last.saturating_sub(1)..]];
        let ends_mhz = ends.map(|stages| {
            let (peak_mhz, height_km) = mean_peak(stages);
            // The equivalent mirror lies above the peak, and the extraordinary wave goes higher still.
            let mirror =
                Mirror::new(self.distance_km.min(LONG_PATH_KM), 1, 1.15 * height_km, &self.radial);
            1.05 * (peak_mhz + 0.3) * mirror.secant(1.15 * height_km)
        });
        let ends_mhz = ends_mhz[0].min(ends_mhz[1]);
        self.muf_mhz
            .map_or(ends_mhz, |rays_mhz| rays_mhz.powf(1.0 - weight) * ends_mhz.powf(weight))
    }

    /// The fewest equal hops off a mirror at the height of the peak.
    pub fn peak_mirror(&self) -> Mirror {
        let hops = (self.distance_km / F_HOP_KM).ceil().max(1.0) as usize;
        Mirror::new(self.distance_km, hops, mean_peak(&self.stages).1, &self.radial)
    }

    /// One hop off sporadic E in each stage.
    pub fn sporadic_mirror(&self) -> Mirror {
        Mirror::new(self.distance_km, self.stages.len(), SPORADIC_E_HEIGHT_KM, &self.radial)
    }

    /// What would arrive off a mirror, through the absorption of this path.
    pub fn reflect(&self, mirror: &Mirror, frequency_mhz: f64, mode: Mode) -> Arrival {
        let vertical_db = self
            .stages
            .iter()
            .map(|stage| stage.sounding.absorption_db(frequency_mhz, ABSORBING_KM.0));
        let crossing_db =
            vertical_db.sum::<f64>() / self.stages.len() as f64 * mirror.secant(ABSORBING_KM.1);
        let bounces = (1..mirror.hops).map(|hop| {
            let up = self.radial.up_at(self.distance_km * hop as f64 / mirror.hops as f64);
            bounce_loss_db(Position::under(up), frequency_mhz, mirror.elevation_deg)
        });
        let up = self.radial.up_at(self.distance_km);
        let (sin, cos) = mirror.elevation_deg.to_radians().sin_cos();
        Arrival {
            wave: Wave { frequency_mhz, mode },
            azimuth_deg: self.radial.frame.bearing_deg,
            elevation_deg: mirror.elevation_deg,
            landing: Landing {
                along_km: self.distance_km,
                across_km: 0.0,
                position: up * self.radial.earth_radius_km,
                direction: self.radial.frame.left.cross(up) * cos - up * sin,
                grazing_deg: mirror.elevation_deg,
                apogee_km: mirror.height_km,
                arches: 1,
                group_path_km: mirror.length_km,
                absorption_db: 2.0 * mirror.hops as f64 * crossing_db,
                ground_loss_db: bounces.sum(),
            },
            apogees_km: vec![mirror.height_km; mirror.hops],
            tube_km2: mirror.length_km.powi(2) / 10f64.powf(self.sphere_focusing_db() / 10.0),
            slope_km_per_deg: 0.0,
            miss_km: 0.0,
        }
    }
}

/// The mean plasma frequency and height of the main peak.
fn mean_peak(stages: &[Stage]) -> (f64, f64) {
    let peaks = stages.iter().map(|stage| stage.sounding.peak_mhz_km);
    let (sum_mhz, sum_km) = peaks.fold((0.0, 0.0), |sum, peak| (sum.0 + peak.0, sum.1 + peak.1));
    (sum_mhz / stages.len() as f64, (sum_km / stages.len() as f64).max(SPORADIC_E_HEIGHT_KM))
}

/// Equal hops off a sharp layer.
pub struct Mirror {
    pub hops: usize,
    pub elevation_deg: f64,
    height_km: f64,
    length_km: f64,
    earth_radius_km: f64,
}

impl Mirror {
    fn new(distance_km: f64, hops: usize, height_km: f64, radial: &Radial) -> Self {
        let earth_radius_km = radial.earth_radius_km;
        let (sin, cos) = (distance_km / (2 * hops) as f64 / earth_radius_km).sin_cos();
        let (ahead_km, up_km) = (
            (earth_radius_km + height_km) * sin,
            (earth_radius_km + height_km) * cos - earth_radius_km,
        );
        // Nothing useful leaves a real site under 3°.
        let elevation_deg = up_km.atan2(ahead_km).to_degrees().max(3.0);
        Self {
            hops,
            elevation_deg,
            height_km,
            length_km: (2 * hops) as f64 * ahead_km.hypot(up_km),
            earth_radius_km,
        }
    }

    /// The secant of the angle of incidence at a height.
    pub fn secant(&self, height_km: f64) -> f64 {
        let sine = self.elevation_deg.to_radians().cos() / (1.0 + height_km / self.earth_radius_km);
        (1.0 - sine * sine).sqrt().recip()
    }
}
