//! Models of electron density and collision frequency, behind one trait.

mod custom;
mod drivers;
mod extra_absorption;
mod global;
pub mod grid;
pub mod hlism;
mod layer_edges;
mod log_profile;
pub mod nowcast;
mod peak;
pub mod riometer;
pub mod solar;
mod variability;
pub mod waves;

pub use custom::{CustomIonosphere, IonosphereModel, catching_bad_values};
pub use drivers::{AP_SLOT, AP_SLOTS, Ap, Drivers};
pub use extra_absorption::ExtraAbsorption;
pub use global::{
    Collisions, Foes, Global, SporadicE, absorption_per_riometer_db, ap_from_kp, auroral_oval,
};
pub use nowcast::Nowcast;
pub use peak::F2Peak;
pub use riometer::absorption_30mhz_db;
pub use variability::MufDeciles;

use crate::Warning;
use crate::earth::Position;

/// The square of the plasma frequency in MHz² for one electron per cm³.
pub const PLASMA_MHZ2_CM3: f64 = 8.061_638_6e-5;
/// Its inverse, rounded as the ionosonde formulas and PIM have it.
const CM3_PER_MHZ2: f64 = 1.24e4;

/// The layer peaks above one place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Peaks {
    pub fof2_mhz: f64,
    pub hmf2_km: f64,
    pub foe_mhz: f64,
}

/// An ionosphere frozen at one time.
pub trait Ionosphere: Send + Sync {
    /// Prepares to give columns at these ascending heights, anywhere from 0 to 2000 km.
    /// Whatever depends on height alone is worked out here, once.
    fn sampler<'a>(&'a self, heights_km: &[f64]) -> Box<dyn Sampler + 'a>;

    fn peaks(&self, at: Position) -> Peaks;

    /// The F2 peak with its M(3000)F2, to compare with an ionosonde's.
    fn f2_peak(&self, at: Position) -> F2Peak {
        let Peaks { fof2_mhz, hmf2_km, .. } = self.peaks(at);
        F2Peak::bare(fof2_mhz, hmf2_km)
    }

    /// The heights at which a tabulated model is defined. The 1991 procedure samples these.
    fn own_heights_km(&self) -> Option<Vec<f64>> {
        None
    }

    /// Whether the density may change by decades from one height to the next.
    fn may_have_cliffs(&self) -> bool {
        false
    }

    /// For a model with an edge, how far inside it a place lies (negative outside).
    /// Such a model still gives columns beyond its edge, by continuing the nearest ones.
    fn margin_km(&self, _at: Position) -> Option<f64> {
        None
    }

    /// The share of the variance of ln foF2 about this model that is left at a place, once the
    /// observations have been used: 1 without any, and near 0 at a fresh sounding.
    fn unexplained_share(&self, _at: Position) -> f64 {
        1.0
    }

    /// Caveats on using the model at these places.
    fn warnings(&self, _places: &[Position]) -> Vec<Warning> {
        Vec::new()
    }
}

/// Gives columns of an [`Ionosphere`] at fixed heights.
pub trait Sampler: Sync {
    /// Fills in, for each height, the electron density and the effective collision frequency of
    /// electrons with neutrals and ions. Both are always finite and above zero.
    fn column(&self, at: Position, ne_cm3: &mut [f64], collisions_per_s: &mut [f64]);

    /// The same without the layers that the aurora, a flare or solar protons add to the D region.
    /// It gives their absorption apart, since each varies from day to day in its own way.
    fn quiet_column(
        &self,
        at: Position,
        ne_cm3: &mut [f64],
        collisions_per_s: &mut [f64],
    ) -> ExtraAbsorption {
        self.column(at, ne_cm3, collisions_per_s);
        ExtraAbsorption::default()
    }
}
