//! The mean neutral atmosphere, and the collisions of electrons in it.

use std::sync::LazyLock;

use super::layers::daylight;
use super::table;
use crate::math::CubicSpline;

/// Natural logarithms against height in km. Pairs are day, night.
pub(super) struct Atmosphere {
    pub ln_density_kg_m3: CubicSpline,
    pub ln_scale_height_km: CubicSpline,
    ln_electron_temperature_k: [CubicSpline; 2],
    ln_neutral_collisions_per_s: [CubicSpline; 2],
}

/// Cited: a yearly mean of NRLMSISE-00 (Picone et al. 2002), with the electron temperature of
/// IRI-2020 and the collisions with neutrals of Schunk and Nagy (2009, chapter 4).
pub(super) static ATMOSPHERE: LazyLock<Atmosphere> = LazyLock::new(|| {
    let rows = table::rows(include_str!("../../../data/neutral_atmosphere.csv"), 0);
    let logarithm = |column: usize| table::spline(&rows, |row| row[column].ln());
    Atmosphere {
        ln_density_kg_m3: logarithm(4),
        ln_scale_height_km: logarithm(6),
        ln_electron_temperature_k: [7, 8].map(logarithm),
        ln_neutral_collisions_per_s: [9, 10].map(logarithm),
    }
});

/// Cited: collisions with ions are this times N/T^1.5, with N in cm⁻³ and T in K (Schunk and Nagy
/// 2009, chapter 4, for a Coulomb logarithm of 15).
const ION_COLLISIONS: f64 = 54.5;

#[derive(Debug, Clone, Copy)]
struct Rates {
    with_neutrals_per_s: f64,
    with_ions_cm3_per_s: f64,
}

/// The effective collision frequency of electrons (Schunk and Nagy 2009, chapter 4) at fixed
/// heights. It is the Maxwellian average that the Appleton-Hartree index takes.
#[derive(Debug, Clone)]
pub struct Collisions {
    day_and_night: Vec<[Rates; 2]>,
}

impl Collisions {
    pub fn new(heights_km: &[f64]) -> Self {
        let rates = |height_km: f64, side: usize| Rates {
            with_neutrals_per_s: ATMOSPHERE.ln_neutral_collisions_per_s[side]
                .value(height_km)
                .exp(),
            with_ions_cm3_per_s: ION_COLLISIONS
                * (-1.5 * ATMOSPHERE.ln_electron_temperature_k[side].value(height_km)).exp(),
        };
        Self { day_and_night: heights_km.iter().map(|&h| [rates(h, 0), rates(h, 1)]).collect() }
    }

    /// Fills in the frequency at each height, given the Sun's zenith angle and the densities.
    pub fn column(&self, zenith_deg: f64, ne_cm3: &[f64], collisions_per_s: &mut [f64]) {
        let day_share = daylight(zenith_deg);
        for ((both, ne), out) in self.day_and_night.iter().zip(ne_cm3).zip(collisions_per_s) {
            let [day, night] =
                both.map(|rates| rates.with_neutrals_per_s + rates.with_ions_cm3_per_s * ne);
            *out = night + (day - night) * day_share;
        }
    }
}
