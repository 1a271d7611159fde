//! A ladder of frequencies through the median ionosphere, and what each rung brings to a receiver.

use std::ops::RangeInclusive;

use super::tube::Arrival;
use crate::math::smoothstep;

/// Chosen: the rungs are this far apart in ln f, two thirds of the usual spread of days, and closer
/// round the MUF. Twice as many lower the error on measured field strengths by under 0.04 dB.
pub const STEP: f64 = 0.12;

/// They run from 1 MHz to above the highest frequency that may be asked for.
pub const RUNGS: usize = 50;

/// Chosen: a rung is closed if its rays, without any loss, are this far under free space, and open above
/// the second figure. Stray and high rays lie under the first, and any ordinary mode over the second.
const OPENING_DB: (f64, f64) = (-18.0, -6.0);

/// Chosen: once so much of ln f has been open, the rungs below have no bearing on the MUF.
pub const SETTLED_WIDTH: f64 = 0.5;

/// The two families of modes, which vary differently from day to day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// Those that never rise above the E region.
    E,
    F,
}

pub struct Rung {
    pub ln_mhz: f64,
    pub arrivals: Vec<Arrival>,
    /// How well rays support the path, from 0 (closed) to 1 (open), for the E and for the F family.
    pub support: [f64; 2],
}

impl Rung {
    pub fn new(ln_mhz: f64, arrivals: Vec<Arrival>) -> Self {
        let (mut only_e, mut all) = (0.0, 0.0);
        for arrival in &arrivals {
            only_e += arrival.sharp_gain * arrival.only_e;
            all += arrival.sharp_gain;
        }
        let support = [only_e, all - only_e].map(|gain| {
            if gain <= 0.0 {
                return 0.0;
            }
            smoothstep(10.0 * f64::from(gain).log10(), OPENING_DB.0, OPENING_DB.1)
        });
        Self { ln_mhz, arrivals, support }
    }
}

/// The rungs in ascending order. Each stands for the frequencies that are nearest to it.
pub struct Ladder {
    pub rungs: Vec<Rung>,
}

impl Ladder {
    /// Asks for each rung that the MUF depends on, or that lies in a span of ln f. The others are empty.
    pub fn from_top(wanted: &RangeInclusive<f64>, rung_at: impl Fn(f64) -> Rung) -> Self {
        let mut open_width = 0.0;
        let rungs = (0..RUNGS).rev().map(|index| {
            let ln_mhz = index as f64 * STEP;
            let is_needed = wanted.contains(&ln_mhz) || open_width < SETTLED_WIDTH;
            let rung = if is_needed { rung_at(ln_mhz) } else { Rung::new(ln_mhz, Vec::new()) };
            open_width += STEP * rung.support[Family::F as usize];
            rung
        });
        let mut rungs: Vec<Rung> = rungs.collect();
        rungs.reverse();
        Self { rungs }
    }

    /// The index of the last rung at or under a frequency, or of the first rung.
    pub fn index_under(&self, ln_mhz: f64) -> usize {
        self.rungs.partition_point(|rung| rung.ln_mhz <= ln_mhz).saturating_sub(1)
    }

    /// Where a rung hands over to the next one up, in ln f.
    pub fn top_of(&self, index: usize) -> f64 {
        let next = self.rungs.get(index + 1).map_or(f64::INFINITY, |rung| rung.ln_mhz);
        f64::midpoint(self.rungs[index].ln_mhz, next)
    }
}
