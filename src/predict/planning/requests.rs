//! The fields of the planning requests.

use super::reports::ReportChoice;
use super::sites::Sites;
use crate::input::planner_deck::PlannerDeck;
use crate::input::{Frequencies, Sweep, within};
use crate::math::significant;
use crate::predict::trace::Modes;
use crate::radio::horizon::HorizonChoice;
use crate::radio::request::{Antenna, NoiseChoice, Signal};
use crate::radio::station::Stations;
use crate::reports::{ReportsField, StationId};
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
            /// In place of `power_w`.
            #[schema(minimum = 0.000000001, maximum = 10000)]
            power_kw: Option<f64>,
            /// In place of `power_w`.
            #[schema(minimum = -30, maximum = 100)]
            power_dbm: Option<f64>,
            /// In place of `power_w`.
            #[schema(minimum = -60, maximum = 70)]
            power_dbw: Option<f64>,
            /// The transmitting antenna; isotropic by default.
            tx_antenna: Option<Antenna>,
            /// The receiving antenna; isotropic by default.
            rx_antenna: Option<Antenna>,
            /// The man-made noise at the receiver: a name, or dBW/Hz at 3 MHz; `residential` by default.
            noise: Option<NoiseChoice>,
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
            #[schema(default = 0)]
            min_elevation_deg: Option<HorizonChoice>,
            /// The same for the rays that arrive at the receiver.
            #[schema(default = 0)]
            rx_min_elevation_deg: Option<HorizonChoice>,
            /// Reception reports, which correct the prediction. They take the place of the server's, so
            /// `[]` means none. The limit is 200,000.
            reports: Option<ReportsField>,
            /// Which sender of the reports the transmitter is, so that what was learnt of it applies.
            #[schema(value_type = Option<String>)]
            tx_id: Option<StationId>,
            /// The same for the receiver.
            #[schema(value_type = Option<String>)]
            rx_id: Option<StationId>,
        }

        impl $name {
            pub fn radio(&mut self) -> RadioFields {
                RadioFields {
                    power_w: self.power_w,
                    power_kw: self.power_kw,
                    power_dbm: self.power_dbm,
                    power_dbw: self.power_dbw,
                    tx_antenna: self.tx_antenna.take(),
                    rx_antenna: self.rx_antenna.take(),
                    noise: self.noise,
                    signal: self.signal.take(),
                    required_reliability: self.required_reliability,
                    mode: self.mode.take(),
                    max_hops: self.max_hops,
                    min_elevation_deg: self.min_elevation_deg.take(),
                    rx_min_elevation_deg: self.rx_min_elevation_deg.take(),
                    reports: ReportChoice { reports: self.reports.take(), ids: [self.tx_id.take(), self.rx_id.take()] },
                }
            }
        }
    };
}

/// One frequency in each amateur band from 80 to 10 m.
pub const AMATEUR_BANDS_MHZ: [f64; 9] = [3.6, 5.3, 7.1, 10.1, 14.1, 18.1, 21.1, 24.9, 28.2];

planning_request! {
    /// A request for how a circuit works at one instant.
    pub struct LinkRequest {
        /// Frequencies: a number, a band such as "20m", an array or {"from", "to", "step"}. The
        /// default is one in each amateur band from 80 to 10 m.
        frequency_mhz: Option<Frequencies>,
        /// In place of `frequency_mhz`.
        frequency_khz: Option<Sweep>,
        /// False leaves out the rays that are homed on the receiver, which is several times quicker.
        /// Every other figure stays the same.
        #[schema(default = true)]
        pub paths: Option<bool>,
        /// True gives each path its `doppler_hz`, from the model's change with time.
        #[schema(default = false)]
        pub doppler: Option<bool>,
    }
}

planning_request! {
    /// A request for how a circuit works hour by hour.
    pub struct ForecastRequest {
        /// Frequencies: a number, a band such as "20m", an array or {"from", "to", "step"}. The
        /// default is one in each amateur band from 80 to 10 m.
        frequency_mhz: Option<Frequencies>,
        /// In place of `frequency_mhz`.
        frequency_khz: Option<Sweep>,
        /// False leaves out the rays that are homed on the receiver, which is several times quicker.
        /// Every other figure stays the same.
        #[schema(default = true)]
        pub paths: Option<bool>,
        /// How many hours to give, starting at `time`.
        #[schema(minimum = 1, maximum = 168, default = 24)]
        pub hours: Option<usize>,
        /// The text of a VOACAP deck or of an input file of ITURHFProp, which gives every field that
        /// is not sent. That text alone may also be the whole body.
        #[schema(value_type = Option<String>)]
        pub deck: Option<PlannerDeck>,
    }
}

planning_request! {
    /// A request for how one station, `tx`, works with each of many sites.
    pub struct NetworkRequest {
        /// The other ends: an array of sites, or the text of a CSV file that lists them.
        pub sites: Sites,
        /// The frequencies of every site that has none of its own. The default is one in each
        /// amateur band from 80 to 10 m.
        frequency_mhz: Option<Frequencies>,
        /// In place of `frequency_mhz`.
        frequency_khz: Option<Sweep>,
        /// A network has no paths, so true only draws a warning.
        #[schema(default = false)]
        pub paths: Option<bool>,
        /// How many hours to give, starting at `time`.
        #[schema(minimum = 1, maximum = 168, default = 1)]
        pub hours: Option<usize>,
    }
}

planning_request! {
    /// A request for reception over an area round `tx`.
    pub struct CoverageRequest {
        /// One frequency, from 0.1 to 300 MHz, or a band such as "20m". It or `frequency_khz` is required.
        frequency_mhz: Option<Frequencies>,
        /// In place of `frequency_mhz`.
        #[schema(value_type = Option<f64>, minimum = 100, maximum = 300000)]
        frequency_khz: Option<Sweep>,
        /// The radius of the area.
        #[schema(minimum = 50, maximum = 20000, default = 5000)]
        pub max_range_km: Option<f64>,
        /// The size of a cell. The default is 2, or less where that would give few cells.
        #[schema(minimum = 0.05, maximum = 30)]
        pub grid_deg: Option<f64>,
    }
}

/// The fields that all planning requests share: the stations, the signal and the limits on the rays.
#[derive(Debug, Clone, Default)]
pub struct RadioFields {
    pub power_w: Option<f64>,
    pub power_kw: Option<f64>,
    pub power_dbm: Option<f64>,
    pub power_dbw: Option<f64>,
    pub tx_antenna: Option<Antenna>,
    pub rx_antenna: Option<Antenna>,
    pub noise: Option<NoiseChoice>,
    pub signal: Option<Signal>,
    pub required_reliability: Option<f64>,
    pub mode: Option<Modes>,
    pub max_hops: Option<usize>,
    pub min_elevation_deg: Option<HorizonChoice>,
    pub rx_min_elevation_deg: Option<HorizonChoice>,
    pub reports: ReportChoice,
}

impl RadioFields {
    /// Whether neither antenna was given. Ask before [`Self::stations`] takes them out.
    pub fn has_default_antennas(&self) -> bool {
        self.tx_antenna.is_none() && self.rx_antenna.is_none()
    }

    /// The power, from whichever one of its fields was given.
    fn checked_power_w(&self) -> Result<f64> {
        let from_dbw = |dbw: f64| 10f64.powf(dbw / 10.0);
        let fields = [
            self.power_w.map(|w| ("power_w", w, 1e-6..=1e7, w)),
            self.power_kw.map(|kw| ("power_kw", kw, 1e-9..=1e4, significant(kw * 1e3, 12))),
            self.power_dbm.map(|dbm| ("power_dbm", dbm, -30.0..=100.0, from_dbw(dbm - 30.0))),
            self.power_dbw.map(|dbw| ("power_dbw", dbw, -60.0..=70.0, from_dbw(dbw))),
        ];
        let mut given = fields.into_iter().flatten();
        let Some((name, value, range, power_w)) = given.next() else { return Ok(100.0) };
        if let Some((other, ..)) = given.next() {
            return Err(Error::invalid(other, format!("give this or `{name}`, not both")));
        }
        within(name, value, range).map(|_| power_w)
    }

    /// Checks the stations' fields for these frequencies, and takes them out.
    pub fn stations(&mut self, frequencies_mhz: &[f64]) -> Result<Stations> {
        Ok(Stations {
            power_w: self.checked_power_w()?,
            tx_antenna: self
                .tx_antenna
                .take()
                .unwrap_or_default()
                .resolve("tx_antenna", frequencies_mhz)?,
            rx_antenna: self
                .rx_antenna
                .take()
                .unwrap_or_default()
                .resolve("rx_antenna", frequencies_mhz)?
                .receiving(),
            noise: self.noise.unwrap_or_default().resolve("noise")?,
            requirement: self.signal.take().unwrap_or_default().resolve("signal")?,
            required_reliability: within(
                "required_reliability",
                self.required_reliability.unwrap_or(0.5),
                0.01..=0.99,
            )?,
        })
    }
}

/// The frequencies in MHz of a request that has the amateur bands as its default.
fn frequencies_or_bands(mhz: Option<Frequencies>, khz: Option<Sweep>) -> Result<Sweep> {
    let given = Frequencies::in_mhz(mhz, khz)?;
    Ok(given.unwrap_or_else(|| Sweep::Values(AMATEUR_BANDS_MHZ.to_vec())))
}

impl LinkRequest {
    /// The frequencies in MHz, however they were given.
    pub fn frequencies(&mut self) -> Result<Sweep> {
        frequencies_or_bands(self.frequency_mhz.take(), self.frequency_khz.take())
    }
}

impl ForecastRequest {
    /// The frequencies in MHz, however they were given.
    pub fn frequencies(&mut self) -> Result<Sweep> {
        frequencies_or_bands(self.frequency_mhz.take(), self.frequency_khz.take())
    }
}

impl NetworkRequest {
    /// The frequencies in MHz, if any were given.
    pub fn frequencies(&mut self) -> Result<Option<Sweep>> {
        Frequencies::in_mhz(self.frequency_mhz.take(), self.frequency_khz.take())
    }
}

impl CoverageRequest {
    /// The one frequency, however it was given.
    pub fn frequency_mhz(&mut self) -> Result<f64> {
        let field = if self.frequency_khz.is_some() { "frequency_khz" } else { "frequency_mhz" };
        let sweep = Frequencies::required(self.frequency_mhz.clone(), self.frequency_khz.clone())?;
        if sweep.count() != 1.0 {
            let message = "must be one frequency: a map shows only one";
            return Err(Error::invalid(field, message));
        }
        Ok(sweep.frequencies_mhz()?[0])
    }
}
