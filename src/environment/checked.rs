//! Checks the fields that all requests share, and finds or fits the environment that they describe.

use std::sync::Arc;

use jiff::Timestamp;

use super::fields::CommonFields;
use super::fitted::{Environment, identify};
use super::model::CheckedModel;
use super::resources::Resources;
use super::route::Route;
use super::used::EnvironmentUsed;
use crate::input::Place;
use crate::job::Job;
use crate::smoothing::{Footprint, Plan};
use crate::warning::unused;
use crate::{Error, Result, Warning};

/// The common fields, checked. [`CheckedFields::prepare`] gives its environment.
#[derive(Clone)]
pub struct CheckedFields {
    pub route: Route,
    pub model: CheckedModel,
}

impl CommonFields {
    /// Checks everything but the size of the fit, and computes nothing.
    ///
    /// `bearing_deg` is the direction of the path where the ends do not fix one.
    pub fn resolve(
        mut self,
        resources: &Resources,
        bearing_deg: Option<f64>,
    ) -> Result<CheckedFields> {
        let (tx, rx) = (self.tx.map(|place| place.position), self.rx.map(|place| place.position));
        if tx.is_none() && self.environment_id.is_none() {
            let message = "is required: {\"lat\": …, \"lon\": …} or a locator such as \"JN58td\"";
            return Err(Error::invalid("tx", message));
        }
        let mut model = self.model(resources)?;
        let earlier = model.named.as_ref().map(|environment| environment.route);
        let ends = (
            tx.or(earlier.map(|route| route.tx))
                .ok_or_else(|| Error::invalid("tx", "is required"))?,
            rx.or(earlier.and_then(|route| route.rx)),
        );
        if ends.1.is_none() && self.path.take().is_some() {
            model.warnings.push(unused("path", "there is no `rx`"));
        }
        let way = self.path.or(earlier.map(|route| route.way)).unwrap_or_default();
        let route = Route::new(
            (ends.0, ends.1, way),
            bearing_deg.or(earlier.map(|route| route.bearing_deg)),
            model.spec.source.earth_radius_km(),
            &mut model.warnings,
        );
        if let Some(environment) = &model.named {
            environment.check_route(&route, &self)?;
        }
        model.spec.source.check_route(&route)?;
        Ok(CheckedFields { route, model })
    }
}

/// An environment as one request sees it.
pub struct FittedPath {
    pub environment: Arc<Environment>,
    /// The answer's `environment`.
    pub used: EnvironmentUsed,
    /// The warnings on the shared fields, the model and the fit.
    pub warnings: Vec<Warning>,
}

impl CheckedFields {
    /// The instant, unless the medium is analytic.
    pub fn time(&self) -> Option<Timestamp> {
        self.model.spec.drivers.as_ref().map(|drivers| drivers.time)
    }

    /// The same transmitter and model, with a path to another receiver.
    pub fn towards(&self, rx: Place, warnings: &mut Vec<Warning>) -> Result<Self> {
        let Route { tx, way, earth_radius_km, .. } = self.route;
        let route = Route::new((tx, Some(rx.position), way), None, earth_radius_km, warnings);
        self.model.spec.source.check_route(&route)?;
        Ok(Self { route, model: self.model.clone() })
    }

    /// The same path at another instant.
    pub fn at_time(&self, time: Timestamp) -> Self {
        Self { route: self.route, model: self.model.at_time(time) }
    }

    /// The environment over `footprint`, which must be in the frame of `self.route`. One that an id
    /// named is used as it is. This may be called from rayon's workers.
    pub fn prepare(
        &self,
        footprint: &Footprint,
        resources: &Resources,
        job: &Job,
    ) -> Result<FittedPath> {
        let (environment, cached) = match &self.model.named {
            Some(environment) => (Arc::clone(environment), true),
            None => self.find_or_fit(footprint, resources, job)?,
        };
        let mut warnings = [&self.model.all_warnings()[..], &environment.warnings].concat();
        if !resources.cache.can_hold(&environment) {
            let message = "the fit is larger than the whole cache (--cache-bytes), so its id \
                           cannot be used again";
            warnings.push(Warning::new("not_cached", message));
        }
        let used = EnvironmentUsed {
            id: Some(environment.id.clone()),
            cached,
            fit: environment.fit().map(|fit| *fit.report()),
            ..self.model.used()
        };
        Ok(FittedPath { environment, used, warnings })
    }

    /// The grid that [`CheckedFields::prepare`] would fit, if it would fit one.
    pub fn plan(&self, footprint: &Footprint) -> Option<Plan> {
        let parameters = self.model.spec.smoothing.as_ref()?;
        Some(Plan::new(footprint, parameters))
    }

    fn find_or_fit(
        &self,
        footprint: &Footprint,
        resources: &Resources,
        job: &Job,
    ) -> Result<(Arc<Environment>, bool)> {
        let spec = &self.model.spec;
        let plan = self.plan(footprint);
        if let Some(plan) = &plan {
            let advice =
                "ask for fewer hops or a narrower fan, or widen the spacing in `smoothing`";
            resources
                .limits
                .check_grid_nodes(plan.nodes(), advice)
                .map_err(|e| e.at("smoothing"))?;
        }
        let id = identify(spec, &self.route, plan.as_ref());
        resources.cache.get_or_compute(&id, job, || {
            Environment::new(
                id.clone(),
                spec,
                self.route,
                plan.as_ref(),
                &resources.limits,
                resources.hlism.as_ref(),
                job,
            )
        })
    }
}
