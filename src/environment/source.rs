//! A model of the ionosphere with its options settled.

use std::sync::Arc;

use serde::Serialize;

use super::choice::ModelChoice;
use super::custom::CustomIonosphere;
use super::fields::CommonFields;
use super::route::Route;
use super::used::Model;
use super::waves::WithWaves;
use crate::analytic::Analytic;
use crate::earth::EARTH_RADIUS_KM;
use crate::input::Limits;
use crate::ionosphere::grid::Grid;
use crate::ionosphere::hlism::{Blended, Bottomside, Database, Hlism, not_installed};
use crate::ionosphere::{Drivers, Global, Ionosphere};
use crate::smoothing::{Method, Parameters};
use crate::warning::unused;
use crate::{Error, ErrorKind, Result, Warning};

/// A model with all its options settled. Its JSON goes into the environment's id and export.
#[derive(Clone, Serialize)]
#[serde(tag = "model", rename_all = "snake_case")]
pub enum ModelSource {
    Global {
        disturbances: bool,
    },
    Hlism {
        bottomside: Bottomside,
    },
    Blended,
    Grid(#[serde(serialize_with = "shared")] Arc<Grid>),
    Analytic(Box<Analytic>),
    Custom {
        #[serde(serialize_with = "identity")]
        #[serde(rename = "identity")]
        custom: CustomIonosphere,
    },
}

fn shared<S: serde::Serializer>(grid: &Arc<Grid>, serializer: S) -> Result<S::Ok, S::Error> {
    Grid::serialize(grid, serializer)
}

fn identity<S: serde::Serializer>(
    custom: &CustomIonosphere,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(custom.identity())
}

/// Which drivers a model responds to.
#[expect(clippy::struct_excessive_bools, reason = "they are independent")]
pub struct Needs {
    pub time: bool,
    pub flux: bool,
    pub activity: bool,
    pub by: bool,
}

impl ModelSource {
    pub fn choose(
        common: &CommonFields,
        limits: &Limits,
        hlism: Option<&Database>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let auto = ModelChoice::Auto(WithWaves::default());
        let choice = common.ionosphere.as_ref().unwrap_or(&auto);
        if let Some(custom) = &common.custom {
            return Self::custom(custom, choice, warnings);
        }
        match choice {
            ModelChoice::Auto(WithWaves { options, .. })
                if common.by.is_some() && hlism.is_some() =>
            {
                let reason = "`by` made the model `blended`; ask for `global`";
                warnings.extend(
                    options.disturbances.map(|_| unused("ionosphere.disturbances", reason)),
                );
                Ok(Self::Blended)
            }
            ModelChoice::Hlism(WithWaves { options, .. }) => {
                database(hlism, Model::Hlism)?;
                Ok(Self::Hlism { bottomside: options.bottomside.unwrap_or_default() })
            }
            ModelChoice::Blended(_) => database(hlism, Model::Blended).map(|_| Self::Blended),
            ModelChoice::Auto(WithWaves { options, .. })
            | ModelChoice::Global(WithWaves { options, .. }) => {
                Ok(Self::Global { disturbances: options.disturbances.unwrap_or(true) })
            }
            ModelChoice::Grid(WithWaves { options: upload, .. }) => {
                Ok(Self::Grid(Arc::new(Grid::read(upload, limits.max_upload_values)?)))
            }
            ModelChoice::Analytic(WithWaves { options: medium, .. }) => {
                medium.validate().map_err(|error| error.inside("ionosphere"))?;
                Ok(Self::Analytic(medium.clone()))
            }
        }
    }

    /// Beside a custom ionosphere, `ionosphere` may only add waves.
    fn custom(
        custom: &CustomIonosphere,
        choice: &ModelChoice,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let ModelChoice::Auto(auto) = choice else {
            let message = "cannot go with a custom ionosphere; keep one";
            return Err(Error::invalid("ionosphere.model", message));
        };
        let (source, field) = (Self::Custom { custom: custom.clone() }, "ionosphere.disturbances");
        warnings.extend(auto.options.disturbances.map(|_| unused(field, source.why_unused(field))));
        Ok(source)
    }

    pub fn model(&self) -> Model {
        match self {
            Self::Global { .. } => Model::Global,
            Self::Hlism { .. } => Model::Hlism,
            Self::Blended => Model::Blended,
            Self::Grid(_) => Model::Grid,
            Self::Analytic(_) => Model::Analytic,
            Self::Custom { .. } => Model::Custom,
        }
    }

    pub fn analytic(&self) -> Option<&Analytic> {
        if let Self::Analytic(medium) = self { Some(medium) } else { None }
    }

    pub fn changes_with_time(&self) -> bool {
        match self {
            Self::Grid(grid) => grid.changes_with_time(),
            _ => self.needs().time,
        }
    }

    pub fn earth_radius_km(&self) -> f64 {
        self.analytic().map_or(EARTH_RADIUS_KM, |analytic| analytic.earth_radius_km)
    }

    /// About how much memory the model holds.
    pub fn size_bytes(&self) -> usize {
        match self {
            Self::Grid(grid) => grid.size_bytes(),
            // The coefficients of eight cases.
            Self::Hlism { .. } | Self::Blended => 160 << 10,
            Self::Global { .. } | Self::Analytic(_) | Self::Custom { .. } => 0,
        }
    }

    /// Gives the fit of a finely tabulated upload more heights, as far as is affordable.
    pub fn refine(&self, parameters: &mut Parameters) {
        const MOST_HEIGHTS: usize = 160;
        if let Self::Grid(grid) = self
            && parameters.method != Method::Akp1991
        {
            let fitted = parameters.min_height_km..=parameters.max_height_km;
            let count = grid.heights_km().iter().filter(|z| fitted.contains(z)).count();
            parameters.height_nodes = parameters.height_nodes.max(count.min(MOST_HEIGHTS) as u32);
        }
    }

    /// Refuses a path that leaves an uploaded grid, and says where it does.
    pub fn check_route(&self, route: &Route) -> Result<()> {
        const STEP_KM: f64 = 10.0;
        let Self::Grid(grid) = self else { return Ok(()) };
        grid.check_covers(route.tx, || "the transmitter".into()).map_err(|error| error.at("tx"))?;
        let distance_km = route.distance_km().unwrap_or(0.0);
        (1..=(distance_km / STEP_KM).ceil() as usize).try_for_each(|step| {
            let range_km = (step as f64 * STEP_KM).min(distance_km);
            let what = || format!("the path {range_km:.0} km from the transmitter");
            grid.check_covers(route.place(0.0, range_km), what).map_err(|error| error.at("rx"))
        })
    }

    pub fn needs(&self) -> Needs {
        match *self {
            Self::Global { disturbances } => {
                Needs { time: true, flux: true, activity: disturbances, by: false }
            }
            Self::Hlism { .. } | Self::Blended => {
                Needs { time: true, flux: true, activity: true, by: true }
            }
            Self::Grid(_) | Self::Custom { .. } => {
                Needs { time: true, flux: false, activity: false, by: false }
            }
            Self::Analytic(_) => Needs { time: false, flux: false, activity: false, by: false },
        }
    }

    /// Why a driver that [`ModelSource::needs`] leaves out has no effect.
    pub fn why_unused(&self, field: &str) -> &'static str {
        match self {
            Self::Analytic(_) => "an analytic medium has no time or drivers",
            Self::Grid(_) => "an uploaded grid's densities are used as they are",
            Self::Custom { .. } => "a custom ionosphere's densities are used as they are",
            _ if field == "by" => {
                "it acts only in the `hlism` and `blended` models, which need the HLISM database (`hfray data install`)"
            }
            _ => "`ionosphere.disturbances` is false",
        }
    }

    /// The model at one time, without waves. An analytic medium is not one: it is traced without sampling.
    pub fn ionosphere(
        &self,
        drivers: &Drivers,
        hlism: Option<&Database>,
    ) -> Result<Arc<dyn Ionosphere>> {
        match *self {
            Self::Global { disturbances } => Ok(Arc::new(Global::new(drivers, disturbances))),
            Self::Hlism { bottomside } => {
                Ok(Arc::new(Hlism::new(database(hlism, Model::Hlism)?, drivers, bottomside)?))
            }
            Self::Blended => Ok(Arc::new(Blended::new(database(hlism, Model::Blended)?, drivers)?)),
            Self::Grid(ref grid) => Ok(Arc::new(Arc::clone(grid).at(drivers.time))),
            Self::Custom { ref custom } => Ok(custom.at(drivers.time)),
            Self::Analytic(_) => {
                Err(Error::new(ErrorKind::Internal, "an analytic medium has no drivers"))
            }
        }
    }
}

fn database(hlism: Option<&Database>, model: Model) -> Result<&Database> {
    hlism.ok_or_else(|| not_installed(model.name()))
}
