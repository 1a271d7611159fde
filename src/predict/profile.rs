//! The electron density above one place.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::earth::Coordinates;
use crate::environment::Resources;
use crate::input::{Place, Sweep};
use crate::ionosphere::{MufDeciles, absorption_30mhz_db};
use crate::job::Job;
use crate::math::{rounded, significant};
use crate::predict::{CommonFields, EnvironmentUsed};
use crate::warning::unused;
use crate::{Result, Warning};

/// The values of `height_km`: at most one every 100 m, since a model keeps tables for each.
pub fn heights_km(sweep: &Sweep) -> Result<Vec<f64>> {
    sweep.at_most("height_km", 20_001.0)?.values("height_km", 0.0..=2000.0)
}

/// A request for the electron density above one place.
#[derive(Debug, Deserialize, ToSchema)]
pub struct ProfileRequest {
    /// The place: {"lat": …, "lon": …} or a Maidenhead locator.
    at: Place,
    /// Heights from 0 to 2000 km. The default is 60 to 1000 in steps of 5.
    height_km: Option<Sweep>,
}

/// Electron density above one place, from the model itself.
#[derive(Debug, Clone, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct ProfileResponse {
    /// The model and its drivers.
    pub environment: EnvironmentUsed,
    /// The place.
    pub at: Coordinates,
    /// Heights above the ground.
    pub height_km: Vec<f64>,
    /// The electron density at each height.
    pub ne_cm3: Vec<f64>,
    /// The critical frequency of the F2 layer.
    pub fof2_mhz: f64,
    /// The real foF2 is below this one time in ten. Fresh observations nearby bring it closer to
    /// `fof2_mhz`. Absent for an analytic medium.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fof2_lower_decile_mhz: Option<f64>,
    /// The real foF2 is above this one time in ten.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fof2_upper_decile_mhz: Option<f64>,
    /// The height of the F2 peak.
    pub hmf2_km: f64,
    /// The critical frequency of the E layer.
    pub foe_mhz: f64,
    /// The absorption that a riometer would measure: one way and vertical at 30 MHz, the quiet
    /// level included. Absent for an analytic medium.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub absorption_30mhz_db: Option<f64>,
    /// Caveats on this answer.
    pub warnings: Vec<Warning>,
}

impl ProfileRequest {
    pub fn answer(
        self,
        mut common: CommonFields,
        resources: &Resources,
        job: &Job,
    ) -> Result<ProfileResponse> {
        let heights = self.height_km.unwrap_or(Sweep::Range { from: 60.0, to: 1000.0, step: 5.0 });
        let too_many = resources.limits.check_points(heights.count(), "use a larger step");
        too_many.map_err(|error| error.at("height_km"))?;
        let height_km = heights_km(&heights)?;

        let idle = [
            ("tx", common.tx.is_some()),
            ("rx", common.rx.is_some()),
            ("path", common.path.is_some()),
            ("smoothing", common.smoothing.take().is_some()),
            ("earth", common.earth.is_some()),
            ("at.height_km", self.at.height_km > 0.0),
        ];
        // Waves have their bearing at the transmitter.
        common.tx = Some(self.at);
        let spec = common.resolve_at(self.at.position, resources, job)?;
        let mut warnings = spec.all_warnings();
        let reason = "a profile comes from the model itself, above `at`";
        warnings.extend(idle.iter().filter(|field| field.1).map(|field| unused(field.0, reason)));

        let at = self.at.position;
        let densities = spec.densities()?;
        warnings.extend(densities.check("at", &[at])?);
        let ne_cm3 = densities.columns(&height_km)(at);
        let peaks = densities.peaks(at);
        let driven = densities.sampled().zip(spec.drivers.as_ref());
        let deciles = driven.map(|(model, drivers)| MufDeciles::of_fof2(model, drivers, at));
        Ok(ProfileResponse {
            environment: spec.used(),
            at: at.into(),
            height_km,
            ne_cm3: ne_cm3.into_iter().map(|ne| significant(ne, 7)).collect(),
            fof2_mhz: rounded(peaks.fof2_mhz, 4),
            fof2_lower_decile_mhz: deciles.map(|d| rounded(d.lower * peaks.fof2_mhz, 4)),
            fof2_upper_decile_mhz: deciles.map(|d| rounded(d.upper * peaks.fof2_mhz, 4)),
            hmf2_km: rounded(peaks.hmf2_km, 3),
            foe_mhz: rounded(peaks.foe_mhz, 4),
            absorption_30mhz_db: densities
                .sampled()
                .map(|model| rounded(absorption_30mhz_db(model, at), 4)),
            warnings,
        })
    }
}
