//! Runs a fan of rays through the lanes of the integrator, on as many threads as it can use.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::flight::{Entry, Flight, Next};
use super::hamiltonian::{COMPONENTS, Components, WAVE, WaveLanes};
use super::stepper::Stepper;
use super::thinning::Knot;
use super::{
    BLOCK, Launch, Medium, Outcome, Probe, Ray, Settings, State, TrackPoint, load_vector,
    store_vector,
};
use crate::Result;
use crate::earth::Ellipsoid;
use crate::job::Job;

/// The share of a hop's tolerance that one step may use.
const STEP_SHARE: f64 = 0.03;

/// Below this elevation the error of a landing grows as one over the angle.
const STEEP_DEG: f64 = 15.0;

/// Above this frequency all that the ionosphere does to a ray falls as 1/f², and the tolerance falls
/// with it: at 150 MHz the whole delay to a satellite can be 30 m.
const TOP_OF_HF_MHZ: f64 = 30.0;

const LONGEST_STEP_KM: f64 = 400.0;
const SHORTEST_STEP_KM: f64 = 1e-8;

/// A wave whose n² passes this is running into a resonance, and will never leave it.
const RESONANT_N2: f64 = 1e4;

/// Traces the rays on the current thread pool. No ray's result depends on the others.
pub fn trace(
    medium: &dyn Medium,
    launches: &[Launch],
    settings: &Settings,
    job: &Job,
) -> Result<Vec<Ray>> {
    let taken = AtomicUsize::new(0);
    let work = |_| Worker::new(medium, settings).run(launches, &taken, job);
    let workers = rayon::current_num_threads().min(launches.len() / BLOCK);
    let shares = if workers > 1 {
        (0..workers).into_par_iter().map(work).collect::<Result<Vec<_>>>()?
    } else {
        vec![work(0)?]
    };
    job.count_rays(launches.len());
    let mut rays: Vec<Option<Ray>> = vec![None; launches.len()];
    for (index, ray) in shares.into_iter().flatten() {
        rays[index] = Some(ray);
    }
    Ok(rays.into_iter().flatten().collect())
}

/// The share of the tolerance that a ray gets.
fn tolerance_share(launch: &Launch, earth_radius_km: f64) -> f64 {
    // The lower a ray meets the ground, the further a given error moves its landing. Bouguer's law
    // gives the elevation there; a ray that would miss the ground grazes.
    let cosine =
        launch.elevation_deg.to_radians().cos() * (1.0 + launch.height_km / earth_radius_km);
    let steepness = (cosine.min(1.0).acos().to_degrees() / STEEP_DEG).clamp(0.01, 1.0);
    steepness * (TOP_OF_HF_MHZ / launch.frequency_mhz).min(1.0).powi(2)
}

/// Working space for the first derivatives of the rays that are entering the medium.
#[derive(Default)]
struct EntryBlock {
    probe: Probe,
    waves: WaveLanes,
    rates: Components,
}

/// One thread's block of lanes.
struct Worker<'a> {
    medium: &'a dyn Medium,
    settings: &'a Settings,
    ground: Ellipsoid,
    kink_km: Option<f64>,
    stepper: Box<Stepper>,
    entry_block: Box<EntryBlock>,
    /// The ray in each lane that is in use.
    flights: Vec<Flight<'a>>,
    /// For each of those lanes, what must happen before it takes another step.
    next: Vec<Option<Next>>,
    finished: Vec<(usize, Ray)>,
}

impl<'a> Worker<'a> {
    fn new(medium: &'a dyn Medium, settings: &'a Settings) -> Self {
        Self {
            medium,
            settings,
            ground: medium.ground(),
            kink_km: medium.kink_km(),
            stepper: Box::default(),
            entry_block: Box::default(),
            flights: Vec::with_capacity(BLOCK),
            next: Vec::with_capacity(BLOCK),
            finished: Vec::new(),
        }
    }

    fn run(
        mut self,
        launches: &'a [Launch],
        taken: &AtomicUsize,
        job: &Job,
    ) -> Result<Vec<(usize, Ray)>> {
        let mut more = true;
        for round in 0u64.. {
            if round % 16 == 0 {
                job.check()?;
            }
            self.retire();
            while more && self.flights.len() < BLOCK {
                let index = taken.fetch_add(1, Relaxed);
                more = index < launches.len();
                if more {
                    let mut flight =
                        Flight::new(index, &launches[index], self.medium, self.settings);
                    self.next.push(Some(flight.begin()));
                    self.flights.push(flight);
                }
            }
            if self.flights.is_empty() {
                break;
            }
            self.admit();
            if self.next.iter().all(Option::is_none) {
                self.stepper.attempt(self.settings.engine, self.medium, self.flights.len());
                for lane in 0..self.flights.len() {
                    self.next[lane] = self.conclude_step(lane);
                }
            }
        }
        Ok(self.finished)
    }

    /// Takes out the rays that have ended, and closes the gaps.
    fn retire(&mut self) {
        for lane in (0..self.flights.len()).rev() {
            if let Some(Next::End(outcome)) = self.next[lane] {
                self.stepper.move_lane(self.flights.len() - 1, lane);
                self.next.swap_remove(lane);
                let flight = self.flights.swap_remove(lane);
                self.finished.push((flight.index, flight.finish(outcome)));
            }
        }
    }

    /// Starts the integration of the rays that are entering the medium.
    fn admit(&mut self) {
        let mut entering = [(0, Entry::Launched); BLOCK];
        let mut count = 0;
        let EntryBlock { probe, waves, rates } = &mut *self.entry_block;
        for (lane, flight) in self.flights.iter().enumerate() {
            if let Some(Next::Enter(entry)) = self.next[lane] {
                store_vector(flight.state.position, &mut probe.position, count);
                store_vector(flight.state.wave, &mut waves.kappa, count);
                waves.set(count, flight.launch.frequency_mhz, flight.launch.mode);
                entering[count] = (lane, entry);
                count += 1;
            }
        }
        if count == 0 {
            return;
        }
        self.medium.sample(self.settings.engine, probe, count);
        // The index depends on the direction of κ, which Snell's law changes: iterate.
        let mut propagates = [true; BLOCK];
        for passes_left in (0..8).rev() {
            waves.rates(self.settings.engine, self.medium, probe, rates, count);
            let mut settled = true;
            for (slot, &(_, entry)) in entering[..count].iter().enumerate() {
                let (kappa, n2) = (load_vector(0.0, &waves.kappa, slot), waves.n2[slot]);
                if !propagates[slot] || (kappa.dot(kappa) - n2).abs() < 1e-11 || passes_left == 0 {
                    continue;
                }
                let up = self.ground.vertical(load_vector(0.0, &probe.position, slot)).up;
                let level = kappa - up * kappa.dot(up);
                let kappa = match entry {
                    Entry::Launched => kappa.unit() * n2.sqrt(),
                    Entry::FromBelow => level + up * (n2 - level.dot(level)).sqrt(),
                    Entry::FromAbove => level - up * (n2 - level.dot(level)).sqrt(),
                };
                propagates[slot] = kappa.dot(kappa) > 0.0;
                store_vector(kappa, &mut waves.kappa, slot);
                settled = false;
            }
            if settled {
                break;
            }
        }
        for (slot, &(lane, entry)) in entering[..count].iter().enumerate() {
            self.next[lane] = self.enter(lane, entry, propagates[slot].then_some(slot));
        }
    }

    /// Moves a ray from its slot in the entry block into its lane, or turns it back.
    fn enter(&mut self, lane: usize, entry: Entry, slot: Option<usize>) -> Option<Next> {
        let flight = &mut self.flights[lane];
        flight.steps += 1;
        if let Some(outcome) = flight.overrun(self.settings.max_steps) {
            return Some(Next::End(outcome));
        }
        let Some(slot) = slot else {
            return Some(match entry {
                Entry::Launched => Next::End(Outcome::Evanescent),
                Entry::FromBelow => flight.leave_through_floor(),
                Entry::FromAbove => flight.leave_through_top(),
            });
        };
        let EntryBlock { probe, waves, rates } = &*self.entry_block;
        flight.margin = probe.margin[slot];
        if flight.margin < 0.0 {
            return Some(Next::End(Outcome::LeftGrid));
        }
        flight.state.wave = load_vector(0.0, &waves.kappa, slot);
        if let Some(thinning) = flight.thinning.as_mut().filter(|_| entry == Entry::Launched) {
            thinning.set_first_wave(flight.state.wave);
        }
        flight.climb =
            self.ground.vertical(flight.state.position).up.dot(load_vector(0.0, rates, slot));
        let stepper = &mut *self.stepper;
        for (c, value) in flight.state.components().into_iter().enumerate() {
            stepper.state[c][lane] = value;
            stepper.rates[0][c][lane] = rates[c][slot];
        }
        stepper.waves.set(lane, flight.launch.frequency_mhz, flight.launch.mode);
        let share = tolerance_share(flight.launch, self.ground.equator_km);
        let tolerance_km = flight.launch.tolerance_km.unwrap_or(self.settings.tolerance_km);
        stepper.allowed_km[lane] = STEP_SHARE * tolerance_km * share;
        let first_rise_km = 20.0 * tolerance_km.powf(0.2).min(1.25);
        self.set_step(lane, first_rise_km / self.flights[lane].climb.abs().max(0.1));
        None
    }

    fn set_step(&mut self, lane: usize, wanted_km: f64) {
        let flight = &self.flights[lane];
        let mut rise_km = self.medium.max_rise_km(flight.height_km);
        if flight.climb < 0.0 {
            // Aim just under the floor, where the medium is still smooth.
            rise_km = rise_km.min(1.05 * (flight.height_km - flight.shell.floor_km) + 1.0);
        }
        self.stepper.step_km[lane] =
            wanted_km.min(rise_km / flight.climb.abs()).min(LONGEST_STEP_KM);
    }

    /// Accepts or rejects the step attempted in a lane, and handles any boundary that it crossed.
    fn conclude_step(&mut self, lane: usize) -> Option<Next> {
        self.flights[lane].steps += 1;
        let cut = self.cut_at_kink(lane);
        let wanted_km = self.stepper.step_km[lane] * cut.unwrap_or(self.stepper.growth[lane]);
        if cut.is_none()
            && self.stepper.error[lane] <= 1.0
            && let Some(next) = self.advance(lane)
        {
            return Some(next);
        }
        let flight = &mut self.flights[lane];
        let kappa = load_vector(0.0, &self.stepper.state[WAVE..], lane);
        let resonant = kappa.dot(kappa) > RESONANT_N2;
        let stalled = (resonant || wanted_km < SHORTEST_STEP_KM).then_some(Outcome::Singular);
        if let Some(outcome) = stalled.or_else(|| flight.overrun(self.settings.max_steps)) {
            let components: [f64; COMPONENTS] =
                std::array::from_fn(|c| self.stepper.state[c][lane]);
            flight.state = State::from_components(components, flight.state.group_path_km);
            return Some(Next::End(outcome));
        }
        self.set_step(lane, wanted_km);
        None
    }

    /// The error estimate hardly shows a jump of gradient inside a step. For a step that crosses one,
    /// gives the fraction of it that stops just short, or that barely crosses if it starts there.
    fn cut_at_kink(&self, lane: usize) -> Option<f64> {
        const LEAST_RISE_KM: f64 = 1e-3;
        let before_km = self.kink_km? - self.flights[lane].height_km;
        let rise_km = self.stepper.trial_height_km[lane] - self.flights[lane].height_km;
        let crosses =
            (0.0..1.0).contains(&(before_km / rise_km)) && rise_km.abs() > 2.0 * LEAST_RISE_KM;
        crosses.then(|| (0.98 * before_km.abs()).max(LEAST_RISE_KM) / rise_km.abs())
    }

    fn advance(&mut self, lane: usize) -> Option<Next> {
        let (stepper, flight) = (&mut *self.stepper, &mut self.flights[lane]);
        let (height_km, climb) = (stepper.trial_height_km[lane], stepper.trial_climb[lane]);
        let margin = stepper.probe.margin[lane];
        let start_km = flight.state.group_path_km;
        let end_km = start_km + stepper.step_km[lane];
        let inside =
            (flight.shell.floor_km..flight.shell.top_km).contains(&height_km) && margin >= 0.0;
        let turns = (climb < 0.0) != (flight.climb < 0.0);
        let crosses = flight.crossed_km(flight.height_km, height_km).is_some();
        if !inside || turns || crosses || flight.keeps_segments() {
            if let Some(next) = flight.follow(stepper.segment(lane, start_km), margin, height_km) {
                return Some(next);
            }
        } else if let Some(thinning) = &mut flight.thinning {
            let knot = |state: &Components, rates: &Components, group_path_km| Knot {
                point: TrackPoint {
                    position: load_vector(0.0, state, lane),
                    wave: load_vector(0.0, &state[WAVE..], lane),
                    group_path_km,
                },
                direction: load_vector(0.0, rates, lane),
            };
            let from = knot(&stepper.state, &stepper.rates[0], start_km);
            let to = knot(&stepper.trial, &stepper.rates[6], end_km);
            thinning.extend(from, to, || stepper.segment(lane, start_km));
        }
        (flight.climb, flight.margin) = (climb, margin);
        flight.reach_height(height_km);
        flight.end_step(end_km, || load_vector(0.0, &stepper.trial, lane));
        stepper.accept(lane);
        None
    }
}
