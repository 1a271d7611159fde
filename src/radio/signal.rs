//! The signal-to-noise ratio that a circuit needs.

/// What a signal needs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Requirement {
    pub snr_dbhz: f64,
    /// The bandwidth that SNRs are stated in.
    pub bandwidth_hz: f64,
}

impl Requirement {
    /// The SNR needed in the bandwidth.
    pub fn snr_db(self) -> f64 {
        self.snr_dbhz - 10.0 * self.bandwidth_hz.log10()
    }
}
