//! The fields of the planning requests.

use crate::input::{Sweep, within};
use crate::predict::trace::Modes;
use crate::radio::antenna::Antenna;
use crate::radio::noise::NoiseEnvironment;
use crate::radio::signal::Signal;
use crate::radio::station::Stations;
use crate::{Error, Result};

/// Declares a planning request: its own fields, and then those of [`RadioFields`].
macro_rules! planning_request {
    ($(#[$meta:meta])* pub struct $name:ident { $($own:tt)* }) => {
        $(#[$meta])*
        #[derive(Debug, serde::Deserialize, utoipa::ToSchema)]
        pub struct $name {
            $($own)*
            /// The power into the transmitting antenna.
            #[schema(minimum = 0.000001, maximum = 10000000, default = 100)]
            power_w: Option<f64>,
            /// The transmitting antenna; isotropic by default.
            tx_antenna: Option<Antenna>,
            /// The receiving antenna; isotropic by default.
            rx_antenna: Option<Antenna>,
            /// The man-made noise at the receiver; `residential` by default.
            noise: Option<NoiseEnvironment>,
            /// What is sent, which sets the bandwidth and the SNR needed; `ssb` by default.
            signal: Option<Signal>,
            /// The reliability at which a frequency counts as usable, for the LUF.
            #[schema(minimum = 0.01, maximum = 0.99, default = 0.5)]
            required_reliability: Option<f64>,
            /// The magneto-ionic modes. The default is `O` and `X`; `none` cannot go with them.
            mode: Option<Modes>,
            /// The most hops of a path. The default is 8, plus 1 for each 2500 km or part of it.
            #[schema(minimum = 1, maximum = 40)]
            max_hops: Option<usize>,
            /// The lowest launch elevation that the transmitter's horizon allows.
            #[schema(minimum = 0, maximum = 80, default = 0)]
            min_elevation_deg: Option<f64>,
        }

        impl $name {
            pub fn radio(&mut self) -> RadioFields {
                RadioFields {
                    power_w: self.power_w,
                    tx_antenna: self.tx_antenna.take(),
                    rx_antenna: self.rx_antenna.take(),
                    noise: self.noise,
                    signal: self.signal.take(),
                    required_reliability: self.required_reliability,
                    mode: self.mode.take(),
                    max_hops: self.max_hops,
                    min_elevation_deg: self.min_elevation_deg,
                }
            }
        }
    };
}

/// One frequency in each amateur band from 80 to 10 m.
const AMATEUR_BANDS_MHZ: [f64; 9] = [3.6, 5.3, 7.1, 10.1, 14.1, 18.1, 21.1, 24.9, 28.2];

planning_request! {
    /// A request for how a circuit works at one instant.
    pub struct LinkRequest {
        /// Frequencies: a number, an array or {"from", "to", "step"}. The default is one in each
        /// amateur band from 80 to 10 m.
        frequency_mhz: Option<Sweep>,
        /// False leaves out the rays that are homed on the receiver, which is several times quicker.
        /// Every other figure stays the same.
        #[schema(default = true)]
        pub paths: Option<bool>,
    }
}

planning_request! {
    /// A request for how a circuit works hour by hour.
    pub struct ForecastRequest {
        /// Frequencies: a number, an array or {"from", "to", "step"}. The default is one in each
        /// amateur band from 80 to 10 m.
        frequency_mhz: Option<Sweep>,
        /// False leaves out the rays that are homed on the receiver, which is several times quicker.
        /// Every other figure stays the same.
        #[schema(default = true)]
        pub paths: Option<bool>,
        /// How many hours to give, starting at `time`.
        #[schema(minimum = 1, maximum = 168, default = 24)]
        pub hours: Option<usize>,
    }
}

planning_request! {
    /// A request for reception over an area round `tx`.
    pub struct CoverageRequest {
        /// One frequency, from 0.1 to 300 MHz.
        #[schema(value_type = f64, minimum = 0.1, maximum = 300)]
        frequency_mhz: Sweep,
        /// The radius of the area.
        #[schema(minimum = 50, maximum = 20000, default = 5000)]
        pub max_range_km: Option<f64>,
        /// The size of a cell. The default is 2, or less where that would give few cells.
        #[schema(minimum = 0.05, maximum = 30)]
        pub grid_deg: Option<f64>,
    }
}

/// The fields that all planning requests share: the stations, the signal and the limits on the rays.
#[derive(Default)]
pub struct RadioFields {
    pub power_w: Option<f64>,
    pub tx_antenna: Option<Antenna>,
    pub rx_antenna: Option<Antenna>,
    pub noise: Option<NoiseEnvironment>,
    pub signal: Option<Signal>,
    pub required_reliability: Option<f64>,
    pub mode: Option<Modes>,
    pub max_hops: Option<usize>,
    pub min_elevation_deg: Option<f64>,
}

impl RadioFields {
    /// Checks the stations' fields for these frequencies, and takes them out.
    pub fn stations(&mut self, frequencies_mhz: &[f64]) -> Result<Stations> {
        Ok(Stations {
            power_w: within("power_w", self.power_w.unwrap_or(100.0), 1e-6..=1e7)?,
            tx_antenna: self
                .tx_antenna
                .take()
                .unwrap_or_default()
                .resolve("tx_antenna", frequencies_mhz)?,
            rx_antenna: self
                .rx_antenna
                .take()
                .unwrap_or_default()
                .resolve("rx_antenna", frequencies_mhz)?,
            noise: self.noise.unwrap_or_default(),
            requirement: self.signal.take().unwrap_or_default().resolve("signal")?,
            required_reliability: within(
                "required_reliability",
                self.required_reliability.unwrap_or(0.5),
                0.01..=0.99,
            )?,
        })
    }
}

fn sweep_or_bands(sweep: Option<Sweep>) -> Sweep {
    sweep.unwrap_or_else(|| Sweep::Values(AMATEUR_BANDS_MHZ.to_vec()))
}

impl LinkRequest {
    /// The frequencies in MHz, however they were given.
    pub fn frequencies(&mut self) -> Result<Sweep> {
        Ok(sweep_or_bands(self.frequency_mhz.take()))
    }
}

impl ForecastRequest {
    /// The frequencies in MHz, however they were given.
    pub fn frequencies(&mut self) -> Result<Sweep> {
        Ok(sweep_or_bands(self.frequency_mhz.take()))
    }
}

impl CoverageRequest {
    /// The one frequency, however it was given.
    pub fn frequency_mhz(&mut self) -> Result<f64> {
        if self.frequency_mhz.count() != 1.0 {
            let message = "must be one frequency: a map shows only one";
            return Err(Error::invalid("frequency_mhz", message));
        }
        Ok(self.frequency_mhz.frequencies_mhz()?[0])
    }
}
