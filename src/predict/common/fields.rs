//! The fields that all requests share.

use serde::Deserialize;
use utoipa::ToSchema;

use super::ionosphere::ModelChoice;
use super::observations::ObservationFields;
use super::smoothing::SmoothingFields;
use super::waves::WaveRequest;
use super::xray::XrayFlux;
use crate::Warning;
use crate::earth::{EarthShape, Way};
use crate::input::{ApIndex, BySign, Kp, Place, Time};
use crate::ionosphere::CustomIonosphere;
use crate::smoothing::Method;
use crate::warning::unused;

/// Which way round the Earth is asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum WayChoice {
    Short,
    Long,
    Both,
}

impl From<Way> for WayChoice {
    fn from(way: Way) -> Self {
        if way == Way::Long { Self::Long } else { Self::Short }
    }
}

/// Where, when, and through which ionosphere.
#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
#[schema(as = Scene)]
pub struct CommonFields {
    /// The transmitter.
    pub tx: Option<Place>,
    /// The receiver.
    pub rx: Option<Place>,
    /// The `short` (default) or the `long` way round to `rx`. A link, a forecast or a network also
    /// takes `both`, and gives the better way at each frequency.
    pub path: Option<WayChoice>,
    /// The figure of the Earth: `sphere` (default) or `wgs84`.
    pub earth: Option<EarthShape>,
    /// The instant. An analytic medium needs none.
    pub time: Option<Time>,
    /// The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
    /// it up if it is left out, and likewise `kp`, `ap`, `by`, `xray_w_m2` and `protons_pfu`.
    #[schema(minimum = 50, maximum = 500)]
    pub f107: Option<f64>,
    /// In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
    /// 1). For today's numbers use `sunspot_number_v2`.
    #[schema(minimum = 0, maximum = 400)]
    pub sunspot_number: Option<f64>,
    /// In place of `f107`: the 12-month smoothed number as SILSO has published it since July 2015.
    #[schema(minimum = 0, maximum = 570)]
    pub sunspot_number_v2: Option<f64>,
    /// Geomagnetic activity. The default is 2, with a warning.
    pub kp: Option<Kp>,
    /// Recent geomagnetic activity, which improves the storm term.
    pub ap: Option<ApIndex>,
    /// The sign of By, for the high-latitude models.
    pub by: Option<BySign>,
    /// Ionosonde soundings, which correct `global` and `blended`. Those within 8 days of `time`
    /// are used.
    #[schema(max_items = 100_000)]
    pub observations: Option<Vec<ObservationFields>>,
    /// On a server that has ionosondes, a request without `observations` uses their last week of
    /// soundings. Send false to do without them.
    pub ionosondes: Option<bool>,
    /// A flare, which absorbs on the day side in `global` and `blended`.
    pub xray_w_m2: Option<XrayFlux>,
    /// The flux of solar protons above 10 MeV, which absorb in the polar caps of those models.
    #[schema(minimum = 0, maximum = 1_000_000)]
    pub protons_pfu: Option<f64>,
    /// The model of the ionosphere.
    pub ionosphere: Option<ModelChoice>,
    /// How the sampled model is fitted for the tracer.
    pub smoothing: Option<SmoothingFields>,
    /// The `environment.id` of an earlier answer. It stands in for all the other shared fields.
    #[schema(pattern = "^[0-9a-f]{32}$")]
    pub environment_id: Option<String>,
    /// A model in code, which only a typed request can bring.
    #[serde(skip)]
    pub custom: Option<CustomIonosphere>,
}

impl CommonFields {
    /// Whether both ways round were asked for. If so, the fields are left with the short one.
    pub fn take_both_ways(&mut self) -> bool {
        let is_both = self.path == Some(WayChoice::Both);
        self.path = if is_both { Some(WayChoice::Short) } else { self.path };
        is_both
    }

    pub fn waves(&self) -> &[WaveRequest] {
        self.ionosphere.as_ref().map_or(&[], ModelChoice::waves)
    }

    /// The warnings for a job that has no use for the heights of the ends.
    pub fn unused_heights(&self, reason: &str) -> Vec<Warning> {
        let ends = [("tx.height_km", self.tx), ("rx.height_km", self.rx)];
        let raised = ends.iter().filter(|(_, end)| end.is_some_and(|end| end.height_km > 0.0));
        raised.map(|(field, _)| unused(field, reason)).collect()
    }

    /// Makes `method` the smoothing method unless the request chose one.
    pub fn default_method(&mut self, method: Method) {
        if self.environment_id.is_none()
            && !matches!(self.ionosphere, Some(ModelChoice::Analytic(_)))
        {
            self.smoothing.get_or_insert_default().method.get_or_insert(method);
        }
    }

    /// The names of the fields about the ionosphere that were sent.
    pub fn given(&self) -> Vec<&'static str> {
        let fields = [
            ("time", self.time.is_some()),
            ("f107", self.f107.is_some()),
            ("sunspot_number", self.sunspot_number.is_some()),
            ("sunspot_number_v2", self.sunspot_number_v2.is_some()),
            ("kp", self.kp.is_some()),
            ("ap", self.ap.is_some()),
            ("by", self.by.is_some()),
            ("observations", self.observations.as_ref().is_some_and(|all| !all.is_empty())),
            ("ionosondes", self.ionosondes.is_some()),
            ("xray_w_m2", self.xray_w_m2.is_some()),
            ("protons_pfu", self.protons_pfu.is_some()),
            ("ionosphere", self.ionosphere.is_some() || self.custom.is_some()),
            ("smoothing", self.smoothing.is_some()),
        ];
        fields.into_iter().filter_map(|(name, given)| given.then_some(name)).collect()
    }
}
