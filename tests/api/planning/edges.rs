//! The planner at its edges: above the MUF, in the aurora, close by, and the other way round. The figures
//! that are expected come from the ITU's Recommendations, from closed forms and from what stations logged.

use serde_json::{Value, json};

use super::{first, list};
use crate::harness::{Server, assert_near, number, warnings, with};

/// 100 W of FT8 between Yagis in the country, which has some 75 dB in hand.
fn ft8(tx: &str, rx: &str, time: &str, f107: f64, frequency_mhz: f64) -> Value {
    json!({"tx": tx, "rx": rx, "time": time, "f107": f107, "kp": 2, "frequency_mhz": frequency_mhz, "paths": false,
        "signal": "ft8", "noise": "rural", "tx_antenna": "yagi", "rx_antenna": "yagi"})
}

/// 1 kW between isotropic antennas, due north from 45° N.
fn northwards(distance_km: f64, time: &str, frequency_mhz: f64) -> Value {
    json!({"tx": {"lat": 45, "lon": 5}, "rx": {"lat": 45.0 + distance_km / 111.195, "lon": 5}, "time": time, "f107": 70,
        "kp": 0, "frequency_mhz": frequency_mhz, "power_w": 1000, "paths": false})
}

fn under_free_space_db(row: &Value, distance_km: f64) -> f64 {
    104.77 - 20.0 * distance_km.log10() - number(&row["field_strength_dbuvm"])
}

fn reliability(server: &Server, request: &Value) -> f64 {
    number(&first(server, request)["reliability"])
}

#[test]
fn long_paths_close_on_a_winter_night_at_solar_minimum() {
    let server = Server::start("");
    for (tx, rx, time, frequency_mhz, most) in [
        ("PM95", "IO51", "2019-12-15T02:00Z", 21.074, 0.35),
        ("PM95", "IO51", "2019-12-15T02:00Z", 28.074, 0.1),
        ("IO91", "GG66", "2019-12-15T03:00Z", 21.1, 0.15),
        ("IO91", "GG66", "2019-12-15T03:00Z", 28.2, 0.02),
    ] {
        let found = reliability(&server, &ft8(tx, rx, time, 70.0, frequency_mhz));
        assert!(found <= most, "{found} from {tx} to {rx} on {frequency_mhz}");
    }
    // Of 2,572 FT8 spots over more than 5,000 km, none was above twice the MUF.
    for (tx, rx) in [("FN31", "JO62"), ("IO91", "KG33"), ("CM87", "QF56"), ("JN58", "PM95")] {
        let request = ft8(tx, rx, "2020-01-15T04:00Z", 72.0, 14.0);
        let muf_mhz = number(&server.answer("link", &request)["muf_mhz"]);
        let found = reliability(&server, &with(request, json!({"frequency_mhz": 2.5 * muf_mhz})));
        assert!(found < 0.1, "{found} from {tx} to {rx}");
    }
}

#[test]
fn the_lower_ionosphere_scatters_as_in_baileys_measurements() {
    let server = Server::start("");
    // From Cedar Rapids to Sterling, 49.8 MHz lay 80 to 100 dB under free space (Bailey, Bateman and Kirby 1955).
    let row = first(&server, &northwards(1243.0, "2019-12-15T02:00Z", 49.8));
    assert!((80.0..100.0).contains(&under_free_space_db(&row, 1243.0)), "{row}");
    let row = first(&server, &northwards(930.0, "2019-12-15T02:00Z", 18.1));
    assert!((60.0..85.0).contains(&under_free_space_db(&row, 930.0)), "{row}");
    let row = first(&server, &ft8("IO91", "JO62", "2019-12-15T02:00Z", 70.0, 14.1));
    assert_eq!(row["mechanism"], "scatter");
}

#[test]
fn the_ground_scatters_into_the_skip_zone_while_the_layer_reflects() {
    let server = Server::start("");
    let request = with(northwards(300.0, "2019-12-15T12:00Z", 14.0), json!({"f107": 100}));
    let [both, one_hop] =
        [2, 1].map(|hops| first(&server, &with(request.clone(), json!({"max_hops": hops}))));
    // By the radar equation, with σ⁰ of −20 to −40 dB and a skip of 1,000 km, it is 40 to 70 dB down.
    assert!((40.0..70.0).contains(&under_free_space_db(&both, 300.0)), "{both}");
    assert!(
        under_free_space_db(&one_hop, 300.0) > under_free_space_db(&both, 300.0) + 3.0,
        "{one_hop}"
    );
    let [both, one_hop] = [2, 1].map(|hops| {
        first(&server, &with(request.clone(), json!({"max_hops": hops, "frequency_mhz": 60})))
    });
    assert_near(&both["snr_db"], number(&one_hop["snr_db"]), 0.1);
}

#[test]
fn silence_is_marked() {
    let request = with(northwards(4900.0, "2019-12-15T02:00Z", 28.0), json!({"max_hops": 1}));
    let link = Server::start("").answer("link", &request);
    let row = &link["frequencies"][0];
    assert_eq!((&row["no_signal"], row.get("mechanism")), (&json!(true), None));
    assert!(!warnings(&link, "no_signal").is_empty());
}

#[test]
fn sporadic_e_has_a_summer() {
    let server = Server::start("");
    let june = first(&server, &ft8("IO91", "JN61", "2025-06-20T10:00Z", 120.0, 50.1));
    assert!(
        (0.15..0.5).contains(&number(&june["reliability"])) && june["mechanism"] == "sporadic_e",
        "{june}"
    );
    let six_metres = |time| with(ft8("IO91", "JN61", time, 120.0, 50.1), json!({"noise": null}));
    assert!(reliability(&server, &six_metres("2025-03-20T10:00Z")) <= 0.05);
    // Such a beacon was logged on 90 % of June days, and on 3 % of March days.
    let [june, march] = ["2000-06-15T10:00Z", "2000-03-15T12:00Z"].map(|time| {
        let beacon = json!({"power_w": 10, "signal": "cw", "tx_antenna": "vertical"});
        reliability(&server, &with(ft8("JN11", "IO91", time, 180.0, 28.25), beacon))
    });
    assert!(june >= 0.25 && june >= 2.0 * march, "{june} and {march}");
}

#[test]
fn a_measured_sporadic_layer_has_the_loss_of_p534() {
    let (server, time) = (Server::start(""), "2019-12-15T02:00Z");
    let sounded = |lat: f64| json!({"observations": [{"at": {"lat": lat, "lon": 5}, "time": time, "foes_mhz": 12}]});
    let request = northwards(1000.0, time, 40.0);
    let row = first(&server, &with(request.clone(), sounded(45.0 + 500.0 / 111.195)));
    let gamma_db =
        (40.0 / (1.0 + 1000.0 / 130.0 + 16.0) + 0.2 / 2.6f64.powi(2)) * (40.0f64 / 12.0).powi(2);
    // The layer is taken as a tenth weaker than was measured, which is a fifth more loss.
    assert!((gamma_db..1.4 * gamma_db).contains(&under_free_space_db(&row, 1000.0)), "{row}");
    assert_eq!(row["mechanism"], "sporadic_e");
    let far = first(&server, &with(request.clone(), sounded(0.0)));
    assert_near(&far["snr_db"], number(&first(&server, &request)["snr_db"]), 0.1);
}

#[test]
fn the_aurora_leaves_some_nights_open() {
    let server = Server::start("");
    let top_band = json!({"tx": "KN07", "rx": "EM79", "time": "2018-01-22T06:15Z", "f107": 71, "kp": 2, "frequency_mhz": 1.83,
        "power_w": 1500, "signal": "cw", "tx_antenna": "vertical", "rx_antenna": "vertical", "noise": "rural", "paths": false});
    let [quiet, usual, storm] =
        [0, 2, 6].map(|kp| first(&server, &with(top_band.clone(), json!({"kp": kp}))));
    assert!(number(&usual["snr_upper_decile_db"]) >= -20.0, "{usual}");
    let width_db =
        |row: &Value| number(&row["snr_upper_decile_db"]) - number(&row["snr_lower_decile_db"]);
    assert!(width_db(&usual) > width_db(&quiet) + 10.0);
    assert!(number(&storm["snr_db"]) < number(&usual["snr_db"]) - 20.0);
    let heard = json!({"tx": "EM73", "rx": "IO93if", "time": "2009-10-30T03:36Z", "f107": 74, "kp": 3.3, "frequency_mhz": 3.594,
        "power_w": 5, "signal": "wspr", "tx_antenna": "dipole", "rx_antenna": "dipole"});
    assert!(reliability(&server, &with(top_band, heard)) >= 0.05);
}

#[test]
fn a_stated_event_costs_what_its_rays_lose() {
    // The limits leave one F hop, since lower modes lose more.
    let server = Server::start("");
    for (tx, rx, frequency_mhz, event) in [
        ("JO62", "IM99", 14.1, json!({"xray_w_m2": "X1"})),
        ("JN58", "KM18", 18.1, json!({"xray_w_m2": "M5"})),
        ("JQ78", "KP06", 11.0, json!({"protons_pfu": 10})),
    ] {
        let request = json!({"tx": tx, "rx": rx, "time": "2024-03-20T12:00Z", "f107": 150, "kp": 2, "frequency_mhz": frequency_mhz, "mode": "O", "max_hops": 1, "min_elevation_deg": 10});
        let [calm, hit] =
            [json!({}), event].map(|event| first(&server, &with(request.clone(), event)));
        let traced_db =
            number(&hit["paths"][0]["absorption_db"]) - number(&calm["paths"][0]["absorption_db"]);
        let planned_db = number(&calm["snr_db"]) - number(&hit["snr_db"]);
        assert!(
            traced_db > 3.0 && (planned_db / traced_db - 1.0).abs() < 0.15,
            "{planned_db} against {traced_db} from {tx}"
        );
    }
}

#[test]
fn there_is_no_luf_over_the_muf() {
    let request = json!({"tx": "KP20", "rx": "KP21", "time": "2019-12-15T00:00Z", "f107": 68, "kp": 1, "mode": "O", "signal": "ft8",
        "tx_antenna": "dipole", "rx_antenna": "dipole", "paths": false});
    let forecast = Server::start("").answer("forecast", &request);
    let (shut, open): (Vec<_>, Vec<_>) = list(&forecast["hours"])
        .iter()
        .partition(|hour| hour["muf_mhz"].as_f64().is_none_or(|mhz| mhz < 2.0));
    assert!(!shut.is_empty() && shut.iter().all(|hour| hour["luf_mhz"].is_null()));
    assert!(open.iter().any(|hour| hour["luf_mhz"] == 2.0));
}

#[test]
fn antennas_close_by_follow_the_plane_earth_law() {
    let server = Server::start("");
    // Antennas 10 m up lose 40 log d − 20 log h₁h₂ over flat ground, which is 92 dB at 2 km.
    let request = northwards(2.0, "2023-05-05T21:00Z", 21.3);
    let row = first(&server, &request);
    assert_near(&row["received_power_dbw"], 30.0 - 92.04, 0.3);
    assert_eq!(row["mechanism"], "direct");
    // Two dipoles add 2.15 dBi each, and the ground changes their feed by under a dB.
    let dipole = json!({"type": "dipole", "height_m": 10});
    let dipoles =
        first(&server, &with(request.clone(), json!({"tx_antenna": dipole, "rx_antenna": dipole})));
    assert_near(&dipoles["received_power_dbw"], 30.0 - 92.04 + 4.3, 2.0);
    let crossed =
        first(&server, &with(request, json!({"tx_antenna": dipole, "rx_antenna": "vertical"})));
    assert!(crossed["mechanism"] == "direct" && number(&crossed["snr_db"]) > 40.0, "{crossed}");
}

#[test]
fn the_better_way_round_is_named() {
    let server = Server::start("");
    let request = json!({"tx": "RE66", "rx": "JO10", "time": "2009-11-01T07:00Z", "f107": 73, "kp": 1, "frequency_mhz": [3.52, 7.02, 21.02],
        "power_w": 1000, "signal": "cw", "tx_antenna": "vertical", "rx_antenna": "vertical", "noise": "rural", "paths": false});
    let [short, long, both] = ["short", "long", "both"]
        .map(|path| server.answer("link", &with(request.clone(), json!({"path": path}))));
    for (index, (way, alone)) in
        [("long", &long), ("long", &long), ("short", &short)].into_iter().enumerate()
    {
        assert_eq!(
            both["frequencies"][index],
            with(alone["frequencies"][index].clone(), json!({"path": way}))
        );
    }
    assert!(
        !warnings(&short, "other_way_better").is_empty()
            && warnings(&both, "other_way_better").is_empty()
    );

    let request = with(request, json!({"path": "both", "hours": 1}));
    assert_eq!(server.answer("forecast", &request)["hours"][0]["frequencies"], both["frequencies"]);
    let network = server
        .answer("network", &with(request.clone(), json!({"rx": null, "sites": [{"at": "JO10"}]})));
    assert_eq!(network["sites"][0]["hours"][0]["frequencies"], both["frequencies"]);
    let homed = first(
        &server,
        &with(request, json!({"hours": null, "paths": true, "rx": "QF56", "frequency_mhz": 7.02})),
    );
    assert!(homed["path"] == "short" && !list(&homed["paths"]).is_empty(), "{homed}");
}

#[test]
fn each_end_has_its_own_horizon_by_azimuth() {
    let server = Server::start("");
    let request = with(northwards(1500.0, "2024-03-20T12:00Z", 18.1), json!({"f107": 150}));
    let snr_db =
        |changes: Value| number(&first(&server, &with(request.clone(), changes))["snr_db"]);
    let hill = |azimuth_deg: f64| json!({"azimuth_deg": [azimuth_deg - 40.0, azimuth_deg, azimuth_deg + 40.0], "elevation_deg": [0, 30, 0]});
    let (clear_db, blocked_db) = (snr_db(json!({})), snr_db(json!({"min_elevation_deg": 30})));
    assert!(blocked_db < clear_db - 10.0);
    assert!(snr_db(json!({"rx_min_elevation_deg": 30})) < clear_db - 10.0);
    assert_eq!(snr_db(json!({"min_elevation_deg": hill(0.0)})), blocked_db);
    assert_eq!(
        snr_db(json!({"rx_min_elevation_deg": hill(180.0)})),
        snr_db(json!({"rx_min_elevation_deg": 30}))
    );
    assert_eq!(
        snr_db(json!({"min_elevation_deg": hill(180.0), "rx_min_elevation_deg": hill(0.0)})),
        clear_db
    );
}
