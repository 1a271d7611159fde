//! The request's `observations`, as users write them.

use serde::Deserialize;
use utoipa::ToSchema;

use crate::input::{Place, Time, shown, within};
use crate::ionosphere::nowcast::{FOES_MHZ, FOF2_MHZ, HMF2_KM, MUF3000_MHZ, Observation};
use crate::{Error, Result};

/// A week from a hundred ionosondes that sound every quarter of an hour is 67,200.
const MAX_OBSERVATIONS: usize = 100_000;

/// One sounding. It needs at least one of `fof2_mhz`, `hmf2_km`, `muf3000_mhz` and `foes_mhz`.
#[derive(Debug, Clone, Deserialize, ToSchema)]
#[schema(as = Observation)]
#[serde(deny_unknown_fields)]
pub struct ObservationFields {
    /// Where the ionosonde is.
    at: Place,
    /// When it sounded.
    time: Time,
    /// The critical frequency of the F2 layer.
    #[schema(minimum = 0.1, maximum = 50)]
    fof2_mhz: Option<f64>,
    /// The true height of the F2 peak.
    #[schema(minimum = 80, maximum = 1000)]
    hmf2_km: Option<f64>,
    /// The MUF of a 3000 km hop: foF2 times M(3000)F2.
    #[schema(minimum = 0.5, maximum = 150)]
    muf3000_mhz: Option<f64>,
    /// The critical frequency of sporadic E. It tells of the layer within a few hundred kilometres and
    /// an hour or two, and acts on the planner alone.
    #[schema(minimum = 0.1, maximum = 50)]
    foes_mhz: Option<f64>,
    /// The scaler's score from 0 to 100, as GIRO gives it; up to 1 it is read as a share of 100.
    /// A lower score counts for less, and 0 for nothing. The default and GIRO's 999 (scaled by
    /// hand) count as 100, and −1 (not known) as 62.
    #[schema(minimum = -1, maximum = 999)]
    confidence: Option<f64>,
}

impl ObservationFields {
    fn check(&self) -> Result<Observation> {
        let checked =
            |name, value: Option<f64>, range| value.map(|v| within(name, v, range)).transpose();
        Ok(Observation {
            at: self.at.position,
            time: self.time.0,
            fof2_mhz: checked("fof2_mhz", self.fof2_mhz, FOF2_MHZ)?,
            hmf2_km: checked("hmf2_km", self.hmf2_km, HMF2_KM)?,
            muf3000_mhz: checked("muf3000_mhz", self.muf3000_mhz, MUF3000_MHZ)?,
            foes_mhz: checked("foes_mhz", self.foes_mhz, FOES_MHZ)?,
            confidence: self.confidence.map_or(Ok(1.0), confidence)?,
        })
    }
}

fn confidence(score: f64) -> Result<f64> {
    Observation::confidence_of(score).ok_or_else(|| {
        let accepts = "from 0 to 100, 999 for a manual scaling, or -1 if it is not known";
        Error::invalid("confidence", format!("must be {accepts}, not {}", shown(score)))
    })
}

/// An error names the observation by its index.
pub fn check(observations: &[ObservationFields]) -> Result<Vec<Observation>> {
    if observations.len() > MAX_OBSERVATIONS {
        let message = format!(
            "has {} entries, and the limit is {MAX_OBSERVATIONS}; one an hour from each station \
             is nearly as good",
            observations.len()
        );
        return Err(Error::invalid("observations", message));
    }
    let check = |(index, fields): (usize, &ObservationFields)| {
        let name = || format!("observations[{index}]");
        if fields.fof2_mhz.or(fields.hmf2_km).or(fields.muf3000_mhz).or(fields.foes_mhz).is_none() {
            return Err(Error::invalid(
                name(),
                "needs `fof2_mhz`, `hmf2_km`, `muf3000_mhz` or `foes_mhz`",
            ));
        }
        fields.check().map_err(|error| error.inside(&name()))
    };
    observations.iter().enumerate().map(check).collect()
}
