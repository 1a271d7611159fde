//! Checks the fields that all requests share, and finds or fits the environment that they describe.

use std::sync::Arc;

use jiff::Timestamp;

use super::choice::ModelChoice;
use super::fields::CommonFields;
use super::fitted::{Environment, EnvironmentKey};
use super::model::CheckedModel;
use super::resources::Resources;
use super::route::{Ends, Route};
use super::used::EnvironmentUsed;
use super::waves::WaveRequest;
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
    with_doppler: bool,
}

impl CommonFields {
    pub fn waves(&self) -> &[WaveRequest] {
        self.ionosphere.as_ref().map_or(&[], ModelChoice::waves)
    }

    /// The warnings for a job that has no use for the heights of the ends.
    pub fn unused_heights(&self, reason: &str) -> Vec<Warning> {
        let ends = [("tx.height_km", self.tx), ("rx.height_km", self.rx)];
        let raised = ends.iter().filter(|(_, end)| end.is_some_and(|end| end.height_km > 0.0));
        raised.map(|(field, _)| unused(field, reason)).collect()
    }

    /// Checks everything but the size of the fit, and computes nothing.
    ///
    /// `bearing_deg` is the direction of the path where the ends do not fix one.
    pub fn resolve(
        mut self,
        resources: &Resources,
        bearing_deg: Option<f64>,
    ) -> Result<CheckedFields> {
        if self.tx.is_none() && self.environment_id.is_none() {
            let message = "is required: {\"lat\": …, \"lon\": …} or a locator such as \"JN58td\"";
            return Err(Error::invalid("tx", message));
        }
        let mut model = self.model(resources)?;
        let earlier = model.named.as_ref().map(|environment| environment.route);
        let before = earlier.map(|route| route.ends());
        let tx = self.tx.or(before.map(|ends| ends.tx));
        let tx = tx.ok_or_else(|| Error::invalid("tx", "is required"))?;
        let rx = self.rx.or(before.and_then(|ends| ends.rx));
        if rx.is_none() && self.path.take().is_some() {
            model.warnings.push(unused("path", "there is no `rx`"));
        }
        let earth = before.map(|ends| ends.earth).or(self.earth).unwrap_or_default();
        if self.earth.is_some_and(|asked| asked != earth) {
            let reason = "`environment_id` stands in for it; leave that out to fit anew";
            model.warnings.push(unused("earth", reason));
        }
        let way = self.path.or(before.map(|ends| ends.way)).unwrap_or_default();
        let route = Route::new(
            Ends { tx, rx, way, earth },
            bearing_deg.or(earlier.map(|route| route.bearing_deg)),
            model.spec.source.earth_radius_km(),
            &mut model.warnings,
        );
        if let Some(environment) = &model.named {
            environment.check_route(&route, &self)?;
        }
        model.spec.source.check_route(&route)?;
        let has_own_top = self.smoothing.is_some_and(|options| options.max_height_km.is_some());
        if let Some(parameters) = &mut model.spec.smoothing
            && !has_own_top
            && model.named.is_none()
        {
            parameters.reach_up_to(route.highest_end_km());
        }
        Ok(CheckedFields { route, model, with_doppler: false })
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
        let ends = Ends { rx: Some(rx), ..self.route.ends() };
        let route = Route::new(ends, None, self.route.earth_radius_km, warnings);
        self.model.spec.source.check_route(&route)?;
        Ok(Self { route, ..self.clone() })
    }

    /// The same path at another instant.
    pub fn at_time(&self, time: Timestamp) -> Self {
        Self { model: self.model.at_time(time), ..*self }
    }

    /// Asks for an environment whose rays get Doppler shifts from the model's change with time.
    pub fn with_doppler(self, with_doppler: bool) -> Self {
        Self { with_doppler, ..self }
    }

    /// The environment over `footprint`, which must be in the frame of `self.route`. One that an id
    /// named is used as it is, or fitted again on its own grid if it lacks the Doppler asked for.
    /// This may be called from rayon's workers.
    pub fn prepare(
        &self,
        footprint: &Footprint,
        resources: &Resources,
        job: &Job,
    ) -> Result<FittedPath> {
        let (environment, cached) = match &self.model.named {
            Some(named) if named.has_doppler() || !self.with_doppler => (Arc::clone(named), true),
            Some(named) => self.find_or_fit(named.route, named.plan.clone(), resources, job)?,
            None => self.find_or_fit(self.route, self.plan(footprint), resources, job)?,
        };
        let mut warnings = [&self.model.all_warnings()[..], &environment.warnings].concat();
        warnings.extend(environment.end_above_fit(&self.route));
        if self.with_doppler && environment.is_still() {
            warnings.push(unused("doppler", "this ionosphere does not change with time"));
        }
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
        route: Route,
        plan: Option<Plan>,
        resources: &Resources,
        job: &Job,
    ) -> Result<(Arc<Environment>, bool)> {
        let spec = &self.model.spec;
        let plan = plan.map(|plan| plan.limited_to(resources.limits.max_grid_nodes));
        if let Some(plan) = &plan {
            let advice =
                "ask for fewer hops or a narrower fan, or widen the spacing in `smoothing`";
            resources
                .limits
                .check_grid_nodes(plan.nodes(), advice)
                .map_err(|e| e.at("smoothing"))?;
        }
        // An analytic medium always gives its Doppler shift.
        let with_doppler = self.with_doppler || plan.is_none();
        let key = EnvironmentKey { spec, route, plan, with_doppler };
        let id = key.id();
        resources.cache.get_or_compute(&id, job, || {
            Environment::new(id.clone(), &key, resources.hlism.as_ref(), job)
        })
    }
}

impl FittedPath {
    /// Has the cache count the tiles that rays through [`Environment::unbounded_medium`] have added.
    pub fn count_tiles(&self, resources: &Resources) {
        if self.environment.has_tiles() {
            resources.cache.weigh_again(&self.environment.id, &self.environment);
        }
    }
}
