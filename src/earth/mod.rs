//! The Earth: positions, its figure, the route between two places, the Sun and the magnetic field.

mod compass;
mod ellipsoid;
mod frame;
mod geodesic;
mod geomagnetic;
mod igrf;
mod position;
mod route;
mod series;
mod shape;
mod sun;

pub use compass::{COMPASS_POINTS, compass_point};
pub use ellipsoid::Ellipsoid;
pub use frame::PathFrame;
pub use geodesic::{Course, Geodesics, Offsets};
pub use geomagnetic::{Geomagnetic, MagneticPlace};
pub use igrf::{GYRO_MHZ_PER_NT, Igrf};
pub use position::{Coordinates, LocalAxes, Place, Position};
pub use route::{Ends, Route, Way, middle_azimuth_deg};
pub use series::{geographic_series, packed_number};
pub use shape::EarthShape;
pub use sun::Sun;

/// The radius of the sphere that stands for the Earth, except where an analytic medium sets its own.
pub const EARTH_RADIUS_KM: f64 = 6371.0;
