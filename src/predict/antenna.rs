//! The gain of one antenna in every direction, as the planning requests use it.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::input::{Frequencies, Sweep};
use crate::math::rounded;
use crate::radio::antenna::AimedAntenna;
use crate::radio::request::Antenna;
use crate::{Error, Result, Warning};

/// The 20 m band, which is near the middle of HF.
const USUAL_MHZ: f64 = 14.1;
/// As fine as the tables of most pattern files.
const AZIMUTH_STEP_DEG: usize = 5;

/// A request for the pattern of an antenna.
#[derive(Debug, Deserialize, ToSchema)]
pub struct AntennaRequest {
    /// An antenna, as for `tx_antenna`.
    antenna: Antenna,
    /// One frequency, or a band such as "20m". The default is 14.1, or the middle of a table that
    /// does not serve that.
    frequency_mhz: Option<Frequencies>,
    /// In place of `frequency_mhz`.
    #[schema(value_type = Option<f64>, minimum = 100, maximum = 300000)]
    frequency_khz: Option<Sweep>,
}

/// The pattern of an antenna when it transmits.
#[derive(Debug, Clone, Serialize, ToSchema)]
pub struct AntennaResponse {
    /// The frequency.
    frequency_mhz: f64,
    /// The frequencies that a table serves. Absent if the antenna serves them all.
    #[serde(skip_serializing_if = "Option::is_none")]
    serves: Option<ServedBand>,
    /// The direction of the greatest gain; the first, if several are equal.
    peak: AntennaPeak,
    /// Clockwise from the other end of the circuit, or from north if the antenna has a `bearing_deg`.
    azimuth_deg: Vec<f64>,
    /// From the horizon to the zenith.
    elevation_deg: Vec<f64>,
    /// Indexed `[azimuth][elevation]`, with the effect of the ground.
    gain_dbi: Vec<Vec<f64>>,
    /// Caveats.
    pub warnings: Vec<Warning>,
}

/// The frequencies at which an antenna may be used.
#[derive(Debug, Clone, Copy, Serialize, ToSchema)]
pub struct ServedBand {
    /// The lowest.
    from_mhz: f64,
    /// The highest.
    to_mhz: f64,
}

/// The direction of an antenna's greatest gain.
#[derive(Debug, Clone, Copy, Serialize, ToSchema)]
pub struct AntennaPeak {
    /// One of the answer's azimuths.
    azimuth_deg: f64,
    /// One of its elevations.
    elevation_deg: f64,
    /// The gain there.
    gain_dbi: f64,
}

impl AntennaRequest {
    pub fn answer(self) -> Result<AntennaResponse> {
        let field = if self.frequency_khz.is_some() { "frequency_khz" } else { "frequency_mhz" };
        let asked_mhz = match Frequencies::in_mhz(self.frequency_mhz, self.frequency_khz)? {
            Some(sweep) if sweep.count() != 1.0 => {
                return Err(Error::invalid(field, "must be one frequency: a pattern is for one"));
            }
            Some(sweep) => sweep.frequencies_mhz()?,
            None => Vec::new(),
        };
        let antenna = self.antenna.resolve("antenna", &asked_mhz)?;
        let frequency_mhz = asked_mhz.first().copied().unwrap_or_else(|| default_mhz(&antenna));

        let azimuth_deg: Vec<f64> = (0..360).step_by(AZIMUTH_STEP_DEG).map(f64::from).collect();
        let elevation_deg: Vec<f64> = (0..=90).map(f64::from).collect();
        let mut peak =
            AntennaPeak { azimuth_deg: 0.0, elevation_deg: 0.0, gain_dbi: f64::NEG_INFINITY };
        let mut gain_at = |azimuth_deg: f64, elevation_deg: f64| {
            let radiation = antenna.radiation(frequency_mhz, azimuth_deg, elevation_deg, 0.0);
            let gain_dbi = rounded(radiation.gain_dbi, 2);
            if gain_dbi > peak.gain_dbi {
                peak = AntennaPeak { azimuth_deg, elevation_deg, gain_dbi };
            }
            gain_dbi
        };
        let gain_dbi = azimuth_deg
            .iter()
            .map(|&azimuth| elevation_deg.iter().map(|&up| gain_at(azimuth, up)).collect())
            .collect();
        let (from_mhz, to_mhz) = antenna.band_mhz().into_inner();
        Ok(AntennaResponse {
            frequency_mhz,
            serves: to_mhz.is_finite().then_some(ServedBand { from_mhz, to_mhz }),
            peak,
            azimuth_deg,
            elevation_deg,
            gain_dbi,
            warnings: antenna.warnings.to_vec(),
        })
    }
}

fn default_mhz(antenna: &AimedAntenna) -> f64 {
    let band = antenna.band_mhz();
    if band.contains(&USUAL_MHZ) {
        USUAL_MHZ
    } else {
        rounded((band.start() * band.end()).sqrt(), 3)
    }
}
