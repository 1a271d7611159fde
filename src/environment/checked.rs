//! Checks the fields that all requests share, and finds or fits the environment that they describe.

use std::sync::Arc;

use jiff::Timestamp;

use super::drivers;
use super::fields::CommonFields;
use super::fitted::{Environment, identify};
use super::published::Lookup;
use super::resources::Resources;
use super::route::Route;
use super::source::ModelSource;
use super::spec::EnvironmentSpec;
use super::used::EnvironmentUsed;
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

/// The part of the common fields that does not depend on place.
#[derive(Clone)]
pub struct CheckedModel {
    pub spec: EnvironmentSpec,
    /// The environment that `environment_id` named.
    pub named: Option<Arc<Environment>>,
    /// The drivers that come from published space weather.
    lookup: Option<Lookup>,
    warnings: Vec<Warning>,
}

impl CheckedModel {
    /// What an answer says of a model that it did not need fitted.
    pub fn used(&self) -> EnvironmentUsed {
        EnvironmentUsed {
            id: None,
            cached: false,
            model: self.spec.source.model(),
            drivers: self.spec.drivers_used(),
            space_weather: self.lookup.as_ref().and_then(Lookup::used),
            fit: None,
        }
    }

    pub fn all_warnings(&self) -> Vec<Warning> {
        [&self.warnings[..], self.lookup.as_ref().map_or(&[][..], Lookup::warnings)].concat()
    }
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
        let (tx, rx) = (self.tx.map(|place| place.0), self.rx.map(|place| place.0));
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

    pub fn model(&self, resources: &Resources) -> Result<CheckedModel> {
        let mut warnings = Vec::new();
        if let Some(id) = &self.environment_id {
            let environment = resources.environment(id).map_err(|e| e.at("environment_id"))?;
            let reason = "`environment_id` stands in for it; leave that out to fit anew";
            warnings.extend(self.given().iter().map(|field| unused(field, reason)));
            let spec = environment.spec.clone();
            return Ok(CheckedModel { spec, named: Some(environment), lookup: None, warnings });
        }
        let source =
            ModelSource::choose(self, &resources.limits, resources.hlism.as_ref(), &mut warnings)?;
        let weather = resources.space_weather.as_ref();
        let (drivers, lookup) = drivers::resolve(self, &source, weather, &mut warnings)?;
        let smoothing = if source.analytic().is_none() {
            let options = self.smoothing.clone().unwrap_or_default();
            let mut parameters = options.resolve(&mut warnings)?;
            if options.height_nodes.is_none() {
                source.refine(&mut parameters);
            }
            Some(parameters)
        } else {
            let reason = "an analytic medium is traced as it is";
            warnings.extend(self.smoothing.as_ref().map(|_| unused("smoothing", reason)));
            None
        };
        Ok(CheckedModel {
            spec: EnvironmentSpec { source, drivers, smoothing },
            named: None,
            lookup,
            warnings,
        })
    }
}

/// An environment as one request sees it.
pub struct FittedPath {
    pub environment: Arc<Environment>,
    pub route: Route,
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

    /// The same fields at another instant, to be fitted anew even if an id named it.
    pub fn at_time(&self, time: Timestamp) -> Self {
        let mut checked = self.clone();
        if let Some(drivers) = &mut checked.model.spec.drivers {
            drivers.time = time;
            if let Some(lookup) = &mut checked.model.lookup {
                lookup.fill(drivers);
            }
            checked.model.named = None;
        }
        checked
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
        Ok(FittedPath { environment, route: self.route, used, warnings })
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
