//! Learns today's propagation, and each station, from reception reports.
//!
//! Reports are merged into [`Trials`], one for each path, band and hour, and the chances that a feed
//! does not list are inferred. The planner gives each trial's `Response`: how likely it was to be heard,
//! and how that changes with the level, the F layer and sporadic E. A fit then finds the departures that
//! explain the trials best, as sums of the [`prior`]'s terms. What is [`Learnt`] corrects the physics
//! of any other path.

mod basis;
mod comparisons;
mod fit;
mod intake;
mod learnt;
mod likelihood;
mod offsets;
pub mod prior;
mod response;
mod stations;
mod trials;

pub use comparisons::{OwnTrial, compare};
pub use intake::{learn, responses};
pub use learnt::Learnt;
pub use offsets::{Comparison, Offset, offsets};
pub use response::USUAL_POWER_W;
pub use stations::{NamedStation, Role};
pub use trials::{StationKey, Trials, key_of_id};
