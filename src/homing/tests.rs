//! Homing against closed forms and against brute force, and the lattice against the homed rays.

use std::sync::Arc;

use super::aim::{Aim, Finish, RayFamily, Wave, locate_km};
use super::budget::{calibration_loss_db, traced};
use super::seeds::OPAQUE_DB;
use super::{Effort, HomedRay, Search};
use crate::analytic::tests::reference_media;
use crate::earth::{EARTH_RADIUS_KM, Position};
use crate::ionosphere::{Drivers, Global, Nowcast};
use crate::job::Job;
use crate::math::{decibels, ratio};
use crate::predict::SmoothingFields;
use crate::propagation::tests::{
    ONE_HOP, isotropic_stations, median_day_db, mirror, parabolic_muf_mhz, parabolic_range_km,
    plane_through,
};
use crate::propagation::{
    CALIBRATION, Circuit, FIELD_AT_1_KM_DBUVM, GreatCircle, Muf, Plane, RayLimits, Reception,
    SampledIonosphere, excess_db,
};
use crate::ray::{self, Medium, Mode, Settings};
use crate::smoothing::{Fit, FitInputs, Footprint, Plan};
use crate::testing::{Seeded, assert_close, percentiles};

fn homed(
    medium: &dyn Medium,
    ionosphere: &SampledIonosphere<'_>,
    plane: &Plane,
    circuit: &Circuit,
    modes: &[Mode],
    frequency_mhz: f64,
) -> Vec<HomedRay> {
    let stations = isotropic_stations();
    let search = Search {
        medium,
        path: &circuit.path,
        receiver: plane.circle.up_at(plane.length_km),
        stations: &stations,
        modes,
        effort: Effort::THOROUGH,
    };
    search.rays(&search.planes(ionosphere, plane), &[frequency_mhz], &Job::default()).unwrap()
}

/// The one-hop rays of an analytic medium, from the lowest up.
fn one_hop(medium: &dyn Medium, distance_km: f64, frequency_mhz: f64) -> Vec<HomedRay> {
    let ionosphere = SampledIonosphere::of_medium(medium);
    let plane = plane_through(&ionosphere, medium, distance_km);
    let circuit = Circuit::trace(&ionosphere, &plane, ONE_HOP);
    let mut rays = homed(medium, &ionosphere, &plane, &circuit, &[Mode::NoField], frequency_mhz);
    rays.sort_by(|a, b| a.elevation_deg.total_cmp(&b.elevation_deg));
    rays
}

#[test]
fn a_parabolic_layer_gives_its_low_and_high_rays() {
    let medium = reference_media()["qp"].medium();
    for distance_km in [0.0, 150.0, 600.0, 1500.0, 2200.0, 3000.0] {
        let muf_mhz = parabolic_muf_mhz(distance_km);
        assert!(one_hop(&medium, distance_km, 1.005 * muf_mhz).is_empty());
        if distance_km < 600.0 {
            assert_eq!(one_hop(&medium, distance_km, 6.0).len(), 1);
            continue;
        }
        for frequency_mhz in [0.995, 0.95, 0.9].map(|share| share * muf_mhz) {
            let rays = one_hop(&medium, distance_km, frequency_mhz);
            let high: Vec<_> = rays.iter().map(|ray| ray.slope_km_per_deg > 0.0).collect();
            assert_eq!(high, [false, true], "{frequency_mhz} MHz over {distance_km} km");
            for ray in rays {
                let range_km = |degrees: f64| {
                    parabolic_range_km(frequency_mhz, ray.elevation_deg + degrees).unwrap()
                };
                assert_close!(range_km(0.0), distance_km, 1.0);
                let slope_km = ((range_km(1e-5) - range_km(-1e-5)) / 2e-5).to_degrees();
                let tube_km2 = 6370.0
                    * (distance_km / 6370.0).sin()
                    * slope_km.abs()
                    * ray.elevation_deg.to_radians().tan();
                assert_close!(
                    ray.focusing_db,
                    decibels(ray.state.group_path_km.powi(2) / tube_km2),
                    1.0
                );
            }
        }
    }
}

#[test]
fn a_thin_layer_focuses_as_a_mirror_does() {
    for (distance_km, elevation_deg, gain_db) in
        [(3224.5, 3.0, 8.13), (2193.0, 10.0, 3.38), (934.1, 30.0, 0.92)]
    {
        let ray = &one_hop(&mirror().medium(), distance_km, 10.0)[0];
        assert_close!(ray.elevation_deg, elevation_deg, 0.03);
        assert_close!(ray.focusing_db, gain_db, 0.1);
    }
}

/// A seeded path through the global model, and its fit.
struct Case {
    model: Global,
    drivers: Drivers,
    fit: Fit,
    circle: GreatCircle,
    distance_km: f64,
}

impl Case {
    fn new(random: &mut Seeded, longest_km: f64) -> Self {
        let distance_km = random.between(400.0, longest_km);
        let tx = Position::new(random.between(-60.0, 60.0), random.between(-180.0, 180.0));
        let circle = GreatCircle::new(tx, random.between(0.0, 360.0), EARTH_RADIUS_KM);
        let time = jiff::Timestamp::from_second(random.between(1e9, 1.6e9) as i64).unwrap();
        let (f107, kp) = (random.between(70.0, 200.0), random.between(0.0, 5.0));
        let drivers =
            Drivers { time, f107, kp, ap: None, by_positive: None, nowcast: Nowcast::default() };
        let mut footprint = Footprint::new(circle.frame);
        footprint.cover_path(distance_km).cover(circle.frame.bearing_deg, distance_km + 1000.0);
        let plan =
            Plan::new(&footprint, &SmoothingFields::default().resolve(&mut Vec::new()).unwrap());
        let model = Global::new(&drivers, true);
        let fit = Fit::new(&plan, &FitInputs::new(Arc::new(model.clone()), time), &Job::default())
            .unwrap();
        Self { model, drivers, fit, circle, distance_km }
    }

    /// The circuit, a frequency at this share of its MUF, and the rays there.
    fn solve(
        &self,
        modes: &[Mode],
        limits: RayLimits,
        share: f64,
    ) -> (Circuit, f64, Vec<HomedRay>) {
        let ionosphere = SampledIonosphere::of_model(&self.model, &self.drivers, false);
        let plane = Plane::sample(&ionosphere, self.circle, self.distance_km);
        let circuit = Circuit::trace(&ionosphere, &plane, limits);
        let frequency_mhz = (share
            * Muf::new(&circuit.path, &circuit.ladder, modes[0], 0.0).unwrap().median_mhz())
        .max(2.0);
        let rays = homed(&self.fit, &ionosphere, &plane, &circuit, modes, frequency_mhz);
        (circuit, frequency_mhz, rays)
    }
}

/// How many seeded cases to run: this many, unless `HFRAY_HOMING_CASES` asks for more.
fn cases(usual: usize) -> usize {
    std::env::var("HFRAY_HOMING_CASES").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn the_lattice_brings_the_power_of_the_homed_rays() {
    let (mut random, stations) = (Seeded(4000), isotropic_stations());
    let modes = [Mode::Ordinary, Mode::Extraordinary];
    let mut differences_db = Vec::new();
    for _ in 0..cases(30) {
        let case = Case::new(&mut random, 4000.0);
        let (circuit, frequency_mhz, rays) =
            case.solve(&modes, RayLimits::default(), random.between(0.4, 0.95));
        let reception =
            Reception::new(&circuit, &stations, &modes, &CALIBRATION, case.drivers.time);
        let fields = rays.iter().map(|ray| {
            ratio(traced(ray, &reception).field_dbuvm - calibration_loss_db(ray, &reception))
        });
        let lattice_dbuvm = median_day_db(&circuit, &CALIBRATION, &modes, frequency_mhz)
            + FIELD_AT_1_KM_DBUVM
            - excess_db(&CALIBRATION, frequency_mhz);
        differences_db.push((lattice_dbuvm - decibels(fields.sum())).abs());
    }
    let [median_db, _] = percentiles("lattice less rays, dB", differences_db, [50, 90]);
    assert!(median_db < 1.0);
}

/// A ray's level against free space at 1 km, with any focusing left out.
fn level_db(ray: &HomedRay) -> f64 {
    ray.focusing_db.min(0.0)
        - 20.0 * ray.state.group_path_km.log10()
        - ray.state.absorption_db
        - ray.ground_loss_db
}

/// A ray for every triangle of a dense fan in both angles whose landings surround the receiver.
fn brute_force(case: &Case, wave: Wave, max_hops: usize) -> Vec<HomedRay> {
    const RISE_DEG: f64 = 0.04;
    const SIDE_DEG: f64 = 1.5;
    const SIDES: usize = 5;
    let aim = |i: usize| Aim {
        rise_deg: 0.1 + (i / SIDES) as f64 * RISE_DEG,
        side_deg: ((i % SIDES) as f64 - 2.01) * SIDE_DEG,
    };
    let family = |hops| RayFamily {
        circle: case.circle,
        wave,
        ground: case.fit.ground(),
        heights_km: [0.0; 2],
        hops,
        finish: Finish::Landing,
        target_km: [case.distance_km, 0.0],
    };
    let launches: Vec<_> =
        (0..1700 * SIDES).map(|i| family(max_hops).launch(aim(i), Some(0.3))).collect();
    let settings = Settings { stop_absorption_db: OPAQUE_DB, ..Settings::default() };
    let rays = ray::trace(&case.fit, &launches, &settings, &Job::default()).unwrap();
    let mut found = Vec::new();
    for i in (0..rays.len() - SIDES).filter(|i| i % SIDES < SIDES - 1) {
        for corners in [[i, i + 1, i + SIDES], [i + 1, i + SIDES + 1, i + SIDES]] {
            for hop in 0..corners.map(|ray| rays[ray].hops.len()).into_iter().min().unwrap() {
                let [a, b, c] = corners.map(|ray| {
                    let [along_km, across_km] = locate_km(
                        &case.circle,
                        rays[ray].hops[hop].state.position,
                        case.distance_km,
                    );
                    [along_km - case.distance_km, across_km]
                });
                let areas =
                    [(a, b), (b, c), (c, a)].map(|(p, q)| (p[0] * q[1] - q[0] * p[1]) / 2.0);
                // A triangle that spans a change of layer is no tube.
                let apogee_km = |ray: usize, hop: usize| rays[ray].hops[hop].apogee_km;
                let whole = (0..=hop).all(|h| {
                    corners
                        .iter()
                        .all(|&ray| (apogee_km(ray, h) - apogee_km(corners[0], h)).abs() < 6.0)
                }) && (a[0] - c[0]).abs().max((a[0] - b[0]).abs()) < 250.0;
                if whole && areas.iter().all(|area| (*area > 0.0) == (areas[0] > 0.0)) {
                    let steradians = RISE_DEG.to_radians() * SIDE_DEG.to_radians() / 2.0;
                    let footprint_km2 = areas.iter().sum::<f64>().abs() / steradians;
                    found.extend(family(hop + 1).homed(
                        aim(i),
                        &rays[corners[0]],
                        0.0,
                        footprint_km2,
                    ));
                }
            }
        }
    }
    found
}

#[test]
fn homing_finds_the_strong_paths_that_a_dense_fan_finds() {
    let (mut random, mut found_db, mut missed_db) = (Seeded(15), Vec::new(), Vec::new());
    for number in 0..cases(16) {
        let case = Case::new(&mut random, 5000.0);
        let mode = [Mode::Ordinary, Mode::Extraordinary][number % 2];
        let limits = RayLimits { max_hops: Some(4), ..RayLimits::default() };
        let (_, frequency_mhz, rays) = case.solve(&[mode], limits, random.between(0.4, 0.98));
        let dense = brute_force(&case, Wave { frequency_mhz, mode }, 4);
        let strongest_db =
            dense.iter().chain(&rays).map(level_db).fold(f64::NEG_INFINITY, f64::max);
        for path in &dense {
            let under_db = strongest_db - level_db(path);
            let same = |ray: &HomedRay| {
                ray.hops == path.hops && (ray.elevation_deg - path.elevation_deg).abs() < 0.3
            };
            if rays.iter().any(same) {
                found_db.push(under_db);
            } else {
                println!(
                    "case {number}: missed {:.0?} at {:.2}°, {under_db:.1} dB down, {:.0} km",
                    path.apogees_km, path.elevation_deg, case.distance_km
                );
                missed_db.push(under_db);
            }
        }
    }
    let within =
        |all_db: &[f64], depth_db| all_db.iter().filter(|&&under_db| under_db < depth_db).count();
    for depth_db in [10.0, 20.0, 30.0] {
        println!(
            "to {depth_db} dB down: found {}, missed {}",
            within(&found_db, depth_db),
            within(&missed_db, depth_db)
        );
    }
    // Over 200 circuits 3 % are missed, mostly beside a layer's cusp, where one circuit can lose
    // several. The bound allows for that in a sample of about 35 paths.
    let [found, missed] = [&found_db, &missed_db].map(|all_db| within(all_db, 30.0) as f64);
    assert!(found > 15.0 && missed / (found + missed) < 0.15, "{missed_db:.1?}");
}
