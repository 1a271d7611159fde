//! HF sky-wave propagation from 3D magneto-ionic ray tracing.
//!
//! A [`Predictor`] samples a model of the ionosphere, fits a smooth field to the samples, and traces
//! rays through that. Build a [`Request`] and run it:
//!
//! ```
//! use hfray::{Antenna, Config, Predictor, Request, SignalType};
//!
//! let predictor = Predictor::new(Config::default())?;
//! let request = Request::link("FN31", (51.5, -0.1), "2024-03-20T15:00Z".parse()?)
//!     .f107(150.0)
//!     .kp(2.0)
//!     .frequencies_mhz([14.1, 21.1])
//!     .tx_antenna(Antenna::dipole(12.0))
//!     .signal(SignalType::Cw);
//! for row in predictor.run(&request)?.outlook.frequencies {
//!     println!("{} MHz works {:.0} % of the time", row.frequency_mhz, 100.0 * row.reliability);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`IonosphereModel`] brings an ionosphere of your own, and a [`Job`] cancels work or limits its time.
//!
//! A predictor also answers the JSON requests of the `hfray` command and its HTTP service, whose
//! `openapi.yaml` describes every field:
//!
//! ```
//! use hfray::{Config, Outcome, Predictor};
//!
//! let predictor = Predictor::new(Config::default())?;
//! let fan = predictor.trace(
//!     r#"{"tx": "FN31", "rx": "IO91", "time": "2024-03-20T15:00Z", "f107": 150, "kp": 2,
//!         "frequency_mhz": 14.1, "elevation_deg": {"from": 5, "to": 25, "step": 5}}"#,
//! )?;
//! for ray in fan.rays.iter().filter(|ray| ray.outcome == Outcome::Landed) {
//!     println!("{}° first lands at {:.0} km", ray.elevation_deg, ray.hops[0].ground_range_km);
//! }
//!
//! // The fit is cached, and its id stands in for the ends, the time and the drivers.
//! let higher = predictor.trace(
//!     serde_json::json!({
//!         "environment_id": fan.environment.id, "frequency_mhz": 50, "elevation_deg": 45
//!     })
//!     .to_string(),
//! )?;
//! assert!(higher.environment.cached);
//! assert_eq!(higher.rays[0].outcome, Outcome::Escaped);
//!
//! // An error names its field.
//! let error = predictor.profile(r#"{"at": "FN31", "time": "07/08/1991"}"#).unwrap_err();
//! assert_eq!(error.field.as_deref(), Some("time"));
//! # Ok::<(), hfray::Error>(())
//! ```
//!
//! The Cargo feature `cli` builds the command and its server, and `fetch` lets space weather come
//! from URLs. Both are on by default; a library user can do without either.
// Some of the private code serves only the command.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
// The private code that this feature opens is not held to the standard of a public API.
#![cfg_attr(
    feature = "internals",
    allow(
        missing_docs,
        clippy::missing_errors_doc,
        clippy::missing_panics_doc,
        clippy::return_self_not_must_use
    )
)]

mod analytic;
#[cfg(feature = "cli")]
mod cli;
mod code;
mod deck;
mod earth;
#[cfg(feature = "cli")]
mod endpoint;
mod environment;
mod error;
#[cfg(feature = "cli")]
mod export;
mod feed;
mod homing;
#[cfg(feature = "cli")]
mod http;
mod input;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod ionosphere;
mod job;
mod learning;
mod library;
mod math;
mod output;
#[cfg(feature = "cli")]
mod plot;
mod predict;
mod propagation;
mod radio;
mod ray;
mod reports;
mod smoothing;
mod space_weather;
#[cfg(feature = "cli")]
mod validation;
mod warning;

#[cfg(test)]
mod testing;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{Session, run_command_line};
pub use deck::{DeckEvent, DeckLabel, DeckModels, DeckOutcome, DeckRay, DeckResponse, DeckRun};
pub use earth::{Coordinates, EarthShape, Way};
pub use environment::Config;
pub use error::{Error, ErrorKind, Result};
pub use input::Limits;
pub use ionosphere::{CustomIonosphere, IonosphereModel};
/// An instant, from the crate [jiff](https://docs.rs/jiff). `"2024-03-20T15:00Z".parse()` makes one.
#[doc(no_inline)]
pub use jiff::Timestamp;
pub use job::Job;
pub use learning::Role;
pub use library::{Antenna, Location, Request, Site};
pub use predict::{
    BackscatterResponse, BandLearnt, CoverageCell, CoverageResponse, DriversUsed, EnvironmentUsed,
    FieldMethod, ForecastHour, ForecastResponse, GroundWavePath, HeightCrossing, Hop,
    LinkFrequency, LinkPath, LinkResponse, Model, NetworkResponse, NetworkSite, NoPath,
    ObservationsUsed, OtherSignal, Outlook, PathUsed, PlanningResponse, Points, Predictor,
    ProfileResponse, RejectedObservation, RejectedReports, ReportsUsed, Response, Section,
    SectionResponse, SporadicPath, StationLearnt, StationOffset, StationResponse, SystemUsed,
    TraceResponse, TracedRay, Verdict,
};
pub use propagation::Mechanism;
pub use radio::request::{NoiseEnvironment, SignalType};
pub use ray::{Mode, Outcome};
pub use reports::ReportSources;
pub use smoothing::{FitReport, Method};
pub use space_weather::{IndexOrigin, SpaceWeatherUsed};
pub use warning::Warning;
