//! Antennas, power, noise and signals, as planners give them.

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, number, run, with};

const NEC_DIPOLE: &str = include_str!("../data/antennas/dipole.out");

/// A circuit of 700 km by day on 40 m, with these changes.
fn circuit(changes: Value) -> Value {
    let base = json!({"tx": "JO01", "rx": "JN48", "time": "2024-03-20T14:00Z", "f107": 150, "kp": 2,
        "frequency_mhz": 7.1, "paths": false});
    with(base, changes)
}

fn snr_db(answer: &Value) -> &Value {
    &answer["frequencies"][0]["snr_db"]
}

#[test]
fn one_quantity_gives_one_answer_in_every_unit() {
    let server = Server::start("");
    let frequencies = |changes| server.answer("link", &circuit(changes))["frequencies"].take();
    let expected = frequencies(json!({"power_w": 1000}));
    for changes in [
        json!({"power_kw": 1}),
        json!({"power_dbm": 60, "frequency_mhz": ["40m"]}),
        json!({"power_dbw": 30, "frequency_mhz": null, "frequency_khz": 7100}),
    ] {
        assert_eq!(frequencies(changes.clone()), expected, "{changes}");
    }
}

#[test]
fn noise_may_be_a_figure_and_a_signal_a_digital_mode() {
    let server = Server::start("");
    let snr = |changes| number(snr_db(&server.answer("link", &circuit(changes))));
    // P.372's city at 3 MHz. Answers are rounded to 0.1 dB.
    assert_near(&json!(snr(json!({"noise": -140.42}))), snr(json!({"noise": "city"})), 0.11);
    let wspr = server.answer("link", &circuit(json!({"signal": "WSPR"})));
    assert_near(&wspr["system"]["required_snr_db"], -31.0, 0.05);
}

#[test]
fn a_dipole_from_nec_serves_as_the_built_in_one_does() {
    let server = Server::start("");
    let answer = |antenna| server.answer("link", &circuit(json!({"tx_antenna": antenna})));
    let from_text = answer(json!({"type": "file", "text": NEC_DIPOLE}));
    // The models differ by 0.1 dB, and answers are rounded to as much.
    assert_near(snr_db(&from_text), number(snr_db(&answer(json!("dipole")))), 0.3);

    let folder = tempfile::tempdir().unwrap();
    let [pattern, request] = ["dipole.out", "request.json"].map(|name| folder.path().join(name));
    let utf16: Vec<u8> = NEC_DIPOLE.encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(&pattern, utf16).unwrap();
    let by_path = circuit(json!({"tx_antenna": {"type": "file", "path": "dipole.out"}}));
    std::fs::write(&request, by_path.to_string()).unwrap();
    let flag = ["link", "--tx-antenna", pattern.to_str().unwrap()];
    for output in
        [run(&["link", request.to_str().unwrap()], ""), run(&flag, circuit(json!({})).to_string())]
    {
        let printed: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(printed["frequencies"], from_text["frequencies"]);
    }
    let conflict = run(&flag, circuit(json!({"tx_antenna": "yagi"})).to_string());
    assert!(String::from_utf8_lossy(&conflict.stderr).contains("conflicts with --tx-antenna"));
}

#[test]
fn refusals_name_the_field_and_the_way_out() {
    let server = Server::start("");
    let cases = json!([
        [{"power_w": 5, "power_dbm": 37}, "power_dbm", "or `power_w`, not both"],
        [{"power_kw": 0}, "power_kw", "must be from"],
        [{"power_mw": 500}, "power_mw", "500 milliwatts is 0.5 W"],
        [{"noise": 145}, "noise", "send -145"],
        [{"noise": "rurall"}, "noise", "did you mean `rural`"],
        [{"signal": "olivia"}, "signal", "required_snr_db"],
        [{"tx_antenna": "yaggi"}, "tx_antenna", "did you mean `yagi`"],
        [{"tx_antenna": {"type": "dipole", "height_ft": 30}}, "tx_antenna.height_ft", "30 ft is 9.144 m"],
        [{"tx_antenna": {"type": "yagi", "gain_dbd": 6}}, "tx_antenna.gain_dbd", "6 dBd is 8.15"],
        [{"rx_antenna": {"type": "file", "path": "dipole.out"}}, "rx_antenna.path", "as `text`"],
        [{"rx_antenna": {"type": "file", "text": "dipole.out"}}, "rx_antenna.text", "no table"],
        [{"rx_antenna": {"type": "file", "text": NEC_DIPOLE}, "frequency_mhz": 14.1}, "rx_antenna.text", "covers 7.1 MHz"]
    ]);
    for endpoint in ["link", "forecast", "coverage"] {
        let base = circuit(json!({"paths": null}));
        for case in cases.as_array().unwrap() {
            let [field, words] = [1, 2].map(|index| case[index].as_str().unwrap());
            server
                .post(endpoint, &with(base.clone(), case[0].clone()))
                .assert_problem(422, field, words);
        }
    }
}
