//! The tracer against reference rays, closed forms and its own symmetries.

use serde_json::{Value, json};

use super::*;
use crate::analytic::Analytic;
use crate::analytic::tests::{reference_media, reference_rays};
use crate::earth::{PathFrame, Position};
use crate::job::Job;
use crate::math::simd::Engine;
use crate::testing::{Seeded, assert_close, percentiles};

fn random_launch(random: &mut Seeded, lowest_deg: f64) -> Launch {
    let from = Position::new(random.between(-90.0, 90.0), random.between(-180.0, 180.0));
    let mode =
        [Mode::Ordinary, Mode::Extraordinary, Mode::NoField][random.between(0.0, 3.0) as usize];
    Launch::new(
        from,
        random.between(2.0, 14.0),
        mode,
        random.between(0.0, 360.0),
        random.between(lowest_deg, 90.0),
    )
}

fn fan(models: &Analytic, launches: &[Launch], settings: &Settings) -> Vec<Ray> {
    trace(&models.medium(), launches, settings, &Job::default()).unwrap()
}

/// The bounds on the reference rays at the default tolerance, each about twice the worst measured.
const LENGTH_KM: f64 = 0.006;
const PLACE_KM: f64 = 0.005;
const APOGEE_KM: f64 = 0.001;
const ELEVATION_DEG: f64 = 4e-5;
const ABSORPTION_DB: f64 = 7e-5;
const DOPPLER_HZ: f64 = 4e-7;

/// Gives the worst error in a length.
fn assert_waypoint(actual: &Waypoint, expected: &Value, id: &str) -> f64 {
    let mut worst_km: f64 = 0.0;
    let value = |name: &str| expected[name].as_f64().unwrap();
    let state = actual.state;
    for (name, actual_km) in [
        ("ground_range_km", actual.ground_range_km),
        ("group_path_km", state.group_path_km),
        ("phase_path_km", state.phase_path_km),
        ("path_length_km", state.path_length_km),
    ] {
        assert_close!(actual_km, value(name), LENGTH_KM, "{id} {name}");
        worst_km = worst_km.max((actual_km - value(name)).abs());
    }
    let place = Position::under(state.position);
    let miss_km = place.distance_km(Position::new(value("lat_deg"), value("lon_deg")));
    assert_close!(miss_km, 0.0, PLACE_KM, "{id} place");
    let elevation_deg = place.axes().elevation_deg(state.wave).abs();
    assert_close!(elevation_deg, value("elevation_deg"), ELEVATION_DEG, "{id} elevation");
    assert_close!(state.absorption_db, value("absorption_db"), ABSORPTION_DB, "{id} absorption");
    assert_close!(state.doppler_hz, value("doppler_hz"), DOPPLER_HZ, "{id} Doppler");
    if let Some(apogee_km) = expected["apogee_km"].as_f64() {
        assert_close!(actual.apogee_km, apogee_km, APOGEE_KM, "{id} apogee");
    }
    worst_km
}

#[test]
fn the_reference_rays_are_reproduced_by_both_engines() {
    let (reference, media) = (reference_rays(), reference_media());
    let cases = reference["rays"].as_array().unwrap();
    assert_eq!(cases.len(), 62);
    let mut worst_km: f64 = 0.0;
    for (case, engine) in
        cases.iter().flat_map(|case| [(case, Engine::default()), (case, Engine::Scalar)])
    {
        let (id, value) = (case["id"].as_str().unwrap(), |name: &str| case[name].as_f64().unwrap());
        let mode = match case["mode"].as_str().unwrap() {
            "O" => Mode::Ordinary,
            "X" => Mode::Extraordinary,
            _ => Mode::NoField,
        };
        let from = Position::new(value("tx_lat_deg"), value("tx_lon_deg"));
        let first = Launch::new(
            from,
            value("freq_mhz"),
            mode,
            value("azimuth_deg"),
            value("elevation_deg"),
        );
        let launches = [Launch { max_hops: value("hops") as usize, ..first }];
        let settings = Settings { engine, ..Settings::default() };
        let ray = &fan(&media[case["medium"].as_str().unwrap()], &launches, &settings)[0];

        let expected = &case["expected"];
        assert_eq!(json!(ray.outcome), expected["outcome"], "{id}");
        let hops = expected["hops"].as_array().unwrap();
        assert_eq!(ray.hops.len(), hops.len(), "{id}");
        for (actual, expected) in ray.hops.iter().zip(hops) {
            worst_km = worst_km.max(assert_waypoint(actual, expected, id));
        }
        if ray.outcome == Outcome::Escaped {
            assert_waypoint(&ray.end, &expected["at_1000_km"], id);
        }
    }
    println!("reference rays: worst length {worst_km:.4} km");
}

#[test]
fn the_default_tolerance_holds_on_other_rays_of_the_reference_media() {
    let mut random = Seeded(6);
    for (name, models) in reference_media() {
        let launches: Vec<_> = (0..1000).map(|_| random_launch(&mut random, 2.0)).collect();
        let exact =
            fan(&models, &launches, &Settings { tolerance_km: 1e-6, ..Settings::default() });
        let rays = fan(&models, &launches, &Settings::default());
        let error_km = |(ray, exact): (&Ray, &Ray)| {
            // A tilt can trap a low ray for good, and then it has no end to compare.
            assert!(matches!(ray.outcome, Outcome::Landed | Outcome::Escaped | Outcome::Trapped));
            if ray.outcome != exact.outcome || ray.outcome == Outcome::Trapped {
                return f64::INFINITY;
            }
            let (end, exact) = (ray.end.state, exact.end.state);
            let path_error_km = (end.group_path_km - exact.group_path_km).abs();
            (end.position - exact.position).norm().max(path_error_km)
        };
        let errors_km = rays.iter().zip(&exact).map(error_km).collect();
        let [most_km, nearly_all_km] = percentiles(&name, errors_km, [90, 99]);
        // The worst few skim a layer's peak, where any error is magnified without bound.
        // In the hardest medium nine in ten are within 0.0004 km, and 99 in 100 within 0.004.
        assert!(most_km < 0.0015 && nearly_all_km < 0.0065, "{name}");
    }
}

#[test]
fn free_space_rays_are_straight_at_every_azimuth_and_over_the_poles() {
    let empty = json!({"density": {"model": "CHAPX", "fc_mhz": 0, "hm_km": 100, "scale_km": 50, "alpha": 1},
                       "field": {"model": "DIPOLY", "fh0_mhz": 0.8}});
    let mut random = Seeded(7);
    let launches: Vec<_> = [90.0, 86.0, 0.0, -37.0, -88.0, -90.0]
        .into_iter()
        .flat_map(|lat_deg| (0..24).map(move |turn| (lat_deg, 15.0 * f64::from(turn))))
        .map(|(lat_deg, azimuth_deg)| {
            let any = random_launch(&mut random, 0.0);
            Launch { from: Position::new(lat_deg, any.from.lon_deg), azimuth_deg, ..any }
        })
        .collect();
    let rays = fan(&serde_json::from_value(empty).unwrap(), &launches, &Settings::default());
    for (ray, launch) in rays.iter().zip(&launches) {
        let (sin, cos) = launch.elevation_deg.to_radians().sin_cos();
        let length_km = (7371f64.powi(2) - (6371.0 * cos).powi(2)).sqrt() - 6371.0 * sin;
        let angle_rad = (length_km * cos / 7371.0).asin();
        let end =
            PathFrame::new(launch.from, launch.azimuth_deg).direction(angle_rad, 0.0) * 7371.0;
        assert_eq!(ray.outcome, Outcome::Escaped);
        // The top is found to 10⁻⁹ km in height, which is up to 2 × 10⁻⁹ km along the ray.
        assert_close!((ray.end.state.position - end).norm(), 0.0, 4e-9);
        assert_close!(ray.end.state.phase_path_km, length_km, 4e-9);
    }
}

#[test]
fn reversed_rays_return_to_their_start() {
    let (media, mut random) = (reference_media(), Seeded(8));
    let settings = Settings { tolerance_km: 1e-4, ..Settings::default() };
    let (mut misses_km, mut phase_errors_km) = (Vec::new(), Vec::new());
    for name in ["day_lossy", "rippled", "wave"] {
        let launches: Vec<_> = (0..200).map(|_| random_launch(&mut random, 5.0)).collect();
        for (ray, out) in fan(&media[name], &launches, &settings).iter().zip(&launches) {
            let Some(hop) = ray.hops.first() else { continue };
            let (from, back) = (Position::under(hop.state.position), -hop.state.wave);
            let (azimuth_deg, elevation_deg) =
                (from.axes().azimuth_deg(back), from.axes().elevation_deg(back));
            let reversed = Launch { from, azimuth_deg, elevation_deg, ..*out };
            let home = fan(&media[name], &[reversed], &settings)[0].end.state;
            misses_km.push(Position::under(home.position).distance_km(out.from));
            phase_errors_km.push((home.phase_path_km - hop.state.phase_path_km).abs());
        }
    }
    assert!(misses_km.len() > 300);
    for (name, errors_km) in [("miss", misses_km), ("phase path", phase_errors_km)] {
        let [most_km, worst_km] = percentiles(name, errors_km, [95, 100]);
        // Most rays do far better than the tolerance: on 20 seeds, 95 % were within 8 × 10⁻⁷ km.
        assert!(most_km < 2e-6);
        // A ray that skims a peak magnifies its error. The worst of those seeds was 0.007 km, where
        // a wrong sign in the equations would make kilometres.
        assert!(worst_km < 0.05);
    }
}

#[test]
fn a_ray_does_not_depend_on_the_other_rays_of_its_fan_or_on_the_threads() {
    let (models, mut random) = (&reference_media()["sample_1975"], Seeded(9));
    let launches: Vec<_> =
        (0..150).map(|_| Launch { max_hops: 2, ..random_launch(&mut random, 0.0) }).collect();
    let settings = Settings { point_error_km: Some(0.5), ..Settings::default() };
    let alone: Vec<_> =
        launches.iter().flat_map(|&launch| fan(models, &[launch], &settings)).collect();
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert!(pool.install(|| fan(models, &launches, &settings)) == alone);
    }
}

#[test]
fn thinned_points_stay_within_their_stated_error() {
    let (models, mut random) = (&reference_media()["day_lossy"], Seeded(10));
    let launches: Vec<_> =
        (0..60).map(|_| Launch { max_hops: 2, ..random_launch(&mut random, 1.0) }).collect();
    let drawn =
        fan(models, &launches, &Settings { point_error_km: Some(0.5), ..Settings::default() });
    let whole = fan(models, &launches, &Settings { keep_segments: true, ..Settings::default() });
    for ((drawn, whole), launch) in drawn.iter().zip(&whole).zip(&launches) {
        let frame = PathFrame::new(launch.from, launch.azimuth_deg);
        let flat = |point: crate::math::Vec3| {
            let (along, across) = frame.angles_rad(point, 0.0);
            crate::math::Vec3::new(along * 6370.0, across * 6370.0, point.norm())
        };
        assert_close!(
            (drawn.points.last().unwrap().position - whole.end.state.position).norm(),
            0.0,
            1e-6
        );
        for state in whole.segments.iter().flat_map(|segment| [segment.at(0.3), segment.at(0.7)]) {
            let after =
                drawn.points.partition_point(|point| point.group_path_km < state.group_path_km);
            let (a, b) =
                (flat(drawn.points[after - 1].position), flat(drawn.points[after].position));
            assert_close!((flat(state.position) - a).cross((b - a).unit()).norm(), 0.0, 0.5);
        }
    }
}

#[test]
fn range_keeps_growing_past_the_antipode() {
    let first = Launch::new(Position::new(10.0, 0.0), 10.0, Mode::NoField, 70.0, 5.0);
    let launches = [Launch { max_hops: 100, stop_range_km: 45_000.0, ..first }];
    let ray = &fan(&reference_media()["qp"], &launches, &Settings::default())[0];
    assert!(ray.end.ground_range_km > 45_000.0 && ray.hops.len() < 100);
    for (i, hop) in ray.hops.iter().enumerate() {
        // Every hop is the same but for the errors that pile up: 0.0002 km a hop by the last.
        assert_close!(hop.ground_range_km / (i + 1) as f64, ray.hops[0].ground_range_km, 4e-4);
    }
}

#[test]
fn rays_that_cannot_go_on_end_with_their_reason() {
    let models = &reference_media()["chapman"];
    let pole = Position::new(90.0, 0.0);
    let buried = Launch { height_km: 300.0, ..Launch::new(pole, 5.0, Mode::NoField, 0.0, 10.0) };
    assert_eq!(fan(models, &[buried], &Settings::default())[0].outcome, Outcome::Evanescent);
    let ordinary = [Launch::new(pole, 5.0, Mode::Ordinary, 0.0, 20.0)];
    assert_eq!(
        fan(models, &ordinary, &Settings { max_steps: 3, ..Settings::default() })[0].outcome,
        Outcome::StepLimit
    );
    // Exactly along the field, and under the gyrofrequency: both are singular, and must end.
    let singular = [
        Launch::new(pole, 5.0, Mode::Ordinary, 0.0, 90.0),
        Launch::new(pole, 1.0, Mode::Extraordinary, 0.0, 60.0),
    ];
    for ray in fan(models, &singular, &Settings::default()) {
        assert!(ray.end.state.components().iter().all(|value| value.is_finite()), "{ray:?}");
    }
    let job = Job::default();
    job.cancel();
    assert!(trace(&models.medium(), &ordinary, &Settings::default(), &job).is_err());
}
