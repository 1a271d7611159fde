//! The lowest usable frequency.

use super::reception::Reception;
use crate::math::find_root;
use crate::radio::antenna::AimedAntenna;

/// Chosen: the LUF is sought from the foot of the HF band. With a line of sight no MUF ends the search.
const LOWEST_MHZ: f64 = 2.0;
const HIGHEST_MHZ: f64 = 300.0;

/// Chosen: absorption goes as 1/f², so a lack of L dB shrinks by about 2L for each unit of ln f. The
/// noise, the antennas and the loss that the signal can bear seldom add more than this. So a stride
/// of L/(2L + this) does not pass over a usable band.
const STEEPEST_GAIN_DB: f64 = 60.0;

/// Chosen: a usable band that is narrower than this in ln f may be missed.
const LEAST_STRIDE: f64 = 0.1;

/// Chosen: the search ends this near the required SNR, which is 0.002 in the reliability.
const SETTLED_DB: f64 = 0.04;

impl Reception<'_> {
    /// The lowest frequency that has the required reliability: up to the MUF, unless there is a line
    /// of sight.
    pub fn luf_mhz(&self, muf_mhz: f64) -> Option<f64> {
        let stations = self.stations;
        let top_mhz = self.circuit.path.line_of_sight.map_or(muf_mhz, |_| HIGHEST_MHZ);
        // A table of gains says nothing outside its band.
        let bands_mhz = [&stations.tx_antenna, &stations.rx_antenna].map(AimedAntenna::band_mhz);
        let lowest_mhz = bands_mhz.iter().fold(LOWEST_MHZ, |mhz, band| band.start().max(mhz));
        let top_mhz = bands_mhz.iter().fold(top_mhz, |mhz, band| band.end().min(mhz));
        if lowest_mhz > top_mhz {
            return None;
        }
        let margin_db = |mhz: f64| {
            self.assess(mhz).snr.reached_dbhz(stations.required_reliability)
                - stations.requirement.snr_dbhz
        };
        let mut low = (lowest_mhz, margin_db(lowest_mhz));
        if low.1 >= 0.0 {
            return Some(low.0);
        }
        while low.0 < top_mhz {
            let stride = (low.1 / (2.0 * low.1 - STEEPEST_GAIN_DB)).max(LEAST_STRIDE);
            let high_mhz = (low.0 * stride.exp()).min(top_mhz);
            let high = (high_mhz, margin_db(high_mhz));
            if high.1 >= 0.0 {
                return Some(find_root(margin_db, low, high, SETTLED_DB));
            }
            low = high;
        }
        None
    }
}
