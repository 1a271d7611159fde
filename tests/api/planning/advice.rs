//! Answers that an operator must be able to act on.

use serde_json::{Value, json};

use super::{first, list, regional};
use crate::harness::{Server, assert_near, number, warnings, with};

fn column(outlook: &Value, name: &str) -> Vec<f64> {
    list(&outlook["frequencies"]).iter().map(|row| number(&row[name])).collect()
}

/// From Kansas, between dipoles in the country.
fn from_kansas(changes: Value) -> Value {
    let circuit = json!({"tx": {"lat": 40, "lon": -100}, "rx": {"lat": 41, "lon": -100},
        "time": "2019-12-21T03:00Z", "f107": 70, "kp": 2, "paths": false,
        "tx_antenna": "dipole", "rx_antenna": "dipole", "noise": "rural"});
    with(circuit, changes)
}

fn across_the_atlantic(changes: Value) -> Value {
    with(
        json!({"tx": "FN31", "rx": "IO91", "time": "2024-03-20T15:00Z", "f107": 150, "kp": 2, "paths": false}),
        changes,
    )
}

#[test]
fn a_closed_band_is_called_closed_whatever_the_station() {
    let server = Server::start("");
    let winter_night =
        from_kansas(json!({"rx": {"lat": 40, "lon": -79}, "time": "2019-12-21T09:00Z",
        "frequency_mhz": [14.074, 21.074, 28.074]}));
    let beams =
        json!({"signal": "cw", "power_w": 1000, "tx_antenna": "yagi", "rx_antenna": "yagi"});
    for (station, most) in [(json!({"signal": "ft8"}), [0.3, 0.05, 0.02]), (beams, [0.5, 0.1, 0.1])]
    {
        // Sporadic E opens it on some nights, and is named. On a night without any it is shut.
        let request = with(winter_night.clone(), station);
        let rows = server.answer("link", &request)["frequencies"].take();
        assert!(
            list(&rows)
                .iter()
                .all(|row| row["mechanism"] == "sporadic_e" && number(&row["reliability"]) < 0.5)
        );
        let sounding =
            json!([{"at": {"lat": 40.5, "lon": -89.5}, "time": request["time"], "foes_mhz": 1}]);
        let reliabilities = column(
            &server.answer("link", &with(request, json!({"observations": sounding}))),
            "reliability",
        );
        assert!(
            reliabilities.iter().zip(most).all(|(&found, most)| found <= most),
            "{reliabilities:?}"
        );
    }

    let request = json!({"time": "2024-01-15T03:00Z", "f107": 150, "frequency_mhz": [3.9, 7.2]});
    let steep = column(&server.answer("link", &from_kansas(request)), "reliability");
    assert!(steep[0] > 0.9 && steep[1] <= 0.25, "{steep:?}");
}

#[test]
fn reliability_falls_through_the_muf() {
    let request = json!({"tx": "FN30", "time": "2025-03-15T15:00Z", "frequency_mhz": [21.2, 26, 30, 40],
        "power_w": 1000, "tx_antenna": "yagi", "rx_antenna": "yagi", "noise": "rural"});
    let link = Server::start("").answer("link", &across_the_atlantic(request));
    let reliabilities = column(&link, "reliability");
    assert_eq!(link["best_frequency_mhz"], 21.2);
    assert!(reliabilities.windows(2).all(|pair| pair[1] < pair[0] - 0.05), "{reliabilities:?}");
}

#[test]
fn no_site_radiates_along_the_ground() {
    let request = json!({"rx": {"lat": 40, "lon": -76.5}, "time": "2019-12-21T18:00Z", "frequency_mhz": 3.573,
        "signal": "ft8", "tx_antenna": null, "rx_antenna": null, "noise": null});
    assert!(number(&first(&Server::start(""), &from_kansas(request))["reliability"]) <= 0.2);
}

#[test]
fn a_tighter_limit_never_raises_the_signal() {
    let server = Server::start("");
    let summer = regional(json!({"time": "2024-06-20T11:00Z", "paths": false}));
    for circuit in [across_the_atlantic(json!({})), summer, from_kansas(json!({}))] {
        let circuit =
            with(circuit, json!({"signal": "ft8", "frequency_mhz": [3.6, 7.1, 14.1, 21.1, 28.2]}));
        for (field, values) in
            [("min_elevation_deg", [0, 4, 12, 30, 80]), ("max_hops", [12, 4, 3, 2, 1])]
        {
            let links = values
                .map(|value| server.answer("link", &with(circuit.clone(), json!({field: value}))));
            for pair in links.windows(2) {
                // The rungs that sharpen the MUF move with it, which is worth this much.
                for (name, slack) in [("snr_db", 0.3), ("reliability", 0.01)] {
                    let (loose, tight) = (column(&pair[0], name), column(&pair[1], name));
                    assert!(
                        loose.iter().zip(&tight).all(|(a, b)| *b <= a + slack),
                        "{field}: {loose:?} {tight:?}"
                    );
                }
            }
        }
    }
    for limit in [json!({"min_elevation_deg": 80}), json!({"max_hops": 1})] {
        let request =
            across_the_atlantic(with(limit, json!({"frequency_mhz": 21.1, "signal": "ft8"})));
        let row = first(&server, &request);
        assert!(number(&row["reliability"]) < 0.1 && row["sporadic_e"].is_null(), "{row}");
    }
}

#[test]
fn a_warning_names_a_frequency_under_the_muf() {
    let server = Server::start("");
    let link = server.answer("link", &from_kansas(json!({})));
    let advice = warnings(&link, "above_muf")[0].split("try ").nth(1).unwrap();
    let frequency_mhz: f64 = advice.split(' ').next().unwrap().parse().unwrap();
    let again = server.answer("link", &from_kansas(json!({"frequency_mhz": frequency_mhz})));
    assert!(
        number(&again["frequencies"][0]["muf_probability"]) >= 0.9
            && warnings(&again, "above_muf").is_empty()
    );
    // Above 20 m the direct wave takes over, which grows with frequency.
    assert!(column(&link, "snr_db")[..5].windows(2).all(|pair| pair[1] <= pair[0]), "{link}");
}

#[test]
fn a_poor_result_says_what_is_lacking() {
    let server = Server::start("");
    let forecast = server.answer("forecast", &across_the_atlantic(json!({})));
    assert_eq!(warnings(&forecast, "isotropic_antennas").len(), 1);
    let named = across_the_atlantic(json!({"tx_antenna": "isotropic"}));
    assert!(warnings(&server.answer("link", &named), "isotropic_antennas").is_empty());

    let request = across_the_atlantic(json!({"frequency_mhz": 18.1, "required_reliability": 0.8}));
    let weak = first(&server, &request);
    let strong = first(&server, &with(request, json!({"power_w": weak["required_power_w"]})));
    // The power has three figures.
    assert_near(&strong["reliability"], 0.8, 0.002);
    assert_eq!(
        first(&server, &across_the_atlantic(json!({"frequency_mhz": 2})))["required_power_w"],
        Value::Null
    );

    for (decile, share) in [("snr_lower_decile_db", 0.9), ("snr_upper_decile_db", 0.1)] {
        let signal = json!({"required_snr_db": weak[decile], "bandwidth_hz": weak["bandwidth_hz"]});
        let row =
            first(&server, &across_the_atlantic(json!({"frequency_mhz": 18.1, "signal": signal})));
        assert_near(&row["reliability"], share, 0.001);
    }
}

#[test]
fn the_luf_has_the_required_reliability_whatever_is_asked() {
    let server = Server::start("");
    let luf_mhz =
        number(&server.answer("link", &regional(json!({"frequency_mhz": 28.2})))["luf_mhz"]);
    let link =
        server.answer("link", &regional(json!({"frequency_mhz": [0.95 * luf_mhz, luf_mhz]})));
    assert_eq!(number(&link["luf_mhz"]), luf_mhz);
    let reliabilities = column(&link, "reliability");
    assert!(reliabilities[0] < 0.49 && (reliabilities[1] - 0.5).abs() < 0.005, "{reliabilities:?}");
}

#[test]
fn verticals_work_by_ground_wave() {
    let server = Server::start("");
    let inland = from_kansas(
        json!({"rx": {"lat": 40.27, "lon": -100}, "time": "2024-06-21T18:00Z", "f107": 150,
        "frequency_mhz": 3.8, "tx_antenna": "vertical", "rx_antenna": "vertical"}),
    );
    let afloat = json!({"type": "vertical", "ground": "sea"});
    let at_sea = with(
        inland.clone(),
        json!({"tx": {"lat": 50, "lon": -6}, "rx": {"lat": 49.1, "lon": -6},
        "time": "2024-06-21T12:00Z", "frequency_mhz": 2.182, "power_w": 150, "tx_antenna": afloat,
        "rx_antenna": afloat, "noise": "quiet_rural"}),
    );
    for request in [&inland, &at_sea] {
        let row = first(&server, request);
        assert!(number(&row["reliability"]) > 0.95, "{row}");
        assert_near(&row["snr_db"], number(&row["ground_wave"]["snr_db"]), 0.1);
    }
    let map = server.answer(
        "coverage",
        &with(
            at_sea.clone(),
            json!({"rx": null, "paths": null, "max_range_km": 150, "grid_deg": 0.5}),
        ),
    );
    let cell =
        list(&map["cells"]).iter().find(|cell| cell["lat"] == 49.0 && cell["lon"] == -6.0).unwrap();
    let link = first(&server, &with(at_sea, json!({"rx": {"lat": 49, "lon": -6}})));
    assert_near(&cell["snr_db"], number(&link["snr_db"]), 0.1);
    assert!(
        first(&server, &with(inland, json!({"rx_antenna": "dipole"})))["ground_wave"].is_null()
    );
}

#[test]
fn a_storm_blacks_out_an_auroral_path() {
    let server = Server::start("");
    let best = |kp: u8| {
        let request = json!({"tx": {"lat": 69.6, "lon": 19}, "rx": {"lat": 78.2, "lon": 15.6}, "kp": kp,
            "time": "2024-03-20T08:00Z", "frequency_mhz": [7.07, 10.13, 14.07]});
        column(&server.answer("link", &across_the_atlantic(request)), "reliability")
            .into_iter()
            .fold(0.0, f64::max)
    };
    assert!(best(0) > 0.4 && best(8) < 0.05, "{} {}", best(0), best(8));
}

#[test]
#[ignore = "needs HLISM"]
fn a_storm_costs_as_much_with_by_as_without_with_hlism() {
    let server = Server::start(&format!("--hlism-dir {}", crate::hlism::database().display()));
    let [without_db, with_db] = [Value::Null, json!("+")].map(|by| {
        let [quiet_db, stormy_db] = [2, 8].map(|kp| {
            let request = json!({"tx": {"lat": 47.6, "lon": -122.3}, "rx": {"lat": 60.2, "lon": 25}, "kp": kp, "by": by,
                "time": "2024-03-20T17:00Z", "frequency_mhz": 18.1});
            number(&first(&server, &across_the_atlantic(request))["snr_db"])
        });
        quiet_db - stormy_db
    });
    assert!(
        without_db > 20.0 && (with_db / without_db - 1.0).abs() < 0.3,
        "{without_db} {with_db}"
    );
}

#[test]
fn a_fresh_sounding_sharpens_the_reliability() {
    let server = Server::start("");
    let (place, time) = (json!({"lat": 40.5, "lon": -100}), "2024-01-15T18:00Z");
    let fof2_mhz = number(
        &server.answer("profile", &json!({"at": place, "time": time, "f107": 150, "kp": 2}))["fof2_mhz"],
    );
    let request = from_kansas(
        json!({"time": time, "f107": 150, "frequency_mhz": [0.95 * fof2_mhz, 1.2 * fof2_mhz]}),
    );
    let sounded = with(
        request.clone(),
        json!({"observations": [{"at": place, "time": time, "fof2_mhz": fof2_mhz}]}),
    );
    let [average, today] = [request, sounded].map(|request| server.answer("link", &request));
    assert!(number(&today["fot_mhz"]) > 1.03 * number(&average["fot_mhz"]));
    let (before, after) = (column(&average, "reliability"), column(&today, "reliability"));
    assert!(after[0] > before[0] && after[1] < before[1], "{before:?} {after:?}");
}

#[test]
fn a_week_of_hours_is_within_the_limits() {
    let request =
        regional(json!({"rx": {"lat": 47, "lon": 9}, "hours": 168, "frequency_mhz": null}));
    assert_eq!(list(&Server::start("").answer("forecast", &request)["hours"]).len(), 168);
}

#[test]
fn the_cells_of_any_size_tile_the_earth() {
    let server = Server::start("");
    for asked_deg in [7.0, 13.0, 24.0, 29.0] {
        let request = json!({"tx": {"lat": -17, "lon": 179.9}, "rx": null, "max_range_km": 20000, "grid_deg": asked_deg,
            "time": null, "f107": null, "kp": null, "max_hops": 1,
            "ionosphere": {"model": "analytic", "density": {"model": "QPARAB", "fc_mhz": 3, "hm_km": 150, "ym_km": 20}}});
        let map = server.answer("coverage", &regional(request));
        let size_deg = number(&map["grid_deg"]);
        let areas = list(&map["cells"]).iter().map(|cell| {
            let [south, north] =
                [-0.5, 0.5].map(|side| (number(&cell["lat"]) + side * size_deg).clamp(-90.0, 90.0));
            size_deg / 360.0 * (north.to_radians().sin() - south.to_radians().sin()) / 2.0
        });
        assert_near(&json!(areas.sum::<f64>()), 1.0, 1e-6);
        assert_eq!(warnings(&map, "grid_adjusted").len(), 1);
    }
}
