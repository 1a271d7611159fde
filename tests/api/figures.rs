//! Figures, tables and GeoJSON say what the JSON says.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::harness::{Server, fan, number, scene, with};

fn fetch(server: &Server, endpoint: &str, format: &str, request: &Value) -> String {
    let text = server.post(&format!("{endpoint}?format={format}"), request).ok().text();
    assert!(!text.contains("NaN") && !text.contains("inf"), "{endpoint} as {format}: {request}");
    text
}

fn rows(table: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_reader(table.as_bytes()).deserialize().map(Result::unwrap).collect()
}

/// Every column that has a namesake in the record holds the same number. Gives how many do.
fn matching_columns(row: &HashMap<String, String>, record: &Value) -> usize {
    let numbers = row.iter().filter(|(name, _)| record[name].is_number());
    numbers
        .inspect(|(name, text)| assert_eq!(text.parse(), Ok(number(&record[name])), "{name}"))
        .count()
}

#[test]
fn the_table_of_hops_has_each_landing_and_each_escape() {
    let server = Server::start("");
    let request = fan(json!({"elevation_deg": [8, 80], "max_hops": 2}));
    let rays = &server.answer("trace", &request)["rays"];
    let table = rows(&fetch(&server, "trace", "csv", &request));
    let records = [&rays[0]["hops"][0], &rays[0]["hops"][1], &rays[1]["end"]];
    for (row, record) in table.iter().zip(records) {
        assert_eq!(matching_columns(row, record), record.as_object().unwrap().len());
    }
    let kinds: Vec<_> = table.iter().map(|row| (&*row["hop"], &*row["outcome"])).collect();
    assert_eq!(kinds, [("1", "landed"), ("2", "landed"), ("", "escaped")]);
}

#[test]
fn the_exports_of_a_ray_have_its_passages_through_a_raised_receivers_height() {
    let server = Server::start("");
    let aircraft = json!({"lat": 40, "lon": -3, "height_km": 11});
    let request = fan(json!({"rx": aircraft, "elevation_deg": 8, "max_hops": 1, "doppler": true}));
    let ray = &server.answer("trace", &request)["rays"][0];
    let table = rows(&fetch(&server, "trace", "csv", &request));
    let kinds: Vec<_> = table.iter().map(|row| (&*row["hop"], &*row["crossing"])).collect();
    assert_eq!(kinds, [("1", "rising"), ("1", "falling"), ("1", "")]);
    assert_eq!(matching_columns(&table[1], &ray["crossings"][1]["at"]), 13);

    let map: Value = serde_json::from_str(&fetch(&server, "trace", "geojson", &request)).unwrap();
    let properties = &map["features"][0]["properties"];
    assert_eq!(properties["crossings"], ray["crossings"]);
    assert_eq!(properties["doppler_hz"], ray["hops"][0]["doppler_hz"]);
}

#[test]
fn the_table_of_a_section_runs_through_height_fastest() {
    let server = Server::start("");
    let request = scene(json!({"range_km": [0, 900], "height_km": [100, 200, 300]}));
    let values = &server.answer("section", &request)["sections"][0]["log10_ne_cm3"];
    let table = rows(&fetch(&server, "section", "csv", &request));
    assert_eq!(table.len(), 6);
    let record = json!({"range_km": 900, "height_km": 200, "log10_ne_cm3": values[1][1]});
    assert_eq!(matching_columns(&table[4], &record), 3);
}

#[test]
fn rays_across_the_pacific_are_split_at_the_date_line() {
    let server = Server::start("");
    let ends =
        json!({"tx": {"lat": 20, "lon": 172}, "rx": {"lat": 21, "lon": -158}, "elevation_deg": 6});
    let collection: Value = fetch(&server, "trace", "geojson", &fan(ends)).parse().unwrap();
    let parts = collection["features"][0]["geometry"]["coordinates"].as_array().unwrap();
    assert_eq!(parts.len(), 2);
    assert_eq!(parts[0][0], json!([172.0, 20.0, 0.0]));
    assert_eq!(parts[0].as_array().unwrap().last().unwrap()[0], 180.0);
    assert_eq!(parts[1][0][0], -180.0);
}

#[test]
fn figure_2_marks_the_rays_that_penetrate_and_has_west_up() {
    let server = Server::start("");
    let rings = |elevations: Value| {
        let svg = fetch(&server, "trace", "svg", &fan(json!({"elevation_deg": elevations})));
        assert!(svg.contains("west is up") && svg.contains("Height (km)"));
        svg.lines().filter(|line| line.starts_with("<circle") && line.contains("white")).count()
    };
    assert_eq!(rings(json!([8])), 0);
    // Each of two rays in both panels, and the key.
    assert_eq!(rings(json!([8, 70, 80])), 5);
}

#[test]
fn figures_survive_requests_with_next_to_nothing_to_draw() {
    let server = Server::start("");
    for (endpoint, request) in [
        ("section", scene(json!({"range_km": 0, "height_km": 300}))),
        ("section", scene(json!({"range_km": [900, 0, 900], "height_km": [0, 1e-300]}))),
        ("profile", scene(json!({"at": "JN58", "height_km": 0}))),
        (
            "trace",
            fan(json!({"rx": {"lat": 40, "lon": -90}, "elevation_deg": 90, "frequency_mhz": 3})),
        ),
        ("trace", fan(json!({"azimuth_deg": 180, "elevation_deg": 10, "max_hops": 1}))),
    ] {
        assert!(fetch(&server, endpoint, "svg", &request).contains("Height (km)"), "{request}");
    }
}

/// A one-hop circuit in daylight, with these changes.
fn circuit(changes: Value) -> Value {
    scene(with(json!({"rx": {"lat": 48, "lon": -80}, "kp": 1, "frequency_mhz": [10, 60]}), changes))
}

#[test]
fn tables_of_links_and_forecasts_have_a_row_for_each_frequency() {
    let server = Server::start("");
    let link = server.answer("link", &circuit(json!({})));
    let table = rows(&fetch(&server, "link", "csv", &circuit(json!({}))));
    assert_eq!(matching_columns(&table[0], &link["frequencies"][0]), 13);
    assert!(matching_columns(&table[0], &link) >= 3);
    assert_eq!(table[0]["strongest_path"], link["frequencies"][0]["paths"][0]["name"]);
    assert_eq!((&*table[1]["path_count"], &*table[1]["reason"]), ("0", "penetration"));

    let request = circuit(json!({"hours": 2}));
    let second_hour = &server.answer("forecast", &request)["hours"][1];
    let table = rows(&fetch(&server, "forecast", "csv", &request));
    assert_eq!(table.len(), 4);
    assert_eq!(table[2]["time"], second_hour["time"]);
    assert_eq!(matching_columns(&table[2], &second_hour["frequencies"][0]), 13);
}

#[test]
fn the_ionogram_is_vertical_when_the_ends_are_together() {
    let server = Server::start("");
    let oblique = fetch(&server, "link", "svg", &circuit(json!({})));
    assert!(oblique.contains("Group path (km)") && oblique.contains("1F2"));
    let overhead = circuit(json!({"rx": {"lat": 40, "lon": -90}, "frequency_mhz": 5}));
    assert!(fetch(&server, "link", "svg", &overhead).contains("Virtual height (km)"));
    let closed = circuit(json!({"frequency_mhz": 90}));
    assert!(fetch(&server, "link", "svg", &closed).contains("No ray reaches"));
}

#[test]
fn coverage_has_the_same_cells_in_every_form() {
    let server = Server::start("");
    let request = scene(json!({
        "tx": {"lat": -17, "lon": 179}, "rx": null,
        "frequency_mhz": 7, "max_range_km": 600, "grid_deg": 2,
    }));
    let area = server.answer("coverage", &request);
    let cells = area["cells"].as_array().unwrap();
    let table = rows(&fetch(&server, "coverage", "csv", &request));
    let collection: Value = fetch(&server, "coverage", "geojson", &request).parse().unwrap();
    let features = collection["features"].as_array().unwrap();
    assert_eq!((table.len(), features.len()), (cells.len(), cells.len()));
    assert!(cells.iter().any(|cell| cell["lon"] == -180.0));
    for ((cell, row), feature) in cells.iter().zip(&table).zip(features) {
        assert_eq!(
            matching_columns(row, cell),
            6 + usize::from(cell["muf_mhz"].is_number())
                + usize::from(cell["elevation_deg"].is_number())
        );
        assert_eq!(feature["properties"]["snr_db"], cell["snr_db"]);
        assert_eq!(feature["geometry"]["type"] == "MultiPolygon", cell["lon"] == -180.0);
    }
    assert!(fetch(&server, "coverage", "svg", &request).contains("17° S 179° E"));
}
