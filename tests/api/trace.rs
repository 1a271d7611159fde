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
    // From Croft and Hoogasian (1968). The group path and the points are rounded to 0.001 km.
    let (range_km, group_path_km) = (2305.660903, 2378.094);
    let answer = Server::start("").answer("trace", &parabolic(json!({})));
    assert_eq!(answer["warnings"], json!([]));
    assert_eq!(answer["environment"]["model"], "analytic");
    let (hop, points) = (&answer["rays"][0]["hops"][0], &answer["rays"][0]["points"]);
    assert_near(&hop["ground_range_km"], range_km, 0.001);
    assert_near(&hop["group_path_km"], group_path_km, 0.002);
    assert_near(&hop["lat"], 52.46189725, 1e-3);
    assert_near(&hop["elevation_deg"], 5.0, 1e-3);
    let last = |name: &str| points[name].as_array().unwrap().last().unwrap();
    assert_near(last("along_km"), range_km, 0.002);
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

/// `HFRAY_SEEDED_PATHS=200` runs the whole set.
#[test]
fn default_fans_are_followed_to_their_ends() {
    let fans: u32 = std::env::var("HFRAY_SEEDED_PATHS").map_or(6, |count| count.parse().unwrap());
    let server = Server::start("");
    let (mut left, mut all) = (0, 0);
    for seed in 1..=fans {
        // Multiples of the roots of primes fill each range evenly and independently.
        let between = |prime: f64, low: f64, high: f64| {
            low + (high - low) * (f64::from(seed) * prime.sqrt()).fract()
        };
        let (lat, lon) = (between(2.0, -70.0, 70.0), between(3.0, -180.0, 180.0));
        let request = json!({"tx": {"lat": lat, "lon": lon}, "points": false,
            "rx": {"lat": between(5.0, -70.0, 70.0), "lon": lon + between(7.0, -70.0, 70.0)},
            "time": format!("2014-{:02}-15T{:02}:00Z", seed % 12 + 1, between(11.0, 0.0, 24.0) as u32),
            "f107": between(13.0, 70.0, 220.0), "kp": between(17.0, 0.0, 7.0),
            "frequency_mhz": [7, 14, 21, 28], "elevation_deg": {"from": 0, "to": 45, "step": 1.5}});
        for ray in server.answer("trace", &request)["rays"].as_array().unwrap() {
            left += u32::from(ray["outcome"] == "left_grid");
            all += 1;
        }
    }
    println!("{left} of {all} rays left the grid");
    assert_eq!(left, 0);
}

#[test]
fn a_ray_beyond_its_grid_lands_where_it_does_on_a_longer_one() {
    let server = Server::start("");
    let six_hops = fan(json!({"rx": null, "azimuth_deg": 200, "elevation_deg": 8, "max_hops": 6}));
    let short = server.answer("trace", &with(six_hops.clone(), json!({"max_hops": 1})));
    let by_id = json!({"environment_id": short["environment"]["id"]});
    let [whole, continued] = [six_hops.clone(), with(six_hops, by_id)]
        .map(|request| server.answer("trace", &request)["rays"][0]["hops"][5].take());
    assert!(number(&whole["ground_range_km"]) > 6000.0);
    // The two fits differ within their own errors, which come to 1.2 km over six hops.
    assert_near(&continued["ground_range_km"], number(&whole["ground_range_km"]), 2.5);
}

#[test]
fn a_limit_on_nodes_that_changes_the_fit_changes_its_id() {
    let auroral = json!({"tx": {"lat": 59, "lon": -141}, "rx": {"lat": 75, "lon": -20}, "kp": 1.4,
        "time": "2002-06-15T08:00Z", "f107": 150, "smoothing": {"method": "spline"}});
    let [free, limited] = ["", "--max-grid-nodes 30000"].map(|flags| {
        Server::start(flags).answer("trace", &fan(auroral.clone()))["environment"].take()
    });
    assert!(
        number(&free["fit"]["nodes"]) > 30_000.0 && number(&limited["fit"]["nodes"]) <= 30_000.0
    );
    assert_ne!(free["id"], limited["id"]);
}

#[test]
fn grazing_rays_off_an_uploaded_layer_with_a_hard_edge_match_the_formula() {
    let server = Server::start("");
    let sweep = json!({"elevation_deg": [1, 2, 5, 10, 20, 40], "mode": "none", "points": false});
    let ranges_km = |request: &Value| -> Vec<f64> {
        let rays = server.answer("trace", request)["rays"].take();
        rays.as_array()
            .unwrap()
            .iter()
            .map(|ray| number(&ray["hops"][0]["ground_range_km"]))
            .collect()
    };
    let mut formula = parabolic(sweep);
    formula["ionosphere"]["earth_radius_km"] = json!(6371);
    let heights_km: Vec<f64> = (12..=100).map(|i| 5.0 * f64::from(i) + 1.0).collect();
    let ne_cm3 = |&h: &f64| {
        let q = (h - 300.0) / 100.0 * 6571.0 / (6371.0 + h);
        64.0 * (1.0 - q * q).max(0.0) / 8.061_638_6e-5
    };
    let grid = json!({"model": "grid", "height_km": heights_km,
        "ne_cm3": heights_km.iter().map(ne_cm3).collect::<Vec<_>>()});
    for method in ["akp", "spline"] {
        let upload = json!({"ionosphere": grid, "time": "2024-03-20T12:00Z", "smoothing": {"method": method}});
        for (fitted, exact) in
            ranges_km(&with(formula.clone(), upload)).iter().zip(ranges_km(&formula))
        {
            // The worst is 0.08 km. A plain fit of the logarithm is kilometres out.
            assert_near(&json!(fitted), exact, 0.16);
        }
    }
}
