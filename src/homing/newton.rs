//! Steers rays on to a receiver by Newton's method in both launch angles.

use super::aim::{Aim, HomedRay, RayFamily};
use super::seeds::{OPAQUE_DB, Seed};
use crate::Result;
use crate::job::Job;
use crate::ray::{self, Launch, Medium, Outcome, Ray, Settings};

/// A ray that lands this near, at the default tolerance, has arrived.
const HIT_KM: f64 = 0.8;

/// Within this, the Jacobian is updated from each step (Broyden 1965), not measured again.
const CLOSE_KM: f64 = 30.0;

const MOST_ROUNDS: usize = 20;

/// A search is given up after so many steps that lost the ray or brought it no nearer.
const MOST_SETBACKS: u32 = 4;

/// After such a step, this share of it is tried.
const RETREAT_SHARE: f64 = 0.35;

/// Rays that are still far off are traced more roughly: between these errors, as their seed allows.
const ROUGH_TOLERANCE_KM: (f64, f64) = (0.02, 0.6);

/// The first steps may go this far beyond the seed's own width in elevation, and this far sideways.
const FIRST_TRUST_DEG: [f64; 2] = [1.0, 10.0];

/// How far the neighbouring rays that measure the Jacobian are meant to land from their own.
const NUDGE_KM: f64 = 8.0;

/// The search for one path.
struct HomingState {
    family: RayFamily,
    /// Rise and side, here and below.
    aim_deg: [f64; 2],
    nudges_deg: [f64; 2],
    /// The longest step that is trusted.
    trust_deg: [f64; 2],
    best: Option<Trial>,
    /// The derivatives of the landing by each angle.
    jacobian: [[f64; 2]; 2],
    /// The determinant as last measured, in km² per square degree.
    determinant: f64,
    /// Whether this round traces the neighbours too.
    measuring: bool,
    tolerance_km: Option<f64>,
    is_high_ray: bool,
    setbacks: u32,
}

/// An aim, and its landing less the target.
#[derive(Clone, Copy)]
struct Trial {
    aim_deg: [f64; 2],
    offset_km: [f64; 2],
}

enum NewtonStep {
    Closing,
    Arrived(Box<HomedRay>),
    Lost,
}

/// Homes the ray of each seed. Gives the distinct rays that arrive.
pub fn home(
    seeds: &[(RayFamily, Seed)],
    min_elevation_deg: f64,
    medium: &dyn Medium,
    job: &Job,
) -> Result<Vec<HomedRay>> {
    let mut homings: Vec<HomingState> = seeds
        .iter()
        .map(|&(family, seed)| HomingState::new(family, seed, min_elevation_deg))
        .collect();
    let mut arrivals: Vec<HomedRay> = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let launches: Vec<Launch> = homings.iter().flat_map(HomingState::launches).collect();
        if launches.is_empty() {
            break;
        }
        let rays = ray::trace(medium, &launches, &Settings::default(), job)?;
        let mut rest = &rays[..];
        homings.retain_mut(|homing| {
            let own;
            (own, rest) = rest.split_at(homing.ray_count());
            match homing.learn(own, min_elevation_deg) {
                NewtonStep::Closing => return true,
                NewtonStep::Arrived(arrival)
                    if !arrivals.iter().any(|known| same_path(known, &arrival)) =>
                {
                    arrivals.push(*arrival);
                }
                _ => {}
            }
            false
        });
    }
    Ok(arrivals)
}

/// Two searches have found one path if their rays are no further apart than their misses explain.
fn same_path(a: &HomedRay, b: &HomedRay) -> bool {
    let slope = a.slope_km_per_deg.abs().min(b.slope_km_per_deg.abs());
    a.wave == b.wave
        && a.hops == b.hops
        && (a.slope_km_per_deg > 0.0) == (b.slope_km_per_deg > 0.0)
        && (a.elevation_deg - b.elevation_deg).abs() * slope < 4.0 * HIT_KM
        && (a.state.group_path_km - b.state.group_path_km).abs() < 4.0 * HIT_KM
        && (a.state.wave - b.state.wave).norm() < 0.02
}

impl HomingState {
    fn new(family: RayFamily, seed: Seed, min_elevation_deg: f64) -> Self {
        let Seed { width_deg, .. } = seed;
        // How far the landing moves sideways for each degree of turn, in a stratified medium.
        let angle_rad = (family.target_km[0] / family.circle.earth_radius_km).abs().max(1e-6);
        let lever_km = (seed.path_km * angle_rad.sin() / angle_rad).abs().to_radians();
        // A narrow seed lies beside a cusp, and a larger nudge would fall off it.
        let nudges_deg = [
            (NUDGE_KM / seed.slope_km_per_deg.abs()).min(width_deg / 2.0),
            (NUDGE_KM / lever_km).min(width_deg.sqrt() / 4.0),
        ];
        Self {
            family,
            aim_deg: [seed.rise_deg.max(min_elevation_deg), 0.0],
            nudges_deg,
            trust_deg: [2.0 * width_deg + FIRST_TRUST_DEG[0], FIRST_TRUST_DEG[1]],
            best: None,
            jacobian: [[0.0; 2]; 2],
            determinant: 0.0,
            measuring: true,
            tolerance_km: Some((2.0 * width_deg).clamp(ROUGH_TOLERANCE_KM.0, ROUGH_TOLERANCE_KM.1)),
            is_high_ray: seed.slope_km_per_deg > 0.0,
            setbacks: 0,
        }
    }

    fn ray_count(&self) -> usize {
        if self.measuring { 3 } else { 1 }
    }

    fn launches(&self) -> impl Iterator<Item = Launch> {
        let ([rise_deg, side_deg], [up_deg, left_deg]) = (self.aim_deg, self.nudges_deg);
        let aims =
            [(rise_deg, side_deg), (rise_deg + up_deg, side_deg), (rise_deg, side_deg + left_deg)];
        aims.into_iter().take(self.ray_count()).map(|(rise_deg, side_deg)| {
            self.family.launch(Aim { rise_deg, side_deg }, self.tolerance_km)
        })
    }

    fn learn(&mut self, rays: &[Ray], min_elevation_deg: f64) -> NewtonStep {
        let Some(offset_km) = self.family.offset_km(&rays[0]) else {
            return self.retreat(&rays[0]);
        };
        let miss_km = length(offset_km);
        // Progress is judged by the correction still needed (Deuflhard 2004), not by the miss: a high
        // ray's range swings by hundreds of km while its azimuth is being put right.
        let (mut best_km, mut shrinkage) = (f64::INFINITY, 0.0);
        if let Some(Trial { offset_km: best_offset_km, .. }) = self.best {
            best_km = length(best_offset_km);
            shrinkage = length(self.correction_deg(offset_km))
                / length(self.correction_deg(best_offset_km));
        }
        if shrinkage > 1.0 && miss_km > best_km + 2.0 * HIT_KM {
            return self.retreat(&rays[0]);
        }
        if self.measuring {
            for angle in 0..2 {
                let Some(beside_km) = self.family.offset_km(&rays[1 + angle]) else {
                    self.nudges_deg[angle] *= -0.3;
                    return self.try_again();
                };
                self.jacobian[angle] =
                    [0, 1].map(|i| (beside_km[i] - offset_km[i]) / self.nudges_deg[angle]);
            }
            self.determinant = determinant(self.jacobian);
        }
        if miss_km < HIT_KM && self.tolerance_km.is_none() {
            return self.arrive(&rays[0], min_elevation_deg);
        }
        if let (false, Some(previous)) = (self.measuring, self.best) {
            self.update_jacobian(previous, offset_km);
        }
        self.best = Some(Trial { aim_deg: self.aim_deg, offset_km });
        self.measuring = miss_km > CLOSE_KM
            && (miss_km > 5.0 * CLOSE_KM || miss_km > 0.3 * best_km)
            || miss_km > 0.7 * best_km;
        if !self.measuring || miss_km < CLOSE_KM {
            self.tolerance_km = None;
        }

        let step_deg = self.correction_deg(offset_km);
        let excess =
            (step_deg[0] / self.trust_deg[0]).abs().max((step_deg[1] / self.trust_deg[1]).abs());
        if !(step_deg[0] + step_deg[1]).is_finite() {
            return NewtonStep::Lost;
        }
        self.aim_deg = [0, 1].map(|i| self.aim_deg[i] + step_deg[i] / excess.max(1.0));
        self.aim_deg[0] = self.aim_deg[0].max(min_elevation_deg);
        if shrinkage > 0.9 && miss_km > 0.9 * best_km {
            self.try_again()
        } else {
            NewtonStep::Closing
        }
    }

    /// The change of aim that would cancel an offset, if the Jacobian held.
    fn correction_deg(&self, offset_km: [f64; 2]) -> [f64; 2] {
        let ([by_rise, by_side], scale) = (self.jacobian, -1.0 / determinant(self.jacobian));
        [determinant([offset_km, by_side]) * scale, determinant([by_rise, offset_km]) * scale]
    }

    /// Broyden's update, with each angle measured in its own nudges.
    fn update_jacobian(
        &mut self,
        Trial { aim_deg: last_aim_deg, offset_km: last_offset_km }: Trial,
        offset_km: [f64; 2],
    ) {
        let step_deg = [0, 1].map(|i| self.aim_deg[i] - last_aim_deg[i]);
        let weights = [0, 1].map(|i| step_deg[i] / self.nudges_deg[i].powi(2));
        let size = step_deg[0] * weights[0] + step_deg[1] * weights[1];
        // A very short step measures only the integrator's error.
        if size > 1e-3 {
            for i in 0..2 {
                let expected_km =
                    self.jacobian[0][i] * step_deg[0] + self.jacobian[1][i] * step_deg[1];
                for angle in 0..2 {
                    self.jacobian[angle][i] +=
                        (offset_km[i] - last_offset_km[i] - expected_km) * weights[angle] / size;
                }
            }
        }
    }

    /// Goes most of the way back to the best aim so far.
    fn retreat(&mut self, ray: &Ray) -> NewtonStep {
        match self.best {
            Some(Trial { aim_deg: best_deg, .. }) => {
                self.aim_deg =
                    [0, 1].map(|i| best_deg[i] + RETREAT_SHARE * (self.aim_deg[i] - best_deg[i]));
                self.trust_deg[1] = (1.5 * (self.aim_deg[1] - best_deg[1]).abs()).max(0.05);
            }
            // A low ray that overshoots the whole grid lands nearer when it is raised.
            None if ray.outcome == Outcome::LeftGrid && !self.is_high_ray => {
                self.aim_deg[0] += self.trust_deg[0] / 4.0;
            }
            // The seed lay beyond the penetration angle, so a lower ray is tried.
            None => {
                self.aim_deg[0] =
                    (self.aim_deg[0] - self.trust_deg[0] / 4.0).max(self.aim_deg[0] / 2.0);
            }
        }
        self.measuring = true;
        self.try_again()
    }

    fn try_again(&mut self) -> NewtonStep {
        self.setbacks += 1;
        if self.setbacks > MOST_SETBACKS { NewtonStep::Lost } else { NewtonStep::Closing }
    }

    fn arrive(&self, ray: &Ray, min_elevation_deg: f64) -> NewtonStep {
        let aim = Aim { rise_deg: self.aim_deg[0], side_deg: self.aim_deg[1] };
        let steradians = 1f64.to_radians().powi(2) * aim.side_deg.to_radians().cos();
        let shrink = (self.family.target_km[1] / self.family.circle.earth_radius_km).cos();
        let footprint_km2 = self.determinant.abs() * shrink / steradians;
        match self.family.homed(aim, ray, self.jacobian[0][0], footprint_km2) {
            Some(homed)
                if homed.elevation_deg >= min_elevation_deg
                    && homed.state.absorption_db < OPAQUE_DB =>
            {
                NewtonStep::Arrived(Box::new(homed))
            }
            _ => NewtonStep::Lost,
        }
    }
}

fn length([x, y]: [f64; 2]) -> f64 {
    x.hypot(y)
}

fn determinant([a, b]: [[f64; 2]; 2]) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}
