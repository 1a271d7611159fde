//! Finds or makes the fit that a request needs, and exports one.

use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::used::{DriversUsed, EnvironmentUsed, Model, PathUsed};
use crate::environment::{Environment, EnvironmentSpec, Resources};
use crate::job::Job;
use crate::smoothing::{Fit, FitExport, FitReport, Footprint};
use crate::warning::unused;
use crate::{Result, Warning};

impl EnvironmentSpec {
    /// The environment over `footprint`, and the answer's account of it. The warnings on the shared
    /// fields, the model and the fit are added to `warnings`. Rayon's workers may call this.
    pub fn prepare(
        &self,
        footprint: &Footprint,
        resources: &Resources,
        job: &Job,
        warnings: &mut Vec<Warning>,
    ) -> Result<(Arc<Environment>, EnvironmentUsed)> {
        let spec = Arc::new(self.on_grid(footprint, resources.limits.max_grid_nodes));
        if let Some(plan) = &spec.plan {
            let advice =
                "ask for fewer hops or a narrower fan, or widen the spacing in `smoothing`";
            resources
                .limits
                .check_grid_nodes(plan.nodes(), advice)
                .map_err(|e| e.at("smoothing"))?;
        }
        let (environment, cached) = resources.fit(&spec, job)?;
        warnings.extend(self.all_warnings());
        warnings.extend_from_slice(&environment.warnings);
        if let Some(fit) = environment.fit() {
            warnings.extend(end_above(fit, self.route.highest_end_km()));
            if self.with_doppler && self.waves.is_none() && !fit.changes_with_time() {
                warnings.push(unused("doppler", "this ionosphere does not change with time"));
            }
        }
        if !resources.can_hold(&environment) {
            let message = "the fit is larger than the whole cache (--cache-bytes), so its id \
                           cannot be used again";
            warnings.push(Warning::new("not_cached", message));
        }
        let (id, fit) = (Some(environment.id.clone()), environment.fit().map(|fit| *fit.report()));
        Ok((environment, EnvironmentUsed { id, cached, fit, ..self.used() }))
    }
}

/// Says so if rays to or from a high end go through space that the fit leaves empty.
fn end_above(fit: &Fit, height_km: f64) -> Option<Warning> {
    let top_km = fit.height_range_km().1;
    let message = format!(
        "an end is at {height_km} km and the fit stops at {top_km} km. Above that rays meet no \
         electrons, so their delay leaves out the plasma there"
    );
    (height_km > top_km).then(|| Warning::new("end_above_ionosphere", message))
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

impl Environment {
    pub fn export(&self) -> EnvironmentResponse {
        let mut ionosphere = json!(self.spec.model);
        if let Some((trains, _)) = &self.spec.waves {
            ionosphere["waves"] = json!(trains);
        }
        let EnvironmentUsed { model, drivers, .. } = self.spec.used();
        EnvironmentResponse {
            id: self.id.clone(),
            model,
            drivers,
            path: self.spec.route.used(),
            ionosphere,
            fit: self.fit().map(|fit| *fit.report()),
            warnings: self.warnings.clone(),
            function: self.fit().map(Fit::export),
        }
    }
}
