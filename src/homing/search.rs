//! Finds the rays of a circuit at some frequencies.

use std::f64::consts::PI;

use super::aim::{Finish, HomedRay, RayFamily, Wave, locate_km};
use super::bracket::bracket;
use super::newton::home;
use super::seeds::{Seed, seeds};
use super::solid_fan;
use crate::Result;
use crate::job::Job;
use crate::math::Vec3;
use crate::propagation::{
    Fan, GreatCircle, Launcher, PathConditions, Plane, Reach, SampledIonosphere,
};
use crate::radio::station::Stations;
use crate::ray::{Medium, Mode};

/// Within this angle of the antipode every azimuth leads close to the receiver, and a small tilt
/// decides which one gets there. So these turns from the bearing are tried as well.
const NEAR_ANTIPODE_RAD: f64 = 0.2;
const ANTIPODAL_TURNS_DEG: [f64; 8] = [-20.0, 20.0, -40.0, 40.0, -60.0, 60.0, -80.0, 80.0];

/// A frequency whose strongest seeds all fail has its next strongest tried, up to so many times in all.
const MOST_ATTEMPTS: usize = 3;

/// How hard to look.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Effort {
    /// Rays this far under the strongest at their frequency are not sought.
    pub depth_db: f64,
    /// The rays of the fan that gives the seeds.
    rays: usize,
    /// The most seeds for one frequency and mode. Long paths have scores, all much alike.
    most_seeds: usize,
    /// Whether 3D rays give seeds too, and other planes are tried near the antipode.
    leaves_the_plane: bool,
}

impl Effort {
    /// For a link, whose ionogram shows the weak modes too.
    pub const THOROUGH: Self =
        Self { depth_db: 31.0, rays: 256, most_seeds: 24, leaves_the_plane: true };

    /// For each hour of a forecast.
    pub const QUICK: Self =
        Self { depth_db: 10.0, rays: 48, most_seeds: 3, leaves_the_plane: false };

    /// Takes out the seeds that are worth homing, from those of each mode at one frequency.
    fn take_strongest(&self, modes: &mut [Vec<(RayFamily, Seed)>]) -> Vec<(RayFamily, Seed)> {
        let levels_db = modes.iter().flatten().map(|(_, seed)| seed.level_db);
        let least_db = levels_db.fold(f64::NEG_INFINITY, f64::max) - self.depth_db;
        let strong = modes.iter_mut().flat_map(|seeds| {
            seeds.sort_by(|a, b| b.1.level_db.total_cmp(&a.1.level_db));
            let count = seeds.partition_point(|(_, seed)| seed.level_db >= least_db);
            seeds.drain(..count.min(self.most_seeds))
        });
        strong.collect()
    }

    /// The turns from the bearing of the other planes that are searched.
    pub fn turns_deg(&self, distance_km: f64, earth_radius_km: f64) -> &'static [f64] {
        let near_antipode = (distance_km / earth_radius_km - PI).abs() < NEAR_ANTIPODE_RAD;
        if self.leaves_the_plane && near_antipode { &ANTIPODAL_TURNS_DEG } else { &[] }
    }
}

pub struct Search<'a> {
    pub medium: &'a dyn Medium,
    pub path: &'a PathConditions,
    /// The receiver, as an Earth-centred point.
    pub receiver: Vec3,
    pub stations: &'a Stations,
    pub modes: &'a [Mode],
    pub effort: Effort,
}

/// One plane in which seeds are sought.
pub struct SeedPlane {
    circle: GreatCircle,
    launcher: Launcher,
}

impl Search<'_> {
    /// The plane of the path, and any others that are worth searching.
    pub fn planes(&self, ionosphere: &SampledIonosphere<'_>, plane: &Plane) -> Vec<SeedPlane> {
        let GreatCircle { frame, earth_radius_km } = plane.circle;
        let seed_plane = |plane: &Plane| SeedPlane {
            circle: plane.circle,
            launcher: Launcher::new(plane, false),
        };
        let turned =
            self.effort.turns_deg(plane.length_km, earth_radius_km).iter().map(|turn_deg| {
                let circle =
                    GreatCircle::new(frame.origin, frame.bearing_deg + turn_deg, earth_radius_km);
                seed_plane(&Plane::sample(ionosphere, circle, self.target_km(&circle)[0]))
            });
        [seed_plane(plane)].into_iter().chain(turned).collect()
    }

    fn target_km(&self, circle: &GreatCircle) -> [f64; 2] {
        locate_km(circle, self.receiver, self.path.distance_km)
    }

    /// The family of a wave in a plane, with the most hops that are allowed.
    fn family(&self, circle: GreatCircle, wave: Wave) -> RayFamily {
        let limits = &self.path.limits;
        RayFamily {
            circle,
            wave,
            ground: self.medium.ground(),
            heights_km: limits.end_heights_km,
            hops: limits.hops_for(self.path.distance_km),
            finish: Finish::Landing,
            target_km: self.target_km(&circle),
        }
    }

    /// The rays that reach the receiver at any of these frequencies, which are all different.
    pub fn rays(
        &self,
        planes: &[SeedPlane],
        frequencies_mhz: &[f64],
        job: &Job,
    ) -> Result<Vec<HomedRay>> {
        let waves: Vec<Wave> = (frequencies_mhz.iter())
            .flat_map(|&frequency_mhz| {
                self.modes.iter().map(move |&mode| Wave { frequency_mhz, mode })
            })
            .collect();
        let lowest_deg = self.path.limits.lowest_deg()[0];
        let is_raised = self.path.limits.end_heights_km != [0.0; 2];
        let mut untried = vec![Vec::new(); waves.len()];
        for plane in planes {
            job.check()?;
            let mut by_wave =
                if is_raised { vec![Vec::new(); waves.len()] } else { self.seeds(plane, &waves) };
            if is_raised || self.effort.leaves_the_plane {
                let sight_deg = self.path.line_of_sight.map(|line| line.launch_elevation_deg());
                for (&wave, known) in waves.iter().zip(&mut by_wave) {
                    let family = self.family(plane.circle, wave);
                    let mut more =
                        solid_fan::seeds(family, lowest_deg, sight_deg, self.medium, job)?;
                    more.retain(|(_, seed)| !known.iter().any(|(_, other)| seed.covers(other)));
                    known.extend(more);
                }
            }
            for (family, seed) in by_wave.iter_mut().flatten() {
                let (frequency_mhz, elevation_deg) =
                    (family.wave.frequency_mhz, seed.rise_deg.abs().min(90.0));
                seed.level_db +=
                    self.stations.gain_db(self.path.bearings_deg(), frequency_mhz, elevation_deg);
            }
            untried.iter_mut().zip(by_wave).for_each(|(all, of_plane)| all.extend(of_plane));
        }

        let mut rays: Vec<HomedRay> = Vec::new();
        for _ in 0..MOST_ATTEMPTS {
            let lacks_a_ray = |mhz: f64| rays.iter().all(|ray| ray.wave.frequency_mhz != mhz);
            let chosen = (untried.chunks_mut(self.modes.len()).zip(frequencies_mhz))
                .filter(|&(_, &mhz)| lacks_a_ray(mhz))
                .flat_map(|(modes, _)| self.effort.take_strongest(modes));
            let (high, mut ready): (Vec<_>, Vec<_>) =
                chosen.partition(|(_, seed)| !is_raised && seed.slope_km_per_deg > 0.0);
            ready.extend(bracket(high, self.medium, job)?);
            // The longest rays go first, so that the tracer's lanes empty together.
            ready.sort_by_key(|(family, _)| std::cmp::Reverse(family.hops));
            rays.extend(home(&ready, lowest_deg, self.medium, job)?);
            rays.retain(|ray| ray.arrival_elevation_deg >= self.path.limits.lowest_deg()[1]);
        }
        Ok(rays)
    }

    /// For each wave, its seeds in one plane.
    fn seeds(&self, plane: &SeedPlane, waves: &[Wave]) -> Vec<Vec<(RayFamily, Seed)>> {
        let PathConditions { field, limits, distance_km, .. } = self.path;
        let (target_km, max_hops) = (self.target_km(&plane.circle), limits.hops_for(*distance_km));
        let aim = |wave: &Wave| {
            plane
                .launcher
                .aim(field.equivalent_mhz(wave.mode, wave.frequency_mhz), self.effort.rays)
        };
        let mut fans: Vec<Fan> = waves.iter().map(aim).collect();
        plane.launcher.trace(&mut fans, Reach::up_to(target_km[0], max_hops));
        let of_wave = |(&wave, fan): (&Wave, &Fan)| {
            let per_mhz2 = field.absorption_per_mhz2(wave.mode, wave.frequency_mhz);
            let allowed = seeds(fan, target_km[0], per_mhz2).into_iter().filter(|seed| {
                seed.hops <= max_hops && seed.rise_deg + seed.width_deg >= limits.horizons_deg[0]
            });
            let family = self.family(plane.circle, wave);
            allowed.map(|seed| (RayFamily { hops: seed.hops, ..family }, seed)).collect()
        };
        waves.iter().zip(&fans).map(of_wave).collect()
    }
}
