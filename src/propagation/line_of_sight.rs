//! The line of sight to or from a raised end, through any plasma that lies between.

use super::lattice::great_circle::GreatCircle;
use super::lattice::launcher::SCREEN_KM;
use super::lattice::limits::{RayLimits, clutter_share};
use super::lattice::plane::absorption_db_mhz2_km;
use super::lattice::sampled::SampledIonosphere;
use crate::math::smoothstep;

/// Chosen: the ionosphere is taken where the line passes this height, that of a typical F2 peak.
const PIERCE_HEIGHT_KM: f64 = 350.0;

/// Chosen: just above the cut-off, rays are bent and spread. They are whole this much higher in ln f.
const OPENING_WIDTH: f64 = 0.1;

/// Chosen: a line that only touches a layer is taken to cross it at this cosine.
const LEAST_COSINE: f64 = 0.03;

/// Chosen: nearer than this there is no far field.
const NEAREST_KM: f64 = 0.1;

#[derive(Debug, Clone, Copy)]
pub struct LineOfSight {
    pub length_km: f64,
    /// At the transmitter and at the receiver.
    pub elevations_rad: [f64; 2],
    /// The share of the power that clears the clutter round an end on the ground.
    pub clear_share: f64,
    /// The highest frequency that the median ionosphere turns back, by Bouguer's law.
    cut_off_mhz: f64,
    pub absorption_db_mhz2: f64,
    /// What the disturbances of the D region add, by cause, as at a riometer's frequency.
    pub riometer_db: [f64; 3],
}

impl LineOfSight {
    /// None unless an end is raised, and the line clears the ground and both horizons.
    pub fn new(
        ionosphere: &SampledIonosphere<'_>,
        circle: &GreatCircle,
        distance_km: f64,
        limits: RayLimits,
    ) -> Option<Self> {
        let (heights_km, earth_km) = (limits.end_heights_km, circle.earth_radius_km);
        let (radii_km, angle_rad) = (heights_km.map(|km| earth_km + km), distance_km / earth_km);
        if heights_km == [0.0; 2] || angle_rad > std::f64::consts::PI {
            return None;
        }
        let elevations_rad = [0, 1].map(|end| {
            (radii_km[1 - end] * angle_rad.cos() - radii_km[end])
                .atan2(radii_km[1 - end] * angle_rad.sin())
        });
        let low = usize::from(heights_km[1] < heights_km[0]);
        // How near the whole line comes to the Earth's centre, and how low the part between the ends is.
        let nearest_km = radii_km[low] * elevations_rad[low].cos();
        let lowest_km =
            if elevations_rad[low] < 0.0 { nearest_km - earth_km } else { heights_km[low] };
        if lowest_km < 0.0
            || (0..2).any(|end| elevations_rad[end].to_degrees() < limits.lowest_deg()[end])
        {
            return None;
        }

        let pierce_km = earth_km + PIERCE_HEIGHT_KM.clamp(heights_km[low], heights_km[1 - low]);
        let from_low_km =
            earth_km * ((nearest_km / pierce_km).min(1.0).acos() - elevations_rad[low]);
        let range_km = if low == 0 { from_low_km } else { distance_km - from_low_km };
        let mut plasma_mhz2 = vec![0.0; ionosphere.heights_km.len()];
        let mut collisions_per_s = plasma_mhz2.clone();
        let extra =
            ionosphere.column(circle.up_at(range_km), &mut plasma_mhz2, &mut collisions_per_s);
        let (mut cut_off_mhz, mut absorption_db_mhz2) = (0.0_f64, 0.0);
        let crossings = |height_km: f64| {
            heights_km.iter().filter(|&&top_km| (lowest_km..top_km).contains(&height_km)).count()
                as f64
        };
        let cosine = |height_km: f64| {
            (1.0 - (nearest_km / (earth_km + height_km)).powi(2)).sqrt().max(LEAST_COSINE)
        };
        for (level, pair) in ionosphere.heights_km.windows(2).enumerate() {
            let (crossings, cosine) = (crossings(pair[0]), cosine(pair[0]));
            if crossings > 0.0 {
                cut_off_mhz = cut_off_mhz.max(plasma_mhz2[level].sqrt() / cosine);
                let per_km = absorption_db_mhz2_km(plasma_mhz2[level], collisions_per_s[level]);
                absorption_db_mhz2 += crossings * per_km * (pair[1] - pair[0]) / cosine;
            }
        }
        let [tx_km, rx_km] = radii_km;
        let on_ground = heights_km[low] == 0.0;
        Some(Self {
            length_km: (rx_km * angle_rad.cos() - tx_km)
                .hypot(rx_km * angle_rad.sin())
                .max(NEAREST_KM),
            elevations_rad,
            clear_share: if on_ground {
                clutter_share(elevations_rad[low].sin() as f32).into()
            } else {
                1.0
            },
            cut_off_mhz,
            absorption_db_mhz2,
            riometer_db: extra.times(crossings(SCREEN_KM) / cosine(SCREEN_KM)).each_db(),
        })
    }

    /// The share of the power that the layers let through, at a rung of the ladder.
    pub fn support(&self, ln_mhz: f64) -> f64 {
        smoothstep(ln_mhz - self.cut_off_mhz.ln(), 0.0, OPENING_WIDTH)
    }

    pub fn launch_elevation_deg(&self) -> f64 {
        self.elevations_rad[0].to_degrees()
    }
}
