//! Chooses a model of the ionosphere and its drivers, and keeps the fit, its id and the cache.

mod assimilation;
mod cache;
mod checked;
mod choice;
mod custom;
mod drivers;
mod fields;
mod fitted;
mod model;
mod observations;
mod published;
mod resources;
mod route;
mod source;
mod spec;
mod surroundings;
mod traced;
mod used;
mod waves;
mod xray;

pub use checked::{CheckedFields, FittedPath};
pub use choice::{ModelChoice, NoOptions};
pub use custom::{CustomIonosphere, IonosphereModel, catching_bad_values};
pub use fields::CommonFields;
pub use fitted::{Environment, EnvironmentResponse};
pub use model::CheckedModel;
pub use published::SpaceWeatherUsed;
pub use resources::{Config, Resources};
pub use route::{Coordinates, PathUsed, Route, Way, middle_azimuth_deg};
pub use spec::UnsmoothedModel;
pub use used::*;
