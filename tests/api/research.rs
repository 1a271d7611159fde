//! Doppler, waves, the ellipsoid and raised ends.

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, fan, number, numbers, warnings, with};

const LIGHT_KM_PER_S: f64 = 299_792.458;

/// Boulder to Cleveland at 10 MHz.
fn circuit(changes: Value) -> Value {
    let request = json!({"tx": {"lat": 40.68, "lon": -105.04}, "rx": "EN91", "f107": 150, "kp": 2,
        "time": "2024-03-20T12:00Z", "frequency_mhz": 10, "elevation_deg": 15, "max_hops": 1,
        "points": false, "tolerance_km": 1e-4});
    with(request, changes)
}

fn wave() -> Value {
    json!({"amplitude": 0.05, "wavelength_km": 200, "period_min": 20, "bearing_deg": 150})
}

/// A Chapman layer with this critical frequency.
fn layer(fc_mhz: f64) -> Value {
    let density =
        json!({"model": "CHAPX", "fc_mhz": fc_mhz, "hm_km": 300, "scale_km": 60, "alpha": 0.5});
    json!({"model": "analytic", "density": density})
}

fn first_ray(server: &Server, request: &Value) -> Value {
    server.answer("trace", request)["rays"][0].take()
}

/// The Earth-centred point of anything that has `lat`, `lon` and `height_km`, on WGS84.
fn point(place: &Value) -> [f64; 3] {
    let (a, e2) = (6378.137, 6.694_379_990_141_3e-3);
    let [lat, lon] = ["lat", "lon"].map(|name| number(&place[name]).to_radians());
    let (height_km, n) = (number(&place["height_km"]), a / (1.0 - e2 * lat.sin().powi(2)).sqrt());
    let from_axis = (n + height_km) * lat.cos();
    [from_axis * lon.cos(), from_axis * lon.sin(), (n * (1.0 - e2) + height_km) * lat.sin()]
}

fn distance_km(a: &Value, b: &Value) -> f64 {
    point(a).iter().zip(point(b)).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

/// The phase path to the fixed place `target`. By Fermat's principle a ray that lands beside it
/// differs by the part of the miss that lies along its wave normal.
fn phase_path_to_km(hop: &Value, target: &Value) -> f64 {
    let degrees = |name: &str| number(&target[name]) - number(&hop[name]);
    let km_per_deg = 6371f64.to_radians();
    let north_km = degrees("lat") * km_per_deg;
    let east_km = degrees("lon") * km_per_deg * number(&hop["lat"]).to_radians().cos();
    let [azimuth, elevation] = ["azimuth_deg", "elevation_deg"]
        .map(|name| number(&hop[name]).midpoint(number(&target[name])).to_radians());
    number(&hop["phase_path_km"])
        + (north_km * azimuth.cos() + east_km * azimuth.sin()) * elevation.cos()
}

#[test]
fn doppler_is_the_rate_of_the_phase_path_at_dawn_at_dusk_and_under_a_wave() {
    let server = Server::start("");
    let waves = json!({"waves": [wave()]});
    let cases = [
        ("12:00:00", ["11:59:55", "12:00:05"], json!({})),
        ("12:20:00", ["12:19:55", "12:20:05"], json!({"smoothing": {"method": "spline"}})),
        ("23:50:00", ["23:49:55", "23:50:05"], json!({"mode": "X"})),
        ("18:07:00", ["18:06:55", "18:07:05"], json!({"ionosphere": waves, "elevation_deg": 30})),
    ];
    for (now, around, changes) in cases {
        let hop = |clock: &str| {
            let at = json!({"time": format!("2024-03-20T{clock}Z"), "doppler": true});
            first_ray(&server, &with(circuit(changes.clone()), at))["hops"][0].take()
        };
        let middle = hop(now);
        let [before_km, after_km] = around.map(|clock| phase_path_to_km(&hop(clock), &middle));
        let expected_hz = -10e6 / LIGHT_KM_PER_S * (after_km - before_km) / 10.0;
        println!("{now}: {} against {expected_hz:.5} Hz", middle["doppler_hz"]);
        assert!(expected_hz.abs() > 0.03, "{now}");
        // A phase path is rounded to a millimetre, and integrated to a few: 0.00013 Hz at the worst.
        assert_near(&middle["doppler_hz"], expected_hz, 3e-4);
    }
}

#[test]
fn the_step_of_the_model_at_midnight_is_no_doppler_shift() {
    let server = Server::start("");
    let [before_hz, at_hz] = ["2024-03-20T23:59:30Z", "2024-03-21T00:00:00Z"].map(|time| {
        let request = circuit(json!({"time": time, "doppler": true, "ap": [5, 30, 80]}));
        first_ray(&server, &request)["hops"][0]["doppler_hz"].take()
    });
    // The rate of the storm term differs between the two slots of ap; a step would give hertz.
    assert_near(&at_hz, number(&before_hz), 0.05);
}

#[test]
fn an_answer_says_whether_doppler_was_computed() {
    let server = Server::start("");
    let plain = server.answer("trace", &circuit(json!({})));
    assert_eq!(plain["doppler_computed"], false);
    let asked = server.answer("trace", &circuit(json!({"doppler": true})));
    assert_eq!(asked["doppler_computed"], true);
    assert_ne!(asked["environment"]["id"], plain["environment"]["id"]);

    let by_id = json!({"environment_id": plain["environment"]["id"], "doppler": true, "tx": null,
        "rx": null, "time": null, "f107": null, "kp": null});
    assert_eq!(server.answer("trace", &circuit(by_id))["rays"], asked["rays"]);

    let still = json!({"model": "grid", "height_km": [100, 300, 500], "ne_cm3": [1e4, 1e6, 1e5]});
    let request = circuit(json!({"ionosphere": still, "doppler": true, "f107": null, "kp": null}));
    assert!(warnings(&server.answer("trace", &request), "unused_field")[0].contains("`doppler`"));
}

#[test]
fn a_wave_has_its_amplitude_wavelength_and_speed_on_every_kind_of_model() {
    let server = Server::start("");
    let upload = json!({"model": "grid", "height_km": [100, 300, 500], "ne_cm3": [1e4, 1e6, 1e5]});
    for model in [json!({"model": "global"}), upload, layer(8.0)] {
        // The density over that without the wave, every quarter of a wavelength along its way.
        let ratios = |time: &str, smoothed: bool| {
            let [calm, wavy] = [json!([]), json!([wave()])].map(|waves| {
                let request = json!({"tx": "JN58", "bearing_deg": 150, "time": time, "f107": 150,
                    "ionosphere": with(model.clone(), json!({"waves": waves})), "height_km": 250,
                    "range_km": [0, 50, 100, 200], "smoothed": smoothed});
                server.answer("section", &request)["sections"][0]["log10_ne_cm3"].take()
            });
            [0, 1, 2, 3].map(|i| 10f64.powf(number(&wavy[i][0]) - number(&calm[i][0])) - 1.0)
        };
        for smoothed in [true, false] {
            let now = ratios("2024-03-20T12:00Z", smoothed);
            // Sections are rounded to 10⁻⁶ in the logarithm.
            let close = |a: f64, b: f64| assert!((a - b).abs() < 1e-5, "{model}: {a} and {b}");
            close(now[0].hypot(now[1]), 0.05);
            close(now[2], -now[0]);
            close(now[3], now[0]);
            close(ratios("2024-03-20T12:05Z", smoothed)[1], now[0]);
        }
    }
}

#[test]
fn a_bad_wave_is_named() {
    let server = Server::start("");
    let post = |changes: Value| {
        let waves = json!({"waves": [wave(), with(wave(), changes)]});
        server.post("trace", &circuit(json!({"ionosphere": waves})))
    };
    post(json!({"amplitude": 5})).assert_problem(422, "ionosphere.waves[1].amplitude", "0.05");
    post(json!({"period_min": null})).assert_problem(422, "ionosphere.waves[1].period_min", "");
    let misspelt = circuit(json!({"ionosphere": {"wave": [wave()]}}));
    server.post("trace", &misspelt).assert_problem(422, "ionosphere.wave", "`waves`");
    let timeless =
        json!({"ionosphere": with(layer(8.0), json!({"waves": [wave()]})), "time": null});
    server.post("trace", &circuit(timeless)).assert_problem(422, "time", "waves");
}

#[test]
fn wgs84_paths_are_geodesics() {
    // From GeographicLib: the ends, the distance, and the bearing at each end.
    let cases = [
        ([40.6, -73.8, 51.6, -0.5], 5551.759400, 51.198883, 287.821777),
        ([-41.32, 174.81, 40.96, -5.5], 19959.679267, 161.067670, 198.825195),
    ];
    let server = Server::start("");
    for (ends, distance_km, bearing_deg, reverse_deg) in cases {
        let request = json!({"tx": {"lat": ends[0], "lon": ends[1]}, "earth": "wgs84", "kp": 2,
            "rx": {"lat": ends[2], "lon": ends[3]}, "time": "2024-03-20T12:00Z"});
        let path = &server.answer("sky", &request)["path"];
        assert_near(&path["distance_km"], distance_km, 2e-6);
        assert_near(&path["bearing_deg"], bearing_deg, 2e-6);
        assert_near(&path["reverse_bearing_deg"], reverse_deg, 2e-6);
    }
    // The long way along a meridian is the rest of its 40,007.862917 km.
    let distance = |way: &str| {
        let request = json!({"tx": {"lat": 10, "lon": 5}, "rx": {"lat": 60, "lon": 5}, "path": way,
            "earth": "wgs84", "time": "2024-03-20T12:00Z"});
        server.answer("sky", &request)["path"]["distance_km"].take()
    };
    assert_near(&distance("long"), 40_007.862917 - number(&distance("short")), 2e-6);
}

#[test]
fn free_space_rays_are_straight_and_bounce_off_the_ellipsoid() {
    let server = Server::start("");
    for (tx_km, rx_km, elevation_deg) in
        [(11.0, 3.0, -10.0), (0.0, 800.0, 5.0), (20_200.0, 400.0, -80.0)]
    {
        let tx = json!({"lat": 47, "lon": 8, "height_km": tx_km});
        let request = json!({"tx": tx, "rx": {"lat": 50, "lon": 20, "height_km": rx_km},
            "earth": "wgs84", "ionosphere": layer(0.0), "frequency_mhz": 10, "max_hops": 2,
            "elevation_deg": elevation_deg, "azimuth_deg": [0, 50, 200]});
        for ray in server.answer("trace", &request)["rays"].as_array().unwrap() {
            // Places are rounded to a millimetre on the ground.
            let direct = &ray["crossings"][0]["at"];
            assert_near(&direct["height_km"], rx_km, 2e-6);
            assert_near(&direct["group_path_km"], distance_km(&tx, direct), 1e-5);
            let Some(bounce) = ray["hops"].get(0) else { continue };
            let after = &ray["crossings"][1];
            assert_eq!((&after["landings"], &after["rising"]), (&json!(1), &json!(true)));
            let via_km = distance_km(&tx, bounce) + distance_km(bounce, &after["at"]);
            assert_near(&after["at"]["group_path_km"], via_km, 1e-5);
            // A mirror makes the path stationary: moving the bounce 100 m adds only millimetres.
            for (name, shift_deg) in [("lat", 1e-3), ("lat", -1e-3), ("lon", 1e-3), ("lon", -1e-3)]
            {
                let moved = with(bounce.clone(), json!({name: number(&bounce[name]) + shift_deg}));
                assert!(
                    distance_km(&tx, &moved) + distance_km(&moved, &after["at"]) > via_km - 1e-6
                );
            }
        }
    }
}

#[test]
fn reversed_rays_return_between_raised_ends() {
    let server = Server::start("");
    // The heights of the ends, the frequency, the elevation and which crossing is reversed.
    let cases = [
        (11.0, 3.0, 12.0, -8.0, 2),
        (0.0, 200.0, 12.0, 25.0, 1),
        (5.0, 800.0, 30.0, 50.0, 0),
        (450.0, 2.0, 30.0, -60.0, 1),
        (1.0, 20_200.0, 40.0, 40.0, 0),
    ];
    for earth in ["sphere", "wgs84"] {
        for (tx_km, rx_km, frequency_mhz, elevation_deg, crossing) in cases {
            let tx = json!({"lat": 40, "lon": -90, "height_km": tx_km});
            let tilted = json!({"field": {"model": "DIPOLY", "fh0_mhz": 0.8}, "waves": [
                with(wave(), json!({"origin": "EN50", "wavelength_km": 1000}))]});
            let there = json!({"tx": tx, "rx": {"lat": 50, "lon": -80, "height_km": rx_km},
                "earth": earth, "ionosphere": with(layer(8.0), tilted), "time": "2024-03-20T12:00Z",
                "frequency_mhz": frequency_mhz, "elevation_deg": elevation_deg, "max_hops": 3,
                "tolerance_km": 1e-5, "points": false});
            let end = first_ray(&server, &there)["crossings"][crossing]["at"].take();
            let back = json!({"tx": {"lat": end["lat"], "lon": end["lon"], "height_km": rx_km},
                "rx": tx,
                "azimuth_deg": number(&end["azimuth_deg"]) + 180.0,
                "elevation_deg": -number(&end["elevation_deg"])});
            let ray = first_ray(&server, &with(there, back));
            let crossings = ray["crossings"].as_array().into_iter().flatten().map(|c| &c["at"]);
            let home = crossings.chain(ray["hops"].as_array().unwrap());
            let home =
                home.min_by(|a, b| distance_km(a, &tx).total_cmp(&distance_km(b, &tx))).unwrap();
            // Angles are rounded to 10⁻⁶ degrees, which leaves 0.25 m from a satellite.
            assert!(distance_km(home, &tx) < 5e-4, "{earth} {tx_km} {rx_km}");
            assert_near(&home["phase_path_km"], number(&end["phase_path_km"]), 1e-3);
        }
    }
}

#[test]
fn the_delay_to_a_satellite_is_that_of_the_electron_content() {
    let server = Server::start("");
    let (noon, night) = (("2024-03-20T18:00Z", 150), ("2020-01-10T09:00Z", 70));
    let place = |height_km: f64| json!({"lat": 35, "lon": -90, "height_km": height_km});
    let cases = [("sphere", 350.0, noon), ("wgs84", 1500.0, night), ("sphere", 20_200.0, noon)];
    for (earth, height_km, (time, f107)) in cases {
        let drivers = json!({"time": time, "f107": f107, "kp": 2});
        let heights = json!({"from": 0.5, "to": f64::min(height_km, 2000.0) - 0.5, "step": 1});
        let profile = with(drivers.clone(), json!({"at": place(0.0), "height_km": heights}));
        let per_m2 =
            1e9 * numbers(&server.answer("profile", &profile)["ne_cm3"]).iter().sum::<f64>();
        let delay_km = 40.308e-3 * per_m2 / 150e6f64.powi(2);

        let ray =
            with(drivers.clone(), json!({"earth": earth, "frequency_mhz": 150, "mode": "none"}));
        let up = json!({"tx": place(0.0), "rx": place(height_km), "elevation_deg": 90});
        let down = json!({"tx": place(height_km), "rx": place(0.0), "elevation_deg": -90});
        let up = server.answer("trace", &with(ray.clone(), up));
        assert_eq!(warnings(&up, "end_above_ionosphere").len(), usize::from(height_km > 2000.0));
        let down = first_ray(&server, &with(ray, down));
        for end in [&up["rays"][0]["crossings"][0]["at"], &down["hops"][0]] {
            println!("{height_km}: {}", (number(&end["group_path_km"]) - height_km) / delay_km);
            // The next term of the series, 3X/4, is up to 0.3 % at noon.
            assert_near(&end["group_path_km"], height_km + delay_km, 0.006 * delay_km);
        }
    }
}

#[test]
fn heights_that_a_job_cannot_use_are_refused_or_named() {
    let server = Server::start("");
    let downwards = server.post("trace", &fan(json!({"elevation_deg": -5})));
    downwards.assert_problem(422, "elevation_deg", "height_km");
    let raised = json!({"lat": 52, "lon": -30, "height_km": 11});
    let request = json!({"tx": raised, "rx": "IO91", "time": "2024-03-20T14:00Z", "kp": 2});
    let with_flux = with(request.clone(), json!({"f107": 150}));
    let profile = with(with_flux.clone(), json!({"at": raised, "tx": null, "rx": null}));
    for (job, request) in [("sky", request), ("section", with_flux), ("profile", profile)] {
        let answer = server.answer(job, &request);
        assert!(warnings(&answer, "unused_field")[0].contains(".height_km`"), "{job}");
    }
}

#[test]
fn the_range_of_a_ducted_ray_keeps_growing_past_the_antipode() {
    let server = Server::start("");
    // Between two layers, a level ray stays trapped until it has gone right round.
    let duct = json!({"model": "analytic", "density": {"model": "DCHAPT", "fc_mhz": 10, "hm_km": 300,
        "scale_km": 40, "fc2_mhz": 6, "hm2_km": 110, "scale2_km": 10}});
    for earth in ["sphere", "wgs84"] {
        let request = json!({"tx": {"lat": 0, "lon": 0, "height_km": 180}, "azimuth_deg": 90,
            "ionosphere": duct, "earth": earth, "frequency_mhz": 15, "elevation_deg": 2, "mode": "none"});
        let ray = first_ray(&server, &request);
        assert_eq!(ray["outcome"], "trapped");
        let radius_km: f64 = if earth == "sphere" { 6371.0 } else { 6378.137 };
        let round_deg = 360.0 + number(&ray["end"]["lon"]);
        assert_near(&ray["end"]["ground_range_km"], radius_km * round_deg.to_radians(), 0.01);
    }
}
