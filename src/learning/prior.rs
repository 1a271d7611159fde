//! How the real day and the real stations depart from the prediction, before any report is seen.
//!
//! Each departure is a sum of independent terms. A term has a standard deviation, and along each of its
//! axes a reach, beyond about which two reports share nothing of it. The figures were tuned by a
//! search on the three sets of reports that `docs/accuracy.md` scores.

use super::response::Quantity::{self, LevelDb, LnFoes, LnFof2};

/// Whose departure a term is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    /// It holds for anyone.
    Sky,
    Sender,
    Receiver,
    /// One sender and one receiver together.
    Pair,
    /// The true power of a sender who states none. It is never applied, since a request states its own.
    UnstatedPower,
}

/// The reach along each axis. Zero stands for an axis that the term does not depend on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reach {
    /// Between the middles of two paths.
    pub place_km: f64,
    pub ln_frequency: f64,
    pub ln_length: f64,
    pub time_h: f64,
    /// Between two times of day, whatever the date.
    pub clock_h: f64,
    /// Between two bearings from the station that owns the term.
    pub bearing_deg: f64,
}

const NONE: Reach = Reach {
    place_km: 0.0,
    ln_frequency: 0.0,
    ln_length: 0.0,
    time_h: 0.0,
    clock_h: 0.0,
    bearing_deg: 0.0,
};

#[derive(Debug, Clone, Copy)]
pub struct Term {
    pub owner: Owner,
    pub quantity: Quantity,
    pub deviation: f64,
    pub reach: Reach,
}

impl Term {
    /// Whether it is one figure for a station, at any time and on any band.
    pub fn is_whole_station(&self) -> bool {
        self.reach == NONE
    }
}

const fn term(owner: Owner, quantity: Quantity, deviation: f64, reach: Reach) -> Term {
    Term { owner, quantity, deviation, reach }
}

/// How a trial scatters about what the departures explain.
#[derive(Debug, Clone, Copy)]
pub struct Scatter {
    /// The logit of being heard on one chance, for each standard deviation of margin.
    pub hearing_slope: f32,
    /// The share of its chances on which even a loud signal is heard: stations collide, and change band.
    pub ceiling: f32,
    /// How alike the chances of one hour are, from 0 to 1.
    pub likeness: f32,
    /// As `hearing_slope`, for the logistic distribution of an hour's SNR.
    pub snr_slope: f32,
    /// What an SNR counts for beside known chances, whose news it repeats.
    pub snr_weight: f32,
    /// A spot without chances shows that the reliability was hardly under this.
    pub least_reliability: f32,
}

#[derive(Debug, Clone, Copy)]
pub struct Prior {
    pub terms: [Term; 17],
    pub scatter: Scatter,
}

#[rustfmt::skip]
pub const PRIOR: Prior = Prior {
    terms: [
        // The sky in these hours, and at this hour on the days around.
        term(Owner::Sky, LevelDb, 4.2, Reach { place_km: 1800.0, ln_frequency: 0.4, ln_length: 0.7, time_h: 8.0, ..NONE }),
        term(Owner::Sky, LevelDb, 7.0, Reach { place_km: 5000.0, ln_frequency: 0.7, ln_length: 1.2, time_h: 192.0, clock_h: 5.0, ..NONE }),
        term(Owner::Sky, LnFof2, 0.11, Reach { place_km: 3500.0, time_h: 6.0, ..NONE }),
        term(Owner::Sky, LnFof2, 0.06, Reach { place_km: 4000.0, time_h: 192.0, clock_h: 5.0, ..NONE }),
        term(Owner::Sky, LnFoes, 0.24, Reach { place_km: 1000.0, time_h: 3.0, ..NONE }),
        term(Owner::Sky, LnFoes, 0.24, Reach { place_km: 3500.0, time_h: 12.0, ..NONE }),
        // A sender as a whole, on each band, and from hour to hour.
        term(Owner::Sender, LevelDb, 4.3, NONE),
        term(Owner::Sender, LevelDb, 4.5, Reach { ln_frequency: 0.3, ..NONE }),
        term(Owner::Sender, LevelDb, 3.0, Reach { ln_frequency: 0.3, time_h: 2.0, ..NONE }),
        // A receiver as a whole, on each band, and in each direction.
        term(Owner::Receiver, LevelDb, 6.3, NONE),
        term(Owner::Receiver, LevelDb, 4.0, Reach { ln_frequency: 0.3, ..NONE }),
        term(Owner::Receiver, LevelDb, 3.4, Reach { ln_frequency: 0.7, ln_length: 2.0, bearing_deg: 90.0, ..NONE }),
        // One path, which is known more finely than the sky around it.
        term(Owner::Pair, LevelDb, 3.0, Reach { ln_frequency: 0.3, time_h: 4.0, ..NONE }),
        term(Owner::Pair, LevelDb, 3.0, Reach { ln_frequency: 0.3, time_h: 384.0, clock_h: 2.5, ..NONE }),
        term(Owner::Pair, LevelDb, 2.0, Reach { ln_frequency: 1.0, time_h: 48.0, ..NONE }),
        // A sender in each direction, and the power that it does not state.
        term(Owner::Sender, LevelDb, 2.0, Reach { ln_frequency: 0.7, ln_length: 2.0, bearing_deg: 90.0, ..NONE }),
        term(Owner::UnstatedPower, LevelDb, 6.0, NONE),
    ],
    scatter: Scatter {
        hearing_slope: 2.2,
        ceiling: 0.72,
        likeness: 0.24,
        snr_slope: 2.5,
        snr_weight: 0.05,
        least_reliability: 0.008,
    },
};
