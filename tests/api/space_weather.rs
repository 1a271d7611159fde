//! Drivers that come from published files. The fixture has a storm from 09 to 12 UT on 2 March 2030.

use std::path::Path;

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, fan, number, run, warnings, with};

const FIXTURE: &str = include_str!("../data/space_weather/celestrak.csv");

fn server(file: &Path, content: &str) -> Server {
    std::fs::write(file, content).unwrap();
    Server::start(&format!("--space-weather {} --space-weather-refresh-s 1", file.display()))
}

fn storm(changes: Value) -> Value {
    with(json!({"at": "JN58", "time": "2030-03-02T10:00Z", "height_km": 300}), changes)
}

#[test]
fn drivers_that_are_left_out_are_looked_up_and_their_origin_is_given() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("indices.csv");
    let server = server(&file, FIXTURE);
    let answer = server.answer("profile", &storm(json!({})));
    let (drivers, origin) =
        (&answer["environment"]["drivers"], &answer["environment"]["space_weather"]);
    assert_near(&drivers["f107"], 130.0, 0.0);
    assert_near(&drivers["kp"], 7.667, 1e-3);
    assert_near(&drivers["ap_history"][11], 179.0, 0.0);
    assert_eq!(
        origin["kp"],
        json!({"source": "indices.csv", "predicted": false, "method": "Kp from 09 to 12 UT on 2030-03-02"})
    );
    assert!(warnings(&answer, "kp_defaulted").is_empty());

    let typed =
        storm(json!({"f107": drivers["f107"], "kp": drivers["kp"], "ap": drivers["ap_history"]}));
    let typed = server.answer("profile", &typed);
    assert_eq!(
        (&typed["ne_cm3"], &typed["environment"]["space_weather"]),
        (&answer["ne_cm3"], &Value::Null)
    );
    let quiet = &server.answer("profile", &storm(json!({"kp": 1})))["environment"];
    assert!(quiet["drivers"]["ap_history"].is_null() && quiet["space_weather"]["kp"].is_null());

    let printed =
        run(&["profile", "--space-weather", file.to_str().unwrap()], storm(json!({})).to_string());
    assert_eq!(serde_json::from_slice::<Value>(&printed.stdout).unwrap(), answer);
}

#[test]
fn a_date_that_is_not_covered_is_refused_unless_the_flux_is_given() {
    let folder = tempfile::tempdir().unwrap();
    let server = server(&folder.path().join("indices.csv"), FIXTURE);
    let reply = server.post("trace", &fan(json!({"f107": null})));
    reply.assert_problem(
        422,
        "time",
        "does not cover 1991-07-15: indices.csv has flux from 2030-03-01",
    );
    let answer = server.answer("trace", &fan(json!({"kp": null})));
    assert!(warnings(&answer, "kp_defaulted")[0].contains("Kp from 2030-03-01 to 2030-03-03"));
}

#[test]
fn now_is_looked_up_and_a_failed_refresh_keeps_the_data_and_shows_in_the_metrics() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("indices.csv");
    let today = jiff::Timestamp::now().strftime("%F").to_string();
    let server = server(&file, &FIXTURE.replace("2030-03-01", &today));
    std::fs::write(&file, "<html>").unwrap();
    server.await_metric(r#"hfray_space_weather_refresh_failures_total{source="indices.csv"} 1"#);
    let answer = server.answer("profile", &storm(json!({"time": "now"})));
    assert_near(&answer["environment"]["drivers"]["f107"], 125.0, 0.0);
}

/// Flags that name these fixtures, which end shortly before 10 UT on the day of the storm.
fn feeds(flag: &str, names: &[&str]) -> String {
    let flags = names.iter().map(|name| format!("{flag} tests/data/space_weather/{name} "));
    flags.collect::<Vec<_>>().concat()
}

#[test]
fn a_flare_and_protons_are_looked_up_and_the_flare_fades_out_of_a_forecast() {
    let names = ["celestrak.csv", "xrays.json", "protons.json", "wind.json"];
    let server = Server::start(&feeds("--space-weather", &names));
    let answer = server.answer("profile", &storm(json!({})));
    let origin = &answer["environment"]["space_weather"];
    assert_eq!(
        (&origin["xray_w_m2"]["age_min"], &origin["protons_pfu"]["age_min"]),
        (&json!(3), &json!(5))
    );
    assert_eq!(origin["xray_w_m2"]["source"], "xrays.json");
    // By is of no use without the HLISM database.
    assert!(answer["environment"]["model"] == "global" && origin["by"].is_null());
    assert!(warnings(&answer, "unused_field").is_empty());

    let typed = server.answer("profile", &storm(json!({"xray_w_m2": "X2.2", "protons_pfu": 120})));
    assert_eq!(typed["environment"]["drivers"], answer["environment"]["drivers"]);
    assert_eq!(typed["absorption_30mhz_db"], answer["absorption_30mhz_db"]);
    assert!(typed["environment"]["space_weather"]["xray_w_m2"].is_null());
    let quiet = server.answer("profile", &storm(json!({"xray_w_m2": 0})));
    assert!(number(&answer["absorption_30mhz_db"]) > number(&quiet["absorption_30mhz_db"]) + 1.0);

    let fluxes = |changes| -> Vec<Option<f64>> {
        let circuit = json!({"tx": "JN58", "rx": "JO52", "time": "2030-03-02T10:00Z", "frequency_mhz": 7, "hours": 5});
        let answer = server.answer("forecast", &with(circuit, changes));
        let hours = answer["hours"].as_array().unwrap().iter();
        hours.map(|hour| hour["environment"]["drivers"]["xray_w_m2"].as_f64()).collect()
    };
    // 2.2e-4 times exp(−t / 30 min), from 10:07.
    assert_eq!(
        fluxes(json!({})),
        [Some(2.2e-4), Some(3.76e-5), Some(5.09e-6), Some(6.89e-7), None]
    );
    assert_eq!(fluxes(json!({"xray_w_m2": 1e-5})), [Some(1e-5); 5]);
}

#[test]
#[ignore = "needs HLISM"]
fn only_a_solar_wind_feed_makes_a_request_without_by_blended_with_hlism() {
    let folder = crate::hlism::database().display().to_string();
    let start = |names| {
        Server::start_with(&feeds("--space-weather", names), &[("HFRAY_HLISM_DIR", &folder)])
    };
    let used =
        |server: &Server, changes| server.answer("profile", &storm(changes))["environment"].clone();
    assert_eq!(used(&start(&["celestrak.csv", "xrays.json"]), json!({}))["model"], "global");

    let server = start(&["celestrak.csv", "wind.json"]);
    for (changes, model, by, age_min) in [
        (json!({}), "blended", Some("-"), Some(4)),
        (json!({"by": "+"}), "blended", Some("+"), None),
        (json!({"ionosphere": "hlism", "at": "KP09"}), "hlism", Some("-"), Some(4)),
        (json!({"ionosphere": "global"}), "global", None, None),
        (json!({"ionosphere": {"model": "auto", "disturbances": false}}), "global", None, None),
        (json!({"time": "2030-03-01T10:00Z"}), "global", None, None),
    ] {
        let used = used(&server, changes);
        let age = used["space_weather"]["by"]["age_min"].as_i64();
        assert_eq!(
            (used["model"].as_str(), used["drivers"]["by"].as_str(), age),
            (Some(model), by, age_min)
        );
    }
}

#[test]
fn the_servers_soundings_act_as_observations_unless_a_request_opts_out() {
    let server = Server::start(&feeds("--ionosondes", &["giro-didb.txt", "soundings.csv"]));
    let at = json!({"lat": 48, "lon": -11});
    let ask = |changes| {
        server.answer("profile", &with(storm(json!({"at": at, "f107": 100, "kp": 1})), changes))
    };
    let answer = ask(json!({}));
    let (used, origin) =
        (&answer["environment"], &answer["environment"]["space_weather"]["observations"]);
    assert_eq!((&used["observations"]["used"], &origin["age_min"]), (&json!(2), &json!(15)));
    assert_eq!(origin["source"], "giro-didb.txt, soundings.csv");
    assert!(origin["method"].as_str().unwrap().contains("bad rows skipped: 2"));
    let left_out = warnings(&answer, "row_skipped");
    assert!(left_out[0].ends_with("line 5") && left_out[1].contains("soundings.csv"), "{answer}");

    let typed = ask(json!({"ionosondes": true, "observations": [
        {"at": at, "time": "2030-03-02T09:30Z", "fof2_mhz": 11},
        {"at": at, "time": "2030-03-02T09:45Z", "fof2_mhz": 11.5, "hmf2_km": 290.5, "muf3000_mhz": 36.8, "confidence": 80}
    ]}));
    assert_eq!(
        (&typed["environment"]["drivers"], &typed["ne_cm3"]),
        (&used["drivers"], &answer["ne_cm3"])
    );
    assert!(warnings(&typed, "unused_field")[0].contains("`ionosondes`"));
    for changes in [json!({"ionosondes": false}), json!({"observations": []})] {
        let plain = ask(changes);
        assert!(
            plain["environment"]["observations"].is_null()
                && warnings(&plain, "no_soundings").is_empty()
        );
        assert!(number(&answer["fof2_mhz"]) > number(&plain["fof2_mhz"]) + 1.0);
    }
    assert_eq!(warnings(&ask(json!({"time": "2030-03-02T09:00Z"})), "no_soundings").len(), 1);
    server.post("profile", &storm(json!({}))).assert_problem(422, "f107", "--space-weather");
}

#[test]
fn a_request_for_now_is_told_of_a_spacecraft_feed_that_has_stopped() {
    let folder = tempfile::tempdir().unwrap();
    let xrays = include_str!("../data/space_weather/xrays.json").replace("2030", "2020");
    let server = server(&folder.path().join("xrays.json"), &xrays);
    let ask = |time| server.answer("profile", &storm(json!({"time": time, "f107": 100, "kp": 1})));
    assert_eq!(
        warnings(&ask("now"), "space_weather_stale"),
        ["xrays.json has no measurement since 2020-03-02T09:57Z"]
    );
    assert!(warnings(&ask("2021-01-01"), "space_weather_stale").is_empty());
}
