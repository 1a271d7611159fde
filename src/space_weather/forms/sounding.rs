//! The measurements of one sounding, in whatever form it came.

use jiff::Timestamp;

use super::fields::NO_MEASUREMENT;
use crate::earth::Position;
use crate::input::account::{BadCells, Flaw};
use crate::input::{cell, number_in_text};
use crate::ionosphere::nowcast::{FOES_MHZ, FOF2_MHZ, HMF2_KM, MUF3000_MHZ, Observation};

/// Each is blank if the file lacks it.
pub struct SoundingCells<'a> {
    pub fof2_mhz: &'a str,
    pub hmf2_km: &'a str,
    pub muf3000_mhz: &'a str,
    pub foes_mhz: &'a str,
    /// The scaler's score.
    pub confidence: &'a str,
}

impl SoundingCells<'_> {
    /// Keeps what an ionosonde can have measured.
    pub fn read(
        &self,
        at: Position,
        time: Timestamp,
        bad: &mut BadCells,
    ) -> Result<Observation, Flaw> {
        let fof2_mhz = bad.spare(cell::number(self.fof2_mhz, "foF2", FOF2_MHZ));
        let hmf2_km = bad.spare(cell::number(self.hmf2_km, "hmF2", HMF2_KM));
        let muf3000_mhz = bad.spare(cell::number(self.muf3000_mhz, "MUF(3000)", MUF3000_MHZ));
        let foes_mhz = bad.spare(cell::number(self.foes_mhz, "foEs", FOES_MHZ));
        if fof2_mhz.or(hmf2_km).or(muf3000_mhz).or(foes_mhz).is_none() {
            return Err(bad.blame(NO_MEASUREMENT));
        }
        Ok(Observation {
            at,
            time,
            fof2_mhz,
            hmf2_km,
            muf3000_mhz,
            foes_mhz,
            confidence: self.score(bad),
        })
    }

    fn score(&self, bad: &mut BadCells) -> f64 {
        if cell::is_blank(self.confidence) {
            return 1.0;
        }
        let score = number_in_text(self.confidence.trim_end_matches('%'));
        score.and_then(Observation::confidence_of).unwrap_or_else(|| {
            bad.note(Flaw::in_text("the confidence is not from 0 to 100", self.confidence));
            Observation::UNKNOWN_CONFIDENCE
        })
    }
}
