//! The `blended` model: the smooth form of HLISM near the poles, and the global model elsewhere.

use super::conditions::{Conditions, Layer};
use super::database::{Database, HEIGHTS, HEIGHTS_KM};
use super::merge::peak;
use super::model::{JOIN_KM, bad_case};
use super::smooth::{MagneticPlace, Smooth, lane_starts};
use crate::earth::{Position, Sun};
use crate::ionosphere::global::smooth::{ramp, soft_min};
use crate::ionosphere::{Collisions, Drivers, Global, Ionosphere, PLASMA_MHZ2_CM3, Peaks, Sampler};
use crate::math::CubicSpline;
use crate::math::simd::{Engine, Real, WIDTH, vectorised};
use crate::{Result, Warning};

/// The width, in magnetic latitude, of the band in which the two models mix.
const BAND_DEG: f64 = 8.0;
const TOP_KM: f64 = HEIGHTS_KM[HEIGHTS - 1];
/// Above HLISM's top, ln(density) comes to fall at least this fast, over `TOP_TURN_KM`.
const TOP_SLOPE_PER_KM: f64 = -1.0 / 1000.0;
const TOP_TURN_KM: f64 = 100.0;

#[derive(Debug)]
pub struct Blended {
    smooth: Smooth,
    global: Global,
    sun: Sun,
    /// Poleward of this magnetic latitude HLISM holds alone. The rule is PIM's.
    boundary_deg: f64,
    engine: Engine,
}

impl Blended {
    pub fn new(database: &Database, drivers: &Drivers) -> Result<Self> {
        Ok(Self {
            smooth: Smooth::new(database, &Conditions::new(drivers)?),
            global: Global::new(drivers, true),
            sun: Sun::at(drivers.time),
            boundary_deg: 65.6 - 2.12 * drivers.kp.min(6.5),
            engine: Engine::default(),
        })
    }

    #[cfg(test)]
    pub fn with_engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// The place in HLISM's terms and HLISM's share of ln(density) there, if it has any.
    fn share(&self, at: Position) -> Option<(MagneticPlace, f64)> {
        let place = self.smooth.locate(at)?;
        let share = ramp(place.lat_deg(), self.boundary_deg - BAND_DEG, self.boundary_deg);
        (share > 0.0).then_some((place, share))
    }
}

impl Ionosphere for Blended {
    fn sampler<'a>(&'a self, heights_km: &[f64]) -> Box<dyn Sampler + 'a> {
        let joined = heights_km.partition_point(|&z| z < JOIN_KM.1);
        let padded = |value: &dyn Fn(f64) -> f64| {
            let mut values: Vec<f64> = heights_km.iter().map(|&z| value(z)).collect();
            values.resize(heights_km.len().next_multiple_of(WIDTH), 0.0);
            values
        };
        // A spline is linear in its data, so each node's part in each height is known beforehand.
        let splines: [CubicSpline; HEIGHTS] = std::array::from_fn(|node| {
            CubicSpline::new(&HEIGHTS_KM, &HEIGHTS_KM.map(|z| f64::from(z == HEIGHTS_KM[node])))
        });
        let turned_km = |z: f64| {
            let above_km = (z - TOP_KM).max(0.0);
            above_km - TOP_TURN_KM * (above_km / TOP_TURN_KM).tanh()
        };
        Box::new(BlendedSampler {
            model: self,
            global: self.global.sampler(heights_km),
            global_bottom: self.global.sampler(&heights_km[..joined]),
            joined,
            shares: padded(&|z| ramp(z, JOIN_KM.0, JOIN_KM.1)),
            weights: splines.each_ref().map(|spline| padded(&|z| spline.value(z))),
            top_slope_weights: splines.each_ref().map(|spline| spline.value_and_slope(TOP_KM).1),
            turned_km: padded(&turned_km),
            collisions: Collisions::new(heights_km),
        })
    }

    /// The F2 peak lies between the two models' peaks, and has the blend's density at that height.
    /// The E peak is the global model's, which has most of the weight at 110 km.
    fn peaks(&self, at: Position) -> Peaks {
        let global = self.global.peaks(at);
        let Some((place, share)) = self.share(at) else { return global };
        let oxygen_km = peak(&self.smooth.layers(0.0, place).1.map(f64::ln)).0;
        let hmf2_km = global.hmf2_km + share * (oxygen_km - global.hmf2_km);
        let mut ne_cm3 = [0.0];
        self.sampler(&[hmf2_km]).column(at, &mut ne_cm3, &mut [0.0]);
        Peaks { fof2_mhz: (ne_cm3[0] * PLASMA_MHZ2_CM3).sqrt(), hmf2_km, ..global }
    }

    fn warnings(&self, places: &[Position]) -> Vec<Warning> {
        let mut warnings = self.global.warnings(places);
        let uses_north = |&at: &Position| at.lat_deg > 0.0 && self.share(at).is_some();
        if self.smooth.uses_mended_node && places.iter().any(uses_north) {
            warnings.push(bad_case("The mean of 9 and 13 UT is used in their place"));
        }
        warnings
    }
}

/// The vectors run over the heights, padded to whole lanes.
struct BlendedSampler<'a> {
    model: &'a Blended,
    global: Box<dyn Sampler + 'a>,
    /// The global model at the `joined` lowest heights: all that is needed of it near the poles.
    global_bottom: Box<dyn Sampler + 'a>,
    joined: usize,
    /// The share that HLISM has at each height where it holds alone.
    shares: Vec<f64>,
    /// The part of each of HLISM's nodes in the spline at each height.
    weights: [Vec<f64>; HEIGHTS],
    /// The part of each node in the spline's slope at the top.
    top_slope_weights: Layer,
    /// The distance over which a correction to that slope has acted.
    turned_km: Vec<f64>,
    collisions: Collisions,
}

impl BlendedSampler<'_> {
    /// Mixes HLISM into a padded column of the global model's densities.
    #[inline(always)]
    fn mix<R: Real>(&self, zero: R, place: MagneticPlace, share: f64, ne_cm3: &mut [f64]) {
        let (molecular, oxygen) = self.model.smooth.layers(zero, place);
        let mut nodes = [0.0; HEIGHTS];
        for i in lane_starts::<R>() {
            (zero.load(&molecular[i..]) + zero.load(&oxygen[i..])).ln().store(&mut nodes[i..]);
        }
        let top_slope: f64 = nodes.iter().zip(&self.top_slope_weights).map(|(y, w)| y * w).sum();
        let turn = soft_min(top_slope, TOP_SLOPE_PER_KM, 2e-4) - top_slope;
        for i in (0..ne_cm3.len()).step_by(R::LANES) {
            let mut hlism = zero.load(&self.turned_km[i..]) * turn;
            for (weights, &node) in self.weights.iter().zip(&nodes) {
                hlism = zero.load(&weights[i..]).fma(zero.splat(node), hlism);
            }
            let global = zero.load(&ne_cm3[i..]).ln();
            let weight = zero.load(&self.shares[i..]) * share;
            weight.fma(hlism - global, global).exp().store(&mut ne_cm3[i..]);
        }
    }
}

impl Sampler for BlendedSampler<'_> {
    fn column(&self, at: Position, ne_cm3: &mut [f64], collisions_per_s: &mut [f64]) {
        let Some((place, share)) = self.model.share(at) else {
            return self.global.column(at, ne_cm3, collisions_per_s);
        };
        let (global, count) = if share < 1.0 {
            (&self.global, ne_cm3.len())
        } else {
            (&self.global_bottom, self.joined)
        };
        let mut padded = vec![1.0; self.shares.len()];
        global.column(at, &mut padded[..count], &mut collisions_per_s[..count]);
        vectorised!(self.model.engine, zero => self.mix(zero, place, share, &mut padded));
        ne_cm3.copy_from_slice(&padded[..ne_cm3.len()]);
        self.collisions.column(self.model.sun.zenith_deg(at), ne_cm3, collisions_per_s);
    }
}
