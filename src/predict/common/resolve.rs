//! Checks the shared fields, and settles them into an [`EnvironmentSpec`].

use std::sync::Arc;

use super::fields::{CommonFields, WayChoice};
use super::ionosphere::ModelChoice;
use super::waves::WithWaves;
use super::{drivers, observations, waves};
use crate::earth::{EarthShape, Ends, Place, Position, Route, Way};
use crate::environment::{Assimilation, EnvironmentSpec, ModelOptions, Resources};
use crate::input::Time;
use crate::ionosphere::nowcast::Observation;
use crate::job::Job;
use crate::smoothing::{Method, Parameters};
use crate::space_weather::{Role, Snapshot, SpaceWeather};
use crate::warning::unused;
use crate::{Error, Result, Warning};

const ID_STANDS_IN: &str = "`environment_id` stands in for it; leave that out to fit anew";

/// A finely tabulated upload gives its fit up to this many heights. More would cost too much.
const MOST_UPLOAD_HEIGHTS: usize = 160;

impl CommonFields {
    /// Checks everything but the size of the fit.
    ///
    /// `bearing_deg` is the direction of the path where the ends do not fix one.
    pub fn resolve(
        self,
        bearing_deg: Option<f64>,
        resources: &Resources,
        job: &Job,
    ) -> Result<EnvironmentSpec> {
        let named = self.named(resources)?;
        let earlier = named.as_ref().map(|named| named.route);
        let before = earlier.map(|route| route.ends());
        let tx = self.tx.or(before.map(|ends| ends.tx)).ok_or_else(|| {
            let message = "is required: {\"lat\": …, \"lon\": …} or a locator such as \"JN58td\"";
            Error::invalid("tx", message)
        })?;
        let mut spec = self.model(tx.position, named, resources, job)?;
        let rx = self.rx.or(before.and_then(|ends| ends.rx));
        let path = self.path.filter(|_| rx.is_some());
        if path != self.path {
            spec.warnings.push(unused("path", "there is no `rx`"));
        }
        let earth = before.map(|ends| ends.earth).or(self.earth).unwrap_or_default();
        if self.earth.is_some_and(|asked| asked != earth) {
            spec.warnings.push(unused("earth", ID_STANDS_IN));
        }
        let way = match path {
            None => before.map(|ends| ends.way).unwrap_or_default(),
            Some(WayChoice::Short) => Way::Short,
            Some(WayChoice::Long) => Way::Long,
            Some(WayChoice::Both) => {
                let message =
                    "`both` is for a link, a forecast or a network; send `short` or `long`";
                return Err(Error::invalid("path", message));
            }
        };
        let ends = Ends { tx, rx, way, earth };
        let bearing_deg = bearing_deg.or(earlier.map(|route| route.bearing_deg));
        spec.warnings.extend(antipodal(&ends).filter(|_| bearing_deg.is_none()));
        spec.route = Route::new(ends, bearing_deg, spec.model.earth_radius_km());
        if let Some(named) = &spec.named {
            if self.tx.is_some() || self.rx.is_some() || path.is_some() {
                self.check_inside_named(named, &spec.route)?;
            }
        } else if let Some(parameters) = &mut spec.smoothing
            && self.smoothing.is_none_or(|fields| fields.max_height_km.is_none())
        {
            parameters.reach_up_to(spec.route.highest_end_km());
        }
        check_inside_upload(&spec.model, &spec.route)?;
        Ok(spec)
    }

    /// For a job that has one place and no path. The fields about the path are not looked at.
    pub fn resolve_at(
        &self,
        at: Position,
        resources: &Resources,
        job: &Job,
    ) -> Result<EnvironmentSpec> {
        self.model(at, self.named(resources)?, resources, job)
    }

    fn named(&self, resources: &Resources) -> Result<Option<Arc<EnvironmentSpec>>> {
        let spec = |id| resources.named(id).map_err(|error| error.at("environment_id"));
        self.environment_id.as_deref().map(spec).transpose()
    }

    /// Settles the model and its drivers. The route is only the one place.
    fn model(
        &self,
        at: Position,
        named: Option<Arc<EnvironmentSpec>>,
        resources: &Resources,
        job: &Job,
    ) -> Result<EnvironmentSpec> {
        if let Some(named) = named {
            let warnings = self.given().iter().map(|field| unused(field, ID_STANDS_IN)).collect();
            let spec = EnvironmentSpec::clone(&named);
            return Ok(EnvironmentSpec {
                named: Some(named),
                warnings,
                with_doppler: false,
                ..spec
            });
        }
        let mut warnings = Vec::new();
        let weather = resources.space_weather.as_ref().map(SpaceWeather::snapshot);
        let has_by =
            self.by.is_some() || weather.as_ref().is_some_and(|all| self.takes_by_from(all));
        let auto = ModelChoice::Auto(WithWaves::default());
        let choice = self.ionosphere.as_ref().unwrap_or(&auto);
        let model = choice.resolve(self.custom.as_ref(), has_by, resources, &mut warnings)?;
        let (drivers, lookup) = drivers::resolve(self, &model, weather, &mut warnings)?;
        let (tx, time) = (self.tx.map(|tx| tx.position), self.time.map(|time| time.0));
        let ends =
            Ends { tx: Place::on_ground(at), rx: None, way: Way::Short, earth: EarthShape::Sphere };
        let mut spec = EnvironmentSpec {
            route: Route::new(ends, None, model.earth_radius_km()),
            waves: waves::check(self.waves(), tx, time)?,
            smoothing: self.smoothing_for(&model, &mut warnings)?,
            model,
            drivers,
            lookup,
            warnings,
            plan: None,
            with_doppler: false,
            assimilation: None,
            named: None,
        };
        let observations = self.observations_for(&mut spec)?;
        if let Some(drivers) = &mut spec.drivers
            && spec.model.takes_nowcast()
            && !observations.is_empty()
        {
            let (lookup, cache) = (spec.lookup.as_ref(), &resources.cache);
            let compared =
                Assimilation::new(&observations, &spec.model, drivers, lookup, cache, job)?;
            drivers.nowcast.soundings = Some(Arc::clone(&compared.soundings));
            spec.warnings.extend(compared.warning());
            spec.assimilation = Some(Arc::new(compared));
        }
        Ok(spec)
    }

    /// Whether the solar wind's By is known and may choose the model. A request that sets
    /// `disturbances` means `global`, which alone has that option.
    fn takes_by_from(&self, weather: &Snapshot) -> bool {
        let is_free = match &self.ionosphere {
            Some(ModelChoice::Auto(auto)) => auto.options.disturbances.is_none(),
            choice => choice.is_none(),
        };
        is_free && self.time.is_some_and(|Time(time)| weather.by_positive(time).is_some())
    }

    fn smoothing_for(
        &self,
        model: &ModelOptions,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<Parameters>> {
        if model.analytic().is_some() {
            let reason = "an analytic medium is traced as it is";
            warnings.extend(self.smoothing.as_ref().map(|_| unused("smoothing", reason)));
            return Ok(None);
        }
        let fields = self.smoothing.clone().unwrap_or_default();
        let mut parameters = fields.resolve(warnings)?;
        if let ModelOptions::Grid(grid) = model
            && fields.height_nodes.is_none()
            && parameters.method != Method::Akp1991
        {
            let fitted = parameters.min_height_km..=parameters.max_height_km;
            let count = grid.heights_km().iter().filter(|km| fitted.contains(km)).count();
            parameters.height_nodes =
                parameters.height_nodes.max(count.min(MOST_UPLOAD_HEIGHTS) as u32);
        }
        Ok(Some(parameters))
    }

    /// The request's own observations or, unless it opts out, the server's.
    fn observations_for(&self, spec: &mut EnvironmentSpec) -> Result<Vec<Observation>> {
        let (time, lookup) = (spec.time(), spec.lookup.as_mut());
        let ionosondes = lookup.filter(|lookup| lookup.snapshot.has(Role::Ionosondes));
        let why_not = match ionosondes.zip(time) {
            _ if self.observations.is_some() => "`observations` takes their place",
            _ if !spec.model.takes_nowcast() => {
                "they act only in the `global` and `blended` models"
            }
            None => "hfray was not started with --ionosondes",
            Some(_) if self.ionosondes == Some(false) => return Ok(Vec::new()),
            Some((lookup, time)) => return Ok(lookup.soundings(time, &mut spec.warnings)),
        };
        spec.warnings
            .extend((self.ionosondes == Some(true)).then(|| unused("ionosondes", why_not)));
        observations::check(self.observations.as_deref().unwrap_or_default())
    }

    /// Refuses ends, sent beside an id, whose path leaves the grid of that id's fit.
    fn check_inside_named(&self, named: &EnvironmentSpec, route: &Route) -> Result<()> {
        let (model, distance_km) = (named.densities()?, route.distance_km().unwrap_or(0.0));
        let covers = |place| named.grid_covers(place) && model.outside_km(place).is_none();
        if (0..=100).all(|step| covers(route.place(0.0, distance_km * f64::from(step) / 100.0))) {
            return Ok(());
        }
        let field = if route.way != named.route.way {
            "path"
        } else if !covers(route.tx) || self.rx.is_none() {
            "tx"
        } else {
            "rx"
        };
        let message = "takes the path outside the grid of `environment_id`; send the full request \
                       without the id";
        Err(Error::invalid(field, message))
    }
}

impl EnvironmentSpec {
    /// The same transmitter and model, with a path to another receiver.
    pub fn towards(&self, rx: Place, warnings: &mut Vec<Warning>) -> Result<Self> {
        let ends = Ends { rx: Some(rx), ..self.route.ends() };
        warnings.extend(antipodal(&ends));
        let route = Route::new(ends, None, self.route.earth_radius_km);
        check_inside_upload(&self.model, &route)?;
        Ok(Self { route, ..self.clone() })
    }
}

fn antipodal(ends: &Ends) -> Option<Warning> {
    let heading = if ends.way == Way::Long { "south" } else { "north" };
    let message = format!(
        "`rx` is the antipode of `tx`, so every bearing leads there; the path sets off due \
         {heading}. Move `rx` slightly to choose another"
    );
    ends.are_antipodal().then(|| Warning::new("antipodal_path", message))
}

/// Refuses a path that leaves an uploaded grid, and says where it does.
fn check_inside_upload(model: &ModelOptions, route: &Route) -> Result<()> {
    const STEP_KM: f64 = 10.0;
    let ModelOptions::Grid(grid) = model else { return Ok(()) };
    grid.check_covers(route.tx, || "the transmitter".into()).map_err(|error| error.at("tx"))?;
    let distance_km = route.distance_km().unwrap_or(0.0);
    (1..=(distance_km / STEP_KM).ceil() as usize).try_for_each(|step| {
        let range_km = (step as f64 * STEP_KM).min(distance_km);
        let what = || format!("the path {range_km:.0} km from the transmitter");
        grid.check_covers(route.place(0.0, range_km), what).map_err(|error| error.at("rx"))
    })
}
