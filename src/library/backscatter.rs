//! The typed request for backscatter soundings.

use jiff::Timestamp;

use super::request::Request;
use super::values::{Antenna, Location, number, numbers};
use crate::predict::BackscatterResponse;

impl Request<BackscatterResponse> {
    /// The echoes from land and sea, for a radar that looks along an azimuth.
    pub fn backscatter(
        tx: impl Into<Location>,
        azimuth_deg: f64,
        frequencies_mhz: impl IntoIterator<Item = f64>,
        time: Timestamp,
    ) -> Self {
        Self::at_time(time)
            .set("tx", tx.into().0)
            .set("azimuth_deg", number(azimuth_deg))
            .set("frequency_mhz", numbers(frequencies_mhz))
    }

    /// Sounds every `step_min` for so many hours. By default there is one sounding.
    pub fn repeated(self, step_min: f64, hours: usize) -> Self {
        self.set("step_min", number(step_min)).set("hours", hours.into())
    }

    /// The power, and the antennas that transmit and receive; by default 100 W, and isotropic.
    pub fn radar(self, power_w: f64, tx_antenna: Antenna, rx_antenna: Antenna) -> Self {
        self.set("power_w", number(power_w))
            .set("tx_antenna", tx_antenna.0)
            .set("rx_antenna", rx_antenna.0)
    }
}
