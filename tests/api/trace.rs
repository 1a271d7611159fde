//! `POST /v1/trace`.

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, fan, number, numbers, warnings, with};

/// A trace through a quasi-parabolic layer, on an Earth that is not the usual size.
fn parabolic(changes: Value) -> Value {
    let density = json!({"model": "QPARAB", "fc_mhz": 8, "hm_km": 300, "ym_km": 100});
    let request = json!({
        "ionosphere": {"model": "analytic", "earth_radius_km": 6370, "density": density},
        "tx": {"lat": 40, "lon": -105}, "azimuth_deg": 45, "elevation_deg": 5, "frequency_mhz": 10
    });
    with(request, changes)
}

#[test]
fn a_hop_and_its_points_match_the_closed_form() {
    // From Croft and Hoogasian (1968); 0.05 km is the accuracy promised at the default tolerance.
    let (range_km, group_path_km) = (2305.660903, 2378.094);
    let answer = Server::start("").answer("trace", &parabolic(json!({})));
    assert_eq!(answer["warnings"], json!([]));
    assert_eq!(answer["environment"]["model"], "analytic");
    let (hop, points) = (&answer["rays"][0]["hops"][0], &answer["rays"][0]["points"]);
    assert_near(&hop["ground_range_km"], range_km, 0.05);
    assert_near(&hop["group_path_km"], group_path_km, 0.05);
    assert_near(&hop["lat"], 52.46189725, 1e-3);
    assert_near(&hop["elevation_deg"], 5.0, 1e-3);
    let last = |name: &str| points[name].as_array().unwrap().last().unwrap();
    assert_near(last("along_km"), range_km, 0.05);
    assert_near(last("across_km"), 0.0, 1e-3);
    assert_near(last("lon"), -80.73523487, 1e-3);
    let highest_km = numbers(&points["height_km"]).into_iter().fold(0.0, f64::max);
    assert_near(&hop["apogee_km"], highest_km, 0.5);
}

#[test]
fn distances_keep_growing_past_the_antipode() {
    let ray = &Server::start("").answer("trace", &parabolic(json!({"max_hops": 12})))["rays"][0];
    let along_km = ray["points"]["along_km"].as_array().unwrap();
    assert_near(along_km.last().unwrap(), 12.0 * 2305.660903, 0.6);
    assert_near(&ray["hops"][11]["ground_range_km"], 12.0 * 2305.660903, 0.6);
}

#[test]
fn rays_come_in_the_order_frequency_mode_azimuth_elevation() {
    let sweeps = json!({"frequency_mhz": [10, 8], "mode": ["x", "none"], "azimuth_deg": [2, -2]});
    let answer = Server::start("").answer("trace", &fan(sweeps));
    let rays = answer["rays"].as_array().unwrap();
    assert_eq!(rays.len(), 16);
    for (index, ray) in rays.iter().enumerate() {
        assert_eq!(ray["frequency_mhz"], [10.0, 8.0][index / 8]);
        assert_eq!(ray["mode"], ["X", "none"][index / 4 % 2]);
        assert_eq!(ray["azimuth_deg"], [2.0, -2.0][index / 2 % 2]);
        assert_eq!(ray["elevation_deg"], [10.0, 20.0][index % 2]);
        // A ray that sets off west of north is to the left.
        let across_km = numbers(&ray["points"]["across_km"]);
        assert!(across_km[1] * number(&ray["azimuth_deg"]) < 0.0);
    }
}

#[test]
fn by_default_a_ray_hops_until_it_has_passed_the_receiver() {
    let server = Server::start("");
    let ray = |changes: Value| server.answer("trace", &parabolic(changes))["rays"][0].take();
    let hops = |changes: Value| ray(changes)["hops"].as_array().unwrap().len();
    assert_eq!(hops(json!({})), 1);
    assert_eq!(hops(json!({"max_hops": 3})), 3);
    // 5,003 km away, at 2,306 km a hop.
    assert_eq!(hops(json!({"rx": {"lat": -5, "lon": -105}, "azimuth_deg": null})), 3);

    let upright = json!({"rx": "JN58", "frequency_mhz": 5, "elevation_deg": 90, "points": false});
    assert_eq!(warnings(&server.answer("trace", &parabolic(upright)), "hop_limit").len(), 1);
}

#[test]
fn a_ray_that_escapes_says_where() {
    let request = fan(json!({"frequency_mhz": 40, "elevation_deg": 60, "points": false}));
    let ray = &Server::start("").answer("trace", &request)["rays"][0];
    assert_eq!((&ray["outcome"], &ray["hops"]), (&json!("escaped"), &json!([])));
    assert_near(&ray["end"]["height_km"], 1000.0, 1e-3);
    assert!(ray.get("points").is_none());
}

#[test]
fn the_answer_does_not_depend_on_the_threads_or_the_process() {
    let request = fan(json!({"elevation_deg": {"from": 2, "to": 40, "step": 0.25}}));
    let [one, three] =
        ["--threads 1", "--threads 3"].map(|flags| Server::start(flags).post("trace", &request));
    assert!(one.ok().body == three.ok().body);
}

#[test]
fn every_input_that_has_no_effect_draws_a_warning() {
    let server = Server::start("");
    let quiet = json!({"ionosphere": {"disturbances": false}});
    let cases = [
        (fan(json!({"by": "+"})), "`by`"),
        (fan(quiet), "`kp`"),
        (fan(json!({"points": false, "point_error_km": 1})), "`point_error_km`"),
        (fan(json!({"ap": [5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5]})), "`ap`"),
        (parabolic(json!({"time": "2000-01-01T00:00Z"})), "`time`"),
        (parabolic(json!({"f107": 100})), "`f107`"),
        (parabolic(json!({"smoothing": {"method": "spline"}})), "`smoothing`"),
        (parabolic(json!({"path": "long"})), "`path`"),
        (parabolic(json!({"mode": "X"})), "`mode`"),
    ];
    for (request, field) in cases {
        let answer = server.answer("trace", &request);
        let unused = warnings(&answer, "unused_field");
        assert!(unused.len() == 1 && unused[0].contains(field), "{field}: {unused:?}");
    }
    let table = server.post("trace?format=csv", &fan(json!({"kp": null, "points": true}))).ok();
    assert_eq!(table.header("hfray-warnings"), "kp_defaulted, unused_field");
}

#[test]
fn every_other_input_changes_the_rays() {
    let server = Server::start("");
    let rays = |changes: Value| server.answer("trace", &fan(changes))["rays"].take();
    let plain = rays(json!({}));
    let changes = json!({
        "time": "1991-07-15T18:01:00Z", "f107": 201, "kp": 4, "ap": 150, "mode": "X", "max_hops": 1,
        "tolerance_km": 1, "point_error_km": 20, "smoothing": {"method": "spline"}, "path": "long"
    });
    for (field, value) in changes.as_object().unwrap() {
        assert!(rays(json!({field: value})) != plain, "{field} changed nothing");
    }
}
