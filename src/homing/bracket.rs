//! Narrows a high ray down with 3D rays in the plane of the path.
//!
//! A high ray lies just under the elevation at which rays pass through its layer. Its range grows
//! without limit there, so Newton's method cannot start from a rough guess.

use super::aim::{Aim, RayFamily};
use super::seeds::Seed;
use crate::Result;
use crate::job::Job;
use crate::ray::{self, Launch, Medium, Ray, Settings};

/// The rays of each round, and the most rounds: together they resolve 10⁻⁴ of the first interval.
const RAYS: usize = 6;
const MOST_ROUNDS: usize = 6;

/// The plane's penetration angle may be out by this much.
const FIRST_MARGIN_DEG: f64 = 0.6;

/// A bracket is narrow enough once its rays land this close together.
const NARROW_KM: f64 = 120.0;

/// Neighbouring rays whose first apogees differ by more have turned in different layers.
const SAME_LAYER_KM: f64 = 40.0;

const TOLERANCE_KM: f64 = 0.3;

/// An interval of elevations that is thought to hold a high ray.
struct Interval {
    family: RayFamily,
    seed: Seed,
    ends_deg: [f64; 2],
}

enum Bisection {
    Narrowing,
    Done(Seed),
    Lost,
}

/// Replaces each seed by one between two 3D rays that land on either side of the receiver.
pub fn bracket(
    seeds: Vec<(RayFamily, Seed)>,
    medium: &dyn Medium,
    job: &Job,
) -> Result<Vec<(RayFamily, Seed)>> {
    let intervals = seeds.into_iter().map(|(family, seed)| {
        let margin_deg = FIRST_MARGIN_DEG + seed.width_deg;
        let ends_deg = [(seed.rise_deg - margin_deg).max(0.0), seed.rise_deg + margin_deg];
        Interval { family, seed, ends_deg }
    });
    let (mut intervals, mut done): (Vec<_>, _) = (intervals.collect(), Vec::new());
    for _ in 0..MOST_ROUNDS {
        let launches: Vec<Launch> = intervals.iter().flat_map(Interval::launches).collect();
        let rays = ray::trace(medium, &launches, &Settings::default(), job)?;
        let mut rays = rays.chunks(RAYS);
        intervals.retain_mut(|interval| {
            let progress = rays.next().map_or(Bisection::Lost, |rays| interval.narrow(rays));
            if let Bisection::Done(seed) = progress {
                done.push((interval.family, seed));
            }
            matches!(progress, Bisection::Narrowing)
        });
    }
    Ok(done)
}

impl Interval {
    fn rise_deg(&self, ray: usize) -> f64 {
        let [low_deg, high_deg] = self.ends_deg;
        low_deg + (high_deg - low_deg) * ray as f64 / (RAYS - 1) as f64
    }

    fn launches(&self) -> impl Iterator<Item = Launch> {
        (0..RAYS).map(|ray| {
            self.family
                .launch(Aim { rise_deg: self.rise_deg(ray), side_deg: 0.0 }, Some(TOLERANCE_KM))
        })
    }

    /// Keeps the first gap in which a ray that falls short is followed by one that does not. Without
    /// one, the interval moves on.
    fn narrow(&mut self, rays: &[Ray]) -> Bisection {
        let beyond_km = |ray: &Ray| self.family.offset_km(ray).map(|offset_km| offset_km[0]);
        for (index, pair) in rays.windows(2).enumerate() {
            let Some(short_km) = beyond_km(&pair[0]).filter(|&km| km < 0.0) else { continue };
            let far_km = beyond_km(&pair[1])
                .filter(|_| pair[1].hops[0].apogee_km - pair[0].hops[0].apogee_km < SAME_LAYER_KM);
            if far_km.is_some_and(|km| km < 0.0) {
                continue;
            }
            self.ends_deg = [self.rise_deg(index), self.rise_deg(index + 1)];
            let width_deg = self.ends_deg[1] - self.ends_deg[0];
            return match far_km.map(|far_km| far_km - short_km) {
                Some(span_km) if span_km < NARROW_KM => Bisection::Done(Seed {
                    rise_deg: self.ends_deg[0] - width_deg * short_km / span_km,
                    width_deg,
                    slope_km_per_deg: span_km / width_deg,
                    ..self.seed
                }),
                _ => Bisection::Narrowing,
            };
        }
        // The plane was further out. If the range grows towards the receiver's, the ray lies on that side.
        let width_deg = self.ends_deg[1] - self.ends_deg[0];
        let shift_deg = match [0, 1, RAYS - 2, RAYS - 1].map(|ray| beyond_km(&rays[ray])) {
            [_, _, Some(inner_km), Some(last_km)] if (inner_km..0.0).contains(&last_km) => {
                width_deg
            }
            [Some(first_km), Some(inner_km), _, _] if (0.0..inner_km).contains(&first_km) => {
                -width_deg
            }
            _ => return Bisection::Lost,
        };
        self.ends_deg = self.ends_deg.map(|end_deg| (end_deg + shift_deg).max(0.0));
        Bisection::Narrowing
    }
}
