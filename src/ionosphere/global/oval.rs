//! The boundaries of the auroral oval (Starkov 1994; Sigernes et al. 2011), for drawing on maps.

use super::smooth::polynomial;
use super::table;
use crate::earth::{Geomagnetic, Igrf, MagneticPlace, Position, Sun};
use crate::ionosphere::Drivers;

/// Chosen: a point every quarter of an hour of magnetic time draws a smooth ring.
const POINTS: usize = 96;

/// The oval of one hemisphere. Each ring starts at magnetic midnight, runs eastwards in steps of a
/// quarter of an hour, and does not repeat its first point.
#[derive(Debug, Clone)]
pub struct Oval {
    pub poleward: Vec<Position>,
    pub equatorward: Vec<Position>,
}

/// The northern oval and the southern one.
pub fn auroral_oval(drivers: &Drivers) -> [Oval; 2] {
    let coordinates = Geomagnetic::new(&Igrf::at(drivers.time), &Sun::at(drivers.time));
    let boundaries = boundaries(drivers.kp);
    [1.0, -1.0].map(|hemisphere| {
        let [poleward, equatorward] = boundaries.map(|boundary| {
            let point = |i: usize| {
                let time_rad = std::f64::consts::TAU * i as f64 / POINTS as f64;
                let lat_deg = hemisphere * boundary.lat_deg(time_rad);
                coordinates.position(MagneticPlace { lat_deg, time_rad })
            };
            (0..POINTS).map(point).collect()
        });
        Oval { poleward, equatorward }
    })
}

/// A mean co-latitude and three amplitudes in degrees, then three phases in hours.
#[derive(Debug, Clone, Copy)]
pub(super) struct Boundary([f64; 7]);

/// The poleward boundary and the equatorward one.
///
/// Cited: the table, and the AL index for a Kp, of Starkov (1994) as in Sigernes et al. (2011).
pub(super) fn boundaries(kp: f64) -> [Boundary; 2] {
    let cubics = table::rows(include_str!("../../../data/aurora_starkov.csv"), 2);
    let log_al = polynomial(&[18.0, -12.3, 27.2, -2.0], kp).log10();
    [0, 7].map(|first| Boundary(std::array::from_fn(|i| polynomial(&cubics[first + i], log_al))))
}

impl Boundary {
    pub(super) fn lat_deg(&self, time_rad: f64) -> f64 {
        let wave = |i: usize| {
            self.0[i] * (i as f64 * time_rad + (15.0 * self.0[i + 3]).to_radians()).cos()
        };
        90.0 - self.0[0] - wave(1) - wave(2) - wave(3)
    }
}
