//! Drivers that come from published files. The fixture has a storm from 09 to 12 UT on 2 March 2030.

use std::path::Path;

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, fan, run, warnings, with};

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
