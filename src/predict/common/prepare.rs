//! Finds or makes the fit that a request needs, and exports one.

use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::used::{DriversUsed, EnvironmentUsed, Model, PathUsed};
use crate::environment::{Environment, EnvironmentSpec, Resources, Weighed};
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
        let (environment, cached) = resources.fit(&spec, job)?;
        warnings.extend(self.all_warnings());
        warnings.extend_from_slice(&environment.warnings);
        if let Some(fit) = environment.fit() {
            warnings.extend(end_above(fit, self.route.highest_end_km()));
            if self.with_doppler && self.waves.is_none() && !fit.changes_with_time() {
                warnings.push(unused("doppler", "this ionosphere does not change with time"));
            }
        }
        warnings.extend(not_cached(&*environment, resources));
        let (id, fit) = (Some(environment.id.clone()), environment.fit().map(|fit| *fit.report()));
        Ok((environment, EnvironmentUsed { id, cached, fit, ..self.used() }))
    }

    /// As [`Self::prepare`], for a job that traces no ray through the fit but gives its id. The fit
    /// is made when a request first needs it.
    pub fn reserve_id(
        &self,
        footprint: &Footprint,
        resources: &Resources,
        warnings: &mut Vec<Warning>,
    ) -> (Arc<Self>, EnvironmentUsed) {
        let spec = Arc::new(self.on_grid(footprint, resources.limits.max_grid_nodes));
        let id = spec.id();
        let cached = resources.named(&id).is_ok();
        resources.cache.keep(&id, &spec);
        warnings.extend(self.all_warnings());
        warnings.extend(not_cached(&*spec, resources));
        (spec, EnvironmentUsed { id: Some(id), cached, ..self.used() })
    }
}

fn not_cached(entry: &dyn Weighed, resources: &Resources) -> Option<Warning> {
    let message =
        "the fit is larger than the whole cache (--cache-bytes), so its id cannot be used again";
    (!resources.cache.can_hold(entry)).then(|| Warning::new("not_cached", message))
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

impl EnvironmentSpec {
    /// The spec must have its grid. It is fitted now if it has not been.
    pub fn export(
        self: &Arc<Self>,
        resources: &Resources,
        job: &Job,
    ) -> Result<EnvironmentResponse> {
        let (environment, _) = resources.fit(self, job)?;
        let mut ionosphere = json!(self.model);
        if let Some((trains, _)) = &self.waves {
            ionosphere["waves"] = json!(trains);
        }
        let EnvironmentUsed { model, drivers, .. } = self.used();
        Ok(EnvironmentResponse {
            id: environment.id.clone(),
            model,
            drivers,
            path: self.route.used(),
            ionosphere,
            fit: environment.fit().map(|fit| *fit.report()),
            warnings: environment.warnings.clone(),
            function: environment.fit().map(Fit::export),
        })
    }
}
