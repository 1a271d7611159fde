//! Answers as CSV tables and as GeoJSON.

mod geojson;
mod paths;
mod tables;

pub use geojson::{coverage_geojson, network_geojson, rays_geojson};
pub use paths::{forecast_paths_csv, link_paths_csv};
pub use tables::{
    coverage_csv, forecast_csv, hops_csv, link_csv, network_csv, profile_csv, sections_csv,
};
