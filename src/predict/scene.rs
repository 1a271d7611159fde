//! The fields that all requests share, and what they come to.

use std::sync::Arc;

use jiff::Timestamp;
use serde::Deserialize;
use utoipa::ToSchema;

use super::environment::Recipe;
use super::fields::{ApIndex, BySign, Kp, Place, Time};
use super::published::Lookup;
use super::route::Way;
use super::source::{Choice, Source};
use super::{Environment, EnvironmentUsed, Predictor, Route, drivers};
use crate::smoothing::{self, Method};
use crate::{Error, Result, Warning};

/// Where, when, and through which ionosphere.
#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
pub struct Scene {
    /// The transmitter.
    pub tx: Option<Place>,
    /// The receiver.
    pub rx: Option<Place>,
    /// The `short` (default) or the `long` way round to `rx`.
    pub path: Option<Way>,
    /// The instant. An analytic medium needs none.
    pub time: Option<Time>,
    /// The smoothed 10.7 cm solar flux, in solar flux units. A server that has space weather looks
    /// it up if it is left out, and likewise `kp` and `ap`.
    #[schema(minimum = 50, maximum = 500)]
    pub f107: Option<f64>,
    /// In place of `f107`: the 12-month smoothed number on the scale in use before 2015 (version
    /// 1). Multiply today's version 2 numbers by 0.7.
    #[schema(minimum = 0, maximum = 400)]
    pub sunspot_number: Option<f64>,
    /// Geomagnetic activity. The default is 2, with a warning.
    pub kp: Option<Kp>,
    /// Recent geomagnetic activity, which improves the storm term.
    pub ap: Option<ApIndex>,
    /// The sign of By, for the high-latitude models.
    pub by: Option<BySign>,
    /// The model of the ionosphere.
    pub ionosphere: Option<Choice>,
    /// How the sampled model is fitted for the tracer.
    pub smoothing: Option<smoothing::Options>,
    /// The `environment.id` of an earlier answer. It stands in for all the other shared fields.
    #[schema(pattern = "^[0-9a-f]{32}$")]
    pub environment_id: Option<String>,
}

/// A scene that has been checked. [`Scenario::prepare`] gives its environment.
#[derive(Clone)]
pub struct Scenario {
    pub route: Route,
    pub(super) setting: Setting,
}

/// The part of a scenario that does not depend on place.
#[derive(Clone)]
pub(super) struct Setting {
    pub recipe: Recipe,
    /// The environment that `environment_id` named.
    pub named: Option<Arc<Environment>>,
    /// The drivers that come from published space weather.
    lookup: Option<Lookup>,
    warnings: Vec<Warning>,
}

impl Setting {
    /// What an answer says of a model that it did not need fitted.
    pub fn used(&self) -> EnvironmentUsed {
        EnvironmentUsed {
            id: None,
            cached: false,
            model: self.recipe.source.model(),
            drivers: self.recipe.drivers_used(),
            space_weather: self.lookup.as_ref().and_then(Lookup::used),
            fit: None,
        }
    }

    pub fn all_warnings(&self) -> Vec<Warning> {
        [&self.warnings[..], self.lookup.as_ref().map_or(&[][..], Lookup::warnings)].concat()
    }
}

/// The warning for an input that has no effect on the answer.
pub fn unused(field: &str, reason: &str) -> Warning {
    Warning::new("unused_field", format!("`{field}` was not used: {reason}"))
}

impl Scene {
    /// Checks everything but the size of the fit, and computes nothing.
    ///
    /// `bearing_deg` is the direction of the path where the ends do not fix one.
    pub fn resolve(mut self, predictor: &Predictor, bearing_deg: Option<f64>) -> Result<Scenario> {
        let (tx, rx) = (self.tx.map(|place| place.0), self.rx.map(|place| place.0));
        if tx.is_none() && self.environment_id.is_none() {
            let message = "is required: {\"lat\": …, \"lon\": …} or a locator such as \"JN58td\"";
            return Err(Error::invalid("tx", message));
        }
        let mut setting = self.setting(predictor)?;
        let earlier = setting.named.as_ref().map(|environment| environment.route);
        let ends = (
            tx.or(earlier.map(|route| route.tx))
                .ok_or_else(|| Error::invalid("tx", "is required"))?,
            rx.or(earlier.and_then(|route| route.rx)),
        );
        if ends.1.is_none() && self.path.take().is_some() {
            setting.warnings.push(unused("path", "there is no `rx`"));
        }
        let way = self.path.or(earlier.map(|route| route.way)).unwrap_or_default();
        let route = Route::new(
            (ends.0, ends.1, way),
            bearing_deg.or(earlier.map(|route| route.bearing_deg)),
            setting.recipe.source.earth_radius_km(),
            &mut setting.warnings,
        );
        if let Some(environment) = &setting.named {
            environment.check_route(&route, &self)?;
        }
        setting.recipe.source.check_route(&route)?;
        Ok(Scenario { route, setting })
    }

    /// Makes `method` the smoothing method unless the request chose one.
    pub fn default_method(&mut self, method: Method) {
        if self.environment_id.is_none() && !matches!(self.ionosphere, Some(Choice::Analytic(_))) {
            self.smoothing.get_or_insert_default().method.get_or_insert(method);
        }
    }

    pub(super) fn setting(&self, predictor: &Predictor) -> Result<Setting> {
        let mut warnings = Vec::new();
        if let Some(id) = &self.environment_id {
            let environment = predictor.environment(id).map_err(|e| e.at("environment_id"))?;
            let reason = "`environment_id` stands in for it; leave that out to fit anew";
            warnings.extend(self.given().iter().map(|field| unused(field, reason)));
            let recipe = environment.recipe.clone();
            return Ok(Setting { recipe, named: Some(environment), lookup: None, warnings });
        }
        let source = Source::choose(self, predictor, &mut warnings)?;
        let weather = predictor.space_weather.as_ref();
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
        Ok(Setting { recipe: Recipe { source, drivers, smoothing }, named: None, lookup, warnings })
    }

    /// The names of the fields about the ionosphere that were sent.
    pub(super) fn given(&self) -> Vec<&'static str> {
        let fields = [
            ("time", self.time.is_some()),
            ("f107", self.f107.is_some()),
            ("sunspot_number", self.sunspot_number.is_some()),
            ("kp", self.kp.is_some()),
            ("ap", self.ap.is_some()),
            ("by", self.by.is_some()),
            ("ionosphere", self.ionosphere.is_some()),
            ("smoothing", self.smoothing.is_some()),
        ];
        fields.into_iter().filter_map(|(name, given)| given.then_some(name)).collect()
    }
}

impl Scenario {
    /// The instant, unless the medium is analytic.
    pub fn time(&self) -> Option<Timestamp> {
        self.setting.recipe.drivers.as_ref().map(|drivers| drivers.time)
    }

    /// The same scenario at another instant, to be fitted anew even if an id named it.
    pub fn at_time(&self, time: Timestamp) -> Self {
        let mut scenario = self.clone();
        if let Some(drivers) = &mut scenario.setting.recipe.drivers {
            drivers.time = time;
            if let Some(lookup) = &mut scenario.setting.lookup {
                lookup.fill(drivers);
            }
            scenario.setting.named = None;
        }
        scenario
    }
}
