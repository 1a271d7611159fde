//! Links, forecasts, networks and coverage, as a planner uses them.

mod advice;
mod edges;
mod network;
mod raised;
mod reports;
mod station;
mod steadiness;
mod validation;

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, number, warnings, with};

fn transatlantic(changes: Value) -> Value {
    let circuit = json!({"tx": {"lat": 40, "lon": -75}, "rx": {"lat": 51, "lon": 0},
        "time": "2024-06-21T14:00:00Z", "f107": 150, "kp": 2, "frequency_mhz": 18.1});
    with(circuit, changes)
}

fn regional(changes: Value) -> Value {
    let circuit = json!({"tx": {"lat": 48, "lon": 11}, "rx": {"lat": 40, "lon": -3},
        "time": "2024-03-20T12:00:00Z", "f107": 150, "kp": 2, "frequency_mhz": 14.1});
    with(circuit, changes)
}

fn first(server: &Server, request: &Value) -> Value {
    server.answer("link", request)["frequencies"][0].take()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn distance_km(a: &Value, b: &Value) -> f64 {
    let [lat_a, lon_a, lat_b, lon_b] =
        [&a["lat"], &a["lon"], &b["lat"], &b["lon"]].map(|degrees| number(degrees).to_radians());
    let haversine = ((lat_a - lat_b) / 2.0).sin().powi(2)
        + lat_a.cos() * lat_b.cos() * ((lon_a - lon_b) / 2.0).sin().powi(2);
    2.0 * 6371.0 * haversine.sqrt().asin()
}

/// Traces every path of a link again, and gives how many there were.
fn retrace(server: &Server, link: &Value, rx: &Value) -> usize {
    let paths = list(&link["frequencies"])
        .iter()
        .flat_map(|row| list(&row["paths"]).iter().map(move |path| (row, path)));
    paths
        .inspect(|(row, path)| {
            let request = json!({"environment_id": link["environment"]["id"], "frequency_mhz": row["frequency_mhz"],
                "mode": path["mode"], "elevation_deg": path["elevation_deg"], "azimuth_deg": path["azimuth_deg"],
                "max_hops": path["hops"], "points": false});
            let hop = &server.answer("trace", &request)["rays"][0]["hops"][number(&path["hops"]) as usize - 1];
            assert!(distance_km(hop, rx) < 1.0, "{path} landed at {hop}");
            assert_near(&hop["group_path_km"], number(&path["group_path_km"]), 0.002);
        })
        .count()
}

#[test]
fn every_path_lands_on_the_receiver_from_zero_distance_to_the_far_side() {
    let server = Server::start("");
    let ends = |tx: [f64; 2], rx: [f64; 2]| json!({"tx": {"lat": tx[0], "lon": tx[1]}, "rx": {"lat": rx[0], "lon": rx[1]}});
    for request in [
        regional(with(ends([48.0, 11.0], [48.0, 11.0]), json!({"frequency_mhz": [3, 6]}))),
        regional(with(ends([48.0, 11.0], [48.1, 11.2]), json!({"frequency_mhz": 5}))),
        regional(json!({"frequency_mhz": [7, 14, 21]})),
        regional(with(ends([90.0, 0.0], [70.0, 20.0]), json!({"frequency_mhz": 10}))),
        transatlantic(json!({"time": "2024-06-21T23:00:00Z", "frequency_mhz": [7, 14]})),
        regional(with(
            ends([51.0, 0.0], [-34.0, 151.0]),
            json!({"path": "long", "time": "2024-03-20T07:30Z"}),
        )),
        regional(with(
            ends([10.0, 20.0], [-10.0, -160.0]),
            json!({"time": "2024-03-20T18:00Z", "mode": "O"}),
        )),
    ] {
        let link = server.answer("link", &request);
        assert!(retrace(&server, &link, &request["rx"]) > 0, "{request}");
    }
}

#[test]
fn paths_are_named_and_add_up_to_the_field_strength() {
    let row = first(&Server::start(""), &regional(json!({})));
    let paths = list(&row["paths"]);
    for (name, mode) in [("1E", "O"), ("1F2", "O"), ("1F2", "X"), ("2F2", "X")] {
        assert!(
            paths.iter().any(|path| path["name"] == name && path["mode"] == mode),
            "{name} {mode} in {row}"
        );
    }
    let power: f64 =
        paths.iter().map(|path| 10f64.powf(number(&path["field_strength_dbuvm"]) / 10.0)).sum();
    assert_eq!(row["method"], "rays");
    assert_near(&row["field_strength_dbuvm"], 10.0 * power.log10(), 0.02);
    // From the south-west of Munich, a signal reaches Madrid from the north-east.
    assert_near(&paths[0]["arrival_azimuth_deg"], 47.0, 3.0);
}

#[test]
fn above_the_muf_the_figure_is_a_labelled_estimate_with_its_reason() {
    let server = Server::start("");
    let near = json!({"rx": {"lat": 44, "lon": 5}});
    let link = server.answer("link", &regional(near.clone()));
    let muf_mhz = number(&link["muf_mhz"]);
    assert!(
        number(&link["luf_mhz"]) < number(&link["fot_mhz"]) && number(&link["fot_mhz"]) < muf_mhz,
        "{link}"
    );
    let sweep = server.answer(
        "link",
        &regional(with(
            near,
            json!({"frequency_mhz": [0.99 * muf_mhz, 1.02 * muf_mhz, 1.5 * muf_mhz, 60]}),
        )),
    );
    let rows = list(&sweep["frequencies"]);
    let verdicts: Vec<_> = rows.iter().map(|row| json!([row["method"], row["reason"]])).collect();
    assert_eq!(
        json!(verdicts),
        json!([
            ["rays", null],
            ["estimate", "skip_zone"],
            ["estimate", "skip_zone"],
            ["estimate", "penetration"]
        ])
    );
    assert!(
        rows.windows(2).all(|pair| number(&pair[0]["field_strength_dbuvm"])
            > number(&pair[1]["field_strength_dbuvm"]))
    );
    assert_eq!(sweep["muf_mhz"], link["muf_mhz"]);
    assert_eq!(warnings(&sweep, "outside_hf").len(), 1);
}

#[test]
fn eighty_metres_crosses_the_atlantic_only_at_night() {
    let server = Server::start("");
    let noon = server.answer("link", &transatlantic(json!({"frequency_mhz": 3.6})));
    let (day, night) = (
        &noon["frequencies"][0],
        first(&server, &transatlantic(json!({"frequency_mhz": 3.6, "time": "2024-06-21T03:00Z"}))),
    );
    assert!(number(&noon["muf_mhz"]) > 10.0 && number(&day["reliability"]) == 0.0);
    assert_eq!(first(&server, &transatlantic(json!({"frequency_mhz": 2})))["reason"], "absorption");
    assert!(
        number(&night["field_strength_dbuvm"]) > number(&day["field_strength_dbuvm"]) + 40.0,
        "{day} {night}"
    );
}

#[test]
fn power_and_signal_act_on_a_warm_cache() {
    let server = Server::start("");
    let weak = first(&server, &regional(json!({"power_w": 5})));
    let strong = server.answer("link", &regional(json!({"power_w": 1000})));
    assert_eq!(strong["environment"]["cached"], true);
    assert_near(&strong["frequencies"][0]["snr_db"], number(&weak["snr_db"]) + 23.01, 0.02);

    let in_band =
        first(&server, &regional(json!({"signal": {"required_snr_db": 10, "bandwidth_hz": 3000}})));
    let per_hertz = first(&server, &regional(json!({"signal": {"required_snr_dbhz": 44.8}})));
    assert_near(&in_band["reliability"], number(&per_hertz["reliability"]), 0.003);
    let density =
        |row: &Value| number(&row["snr_db"]) + 10.0 * number(&row["bandwidth_hz"]).log10();
    assert_near(&json!(density(&in_band)), density(&per_hertz), 0.02);
}

#[test]
fn every_field_changes_the_answer() {
    let server = Server::start("");
    let outcome = |changes: Value| {
        let link = server.answer("link", &regional(changes));
        json!([link["luf_mhz"], link["frequencies"]])
    };
    let plain = outcome(json!({}));
    for changes in [
        json!({"tx_antenna": "yagi"}),
        json!({"rx_antenna": {"type": "dipole", "height_m": 10}}),
        json!({"noise": "quiet_rural"}),
        json!({"signal": "ft8"}),
        json!({"required_reliability": 0.1}),
        json!({"mode": "O"}),
        json!({"max_hops": 1}),
        json!({"min_elevation_deg": 10}),
        json!({"kp": 7}),
    ] {
        assert_ne!(outcome(changes.clone()), plain, "{changes}");
    }
}

#[test]
fn sporadic_e_is_likelier_in_summer_and_at_lower_frequencies() {
    let server = Server::start("");
    let chance = |time: &str, frequency_mhz: f64| {
        first(&server, &regional(json!({"time": time, "frequency_mhz": frequency_mhz})))["sporadic_e"]["probability"].as_f64().unwrap_or(0.0)
    };
    let summer = chance("2024-06-20T11:00Z", 28.0);
    assert!(
        summer > 0.1
            && summer > 3.0 * chance("2024-12-20T11:00Z", 28.0)
            && summer < chance("2024-06-20T11:00Z", 21.0)
    );
}

#[test]
fn a_forecast_is_the_link_hour_by_hour() {
    let server = Server::start("");
    let request =
        regional(json!({"time": "2024-03-20T00:00:00Z", "frequency_mhz": [3.6, 7.1, 14.1, 21.1]}));
    let forecast = server.answer("forecast", &request);
    let hours = list(&forecast["hours"]);
    assert_eq!((hours.len(), &hours[23]["time"]), (24, &json!("2024-03-20T23:00:00Z")));
    assert!(number(&hours[12]["best_frequency_mhz"]) > number(&hours[3]["best_frequency_mhz"]));
    for hour in [&hours[3], &hours[12]] {
        assert!(retrace(&server, hour, &request["rx"]) > 0);
        let link = server.answer("link", &with(request.clone(), json!({"time": hour["time"]})));
        assert_eq!((&hour["muf_mhz"], &hour["luf_mhz"]), (&link["muf_mhz"], &link["luf_mhz"]));
        for (quick, full) in list(&hour["frequencies"]).iter().zip(list(&link["frequencies"])) {
            assert_eq!(quick["snr_db"], full["snr_db"]);
        }
    }
}

#[test]
fn coverage_shows_the_skip_zone_and_agrees_with_links() {
    let server = Server::start("");
    let request =
        regional(json!({"rx": null, "frequency_mhz": 21.1, "max_range_km": 2500, "grid_deg": 3}));
    let coverage = server.answer("coverage", &request);
    let cells = list(&coverage["cells"]);
    assert!(
        cells.iter().all(|cell| distance_km(cell, &request["tx"]) <= 2500.0) && cells.len() > 250
    );
    assert!(
        cells
            .iter()
            .filter(|cell| number(&cell["distance_km"]) < 700.0)
            .all(|cell| cell["method"] == "estimate")
    );
    assert!(
        cells
            .iter()
            .filter(|cell| number(&cell["distance_km"]) > 2000.0)
            .all(|cell| cell["method"] == "rays")
    );
    let differences_db = cells.iter().step_by(17).map(|cell| {
        let link = first(
            &server,
            &regional(
                json!({"rx": {"lat": cell["lat"], "lon": cell["lon"]}, "frequency_mhz": 21.1}),
            ),
        );
        (number(&link["snr_db"]) - number(&cell["snr_db"])).abs()
    });
    let mut differences_db: Vec<f64> = differences_db.collect();
    differences_db.sort_by(f64::total_cmp);
    assert!(
        differences_db[differences_db.len() / 2] < 1.0
            && differences_db[differences_db.len() - 2] < 3.0,
        "{differences_db:?}"
    );
}

#[test]
fn bad_planning_requests_name_their_field() {
    let server = Server::start("");
    for (endpoint, changes, status, field, words) in [
        ("link", json!({"rx": null}), 422, "rx", "required"),
        ("link", json!({"power_w": 0}), 422, "power_w", "from"),
        ("link", json!({"mode": ["O", "none"]}), 422, "mode", "all the power"),
        (
            "link",
            json!({"frequency_mhz": {"from": 2, "to": 30, "step": 1e-7}}),
            422,
            "frequency_mhz",
            "--max-rays",
        ),
        ("forecast", json!({"hours": 1000}), 422, "hours", "168"),
        ("coverage", json!({"frequency_mhz": [7, 14]}), 422, "frequency_mhz", "one frequency"),
        ("coverage", json!({"grid_deg": 0.05}), 422, "grid_deg", "larger cells"),
    ] {
        server.post(endpoint, &regional(changes)).assert_problem(status, field, words);
    }
}
