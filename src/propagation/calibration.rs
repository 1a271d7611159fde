//! The constants that were fitted to measurements. None belongs to a circuit or a place.

/// What rays through a smooth median ionosphere cannot tell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Calibration {
    /// The loss on every sky wave: polarisation mismatch, the gap between the mean and the median of
    /// a fading signal, and scatter out of the beam.
    pub excess_db: f64,
    /// The true absorption over that computed.
    pub absorption_scale: f64,
    /// How much more than that a ray loses if it turns inside the E region, as a share.
    pub e_hop_absorption: f64,
    /// The loss beyond which quieter days and less lossy routes take over the median.
    pub saturation_db: f64,
    /// The error of the predicted median foF2, as a standard deviation of its logarithm.
    pub median_error: f64,
    /// How far ground scatter lies under free space on a short path, at 10 MHz.
    pub scatter_db: f64,
    /// The same for the ducted and side paths of a long one.
    pub ducted_db: f64,
    /// How both grow for each decade of frequency, as the cone of rays that come back narrows.
    pub scatter_db_per_decade: f64,
    /// How fast a long path fades above the oblique limit of its ends, for each unit of ln f.
    pub ducted_fade_db: f64,
    /// The loss at each reflection from sporadic E, which is patchy and partly transparent.
    pub sporadic_loss_db: f64,
    /// The share of the time that sporadic E carries a signal, of that for which it is dense enough.
    pub sporadic_share: f64,
}

/// As `examples/calibrate.rs` fits them.
pub const CALIBRATION: Calibration = Calibration {
    excess_db: 7.6,
    absorption_scale: 0.84,
    e_hop_absorption: 0.8,
    saturation_db: 78.0,
    median_error: 0.09,
    scatter_db: 27.0,
    ducted_db: 8.0,
    scatter_db_per_decade: 42.0,
    ducted_fade_db: 30.0,
    sporadic_loss_db: 11.0,
    sporadic_share: 0.3,
};

impl Calibration {
    /// The share of the power that the monthly median keeps, after a computed absorption and loss at
    /// the ground. `e_share` is the share of the hops that turn in the E region.
    pub fn transmission(&self, absorption_db: f64, e_share: f64, ground_loss_db: f64) -> f64 {
        let scale = self.absorption_scale * (1.0 + self.e_hop_absorption * e_share);
        let loss_db = scale * absorption_db + ground_loss_db;
        // The loss that counts is S ln(1 + loss/S), where S is the saturation.
        let exponent = -self.saturation_db * std::f64::consts::LN_10 / 10.0;
        f64::from(((1.0 + loss_db / self.saturation_db) as f32).powf(exponent as f32))
    }
}
