//! Steers rays on to a receiver by Newton's method in both launch angles.

use super::arrival::Arrival;
use super::radial::{Aim, Landing, Radial, Wave};
use super::survey::Bracket;
use crate::Result;
use crate::job::Job;
use crate::math::Vec3;
use crate::ray::{self, Launch, Medium, Ray, Settings};

/// A ray that lands this near, at the default tolerance, has arrived.
const HIT_KM: f64 = 0.8;

/// Within this, the Jacobian is updated from each step (Broyden 1965), not measured again.
const CLOSE_KM: f64 = 30.0;

const MOST_ROUNDS: usize = 20;

/// How far the neighbouring rays that measure the Jacobian are meant to land from their own.
const NUDGE_KM: f64 = 8.0;

/// The search for one path.
struct Pursuit {
    radial: Radial,
    wave: Wave,
    hops: usize,
    /// The receiver, along and across the radial.
    target_km: [f64; 2],
    /// Rise and side, here and below.
    aim_deg: [f64; 2],
    nudges_deg: [f64; 2],
    /// The longest step that is trusted.
    trust_deg: [f64; 2],
    /// The best aim so far, and its landing less the target.
    best: Option<([f64; 2], [f64; 2])>,
    /// The derivatives of the landing by each angle.
    jacobian: [[f64; 2]; 2],
    /// The determinant as last measured, in km² per square degree.
    determinant: f64,
    /// Whether this round traces the neighbours too.
    measuring: bool,
    tolerance_km: Option<f64>,
    setbacks: u32,
}

enum Progress {
    Closing,
    Arrived(Box<Arrival>),
    Lost,
}

/// Homes the ray of each bracket on to the receiver at `target`. Gives the distinct rays that arrive.
pub fn home(
    brackets: &[Bracket<'_>],
    target: Vec3,
    min_elevation_deg: f64,
    medium: &dyn Medium,
    job: &Job,
) -> Result<Vec<Arrival>> {
    let mut pursuits: Vec<Pursuit> =
        brackets.iter().map(|bracket| Pursuit::new(bracket, target)).collect();
    let mut arrivals: Vec<Arrival> = Vec::new();
    for _ in 0..MOST_ROUNDS {
        let launches: Vec<Launch> = pursuits.iter().flat_map(Pursuit::launches).collect();
        if launches.is_empty() {
            break;
        }
        let rays = ray::trace(medium, &launches, &Settings::default(), job)?;
        let mut rest = &rays[..];
        pursuits.retain_mut(|pursuit| {
            let own;
            (own, rest) = rest.split_at(pursuit.ray_count());
            match pursuit.learn(own, min_elevation_deg) {
                Progress::Closing => return true,
                Progress::Arrived(arrival)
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
fn same_path(a: &Arrival, b: &Arrival) -> bool {
    let slope = a.slope_km_per_deg.abs().min(b.slope_km_per_deg.abs());
    a.wave == b.wave
        && a.hops() == b.hops()
        && (a.slope_km_per_deg > 0.0) == (b.slope_km_per_deg > 0.0)
        && (a.elevation_deg - b.elevation_deg).abs() * slope < 4.0 * HIT_KM
        && (a.landing.group_path_km - b.landing.group_path_km).abs() < 4.0 * HIT_KM
        && (a.landing.direction - b.landing.direction).norm() < 0.02
}

impl Pursuit {
    fn new(bracket: &Bracket<'_>, target: Vec3) -> Self {
        let (radial, landing) = (bracket.survey().radial, bracket.landing(bracket.hops() - 1));
        let (along_km, across_km) = radial.locate_km(target, landing.along_km);
        let width_deg = bracket.width_deg();
        let lever = radial.side_lever_km(&landing).to_radians();
        // A narrow bracket lies beside a cusp, and steering sideways unaided would fall off it.
        let side_deg = if width_deg > 0.2 {
            ((across_km - landing.across_km) / lever).clamp(-2.0, 2.0)
        } else {
            0.0
        };
        let rise_nudge_deg = (NUDGE_KM / bracket.slope_km_per_deg().abs()).min(width_deg / 2.0);
        Self {
            radial,
            wave: bracket.survey().wave,
            hops: bracket.hops(),
            target_km: [along_km, across_km],
            aim_deg: [bracket.rise_deg(), side_deg],
            nudges_deg: [rise_nudge_deg, (NUDGE_KM / lever.abs()).min(width_deg.sqrt() / 4.0)],
            trust_deg: [2.0 * width_deg + 0.3, 10.0],
            best: None,
            jacobian: [[0.0; 2]; 2],
            determinant: 0.0,
            measuring: true,
            tolerance_km: Some((2.0 * width_deg).clamp(0.02, 0.3)),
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
        aims.into_iter().take(self.ray_count()).map(|(rise_deg, side_deg)| Launch {
            tolerance_km: self.tolerance_km,
            ..self.radial.launch(self.wave, Aim { rise_deg, side_deg }, self.hops)
        })
    }

    /// A ray's last landing less the target, if it made all its hops.
    fn offset_km(&self, ray: &Ray) -> Option<[f64; 2]> {
        let position = ray.hops.get(self.hops - 1)?.state.position;
        let (along_km, across_km) = self.radial.locate_km(position, self.target_km[0]);
        Some([along_km - self.target_km[0], across_km - self.target_km[1]])
    }

    fn learn(&mut self, rays: &[Ray], min_elevation_deg: f64) -> Progress {
        let Some(offset_km) = self.offset_km(&rays[0]) else { return self.retreat() };
        let miss_km = length(offset_km);
        // Progress is judged by the correction still needed (Deuflhard 2004), not by the miss: a high
        // ray's range swings by hundreds of km while its azimuth is being put right.
        let (mut best_km, mut shrinkage) = (f64::INFINITY, 0.0);
        if let Some((_, best_offset_km)) = self.best {
            best_km = length(best_offset_km);
            shrinkage = length(self.correction_deg(offset_km))
                / length(self.correction_deg(best_offset_km));
        }
        if shrinkage > 1.0 && miss_km > best_km + 2.0 * HIT_KM {
            return self.retreat();
        }
        if self.measuring {
            for angle in 0..2 {
                let Some(beside_km) = self.offset_km(&rays[1 + angle]) else {
                    self.nudges_deg[angle] *= -0.3;
                    return self.try_again();
                };
                self.jacobian[angle] =
                    [0, 1].map(|i| (beside_km[i] - offset_km[i]) / self.nudges_deg[angle]);
            }
            self.determinant = determinant(self.jacobian);
        }
        if miss_km < HIT_KM && self.tolerance_km.is_none() {
            return self.arrive(&self.radial.landings(&rays[0], self.wave.frequency_mhz), miss_km);
        }
        if let (false, Some(previous)) = (self.measuring, self.best) {
            self.update_jacobian(previous, offset_km);
        }
        self.best = Some((self.aim_deg, offset_km));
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
            return Progress::Lost;
        }
        self.aim_deg = [0, 1].map(|i| self.aim_deg[i] + step_deg[i] / excess.max(1.0));
        self.aim_deg[0] = self.aim_deg[0].max(min_elevation_deg);
        if shrinkage > 0.9 && miss_km > 0.9 * best_km {
            self.try_again()
        } else {
            Progress::Closing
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
        (last_aim_deg, last_offset_km): ([f64; 2], [f64; 2]),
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
    fn retreat(&mut self) -> Progress {
        match self.best {
            Some((best_deg, _)) => {
                self.aim_deg = [0, 1].map(|i| best_deg[i] + 0.35 * (self.aim_deg[i] - best_deg[i]));
                self.trust_deg[1] = (1.5 * (self.aim_deg[1] - best_deg[1]).abs()).max(0.05);
            }
            None if self.aim_deg[1] != 0.0 => self.aim_deg[1] = 0.0,
            None => return Progress::Lost,
        }
        self.measuring = true;
        self.try_again()
    }

    fn try_again(&mut self) -> Progress {
        self.setbacks += 1;
        if self.setbacks > 4 { Progress::Lost } else { Progress::Closing }
    }

    fn arrive(&self, landings: &[Landing], miss_km: f64) -> Progress {
        let aim = Aim { rise_deg: self.aim_deg[0], side_deg: self.aim_deg[1] };
        let steradians = 1f64.to_radians().powi(2) * aim.side_deg.to_radians().cos();
        let shrink = (self.target_km[1] / self.radial.earth_radius_km).cos();
        let footprint_km2 = self.determinant.abs() * shrink / steradians;
        let arrival = Arrival::new(
            &self.radial,
            self.wave,
            aim,
            landings,
            self.jacobian[0][0],
            footprint_km2,
        );
        Progress::Arrived(Box::new(Arrival { miss_km, ..arrival }))
    }
}

fn length([x, y]: [f64; 2]) -> f64 {
    x.hypot(y)
}

fn determinant([a, b]: [[f64; 2]; 2]) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}
