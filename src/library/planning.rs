//! Typed requests for links, forecasts, networks and coverage.

use jiff::Timestamp;
use serde_json::json;

use super::request::Request;
use super::values::{Antenna, Location, Site, number, numbers};
use crate::predict::{
    CoverageResponse, ForecastResponse, LinkResponse, NetworkResponse, PlanningResponse,
    StationResponse,
};
use crate::radio::request::{NoiseEnvironment, SignalType};

impl Request<LinkResponse> {
    /// How a circuit works at one instant.
    pub fn link(tx: impl Into<Location>, rx: impl Into<Location>, time: Timestamp) -> Self {
        Self::at_time(time).set("tx", tx.into().0).set("rx", rx.into().0)
    }

    /// False leaves out the rays that are homed on the receiver, which is several times quicker.
    pub fn paths(self, with_paths: bool) -> Self {
        self.set("paths", with_paths.into())
    }

    /// True gives each path its Doppler shift.
    pub fn doppler(self, with_doppler: bool) -> Self {
        self.set("doppler", with_doppler.into())
    }
}

impl Request<ForecastResponse> {
    /// How a circuit works hour by hour, from `start`.
    pub fn forecast(tx: impl Into<Location>, rx: impl Into<Location>, start: Timestamp) -> Self {
        Self::at_time(start).set("tx", tx.into().0).set("rx", rx.into().0)
    }

    /// How many hours to give; 24 by default.
    pub fn hours(self, hours: usize) -> Self {
        self.set("hours", hours.into())
    }

    /// False leaves out the rays that are homed on the receiver, which is several times quicker.
    pub fn paths(self, with_paths: bool) -> Self {
        self.set("paths", with_paths.into())
    }
}

impl Request<NetworkResponse> {
    /// How one station works with each of many sites.
    pub fn network(
        tx: impl Into<Location>,
        sites: impl IntoIterator<Item = Site>,
        time: Timestamp,
    ) -> Self {
        let sites = sites.into_iter().map(|site| site.0).collect();
        Self::at_time(time).set("tx", tx.into().0).set("sites", sites)
    }

    /// How many hours to give; 1 by default.
    pub fn hours(self, hours: usize) -> Self {
        self.set("hours", hours.into())
    }
}

impl Request<CoverageResponse> {
    /// Reception over the area round a transmitter.
    pub fn coverage(tx: impl Into<Location>, frequency_mhz: f64, time: Timestamp) -> Self {
        Self::at_time(time).set("tx", tx.into().0).set("frequency_mhz", number(frequency_mhz))
    }

    /// The radius of the area; 5000 km by default.
    pub fn max_range_km(self, range_km: f64) -> Self {
        self.set("max_range_km", number(range_km))
    }

    /// The size of a cell; by default 2°, or less in a small area.
    pub fn grid_deg(self, size_deg: f64) -> Self {
        self.set("grid_deg", number(size_deg))
    }
}

impl Request<StationResponse> {
    /// How the station of a log does against the prediction. `log` is the text of the file.
    pub fn station(log: &str) -> Self {
        Self::with_fields(json!({"reports": log}))
    }

    /// The station's call sign; by default the one that is in most reports.
    pub fn id(self, id: &str) -> Self {
        self.set("id", id.into())
    }

    /// The antenna that it is believed to have; isotropic by default.
    pub fn antenna(self, antenna: Antenna) -> Self {
        self.set("antenna", antenna.0)
    }
}

/// The stations and the signal of a link, forecast, network or coverage request.
impl<R: PlanningResponse> Request<R> {
    /// By default one in each amateur band from 80 to 10 m. A coverage map takes only one.
    pub fn frequencies_mhz(self, frequencies_mhz: impl IntoIterator<Item = f64>) -> Self {
        self.set("frequency_mhz", numbers(frequencies_mhz))
    }

    /// The power into the transmitting antenna; 100 W by default.
    pub fn power_w(self, power_w: f64) -> Self {
        self.set("power_w", number(power_w))
    }

    /// The transmitting antenna; isotropic by default.
    pub fn tx_antenna(self, antenna: Antenna) -> Self {
        self.set("tx_antenna", antenna.0)
    }

    /// The receiving antenna; isotropic by default.
    pub fn rx_antenna(self, antenna: Antenna) -> Self {
        self.set("rx_antenna", antenna.0)
    }

    /// The man-made noise at the receiver; residential by default.
    pub fn noise(self, surroundings: NoiseEnvironment) -> Self {
        self.set("noise", json!(surroundings))
    }

    /// What is sent, which sets the bandwidth and the SNR needed; SSB by default.
    pub fn signal(self, signal: SignalType) -> Self {
        self.set("signal", json!(signal))
    }

    /// In place of a [`signal`](Self::signal): the SNR needed, and the bandwidth that it is stated in.
    pub fn required_snr(self, snr_db: f64, bandwidth_hz: f64) -> Self {
        let signal =
            json!({"required_snr_db": number(snr_db), "bandwidth_hz": number(bandwidth_hz)});
        self.set("signal", signal)
    }

    /// The reliability at which a frequency counts as usable; 0.5 by default.
    pub fn required_reliability(self, reliability: f64) -> Self {
        self.set("required_reliability", number(reliability))
    }

    /// The lowest launch elevation that the transmitter's horizon allows; 0° by default.
    pub fn min_elevation_deg(self, elevation_deg: f64) -> Self {
        self.set("min_elevation_deg", number(elevation_deg))
    }

    /// The text of a log of reception reports, which correct the prediction. For one that does not say
    /// whose it is, [`set`](Self::set) `reports` to `{"text", "at", "id"}`.
    pub fn reports(self, text: &str) -> Self {
        self.set("reports", text.into())
    }

    /// Which sender of the reports the transmitter is, so that what was learnt of it applies.
    pub fn tx_id(self, id: &str) -> Self {
        self.set("tx_id", id.into())
    }

    /// The same for the receiver.
    pub fn rx_id(self, id: &str) -> Self {
        self.set("rx_id", id.into())
    }

    /// The lowest elevation that the receiver's horizon allows; 0° by default.
    pub fn rx_min_elevation_deg(self, elevation_deg: f64) -> Self {
        self.set("rx_min_elevation_deg", number(elevation_deg))
    }
}
