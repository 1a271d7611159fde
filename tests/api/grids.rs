//! The caller's own ionosphere.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::harness::{Server, assert_near, fan, number, run, warnings, with};

const NETCDF4: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/grid_netcdf4.nc");

/// A path inside the NetCDF fixture, which covers 30° to 60° N and 20° W to 10° E.
fn path(changes: Value) -> Value {
    let ends = json!({"tx": {"lat": 35, "lon": -5}, "rx": {"lat": 50, "lon": -5}, "f107": null, "kp": null});
    with(fan(ends), changes)
}

fn uploaded() -> Value {
    json!({"model": "grid", "netcdf": STANDARD.encode(std::fs::read(NETCDF4).unwrap())})
}

#[test]
fn a_profile_of_a_parabolic_layer_gives_its_virtual_height() {
    // At half the critical frequency, h' = base + (semi-thickness / 4) ln 3.
    let heights: Vec<f64> = (30..=250).map(|i| f64::from(2 * i)).collect();
    let ne = |h: &f64| (1.0 - ((h - 300.0) / 100.0).powi(2)).max(0.0) * 1e8 / 80.616_386 * 1e6;
    let ionosphere = json!({"model": "grid", "height_km": heights, "ne_m3": heights.iter().map(ne).collect::<Vec<_>>()});
    let request = path(json!({"ionosphere": ionosphere, "mode": "none", "frequency_mhz": 5,
        "elevation_deg": 90, "max_hops": 1}));
    let answer = Server::start("").answer("trace", &request);
    let virtual_km = 200.0 + 25.0 * 3f64.ln();
    assert_near(&answer["rays"][0]["hops"][0]["group_path_km"], 2.0 * virtual_km, 1.0);
}

#[test]
fn a_grid_is_uploaded_once_and_then_used_by_its_id() {
    let server = Server::start("");
    let first = server.answer("trace", &path(json!({"ionosphere": uploaded(), "f107": 150})));
    let (environment, id) = (&first["environment"], &first["environment"]["id"]);
    assert_eq!(environment["model"], "grid");
    assert_eq!(environment["drivers"], json!({"time": "1991-07-15T18:00:00Z"}));
    assert!(warnings(&first, "unused_field")[0].contains("`f107`"));
    assert!(number(&first["rays"][1]["hops"][0]["ground_range_km"]) > 500.0);

    let again = json!({"environment_id": id, "frequency_mhz": 12, "elevation_deg": [10, 20]});
    assert_eq!(server.answer("trace", &again)["rays"], first["rays"]);
    let export = server.get(&format!("/v1/environments/{}", id.as_str().unwrap())).ok().json();
    assert_eq!(export["ionosphere"]["sha256"].as_str().unwrap().len(), 64);

    let printed = run(&["trace", "--grid", NETCDF4], path(json!({})).to_string());
    let printed: Value = serde_json::from_slice(&printed.stdout).unwrap();
    assert_eq!((&printed["environment"]["id"], &printed["rays"]), (id, &first["rays"]));
}

#[test]
fn a_path_that_leaves_the_grid_is_refused_with_the_place() {
    let server = Server::start("");
    let post =
        |changes| server.post("trace", &with(path(json!({"ionosphere": uploaded()})), changes));
    // 60° N lies 25° of arc, 2780 km, north of the transmitter.
    let reply = post(json!({"rx": {"lat": 70, "lon": -5}}));
    reply.assert_problem(
        422,
        "rx",
        "the path 2780 km from the transmitter, at lat 60.00, lon -5.00",
    );
    post(json!({"tx": "JN58"})).assert_problem(422, "tx", "covers latitudes 30.00 to 60.00");
}

#[test]
fn a_grid_past_the_limit_is_refused() {
    let reply = Server::start("--max-upload-values 50")
        .post("trace", &path(json!({"ionosphere": uploaded()})));
    reply.assert_problem(422, "ionosphere.netcdf", "72 densities, and the limit is 50");
}

fn fixture(name: &str) -> String {
    format!("{}/tests/data/grid_{name}.nc", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn flags_name_the_variables_the_axes_and_a_time() {
    let request = json!({"at": {"lat": 30, "lon": 0}, "time": "2024-03-20T12:00Z"}).to_string();
    let cases = [
        ("ions", "--grid-variable O_plus_density,NO_plus_density", 1.0),
        ("axes", "--grid-variable unmarked --grid-axes lat=a,lon=b --grid-axes height=c", 1.0),
        ("undated", "--grid-time-index 1 --grid-units cm-3", 2.0),
    ];
    for (name, flags, scale) in cases {
        let file = fixture(name);
        let arguments: Vec<_> =
            ["profile", "--grid", &file].into_iter().chain(flags.split(' ')).collect();
        let output = run(&arguments, &request);
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
        // The fixtures' peak density is 10¹² exp(lat / 100) m⁻³ there.
        assert_near(&answer["fof2_mhz"], scale * 8.9787 * 0.15f64.exp(), 0.01);
    }
}

#[test]
fn a_file_with_several_times_drives_a_forecast() {
    let file = STANDARD.encode(std::fs::read(fixture("pressure_levels")).unwrap());
    let request = json!({"tx": {"lat": 42, "lon": -5}, "rx": {"lat": 45, "lon": -5},
        "time": "2024-03-20T11:00Z", "hours": 3, "frequency_mhz": 7,
        "ionosphere": {"model": "grid", "netcdf": file}});
    let answer = Server::start("").answer("forecast", &request);
    let muf_mhz = |hour: usize| number(&answer["hours"][hour]["muf_mhz"]);
    // Four times the density doubles the MUF, but for the 0.6 MHz that the magnetic field adds.
    assert_near(&json!(muf_mhz(1) - 2.0 * muf_mhz(0)), 0.0, 1.2);
    assert_near(&json!(muf_mhz(2)), muf_mhz(1), 0.01);
    assert!(warnings(&answer, "grid_time_outside")[0].contains("does not cover 2024-03-20T13:00"));
    assert!(warnings(&answer, "frozen_ionosphere").is_empty());
}
