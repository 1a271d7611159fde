//! Backscatter soundings against closed forms, the radar equation and the 3D tracer.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::harness::{Server, number, numbers, warnings, with};

/// A radar in the open Pacific, with these changes.
fn radar(changes: Value) -> Value {
    let usual = json!({"tx": {"lat": -40, "lon": -130}, "azimuth_deg": 0,
        "time": "2024-03-20T21:00:00Z", "f107": 150, "kp": 2});
    with(usual, changes)
}

/// The same under a quasi-parabolic layer.
fn under_layer([fc_mhz, hm_km, ym_km]: [f64; 3], earth_km: f64, changes: Value) -> Value {
    let density = json!({"model": "QPARAB", "fc_mhz": fc_mhz, "hm_km": hm_km, "ym_km": ym_km});
    let medium = json!({"model": "analytic", "density": density, "earth_radius_km": earth_km});
    with(radar(json!({"ionosphere": medium, "f107": null, "kp": null})), changes)
}

/// A mirror at 300 km over an Earth that is all but flat.
fn over_flat_earth(changes: Value) -> Value {
    let sounding =
        json!({"frequency_mhz": 10, "power_w": 1000, "max_hops": 1, "max_range_km": 3000});
    with(under_layer([100.0, 302.0, 2.0], 1e6, sounding), changes)
}

fn powers_dbw(answer: &Value) -> Vec<Option<f64>> {
    answer["power_dbw"][0][0].as_array().unwrap().iter().map(Value::as_f64).collect()
}

/// The group path of one hop in a layer of 8 MHz from 200 to 300 km (Croft and Hoogasian 1968).
fn parabolic_group_km(frequency_mhz: f64, elevation_rad: f64) -> Option<f64> {
    let (ground, base, peak, half) = (6370.0, 6570.0f64, 6670.0, 100.0);
    let (ratio, invariant) = ((frequency_mhz / 8.0).powi(2), ground * elevation_rad.cos());
    let a = 1.0 - 1.0 / ratio + (base / half).powi(2) / ratio;
    let b = -2.0 * peak * (base / half).powi(2) / ratio;
    let c = (base * peak / half).powi(2) / ratio - invariant.powi(2);
    let (spread, rise) = (b * b - 4.0 * a * c, (base * base - invariant.powi(2)).sqrt());
    let logarithm = (spread / (2.0 * a * base + b + 2.0 * a.sqrt() * rise).powi(2)).ln();
    let inside = (-rise - b / (4.0 * a.sqrt()) * logarithm) / a;
    (spread > 0.0).then_some(2.0 * (rise - ground * elevation_rad.sin() + inside))
}

#[test]
fn the_leading_edge_of_a_quasi_parabolic_layer_is_its_least_group_path() {
    let sweep = json!({"frequency_mhz": {"from": 2.25, "to": 30.25, "step": 0.5}});
    let answer =
        Server::start("").answer("backscatter", &under_layer([8.0, 300.0, 100.0], 6370.0, sweep));
    let mut errors = Vec::new();
    for (index, frequency_mhz) in numbers(&answer["frequency_mhz"]).into_iter().enumerate() {
        let elevations_rad = (0..=9000).map(|step| (f64::from(step) / 100.0).to_radians());
        let paths_km = elevations_rad.filter_map(|rad| parabolic_group_km(frequency_mhz, rad));
        let edge = &answer["leading_edge_km"][0][index];
        let Some(least_km) = paths_km.reduce(f64::min).filter(|&km| km < 5000.0) else {
            assert!(edge.is_null(), "{frequency_mhz} MHz: {edge}");
            continue;
        };
        errors.push((number(edge) / least_km - 1.0).abs());

        // The echoes begin in the gate that holds the edge, or in the next.
        let gates = answer["power_dbw"][0][index].as_array().unwrap();
        let first = gates.iter().position(Value::is_number).unwrap();
        let late_km = number(&answer["group_range_km"][first]) - number(edge);
        assert!((-10.1..30.0).contains(&late_km), "{frequency_mhz} MHz: {late_km} km");
    }
    let worst = errors.iter().copied().fold(0.0, f64::max);
    println!("{} frequencies, worst {:.3} %", errors.len(), 100.0 * worst);
    assert!(errors.len() > 45 && worst < 0.01, "{errors:?}");
}

#[test]
fn the_leading_edge_in_the_global_model_is_that_of_a_fine_fan() {
    let (server, mut errors) = (Server::start(""), Vec::new());
    let frequencies_mhz = [4, 6, 9, 12, 15, 18, 22, 26, 30];
    for (tx, azimuth_deg, time) in [
        ("PG66", 325, "2024-03-20T03:00Z"),
        ("PG66", 90, "2024-06-20T14:00Z"),
        ("FN31", 50, "2024-12-20T17:00Z"),
        ("FN31", 270, "2024-03-20T11:30Z"),
        ("JN58", 180, "2024-06-20T12:00Z"),
        ("JN58", 0, "2024-09-20T18:00Z"),
    ] {
        for mode in ["O", "X"] {
            let request = radar(json!({"tx": tx, "azimuth_deg": azimuth_deg, "time": time,
                "frequency_mhz": frequencies_mhz, "mode": mode, "max_hops": 1}));
            let edges = server.answer("backscatter", &request)["leading_edge_km"][0].take();
            let fine =
                json!({"elevation_deg": {"from": 0.25, "to": 90, "step": 0.25}, "points": false});
            let fan = server.answer("trace", &with(request, fine));
            for (index, mhz) in frequencies_mhz.map(f64::from).into_iter().enumerate() {
                let rays = fan["rays"].as_array().unwrap().iter();
                let landed = rays.filter(|ray| number(&ray["frequency_mhz"]) == mhz);
                let paths_km = landed.filter_map(|ray| ray["hops"][0]["group_path_km"].as_f64());
                let least_km = paths_km.reduce(f64::min).filter(|&km| km < 5000.0);
                println!("{tx} {azimuth_deg} {mode} {mhz}: {} {least_km:?}", edges[index]);
                match (edges[index].as_f64(), least_km) {
                    (Some(edge_km), Some(km)) => errors.push((edge_km / km - 1.0).abs()),
                    (None, None) => {}
                    _ => errors.push(1.0),
                }
            }
        }
    }
    errors.sort_by(f64::total_cmp);
    let [median, most, worst] = [50, 95, 100].map(|share| errors[(errors.len() - 1) * share / 100]);
    println!("{} edges: median {median:.4}, 95 % {most:.4}, worst {worst:.4}", errors.len());
    assert!(errors.len() > 60 && most < 0.03, "{errors:?}");
}

#[test]
fn over_a_flat_mirror_the_power_follows_the_radar_equation() {
    let server = Server::start("");
    let sahara = json!({"lat": 22, "lon": 10});
    for (changes, sigma_db) in [(json!({}), -23.0), (json!({"tx": sahara}), -26.0)] {
        let answer = server.answer("backscatter", &over_flat_earth(changes));
        let gates = numbers(&answer["group_range_km"]).into_iter().zip(powers_dbw(&answer));
        let mut worst_db: f64 = 0.0;
        for (range_km, power_dbw) in gates {
            // The image of the radar is 600 km up, so the gate at 600 km is half lit.
            assert_eq!(power_dbw.is_some(), range_km >= 600.0, "{range_km} km");
            if range_km > 600.0 {
                // A ring of slant range R and width dR has the area R dR for each radian.
                let (range_m, wavelength_m) = (1e3 * range_km, 29.979_f64);
                let area_m2 = range_m * 20e3 * 10f64.to_radians();
                let watts =
                    1e3 * wavelength_m.powi(2) * area_m2 / ((4.0 * PI).powi(3) * range_m.powi(4));
                worst_db =
                    worst_db.max((power_dbw.unwrap() - 10.0 * watts.log10() - sigma_db).abs());
            }
        }
        println!("worst {worst_db:.2} dB");
        assert!(worst_db < 0.5, "{worst_db} dB");
    }
}

#[test]
fn the_power_grows_with_the_beam_and_both_gains_and_the_horizon_ends_it() {
    let server = Server::start("");
    let powers = |changes| powers_dbw(&server.answer("backscatter", &over_flat_earth(changes)));
    let fixed = |gain_dbi: f64| json!({"type": "fixed", "gain_dbi": gain_dbi});
    let plain = powers(json!({}));
    let louder =
        powers(json!({"beamwidth_deg": 100, "tx_antenna": fixed(7.0), "rx_antenna": fixed(2.0)}));
    for (plain, louder) in plain.iter().flatten().zip(louder.iter().flatten()) {
        assert!((louder - plain - 19.0).abs() < 0.11, "{plain} and {louder}");
    }
    // Either antenna may be the one that is turned away.
    let yagi = |bearing_deg: f64| json!({"type": "yagi", "bearing_deg": bearing_deg});
    let pointed =
        |tx, rx| powers(json!({"tx_antenna": yagi(tx), "rx_antenna": yagi(rx)}))[100].unwrap();
    assert!(pointed(0.0, 0.0) > pointed(0.0, 180.0) + 6.0);
    assert!((pointed(180.0, 0.0) - pointed(0.0, 180.0)).abs() < 0.11);

    // A ray at 30° lands after 1,200 km, which is the 60th gate.
    let hemmed = powers(json!({"min_elevation_deg": 30}));
    assert_eq!(hemmed.iter().rposition(Option::is_some), Some(59));
}

#[test]
fn an_echo_may_go_out_in_one_hop_and_come_back_in_two() {
    let answer = Server::start("").answer("backscatter", &over_flat_earth(json!({"max_hops": 2})));
    let powers = powers_dbw(&answer);
    let rise_db = |km: usize| powers[km / 20].unwrap() - powers[km / 20 - 2].unwrap();
    // Such echoes begin at (600 + 1,200) / 2 km, and those of two hops each way at 1,200 km.
    assert!(rise_db(800) < 0.0 && rise_db(900) > 1.0 && rise_db(1100) < 0.0, "{powers:?}");
}

#[test]
fn a_travelling_wave_moves_the_leading_edge_with_its_period() {
    let server = Server::start("");
    let mut request = under_layer(
        [8.0, 300.0, 100.0],
        6370.0,
        json!({"frequency_mhz": 14, "hours": 1, "step_min": 2.5}),
    );
    let still = server.answer("backscatter", &request);
    assert_eq!(warnings(&still, "frozen_ionosphere").len(), 1);

    request["ionosphere"]["waves"] =
        json!([{"amplitude": 0.05, "wavelength_km": 1500, "period_min": 30, "bearing_deg": 180}]);
    let answer = server.answer("backscatter", &request);
    assert_eq!(
        (&answer["warnings"], &answer["times"][23]),
        (&json!([]), &json!("2024-03-20T21:57:30Z"))
    );
    let edges = answer["leading_edge_km"].as_array().unwrap();
    let edges_km: Vec<f64> = edges.iter().map(|row| number(&row[0])).collect();
    // The wave is longer than the hop, and changes the critical frequency by 2.5 % either way.
    let still_km = number(&still["leading_edge_km"][0][0]);
    assert!(edges_km.iter().any(|&km| km < 0.99 * still_km), "{edges_km:?}");
    assert!(edges_km.iter().any(|&km| km > 1.01 * still_km), "{edges_km:?}");
    assert!((0..12).all(|step| (edges_km[step] - edges_km[step + 12]).abs() < 0.5), "{edges_km:?}");
}

#[test]
fn the_table_and_the_figures_show_the_answer() {
    let server = Server::start("");
    let fetch = |format: &str, request: &Value| {
        let text = server.post(&format!("backscatter?format={format}"), request).ok().text();
        assert!(!text.contains("NaN") && !text.contains("inf"), "{request}");
        text
    };
    let request = radar(json!({"frequency_mhz": [21, 14], "hours": 2, "range_step_km": 100}));
    let (answer, table) = (server.answer("backscatter", &request), fetch("csv", &request));
    let lines: Vec<&str> = table.lines().collect();
    let (power, edge) = (&answer["power_dbw"][1][1][19], &answer["leading_edge_km"][1][1]);
    assert_eq!(lines.len(), 1 + 2 * 2 * 50);
    assert_eq!(lines[1 + 150 + 19], format!("2024-03-20T22:00:00Z,14.0,2000.0,{power},{edge}"));

    for (changes, ionograms, range_times) in [
        (json!({}), 0, 2),
        (json!({"hours": 1}), 1, 0),
        (json!({"frequency_mhz": null}), 1, 3),
        (
            json!({"frequency_mhz": 200, "hours": 1, "max_range_km": 500, "range_step_km": 500}),
            1,
            0,
        ),
    ] {
        let svg = fetch("svg", &with(request.clone(), changes));
        let panels = ["Frequency (MHz)", "Time (UTC)"].map(|title| svg.matches(title).count());
        assert_eq!(panels, [ionograms, range_times]);
    }
}

#[test]
fn a_sounding_says_what_it_cannot_use() {
    let server = Server::start("");
    let ask =
        |changes| server.post("backscatter", &with(radar(json!({"frequency_mhz": 14})), changes));
    for (changes, status, field, words) in [
        (json!({"azimuth_deg": null}), 422, "azimuth_deg", "required"),
        (json!({"path": "both"}), 422, "path", "one way"),
        (json!({"step_min": 0}), 422, "step_min", "0.1"),
        (json!({"signal": "cw"}), 422, "signal", "/v1/link"),
        (json!({"hours": 168, "step_min": 0.1}), 422, "frequency_mhz", "range_step_km"),
    ] {
        ask(changes).assert_problem(status, field, words);
    }
    for (changes, field) in [
        (json!({"rx": "FN31"}), "`rx`"),
        (json!({"step_min": 90}), "`step_min`"),
        (json!({"smoothing": {"method": "spline"}}), "`smoothing`"),
        (json!({"earth": "wgs84"}), "`earth`"),
        (json!({"tx": {"lat": 0, "lon": 0, "height_km": 9}}), "`tx.height_km`"),
    ] {
        let answer = ask(changes).ok().json();
        let unused = warnings(&answer, "unused_field");
        assert!(unused.len() == 1 && unused[0].starts_with(field), "{unused:?}");
    }
    let towards = ask(json!({"azimuth_deg": null, "rx": {"lat": -60, "lon": -130}})).ok().json();
    assert_eq!(towards["power_dbw"], ask(json!({"azimuth_deg": -180})).ok().json()["power_dbw"]);
    assert_eq!(warnings(&ask(json!({"frequency_mhz": 200})).ok().json(), "no_signal").len(), 1);
}
