//! Links with raised ends, on the ellipsoid, and with Doppler shifts.

use serde_json::{Value, json};

use super::{first, list, regional, retrace};
use crate::harness::{Server, assert_near, number, warnings, with};

/// The straight distance from the ground to a point above another place on the same meridian.
fn slant_km(apart_deg: f64, height_km: f64) -> f64 {
    let (sin, cos) = apart_deg.to_radians().sin_cos();
    ((6371.0 + height_km) * cos - 6371.0).hypot((6371.0 + height_km) * sin)
}

#[test]
fn an_aircraft_in_sight_is_heard_directly_at_the_level_of_free_space() {
    let server = Server::start("");
    let aircraft = json!({"lat": 48.5, "lon": 11, "height_km": 11});
    for ends in [json!({"rx": aircraft}), json!({"tx": aircraft, "rx": {"lat": 48, "lon": 11}})] {
        let link = server
            .answer("link", &regional(with(ends, json!({"frequency_mhz": 29, "power_w": 1000}))));
        let row = &link["frequencies"][0];
        let direct = list(&row["paths"]).iter().find(|path| path["name"] == "direct").unwrap();
        assert_near(&direct["group_path_km"], slant_km(0.5, 11.0), 0.8);
        // The clutter takes 0.02 dB at 11°.
        assert_near(&row["field_strength_dbuvm"], 104.77 - 20.0 * slant_km(0.5, 11.0).log10(), 0.1);
        assert!(warnings(&link, "above_muf").is_empty());
    }
}

#[test]
fn an_aircraft_over_the_horizon_is_reached_from_above_and_from_below() {
    let server = Server::start("");
    let link =
        server.answer("link", &regional(json!({"rx": {"lat": 40, "lon": -3, "height_km": 11}})));
    let paths = list(&link["frequencies"][0]["paths"]);
    let one_hop = || paths.iter().filter(|path| path["name"] == "1F2");
    for from_below in [false, true] {
        let path = one_hop()
            .find(|path| (number(&path["arrival_elevation_deg"]) < 0.0) == from_below)
            .unwrap();
        let request = json!({"environment_id": link["environment"]["id"], "frequency_mhz": 14.1, "mode": path["mode"],
            "elevation_deg": path["elevation_deg"], "azimuth_deg": path["azimuth_deg"], "max_hops": path["hops"], "points": false});
        let ray = server.answer("trace", &request)["rays"][0].take();
        let mut crossings = list(&ray["crossings"]).iter().map(|crossing| &crossing["at"]);
        assert!(
            crossings.any(|at| super::distance_km(at, &json!({"lat": 40, "lon": -3})) < 1.0),
            "{ray}"
        );
    }
}

#[test]
fn a_satellite_is_heard_only_above_the_cut_off() {
    let server = Server::start("");
    let request = json!({"rx": {"lat": 53, "lon": 11, "height_km": 800}, "frequency_mhz": [5, 29], "signal": "cw"});
    let link = server.answer("link", &regional(request));
    let (low, high) = (&link["frequencies"][0], &link["frequencies"][1]);
    assert!(number(&low["reliability"]) < 0.01 && number(&high["reliability"]) > 0.99, "{link}");
    assert_eq!((&low["paths"], &high["paths"][0]["name"]), (&json!([]), &json!("direct")));
    // The plasma delays it.
    assert!(
        (5.0..100.0).contains(&(number(&high["paths"][0]["group_path_km"]) - slant_km(5.0, 800.0)))
    );
    assert_eq!(warnings(&link, "direct_only").len(), 1);
}

#[test]
fn paths_land_on_the_receiver_on_the_ellipsoid() {
    let server = Server::start("");
    let request = super::transatlantic(json!({"earth": "wgs84"}));
    let link = server.answer("link", &request);
    assert!(retrace(&server, &link, &request["rx"]) > 0);
    assert_eq!(
        link["muf_mhz"],
        server.answer("link", &with(request, json!({"earth": null})))["muf_mhz"]
    );
}

#[test]
fn a_path_has_a_doppler_shift_only_if_it_was_computed() {
    let server = Server::start("");
    let dawn = regional(
        json!({"time": "2024-03-20T06:30:00Z", "frequency_mhz": 10, "mode": "O", "max_hops": 1}),
    );
    assert_eq!(first(&server, &dawn)["paths"][0]["doppler_hz"], Value::Null);
    let link = server.answer("link", &with(dawn, json!({"doppler": true})));
    let path = &link["frequencies"][0]["paths"][0];
    let request = json!({"environment_id": link["environment"]["id"], "frequency_mhz": 10, "doppler": true,
        "elevation_deg": path["elevation_deg"], "azimuth_deg": path["azimuth_deg"], "max_hops": 1});
    let traced_hz = number(&server.answer("trace", &request)["rays"][0]["hops"][0]["doppler_hz"]);
    // The layer fills in at dawn, which shortens the phase path.
    assert!(traced_hz > 0.05);
    assert_near(&path["doppler_hz"], traced_hz, 1e-4);
}
