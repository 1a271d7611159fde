//! The cache of fits, and `environment_id`.

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, fan, scene, warnings, with};

#[test]
fn the_id_follows_what_affects_the_fit_and_nothing_else() {
    let server = Server::start("");
    let environment = |changes: Value| server.answer("trace", &fan(changes))["environment"].take();
    let first = environment(json!({}));
    assert_eq!(first["cached"], false);
    let hits = [
        json!({"frequency_mhz": 7, "elevation_deg": 33, "mode": "X", "points": false}),
        json!({"by": "-", "tolerance_km": 0.1, "azimuth_deg": 0, "max_hops": 1}),
        json!({"smoothing": {"method": "akp"}, "ionosphere": {"model": "global"}, "path": "short"}),
    ];
    for changes in hits {
        assert_eq!(environment(changes), with(first.clone(), json!({"cached": true})));
    }
    let misses =
        [json!({"f107": 199}), json!({"kp": 4}), json!({"max_hops": 4}), json!({"rx": "ER40"})];
    for changes in misses {
        let other = environment(changes);
        assert!(other["cached"] == false && other["id"] != first["id"]);
    }
    let section = server.answer("section", &scene(json!({"bearing_offset_deg": [-5, 0, 5]})));
    assert_eq!(section["environment"]["id"], first["id"]);
}

#[test]
fn requests_made_together_share_one_fit() {
    let server = Server::start("");
    let (address, request) = (&server.address, fan(json!({})).to_string());
    let head =
        format!("POST /v1/trace HTTP/1.1\r\nHost: {address}\r\nContent-Length: {}", request.len());
    let _clients: Vec<_> = (0..6).map(|_| server.raw(format!("{head}\r\n\r\n{request}"))).collect();
    server.await_metric("hfray_http_requests_total{route=\"/v1/trace\",status=\"200\"} 6");
    server.await_metric("hfray_cache_misses_total 1");
}

#[test]
fn an_id_stands_in_for_the_shared_fields() {
    let server = Server::start("");
    let full = server.answer("trace", &fan(json!({})));
    let id = &full["environment"]["id"];
    let short = |changes: Value| {
        with(json!({"environment_id": id, "frequency_mhz": 12, "elevation_deg": [10, 20]}), changes)
    };
    let again = server.answer("trace", &short(json!({})));
    assert_eq!((&again["rays"], &again["path"]), (&full["rays"], &full["path"]));
    assert_eq!(again["environment"]["drivers"], full["environment"]["drivers"]);

    let nearer = server.answer("trace", &short(json!({"rx": {"lat": 50, "lon": -90}, "kp": 1})));
    assert_near(&nearer["path"]["distance_km"], 1111.95, 0.01);
    assert!(warnings(&nearer, "unused_field")[0].contains("`kp`"));
    let astray = server.answer("trace", &short(json!({"azimuth_deg": 90})));
    assert_eq!(astray["rays"][0]["outcome"], "left_grid");
    assert_eq!(warnings(&astray, "left_grid").len(), 1);
    for (field, value) in [("tx", "JN58"), ("rx", "JN58"), ("path", "long")] {
        let reply = server.post("trace", &short(json!({field: value})));
        reply.assert_problem(422, field, "outside the grid");
    }

    let profile = server.answer("profile", &json!({"environment_id": id, "at": "EN50"}));
    assert_eq!(
        profile["ne_cm3"],
        server.answer("profile", &scene(json!({"at": "EN50"})))["ne_cm3"]
    );
}

#[test]
fn a_fit_is_exported_until_it_expires() {
    let server = Server::start("--cache-bytes 3MiB");
    let fit = |f107: u32| server.answer("trace", &fan(json!({"f107": f107})))["environment"].take();
    let id = fit(100)["id"].take();
    let path = format!("/v1/environments/{}", id.as_str().unwrap());
    let export = server.get(&path).ok().json();
    assert_eq!(export["drivers"]["f107"], 100.0);
    let length = |value: &Value| value.as_array().unwrap().len();
    let function = &export["function"];
    assert_eq!(length(&function["coefficients"][0][0]), length(&function["height_km"]));

    (101..106).for_each(|f107| drop(fit(f107)));
    server.get(&path).assert_problem(404, "id", "Send the full request again");
    let request = json!({"environment_id": id, "frequency_mhz": 12, "elevation_deg": 10});
    server.post("trace", &request).assert_problem(404, "environment_id", "full request");
    assert_eq!(fit(100)["id"], id);
}

#[test]
fn a_fit_that_runs_out_of_iterations_says_so() {
    let smoothing = json!({"smoothing": {"method": "akp1991", "max_iterations": 3}});
    let answer = Server::start("").answer("trace", &fan(smoothing));
    assert!(warnings(&answer, "fit_not_converged")[0].contains("after 3 iterations"));
}

#[test]
fn a_fit_too_large_to_keep_is_still_used() {
    let answer = Server::start("--cache-bytes 1000").answer("trace", &fan(json!({})));
    assert_eq!(warnings(&answer, "not_cached").len(), 1);
    assert_eq!(answer["rays"][0]["outcome"], "landed");
}

#[test]
fn a_map_fits_nothing_until_its_id_is_used() {
    let server = Server::start("");
    let request = json!({"tx": "IO91", "time": "2024-03-20T12:00Z", "f107": 150, "kp": 2,
        "frequency_mhz": 14.1, "max_range_km": 500, "grid_deg": 3});
    let environment = server.answer("coverage", &request)["environment"].take();
    assert!(environment["cached"] == false && environment["fit"].is_null());
    server.await_metric("hfray_cache_misses_total 0");
    assert_eq!(server.answer("coverage", &request)["environment"]["cached"], true);

    let id = environment["id"].as_str().unwrap();
    let export = server.get(&format!("/v1/environments/{id}")).ok().json();
    assert_eq!(export["fit"]["method"], "spline");
    let ray =
        json!({"environment_id": id, "frequency_mhz": 5, "elevation_deg": 70, "azimuth_deg": 90});
    let trace = server.answer("trace", &ray);
    assert!(trace["environment"]["id"] == id && trace["environment"]["cached"] == true);
    assert_eq!(trace["rays"][0]["outcome"], "landed");
    server.await_metric("hfray_cache_misses_total 1");
}

#[test]
fn a_history_of_ap_ages_through_a_forecast() {
    let server = Server::start("");
    let storm = |changes| {
        let request = json!({"tx": "IO91", "rx": "JN58", "time": "2024-06-15T01:00Z", "f107": 150,
            "kp": 3, "ap": [4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 80, 207, 300], "frequency_mhz": 7.1,
            "paths": false});
        with(request, changes)
    };
    let hours = server.answer("forecast", &storm(json!({"hours": 42})))["hours"].take();
    // Kp 3 is ap 15, and a slot starts at 03:00.
    let mut aged = vec![4; 8];
    aged.extend([80, 207, 300, 15, 15]);
    for (hour, time, ap) in [
        (1, "2024-06-15T02:00Z", storm(json!({}))["ap"].take()),
        (5, "2024-06-15T06:00Z", json!(aged)),
        (41, "2024-06-16T18:00Z", json!(vec![15; 13])),
    ] {
        let link = server.answer("link", &storm(json!({"time": time, "ap": ap})));
        assert_eq!(hours[hour]["environment"]["drivers"], link["environment"]["drivers"]);
        assert_eq!(hours[hour]["muf_mhz"], link["muf_mhz"]);
    }
}
