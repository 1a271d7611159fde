//! What an ionosonde reports.

use std::ops::RangeInclusive;

use jiff::{SignedDuration, Timestamp};

use crate::earth::Position;

/// An observation further than this from a model's time has no effect on it. That keeps the whole
/// of a week's history for a forecast of the next day.
pub const WINDOW: SignedDuration = SignedDuration::from_hours(8 * 24);

/// What an ionosonde can report, misread ionograms included. Anything else is in the wrong unit.
pub const FOF2_MHZ: RangeInclusive<f64> = 0.1..=50.0;
pub const HMF2_KM: RangeInclusive<f64> = 80.0..=1000.0;
pub const FOES_MHZ: RangeInclusive<f64> = 0.1..=50.0;
pub const MUF3000_MHZ: RangeInclusive<f64> = 0.5..=150.0;

/// One sounding, with at least one of its measurements.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Observation {
    pub at: Position,
    pub time: Timestamp,
    pub fof2_mhz: Option<f64>,
    pub hmf2_km: Option<f64>,
    pub muf3000_mhz: Option<f64>,
    pub foes_mhz: Option<f64>,
    /// How sure the scaling is, from 0 to 1.
    pub confidence: f64,
}

impl Observation {
    /// What prop.kc2g.com counts a sounding as whose scaler gave no score.
    pub const UNKNOWN_CONFIDENCE: f64 = 0.62;

    /// The confidence that a score stands for: a share, a percentage, or GIRO's 999 (scaled by
    /// hand) or −1 (not known).
    pub fn confidence_of(score: f64) -> Option<f64> {
        match score {
            -1.0 => Some(Self::UNKNOWN_CONFIDENCE),
            999.0 => Some(1.0),
            0.0..=1.0 => Some(score + 0.0),
            1.0..=100.0 => Some(score / 100.0),
            _ => None,
        }
    }

    /// Everything in it as whole numbers, time first, to sort, compare and hash by.
    pub fn key(&self) -> (i64, [u64; 7]) {
        let [fof2, hmf2, muf, foes] =
            [self.fof2_mhz, self.hmf2_km, self.muf3000_mhz, self.foes_mhz]
                .map(|value| value.unwrap_or(0.0));
        let numbers = [self.at.lat_deg, self.at.lon_deg, fof2, hmf2, muf, foes, self.confidence];
        (self.time.as_second(), numbers.map(f64::to_bits))
    }
}

/// A time on the scale that the filters work in.
pub(super) fn hours(time: Timestamp) -> f64 {
    time.as_duration().as_secs_f64() / 3600.0
}
