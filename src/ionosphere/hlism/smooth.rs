//! HLISM rebuilt from the same coefficients so that it is smooth in every direction.
//!
//! Each step of the published model that has a kink, a jump or a hole has a smooth stand-in here:
//!
//! - the coordinate table gives way to a polynomial that follows it;
//! - the latitude polynomials are used between their nodes too;
//! - the local-time terms fade out at the magnetic pole, where local time means nothing;
//! - the O⁺ layers are aligned by a weighted mean height, which cannot jump from one maximum to
//!   another, and the broad molecular layers are averaged where they stand;
//! - beyond the highest simulated flux the O⁺ layer keeps its shape, and no density is taken to zero;
//! - the seasons overlap for some days, and the bad UT node is replaced.

use num_complex::Complex64;

use super::conditions::{
    AMPLITUDES, Case, EQUINOX_DECLINATION_DEG, HeightProfile, Hemisphere, HlismDrivers, combine,
    latitude_polynomials,
};
use super::coordinates::SmoothCoordinates;
use super::database::{Database, FUNCTIONS, HEIGHTS, HEIGHTS_KM as Z};
use super::published::LOWEST_LAT_DEG;
use crate::earth::Position;
use crate::ionosphere::global::smooth::{ramp, softplus};
use crate::ionosphere::nowcast::F2Change;
use crate::math::CubicSpline;
use crate::math::simd::Real;

const TOP: usize = HEIGHTS - 1;
/// The seasons mix within this much declination of their switch: about four days either way.
const SEASON_OVERLAP_DEG: f64 = 1.5;
/// Local-time harmonic p fades as tanh(colatitude / (this × √p))^p.
const POLE_FADE_DEG: f64 = 1.5;
/// The mean height of the O⁺ layer is weighted by this power of the density.
const PEAK_SHARPNESS: f64 = 8.0;
/// Extrapolation stops at a flux of 300, where the global model levels off too.
const MAX_FLUX_WEIGHT: f64 = (300.0 - 130.0) / 80.0;
/// Extrapolation in flux leaves at least this share of the density at the highest simulated flux.
const LEAST_EXTRAPOLATED_SHARE: f64 = 0.5;

#[derive(Debug)]
pub struct Smooth {
    coordinates: SmoothCoordinates,
    /// Turns magnetic longitude into the angle from magnetic midnight.
    from_midnight: Complex64,
    /// The simulated cases whose weight is not zero, for each hemisphere.
    corners: [Vec<Corner>; 2],
    pub uses_mended_node: bool,
}

#[derive(Debug)]
struct Corner {
    case: Case,
    /// The slopes, at the model's heights, of the splines through the O⁺ height functions.
    oxygen_slopes: Vec<HeightProfile>,
    /// Its weight if flux stops at the highest simulated level. These are positive and add up to 1.
    weight: f64,
    /// What extrapolation in flux adds to its weight. These add up to 0.
    excess_weight: f64,
}

/// A place in magnetic polar coordinates.
#[derive(Debug, Clone, Copy)]
pub struct PolarPlace {
    pub hemisphere: Hemisphere,
    /// The modulus is the colatitude in degrees, the argument the angle from magnetic midnight.
    pub polar_deg: Complex64,
}

impl PolarPlace {
    /// Positive in both hemispheres.
    pub fn lat_deg(self) -> f64 {
        90.0 - self.polar_deg.norm_sqr().sqrt()
    }

    /// The latitude polynomials and the Fourier terms.
    #[inline(always)]
    fn basis(self) -> ([f64; 9], [f64; 9]) {
        let squared = self.polar_deg.norm_sqr();
        // Rounds off the cone that any function of latitude has at the pole, where the fits end at
        // 89°, and the corner where they end at 51°.
        let lat_deg = 90.0 - (squared + 1.0).sqrt();
        let latitude =
            latitude_polynomials(LOWEST_LAT_DEG + softplus(lat_deg - LOWEST_LAT_DEG, 0.7));
        let colat_deg = squared.sqrt().max(1e-9);
        let mut local_time = [0.5; 9];
        for p in 1..=4 {
            let fade = (colat_deg / (POLE_FADE_DEG * (p as f64).sqrt())).tanh();
            let term = (self.polar_deg * (fade / colat_deg)).powu(p as u32);
            (local_time[p], local_time[4 + p]) = (term.re, term.im);
        }
        (latitude, local_time)
    }
}

impl Smooth {
    pub fn new(database: &Database, conditions: &HlismDrivers) -> Self {
        let past_switch_deg = conditions.declination_deg.abs() - EQUINOX_DECLINATION_DEG;
        let solstice_share = ramp(past_switch_deg, -SEASON_OVERLAP_DEG, SEASON_OVERLAP_DEG);
        let capped = conditions.corner_weights(conditions.flux_weight.min(1.0));
        let extrapolated = conditions.corner_weights(conditions.flux_weight.min(MAX_FLUX_WEIGHT));
        let corners = Hemisphere::BOTH.map(|hemisphere| {
            let mut corners = Vec::new();
            for (equinox, share) in [(true, 1.0 - solstice_share), (false, solstice_share)] {
                for (i, name) in conditions.corners(hemisphere, equinox).iter().enumerate() {
                    if share * extrapolated[i] != 0.0 {
                        let case = conditions.case(database, name, true);
                        corners.push(Corner {
                            oxygen_slopes: case.height_functions[..FUNCTIONS]
                                .iter()
                                .map(spline_slopes)
                                .collect(),
                            case,
                            weight: share * capped[i],
                            excess_weight: share * (extrapolated[i] - capped[i]),
                        });
                    }
                }
            }
            corners
        });
        let midnight = conditions.midnight_lon_deg(&database.table).to_radians();
        Self {
            coordinates: database.smooth.clone(),
            from_midnight: Complex64::from_polar(1.0, -midnight),
            corners,
            uses_mended_node: solstice_share < 1.0 && conditions.touches_bad_node(),
        }
    }

    /// There is none at low latitudes, where HLISM has no part.
    pub fn locate(&self, at: Position) -> Option<PolarPlace> {
        let polar_deg = self.coordinates.polar_deg(at)? * self.from_midnight;
        Some(PolarPlace { hemisphere: Hemisphere::of(at.lat_deg), polar_deg })
    }

    /// The ions above a place, with the O⁺ layer moved to the height that `change` gives it.
    #[inline(always)]
    pub fn layers<R: Real>(&self, zero: R, place: PolarPlace, change: F2Change) -> Ions {
        let corners = &self.corners[place.hemisphere as usize];
        let (latitude, local_time) = place.basis();
        let (mut molecular, mut molecular_excess) = ([0.0; HEIGHTS], [0.0; HEIGHTS]);
        let (mut peak_cm3, mut peak_excess, mut peak_km) = (0.0, 0.0, 0.0);
        let mut oxygen_layers = Vec::with_capacity(corners.len());
        for corner in corners {
            let amplitudes = corner.case.amplitudes(&latitude, &local_time);
            let no = exp_each(zero, &corner.case.ln_density(&amplitudes, 1), 0.0, 1.0);
            let o2 = exp_each(zero, &corner.case.ln_density(&amplitudes, 2), 0.0, 1.0);
            for i in 0..HEIGHTS {
                molecular[i] += corner.weight * (no[i] + o2[i]);
                molecular_excess[i] += corner.excess_weight * (no[i] + o2[i]);
            }
            let layer = OxygenLayer::new(zero, corner, &amplitudes);
            let layer_cm3 = layer.ln_peak.exp();
            peak_cm3 += corner.weight * layer_cm3;
            peak_excess += corner.excess_weight * layer_cm3;
            peak_km += (corner.weight + corner.excess_weight) * layer.peak_km;
            oxygen_layers.push(layer);
        }
        let peak_cm3 = extrapolate(peak_cm3, peak_excess);
        let peak_km = change.hmf2_km(peak_km);
        let mut oxygen = [0.0; HEIGHTS];
        for (corner, layer) in corners.iter().zip(&oxygen_layers) {
            let shape = exp_each(zero, &layer.moved_to(peak_km), layer.ln_peak, 1.0);
            for i in 0..HEIGHTS {
                oxygen[i] += corner.weight * peak_cm3 * shape[i];
            }
        }
        for i in 0..HEIGHTS {
            molecular[i] = extrapolate(molecular[i], molecular_excess[i]);
        }
        Ions { molecular, oxygen, peak_km }
    }
}

/// Densities in cm⁻³ at the model's heights.
pub struct Ions {
    pub molecular: HeightProfile,
    pub oxygen: HeightProfile,
    /// The mean height of the top of the O⁺ layer.
    pub peak_km: f64,
}

impl Ions {
    /// Scales the F2 layer: all of the O⁺, and the molecular ions near and above its peak. Lower
    /// down those are the E and F1 layers, which sunlight alone governs.
    #[inline(always)]
    pub fn scale_f2(&mut self, ln_fof2: f64) {
        /// The molecular ions are left alone below this share of the way from 100 km to the peak.
        const F1_SHARE: f64 = 0.4;
        let factor = (2.0 * ln_fof2).exp();
        let per_km = 1.0 / (self.peak_km - Z[0]);
        for i in 0..HEIGHTS {
            self.oxygen[i] *= factor;
            self.molecular[i] *= 1.0 + (factor - 1.0) * ramp((Z[i] - Z[0]) * per_km, F1_SHARE, 1.0);
        }
    }

    /// The logarithm of the electron density.
    #[inline(always)]
    pub fn ln_total<R: Real>(&self, zero: R) -> HeightProfile {
        let mut total = [0.0; HEIGHTS];
        for i in lane_starts::<R>() {
            (zero.load(&self.molecular[i..]) + zero.load(&self.oxygen[i..]))
                .ln()
                .store(&mut total[i..]);
        }
        total
    }
}

/// Adds what extrapolation in flux does to a density, easing off any loss before it makes a hole.
#[inline(always)]
fn extrapolate(density: f64, excess: f64) -> f64 {
    // x / √(1 + x²) and x agree to the second derivative at 0.
    let loss = excess.min(0.0) / (density * (1.0 - LEAST_EXTRAPOLATED_SHARE));
    density + excess / (1.0 + loss * loss).sqrt()
}

/// The spline through one case's ln(O⁺ density).
struct OxygenLayer {
    values: HeightProfile,
    slopes: HeightProfile,
    peak_km: f64,
    ln_peak: f64,
}

impl OxygenLayer {
    #[inline(always)]
    fn new<R: Real>(zero: R, corner: &Corner, amplitudes: &[f64; AMPLITUDES]) -> Self {
        let values = corner.case.ln_density(amplitudes, 0);
        let slopes = combine(amplitudes, &corner.oxygen_slopes);
        let highest = values.iter().fold(f64::MIN, |a, &b| if b > a { b } else { a });
        let powers = exp_each(zero, &values, highest, PEAK_SHARPNESS);
        let (mut moment, mut mass) = (0.0, 0.0);
        for i in 0..HEIGHTS {
            let weight = powers[i] * (Z[(i + 1).min(TOP)] - Z[i.saturating_sub(1)]);
            moment += weight * Z[i];
            mass += weight;
        }
        let mut layer = Self { values, slopes, peak_km: moment / mass, ln_peak: 0.0 };
        layer.ln_peak = layer.value_at(layer.peak_km, &mut 0);
        layer
    }

    /// The layer at the model's heights, once the peak is moved to `peak_km`.
    #[inline(always)]
    fn moved_to(&self, peak_km: f64) -> HeightProfile {
        let (mut shape, mut interval) = ([0.0; HEIGHTS], 0);
        for i in 0..HEIGHTS {
            shape[i] = self.value_at(Z[i] + self.peak_km - peak_km, &mut interval);
        }
        shape
    }

    /// `interval` is where the search starts, and is left at the interval that was used.
    #[inline(always)]
    fn value_at(&self, height_km: f64, interval: &mut usize) -> f64 {
        // The end slopes may point either way, so they are followed only for a limited distance.
        let outside = |end: usize, reach_km: f64| {
            let past_km = height_km - Z[end];
            self.values[end]
                + self.slopes[end] * past_km / (1.0 + (past_km / reach_km).powi(2)).sqrt()
        };
        if height_km < Z[0] {
            return outside(0, 4.0);
        }
        if height_km > Z[TOP] {
            return outside(TOP, 200.0);
        }
        while height_km > Z[*interval + 1] {
            *interval += 1;
        }
        let i = *interval;
        let (width, rise) = (Z[i + 1] - Z[i], self.values[i + 1] - self.values[i]);
        let t = (height_km - Z[i]) / width;
        let (start, end) = (self.slopes[i] * width - rise, rise - self.slopes[i + 1] * width);
        self.values[i] + t * (rise + (1.0 - t) * (start * (1.0 - t) + end * t))
    }
}

fn spline_slopes(values: &HeightProfile) -> HeightProfile {
    let spline = CubicSpline::new(&Z, values);
    Z.map(|z| spline.value_and_slope(z).1)
}

/// Where each set of lanes starts in a layer. The last overlaps the one before it.
#[inline(always)]
fn lane_starts<R: Real>() -> impl Iterator<Item = usize> {
    (0..HEIGHTS.div_ceil(R::LANES)).map(|block| (block * R::LANES).min(HEIGHTS - R::LANES))
}

/// exp(`power` × (y − `offset`)) for each y of a layer.
#[inline(always)]
fn exp_each<R: Real>(zero: R, layer: &HeightProfile, offset: f64, power: f64) -> HeightProfile {
    let mut result = [0.0; HEIGHTS];
    for i in lane_starts::<R>() {
        ((zero.load(&layer[i..]) - offset) * power).exp().store(&mut result[i..]);
    }
    result
}
