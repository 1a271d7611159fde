//! Answers as SVG figures that are fit to print.

mod caption;
mod colour;
mod contours;
mod density;
mod figure;
mod legend;
mod panel;
mod rays;

pub use density::{profile, sections};
pub use rays::rays;

/// Closed rings of longitude and latitude round the land.
pub static COASTLINES_JSON: &str = include_str!("../../data/coastlines.json");
