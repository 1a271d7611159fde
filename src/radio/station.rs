//! The two ends of a circuit.

use std::sync::Arc;

use super::antenna::{AimedAntenna, AntennaModel};
use super::ground::Surface;
use super::noise::ManMadeNoise;
use super::signal::Requirement;

/// The two ends of a circuit, and what it must carry.
#[derive(Debug, Clone)]
pub struct Stations {
    pub power_w: f64,
    pub tx_antenna: AimedAntenna,
    pub rx_antenna: AimedAntenna,
    pub noise: ManMadeNoise,
    pub requirement: Requirement,
    pub required_reliability: f64,
}

impl Stations {
    /// Between isotropic antennas in residential noise, with a signal that needs 0 dB in 1 Hz.
    pub fn isotropic(power_w: f64) -> Self {
        let antenna = AimedAntenna {
            model: AntennaModel::Fixed(0.0, None),
            bearing_deg: None,
            ground: Surface::LAND,
            warnings: Arc::default(),
        };
        Self {
            power_w,
            tx_antenna: antenna.clone(),
            rx_antenna: antenna,
            noise: ManMadeNoise::RESIDENTIAL,
            requirement: Requirement { snr_dbhz: 0.0, bandwidth_hz: 1.0 },
            required_reliability: 0.5,
        }
    }

    /// The gain of both antennas for a ray along the great circle, given its bearing at each end.
    pub fn gain_db(&self, bearings_deg: [f64; 2], frequency_mhz: f64, elevation_deg: f64) -> f64 {
        let ends = [&self.tx_antenna, &self.rx_antenna].into_iter().zip(bearings_deg);
        ends.map(|(antenna, bearing_deg)| {
            antenna.radiation(frequency_mhz, bearing_deg, elevation_deg, bearing_deg).gain_dbi
        })
        .sum()
    }
}
