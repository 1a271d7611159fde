//! What an environment is made from, and the model that this gives before any smoothing.

use std::sync::Arc;

use super::assimilation::Assimilation;
use super::source::ModelSource;
use super::used::{DriversUsed, ObservationsUsed};
use super::waves::CheckedWaves;
use crate::analytic::Analytic;
use crate::earth::Position;
use crate::ionosphere::hlism::Database;
use crate::ionosphere::waves::Waves;
use crate::ionosphere::{Drivers, F2Peak, Ionosphere, Peaks};
use crate::smoothing::Parameters;
use crate::{Error, ErrorKind, Result, Warning};

/// All that an environment is made from, apart from where it lies.
#[derive(Clone)]
pub struct EnvironmentSpec {
    pub source: ModelSource,
    pub waves: Option<CheckedWaves>,
    /// This and `smoothing` are absent for an analytic medium, and only then.
    pub drivers: Option<Drivers>,
    pub smoothing: Option<Parameters>,
    /// The account of the soundings in `drivers`.
    pub(super) assimilation: Option<Arc<Assimilation>>,
}

/// A model, unsmoothed.
#[derive(Clone)]
pub enum UnsmoothedModel {
    Sampled(Arc<dyn Ionosphere>),
    Analytic(Box<Analytic>),
}

impl EnvironmentSpec {
    /// The model with any waves on it.
    pub fn densities(&self, hlism: Option<&Database>) -> Result<UnsmoothedModel> {
        Ok(self.with_waves(self.calm_densities(hlism)?))
    }

    pub(super) fn waves_now(&self) -> Waves {
        self.waves.as_ref().map(CheckedWaves::now).unwrap_or_default()
    }

    pub(super) fn with_waves(&self, calm: UnsmoothedModel) -> UnsmoothedModel {
        match calm {
            UnsmoothedModel::Sampled(model) => {
                UnsmoothedModel::Sampled(self.waves_now().over(model))
            }
            UnsmoothedModel::Analytic(medium) => {
                UnsmoothedModel::Analytic(Box::new(Analytic { waves: self.waves_now(), ..*medium }))
            }
        }
    }

    /// The model without its waves.
    pub(super) fn calm_densities(&self, hlism: Option<&Database>) -> Result<UnsmoothedModel> {
        match self.source.analytic() {
            Some(analytic) => Ok(UnsmoothedModel::Analytic(Box::new(analytic.clone()))),
            None => self.ionosphere(hlism).map(UnsmoothedModel::Sampled),
        }
    }

    /// The model, which must not be an analytic medium.
    pub fn ionosphere(&self, hlism: Option<&Database>) -> Result<Arc<dyn Ionosphere>> {
        let none = || Error::new(ErrorKind::Internal, "the model has no drivers");
        self.source.ionosphere(self.drivers.as_ref().ok_or_else(none)?, hlism)
    }

    /// About how much memory the model and its soundings hold.
    pub fn size_bytes(&self) -> usize {
        let soundings = self.assimilation.as_ref().map(|all| all.soundings().size_bytes());
        self.source.size_bytes() + soundings.unwrap_or(0)
    }

    pub fn observations_used(&self) -> Option<ObservationsUsed> {
        Some(self.assimilation.as_ref()?.used(self.drivers.as_ref()?.time))
    }

    pub fn drivers_used(&self) -> Option<DriversUsed> {
        let used = DriversUsed::from(self.drivers.as_ref()?);
        Some(if self.source.needs().flux {
            used
        } else {
            DriversUsed { f107: None, kp: None, ..used }
        })
    }
}

impl UnsmoothedModel {
    pub fn peaks(&self, at: Position) -> Peaks {
        match self {
            Self::Sampled(model) => model.peaks(at),
            Self::Analytic(analytic) => analytic.peaks(at),
        }
    }

    pub fn f2_peak(&self, at: Position) -> F2Peak {
        if let Some(model) = self.sampled() {
            return model.f2_peak(at);
        }
        let Peaks { fof2_mhz, hmf2_km, .. } = self.peaks(at);
        F2Peak::bare(fof2_mhz, hmf2_km)
    }

    /// None for an analytic medium.
    pub fn sampled(&self) -> Option<&dyn Ionosphere> {
        if let Self::Sampled(model) = self { Some(model.as_ref()) } else { None }
    }

    /// Gives, for a place, the electron densities at these heights, which may be in any order.
    pub fn columns<'a>(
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
    pub fn check(&self, field: &str, places: &[Position]) -> Result<Vec<Warning>> {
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
