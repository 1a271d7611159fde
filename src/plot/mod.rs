//! Answers as SVG figures that are fit to print.

mod backscatter;
mod caption;
mod colour;
mod contours;
mod coverage;
mod density;
mod figure;
mod forecast;
mod ionogram;
mod legend;
mod network;
mod panel;
mod rays;
mod station;

pub use backscatter::backscatter;
pub use coverage::coverage;
pub use density::{profile, sections};
pub use forecast::forecast;
pub use ionogram::ionogram;
pub use network::network;
pub use rays::rays;
pub use station::station;

/// Closed rings of longitude and latitude round the land.
pub static COASTLINES_JSON: &str = include_str!("../../data/coastlines.json");
