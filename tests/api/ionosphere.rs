//! `POST /v1/profile` and `POST /v1/section`, and the choice of model.

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, fan, number, numbers, scene, warnings, with};

#[test]
fn a_profile_keeps_the_order_of_its_heights_and_peaks_where_it_says() {
    let server = Server::start("");
    let profile = |heights: Value| {
        server.answer("profile", &scene(json!({"at": "EN50", "height_km": heights})))
    };
    let peak = profile(json!(100));
    let both = profile(json!([peak["hmf2_km"], 100, 100]));
    assert_eq!(both["ne_cm3"][2], peak["ne_cm3"][0]);
    // f_N = 8.98 kHz × √(N in cm⁻³).
    assert_near(&peak["fof2_mhz"], 8.979e-3 * number(&both["ne_cm3"][0]).sqrt(), 0.1);
    assert_eq!(warnings(&peak, "unused_field").len(), 2, "`tx` and `rx` have no part");
}

#[test]
fn a_section_cuts_the_model_clockwise_of_the_path_and_the_fit_follows_it() {
    let server = Server::start("");
    let cut = |smoothed: bool| {
        let axes = json!({"tx": {"lat": 0, "lon": 0}, "rx": {"lat": 30, "lon": 0}, "smoothed": smoothed,
            "bearing_offset_deg": [0, 90], "range_km": [0, 1111.949], "height_km": [400, 250]});
        server.answer("section", &scene(axes))
    };
    let (model, fit) = (cut(false), cut(true));
    let east = json!({"at": {"lat": 0, "lon": 10}, "height_km": [400, 250]});
    let expected = numbers(&server.answer("profile", &scene(east))["ne_cm3"]);
    for (height, ne_cm3) in expected.iter().enumerate() {
        assert_near(&model["sections"][1]["log10_ne_cm3"][1][height], ne_cm3.log10(), 1e-5);
        assert_near(&fit["sections"][1]["log10_ne_cm3"][1][height], ne_cm3.log10(), 0.01);
    }
    assert!(model["environment"].get("id").is_none() && fit["environment"]["id"].is_string());
}

#[test]
fn a_section_beyond_its_fit_says_so() {
    let server = Server::start("");
    let low = server.answer("section", &scene(json!({"height_km": [0, 300], "range_km": 0})));
    assert_eq!(low["sections"][0]["log10_ne_cm3"][0][0], -10.0);
    assert_eq!(warnings(&low, "outside_fit_heights").len(), 1);
    let far = json!({"environment_id": low["environment"]["id"], "range_km": 15000});
    server.post("section", &far).assert_problem(422, "range_km", "outside the fit's grid");
}

#[test]
fn there_is_no_seam_at_the_date_line() {
    let ends = json!({"tx": {"lat": 10, "lon": 179}, "rx": {"lat": 10, "lon": -179}, "smoothed": false,
        "range_km": {"from": 0, "to": 220, "step": 5}, "height_km": 300});
    let answer = Server::start("").answer("section", &scene(ends));
    let columns = answer["sections"][0]["log10_ne_cm3"].as_array().unwrap();
    for pair in columns.windows(2) {
        assert_near(&pair[0][0], number(&pair[1][0]), 0.01);
    }
}

#[test]
fn without_the_database_hlism_says_how_to_get_it() {
    let server = Server::start("");
    let request = fan(json!({"by": "+", "ionosphere": {"model": "hlism"}}));
    server.post("trace", &request).assert_problem(422, "ionosphere.model", "hfray data install");
    assert_eq!(server.answer("trace", &fan(json!({"by": "+"})))["environment"]["model"], "global");
}

#[test]
#[ignore = "needs HLISM"]
fn with_the_database_by_chooses_the_blended_model_with_hlism() {
    let folder = crate::hlism::database().display().to_string();
    let server = Server::start(&format!("--hlism-dir {folder}"));
    let trace = |by: Value| server.answer("trace", &fan(json!({"by": by})));
    let positive = trace(json!("+"));
    assert_eq!(positive["environment"]["model"], "blended");
    for by in [json!(1), json!(3.2), json!("positive")] {
        assert_eq!(trace(by)["environment"]["id"], positive["environment"]["id"]);
    }
    assert_ne!(trace(json!("-"))["rays"], positive["rays"]);
    assert_eq!(trace(Value::Null)["environment"]["model"], "global");

    let hlism = scene(json!({"at": "EP50", "ionosphere": {"model": "hlism", "bottomside": 1991}}));
    server.post("profile", &hlism).assert_problem(422, "by", "");
    let patched = server.answer("profile", &with(hlism, json!({"by": "+", "height_km": 100})));
    assert_near(&patched["ne_cm3"][0], 1000.0, 1e-3);
}
