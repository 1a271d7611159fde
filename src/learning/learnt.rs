//! What reports have taught, and the correction that it gives to any path.

use std::sync::Arc;

use jiff::Timestamp;

use super::basis::{ByCorner, Situation};
use super::fit;
use super::prior::{Owner, Prior, Term};
use super::response::{Quantity, Response};
use super::stations::{NamedStation, Role};
use super::trials::Trials;
use crate::Result;
use crate::job::Job;
use crate::propagation::{Correction, GreatCircle};
use crate::radio::station::Stations;

/// Chosen: the lattice holds no day further from the median than this, in ln foF2, and an opening by
/// sporadic E needs no more. A fit that asks for more has run off on slopes that no longer hold.
const MOST_LN_FOF2: f64 = 0.6;
const MOST_LN_FOES: f64 = 1.5;

pub struct Learnt {
    pub trials: Arc<Trials>,
    /// The take-off angle of each trial.
    elevations_deg: Vec<f32>,
    prior: Prior,
    weights: ByCorner<f32>,
}

impl Learnt {
    pub fn new(
        trials: Arc<Trials>,
        responses: &[Response],
        prior: &Prior,
        job: &Job,
    ) -> Result<Self> {
        let weights = fit::weights(&trials.all, responses, prior, job)?;
        let elevations_deg = responses.iter().map(|response| response.elevation_deg).collect();
        Ok(Self { trials, elevations_deg, prior: *prior, weights })
    }

    pub fn size_bytes(&self) -> usize {
        self.weights.capacity() * size_of::<(u64, f32)>() + size_of_val(&self.trials.all[..])
    }

    /// A station of the reports, for a request that gives it the antenna and the noise of `stations`.
    /// None if it is in no report in that role.
    pub fn station(&self, id: &str, role: Role, stations: &Stations) -> Option<NamedStation> {
        let own_db = |situation: &Situation, ln_mhz: f64| self.station_db(situation, role, ln_mhz);
        NamedStation::new(
            id,
            role,
            self.trials.all.iter().zip(&self.elevations_deg),
            stations,
            own_db,
        )
    }

    /// The correction on a path at each frequency in MHz. What was learnt of a station counts only if it is named.
    pub fn on_path<'a>(
        &'a self,
        path: (GreatCircle, f64),
        time: Timestamp,
        named: [Option<&'a NamedStation>; 2],
    ) -> impl Fn(f64) -> Correction + Sync + use<'a> {
        let situation =
            Situation::new(path, time, named.map(|station| station.map(|station| station.key)));
        let of_layer = |quantity, most: f64| {
            most * (self.sum(&situation, 0.0, |term| term.quantity == quantity) / most).tanh()
        };
        let (ln_fof2, ln_foes) =
            (of_layer(Quantity::LnFof2, MOST_LN_FOF2), of_layer(Quantity::LnFoes, MOST_LN_FOES));
        move |frequency_mhz| {
            let ln_mhz = frequency_mhz.ln();
            let [tx_db, rx_db] = named.map(|station| {
                station.map_or(0.0, |one| {
                    self.station_db(&situation, one.role, ln_mhz) - one.stated_db(ln_mhz)
                })
            });
            let is_sky = |term: &Term| {
                term.quantity == Quantity::LevelDb && matches!(term.owner, Owner::Sky | Owner::Pair)
            };
            Correction {
                sky_db: self.sum(&situation, ln_mhz, is_sky),
                tx_db,
                rx_db,
                ln_fof2,
                ln_foes,
            }
        }
    }

    /// How a station does against the others that report.
    fn station_db(&self, situation: &Situation, role: Role, ln_mhz: f64) -> f64 {
        let owner = if role == Role::Tx { Owner::Sender } else { Owner::Receiver };
        self.sum(situation, ln_mhz, |term| term.owner == owner)
    }

    fn sum(&self, situation: &Situation, ln_mhz: f64, counts: impl Fn(&Term) -> bool) -> f64 {
        let mut sum = 0.0;
        for (number, term) in self.prior.terms.iter().enumerate().filter(|(_, term)| counts(term)) {
            situation.for_each_corner(number, term, ln_mhz, |corner, share| {
                sum += self.weights.get(&corner).map_or(0.0, |weight| weight * share);
            });
        }
        sum.into()
    }
}
