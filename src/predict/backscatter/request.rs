//! The fields of a backscatter request, and their checks.

use serde::Deserialize;
use utoipa::ToSchema;

use crate::earth::EarthShape;
use crate::input::{Frequencies, Sweep, within};
use crate::predict::planning::hour_count;
use crate::predict::trace::Modes;
use crate::predict::{CommonFields, RadioFields};
use crate::propagation::RangeGates;
use crate::radio::horizon::HorizonChoice;
use crate::radio::request::Antenna;
use crate::warning::unused;
use crate::{Error, Result, Warning};

/// The band of a typical sounder.
const USUAL_SWEEP_MHZ: Sweep = Sweep::Range { from: 5.0, to: 30.0, step: 0.25 };

/// A request for the echoes that land and sea return to a radar at `tx`.
#[derive(Debug, Deserialize, ToSchema)]
pub struct BackscatterRequest {
    /// The direction in which the radar looks. Without it, that of `rx`.
    #[schema(minimum = -360, maximum = 360)]
    azimuth_deg: Option<f64>,
    /// Frequencies: a number, a band such as "20m", an array or {"from", "to", "step"}. The default
    /// is 5 to 30 MHz in steps of 0.25.
    frequency_mhz: Option<Frequencies>,
    /// In place of `frequency_mhz`.
    frequency_khz: Option<Sweep>,
    /// How long to go on sounding, from `time`.
    #[schema(minimum = 1, maximum = 168, default = 1)]
    hours: Option<usize>,
    /// The time from one sounding to the next.
    #[schema(minimum = 0.1, maximum = 1440, default = 60)]
    step_min: Option<f64>,
    /// The group range of the last gate, one way.
    #[schema(minimum = 500, maximum = 15000, default = 5000)]
    max_range_km: Option<f64>,
    /// The width of a range gate. The power in a gate grows in proportion.
    #[schema(minimum = 1, maximum = 500, default = 20)]
    range_step_km: Option<f64>,
    /// The width of the sector whose echoes are counted. The power grows in proportion, since the
    /// whole sector has the ionosphere, the ground and the gains of `azimuth_deg`.
    #[schema(minimum = 0.1, maximum = 360, default = 10)]
    beamwidth_deg: Option<f64>,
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
    /// The transmitting antenna; isotropic by default. Without a bearing it points along `azimuth_deg`.
    tx_antenna: Option<Antenna>,
    /// The same for the receiving antenna, which is also at `tx`.
    rx_antenna: Option<Antenna>,
    /// The magneto-ionic modes. The default is `O` and `X`; `none` cannot go with them.
    mode: Option<Modes>,
    /// The most hops on the way out, and on the way back.
    #[schema(minimum = 1, maximum = 8, default = 2)]
    max_hops: Option<usize>,
    /// The lowest elevation that the radar's horizon allows; 0 by default.
    min_elevation_deg: Option<HorizonChoice>,
}

/// A request's own fields, checked.
pub struct Sounding {
    pub azimuth_deg: Option<f64>,
    pub sweep_mhz: Sweep,
    pub times: usize,
    pub step_min: f64,
    pub gates: RangeGates,
    pub beamwidth_deg: f64,
    pub max_hops: usize,
    pub radio: RadioFields,
    pub warnings: Vec<Warning>,
}

impl BackscatterRequest {
    /// Also takes out of `common` a receiver that is not used.
    pub(super) fn check(self, common: &mut CommonFields) -> Result<Sounding> {
        let azimuth_deg =
            self.azimuth_deg.map(|deg| within("azimuth_deg", deg, -360.0..=360.0)).transpose()?;
        if azimuth_deg.is_none() && common.rx.is_none() && common.environment_id.is_none() {
            let message = "is required: the direction in which the radar looks, clockwise from \
                           north. An `rx` to look towards may stand in its place";
            return Err(Error::invalid("azimuth_deg", message));
        }
        if common.take_both_ways() {
            return Err(Error::invalid("path", "must be `short` or `long`: a radar looks one way"));
        }
        let span_min = 60.0 * hour_count(self.hours.unwrap_or(1))? as f64;
        let step_min = within("step_min", self.step_min.unwrap_or(60.0), 0.1..=1440.0)?;
        let range_km =
            within("max_range_km", self.max_range_km.unwrap_or(5000.0), 500.0..=15_000.0)?;
        let width_km = within("range_step_km", self.range_step_km.unwrap_or(20.0), 1.0..=500.0)?;
        let max_hops = within("max_hops", self.max_hops.unwrap_or(2) as f64, 1.0..=8.0)? as usize;
        let beamwidth_deg =
            within("beamwidth_deg", self.beamwidth_deg.unwrap_or(10.0), 0.1..=360.0)?;

        let times = steps_to_cover(span_min, step_min);
        let idle = [
            (common.rx.take_if(|_| azimuth_deg.is_some()).is_some())
                .then(|| unused("rx", "the radar receives at `tx`, and looks along `azimuth_deg`")),
            (self.step_min.is_some() && times == 1)
                .then(|| unused("step_min", "`hours` ends before the second sounding")),
            common.smoothing.as_ref().map(|_| unused("smoothing", "the lattice needs no fit")),
            (common.earth == Some(EarthShape::Wgs84))
                .then(|| unused("earth", "the lattice is traced over a sphere")),
        ];
        let raised = common.unused_heights("backscatter is worked out on the ground");
        let sweep_mhz = Frequencies::in_mhz(self.frequency_mhz, self.frequency_khz)?;
        Ok(Sounding {
            azimuth_deg: azimuth_deg.map(|deg| deg.rem_euclid(360.0)),
            sweep_mhz: sweep_mhz.unwrap_or(USUAL_SWEEP_MHZ),
            times,
            step_min,
            gates: RangeGates { width_km, count: steps_to_cover(range_km, width_km) },
            beamwidth_deg,
            max_hops,
            radio: RadioFields {
                power_w: self.power_w,
                power_kw: self.power_kw,
                power_dbm: self.power_dbm,
                power_dbw: self.power_dbw,
                tx_antenna: self.tx_antenna,
                rx_antenna: self.rx_antenna,
                mode: self.mode,
                min_elevation_deg: self.min_elevation_deg,
                ..RadioFields::default()
            },
            warnings: idle.into_iter().flatten().chain(raised).collect(),
        })
    }
}

/// The allowance stops rounding in the quotient from adding a step.
fn steps_to_cover(span: f64, step: f64) -> usize {
    (span / step - 1e-9).ceil() as usize
}
