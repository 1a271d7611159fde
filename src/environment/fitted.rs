//! An ionosphere made ready for tracing: fitted, named and cached.

use serde::Serialize;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use utoipa::ToSchema;

use super::cache::Weighed;
use super::fields::CommonFields;
use super::route::{PathUsed, Route};
use super::spec::{EnvironmentSpec, UnsmoothedModel};
use super::used::{DriversUsed, Model};
use crate::earth::{Igrf, Position};
use crate::input::Limits;
use crate::ionosphere::Drivers;
use crate::ionosphere::hlism::Database;
use crate::job::{Job, Workload};
use crate::ray::Medium;
use crate::smoothing::{self, Fit, FitExport, FitReport, Plan};
use crate::{Error, ErrorKind, Result, Warning};

/// An allowance for the model's coefficients and the cache's own records.
const OVERHEAD_BYTES: usize = 64 << 10;

pub struct Environment {
    pub id: String,
    pub densities: UnsmoothedModel,
    pub spec: EnvironmentSpec,
    /// The route that it was first made for, which its id stands in for.
    pub route: Route,
    field: TracedMedium,
    pub(super) warnings: Vec<Warning>,
}

enum TracedMedium {
    Fitted(Box<Fit>),
    Exact(Box<dyn Medium>),
}

/// A hash of what the environment is made from. The version is part of that: the same inputs may
/// give other numbers after an upgrade.
pub(super) fn identify(spec: &EnvironmentSpec, route: &Route, plan: Option<&Plan>) -> String {
    let drivers = spec.drivers.as_ref().map(DriversUsed::from);
    let version = env!("CARGO_PKG_VERSION");
    let inputs = json!([version, spec.source, drivers, route.used(), route.way, plan]);
    crate::output::hex(&Sha256::digest(inputs.to_string())[..16])
}

impl Environment {
    /// Samples the model and fits it over `plan`, which only an analytic medium lacks.
    pub(super) fn new(
        id: String,
        spec: &EnvironmentSpec,
        route: Route,
        plan: Option<&Plan>,
        limits: &Limits,
        hlism: Option<&Database>,
        job: &Job,
    ) -> Result<Self> {
        let densities = spec.densities(hlism)?;
        let (field, warnings) = match (&densities, plan.zip(spec.drivers.as_ref())) {
            (UnsmoothedModel::Analytic(analytic), _) => {
                (TracedMedium::Exact(Box::new(analytic.medium())), vec![])
            }
            (UnsmoothedModel::Sampled(model), Some((plan, drivers))) => {
                job.expect(Workload::FitNodes(plan.nodes()));
                let plan = &plan.sharpened(model.as_ref(), limits.max_grid_nodes);
                let igrf = Igrf::at(drivers.time);
                let fit = smoothing::fit(plan, model.as_ref(), &igrf, job)?;
                let mut warnings = fit.warnings().to_vec();
                warnings.extend(igrf.warning().filter(|w| !fit.warnings().contains(w)));
                (TracedMedium::Fitted(Box::new(fit)), warnings)
            }
            _ => return Err(Error::new(ErrorKind::Internal, "the model has no grid")),
        };

        Ok(Self { id, densities, spec: spec.clone(), route, field, warnings })
    }

    pub fn medium(&self) -> &dyn Medium {
        match &self.field {
            TracedMedium::Fitted(fit) => fit.as_ref(),
            TracedMedium::Exact(medium) => medium.as_ref(),
        }
    }

    /// Absent for an analytic medium.
    pub fn fit(&self) -> Option<&Fit> {
        if let TracedMedium::Fitted(fit) = &self.field { Some(fit) } else { None }
    }

    /// Absent for an analytic medium.
    pub fn drivers(&self) -> Option<&Drivers> {
        self.spec.drivers.as_ref()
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
        EnvironmentResponse {
            id: self.id.clone(),
            model: self.spec.source.model(),
            drivers: self.spec.drivers_used(),
            path: self.route.used(),
            ionosphere: json!(self.spec.source),
            fit: self.fit().map(|fit| *fit.report()),
            warnings: self.warnings.clone(),
            function: self.fit().map(Fit::export),
        }
    }
}

impl Weighed for Environment {
    fn size_bytes(&self) -> usize {
        OVERHEAD_BYTES + self.spec.size_bytes() + self.fit().map_or(0, Fit::size_bytes)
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
