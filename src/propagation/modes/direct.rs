//! The line of sight to or from a raised end, through any plasma that lies between.

use super::gains::{Gains, Power, ratio};
use crate::math::smoothstep;
use crate::propagation::lattice::elevation::ElevationIndex;
use crate::propagation::lattice::great_circle::GreatCircle;
use crate::propagation::lattice::limits::{RayLimits, clutter_share};
use crate::propagation::lattice::plane::absorption_db_mhz2_km;
use crate::propagation::lattice::sampled::SampledIonosphere;

/// The ionosphere is taken where the line passes this height, that of a typical F2 peak.
const PIERCE_HEIGHT_KM: f64 = 350.0;

/// Just above the cut-off, rays are bent and spread. They are whole this much higher in ln f.
const OPENING_WIDTH: f64 = 0.1;

/// A line that only touches a layer is taken to cross it at this cosine.
const LEAST_COSINE: f64 = 0.03;

/// Nearer than this there is no far field.
const NEAREST_KM: f64 = 0.1;

#[derive(Debug, Clone, Copy)]
pub struct LineOfSight {
    length_km: f64,
    /// At the transmitter and at the receiver.
    elevations_rad: [f64; 2],
    /// The share of the power that clears the clutter round an end on the ground.
    clear_share: f64,
    /// The highest frequency that the median ionosphere turns back, by Bouguer's law.
    cut_off_mhz: f64,
    absorption_db_mhz2: f64,
}

impl LineOfSight {
    /// None unless an end is raised, and the line clears the ground and the transmitter's horizon.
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
        if lowest_km < 0.0 || elevations_rad[0].to_degrees() < limits.lowest_launch_deg() {
            return None;
        }

        let pierce_km = earth_km + PIERCE_HEIGHT_KM.clamp(heights_km[low], heights_km[1 - low]);
        let from_low_km =
            earth_km * ((nearest_km / pierce_km).min(1.0).acos() - elevations_rad[low]);
        let range_km = if low == 0 { from_low_km } else { distance_km - from_low_km };
        let mut plasma_mhz2 = vec![0.0; ionosphere.heights_km.len()];
        let mut collisions_per_s = plasma_mhz2.clone();
        ionosphere.column(circle.up_at(range_km), &mut plasma_mhz2, &mut collisions_per_s);
        let (mut cut_off_mhz, mut absorption_db_mhz2) = (0.0_f64, 0.0);
        for (level, pair) in ionosphere.heights_km.windows(2).enumerate() {
            let crossings =
                heights_km.iter().filter(|&&top_km| (lowest_km..top_km).contains(&pair[0])).count();
            if crossings > 0 {
                let cosine =
                    (1.0 - (nearest_km / (earth_km + pair[0])).powi(2)).sqrt().max(LEAST_COSINE);
                cut_off_mhz = cut_off_mhz.max(plasma_mhz2[level].sqrt() / cosine);
                let per_km = absorption_db_mhz2_km(plasma_mhz2[level], collisions_per_s[level]);
                absorption_db_mhz2 += crossings as f64 * per_km * (pair[1] - pair[0]) / cosine;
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
        })
    }

    /// The power of a mode that gets through. An antenna aloft has the same gain below its horizon as above.
    pub fn power(&self, gains: &Gains<'_>, absorption_per_mhz2: f64) -> Power {
        let [sent, taken] = [0, 1].map(|end| {
            gains.each(ElevationIndex::of_sine(self.elevations_rad[end].sin().abs() as f32))[end]
        });
        let kept = self.clear_share * ratio(-self.absorption_db_mhz2 * absorption_per_mhz2);
        Power { field: sent, received: sent * taken } * (kept / self.length_km.powi(2))
    }

    /// The share of that which gets through at a rung of the ladder.
    pub fn support(&self, ln_mhz: f64) -> f64 {
        smoothstep(ln_mhz - self.cut_off_mhz.ln(), 0.0, OPENING_WIDTH)
    }

    pub fn launch_elevation_deg(&self) -> f64 {
        self.elevations_rad[0].to_degrees()
    }
}
