//! What is published about the Sun and the ionosphere, for requests that leave it out: indices,
//! X-rays, protons, the solar wind and ionosonde soundings.

mod events;
mod flux;
mod forms;
mod kp;
mod lookup;
mod records;
mod snapshot;
mod soundings;
mod sources;

#[cfg(test)]
mod tests;

#[cfg(feature = "internals")]
pub use forms::{parse, parse_soundings};
pub use lookup::{Lookup, SpaceWeatherUsed, Wanted};
pub use snapshot::{IndexOrigin, Reading, Role, Snapshot};
pub use sources::SpaceWeather;
#[cfg(all(test, feature = "fetch"))]
pub(crate) use {
    records::Records,
    sources::{LIVE, soundings_kind, weather_kind},
};
