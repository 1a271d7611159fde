//! Elevations, on the scale of the tables of antenna gain.

/// Chosen: the steps from the horizon to the zenith. They are 0.7° apart at 3° and 2.4° at the top,
/// which resolves the lobes of an antenna three wavelengths high.
pub const STEPS: usize = 48;

/// An elevation, as a fractional index into such a table. The steps are even in √tan(β/2).
#[derive(Debug, Clone, Copy, Default)]
pub struct ElevationIndex(pub f32);

impl ElevationIndex {
    #[inline(always)]
    pub fn of_sine(sine: f32) -> Self {
        let cosine = (1.0 - sine * sine).max(0.0).sqrt();
        Self((sine / (1.0 + cosine)).sqrt().min(1.0) * STEPS as f32)
    }

    /// The mean of some elevations, each with a weight. None if the weights are all zero.
    pub fn mean(weighted: impl Iterator<Item = (Self, f64)>) -> Option<Self> {
        let (moment, total) = weighted.fold((0.0, 0.0), |(moment, total), (place, weight)| {
            (moment + f64::from(place.0) * weight, total + weight)
        });
        (total > 0.0).then(|| Self((moment / total) as f32))
    }

    pub fn degrees(self) -> f64 {
        2.0 * (f64::from(self.0) / STEPS as f64).powi(2).atan().to_degrees()
    }
}
