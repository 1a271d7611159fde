//! What a request settles to: everything that its ionosphere is made from.

use std::sync::Arc;

use jiff::Timestamp;
use serde::Serialize;
use serde_json::json;
use sha2::{Digest, Sha256};

use super::assimilation::Assimilation;
use super::cache::Weighed;
use super::drivers::drivers_at;
use super::model::{ModelOptions, UnsmoothedModel};
use crate::earth::{Position, Route};
use crate::ionosphere::waves::{WaveTrain, Waves};
use crate::ionosphere::{Drivers, Ionosphere};
use crate::output::hex;
use crate::smoothing::{Footprint, Parameters, Plan};
use crate::space_weather::Lookup;
use crate::{Error, ErrorKind, Result, Warning};

/// The shared fields of a request, checked, with the defaults filled in. The members that are
/// serialized make up the id. The others say where those came from.
#[derive(Clone, Serialize)]
pub struct EnvironmentSpec {
    pub route: Route,
    pub model: ModelOptions,
    /// This, `smoothing` and `plan` are absent for an analytic medium.
    pub drivers: Option<Drivers>,
    /// Travelling disturbances, and the instant that sets their phase.
    pub waves: Option<(Vec<WaveTrain>, Timestamp)>,
    /// The grid of the fit, before it is refined. [`EnvironmentSpec::on_grid`] sets it.
    pub plan: Option<Plan>,
    /// Whether rays get Doppler shifts from the model's change with time. If not, those are zero.
    pub with_doppler: bool,
    #[serde(skip)]
    pub smoothing: Option<Parameters>,
    /// Gives the drivers that the request left out, for any time.
    #[serde(skip)]
    pub lookup: Option<Lookup>,
    /// The source of the soundings in `drivers`.
    #[serde(skip)]
    pub assimilation: Option<Arc<Assimilation>>,
    /// The spec whose id the request gave, and whose fit it therefore uses.
    #[serde(skip)]
    pub named: Option<Arc<Self>>,
    #[serde(skip)]
    pub warnings: Vec<Warning>,
}

impl EnvironmentSpec {
    /// The version is hashed too, since the same inputs may give other numbers after an upgrade.
    pub fn id(&self) -> String {
        hex(&Sha256::digest(json!([env!("CARGO_PKG_VERSION"), self]).to_string())[..16])
    }

    /// The instant, unless the medium is analytic.
    pub fn time(&self) -> Option<Timestamp> {
        self.drivers.as_ref().map(|drivers| drivers.time)
    }

    /// The same at another instant. If that changes the model, a named fit no longer applies.
    pub fn at_time(&self, time: Timestamp) -> Self {
        let mut spec = self.clone();
        if let Some((_, instant)) = &mut spec.waves {
            *instant = time;
            spec.named = None;
        }
        if let Some(drivers) = &mut spec.drivers {
            *drivers = drivers_at(time, drivers, spec.lookup.as_mut());
            spec.named = None;
        }
        spec
    }

    /// The grid that a new fit over `footprint` would have.
    pub fn plan_over(&self, footprint: &Footprint) -> Option<Plan> {
        self.smoothing.as_ref().map(|parameters| Plan::new(footprint, parameters))
    }

    /// The spec of the fit that serves `footprint`, which must be in the frame of `route`. A named
    /// fit keeps its own grid. Nothing that belongs to this one request is kept.
    pub fn on_grid(&self, footprint: &Footprint, most_nodes: usize) -> Self {
        let mut spec = self.named.as_deref().cloned().unwrap_or_else(|| Self {
            plan: self.plan_over(footprint).map(|plan| plan.limited_to(most_nodes)),
            lookup: None,
            warnings: Vec::new(),
            ..self.clone()
        });
        // An analytic medium always gives its Doppler shift.
        spec.with_doppler |= self.with_doppler || spec.plan.is_none();
        spec
    }

    /// Whether a place is over the fit's grid, even if it is beyond the edge of an upload.
    pub fn grid_covers(&self, place: Position) -> bool {
        self.plan.as_ref().is_none_or(|plan| plan.covers(place))
    }

    /// The model, with any waves on it.
    pub fn densities(&self) -> Result<UnsmoothedModel> {
        let calm = match self.model.analytic() {
            Some(analytic) => UnsmoothedModel::Analytic(Box::new(analytic.clone())),
            None => UnsmoothedModel::Sampled(self.ionosphere()?),
        };
        Ok(calm.with_waves(self.waves_now()))
    }

    /// The model without its waves. It must not be an analytic medium.
    pub fn ionosphere(&self) -> Result<Arc<dyn Ionosphere>> {
        self.model.ionosphere(self.required_drivers()?)
    }

    /// For work that an analytic medium never reaches.
    pub fn required_drivers(&self) -> Result<&Drivers> {
        let none = || Error::new(ErrorKind::Internal, "the model has no drivers");
        self.drivers.as_ref().ok_or_else(none)
    }

    pub(super) fn waves_now(&self) -> Waves {
        self.waves.as_ref().map(|(trains, time)| Waves::new(trains, *time)).unwrap_or_default()
    }
}

impl Weighed for EnvironmentSpec {
    fn size_bytes(&self) -> usize {
        /// An allowance for the model's coefficients and the cache's own records.
        const OVERHEAD_BYTES: usize = 64 << 10;
        let soundings = self.assimilation.as_ref().map(|all| all.soundings.size_bytes());
        OVERHEAD_BYTES + self.model.size_bytes() + soundings.unwrap_or(0)
    }
}
