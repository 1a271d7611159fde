//! A ladder of frequencies through the median ionosphere, and what each rung brings to a receiver.

use std::ops::RangeInclusive;

use super::days::Spread;
use super::tube::Arrival;
use crate::math::{find_root, smoothstep};

/// The rungs are this far apart in ln f, a third of the usual spread of days.
pub const STEP: f64 = 0.06;

/// They run from 1 MHz to above the highest frequency that may be asked for.
pub const RUNGS: usize = 100;

/// A rung is closed if its rays, without any loss, are this far under free space, and open above
/// the second figure. Stray and high rays lie under the first, and any ordinary mode over the second.
const OPENING_DB: (f64, f64) = (-18.0, -6.0);

/// Once so much of ln f has been open, the rungs below have no bearing on the MUF.
const SETTLED_WIDTH: f64 = 0.5;

/// The two families of modes, which vary differently from day to day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// Those that never rise above the E region.
    E,
    F,
}

pub fn rung_mhz(index: usize) -> f64 {
    (index as f64 * STEP).exp()
}

pub struct Rung {
    pub ln_mhz: f64,
    pub arrivals: Vec<Arrival>,
    /// From 0 to 1, for the E and for the F family.
    openness: [f64; 2],
}

impl Rung {
    pub fn new(ln_mhz: f64, arrivals: Vec<Arrival>) -> Self {
        let (mut only_e, mut all) = (0.0, 0.0);
        for arrival in &arrivals {
            only_e += arrival.sharp_gain * arrival.only_e;
            all += arrival.sharp_gain;
        }
        let openness = [only_e, all - only_e].map(|gain| {
            if gain <= 0.0 {
                return 0.0;
            }
            smoothstep(10.0 * f64::from(gain).log10(), OPENING_DB.0, OPENING_DB.1)
        });
        Self { ln_mhz, arrivals, openness }
    }
}

/// The rungs in ascending order. Each stands for the frequencies that are nearest to it.
pub struct Ladder {
    pub rungs: Vec<Rung>,
}

impl Ladder {
    /// Asks `gather` for the arrivals of each rung that the MUF depends on, or that lies in a span
    /// of ln f. It is told whether the rung lies in that span.
    pub fn new(
        wanted: &RangeInclusive<f64>,
        mut gather: impl FnMut(usize, bool) -> Vec<Arrival>,
    ) -> Self {
        let mut open_width = 0.0;
        let rungs = (0..RUNGS).rev().map(|index| {
            let ln_mhz = index as f64 * STEP;
            let is_wanted = wanted.contains(&ln_mhz);
            let needed = is_wanted || open_width < SETTLED_WIDTH;
            let rung =
                Rung::new(ln_mhz, if needed { gather(index, is_wanted) } else { Vec::new() });
            open_width += STEP * rung.openness[Family::F as usize];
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

    /// The highest ln f that a family carries on half of the days, if any.
    ///
    /// Where the rays stop at a sharp edge, it is that edge. A stray open rung above it, or a closed
    /// one below, moves it by no more than its own width.
    pub fn median_edge(&self, family: Family, days: Spread) -> Option<f64> {
        // Each change of openness, from the top down: where it is, and its size.
        let (mut changes, mut above, mut open_width) = (Vec::new(), 0.0, 0.0);
        for (index, rung) in self.rungs.iter().enumerate().rev().skip(1) {
            let settled = open_width >= SETTLED_WIDTH;
            let openness = if settled { 1.0 } else { rung.openness[family as usize] };
            if openness != above {
                changes.push((self.top_of(index), openness - above));
            }
            open_width += openness * (self.rungs[index + 1].ln_mhz - rung.ln_mhz);
            above = openness;
        }
        let surplus = |ln_mhz: f64| {
            let shares = changes.iter().map(|(edge, size)| size * days.chance_above(ln_mhz - edge));
            shares.sum::<f64>() - 0.5
        };
        let mut high = changes.first()?.0 + STEP / 2.0;
        let mut high_surplus = surplus(high);
        while high > 0.0 {
            let low = (high - STEP, surplus(high - STEP));
            if low.1 >= 0.0 {
                return Some(find_root(surplus, low, (high, high_surplus), 1e-6));
            }
            (high, high_surplus) = low;
        }
        None
    }
}
