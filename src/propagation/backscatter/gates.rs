//! The gates of group range among which a radar sorts its echoes.

/// Gates of equal width. The first is centred one width out, the next two widths out, and so on.
#[derive(Debug, Clone, Copy)]
pub struct RangeGates {
    pub width_km: f64,
    pub count: usize,
}

impl RangeGates {
    pub fn centres_km(self) -> impl Iterator<Item = f64> {
        (1..=self.count).map(move |gate| gate as f64 * self.width_km)
    }

    /// The far side of the last.
    pub fn furthest_km(self) -> f64 {
        (self.count as f64 + 0.5) * self.width_km
    }

    /// Adds to each gate its share of a power that is spread evenly between two ranges.
    pub(super) fn share(self, span_km: [f64; 2], power: f64, gates: &mut [f64]) {
        /// In gates. It lets an echo from a single range be shared out like any other.
        const LEAST_SPAN: f64 = 1e-6;
        let [near, far] = span_km.map(|km| km / self.width_km - 0.5);
        let far = far.max(near + LEAST_SPAN);
        let per_gate = power / (far - near);
        for (gate, sum) in gates.iter_mut().enumerate().take(far as usize + 1).skip(near as usize) {
            *sum += per_gate * (far.min(gate as f64 + 1.0) - near.max(gate as f64)).max(0.0);
        }
    }
}
