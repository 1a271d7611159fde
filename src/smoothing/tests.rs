//! The fits against the models that they smooth and against the report's equations.

use std::sync::Arc;

use ndarray::Array3;
use serde_json::{Value, json};

use super::akp1991::Akp1991;
use super::*;
use crate::analytic::tests::assert_gradients;
use crate::earth::{EARTH_RADIUS_KM, Igrf, PathFrame, Position};
use crate::ionosphere::{Drivers, Global, Ionosphere, Nowcast, hlism};
use crate::job::Job;
use crate::math::CubicSpline;
use crate::math::simd::Engine;
use crate::predict::SmoothingFields;
use crate::ray::{Launch, Medium, Mode, Outcome, Probe, Ray, Settings, store_vector, trace};
use crate::testing::{Seeded, assert_close, percentiles};

pub struct Case {
    pub name: &'static str,
    pub frame: PathFrame,
    pub distance_km: f64,
    pub drivers: Drivers,
}

/// Polar, dawn-crossing and trans-equatorial paths.
pub fn cases() -> Vec<Case> {
    [
        ("sample", [40.0, -90.0, 80.0, -90.0], "1991-07-15T18:00:00Z", 200.0, 5.0),
        ("polar night", [55.0, -100.0, 65.0, 25.0], "2002-01-10T04:00:00Z", 150.0, 6.0),
        ("dawn", [40.0, -75.0, 51.0, 0.0], "2014-03-21T08:30:00Z", 150.0, 2.0),
        ("equatorial dawn", [2.0, -20.0, 5.0, 25.0], "2001-09-21T05:30:00Z", 220.0, 2.0),
        ("equator", [35.0, 135.0, -20.0, 132.0], "2014-03-21T11:00:00Z", 180.0, 3.0),
    ]
    .into_iter()
    .map(|(name, ends, time, f107, kp)| {
        let (tx, rx) = (Position::new(ends[0], ends[1]), Position::new(ends[2], ends[3]));
        let drivers = Drivers {
            time: time.parse().unwrap(),
            f107,
            kp,
            ap: None,
            by_positive: Some(true),
            nowcast: Nowcast::default(),
        };
        Case {
            name,
            frame: PathFrame::new(tx, tx.bearing_deg(rx)),
            distance_km: tx.distance_km(rx),
            drivers,
        }
    })
    .collect()
}

pub fn parameters(options: Value) -> Parameters {
    serde_json::from_value::<SmoothingFields>(options).unwrap().resolve(&mut Vec::new()).unwrap()
}

impl Case {
    pub fn model(&self) -> Arc<dyn Ionosphere> {
        Arc::new(Global::new(&self.drivers, true))
    }

    fn fit_of(&self, model: &Arc<dyn Ionosphere>, options: Value) -> Fit {
        let plan = Plan::new(
            Footprint::new(self.frame).cover_path(self.distance_km),
            &parameters(options),
        );
        Fit::new(&plan, &FitInputs::new(Arc::clone(model), self.drivers.time), &Job::default())
            .unwrap()
    }

    fn fit(&self, options: Value) -> Fit {
        self.fit_of(&self.model(), options)
    }

    /// A place over the path, as distances along and across and as a position.
    fn place(&self, random: &mut Seeded) -> (f64, f64, Position) {
        let (x, y) = (random.between(0.0, self.distance_km), random.between(-500.0, 500.0));
        (x, y, self.frame.position(x / EARTH_RADIUS_KM, y / EARTH_RADIUS_KM))
    }

    fn launch(&self, frequency_mhz: f64, elevation_deg: f64) -> Launch {
        let PathFrame { origin, bearing_deg, .. } = self.frame;
        Launch::new(origin, frequency_mhz, Mode::Ordinary, bearing_deg, elevation_deg)
    }

    pub fn fan(&self, fit: &Fit, settings: &Settings) -> Vec<Ray> {
        let launches: Vec<_> = [5.0, 8.0, 12.0]
            .into_iter()
            .flat_map(|frequency_mhz| {
                (3..=60).map(move |degrees| self.launch(frequency_mhz, degrees.into()))
            })
            .collect();
        trace(fit, &launches, settings, &Job::default()).unwrap()
    }

    /// The bounds are on the RMS error in log10 Ne, and on the median landing error.
    fn assert_follows(&self, model: &Arc<dyn Ionosphere>, most_rms: f64, most_km: f64) {
        let heights_km: Vec<f64> = (0..=50).map(|k| 150.0 + 7.0 * f64::from(k)).collect();
        let sampler = model.sampler(&heights_km);
        let fine =
            self.fit_of(model, json!({"method": "spline", "spacing_km": 40, "height_nodes": 300}));
        let exact = self.fan(&fine, &Settings::default());
        for method in ["akp", "spline"] {
            let fit = self.fit_of(model, json!({"method": method}));
            let (mut random, mut squares) = (Seeded(11), Vec::new());
            let (mut ne_cm3, mut collisions_per_s) = (heights_km.clone(), heights_km.clone());
            for _ in 0..300 {
                let at = self.place(&mut random).2;
                sampler.column(at, &mut ne_cm3, &mut collisions_per_s);
                let errors = heights_km
                    .iter()
                    .zip(&ne_cm3)
                    .map(|(&h, ne)| fit.log10_ne_cm3(at, h).unwrap() - ne.log10());
                squares.extend(errors.map(|error| error * error));
            }
            let rms = (squares.iter().sum::<f64>() / squares.len() as f64).sqrt();
            let misses_km = misses_km(&self.fan(&fit, &Settings::default()), &exact);
            let [median_km, ninetieth_km] =
                [5, 9].map(|tenths| misses_km[misses_km.len() * tenths / 10]);
            println!(
                "{} {method}: RMS {rms:.4}; landing {median_km:.2} km, 90 % {ninetieth_km:.2} km",
                self.name
            );
            assert!(rms <= most_rms && median_km <= most_km, "{} {method}", self.name);
        }
    }
}

/// The distances between the landings of rays that landed in both fans, in ascending order.
pub fn misses_km(rays: &[Ray], others: &[Ray]) -> Vec<f64> {
    let mut misses_km: Vec<f64> = rays
        .iter()
        .zip(others)
        .filter_map(|(a, b)| {
            Some((a.hops.first()?.state.position - b.hops.first()?.state.position).norm())
        })
        .collect();
    assert!(misses_km.len() > 5);
    misses_km.sort_by(f64::total_cmp);
    misses_km
}

#[test]
fn default_fits_follow_the_global_model() {
    // Twice the errors of the worse method on each path.
    let bounds = [(3e-4, 0.9), (3e-4, 0.75), (1.8e-3, 0.6), (5e-4, 0.22), (5e-4, 0.15)];
    for (case, (most_rms, most_km)) in cases().iter().zip(bounds) {
        case.assert_follows(&case.model(), most_rms, most_km);
    }
}

#[test]
#[ignore = "needs HLISM"]
fn default_fits_follow_the_blended_model_with_hlism() {
    let database = hlism::tests::database();
    // Twice the errors of the worse method on each path.
    let bounds = [(2.4e-3, 2.4), (7e-4, 0.8), (9e-4, 0.85)];
    for (case, (most_rms, most_km)) in cases().iter().zip(bounds) {
        let model: Arc<dyn Ionosphere> =
            Arc::new(hlism::Blended::new(database, &case.drivers).unwrap());
        case.assert_follows(&model, most_rms, most_km);
    }
}

#[test]
fn the_default_grid_is_refined_under_the_auroral_oval() {
    let mut case = cases().remove(1);
    case.frame = PathFrame::new(Position::new(59.0, -141.0), 25.0);
    (case.drivers.time, case.drivers.kp) = ("2002-06-15T08:00:00Z".parse().unwrap(), 1.4);
    let fine = case.fit(json!({"method": "spline", "spacing_km": 40, "height_nodes": 150}));
    let [adapted_km, fixed_km] = [json!({}), json!({"spacing_km": 250})].map(|options| {
        let misses_km = misses_km(
            &case.fan(&case.fit(options), &Settings::default()),
            &case.fan(&fine, &Settings::default()),
        );
        misses_km[misses_km.len() / 2]
    });
    // 3 km is the accuracy that the docs promise.
    assert!(adapted_km <= 3.0 && fixed_km > 3.0, "{adapted_km} {fixed_km}");
    assert_eq!(cases()[4].fit(json!({})).plan.parameters.spacing_km, 250.0);
}

/// Equations 1 and 2 of the report, from the exported numbers alone.
fn product_from_export(export: &Value, x: f64, y: f64, height_km: f64) -> f64 {
    let number = |value: &Value| value.as_f64().unwrap();
    let list = |name: &str| export[name].as_array().unwrap().iter().map(number).collect::<Vec<_>>();
    let range = number(&export["parameters"]["influence_range_factor"]);
    let refined = export["parameters"]["method"] == "akp";
    let (mut mean, heights_km) = (0.0, list("height_km"));
    let vertical: Vec<f64> = if refined {
        let map = &export["height_map"];
        let bends = map["crowding"].as_array().unwrap().iter().map(|band| {
            let u = (height_km - number(&band["centre_km"])) / number(&band["width_km"]);
            number(&band["nodes"]) * u / u.hypot(1.0)
        });
        let index =
            number(&map["offset"]) + number(&map["per_km"]) * height_km + bends.sum::<f64>();
        let levels: Vec<f64> = (0..heights_km.len()).map(|k| k as f64).collect();
        mean = CubicSpline::new(&levels, &list("mean_log10_ne_cm3")).value(index);
        levels
            .iter()
            .map(|k| (index - k) / number(&export["parameters"]["vertical_control_factor"]))
            .collect()
    } else {
        heights_km
            .iter()
            .zip(list("control_height_km"))
            .map(|(z, control)| (height_km - z) / control)
            .collect()
    };
    let mut product = 1.0;
    for (i, node_x) in list("along_km").into_iter().enumerate() {
        for (j, node_y) in list("across_km").into_iter().enumerate() {
            let u = (x - node_x) / number(&export["control_along_km"]);
            let v = (y - node_y) / number(&export["control_across_km"]);
            for (k, w) in vertical.iter().enumerate() {
                let q = u * u + v * v + w * w;
                let share = if refined {
                    (1.0 - q / (range * range)).max(0.0).powi(3)
                } else {
                    f64::from(q <= range * range)
                };
                if share > 0.0 {
                    product *= 1.0 + share * number(&export["coefficients"][i][j][k]) / (1.0 + q);
                }
            }
        }
    }
    mean + number(&export["p0"]) + number(&export["ps"]) * product
}

#[test]
fn the_exported_coefficients_give_the_field_that_rays_see() {
    let case = &cases()[0];
    // Rays see the refined product through a table, whose cells are half the node spacing. It is
    // worst at the foot of the D region. They see the 1991 product itself, but for rounding.
    for (method, bounds) in [("akp1991", [1e-9; 2]), ("akp", [1e-4, 1e-3])] {
        let fit = case.fit(json!({"method": method}));
        let (export, mut random) = (json!(fit.export()), Seeded(12));
        let errors = (0..200).map(|_| {
            let ((x, y, at), height_km) = (case.place(&mut random), random.between(60.0, 600.0));
            let plain = product_from_export(&export, x, y, height_km);
            (fit.log10_ne_cm3(at, height_km).unwrap() - plain).abs()
        });
        let [most, worst] = percentiles(method, errors.collect(), [95, 100]);
        assert!(most < bounds[0] && worst < bounds[1], "{method}");
    }
}

#[test]
fn the_refined_product_passes_through_its_nodes() {
    let case = &cases()[2];
    let table_1 = json!({"horizontal_control_factor": 0.8, "vertical_control_factor": 0.8, "influence_range_factor": 6});
    for options in [json!({}), table_1] {
        let fit = case.fit(options);
        assert!(fit.report().iterations <= 4 && fit.warnings().is_empty(), "{:?}", fit.report());
        let (export, heights_km) = (json!(fit.export()), fit.plan.heights_km(0));
        let (mut ne_cm3, mut collisions_per_s) = (heights_km.clone(), heights_km.clone());
        case.model().sampler(&heights_km).column(
            fit.plan.position(1250.0, -500.0),
            &mut ne_cm3,
            &mut collisions_per_s,
        );
        for (&height_km, ne_cm3) in heights_km.iter().zip(ne_cm3) {
            assert_close!(
                product_from_export(&export, 1250.0, -500.0, height_km),
                ne_cm3.log10(),
                // The iteration's own `max_error`.
                1e-8
            );
        }
    }
}

#[test]
fn the_1991_iteration_converges_about_as_the_report_says() {
    let grid: Value =
        serde_json::from_str(include_str!("../../tests/data/sample_grid.json")).unwrap();
    let axis = |name: &str| serde_json::from_value::<Vec<f64>>(grid[name].clone()).unwrap();
    let heights_km: Vec<f64> =
        [60.0, 100.0].into_iter().chain(axis("z_km")[10..35].iter().copied()).collect();
    let data = Array3::from_shape_fn((12, 3, 27), |(i, j, k)| {
        if k < 2 { 2.0 + k as f64 } else { grid["ne_cm3"][i][j][k + 8].as_f64().unwrap().log10() }
    });
    // The report: about 30 and 120 passes, on a 1991 version of the model.
    for (max_error, passes) in [(0.1, 20..=51), (0.01, 100..=400)] {
        let parameters = parameters(
            json!({"method": "akp1991", "max_error": max_error, "max_iterations": 1000}),
        );
        let axes_km = [axis("x_km"), axis("y_km"), heights_km.clone()];
        let fit = Akp1991::solve(axes_km, &data, &parameters, &Job::default()).unwrap();
        println!("{} passes", fit.iterations);
        assert!(
            passes.contains(&fit.iterations) && fit.max_residual < max_error,
            "{}",
            fit.iterations
        );
    }
}

#[test]
fn the_iterations_are_bounded_and_an_unused_option_is_a_warning() {
    let fit = cases()[0].fit(json!({"method": "akp1991", "max_iterations": 3}));
    assert_eq!(fit.report().iterations, 3);
    let options: SmoothingFields =
        serde_json::from_value(json!({"method": "spline", "max_error": 0.5})).unwrap();
    let mut warnings = Vec::new();
    assert_eq!(options.resolve(&mut warnings).unwrap(), parameters(json!({"method": "spline"})));
    assert!(warnings[0].message.contains("smoothing.max_error"));
    let error = SmoothingFields { spacing_km: Some(f64::NAN), ..options }
        .resolve(&mut warnings)
        .unwrap_err();
    assert_eq!(error.field.as_deref(), Some("smoothing.spacing_km"));
}

#[test]
fn gradients_agree_with_finite_differences() {
    let case = &cases()[1];
    for method in ["akp", "spline", "akp1991"] {
        let (fit, mut random) = (case.fit(json!({"method": method})), Seeded(13));
        for _ in 0..60 {
            let point =
                case.place(&mut random).2.up() * (EARTH_RADIUS_KM + random.between(60.0, 590.0));
            // Rounding in the differences of so short a step.
            assert_gradients(&fit, Engine::Scalar, point, 1e-4, 1e-6);
        }
    }
}

#[test]
fn the_tuned_engine_agrees_with_the_scalar_one() {
    for case in &cases()[..3] {
        let fit = case.fit(json!({}));
        let fan = |engine| {
            case.fan(&fit, &Settings { engine, tolerance_km: 1e-3, ..Settings::default() })
        };
        let (tuned, plain) = (fan(Engine::default()), fan(Engine::Scalar));
        assert!(tuned.iter().zip(&plain).all(|(a, b)| a.outcome == b.outcome));
        let misses_km = misses_km(&tuned, &plain);
        // The tuned engine sums in single precision, which moves the worst ray by 0.006 km.
        assert_close!(misses_km[misses_km.len() - 1], 0.0, 0.013, "{}", case.name);
    }
}

#[test]
fn the_tabulated_field_follows_igrf() {
    let case = &cases()[4];
    let (fit, igrf, mut random) = (case.fit(json!({})), Igrf::at(case.drivers.time), Seeded(14));
    let mut probe = Probe::default();
    for _ in 0..100 {
        let point =
            case.place(&mut random).2.up() * (EARTH_RADIUS_KM + random.between(60.0, 450.0));
        store_vector(point, &mut probe.position, 0);
        fit.sample(Engine::default(), &mut probe, 1);
        let [x, y, z] = probe.gyro_mhz.each_ref().map(|part| part.value[0]);
        let expected = igrf.field_nt(point) * -2.799249e-5;
        assert_close!(
            (crate::math::Vec3::new(x, y, z) - expected).norm() / expected.norm(),
            0.0,
            // Two powers of the radius follow it to 0.017 %.
            3.5e-4
        );
    }
}

#[test]
fn a_ray_that_leaves_the_grid_says_so_at_the_edge() {
    let case = &cases()[0];
    let sideways = Launch { azimuth_deg: 90.0, ..case.launch(12.0, 8.0) };
    let ray = &trace(&case.fit(json!({})), &[sideways], &Settings::default(), &Job::default())
        .unwrap()[0];
    assert_eq!(ray.outcome, Outcome::LeftGrid);
    assert_close!(ray.end.ground_range_km, 500.0, 6e-4);
}

#[test]
fn a_grid_can_cover_the_whole_earth() {
    let case = &cases()[4];
    let mut footprint = Footprint::new(case.frame);
    for turn in 0..36 {
        footprint.cover(10.0 * f64::from(turn), 30_000.0);
    }
    let plan = Plan::new(&footprint, &parameters(json!({"method": "spline", "spacing_km": 500})));
    let fit =
        Fit::new(&plan, &FitInputs::new(case.model(), case.drivers.time), &Job::default()).unwrap();
    let launches: Vec<_> = (0..36)
        .map(|turn| Launch {
            azimuth_deg: 10.0 * f64::from(turn),
            max_hops: 60,
            stop_range_km: 25_000.0,
            ..case.launch(7.0, 10.0)
        })
        .collect();
    let rays = trace(&fit, &launches, &Settings::default(), &Job::default()).unwrap();
    assert!(
        rays.iter().all(|ray| matches!(
            ray.outcome,
            Outcome::Landed | Outcome::Escaped | Outcome::Trapped
        ))
    );
    assert!(rays.iter().filter(|ray| ray.end.ground_range_km >= 25_000.0).count() > 18);
}
