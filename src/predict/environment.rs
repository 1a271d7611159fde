//! An ionosphere made ready for tracing: fitted, named and cached.

use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

use super::cache::Weighed;
use super::json::quoted;
use super::source::Source;
use super::{DriversUsed, EnvironmentUsed, Model, PathUsed, Predictor, Route, Scenario, Scene};
use crate::analytic::Analytic;
use crate::earth::{Igrf, Position};
use crate::ionosphere::{Drivers, Ionosphere};
use crate::job::Job;
use crate::ray::Medium;
use crate::smoothing::{self, Fit, FitExport, FitReport, Footprint, Parameters, Plan};
use crate::{Error, ErrorKind, Result, Warning};

/// An allowance for the model's coefficients and the cache's own records.
const OVERHEAD_BYTES: usize = 64 << 10;

/// A fit of more nodes than this is not quick work.
const MANY_NODES: usize = 500_000;

/// All that an environment is made from, apart from where it lies.
#[derive(Clone)]
pub(super) struct Recipe {
    pub source: Source,
    /// This and `smoothing` are absent for an analytic medium, and only then.
    pub drivers: Option<Drivers>,
    pub smoothing: Option<Parameters>,
}

/// A model, unsmoothed.
#[derive(Clone)]
pub enum Densities {
    Sampled(Arc<dyn Ionosphere>),
    Analytic(Box<Analytic>),
}

impl Recipe {
    pub fn densities(&self, predictor: &Predictor) -> Result<Densities> {
        match (self.source.analytic(), &self.drivers) {
            (Some(analytic), _) => Ok(Densities::Analytic(Box::new(analytic.clone()))),
            (None, Some(drivers)) => {
                self.source.ionosphere(drivers, predictor).map(Densities::Sampled)
            }
            (None, None) => Err(Error::new(ErrorKind::Internal, "the model has no drivers")),
        }
    }

    pub fn drivers_used(&self) -> Option<DriversUsed> {
        let used = DriversUsed::from(self.drivers.as_ref()?);
        Some(if self.source.needs().flux {
            used
        } else {
            DriversUsed { f107: None, kp: None, ..used }
        })
    }
}

pub struct Environment {
    pub id: String,
    pub densities: Densities,
    pub(super) recipe: Recipe,
    /// The route that it was first made for, which its id stands in for.
    pub(super) route: Route,
    field: Field,
    warnings: Vec<Warning>,
}

enum Field {
    Fitted(Box<Fit>),
    Exact(Box<dyn Medium>),
}

/// An environment as one request sees it.
pub struct Prepared {
    pub environment: Arc<Environment>,
    pub route: Route,
    /// The answer's `environment`.
    pub used: EnvironmentUsed,
    /// The warnings on the shared fields, the model and the fit.
    pub warnings: Vec<Warning>,
}

impl Scenario {
    /// The environment over `footprint`, which must be in the frame of `self.route`. One that an id
    /// named is used as it is. This may be called from rayon's workers.
    pub fn prepare(
        &self,
        footprint: &Footprint,
        predictor: &Predictor,
        job: &Job,
    ) -> Result<Prepared> {
        let (environment, cached) = match &self.setting.named {
            Some(environment) => (Arc::clone(environment), true),
            None => self.find_or_fit(footprint, predictor, job)?,
        };
        let mut warnings = [&self.setting.all_warnings()[..], &environment.warnings].concat();
        if !predictor.cache.can_hold(&environment) {
            let message = "the fit is larger than the whole cache (--cache-bytes), so its id \
                           cannot be used again";
            warnings.push(Warning::new("not_cached", message));
        }
        let used = EnvironmentUsed {
            id: Some(environment.id.clone()),
            cached,
            fit: environment.fit().map(|fit| *fit.report()),
            ..self.setting.used()
        };
        Ok(Prepared { environment, route: self.route, used, warnings })
    }

    /// The grid that [`Scenario::prepare`] would fit, if it would fit one.
    pub fn plan(&self, footprint: &Footprint) -> Option<Plan> {
        let parameters = self.setting.recipe.smoothing.as_ref()?;
        Some(Plan::new(footprint, parameters))
    }

    fn find_or_fit(
        &self,
        footprint: &Footprint,
        predictor: &Predictor,
        job: &Job,
    ) -> Result<(Arc<Environment>, bool)> {
        let recipe = &self.setting.recipe;
        let plan = self.plan(footprint);
        if let Some(plan) = &plan {
            let advice =
                "ask for fewer hops or a narrower fan, or widen the spacing in `smoothing`";
            predictor
                .limits
                .check_grid_nodes(plan.nodes(), advice)
                .map_err(|e| e.at("smoothing"))?;
        }
        let id = identify(recipe, &self.route, plan.as_ref());
        predictor.cache.get_or_compute(&id, job, || {
            let densities = recipe.densities(predictor)?;
            let (field, warnings) = match (&densities, plan.as_ref().zip(recipe.drivers.as_ref())) {
                (Densities::Analytic(analytic), _) => {
                    (Field::Exact(Box::new(analytic.medium())), vec![])
                }
                (Densities::Sampled(model), Some((plan, drivers))) => {
                    if plan.nodes() > MANY_NODES {
                        job.expect_long();
                    }
                    let plan = &plan.sharpened(model.as_ref(), predictor.limits.max_grid_nodes);
                    let igrf = Igrf::at(drivers.time);
                    let fit = smoothing::fit(plan, model.as_ref(), &igrf, job)?;
                    let mut warnings = fit.warnings().to_vec();
                    warnings.extend(igrf.warning().filter(|w| !fit.warnings().contains(w)));
                    (Field::Fitted(Box::new(fit)), warnings)
                }
                _ => return Err(Error::new(ErrorKind::Internal, "the model has no grid")),
            };
            let (id, recipe) = (id.clone(), recipe.clone());
            Ok(Environment { id, densities, recipe, route: self.route, field, warnings })
        })
    }
}

/// A hash of what the environment is made from. The version is part of that: the same inputs may
/// give other numbers after an upgrade.
fn identify(recipe: &Recipe, route: &Route, plan: Option<&Plan>) -> String {
    let drivers = recipe.drivers.as_ref().map(DriversUsed::from);
    let version = env!("CARGO_PKG_VERSION");
    let inputs = json!([version, recipe.source, drivers, route.used(), route.way, plan]);
    crate::text::hex(&Sha256::digest(inputs.to_string())[..16])
}

impl Environment {
    pub fn medium(&self) -> &dyn Medium {
        match &self.field {
            Field::Fitted(fit) => fit.as_ref(),
            Field::Exact(medium) => medium.as_ref(),
        }
    }

    /// Absent for an analytic medium.
    pub fn fit(&self) -> Option<&Fit> {
        if let Field::Fitted(fit) = &self.field { Some(fit) } else { None }
    }

    /// Absent for an analytic medium.
    pub fn drivers(&self) -> Option<&Drivers> {
        self.recipe.drivers.as_ref()
    }

    pub fn covers(&self, place: Position) -> bool {
        self.fit().is_none_or(|fit| fit.covers(place))
    }

    /// Refuses ends, sent beside this environment's id, whose path leaves the grid.
    pub(super) fn check_route(&self, route: &Route, scene: &Scene) -> Result<()> {
        let distance_km = route.distance_km().unwrap_or(0.0);
        let mut places =
            (0..=100).map(|step| route.place(0.0, distance_km * f64::from(step) / 100.0));
        let moved = scene.tx.is_some() || scene.rx.is_some() || scene.path.is_some();
        if !moved || places.all(|place| self.covers(place)) {
            return Ok(());
        }
        let field = match () {
            () if route.way != self.route.way => "path",
            () if !self.covers(route.tx) || scene.rx.is_none() => "tx",
            () => "rx",
        };
        let message = "takes the path outside the grid of `environment_id`; send the full request \
                       without the id";
        Err(Error::invalid(field, message))
    }

    pub fn export(&self) -> EnvironmentResponse {
        EnvironmentResponse {
            id: self.id.clone(),
            model: self.recipe.source.model(),
            drivers: self.recipe.drivers_used(),
            path: self.route.used(),
            ionosphere: json!(self.recipe.source),
            fit: self.fit().map(|fit| *fit.report()),
            warnings: self.warnings.clone(),
            function: self.fit().map(Fit::export),
        }
    }
}

impl Weighed for Environment {
    fn size_bytes(&self) -> usize {
        OVERHEAD_BYTES + self.recipe.source.size_bytes() + self.fit().map_or(0, Fit::size_bytes)
    }
}

impl Predictor {
    /// The cached environment that has this id.
    pub(crate) fn environment(&self, id: &str) -> Result<Arc<Environment>> {
        self.cache.get(id.trim()).ok_or_else(|| {
            let message = format!(
                "no environment {} is held here: it has expired, or another replica or process \
                 fitted it. Send the full request again; it gives the same id",
                quoted(id)
            );
            Error::new(ErrorKind::NotFound, message)
        })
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
    /// The parameters, nodes and coefficients. Absent for an analytic medium.
    #[serde(skip_serializing_if = "Option::is_none")]
    function: Option<FitExport>,
}
