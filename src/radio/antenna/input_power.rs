//! The power that an antenna's current takes, which costs an integral at each frequency.

use std::sync::{Arc, OnceLock};

use crate::input::FREQUENCY_MHZ;

/// The power at frequencies that are evenly spaced in octaves, each worked out when it is needed.
#[derive(Debug, Clone)]
pub struct InputPowers {
    nodes_per_octave: f64,
    nodes: Arc<[OnceLock<f64>]>,
}

impl InputPowers {
    /// Follows an antenna whose size in wavelengths changes with the frequency.
    pub const FINE: f64 = 24.0;
    /// Follows one that keeps its size in wavelengths, so that only its ground changes.
    pub const COARSE: f64 = 1.0;

    pub fn new(nodes_per_octave: f64) -> Self {
        let octaves = (FREQUENCY_MHZ.end() / FREQUENCY_MHZ.start()).log2();
        let nodes = (0..=(octaves * nodes_per_octave).ceil() as usize).map(|_| OnceLock::new());
        Self { nodes_per_octave, nodes: nodes.collect() }
    }

    /// Interpolates between what `integral` gives for the MHz of the nodes on either side.
    pub fn at(&self, frequency_mhz: f64, integral: impl Fn(f64) -> f64) -> f64 {
        let (lowest_mhz, last) = (*FREQUENCY_MHZ.start(), self.nodes.len() - 1);
        let place =
            ((frequency_mhz / lowest_mhz).log2() * self.nodes_per_octave).clamp(0.0, last as f64);
        let below = (place as usize).min(last - 1);
        let [low, high] = [below, below + 1].map(|node| {
            let node_mhz = || lowest_mhz * (node as f64 / self.nodes_per_octave).exp2();
            *self.nodes[node].get_or_init(|| integral(node_mhz()))
        });
        low + (high - low) * (place - below as f64)
    }
}
