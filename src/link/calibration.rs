//! The losses that rays through a median ionosphere do not capture, fitted to measurements.

use super::passage::Passage;

/// The ten constants that were fitted to CCIR Data Bank D1. None belongs to a circuit or a place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Calibration {
    /// The loss on every path at 10 MHz: polarisation mismatch, fading, scatter out of the beam.
    pub excess_db: f64,
    /// How that grows with frequency, as the ground and the ionosphere get rougher in wavelengths.
    pub excess_db_per_decade: f64,
    /// The true absorption over that computed.
    pub absorption_scale: f64,
    /// The share of the Fresnel loss that is paid, since some power travels without bouncing.
    pub ground_share: f64,
    /// The loss beyond which quieter days and less lossy routes take over the median.
    pub saturation_db: f64,
    /// The most that a caustic or the horizon adds to a monthly median.
    pub caustic_cap_db: f64,
    /// The scatter of ln MUF about its prediction.
    pub muf_spread: f64,
    /// The rise in ln f above the MUF over which the loss closes 63 % of the way to its limit.
    pub above_muf_width: f64,
    /// The loss to hard precipitation over 2000 km along the middle of the auroral zone.
    pub auroral_db: f64,
    /// The corrected geomagnetic latitude of that zone at Kp 2.
    pub auroral_lat_deg: f64,
}

/// As `examples/calibrate.rs` fits them.
pub const CALIBRATION: Calibration = Calibration {
    excess_db: 9.71,
    excess_db_per_decade: 5.21,
    absorption_scale: 1.162,
    ground_share: 0.25,
    saturation_db: 43.3,
    caustic_cap_db: 3.0,
    muf_spread: 0.132,
    above_muf_width: 0.644,
    auroral_db: 2.21,
    auroral_lat_deg: 62.0,
};

/// The limit of the loss above the MUF, from Recommendation ITU-R P.533.
const ABOVE_MUF_LIMIT_DB: f64 = 62.0;

/// Far above the MUF, what is left comes by scatter from the E region, which reaches no further
/// than this. On longer paths the loss goes on growing, to twice its limit.
const SCATTER_REACH_KM: f64 = 2000.0;

/// The multiple of the MUF beyond which the data bank has next to nothing on long paths.
const FAR_ABOVE_MUF: f64 = 1.6;

/// The half-width of the auroral zone in P.533's table of losses.
const AURORAL_WIDTH_DEG: f64 = 7.0;

/// How far the zone moves towards the equator for each unit of Kp, as the oval does.
const AURORAL_DEG_PER_KP: f64 = 2.0;

impl Calibration {
    /// A tube's gain over free space, with all but the sphere's own focusing capped.
    pub fn focusing_db(&self, tube_db: f64, sphere_db: f64) -> f64 {
        tube_db.min(sphere_db + self.caustic_cap_db)
    }

    /// The loss to add to a signal that has been through this absorption and this ground loss.
    pub fn excess_loss_db(
        &self,
        passage: &Passage,
        frequency_mhz: f64,
        absorption_db: f64,
        ground_loss_db: f64,
    ) -> f64 {
        let scaled_db = self.absorption_scale * absorption_db + self.ground_share * ground_loss_db;
        let felt_db = self.saturation_db * (scaled_db.max(0.0) / self.saturation_db).ln_1p();
        felt_db - absorption_db - ground_loss_db
            + self.excess_db
            + self.excess_db_per_decade * (frequency_mhz / 10.0).log10()
            + self.muf_loss_db(passage, frequency_mhz)
            + self.auroral_loss_db(passage)
    }

    /// It sets in under the MUF, since on some days of the month the MUF is lower.
    pub fn muf_loss_db(&self, passage: &Passage, frequency_mhz: f64) -> f64 {
        let ratio = frequency_mhz / passage.loss_muf_mhz();
        let above = self.muf_spread * ratio.powf(1.0 / self.muf_spread).ln_1p();
        let out_of_reach = (passage.distance_km / SCATTER_REACH_KM - 1.0).clamp(0.0, 1.0);
        ABOVE_MUF_LIMIT_DB * -(-above / self.above_muf_width).exp_m1()
            + out_of_reach * ABOVE_MUF_LIMIT_DB * (ratio / FAR_ABOVE_MUF - 1.0).clamp(0.0, 1.0)
    }

    fn auroral_loss_db(&self, passage: &Passage) -> f64 {
        let Some(kp) = passage.kp else { return 0.0 };
        let zone_deg = self.auroral_lat_deg - AURORAL_DEG_PER_KP * (kp - 2.0);
        let depths = passage.stages.iter().map(|stage| {
            (-((stage.magnetic_lat_deg.abs() - zone_deg) / AURORAL_WIDTH_DEG).powi(2)).exp()
        });
        self.auroral_db * depths.sum::<f64>() * passage.stage_km() / 2000.0
    }
}
