//! The constants that were fitted to measurements. None belongs to a circuit, a place or a date.

/// What rays through a smooth median ionosphere cannot tell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Calibration {
    /// The loss on every ray at 10 MHz: polarisation mismatch, the gap between the mean and the median of
    /// a fading signal, and scatter out of the beam.
    pub excess_db: f64,
    /// How that grows with frequency, as the ground and the ionosphere get rougher in wavelengths.
    pub excess_db_per_decade: f64,
    /// The true absorption over that computed.
    pub absorption_scale: f64,
    /// How much more than that a ray loses if it turns inside the E region, as a share.
    pub e_hop_absorption: f64,
    /// The loss beyond which quieter days and less lossy routes take over the median.
    pub saturation_db: f64,
    /// The median of auroral absorption over the model's figure, which the bursts raise.
    pub auroral_median: f64,
    /// The standard deviation of its logarithm, at one Kp.
    pub auroral_spread: f64,
    /// The part of foEs that does not reflect an oblique wave, taken off in quadrature: the maps count the
    /// regular E layer too, and the faint echoes of weak clouds.
    pub foes_floor_mhz: f64,
    /// Under this frequency, a patch of sporadic E no longer fills the first Fresnel zone.
    pub sporadic_patch_mhz: f64,
    /// How far the ground's scattering coefficient σ⁰ lies under sin⁴ of the grazing angle.
    pub ground_scatter_db: f64,
    /// How far scatter from the lower ionosphere lies under free space at 15 MHz.
    pub ionoscatter_db: f64,
    /// How far a ducted wave lies under free space at 10 MHz and 10,000 km.
    pub duct_db: f64,
    /// How that grows with frequency, as the duct leaks more.
    pub duct_db_per_decade: f64,
    /// The standard deviation of ln MUF among the patches of the F layer that feed a duct.
    pub patch_spread: f64,
}

/// The best fit is a flat valley, in which these lie. `examples/calibrate.rs` starts from them, and shows
/// how far a further fit would move them and the scores.
pub const CALIBRATION: Calibration = Calibration {
    excess_db: 9.3,
    excess_db_per_decade: 3.0,
    absorption_scale: 0.86,
    e_hop_absorption: 0.56,
    saturation_db: 137.0,
    auroral_median: 0.59,
    auroral_spread: 1.6,
    foes_floor_mhz: 1.45,
    sporadic_patch_mhz: 11.3,
    ground_scatter_db: 10.5,
    ionoscatter_db: 69.2,
    duct_db: 21.5,
    duct_db_per_decade: 35.0,
    patch_spread: 0.158,
};
