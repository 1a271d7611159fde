//! HLISM, the parameterised Utah State University model of the high-latitude ionosphere, as it
//! survives in PIM 1.7 (Daniell et al. 1995, Radio Science 30, 1499).

mod blended;
mod conditions;
mod coordinates;
mod database;
mod files;
mod levelling;
mod merge;
mod model;
mod published;
mod smooth;
mod store;

#[cfg(test)]
pub mod tests;

pub use blended::Blended;
pub use database::{Database, HOW_TO_INSTALL};
#[cfg(any(test, feature = "internals"))]
pub use files::read_any_form;
pub use model::{Bottomside, Hlism};
pub use store::{default_dir, install};
