//! The ground wave between two stations on a smooth Earth, as in Recommendation ITU-R P.368, with
//! Millington's (1949) method where the ground changes.

mod direct;
mod smooth_earth;
#[cfg(test)]
mod tests;

use std::f64::consts::{PI, TAU};
use std::sync::OnceLock;

use self::smooth_earth::{Attenuation, Curvature};
use super::antenna::{AimedAntenna, radians_per_m};
use super::ground::{Surface, sea_fraction};
use super::station::Stations;
use crate::earth::{EARTH_RADIUS_KM, Position};

/// 1 W into a short monopole on a perfect conductor gives 9.49 mV/m at 1 km.
const FIELD_AT_1_KM_DBUVM: f64 = 79.54;

/// A short monopole on the ground delivers the field in dB(µV/m), less this and 20 log MHz, in dBW.
/// The field already holds the ground's reflection, so the monopole's 4.77 dBi counts as −1.25.
const MONOPOLE_APERTURE_DB: f64 = 108.47;

/// Below the galaxy's noise in 1 Hz by 15 dB or more throughout HF.
const NEGLIGIBLE_DBW: f64 = -200.0;

/// The path is cut into this many sections, shortest at the ends, where the ground matters most.
/// The count is even and fixed, so that the level is the same both ways and has no steps.
const SECTIONS: usize = 48;

/// The ground wave of two stations at one frequency, wherever they are put.
pub struct GroundWave<'a> {
    stations: &'a Stations,
    frequency_mhz: f64,
    curvature: Curvature,
    /// The sea, the transmitter's land and the receiver's. Each is tabulated when first needed.
    grounds: [(Surface, OnceLock<Attenuation>); 3],
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GroundReception {
    pub field_dbuvm: f64,
    pub received_dbw: f64,
}

const SEA: usize = 0;
const TX_LAND: usize = 1;
const RX_LAND: usize = 2;

impl<'a> GroundWave<'a> {
    pub fn new(stations: &'a Stations, frequency_mhz: f64) -> Self {
        // A ship says nothing of the land, so the other end's ground serves for all of it.
        let lands = match (stations.tx_antenna.ground(), stations.rx_antenna.ground()) {
            (Surface::SEA, land) | (land, Surface::SEA) => [land; 2],
            (at_tx, at_rx) => [at_tx, at_rx],
        };
        let grounds = [Surface::SEA, lands[0], lands[1]].map(|ground| (ground, OnceLock::new()));
        Self { stations, frequency_mhz, curvature: Curvature::new(frequency_mhz), grounds }
    }

    /// What reaches a receiver on the ground, this far along a great circle. There is nothing unless
    /// both antennas are vertically polarised and the power could matter.
    pub fn reception(
        &self,
        tx: Position,
        bearing_deg: f64,
        distance_km: f64,
    ) -> Option<GroundReception> {
        let Stations { power_w, tx_antenna, rx_antenna, .. } = self.stations;
        if distance_km > self.curvature.reach_km() || !self.is_vertical() {
            return None;
        }
        // Nearer than a wavelength there is no far field, and the level is held.
        let distance_km = distance_km.max(TAU / radians_per_m(self.frequency_mhz) / 1e3);
        let (start, ahead) = (tx.up(), tx.axes().direction(bearing_deg, 0.0));
        let place_at = |along_km: f64| {
            let (sin, cos) = (along_km / EARTH_RADIUS_KM).sin_cos();
            Position::under(start * cos + ahead * sin)
        };
        let gain_db = |antenna: &AimedAntenna, towards_deg| {
            antenna.ground_wave_gain_db(self.frequency_mhz, towards_deg)
        };
        let unattenuated_dbuvm = FIELD_AT_1_KM_DBUVM + 10.0 * power_w.log10()
            - 20.0 * distance_km.log10()
            + gain_db(tx_antenna, bearing_deg)?;
        let aperture_db = gain_db(rx_antenna, place_at(distance_km).bearing_deg(tx))?
            - MONOPOLE_APERTURE_DB
            - 20.0 * self.frequency_mhz.log10();
        let reception = |attenuation_db: f64| {
            let field_dbuvm = unattenuated_dbuvm + attenuation_db;
            let received_dbw = field_dbuvm + aperture_db;
            (received_dbw > NEGLIGIBLE_DBW).then_some(GroundReception { field_dbuvm, received_dbw })
        };
        // No path does better than open sea, which is quick to try.
        reception(self.table(SEA).db(self.curvature.locate(distance_km)))?;
        reception(self.millington_db(distance_km, |along_km| sea_fraction(place_at(along_km))))
    }

    /// Whether both antennas are vertically polarised, so that the wave clings to the ground.
    pub fn is_vertical(&self) -> bool {
        self.stations.tx_antenna.is_vertical() && self.stations.rx_antenna.is_vertical()
    }

    fn table(&self, index: usize) -> &Attenuation {
        // Equal grounds share the first one's table.
        let wanted = self.grounds[index].0;
        let (ground, table) =
            self.grounds.iter().find(|other| other.0 == wanted).unwrap_or(&self.grounds[index]);
        table.get_or_init(|| Attenuation::new(*ground, self.frequency_mhz))
    }

    /// Each section adds what its own ground would lose over that stretch of a uniform path. The
    /// sums from the two ends are averaged. A section on a coast is part sea and part land.
    fn millington_db(&self, distance_km: f64, sea_share_at: impl Fn(f64) -> f64) -> f64 {
        let edges_km: [f64; SECTIONS + 1] = std::array::from_fn(|edge| {
            distance_km * (1.0 - (PI * edge as f64 / SECTIONS as f64).cos()) / 2.0
        });
        let places = edges_km.map(|edge_km| self.curvature.locate(edge_km));
        let tables = [SEA, TX_LAND, RX_LAND].map(|ground| self.table(ground));
        let sections = (0..SECTIONS).map(|section| {
            let both_ways_db = |ground: usize| {
                let across = |first: usize| {
                    tables[ground].db(places[first + 1]) - tables[ground].db(places[first])
                };
                f64::midpoint(across(section), across(SECTIONS - 1 - section))
            };
            let sea = sea_share_at(f64::midpoint(edges_km[section], edges_km[section + 1]));
            let land = if section < SECTIONS / 2 { TX_LAND } else { RX_LAND };
            sea * both_ways_db(SEA) + (1.0 - sea) * both_ways_db(land)
        });
        sections.sum()
    }
}
