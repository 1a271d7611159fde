//! The Sun, the auroral ovals and the published conditions.

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, number, warnings, with};

#[test]
fn the_sun_stands_over_the_tropic_and_the_ovals_grow_in_a_storm() {
    let server = Server::start("");
    let solstice = json!({"tx": "JJ00aa", "rx": "JK00aa", "time": "2024-06-20T18:00Z", "kp": 1});
    let quiet = server.answer("sky", &solstice);
    assert_near(&quiet["subsolar"]["lat"], 23.44, 0.02);
    // Six hours west of Greenwich, with the equation of time at −1.7 minutes.
    assert_near(&quiet["subsolar"]["lon"], -89.57, 0.05);
    assert_near(&quiet["path"]["distance_km"], 1111.95, 0.01);
    assert_eq!(quiet["warnings"], json!([]));
    assert!(quiet["conditions"].is_null());

    let storm = server.answer("sky", &with(solstice, json!({"kp": 7, "f107": 150})));
    assert!(warnings(&storm, "unused_field")[0].contains("f107"));
    for (hemisphere, sign) in [(0, 1.0), (1, -1.0)] {
        let mean_lat = |sky: &Value, edge: &str| {
            let ring = sky["auroral_ovals"][hemisphere][edge].as_array().unwrap();
            sign * ring.iter().map(|at| number(&at["lat"])).sum::<f64>() / ring.len() as f64
        };
        assert!(mean_lat(&quiet, "poleward") > mean_lat(&quiet, "equatorward"));
        assert!(mean_lat(&quiet, "equatorward") > mean_lat(&storm, "equatorward") + 5.0);
        assert!(mean_lat(&storm, "equatorward") > 50.0);
    }
}

#[test]
fn the_conditions_are_those_that_a_request_gets_with_each_ionosonde_once() {
    let files = |names: &[&str]| -> Vec<_> {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/space_weather");
        names.iter().map(|name| format!("{folder}/{name}")).collect()
    };
    let server = Server::start(&format!(
        "--space-weather {} --ionosondes {}",
        files(&["celestrak.csv", "xrays.json", "protons.json", "wind.json"]).join(","),
        files(&["kc2g.json", "soundings.csv"]).join(",")
    ));
    let at =
        |time| server.answer("sky", &json!({"tx": "JN58", "rx": "IO91", "time": time, "kp": 0}));
    let time = "2030-03-02T10:00Z";
    let conditions = &at(time)["conditions"];
    let used = &server.answer("profile", &json!({"at": "JN58", "time": time}))["environment"];
    for name in ["f107", "kp", "xray_w_m2", "protons_pfu"] {
        assert!(number(&conditions[name]["value"]) > 0.0, "{name}");
        assert_eq!(conditions[name]["value"], used["drivers"][name]);
        assert_eq!(conditions[name]["origin"], used["space_weather"][name]);
    }
    assert_eq!(conditions["xray_w_m2"]["origin"]["age_min"], 3);
    assert_eq!(conditions["by"]["value"], -1.0);
    let latest = json!([
        {"at": {"lat": 48.0, "lon": -11.0}, "age_min": 15, "fof2_mhz": 11.5, "hmf2_km": 290.5, "muf3000_mhz": 36.8},
        {"at": {"lat": -30.5, "lon": 20.0}, "age_min": 30, "fof2_mhz": 10.0, "muf3000_mhz": 30.0}
    ]);
    assert_eq!(conditions["ionosondes"], latest);
    assert_eq!(at("2001-01-01T00:00Z")["conditions"], json!({"ionosondes": []}));
}
