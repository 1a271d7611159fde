//! Turns the absorption that was summed along a ray into that of one wave.

use super::lattice::fan::Landing;
use super::lattice::ladder::Rung;
use crate::ionosphere::{ExtraAbsorption, absorption_per_riometer_db};

/// How strongly a magneto-ionic wave at one frequency is absorbed.
#[derive(Debug, Clone, Copy)]
pub struct Absorption {
    /// What takes the place of 1/f².
    pub per_mhz2: f64,
    per_riometer_db: ExtraAbsorption,
}

impl Absorption {
    pub fn new(per_mhz2: f64) -> Self {
        Self { per_mhz2, per_riometer_db: absorption_per_riometer_db(per_mhz2) }
    }

    /// The median loss to the aurora, and the loss to a flare and to solar protons together.
    pub fn auroral_and_event_db(&self, [auroral, flare, proton]: [f64; 3]) -> (f64, f64) {
        let ExtraAbsorption { auroral_db, flare_db, proton_db } = self.per_riometer_db;
        (auroral * auroral_db, flare * flare_db + proton * proton_db)
    }

    /// All that a ray has lost in the median ionosphere.
    pub fn of_landing_db(&self, landing: &Landing) -> f64 {
        self.total_db(landing.absorption_db_mhz2, landing.riometer_db)
    }

    /// The least that is lost by a ray of a rung that lands on the receiver itself. Infinite if none does.
    pub fn least_on_db(&self, rung: &Rung) -> f64 {
        let on_receiver = rung.arrivals.iter().filter(|arrival| arrival.sharp_gain > 0.0);
        let losses_db =
            on_receiver.map(|ray| self.total_db(ray.absorption_db_mhz2, ray.riometer_db));
        losses_db.fold(f64::INFINITY, f64::min)
    }

    fn total_db(&self, absorption_db_mhz2: f32, riometer_db: [f32; 3]) -> f64 {
        let (auroral_db, event_db) = self.auroral_and_event_db(riometer_db.map(f64::from));
        f64::from(absorption_db_mhz2) * self.per_mhz2 + auroral_db + event_db
    }
}
