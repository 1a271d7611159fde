//! Homing and the MUF against closed forms and against brute force.

use serde_json::json;

use super::arrival::{Arrival, focusing_db};
use super::circuit::{Circuit, PATH_DEPTH_DB, Search};
use super::radial::{Aim, Landing, Radial, Wave};
use super::survey::{OPAQUE_DB, rough_level_db};
use crate::analytic::tests::reference_media;
use crate::earth::{EARTH_RADIUS_KM, Igrf, Position};
use crate::ionosphere::{Drivers, Global};
use crate::job::Job;
use crate::ray::{self, Mode, Settings};
use crate::smoothing::{self, Fit, Footprint, Options, Plan};
use crate::testing::{Seeded, assert_close};

fn search(modes: &[Mode], max_hops: usize) -> Search {
    Search {
        modes: modes.to_vec(),
        max_hops: Some(max_hops),
        min_elevation_deg: 0.0,
        depth_db: PATH_DEPTH_DB,
    }
}

fn homed(circuit: &Circuit<'_>, frequency_mhz: f64) -> Vec<Arrival> {
    circuit.rays(&[frequency_mhz], &|_, _| 0.0, &Job::default()).unwrap().remove(0).homed
}

/// The range of one hop in the reference layer `qp` (Croft and Hoogasian 1968), if it comes down.
fn parabolic_range_km(frequency_mhz: f64, elevation_deg: f64) -> Option<f64> {
    let (ground, base, peak, half) = (6370.0, 6570.0, 6670.0f64, 100.0);
    let ratio = (frequency_mhz / 8.0).powi(2);
    let elevation = elevation_deg.to_radians();
    let at_base = (ground / base * elevation.cos()).acos();
    let a = 1.0 - 1.0 / ratio + base * base / (ratio * half * half);
    let b = -2.0 * peak * base * base / (ratio * half * half);
    let c = (base * peak / half).powi(2) / ratio - (ground * elevation.cos()).powi(2);
    let spread = b * b - 4.0 * a * c;
    let below = 4.0 * c * (at_base.sin() + c.sqrt() / base + b / (2.0 * c.sqrt())).powi(2);
    let inside = ground * elevation.cos() / (2.0 * c.sqrt()) * (spread / below).ln();
    (spread > 0.0).then_some(2.0 * ground * (at_base - elevation - inside))
}

fn parabolic_muf_mhz(distance_km: f64) -> f64 {
    let (mut low, mut high) = (8.0, 40.0);
    for _ in 0..30 {
        let middle = (low + high) / 2.0;
        let mut ranges_km =
            (1..9000).filter_map(|i| parabolic_range_km(middle, f64::from(i) / 100.0));
        *(if ranges_km.any(|range_km| range_km <= distance_km) { &mut low } else { &mut high }) =
            middle;
    }
    low
}

#[test]
fn a_parabolic_layer_gives_its_low_and_high_rays_and_its_muf() {
    let medium = reference_media()["qp"].medium();
    let (radial, search) =
        (Radial::new(Position::new(10.0, 20.0), 63.0, 6370.0), search(&[Mode::NoField], 1));
    for distance_km in [0.0, 150.0, 600.0, 1500.0, 2200.0, 3000.0] {
        let circuit = Circuit::new(&medium, radial, distance_km, &search);
        let exact_mhz = parabolic_muf_mhz(distance_km);
        let muf_mhz = circuit.muf(&Job::default()).unwrap().unwrap().wave.frequency_mhz;
        assert_close!(muf_mhz / exact_mhz, 1.0, 0.005, "MUF at {distance_km} km");
        assert!(homed(&circuit, 1.005 * exact_mhz).is_empty());
        if distance_km < 600.0 {
            assert_eq!(homed(&circuit, 6.0).len(), 1);
            continue;
        }
        for frequency_mhz in [0.995, 0.95, 0.9].map(|share| share * exact_mhz) {
            let mut rays = homed(&circuit, frequency_mhz);
            rays.sort_by(|a, b| a.elevation_deg.total_cmp(&b.elevation_deg));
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
                    ray.focusing_db(),
                    focusing_db(ray.landing.group_path_km, tube_km2),
                    1.0,
                    "focusing"
                );
            }
        }
    }
}

#[test]
fn a_thin_layer_focuses_as_a_mirror_does() {
    let mirror = json!({"density": {"model": "QPARAB", "fc_mhz": 100, "hm_km": 302, "ym_km": 2}});
    let medium = serde_json::from_value::<crate::analytic::Analytic>(mirror).unwrap().medium();
    let (radial, search) =
        (Radial::new(Position::new(0.0, 0.0), 0.0, EARTH_RADIUS_KM), search(&[Mode::NoField], 1));
    for (distance_km, elevation_deg, gain_db) in
        [(3224.5, 3.0, 8.13), (2193.0, 10.0, 3.38), (934.1, 30.0, 0.92)]
    {
        let ray = &homed(&Circuit::new(&medium, radial, distance_km, &search), 10.0)[0];
        assert_close!(ray.elevation_deg, elevation_deg, 0.03);
        assert_close!(ray.focusing_db(), gain_db, 0.1);
    }
}

fn random_path(random: &mut Seeded, distance_km: f64) -> (Fit, Radial) {
    let tx = Position::new(random.between(-60.0, 60.0), random.between(-180.0, 180.0));
    let radial = Radial::new(tx, random.between(0.0, 360.0), EARTH_RADIUS_KM);
    let time = jiff::Timestamp::from_second(random.between(1e9, 1.6e9) as i64).unwrap();
    let drivers = Drivers {
        time,
        f107: random.between(70.0, 200.0),
        kp: random.between(0.0, 5.0),
        ap: None,
        by_positive: None,
        nowcast: Default::default(),
    };
    let mut footprint = Footprint::new(radial.frame);
    footprint.cover_path(distance_km).cover(radial.frame.bearing_deg, distance_km + 1000.0);
    let plan = Plan::new(&footprint, &Options::default().resolve(&mut Vec::new()).unwrap());
    (
        smoothing::fit(&plan, &Global::new(&drivers, true), &Igrf::at(time), &Job::default())
            .unwrap(),
        radial,
    )
}

/// Every triangle of a dense fan in both angles whose landings surround the receiver, as its
/// hops, its rise and its level.
fn brute_force(circuit: &Circuit<'_>, wave: Wave, max_hops: usize) -> Vec<(usize, f64, f64)> {
    const RISE_DEG: f64 = 0.04;
    const SIDE_DEG: f64 = 1.5;
    const SIDES: usize = 5;
    let aim = |i: usize| Aim {
        rise_deg: 0.1 + (i / SIDES) as f64 * RISE_DEG,
        side_deg: ((i % SIDES) as f64 - 2.01) * SIDE_DEG,
    };
    let launches: Vec<_> =
        (0..1700 * SIDES).map(|i| circuit.radial.launch(wave, aim(i), max_hops)).collect();
    let settings =
        Settings { tolerance_km: 0.3, stop_absorption_db: OPAQUE_DB, ..Settings::default() };
    let rays = ray::trace(circuit.medium, &launches, &settings, &Job::default()).unwrap();
    let landings: Vec<Vec<Landing>> =
        rays.iter().map(|ray| circuit.radial.landings(ray, wave.frequency_mhz)).collect();
    let mut found = Vec::new();
    for i in (0..landings.len() - SIDES).filter(|i| i % SIDES < SIDES - 1) {
        for corners in [[i, i + 1, i + SIDES], [i + 1, i + SIDES + 1, i + SIDES]] {
            for hop in 0..corners.map(|ray| landings[ray].len()).into_iter().min().unwrap() {
                let [a, b, c] = corners.map(|ray| landings[ray][hop]);
                let area = |p: Landing, q: Landing| {
                    ((p.along_km - circuit.distance_km) * q.across_km
                        - (q.along_km - circuit.distance_km) * p.across_km)
                        / 2.0
                };
                let areas = [area(a, b), area(b, c), area(c, a)];
                // A triangle that spans a change of layer is no tube.
                let whole = (0..=hop).all(|h| {
                    corners.iter().all(|&ray| {
                        (landings[ray][h].apogee_km - landings[corners[0]][h].apogee_km).abs() < 6.0
                    })
                }) && (a.along_km - c.along_km)
                    .abs()
                    .max((a.along_km - b.along_km).abs())
                    < 250.0;
                if whole && areas.iter().all(|area| (*area > 0.0) == (areas[0] > 0.0)) {
                    let steradians = RISE_DEG.to_radians() * SIDE_DEG.to_radians() / 2.0;
                    let tube_km2 = areas.iter().sum::<f64>().abs() / steradians
                        * a.grazing_deg.to_radians().sin();
                    let level_db = rough_level_db(&a, focusing_db(a.group_path_km, tube_km2));
                    found.push((hop + 1, aim(i).rise_deg, level_db));
                }
            }
        }
    }
    found
}

#[test]
fn homing_misses_no_path_that_a_dense_fan_finds() {
    let (mut random, mut paths, mut missed) = (Seeded(15), 0, 0);
    let cases = std::env::var("HFRAY_HOMING_CASES").map_or(16, |count| count.parse().unwrap());
    for case in 0..cases {
        let distance_km = random.between(400.0, 5000.0);
        let (fit, radial) = random_path(&mut random, distance_km);
        let mode = [Mode::Ordinary, Mode::Extraordinary][case % 2];
        let search = search(&[mode], 4);
        let circuit = Circuit::new(&fit, radial, distance_km, &search);
        let muf_mhz = circuit.muf(&Job::default()).unwrap().unwrap().wave.frequency_mhz;
        let wave = Wave { frequency_mhz: (muf_mhz * random.between(0.4, 0.98)).max(2.0), mode };
        let (rays, dense) = (homed(&circuit, wave.frequency_mhz), brute_force(&circuit, wave, 4));
        let homed_db = rays.iter().map(|ray| rough_level_db(&ray.landing, ray.focusing_db()));
        let strongest_db =
            dense.iter().map(|path| path.2).chain(homed_db).fold(f64::NEG_INFINITY, f64::max);
        for (hops, rise_deg, level_db) in
            dense.into_iter().filter(|path| path.2 > strongest_db - 30.0)
        {
            let found = rays
                .iter()
                .any(|ray| ray.hops() == hops && (ray.elevation_deg - rise_deg).abs() < 0.3);
            let under_db = strongest_db - level_db;
            if !found {
                println!(
                    "case {case}: missed {hops} hops at {rise_deg:.2}°, {under_db:.1} dB down"
                );
                missed += 1;
            }
            paths += 1;
        }
    }
    println!("{paths} paths");
    assert!(paths > 20 && missed == 0, "{missed}");
}
