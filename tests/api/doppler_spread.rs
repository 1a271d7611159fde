//! The empirical Doppler spread, against the table of Recommendation ITU-R F.1487.

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, number, with};

/// The first frequency of a link that runs 10° east from a place on the Greenwich meridian.
fn row(server: &Server, lat_deg: f64, hour: u8, kp: f64, changes: Value) -> Value {
    let request = json!({"tx": {"lat": lat_deg, "lon": 0}, "rx": {"lat": lat_deg, "lon": 10},
        "time": format!("2024-03-20T{hour:02}:00Z"), "f107": 150, "kp": kp, "frequency_mhz": 5,
        "paths": false});
    server.answer("link", &with(request, changes))["frequencies"][0].take()
}

#[test]
fn the_spread_goes_by_latitude_kp_and_the_hour() {
    let server = Server::start("");
    let spread =
        |lat_deg, hour, kp| row(&server, lat_deg, hour, kp, json!({}))["doppler_spread_hz"].take();
    for (lat_deg, table_hz) in
        [(10.0, [0.5, 1.5, 10.0]), (42.0, [0.1, 0.5, 1.0]), (80.0, [0.5, 10.0, 30.0])]
    {
        for (kp, expected_hz) in [1.0, 4.5, 8.0].into_iter().zip(table_hz) {
            assert_near(&spread(lat_deg, 15, kp), expected_hz, 1e-9);
        }
    }
    // Spread F comes after an equatorial sunset, and the oval furthest south at midnight.
    assert_near(&spread(10.0, 22, 1.0), 1.5, 0.1);
    assert_near(&spread(42.0, 22, 1.0), 0.1, 1e-9);
    assert!(number(&spread(62.0, 23, 4.0)) > 5.0 * number(&spread(62.0, 11, 4.0)));
}

#[test]
fn each_path_has_the_spread_of_the_places_where_it_turns() {
    let server = Server::start("");
    let from_spain = json!({"rx": {"lat": 68, "lon": 0}, "frequency_mhz": 10});
    let plain = row(&server, 38.0, 17, 4.5, from_spain.clone());
    let homed = row(&server, 38.0, 17, 4.5, with(from_spain, json!({"paths": true})));
    assert_eq!(homed["doppler_spread_hz"], plain["doppler_spread_hz"]);
    let of_hops = |hops: u64| {
        let mut paths = homed["paths"].as_array().unwrap().iter();
        number(&paths.find(|path| path["hops"] == hops).unwrap()["doppler_spread_hz"])
    };
    // The third of three hops turns nearer the oval than the second of two.
    assert!(of_hops(3) > of_hops(2) && of_hops(2) >= 0.5, "{homed}");
}

#[test]
fn a_ground_wave_has_no_spread_and_an_analytic_medium_gives_none() {
    let server = Server::start("");
    let near = json!({"rx": {"lat": 42, "lon": 0.1}, "tx_antenna": "vertical", "rx_antenna": "vertical",
        "frequency_mhz": 28});
    assert_eq!(row(&server, 42.0, 15, 8.0, near)["doppler_spread_hz"], 0.0);
    let layer = json!({"model": "QPARAB", "fc_mhz": 8, "hm_km": 300, "ym_km": 100});
    let analytic = json!({"ionosphere": {"model": "analytic", "density": layer}, "paths": true});
    let row = row(&server, 42.0, 15, 1.0, analytic);
    assert!(row["paths"][0].is_object() && !row.to_string().contains("doppler_spread_hz"));
}
