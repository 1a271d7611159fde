//! The drivers that a request left to the published space weather.

use jiff::Timestamp;
use serde::Serialize;
use utoipa::ToSchema;

use crate::ionosphere::{Ap, Drivers};
use crate::space_weather::{IndexOrigin, Role, Snapshot};
use crate::{Error, ErrorKind, Result, Warning};

/// Where the drivers that the request left out came from.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct SpaceWeatherUsed {
    /// Absent if the request gave the flux.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub f107: Option<IndexOrigin>,
    /// Also the origin of `ap_history`, unless the request gave `ap`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kp: Option<IndexOrigin>,
}

/// Fills in the drivers that are wanted, for any time, from the indices as they were at one moment.
#[derive(Clone)]
pub struct Lookup {
    indices: Snapshot,
    wants_flux: bool,
    wants_kp: bool,
    /// The published ap goes only with the published Kp: it would overrule a Kp that was given.
    wants_ap: bool,
    used: SpaceWeatherUsed,
    warnings: Vec<Warning>,
}

impl Lookup {
    /// None if nothing is wanted.
    pub fn new(
        indices: Snapshot,
        wants_flux: bool,
        wants_kp: bool,
        wants_ap: bool,
    ) -> Option<Self> {
        let (used, warnings) = Default::default();
        (wants_flux || wants_kp).then_some(Self {
            indices,
            wants_flux,
            wants_kp,
            wants_ap,
            used,
            warnings,
        })
    }

    /// Sets the drivers for their time. One that is not published for then keeps its value.
    pub fn fill(&mut self, drivers: &mut Drivers) {
        let kept = |name: &str| {
            let message = format!(
                "no `{name}` is published for some of the times, so an earlier one was kept"
            );
            Warning::new("space_weather_stale", message)
        };
        self.warnings.clear();
        match self.wants_flux.then(|| self.indices.flux(drivers.time)).flatten() {
            Some(reading) => {
                drivers.f107 = reading.value;
                self.used.f107 = Some(reading.origin);
                self.warnings.extend(reading.warnings);
            }
            None => self.warnings.extend(self.used.f107.as_ref().map(|_| kept("f107"))),
        }
        match self.wants_kp.then(|| self.indices.activity(drivers.time)).flatten() {
            Some(reading) => {
                drivers.kp = reading.value.0;
                if self.wants_ap {
                    drivers.ap = Some(Ap::History(reading.value.1));
                }
                self.used.kp = Some(reading.origin);
                self.warnings.extend(reading.warnings);
            }
            None => self.warnings.extend(self.used.kp.as_ref().map(|_| kept("kp"))),
        }
    }

    /// Fails if the flux was wanted and not found.
    pub fn check_flux(&self, time: Timestamp) -> Result<()> {
        if !self.wants_flux || self.used.f107.is_some() {
            return Ok(());
        }
        if let Some(names) = self.indices.unread_names(&[Role::SpaceWeather]) {
            let message =
                format!("{names} could not be read yet. Try again, or send `f107` and `kp`");
            return Err(Error::new(ErrorKind::NotReady, message));
        }
        let (date, coverage) = (time.strftime("%F"), self.coverage());
        let message = format!(
            "the space weather does not cover {date}: {coverage}. Send `f107` and `kp` for this date"
        );
        Err(Error::invalid("time", message))
    }

    pub fn found_kp(&self) -> bool {
        self.used.kp.is_some()
    }

    pub fn coverage(&self) -> String {
        self.indices.coverage()
    }

    pub fn used(&self) -> Option<SpaceWeatherUsed> {
        (self.used != SpaceWeatherUsed::default()).then(|| self.used.clone())
    }

    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
