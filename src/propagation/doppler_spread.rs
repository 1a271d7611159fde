//! An empirical Doppler spread. It comes from irregularities that no smooth model has, so it is read
//! off a table of typical channels, by where the wave turns, the hour there and Kp.

use super::conditions::F_HOP_KM;
use super::lattice::great_circle::GreatCircle;
use super::lattice::plane::Plane;
use super::statistics::mechanism::Mechanism;
use crate::earth::{Geomagnetic, Igrf, MagneticPlace, Sun};
use crate::ionosphere::Drivers;
use crate::math::smoothstep;

/// Cited from memory, from Recommendation ITU-R F.1487: two standard deviations of the spectrum in
/// quiet, moderate and disturbed conditions.
const LOW_LATITUDES_HZ: [f64; 3] = [0.5, 1.5, 10.0];
const MIDDLE_LATITUDES_HZ: [f64; 3] = [0.1, 0.5, 1.0];
const HIGH_LATITUDES_HZ: [f64; 3] = [0.5, 10.0, 30.0];

/// Chosen: conditions are quiet up to the first Kp, and disturbed from the second, a major storm.
const QUIET_KP: f64 = 2.0;
const DISTURBED_KP: f64 = 7.0;

/// Chosen: low latitudes end between these magnetic latitudes, beyond the crests of the anomaly.
const TROPICS_END_DEG: (f64, f64) = (15.0, 25.0);

/// Chosen: equatorial spread F makes them one step worse at this magnetic hour, and less so for this
/// many hours on either side.
const SPREAD_F_HOUR: f64 = 22.0;
const SPREAD_F_HOURS: f64 = 4.0;

/// Chosen: high latitudes begin at the auroral oval's equatorward edge. At Kp 0 that is at the first
/// latitude at midnight and at the second at noon. They set in over the width of the trough before it.
const OVAL_EDGE_DEG: (f64, f64) = (66.0, 74.0);
const OVAL_DEG_PER_KP: f64 = 2.0;
const TROUGH_DEG: f64 = 8.0;

/// Chosen: a long hop off the E region.
const E_HOP_KM: f64 = 2000.0;

/// The spreads on one path at one instant.
pub struct DopplerSpread {
    circle: GreatCircle,
    distance_km: f64,
    coordinates: Geomagnetic,
    kp: f64,
}

impl DopplerSpread {
    pub fn new(plane: &Plane, drivers: &Drivers) -> Self {
        let coordinates = Geomagnetic::new(&Igrf::at(drivers.time), &Sun::at(drivers.time));
        Self { circle: plane.circle, distance_km: plane.length_km, coordinates, kp: drivers.kp }
    }

    /// Of a wave that the ionosphere turns back so many times, in equal hops. The table is of whole
    /// circuits, so the worst place counts.
    pub fn of_turns_hz(&self, turns: usize) -> f64 {
        let ranges_km =
            (0..turns).map(|turn| self.distance_km * (turn as f64 + 0.5) / turns as f64);
        let places = ranges_km.map(|km| self.coordinates.place(self.circle.up_at(km)));
        places.map(|place| spread_hz(place, self.kp)).fold(0.0, f64::max)
    }

    /// Of a signal that makes as few hops as is usual.
    pub fn of_mechanism_hz(&self, mechanism: Mechanism) -> f64 {
        let hop_km = match mechanism {
            Mechanism::GroundWave | Mechanism::Direct => return 0.0,
            Mechanism::E | Mechanism::SporadicE => E_HOP_KM,
            Mechanism::F2 | Mechanism::Scatter => F_HOP_KM,
        };
        self.of_turns_hz((self.distance_km / hop_km) as usize + 1)
    }
}

/// The table, interpolated in the logarithm so that nothing jumps from one hour or place to the next.
fn spread_hz(place: MagneticPlace, kp: f64) -> f64 {
    // A step of 0 is quiet, 1 moderate and 2 disturbed.
    let ln_hz = |row_hz: [f64; 3], step: f64| {
        let [quiet, moderate, disturbed] = row_hz.map(f64::ln);
        quiet
            + (moderate - quiet) * step.min(1.0)
            + (disturbed - moderate) * (step - 1.0).clamp(0.0, 1.0)
    };
    let storm = 2.0 * (kp - QUIET_KP).max(0.0) / (DISTURBED_KP - QUIET_KP);
    let hour = place.time_rad.to_degrees() / 15.0;
    let hours_off = ((hour - SPREAD_F_HOUR + 12.0).rem_euclid(24.0) - 12.0).abs();
    let evening = 1.0 - smoothstep(hours_off, 0.0, SPREAD_F_HOURS);

    let (lat_deg, noon) = (place.lat_deg.abs(), (1.0 - place.time_rad.cos()) / 2.0);
    let edge_deg =
        OVAL_EDGE_DEG.0 + (OVAL_EDGE_DEG.1 - OVAL_EDGE_DEG.0) * noon - OVAL_DEG_PER_KP * kp;
    let low = 1.0 - smoothstep(lat_deg, TROPICS_END_DEG.0, TROPICS_END_DEG.1);
    let high = smoothstep(lat_deg, edge_deg - TROUGH_DEG, edge_deg);
    (low * ln_hz(LOW_LATITUDES_HZ, storm + evening)
        + (1.0 - low - high) * ln_hz(MIDDLE_LATITUDES_HZ, storm)
        + high * ln_hz(HIGH_LATITUDES_HZ, storm))
    .exp()
}
