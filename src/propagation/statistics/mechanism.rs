//! The names of the ways in which a signal arrives.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// How a signal arrives.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Mechanism {
    /// Off the F layer, in hops or in a duct.
    F2,
    /// Off the regular E layer.
    E,
    /// Off sporadic E, which is there on some days only.
    SporadicE,
    /// Weak and fluttery: from the ground, from the lower ionosphere, or from patches of the F layer
    /// above its MUF.
    Scatter,
    /// Along the ground, between vertical antennas.
    GroundWave,
    /// Straight from one antenna to the other.
    Direct,
}

impl Mechanism {
    /// In the order of their numbers.
    pub(crate) const ALL: [Self; 6] =
        [Self::F2, Self::E, Self::SporadicE, Self::Scatter, Self::GroundWave, Self::Direct];

    /// The one with the greatest of some values, which are in the order of [`Self::ALL`].
    pub(crate) fn greatest(values: [f64; 6]) -> Option<Self> {
        let index =
            (1..values.len()).fold(0, |best, i| if values[i] > values[best] { i } else { best });
        (values[index] > 0.0).then_some(Self::ALL[index])
    }
}
