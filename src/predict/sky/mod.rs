//! What a map of a circuit shows: its great circle, the Sun, the auroral ovals and the conditions.

mod conditions;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::earth::{Coordinates, Igrf, Position, Sun};
use crate::environment::Resources;
use crate::ionosphere::auroral_oval;
use crate::job::Job;
use crate::math::rounded;
use crate::predict::{CommonFields, PathUsed};
use crate::space_weather::SpaceWeather;
use crate::warning::unused;
use crate::{Error, Result, Warning};
use conditions::Conditions;

/// A request for the great circle, the Sun and the auroral ovals. It needs `tx` and `time`.
#[derive(Debug, Deserialize, ToSchema)]
pub struct SkyRequest {}

/// The great circle, the Sun and the auroral ovals.
#[derive(Debug, Clone, Serialize, ToSchema)]
#[non_exhaustive]
pub struct SkyResponse {
    /// The ends as coordinates, with the distance and the bearing.
    pub path: PathUsed,
    /// The instant, in UTC.
    #[schema(value_type = String, format = DateTime)]
    pub time: jiff::Timestamp,
    /// The planetary K index that sized the ovals.
    pub kp: f64,
    /// Where the Sun is overhead. It is night more than 90° from here.
    pub subsolar: Coordinates,
    /// The global model's northern oval, then its southern one.
    pub auroral_ovals: Vec<AuroralOval>,
    /// Absent unless the server has space weather or ionosondes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conditions: Option<Conditions>,
    /// Caveats on this answer.
    pub warnings: Vec<Warning>,
}

/// The edges of an auroral oval, as rings whose last point joins up with the first.
#[derive(Debug, Clone, Serialize, ToSchema)]
#[non_exhaustive]
pub struct AuroralOval {
    /// The edge nearer the magnetic pole.
    pub poleward: Vec<Coordinates>,
    /// The other edge.
    pub equatorward: Vec<Coordinates>,
}

impl SkyRequest {
    pub fn answer(common: CommonFields, resources: &Resources, job: &Job) -> Result<SkyResponse> {
        let idle = common.given().into_iter().filter(|field| !["time", "kp"].contains(field));
        let reason = "the Sun and the ovals depend on `time` and `kp` alone";
        let mut warnings: Vec<_> = idle.map(|field| unused(field, reason)).collect();
        warnings.extend(common.unused_heights("a map shows the ground"));
        let CommonFields { tx, rx, path, earth, time, kp, environment_id, .. } = common;
        // A model has to have a flux, though nothing here depends on it.
        let f107 = environment_id.is_none().then_some(100.0);
        let common = CommonFields {
            tx,
            rx,
            path,
            earth,
            time,
            f107,
            kp,
            ionosondes: environment_id.is_none().then_some(false),
            environment_id,
            ..CommonFields::default()
        };
        let spec = common.resolve(None, resources, job)?;
        let drivers = spec.drivers.as_ref().ok_or_else(|| {
            Error::invalid("environment_id", "names an environment that has no time")
        })?;
        warnings.extend(spec.all_warnings());
        warnings.extend(Igrf::at(drivers.time).warning());

        let place = |at: Position| Coordinates {
            lat: rounded(at.lat_deg, 3),
            lon: Position::new(0.0, rounded(at.lon_deg, 3)).lon_deg,
        };
        let ovals = auroral_oval(drivers).map(|oval| AuroralOval {
            poleward: oval.poleward.into_iter().map(place).collect(),
            equatorward: oval.equatorward.into_iter().map(place).collect(),
        });
        let sources = resources.space_weather.as_ref().map(SpaceWeather::snapshot);
        Ok(SkyResponse {
            path: spec.route.used(),
            time: drivers.time,
            kp: drivers.kp,
            subsolar: place(Position::under(Sun::at(drivers.time).direction)),
            auroral_ovals: ovals.into(),
            conditions: sources.map(|sources| Conditions::at(drivers.time, &sources)),
            warnings,
        })
    }
}
