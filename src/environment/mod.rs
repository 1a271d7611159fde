//! Builds the ionosphere that a settled request describes, fits it, and keeps the fit under its id.
//!
//! An [`EnvironmentSpec`] gives an [`UnsmoothedModel`], whose fit is an [`Environment`].

mod assimilation;
mod cache;
mod drivers;
mod fitted;
mod medium;
mod model;
mod resources;
mod spec;
mod surroundings;

pub use assimilation::Assimilation;
pub use cache::{Cache, Weighed};
pub use drivers::drivers_at;
pub use fitted::Environment;
pub use model::{ModelOptions, UnsmoothedModel};
pub use resources::{Config, Resources};
pub use spec::EnvironmentSpec;
