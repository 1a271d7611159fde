//! The typed requests of the Rust library.
//!
//! A request gathers its fields in memory under the names that JSON gives them. The one request
//! reader then takes them, so the checks, defaults and messages cannot differ from those of JSON.

mod backscatter;
mod planning;
mod rays;
mod request;
mod values;

pub use request::Request;
pub use values::{Antenna, Location, Site};
