//! Answers as CSV tables and as GeoJSON.

mod geojson;
mod tables;

pub use geojson::rays_geojson;
pub use tables::{hops_csv, profile_csv, sections_csv};
