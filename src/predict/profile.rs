//! The electron density above one place.

use serde::Deserialize;
use utoipa::ToSchema;

use super::environment::Densities;
use super::fields::{Place, Sweep};
use super::json::{rounded, significant};
use super::scene::unused;
use super::{Predictor, ProfileResponse, Scene};
use crate::earth::Position;
use crate::ionosphere::Peaks;
use crate::{Error, Result, Warning};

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

impl ProfileRequest {
    pub fn answer(self, mut scene: Scene, predictor: &Predictor) -> Result<ProfileResponse> {
        let heights = self.height_km.unwrap_or(Sweep::Range { from: 60.0, to: 1000.0, step: 5.0 });
        let too_many = predictor.limits.check_points(heights.count(), "use a larger step");
        too_many.map_err(|error| error.at("height_km"))?;
        let height_km = heights_km(&heights)?;

        let idle = [
            ("tx", scene.tx.is_some()),
            ("rx", scene.rx.is_some()),
            ("path", scene.path.is_some()),
            ("smoothing", scene.smoothing.take().is_some()),
        ];
        let setting = scene.setting(predictor)?;
        let mut warnings = setting.all_warnings();
        let reason = "a profile comes from the model itself, above `at`";
        warnings.extend(idle.iter().filter(|field| field.1).map(|field| unused(field.0, reason)));

        let Place(at) = self.at;
        let densities = setting.recipe.densities(predictor)?;
        warnings.extend(densities.check("at", &[at])?);
        let ne_cm3 = densities.columns(&height_km)(at);
        let peaks = densities.peaks(at);
        Ok(ProfileResponse {
            environment: setting.used(),
            at: at.into(),
            height_km,
            ne_cm3: ne_cm3.into_iter().map(|ne| significant(ne, 7)).collect(),
            fof2_mhz: rounded(peaks.fof2_mhz, 4),
            hmf2_km: rounded(peaks.hmf2_km, 3),
            foe_mhz: rounded(peaks.foe_mhz, 4),
            warnings,
        })
    }
}

impl Densities {
    pub fn peaks(&self, at: Position) -> Peaks {
        match self {
            Self::Sampled(model) => model.peaks(at),
            Self::Analytic(analytic) => analytic.peaks(at),
        }
    }

    /// Gives, for a place, the electron densities at these heights, which may be in any order.
    pub(super) fn columns<'a>(
        &'a self,
        heights_km: &'a [f64],
    ) -> Box<dyn Fn(Position) -> Vec<f64> + Sync + 'a> {
        let model = match self {
            Self::Sampled(model) => model,
            Self::Analytic(analytic) => {
                return Box::new(|at| heights_km.iter().map(|&h| analytic.ne_cm3(at, h)).collect());
            }
        };
        let mut ascending = heights_km.to_vec();
        ascending.sort_by(f64::total_cmp);
        ascending.dedup();
        let ranks: Vec<_> =
            heights_km.iter().map(|h| ascending.partition_point(|a| a < h)).collect();
        let sampler = model.sampler(&ascending);
        Box::new(move |at| {
            let (mut ne_cm3, mut collisions) =
                (vec![0.0; ascending.len()], vec![0.0; ascending.len()]);
            sampler.column(at, &mut ne_cm3, &mut collisions);
            ranks.iter().map(|&rank| ne_cm3[rank]).collect()
        })
    }

    /// The model's caveats on these places, or an error if one is beyond its edge.
    pub(super) fn check(&self, field: &str, places: &[Position]) -> Result<Vec<Warning>> {
        let Self::Sampled(model) = self else { return Ok(Vec::new()) };
        for &place in places {
            // A metre's grace keeps a place on the very edge inside.
            if let Some(margin_km) = model.margin_km(place).filter(|&margin_km| margin_km < -1e-3) {
                let Position { lat_deg, lon_deg } = place;
                let message = format!(
                    "reaches latitude {lat_deg:.2}, longitude {lon_deg:.2}, which is {:.0} km \
                     outside the uploaded grid",
                    -margin_km
                );
                return Err(Error::invalid(field, message));
            }
        }
        Ok(model.warnings(places))
    }
}
