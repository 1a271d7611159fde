//! Answers as CSV tables and as GeoJSON.

mod backscatter;
mod geojson;
mod paths;
mod tables;

pub use backscatter::backscatter_csv;
pub use geojson::{coverage_geojson, network_geojson, rays_geojson};
pub use paths::{forecast_paths_csv, link_paths_csv};
pub use tables::{
    coverage_csv, forecast_csv, hops_csv, link_csv, network_csv, profile_csv, sections_csv,
    station_csv,
};
