//! How a particular day and two particular stations depart from the average.

/// It is applied to the physics, so the level, the MUF and the reliability stay one answer.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Correction {
    /// On every mode that goes by the sky.
    pub sky_db: f64,
    /// On what is sent.
    pub tx_db: f64,
    /// On the SNR alone, since it may lie in the noise.
    pub rx_db: f64,
    /// On the logarithm of the F layer's critical frequency.
    pub ln_fof2: f64,
    pub ln_foes: f64,
}
