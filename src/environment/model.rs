//! The choice of a model, and the densities that it gives at one instant.

use std::sync::Arc;

use serde::{Serialize, Serializer};

use crate::analytic::Analytic;
use crate::earth::{EARTH_RADIUS_KM, Position};
use crate::ionosphere::grid::Grid;
use crate::ionosphere::hlism::{Blended, Bottomside, Database, Hlism};
use crate::ionosphere::waves::Waves;
use crate::ionosphere::{CustomIonosphere, Drivers, F2Peak, Global, Ionosphere, Peaks};
use crate::{Error, ErrorKind, Result, Warning};

/// A model with all its options settled. Its JSON goes into the id, and into an exported fit.
#[derive(Clone, Serialize)]
#[serde(tag = "model", rename_all = "snake_case")]
pub enum ModelOptions {
    Global {
        disturbances: bool,
    },
    Hlism {
        bottomside: Bottomside,
        #[serde(skip)]
        database: Arc<Database>,
    },
    Blended {
        #[serde(skip)]
        database: Arc<Database>,
    },
    Grid(#[serde(serialize_with = "grid")] Arc<Grid>),
    Analytic(Box<Analytic>),
    Custom {
        #[serde(rename = "identity", serialize_with = "identity")]
        custom: CustomIonosphere,
    },
}

fn grid<S: Serializer>(grid: &Arc<Grid>, serializer: S) -> Result<S::Ok, S::Error> {
    Grid::serialize(grid, serializer)
}

fn identity<S: Serializer>(custom: &CustomIonosphere, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(custom.identity())
}

impl ModelOptions {
    pub fn analytic(&self) -> Option<&Analytic> {
        if let Self::Analytic(medium) = self { Some(medium) } else { None }
    }

    pub fn takes_flux(&self) -> bool {
        matches!(self, Self::Global { .. }) || self.takes_by()
    }

    pub fn takes_kp(&self) -> bool {
        matches!(self, Self::Global { disturbances: true }) || self.takes_by()
    }

    pub fn takes_by(&self) -> bool {
        matches!(self, Self::Hlism { .. } | Self::Blended { .. })
    }

    /// Whether soundings, flares and protons act in it.
    pub fn takes_nowcast(&self) -> bool {
        matches!(self, Self::Global { .. } | Self::Blended { .. })
    }

    pub fn changes_with_time(&self) -> bool {
        match self {
            Self::Grid(grid) => grid.changes_with_time(),
            _ => self.analytic().is_none(),
        }
    }

    pub fn earth_radius_km(&self) -> f64 {
        self.analytic().map_or(EARTH_RADIUS_KM, |analytic| analytic.earth_radius_km)
    }

    /// About how much memory the model holds.
    pub fn size_bytes(&self) -> usize {
        match self {
            Self::Grid(grid) => grid.size_bytes(),
            // The coefficients of the eight cases that HLISM interpolates between.
            Self::Hlism { .. } | Self::Blended { .. } => 160 << 10,
            Self::Global { .. } | Self::Analytic(_) | Self::Custom { .. } => 0,
        }
    }

    /// The model under these drivers, without waves. It must not be an analytic medium.
    pub fn ionosphere(&self, drivers: &Drivers) -> Result<Arc<dyn Ionosphere>> {
        // The only driver that HLISM can refuse is a missing By.
        let at_by = |e: Error| if e.kind == ErrorKind::Invalid { e.at("by") } else { e };
        Ok(match self {
            Self::Global { disturbances } => Arc::new(Global::new(drivers, *disturbances)),
            Self::Hlism { bottomside, database } => {
                Arc::new(Hlism::new(database, drivers, *bottomside).map_err(at_by)?)
            }
            Self::Blended { database } => Arc::new(Blended::new(database, drivers).map_err(at_by)?),
            Self::Grid(grid) => Arc::new(Arc::clone(grid).at(drivers.time)),
            Self::Custom { custom } => custom.at(drivers.time),
            Self::Analytic(_) => {
                return Err(Error::new(ErrorKind::Internal, "an analytic medium has no drivers"));
            }
        })
    }
}

/// A model at one instant, before any fit.
#[derive(Clone)]
pub enum UnsmoothedModel {
    Sampled(Arc<dyn Ionosphere>),
    Analytic(Box<Analytic>),
}

impl UnsmoothedModel {
    pub(super) fn with_waves(self, waves: Waves) -> Self {
        match self {
            Self::Sampled(model) => Self::Sampled(waves.over(model)),
            Self::Analytic(medium) => Self::Analytic(Box::new(Analytic { waves, ..*medium })),
        }
    }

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

    /// How far a place is beyond the edge of an uploaded grid, if it is.
    pub fn outside_km(&self, place: Position) -> Option<f64> {
        // The allowance of a metre keeps a place on the very edge inside.
        self.sampled()?.margin_km(place).map(|margin_km| -margin_km).filter(|&km| km > 1e-3)
    }

    /// The model's caveats on these places, or an error at `field` if one is beyond its edge.
    pub fn check(&self, field: &str, places: &[Position]) -> Result<Vec<Warning>> {
        if let Some((at, km)) = places.iter().find_map(|&at| Some((at, self.outside_km(at)?))) {
            let message = format!(
                "reaches latitude {:.2}, longitude {:.2}, which is {km:.0} km outside the uploaded grid",
                at.lat_deg, at.lon_deg
            );
            return Err(Error::invalid(field, message));
        }
        Ok(self.sampled().map(|model| model.warnings(places)).unwrap_or_default())
    }
}
