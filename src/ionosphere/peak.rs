//! The F2 peak as an ionosonde describes it.

/// Shimazaki (1955): hmF2 = 1490 km / M(3000)F2 − 176 km, for a layer with nothing under it.
const SCALE_KM: f64 = 1490.0;
const OFFSET_KM: f64 = 176.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct F2Peak {
    pub fof2_mhz: f64,
    pub hmf2_km: f64,
    /// The MUF of a 3000 km hop, over foF2.
    pub m3000: f64,
}

impl F2Peak {
    /// A peak whose M(3000)F2 is Shimazaki's.
    pub fn bare(fof2_mhz: f64, hmf2_km: f64) -> Self {
        Self { fof2_mhz, hmf2_km, m3000: SCALE_KM / (hmf2_km + OFFSET_KM) }
    }

    /// What retardation in the lower layers takes off M(3000)F2.
    fn retardation(self) -> f64 {
        SCALE_KM / (self.hmf2_km + OFFSET_KM) - self.m3000
    }

    /// The M(3000)F2 that this layer would have with its peak at another height.
    pub fn m3000_at(self, hmf2_km: f64) -> f64 {
        (SCALE_KM / (hmf2_km + OFFSET_KM) - self.retardation()).max(1.0)
    }

    /// The inverse of [`F2Peak::m3000_at`].
    pub fn height_km(self, m3000: f64) -> f64 {
        SCALE_KM / (m3000.max(1.0) + self.retardation()) - OFFSET_KM
    }

    /// The peak that lies this share of the way to `other`.
    pub fn towards(self, other: Self, share: f64) -> Self {
        let between = |own: f64, others: f64| own + (others - own) * share;
        Self {
            fof2_mhz: between(self.fof2_mhz, other.fof2_mhz),
            hmf2_km: between(self.hmf2_km, other.hmf2_km),
            m3000: between(self.m3000, other.m3000),
        }
    }
}
