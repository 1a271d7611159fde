//! Checks the common fields that choose the model and its drivers.

use std::sync::Arc;

use jiff::Timestamp;

use super::assimilation::Assimilation;
use super::choice::ModelChoice;
use super::fields::CommonFields;
use super::fitted::Environment;
use super::published::Lookup;
use super::resources::Resources;
use super::source::ModelSource;
use super::spec::EnvironmentSpec;
use super::used::EnvironmentUsed;
use super::waves::CheckedWaves;
use super::{drivers, observations};
use crate::input::{BySign, Time};
use crate::ionosphere::nowcast::Observation;
use crate::space_weather::{Role, Snapshot, SpaceWeather};
use crate::warning::unused;
use crate::{Result, Warning};

/// The part of the common fields that does not depend on place.
#[derive(Clone)]
pub struct CheckedModel {
    pub spec: EnvironmentSpec,
    /// The environment that `environment_id` named.
    pub named: Option<Arc<Environment>>,
    /// The drivers that come from published space weather.
    lookup: Option<Lookup>,
    pub warnings: Vec<Warning>,
}

impl CheckedModel {
    /// The same model at another instant, to be fitted anew even if an id named it.
    pub fn at_time(&self, time: Timestamp) -> Self {
        let mut model = self.clone();
        if let Some(waves) = &mut model.spec.waves {
            waves.move_to(time);
            model.named = None;
        }
        if let Some(drivers) = &mut model.spec.drivers {
            drivers.time = time;
            if let Some(lookup) = &mut model.lookup {
                lookup.fill(drivers);
            }
            model.named = None;
        }
        model
    }

    /// Corrects the model by these observations, in place of any others. That does nothing if
    /// there are none, or if the model is not one that takes them.
    pub fn assimilate(
        &mut self,
        observations: &[Observation],
        resources: &Resources,
    ) -> Result<()> {
        let spec = &mut self.spec;
        let applies = !observations.is_empty() && spec.source.model().takes_nowcast();
        let Some(drivers) = spec.drivers.as_mut().filter(|_| applies) else { return Ok(()) };
        let (lookup, hlism) = (self.lookup.as_ref(), resources.hlism.as_ref());
        let assimilation = Assimilation::new(observations, &spec.source, drivers, lookup, hlism)?;
        drivers.nowcast.soundings = Some(Arc::clone(assimilation.soundings()));
        spec.assimilation = Some(Arc::new(assimilation));
        Ok(())
    }

    /// What an answer says of a model that it did not need fitted.
    pub fn used(&self) -> EnvironmentUsed {
        EnvironmentUsed {
            id: None,
            cached: false,
            model: self.spec.source.model(),
            drivers: self.spec.drivers_used(),
            space_weather: self.lookup.as_ref().and_then(Lookup::used),
            observations: self.spec.observations_used(),
            fit: None,
        }
    }

    pub fn all_warnings(&self) -> Vec<Warning> {
        [&self.warnings[..], self.lookup.as_ref().map_or(&[][..], Lookup::warnings)].concat()
    }
}

impl CommonFields {
    pub fn model(&self, resources: &Resources) -> Result<CheckedModel> {
        let mut warnings = Vec::new();
        if let Some(id) = &self.environment_id {
            let environment = resources.environment(id).map_err(|e| e.at("environment_id"))?;
            let reason = "`environment_id` stands in for it; leave that out to fit anew";
            warnings.extend(self.given().iter().map(|field| unused(field, reason)));
            let spec = environment.spec.clone();
            return Ok(CheckedModel { spec, named: Some(environment), lookup: None, warnings });
        }
        let weather = resources.space_weather.as_ref().map(SpaceWeather::snapshot);
        let has_ionosondes = weather.as_ref().is_some_and(|all| all.has(Role::Ionosondes));
        let with_by = weather.as_ref().and_then(|all| self.with_published_by(all));
        let (fields, hlism) = (with_by.as_ref().unwrap_or(self), resources.hlism.as_ref());
        let source = ModelSource::choose(fields, &resources.limits, hlism, &mut warnings)?;
        let (drivers, lookup) = drivers::resolve(self, &source, weather, &mut warnings)?;
        let (tx, time) = (self.tx.map(|tx| tx.position), self.time.map(|time| time.0));
        let waves = CheckedWaves::new(self.waves(), tx, time)?;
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
        let spec = EnvironmentSpec { source, waves, drivers, smoothing, assimilation: None };
        let mut model = CheckedModel { spec, named: None, lookup, warnings };
        let observations = self.observations(&mut model, has_ionosondes)?;
        model.assimilate(&observations, resources)?;
        model.warnings.extend(model.spec.assimilation.as_ref().and_then(|all| all.warning()));
        Ok(model)
    }

    /// These fields with the solar wind's By, if that is known and may choose the model. A request
    /// that sets `disturbances` means `global`, which alone has that option.
    fn with_published_by(&self, weather: &Snapshot) -> Option<Self> {
        let is_free = match &self.ionosphere {
            Some(ModelChoice::Auto(auto)) => auto.options.disturbances.is_none(),
            choice => choice.is_none(),
        };
        let Time(time) = self.time.filter(|_| is_free && self.by.is_none())?;
        Some(Self { by: Some(BySign(weather.by_positive(time)?.value)), ..self.clone() })
    }

    /// The request's own observations or, unless it opts out, the server's.
    fn observations(
        &self,
        model: &mut CheckedModel,
        has_ionosondes: bool,
    ) -> Result<Vec<Observation>> {
        let obstacle = if self.observations.is_some() {
            Some("`observations` takes their place")
        } else if !model.spec.source.model().takes_nowcast() {
            Some("they act only in the `global` and `blended` models")
        } else {
            (!has_ionosondes).then_some("hfray was not started with --ionosondes")
        };
        if let (Some(reason), Some(true)) = (obstacle, self.ionosondes) {
            model.warnings.push(unused("ionosondes", reason));
        }
        if let (Some(lookup), Some(drivers)) = (&mut model.lookup, &model.spec.drivers)
            && obstacle.is_none()
            && self.ionosondes != Some(false)
        {
            return Ok(lookup.soundings(drivers.time, &mut model.warnings));
        }
        observations::check(self.observations.as_deref().unwrap_or_default())
    }
}
