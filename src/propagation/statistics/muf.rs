//! The maximum usable frequency, read off the ladder.

use super::days::E_LAYER_SHARE;
use crate::math::{DECILE_DEVIATIONS, Spread, find_root};
use crate::propagation::conditions::PathConditions;
use crate::propagation::lattice::ladder::{Family, Ladder, SETTLED_WIDTH, STEP};
use crate::propagation::modes::duct;
use crate::ray::Mode;

/// The MUF of one family of modes.
#[derive(Debug, Clone, Copy)]
struct FamilyMuf {
    median_mhz: f64,
    /// Of ln MUF, from day to day.
    spread: Spread,
}

/// The maximum usable frequency over a month: on each day, the higher of the two families'.
#[derive(Debug, Clone)]
pub struct Muf(Vec<FamilyMuf>);

impl Muf {
    /// None unless some frequency is open on half of the days. `ln_fof2` corrects the F layer.
    pub fn new(path: &PathConditions, ladder: &Ladder, mode: Mode, ln_fof2: f64) -> Option<Self> {
        let by_rays = |family| median_edge(path, ladder, family).map_or(0.0, f64::exp);
        let f_layer_mhz = duct::muf_mhz(path, by_rays(Family::F)) * ln_fof2.exp();
        let families = [(Family::E, by_rays(Family::E)), (Family::F, f_layer_mhz)];
        // The ladder begins at 1 MHz.
        let mufs =
            families.into_iter().filter(|&(_, mhz)| mhz >= 1.0).map(|(family, mhz)| FamilyMuf {
                median_mhz: path.field.true_mhz(mode, mhz),
                spread: spread(path, family).times(path.unexplained),
            });
        Some(Self(mufs.collect())).filter(|muf| !muf.0.is_empty())
    }

    fn highest(&self, of: impl Fn(&FamilyMuf) -> f64) -> f64 {
        self.0.iter().map(of).fold(0.0, f64::max)
    }

    pub fn median_mhz(&self) -> f64 {
        self.highest(|muf| muf.median_mhz)
    }

    /// The MUF that is reached on 90 % of days.
    pub fn lower_decile_mhz(&self) -> f64 {
        self.highest(|muf| muf.median_mhz * (-DECILE_DEVIATIONS * muf.spread.below).exp())
    }

    /// The MUF that is reached on 10 % of days.
    pub fn upper_decile_mhz(&self) -> f64 {
        self.highest(|muf| muf.median_mhz * (DECILE_DEVIATIONS * muf.spread.above).exp())
    }

    /// The share of days on which the MUF is above a frequency.
    pub fn probability(&self, frequency_mhz: f64) -> f64 {
        self.highest(|muf| muf.spread.chance_above((frequency_mhz / muf.median_mhz).ln()))
    }
}

fn spread(path: &PathConditions, family: Family) -> Spread {
    path.f2_spread.times(if family == Family::E { E_LAYER_SHARE } else { 1.0 })
}

/// The highest ln f that a family carries on half of the days, if any.
///
/// Where the rays stop at a sharp edge, it is that edge. A stray open rung above it, or a closed
/// one below, moves it by no more than its own width.
pub fn median_edge(path: &PathConditions, ladder: &Ladder, family: Family) -> Option<f64> {
    let days = spread(path, family);
    // Each change of support, from the top down: where it is, and its size.
    let (mut changes, mut above, mut open_width) = (Vec::new(), 0.0, 0.0);
    for (index, rung) in ladder.rungs.iter().enumerate().rev().skip(1) {
        let settled = open_width >= SETTLED_WIDTH;
        let support = if settled { 1.0 } else { rung.support[family as usize] };
        if support != above {
            changes.push((ladder.top_of(index), support - above));
        }
        open_width += support * (ladder.rungs[index + 1].ln_mhz - rung.ln_mhz);
        above = support;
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
