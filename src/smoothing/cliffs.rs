//! Softens the cliffs in a sampled profile: drops of several decades from one node to the next, such
//! as the edge of a layer with zeros under it.
//!
//! A smooth fit to a step of five decades overshoots by half a decade, and that false ledge reflects
//! rays. Raising the nodes at the foot of the step adds only a thin tail to the layer.

use ndarray::{Array3, Axis};

/// The most that a fall in log₁₀ of the density may steepen from one node to the next.
/// A smooth layer that the nodes resolve passes this only where its density is negligible.
const MAX_STEEPENING: f64 = 0.5;

/// Only ever raises a node, and never above its neighbour on the cliff's top.
pub fn ease(log10_ne_cm3: &mut Array3<f64>) {
    for mut column in log10_ne_cm3.lanes_mut(Axis(2)) {
        for _ in ["upwards", "downwards"] {
            for k in 2..column.len() {
                let fall = (column[k - 2] - column[k - 1]).max(0.0) + MAX_STEEPENING;
                column[k] = column[k].max(column[k - 1] - fall);
            }
            column.invert_axis(Axis(0));
        }
    }
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    #[test]
    fn a_cliff_gets_a_tail_and_a_round_layer_is_left_alone() {
        let mut columns =
            array![[[0.0, 0.0, 0.0, 0.0, 5.0, 5.0, 5.0], [3.0, 4.0, 4.6, 4.8, 4.6, 4.0, 3.0]]];
        super::ease(&mut columns);
        assert_eq!(
            columns,
            array![[[0.0, 2.0, 3.5, 4.5, 5.0, 5.0, 5.0], [3.0, 4.0, 4.6, 4.8, 4.6, 4.0, 3.0]]]
        );
    }
}
