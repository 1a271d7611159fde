//! The ray tracer of Jones and Stephenson (1975), in Earth-centred Cartesian coordinates with group
//! path as the independent variable.
//!
//! Rays advance side by side in a block of lanes. Each stage of a step makes one call to the
//! [`Medium`] for the whole block, and a lane is refilled as soon as its ray ends.

mod fan;
mod field_angle;
mod flight;
mod focusing;
mod hamiltonian;
mod index;
mod medium;
mod range;
mod segment;
mod state;
mod stepper;
mod thinning;
mod types;

#[cfg(test)]
mod tests;

pub use fan::trace;
pub use field_angle::field_angles_deg;
pub use focusing::{TUBE_RAYS, focusing_db, focusing_of_landings_db};
pub use hamiltonian::LIGHT_KM_PER_S;
pub use index::{IndexFormula, IndexSlopes, Plasma};
pub use medium::{
    BLOCK, Lanes, Medium, Probe, ValueAndGradient, chunks, load_vector, store_vector,
};
pub use segment::Segment;
pub use state::{Mode, State, TrackPoint};
pub use types::*;
