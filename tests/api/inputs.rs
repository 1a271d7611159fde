//! What people type and trip over.

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, fan, number, run, scene, warnings};

#[test]
fn every_spelling_of_a_request_gives_the_same_answer() {
    let server = Server::start("");
    let answer = |changes: Value| {
        let mut answer = server.answer("trace", &fan(changes));
        answer["environment"]["cached"].take();
        answer
    };
    let families = json!({
        "tx": [{"lat": 40, "lon": -75}, {"lat": "40", "lon": 285}, {"lat": 40.0, "lon": -435}, "40, -75", "40°00'N 75°W", {"lat": "40N", "lon": "075W00"}],
        "frequency_mhz": [14.1, "20m", ["14100 kHz"]],
        "rx": ["JN58", "jn58", {"lat": 48.5, "lon": 11}],
        "time": ["1991-07-15T12:00:00Z", "1991-07-15T14:00:00+02:00", "1991-07-15 12:00", "1991-07-15T12:00Z"],
        "kp": [4.67, "5-", "4,67"],
        "f107": [200, "200"],
        "mode": ["O", "o", ["O"], null],
        "elevation_deg": [[5, 7.5, 10], {"from": 5, "to": "10", "step": 2.5}]
    });
    for (field, forms) in families.as_object().unwrap() {
        let first = answer(json!({field: forms[0]}));
        for form in &forms.as_array().unwrap()[1..] {
            assert!(answer(json!({field: form})) == first, "{field}: {form}");
        }
    }
}

#[test]
fn zero_is_used_as_given() {
    let answer =
        Server::start("").answer("trace", &fan(json!({"tx": {"lat": 0, "lon": 0}, "kp": 0})));
    assert_eq!(answer["path"]["tx"], json!({"lat": 0.0, "lon": 0.0}));
    assert_eq!(
        (&answer["environment"]["drivers"]["kp"], &answer["warnings"]),
        (&json!(0.0), &json!([]))
    );
}

#[test]
fn refusals_name_the_field_and_what_it_accepts() {
    let server = Server::start("");
    let chapman = |name: &str, value: Value| json!({"model": "analytic", "density": {"model": "CHAPX", "fc_mhz": 8, "scale_km": 60, "alpha": 0.5, name: value}});
    let cases = json!([
        [{"tx": {"lat": 40}}, "tx.lon", "is required"],
        [{"tx": {"lat": 91, "lon": 0}}, "tx.lat", "from -90 to 90"],
        [{"tx": {"lat": 1, "long": 0}}, "tx.long", "did you mean `lon`"],
        [{"tx": [40, -90]}, "tx", "\"lat\""],
        [{"tx": "JN5"}, "tx", "locator"],
        [{"rx": "AS00aa"}, "rx", "locator"],
        [{"tx": null}, "tx", "is required"],
        [{"rx": null}, "rx", "`azimuth_deg`"],
        [{"time": "07/08/1991"}, "time", "ambiguous"],
        [{"time": null}, "time", "is required"],
        [{"kp": 47}, "kp", "tenths"],
        [{"kp": "9+"}, "kp", "from 0 to 9"],
        [{"ap": [3, -1]}, "ap", "from 0 to 400"],
        [{"by": 0}, "by", "zero has no sign"],
        [{"f107": null}, "f107", "`sunspot_number`"],
        [{"f107": "NaN"}, "f107", "must be a number"],
        [{"sunspot_number": 100}, "sunspot_number", "`f107`"],
        [{"frequency_mhz": 14200}, "frequency_mhz", "in kHz, send 14.2"],
        [{"frequency_mhz": [7, 14.2e6]}, "frequency_mhz", "in Hz, send 14.2"],
        [{"frequency_mhz": null}, "frequency_mhz", "from 0.1 to 300"],
        [{"frequency_mhz": null, "frequncy_mhz": 12}, "frequncy_mhz", "`frequency_mhz`"],
        [{"elevation_deg": []}, "elevation_deg", "at least one"],
        [{"elevation_deg": -1}, "elevation_deg", "from 0 to 90"],
        [{"elevation_deg": {"from": 9, "to": 2, "step": 1}}, "elevation_deg", "upwards"],
        [{"elevation_deg": {"from": 2, "to": 9, "step": 0}}, "elevation_deg.step", "above 0"],
        [{"elevation_deg": {"from": 2, "to": 9, "step": -1}}, "elevation_deg.step", "above 0"],
        [{"frequency_khz": 12000}, "frequency_khz", "not both"],
        [{"frequency_mhz": null, "frequency_khz": 14.1}, "frequency_khz", "in MHz, send 14100"],
        [{"frequency_mhz": null, "frequency_hz": 7.1e6}, "frequency_hz", "7100000 Hz is 7.1 MHz"],
        [{"frequency_mhz": ["20m", "21m"]}, "frequency_mhz[1]", "the bands are"],
        [{"tx": {"lat": 1, "lon": 0, "height_m": 30}}, "tx.height_m", "30 m is 0.03 km"],
        [{"ionosphere": {"model": "analytic", "density": {"model": "qparab", "fc_mhz": 1, "hm_km": 300, "ym_km": 100, "parabolic": 1}}}, "ionosphere.density.parabolic", "true or false"],
        [{"tx_antenna": "yagi"}, "tx_antenna", "it belongs to /v1/link, /v1/forecast"],
        [{"smoothing": {"kp": 2}}, "smoothing.kp", "it goes at the top level"],
        [{"mode": "Z"}, "mode", "\"O\", \"X\", \"none\""],
        [{"max_hops": 0}, "max_hops", "from 1 to 100"],
        [{"path": "lnog"}, "path", "did you mean `long`"],
        [{"smoothing": {"metod": "akp"}}, "smoothing.metod", "`method`"],
        [{"ionosphere": {"model": "iri"}}, "ionosphere.model", "`global`"],
        [{"ionosphere": {"modle": "hlism"}}, "ionosphere.modle", "`model`"],
        [{"ionosphere": chapman("hm", json!(300))}, "ionosphere.density.hm", "`hm_km`"],
        [{"ionosphere": chapman("hm_km", json!("high"))}, "ionosphere.density.hm_km", "a number"],
        [{"ionosphere": chapman("hm_km", json!(-3e9))}, "ionosphere.density.hm_km", "must be from"]
    ]);
    for case in cases.as_array().unwrap() {
        let [field, words] = [1, 2].map(|index| case[index].as_str().unwrap());
        server.post("trace", &fan(case[0].clone())).assert_problem(422, field, words);
    }
    let send = |body: &str| server.send("POST /v1/trace", &[], body);
    send(r#"{"tx": {"lat": 1, "lon": 2, "lat": 3}}"#).assert_problem(422, "tx.lat", "twice");
    send("{\"kp\": 5,\n}").assert_problem(400, "", "line 2");
    send("").assert_problem(400, "", "empty");
}

#[test]
fn awkward_paths_have_the_right_length_and_bearing() {
    let server = Server::start("");
    let cases = [
        ([0.0, 179.9, 0.0, -179.9], "short", 22.2, 90.0),
        ([37.0, -122.0, 35.0, 140.0], "short", 8373.4, 303.0),
        ([90.0, 0.0, 60.0, 0.0], "short", 3335.8, 180.0),
        ([80.0, 0.0, 80.0, 180.0], "short", 2223.9, 0.0),
        ([10.0, 20.0, -10.0, -160.0], "short", 20015.1, 0.0),
        ([51.0, 0.0, -34.0, 151.0], "long", 23000.0, 241.9),
    ];
    for ([lat, lon, rx_lat, rx_lon], way, distance_km, bearing_deg) in cases {
        let ends = json!({"tx": {"lat": lat, "lon": lon}, "rx": {"lat": rx_lat, "lon": rx_lon},
            "path": way, "frequency_mhz": 6});
        let reply = server.post("trace", &fan(ends)).ok();
        assert!(!reply.text().contains("null"), "a number is not finite");
        let answer = reply.json();
        assert_near(&answer["path"]["distance_km"], distance_km, 0.005 * distance_km);
        assert_near(&answer["path"]["bearing_deg"], bearing_deg, 1.0);
        assert_eq!(warnings(&answer, "antipodal_path").len(), usize::from(distance_km == 20015.1));
        assert_ne!(answer["rays"][0]["hops"], json!([]));
    }
}

#[test]
fn near_vertical_incidence_works_with_both_ends_the_same() {
    let request =
        json!({"rx": {"lat": 40, "lon": -90}, "frequency_mhz": 4, "elevation_deg": [88, 90]});
    for ray in Server::start("").answer("trace", &fan(request))["rays"].as_array().unwrap() {
        assert_eq!(ray["hops"].as_array().unwrap().len(), 1);
        assert!(number(&ray["hops"][0]["ground_range_km"]) < 50.0);
    }
}

#[test]
fn a_future_year_works_with_a_warning() {
    let answer = Server::start("").answer("trace", &fan(json!({"time": "2035-01-01T18:00Z"})));
    assert_eq!(warnings(&answer, "magnetic_field_extrapolated").len(), 1);
}

#[test]
fn a_sunspot_number_is_echoed_as_its_flux() {
    let request = scene(json!({"at": "JN58", "f107": null, "sunspot_number": 100}));
    let answer = Server::start("").answer("profile", &request);
    assert_near(&answer["environment"]["drivers"]["f107"], 63.75 + 72.8 + 8.9, 1e-6);
}

#[test]
fn a_request_saved_on_windows_reads_like_a_clean_one() {
    let server = Server::start("");
    let clean = format!("{:#}", scene(json!({"at": "JN58"})));
    let expected = server.send("POST /v1/profile", &[], &clean).ok().text();
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [marked.as_bytes(), &utf16] {
        let as_curl_does = [("content-type", "application/x-www-form-urlencoded")];
        assert_eq!(server.send("POST /v1/profile", &as_curl_does, saved).text(), expected);
        assert_eq!(run(&["profile"], saved).stdout.trim_ascii_end(), expected.as_bytes());
    }
}
