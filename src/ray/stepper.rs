//! The embedded Runge-Kutta pair of Dormand and Prince (1980), for a block of rays.

use super::hamiltonian::{ABSORPTION, COMPONENTS, Components, LENGTH, PHASE, WAVE, WaveLanes};
use super::{Lanes, Medium, Probe, Segment, chunks, load_vector, store_vector};
use crate::earth::Ellipsoid;
use crate::math::Vec3;
use crate::math::simd::{Engine, Real, vectorised};

/// Row s weights the rates of the stages before it. The last row is the fifth-order solution, so
/// the last stage of one step is the first of the next.
const STAGES: [[f64; 6]; 6] = [
    [1.0 / 5.0, 0.0, 0.0, 0.0, 0.0, 0.0],
    [3.0 / 40.0, 9.0 / 40.0, 0.0, 0.0, 0.0, 0.0],
    [44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0, 0.0, 0.0, 0.0],
    [19372.0 / 6561.0, -25360.0 / 2187.0, 64448.0 / 6561.0, -212.0 / 729.0, 0.0, 0.0],
    [9017.0 / 3168.0, -355.0 / 33.0, 46732.0 / 5247.0, 49.0 / 176.0, -5103.0 / 18656.0, 0.0],
    [35.0 / 384.0, 0.0, 500.0 / 1113.0, 125.0 / 192.0, -2187.0 / 6784.0, 11.0 / 84.0],
];

/// The fifth-order solution less the fourth.
const ERROR: [f64; 7] = [
    71.0 / 57600.0,
    0.0,
    -71.0 / 16695.0,
    71.0 / 1920.0,
    -17253.0 / 339200.0,
    22.0 / 525.0,
    -1.0 / 40.0,
];

/// The quartic term of the dense output (Shampine 1986).
const DENSE: [f64; 7] = [
    -12715105075.0 / 11282082432.0,
    0.0,
    87487479700.0 / 32700410799.0,
    -10690763975.0 / 1880347072.0,
    701980252875.0 / 199316789632.0,
    -1453857185.0 / 822651844.0,
    69997945.0 / 29380423.0,
];

/// An error in κ turns the ray, and moves its landing by about this many km a radian.
const LEVER_KM: f64 = 1000.0;

/// An error in the vertical part of κ is projected away at the end of its step, so it counts less.
const VERTICAL_LEVER_KM: f64 = 30.0;

/// The rate of the path length has a corner where a steep ray turns back, and the estimate sees only
/// part of the error there.
const LENGTH_WEIGHT: f64 = 3.0;

/// In the projection onto H = 0, a change of height by this much weighs as a unit change of κ.
const PROJECTION_KM: f64 = 30.0;

/// The weight of an error in absorption, in km per dB. Above 1 dB of absorption it is the relative
/// error that counts.
const ABSORPTION_KM_PER_DB: f64 = 3.0;

/// The share of the allowed error that steps aim at. Across the knots of a spline the estimate jumps
/// tenfold from step to step, and with this margin few steps are rejected.
const AIMED_ERROR: f64 = 0.135;

/// The step size scales as the error estimate to minus this power. The method's order suggests ⅕,
/// which is kept after a rejected step; a smaller power is less upset by those jumps.
const GROWTH_EXPONENT: f64 = 0.15;
const RETRY_EXPONENT: f64 = 0.2;

/// A block of rays in the middle of their integration.
#[derive(Default)]
pub struct Stepper {
    pub probe: Probe,
    pub waves: WaveLanes,
    pub state: Components,
    /// The rates at each stage. The first belongs to `state` and the last to `trial`.
    pub rates: [Components; 7],
    pub step_km: Lanes,
    /// The error allowed in one step.
    pub allowed_km: Lanes,
    /// The state at the end of the step just attempted.
    pub trial: Components,
    /// The error of that step over the error allowed.
    pub error: Lanes,
    /// What to multiply the step by, to meet the error allowed.
    pub growth: Lanes,
    pub trial_height_km: Lanes,
    /// The rate of climb at `trial`, per km of group path.
    pub trial_climb: Lanes,
    jumps: bool,
}

impl Stepper {
    /// Attempts one step in each of the first `count` lanes.
    pub fn attempt(&mut self, engine: Engine, medium: &dyn Medium, count: usize) {
        for stage in 1..=STAGES.len() {
            vectorised!(engine, zero => self.place_stage(zero, stage, count));
            medium.sample(engine, &mut self.probe, count);
            self.waves.rates(engine, medium, &self.probe, &mut self.rates[stage], count);
        }
        self.jumps = medium.has_jumps();
        if self.jumps {
            self.waves.drift.fill(0.0);
        }
        let ground = medium.ground();
        vectorised!(engine, zero => self.judge(zero, ground.equator_km, count));
        if !ground.is_sphere() {
            self.measure_heights(&ground, count);
        }
    }

    /// Replaces the heights and climbs that [`Stepper::project`] took over a sphere.
    fn measure_heights(&mut self, ground: &Ellipsoid, count: usize) {
        for lane in 0..count {
            let vertical = ground.vertical(load_vector(0.0, &self.trial, lane));
            self.trial_height_km[lane] = vertical.height_km;
            self.trial_climb[lane] = vertical.up.dot(load_vector(0.0, &self.rates[6], lane));
        }
    }

    /// The step times the weighted sum of one component's rates.
    #[inline(always)]
    fn change<R: Real>(&self, step: R, weights: &[f64], component: usize, i: usize) -> R {
        let mut sum = step.splat(0.0);
        for (rates, &weight) in self.rates.iter().zip(weights) {
            sum = step.load(&rates[component][i..]).fma(step.splat(weight), sum);
        }
        sum * step
    }

    #[inline(always)]
    fn place_stage<R: Real>(&mut self, zero: R, stage: usize, count: usize) {
        for i in chunks::<R>(count) {
            let mut sums = [zero; 2 * WAVE];
            for (rates, &weight) in self.rates.iter().zip(&STAGES[stage - 1][..stage]) {
                for c in 0..2 * WAVE {
                    sums[c] = zero.load(&rates[c][i..]).fma(zero.splat(weight), sums[c]);
                }
            }
            let step = zero.load(&self.step_km[i..]);
            for c in 0..WAVE {
                let position = sums[c].fma(step, zero.load(&self.state[c][i..]));
                position.store(&mut self.probe.position[c][i..]);
                let kappa = sums[WAVE + c].fma(step, zero.load(&self.state[WAVE + c][i..]));
                kappa.store(&mut self.waves.kappa[c][i..]);
            }
        }
    }

    #[inline(always)]
    fn error_vector<R: Real>(&self, step: R, first: usize, i: usize) -> Vec3<R> {
        Vec3::new(
            self.change(step, &ERROR, first, i),
            self.change(step, &ERROR, first + 1, i),
            self.change(step, &ERROR, first + 2, i),
        )
    }

    #[inline(always)]
    fn judge<R: Real>(&mut self, zero: R, earth_radius_km: f64, count: usize) {
        for i in chunks::<R>(count) {
            let step = zero.load(&self.step_km[i..]);
            for c in 0..COMPONENTS {
                let end = zero.load(&self.state[c][i..]) + self.change(step, &STAGES[5], c, i);
                end.store(&mut self.trial[c][i..]);
            }
            let up = self.project(zero, earth_radius_km, i);

            let (position_error, wave_error) =
                (self.error_vector(step, 0, i), self.error_vector(step, WAVE, i));
            let vertical_error = wave_error.dot(up);
            let level_error = wave_error - up * vertical_error;
            let absorption_db = zero.load(&self.trial[ABSORPTION][i..]).abs();
            let error_km = position_error.dot(position_error).sqrt()
                + level_error.dot(level_error).sqrt() * LEVER_KM
                + vertical_error.abs() * VERTICAL_LEVER_KM
                + self.change(step, &ERROR, LENGTH, i).abs() * LENGTH_WEIGHT
                + self.change(step, &ERROR, ABSORPTION, i).abs() * ABSORPTION_KM_PER_DB
                    / (absorption_db + 0.2);
            // `min` turns NaN into a large error, so that the step shrinks.
            let error = (error_km / zero.load(&self.allowed_km[i..])).min(zero.splat(1e9));
            error.store(&mut self.error[i..]);
            let rejected = zero.splat(1.0).lt(error);
            let exponent =
                R::select(rejected, zero.splat(RETRY_EXPONENT), zero.splat(GROWTH_EXPONENT));
            let growth = (-(error * AIMED_ERROR.recip() + 1e-12).ln() * exponent).exp();
            growth.limit(0.15, 4.0).store(&mut self.growth[i..]);
        }
    }

    /// Puts the end of the step back on H = 0, and gives its vertical.
    ///
    /// Nearly all of a step's error comes from the steep vertical gradient. Left alone, it acts
    /// as a false density for the rest of the ray. Moving only height and the vertical part of κ,
    /// at constant angular momentum, removes it and keeps Bouguer's law.
    #[inline(always)]
    fn project<R: Real>(&mut self, zero: R, earth_radius_km: f64, i: usize) -> Vec3<R> {
        let (position, kappa) =
            (load_vector(zero, &self.trial, i), load_vector(zero, &self.trial[WAVE..], i));
        let radius = position.dot(position).sqrt();
        let inverse_radius = radius.recip();
        let up = position * inverse_radius;
        let rates = &self.rates[6];
        let (climb, phase_rate) =
            (load_vector(zero, rates, i).dot(up), zero.load(&rates[PHASE][i..]));
        let kappa_up = kappa.dot(up);
        // By Hamilton's equations, H/D grows with κ's vertical at `climb` and falls with height at `lift`.
        let lift = load_vector(zero, &rates[WAVE..], i).dot(up)
            + (phase_rate - climb * kappa_up) * inverse_radius;
        let drift = zero.load(&self.waves.drift[i..]);
        // The least move that cancels the drift; the last term keeps it small where both slopes vanish.
        let weighted_lift = lift * PROJECTION_KM.powi(2);
        let scale = drift / (climb * climb + lift * weighted_lift + drift.abs() + 1e-12);
        let (turn, rise_km) = (-scale * climb, scale * weighted_lift);

        store_vector(position + up * rise_km, &mut self.trial, i);
        let level = kappa - up * kappa_up;
        store_vector(
            kappa + up * turn - level * (rise_km * inverse_radius),
            &mut self.trial[WAVE..],
            i,
        );
        (radius + rise_km - earth_radius_km).store(&mut self.trial_height_km[i..]);
        climb.store(&mut self.trial_climb[i..]);
        up
    }

    /// The step just attempted in one lane, as a curve.
    pub fn segment(&self, lane: usize, start_group_path_km: f64) -> Segment {
        let step = self.step_km[lane];
        let quartics = std::array::from_fn(|c| {
            let (start, rise) = (self.state[c][lane], self.trial[c][lane] - self.state[c][lane]);
            let (first, last) = (step * self.rates[0][c][lane], step * self.rates[6][c][lane]);
            // A cubic Hermite curve, plus a multiple of t²(1 − t)².
            let bulge = self.change(step, &DENSE, c, lane);
            let square = 3.0 * rise - 2.0 * first - last + bulge;
            [start, first, square, first + last - 2.0 * rise - 2.0 * bulge, bulge]
        });
        Segment { quartics, start_group_path_km, group_path_km: step }
    }

    /// Makes the end of the attempted step the start of the next.
    pub fn accept(&mut self, lane: usize) {
        for c in 0..COMPONENTS {
            self.state[c][lane] = self.trial[c][lane];
            self.rates[0][c][lane] = self.rates[6][c][lane];
        }
        if !self.jumps {
            self.waves.choose_hamiltonian(lane, &self.probe);
        }
    }

    pub fn move_lane(&mut self, from: usize, to: usize) {
        let settings = [&mut self.step_km, &mut self.allowed_km];
        for lanes in self.state.iter_mut().chain(&mut self.rates[0]).chain(settings) {
            lanes[to] = lanes[from];
        }
        self.waves.move_lane(from, to);
    }
}
