//! The auroral E layer: electron precipitation, and the ionisation that it makes.

use std::sync::LazyLock;

use super::neutral::ATMOSPHERE;
use super::smooth::{polynomial, ramp, soft_max, soft_min};
use super::table;
use crate::earth::MagneticPlace;
use crate::math::simd::{Engine, Real, WIDTH, map_in_place, vectorised};

/// The model's last node, Kp 9, is left out: it spills 4 mW/m² onto 45° of latitude.
const KP_NODES: [f64; 5] = [0.75, 2.25, 3.75, 5.25, 7.0];
const NODES_IN_TABLE: usize = 6;
/// A constant, six cosines and six sines of magnetic local time.
const HARMONICS: usize = 13;
/// The heights outside which the ionisation is nil: nothing gets lower, and it is faded out above.
const FLOOR_KM: f64 = 60.0;
const FADE_KM: (f64, f64) = (300.0, 500.0);

/// The four parameters of an Epstein function, by quantity, Kp node and harmonic.
static PRECIPITATION: LazyLock<Vec<Vec<f64>>> =
    LazyLock::new(|| table::rows(include_str!("../../../data/aurora_zhang_paxton.csv"), 3));
/// The logarithms of the eight constants of the deposition curve, as cubics in ln E₀.
static DEPOSITION: LazyLock<Vec<Vec<f64>>> =
    LazyLock::new(|| table::rows(include_str!("../../../data/aurora_fang2008.csv"), 1));

/// The electrons that fall on one place.
#[derive(Debug, Clone, Copy)]
pub struct Electrons {
    pub flux_mw_m2: f64,
    pub mean_kev: f64,
}

/// The model of Zhang and Paxton (2008) at one Kp.
#[derive(Debug, Clone)]
pub struct Precipitation {
    node: usize,
    /// The weight of the next node.
    higher: f64,
    /// The mean over local time at the magnetic pole.
    at_pole: Electrons,
}

impl Precipitation {
    pub fn new(kp: f64) -> Self {
        let node = KP_NODES[1..4].partition_point(|&node_kp| node_kp <= kp);
        let higher =
            ((kp - KP_NODES[node]) / (KP_NODES[node + 1] - KP_NODES[node])).clamp(0.0, 1.0);
        let mut model =
            Self { node, higher, at_pole: Electrons { flux_mw_m2: 0.0, mean_kev: 0.0 } };
        for hour in (0..24).step_by(2) {
            let time_rad = f64::from(15 * hour).to_radians();
            let sample = model.published(MagneticPlace { lat_deg: 90.0, time_rad });
            model.at_pole.flux_mw_m2 += sample.flux_mw_m2 / 12.0;
            model.at_pole.mean_kev += sample.mean_kev / 12.0;
        }
        model
    }

    /// `local_time_weight` must fall to zero at the magnetic pole.
    pub fn at(&self, place: MagneticPlace, local_time_weight: f64) -> Electrons {
        let here = self.published(place);
        let mix = |here: f64, pole: f64| pole + (here - pole) * local_time_weight;
        Electrons {
            flux_mw_m2: mix(here.flux_mw_m2, self.at_pole.flux_mw_m2),
            mean_kev: mix(here.mean_kev, self.at_pole.mean_kev),
        }
    }

    fn published(&self, place: MagneticPlace) -> Electrons {
        let (sin, cos) = place.time_rad.sin_cos();
        let mut harmonics = [1.0; HARMONICS];
        let (mut cos_k, mut sin_k) = (1.0, 0.0);
        for k in 1..=6 {
            (cos_k, sin_k) = (cos_k * cos - sin_k * sin, sin_k * cos + cos_k * sin);
            (harmonics[k], harmonics[k + 6]) = (cos_k, sin_k);
        }
        let epstein = |block: usize| {
            let mut parameters = [0.0; 4];
            for (row, harmonic) in PRECIPITATION[block * HARMONICS..].iter().zip(harmonics) {
                for (parameter, coefficient) in parameters.iter_mut().zip(&row[..4]) {
                    *parameter += coefficient * harmonic;
                }
            }
            let [a, b, c, d] = parameters;
            let x = 90.0 - place.lat_deg.abs() - b;
            a * (x / c).exp() / (1.0 + (x / d).exp()).powi(2)
        };
        let [flux_mw_m2, mean_kev] = [self.node, NODES_IN_TABLE + self.node]
            .map(|block| epstein(block) * (1.0 - self.higher) + epstein(block + 1) * self.higher);
        Electrons { flux_mw_m2, mean_kev }
    }
}

/// Ionisation by Maxwellian electrons (Fang et al. 2008) in balance with recombination
/// (Gledhill 1986), prepared for a set of ascending heights.
pub struct Ionisation {
    first: usize,
    /// From that height on, in whole lanes: the logarithm of Fang's normalised column mass, for
    /// electrons of 1 keV…
    ln_depths: Vec<f64>,
    /// …and N² in cm⁻⁶ for a unit of flux times the deposition curve.
    squares_per_flux: Vec<f64>,
}

impl Ionisation {
    pub fn new(heights_km: &[f64]) -> Self {
        let level = |&height_km: &f64| {
            let scale_cm = 1e5 * ATMOSPHERE.ln_scale_height_km.value(height_km).exp();
            let density_g_cm3 = 1e-3 * ATMOSPHERE.ln_density_kg_m3.value(height_km).exp();
            // Gledhill's fit is for the D and E regions. Carried upwards it falls without limit, and
            // would give 10⁷ cm⁻³ at 1000 km; at 200 km it has reached the rate of molecular ions.
            let h = soft_min(height_km, 200.0, 10.0);
            let recombination_cm3_s = 4.3e-6 * (-0.0242 * h).exp() + 8.16e12 * (-0.524 * h).exp();
            let fade = 1.0 - ramp(height_km, FADE_KM.0, FADE_KM.1);
            (
                0.606 * (density_g_cm3 * scale_cm / 4e-6).ln(),
                // keV/(cm² s) in 1 mW/m², over twice the 35 eV that an ion pair costs.
                fade * 6.242e8 / (0.07 * scale_cm * recombination_cm3_s),
            )
        };
        let first = heights_km.partition_point(|&height_km| height_km < FLOOR_KM);
        let reached = heights_km[first..].iter().take_while(|&&height_km| height_km < FADE_KM.1);
        let (mut ln_depths, squares_per_flux): (Vec<_>, Vec<_>) = reached.map(level).unzip();
        ln_depths.resize(ln_depths.len().next_multiple_of(WIDTH), 0.0);
        Self { first, ln_depths, squares_per_flux }
    }

    /// Adds the square of the auroral density, in cm⁻⁶, to each height's.
    pub fn add_squares(&self, electrons: Electrons, squares: &mut [f64]) {
        // The mean energy tends to zero outside the oval, below the range of the deposition curve.
        let ln_energy = (soft_max(electrons.mean_kev, 0.5, 0.1) / 2.0).ln();
        let ln_c: [f64; 8] = std::array::from_fn(|i| polynomial(&DEPOSITION[i], ln_energy));
        let (c, mut curve) = (ln_c.map(f64::exp), self.ln_depths.clone());
        vectorised!(Engine::default(), zero => map_in_place(zero, &mut curve, #[inline(always)] |ln_depth| {
            let ln_y = ln_depth - ln_energy;
            deposition_term(ln_y, ln_c[0], [c[1], c[2], c[3]])
                + deposition_term(ln_y, ln_c[4], [c[5], c[6], c[7]])
        }));
        let added = self.squares_per_flux.iter().zip(curve);
        for (square, (per_flux, curve)) in squares[self.first..].iter_mut().zip(added) {
            *square += electrons.flux_mw_m2 * per_flux * curve;
        }
    }

    /// The greatest square of the auroral density in the E region, in cm⁻⁶.
    pub fn peak_square(electrons: Electrons) -> f64 {
        const COUNT: usize = 36;
        static E_REGION: LazyLock<Ionisation> = LazyLock::new(|| {
            Ionisation::new(&std::array::from_fn::<_, COUNT, _>(|i| 90.0 + 2.0 * i as f64))
        });
        let mut squares = [0.0; COUNT];
        E_REGION.add_squares(electrons, &mut squares);
        squares.into_iter().fold(0.0, f64::max)
    }
}

/// Either term of Fang's curve: C₁ y^C₂ exp(−C₃ y^C₄).
#[inline(always)]
fn deposition_term<R: Real>(ln_y: R, ln_c1: f64, [c2, c3, c4]: [f64; 3]) -> R {
    /// A term this small is lost in the sum. Much smaller ones would slow the arithmetic.
    const LEAST_EXPONENT: f64 = -100.0;
    (ln_y * c2 + ln_c1 - (ln_y * c4).exp() * c3).max(ln_y.splat(LEAST_EXPONENT)).exp()
}
