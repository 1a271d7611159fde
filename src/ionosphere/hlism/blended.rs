//! The `blended` model: the smooth form of HLISM near the poles, brought to the level of the maps,
//! and the global model elsewhere.

use std::sync::{LazyLock, OnceLock};

use super::conditions::{HeightProfile, HlismDrivers};
use super::database::{Database, HEIGHTS, HEIGHTS_KM};
use super::levelling::Levelling;
use super::merge::{peak, value_at};
use super::model::{JOIN_KM, bad_case};
use super::smooth::{Ions, PolarPlace, Smooth};
use crate::earth::{Position, Sun};
use crate::ionosphere::global::smooth::{ramp, soft_min};
use crate::ionosphere::nowcast::F2Change;
use crate::ionosphere::{
    Collisions, Drivers, ExtraAbsorption, F2Peak, Global, Ionosphere, PLASMA_MHZ2_CM3, Peaks,
    Sampler,
};
use crate::math::CubicSpline;
use crate::math::simd::{Engine, Real, WIDTH, vectorised};
use crate::{Result, Warning};

/// The width, in magnetic latitude, of the band in which the two models mix.
const BAND_DEG: f64 = 8.0;
const TOP_KM: f64 = HEIGHTS_KM[HEIGHTS - 1];
/// Above HLISM's top, ln(density) falls at least this fast. The slope changes over `TOP_TURN_KM`.
const TOP_SLOPE_PER_KM: f64 = -1.0 / 1000.0;
const TOP_TURN_KM: f64 = 100.0;

#[derive(Debug)]
pub struct Blended {
    smooth: Smooth,
    /// For each hemisphere, fitted when it is first needed.
    levelling: [OnceLock<Levelling>; 2],
    global: Global,
    sun: Sun,
    /// Poleward of this magnetic latitude only HLISM is used. The rule is PIM's.
    boundary_deg: f64,
    engine: Engine,
}

impl Blended {
    pub fn new(database: &Database, drivers: &Drivers) -> Result<Self> {
        Ok(Self {
            smooth: Smooth::new(database, &HlismDrivers::new(drivers)?),
            levelling: Default::default(),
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

    /// At HLISM's own level, to compare with the published model.
    #[cfg(test)]
    pub fn unlevelled(self) -> Self {
        Self { levelling: [(); 2].map(|()| Levelling::default().into()), ..self }
    }

    /// The place in HLISM's terms and HLISM's share of ln(density) there, if it has any.
    fn share(&self, at: Position) -> Option<(PolarPlace, f64)> {
        let place = self.smooth.locate(at)?;
        let share = ramp(place.lat_deg(), self.boundary_deg - BAND_DEG, self.boundary_deg);
        (share > 0.0).then_some((place, share))
    }

    /// HLISM's ions at the level of the maps, and corrected by the soundings.
    #[inline(always)]
    fn ions<R: Real>(&self, zero: R, at: Position, place: PolarPlace) -> Ions {
        let change = self.global.change(at);
        let mut ions = self.smooth.layers(zero, place, change);
        ions.scale_f2(self.levelling(place).ln_factor(place) + change.ln_fof2);
        ions
    }

    fn levelling(&self, near: PolarPlace) -> &Levelling {
        let compare = |at: Position| {
            let place = self.smooth.locate(at)?;
            let ln_cm3 = vectorised!(self.engine, zero => {
                let ions = self.smooth.layers(zero, place, F2Change::NONE);
                value_at(&ions.ln_total(zero), ions.peak_km)
            });
            Some((place, (self.global.uncorrected_fof2_mhz(at) / plasma_mhz(ln_cm3)).ln()))
        };
        let hemisphere = near.hemisphere;
        self.levelling[hemisphere as usize].get_or_init(|| Levelling::fit(hemisphere, compare))
    }
}

fn plasma_mhz(ln_cm3: f64) -> f64 {
    (ln_cm3.exp() * PLASMA_MHZ2_CM3).sqrt()
}

impl Ionosphere for Blended {
    fn sampler<'a>(&'a self, heights_km: &[f64]) -> Box<dyn Sampler + 'a> {
        // A spline is linear in its data, so each node's weight at each height is known beforehand.
        static SPLINES: LazyLock<[CubicSpline; HEIGHTS]> = LazyLock::new(|| {
            HEIGHTS_KM.map(|node_km| {
                CubicSpline::new(&HEIGHTS_KM, &HEIGHTS_KM.map(|z| f64::from(z == node_km)))
            })
        });
        let joined = heights_km.partition_point(|&z| z < JOIN_KM.1);
        let padded = |value: &dyn Fn(f64) -> f64| {
            let mut values: Vec<f64> = heights_km.iter().map(|&z| value(z)).collect();
            values.resize(heights_km.len().next_multiple_of(WIDTH), 0.0);
            values
        };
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
            weights: SPLINES.each_ref().map(|spline| padded(&|z| spline.value(z))),
            top_slope_weights: SPLINES.each_ref().map(|spline| spline.value_and_slope(TOP_KM).1),
            turned_km: padded(&turned_km),
            collisions: Collisions::new(heights_km),
        })
    }

    /// The E peak is the global model's, which has most of the weight at 110 km.
    fn peaks(&self, at: Position) -> Peaks {
        let F2Peak { fof2_mhz, hmf2_km, .. } = self.f2_peak(at);
        Peaks { fof2_mhz, hmf2_km, ..self.global.peaks(at) }
    }

    /// It lies between the two models' peaks, and has the blend's density at that height.
    fn f2_peak(&self, at: Position) -> F2Peak {
        let global = self.global.f2_peak(at);
        let Some((place, share)) = self.share(at) else { return global };
        let ions = vectorised!(self.engine, zero => self.ions(zero, at, place));
        let oxygen_km = peak(&ions.oxygen.map(f64::ln)).0;
        let hmf2_km = global.hmf2_km + share * (oxygen_km - global.hmf2_km);
        let mut global_cm3 = [0.0];
        self.global.sampler(&[hmf2_km]).column(at, &mut global_cm3, &mut [0.0]);
        let hlism = CubicSpline::new(&HEIGHTS_KM, &ions.ln_total(0.0)).value(hmf2_km);
        let fof2_mhz = plasma_mhz(share * hlism + (1.0 - share) * global_cm3[0].ln());
        F2Peak { fof2_mhz, hmf2_km, m3000: global.m3000_at(hmf2_km) }
    }

    fn unexplained_share(&self, at: Position) -> f64 {
        self.global.unexplained_share(at)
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
    /// The share that HLISM has at each height poleward of the mixing band.
    shares: Vec<f64>,
    /// The weight of each of HLISM's nodes in the spline at each height.
    weights: [Vec<f64>; HEIGHTS],
    /// The weight of each node in the spline's slope at the top.
    top_slope_weights: HeightProfile,
    /// The distance over which a correction to that slope has acted.
    turned_km: Vec<f64>,
    collisions: Collisions,
}

impl BlendedSampler<'_> {
    /// Mixes HLISM into a padded column of the global model's densities.
    #[inline(always)]
    fn mix<R: Real>(
        &self,
        zero: R,
        at: Position,
        place: PolarPlace,
        share: f64,
        ne_cm3: &mut [f64],
    ) {
        let nodes = self.model.ions(zero, at, place).ln_total(zero);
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

    /// `sample` fills in a column of the global model.
    fn blend<T>(
        &self,
        at: Position,
        ne_cm3: &mut [f64],
        collisions_per_s: &mut [f64],
        sample: impl Fn(&dyn Sampler, &mut [f64], &mut [f64]) -> T,
    ) -> T {
        let Some((place, share)) = self.model.share(at) else {
            return sample(self.global.as_ref(), ne_cm3, collisions_per_s);
        };
        let (global, count) = if share < 1.0 {
            (&self.global, ne_cm3.len())
        } else {
            (&self.global_bottom, self.joined)
        };
        let mut padded = vec![1.0; self.shares.len()];
        let sampled = sample(global.as_ref(), &mut padded[..count], &mut collisions_per_s[..count]);
        vectorised!(self.model.engine, zero => self.mix(zero, at, place, share, &mut padded));
        ne_cm3.copy_from_slice(&padded[..ne_cm3.len()]);
        self.collisions.column(self.model.sun.zenith_deg(at), ne_cm3, collisions_per_s);
        sampled
    }
}

impl Sampler for BlendedSampler<'_> {
    fn column(&self, at: Position, ne_cm3: &mut [f64], collisions_per_s: &mut [f64]) {
        self.blend(at, ne_cm3, collisions_per_s, |global, ne, nu| global.column(at, ne, nu));
    }

    /// The absorbing layers lie under the heights at which HLISM comes in.
    fn quiet_column(
        &self,
        at: Position,
        ne_cm3: &mut [f64],
        collisions_per_s: &mut [f64],
    ) -> ExtraAbsorption {
        self.blend(at, ne_cm3, collisions_per_s, |global, ne, nu| global.quiet_column(at, ne, nu))
    }
}
