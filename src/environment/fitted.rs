//! An ionosphere made ready for tracing: fitted, named and cached.

use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

use super::cache::Weighed;
use super::fields::CommonFields;
use super::route::{PathUsed, Route};
use super::spec::{EnvironmentSpec, UnsmoothedModel};
use super::surroundings::Surroundings;
use super::traced::TracedMedium;
use super::used::{DriversUsed, Model};
use crate::earth::Position;
use crate::ionosphere::hlism::Database;
use crate::ionosphere::waves::Waves;
use crate::ionosphere::{Drivers, Ionosphere};
use crate::job::{Job, Workload};
use crate::ray::Medium;
use crate::smoothing::{Fit, FitExport, FitInputs, FitReport, Method, Plan, RateTerm};
use crate::{Error, ErrorKind, Result, Warning};

/// An allowance for the model's coefficients and the cache's own records.
const OVERHEAD_BYTES: usize = 64 << 10;

pub struct Environment {
    pub id: String,
    /// With any waves on it.
    pub densities: UnsmoothedModel,
    pub spec: EnvironmentSpec,
    /// The route that it was first made for, which its id stands in for.
    pub route: Route,
    /// The grid before it was refined. This and `fit` are absent for an analytic medium.
    pub(super) plan: Option<Plan>,
    fit: Option<Arc<Fit>>,
    bounded: TracedMedium,
    unbounded: TracedMedium,
    pub(super) warnings: Vec<Warning>,
}

/// Everything that an environment is made from.
pub(super) struct EnvironmentKey<'a> {
    pub spec: &'a EnvironmentSpec,
    pub route: Route,
    /// Only an analytic medium lacks one.
    pub plan: Option<Plan>,
    pub with_doppler: bool,
}

impl EnvironmentKey<'_> {
    /// A hash of it all. The version is part of that: the same inputs may give other numbers after
    /// an upgrade.
    pub fn id(&self) -> String {
        let Self { spec, route, plan, with_doppler } = self;
        let drivers = spec.drivers.as_ref().map(DriversUsed::from);
        let version = env!("CARGO_PKG_VERSION");
        let inputs = json!([version, spec.source, drivers, route.used(), route.way, plan]);
        let inputs = json!([inputs, spec.waves, with_doppler]);
        crate::output::hex(&Sha256::digest(inputs.to_string())[..16])
    }

    fn fit_inputs(
        &self,
        calm: Arc<dyn Ionosphere>,
        drivers: &Drivers,
        hlism: Option<&Database>,
    ) -> Result<FitInputs> {
        let mut inputs =
            FitInputs { ground: self.route.ground(), ..FitInputs::new(calm, drivers.time) };
        if self.with_doppler {
            inputs.rate_terms = RateTerm::around(drivers.time, |time| {
                let drivers = Some(Drivers { time, ..drivers.clone() });
                match (EnvironmentSpec { drivers, ..self.spec.clone() }).calm_densities(hlism)? {
                    UnsmoothedModel::Sampled(model) => Ok(model),
                    UnsmoothedModel::Analytic(_) => Err(has_no_grid()),
                }
            })?;
        }
        Ok(inputs)
    }
}

fn has_no_grid() -> Error {
    Error::new(ErrorKind::Internal, "the model has no grid")
}

impl Environment {
    /// Samples the model and fits it, unless it is analytic.
    pub(super) fn new(
        id: String,
        key: &EnvironmentKey<'_>,
        hlism: Option<&Database>,
        job: &Job,
    ) -> Result<Self> {
        let &EnvironmentKey { spec, route, with_doppler, .. } = key;
        let calm = spec.calm_densities(hlism)?;
        let densities = spec.with_waves(calm.clone());
        let bounded = |calm: Arc<dyn Medium>, waves| TracedMedium {
            calm,
            surroundings: None,
            waves,
            with_doppler,
            ground: route.ground(),
        };
        let (mut fit, mut surroundings, mut warnings) = (None, None, Vec::new());
        let bounded = match (calm, &densities, key.plan.as_ref().zip(spec.drivers.as_ref())) {
            // An analytic medium carries its own waves.
            (_, UnsmoothedModel::Analytic(analytic), _) => {
                bounded(Arc::new(analytic.medium()), Waves::default())
            }
            (UnsmoothedModel::Sampled(calm), _, Some((plan, drivers))) => {
                job.expect(Workload::FitNodes(plan.nodes()));
                let inputs = key.fit_inputs(calm, drivers, hlism)?;
                let fitted = Arc::new(Fit::new(plan, &inputs, job)?);
                warnings = fitted.warnings().to_vec();
                warnings.extend(inputs.igrf.warning().filter(|w| !fitted.warnings().contains(w)));
                // The 1991 fit is too far from the model for a tile of the model to continue it.
                if plan.parameters.method != Method::Akp1991 {
                    surroundings = Some(Arc::new(Surroundings::new(plan.clone(), inputs)));
                }
                fit = Some(Arc::clone(&fitted));
                bounded(fitted, spec.waves_now())
            }
            _ => return Err(has_no_grid()),
        };
        let unbounded = TracedMedium { surroundings, ..bounded.clone() };
        let (spec, plan) = (spec.clone(), key.plan.clone());
        Ok(Self { id, densities, spec, route, plan, fit, bounded, unbounded, warnings })
    }

    /// What rays go through. They end at the edge of the fit's grid.
    pub fn medium(&self) -> &dyn Medium {
        &self.bounded
    }

    /// The same, but carried on past that edge for as far as the model is known.
    pub fn unbounded_medium(&self) -> &dyn Medium {
        &self.unbounded
    }

    fn tile_bytes(&self) -> usize {
        self.unbounded.surroundings.as_ref().map_or(0, |tiles| tiles.size_bytes())
    }

    pub(super) fn has_tiles(&self) -> bool {
        self.tile_bytes() > 0
    }

    /// The fit of the model over a sphere, without waves. Absent for an analytic medium.
    pub fn fit(&self) -> Option<&Fit> {
        self.fit.as_deref()
    }

    /// What waves multiply the fit's density by over a place.
    pub fn wave_factor(&self, at: Position) -> f64 {
        self.bounded.waves.factor(at)
    }

    /// Whether the Doppler shifts of its rays are computed. If not, they are all zero.
    pub fn has_doppler(&self) -> bool {
        self.bounded.with_doppler
    }

    /// Whether it is a fit of densities that have no rate of change.
    pub(super) fn is_still(&self) -> bool {
        self.spec.waves.is_none() && self.fit().is_some_and(|fit| !fit.changes_with_time())
    }

    /// Says so if rays to or from a high end go through space that the fit leaves empty.
    pub(super) fn end_above_fit(&self, route: &Route) -> Option<Warning> {
        let (top_km, height_km) = (self.fit()?.height_range_km().1, route.highest_end_km());
        (height_km > top_km).then(|| {
            let message = format!(
                "an end is at {height_km} km and the fit stops at {top_km} km. Above that rays meet \
                 no electrons, so their delay leaves out the plasma there"
            );
            Warning::new("end_above_ionosphere", message)
        })
    }

    /// Whether a place is over the fit's grid, even if it is beyond the edge of an upload.
    pub fn grid_covers(&self, place: Position) -> bool {
        self.plan.as_ref().is_none_or(|plan| plan.covers(place))
    }

    pub fn covers(&self, place: Position) -> bool {
        self.fit().is_none_or(|fit| fit.covers(place))
    }

    /// Refuses ends, sent beside this environment's id, whose path leaves the grid.
    pub(super) fn check_route(&self, route: &Route, common: &CommonFields) -> Result<()> {
        let distance_km = route.distance_km().unwrap_or(0.0);
        let mut places =
            (0..=100).map(|step| route.place(0.0, distance_km * f64::from(step) / 100.0));
        let moved = common.tx.is_some() || common.rx.is_some() || common.path.is_some();
        if !moved || places.all(|place| self.covers(place)) {
            return Ok(());
        }
        let field = if route.way != self.route.way {
            "path"
        } else if !self.covers(route.tx) || common.rx.is_none() {
            "tx"
        } else {
            "rx"
        };
        let message = "takes the path outside the grid of `environment_id`; send the full request \
                       without the id";
        Err(Error::invalid(field, message))
    }

    pub fn export(&self) -> EnvironmentResponse {
        let mut ionosphere = json!(self.spec.source);
        if let Some(waves) = &self.spec.waves {
            ionosphere["waves"] = json!(waves.trains());
        }
        EnvironmentResponse {
            id: self.id.clone(),
            model: self.spec.source.model(),
            drivers: self.spec.drivers_used(),
            path: self.route.used(),
            ionosphere,
            fit: self.fit().map(|fit| *fit.report()),
            warnings: self.warnings.clone(),
            function: self.fit().map(Fit::export),
        }
    }
}

impl Weighed for Environment {
    fn size_bytes(&self) -> usize {
        let model_bytes = self.spec.size_bytes();
        OVERHEAD_BYTES + model_bytes + self.fit().map_or(0, Fit::size_bytes) + self.tile_bytes()
    }
}

/// A cached fit: what it was made from, and enough to evaluate it elsewhere.
#[derive(Serialize, ToSchema)]
pub struct EnvironmentResponse {
    /// The same on every replica of one version.
    id: String,
    /// The model that was sampled.
    model: Model,
    /// Absent for an analytic medium.
    #[serde(skip_serializing_if = "Option::is_none")]
    drivers: Option<DriversUsed>,
    /// The great circle that the grid is laid along.
    path: PathUsed,
    /// The model's options, with the defaults filled in.
    #[schema(value_type = Object)]
    ionosphere: Value,
    /// How the fit went.
    #[serde(skip_serializing_if = "Option::is_none")]
    fit: Option<FitReport>,
    /// Caveats on the model and the fit.
    warnings: Vec<Warning>,
    /// The parameters, nodes and coefficients, before any `ionosphere.waves`. Absent for an analytic medium.
    #[serde(skip_serializing_if = "Option::is_none")]
    function: Option<FitExport>,
}
