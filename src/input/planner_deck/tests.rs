use serde_json::{Value, json};

use super::PlannerDeck;
use crate::input::read_value;
use crate::testing::outside_data;

const VOACAP: &str = include_str!("../../../examples/voacap.dat");
const ITURHFPROP: &str = r#"// Moscow to Birmingham
PathName "Test"
Path.L_tx.lat 55.75
Path.L_tx.lng 37.58
TXAntFilePath "ISOTROPIC"
TXGOS 2.5
RXAntFilePath "C:\Antennas\whip.t13"
AntennaOrientation "TX2RX"
Path.year 2018
Path.month 5, 6
Path.hour 6,12,24 // UT
Path.SSN 10
Path.frequency 7.1, 14.2
Path.txpower -10
Path.BW 3000
Path.SNRr 15
Path.SNRXXp 90
Path.ManMadeNoise "QUIETRURAL"
Path.SorL "LONGPATH"
LL.lat 52.5
LL.lng -1.9
"#;

/// The request, and all that its warnings say.
fn filled(text: &str, mut request: Value) -> Result<(Value, String), String> {
    let mut deck: PlannerDeck = read_value(&text.into()).map_err(|error| error.message)?;
    deck.fill(&mut request);
    Ok((request, deck.warnings().map(|warning| warning.message).collect()))
}

#[test]
fn a_voacap_deck_is_a_forecast() {
    let (request, said) = filled(VOACAP, json!({})).unwrap();
    let expected = json!({
        "tx": {"lat": -18.82, "lon": 47.62}, "rx": {"lat": -1.29, "lon": 36.82},
        "time": "2014-03-15T15:00:00Z", "hours": 6.0, "sunspot_number": 80.0,
        "frequency_mhz": [9.5, 11.7, 15.2], "power_kw": 250.0, "noise": -150.0, "min_elevation_deg": 3.0,
        "required_reliability": 0.9, "signal": {"required_snr_dbhz": 67.0},
        "tx_antenna": {"type": "curtain", "designation": "HR 4/2/0.5", "bearing_deg": 328.0, "design_mhz": 12.0},
        "rx_antenna": {"type": "fixed", "gain_dbi": -3.0}
    });
    assert_eq!(request, expected);
    assert!(said.contains("METHOD (line 11)") && said.contains("multipath"), "{said}");

    let long =
        filled(&VOACAP.replace("S     0", "L     1").replace(" 3.00\n", " 3.21\n"), json!({}));
    let (request, _) = long.unwrap();
    assert_eq!([&request["path"], &request["time"]], ["long", "2014-03-21T15:00:00Z"]);
}

#[test]
fn an_input_of_iturhfprop_is_a_forecast() {
    let (request, said) = filled(ITURHFPROP, json!({})).unwrap();
    let expected = json!({
        "tx": {"lat": 55.75, "lon": 37.58}, "rx": {"lat": 52.5, "lon": -1.9}, "path": "long",
        "time": "2018-05-15T06:00:00Z", "hours": 19.0, "sunspot_number": 10.0,
        "frequency_mhz": [7.1, 14.2], "power_dbw": 20.0, "noise": "quiet_rural",
        "required_reliability": 0.9, "signal": {"required_snr_db": 15.0, "bandwidth_hz": 3000.0},
        "tx_antenna": {"type": "fixed", "gain_dbi": 2.5}, "rx_antenna": {"type": "fixed", "gain_dbi": 0.0}
    });
    assert_eq!(request, expected);
    for words in ["first of the 2 months", "hours are skipped", "C:/Antennas/whip.t13", "PATHNAME"]
    {
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn what_the_request_sends_takes_the_place_of_the_deck_s() {
    let (request, said) =
        filled(ITURHFPROP, json!({"f107": 90, "power_w": 5, "rx_antenna": "whip"})).unwrap();
    assert!(request["sunspot_number"].is_null() && request["power_dbw"].is_null());
    assert!(request["rx_antenna"] == "whip" && !said.contains("whip.t13"));
}

#[test]
fn a_deck_that_was_typed_freely_reads_as_one_in_columns() {
    let apart = VOACAP.replace("9.5011.7015.20", "9.5 11.7 15.2");
    let joined = |gap: &str| {
        let lines = apart.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(gap));
        lines.collect::<Vec<_>>().join("\r\n")
    };
    let mut forms = ["\t", " ", "  ", "   ", "    ", "     "].map(joined).to_vec();
    forms.extend([VOACAP.to_lowercase(), VOACAP.replace("SUNSPOT     80.", "SUNSPOT       80")]);
    for text in forms {
        assert_eq!(filled(&text, json!({})), filled(VOACAP, json!({})), "{text}");
    }
}

#[test]
fn a_bad_line_is_named() {
    for (text, words) in [
        (VOACAP.replace("18.82S", "18.82 "), "CIRCUIT on line 6, which needs two places"),
        (VOACAP.replace("S     0", "S     1"), "S 0 or L 1"),
        (VOACAP.replace(" 3.00\n", "13.00\n"), "MONTH on line 4"),
        (VOACAP.replace("11.70", "11.7O"), "FREQUENCY on line 10"),
        (VOACAP.replace("SYSTEM", "SISTEM"), "no SYSTEM card"),
        (ITURHFPROP.replace("Path.L_tx.lng", "Path.L_tx.lon"), "no line Path.L_tx.lng"),
        (ITURHFPROP.replace("LONGPATH", "LONG"), "one of SHORTPATH, LONGPATH"),
        ("Dear Bob".to_owned(), "must be the text of a VOACAP deck"),
    ] {
        let message = filled(&text, json!({})).unwrap_err();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn voacap_s_own_sample_is_read() {
    let text = std::fs::read_to_string(outside_data("user_files/voacapx.dat")).unwrap();
    let (request, said) = filled(&text, json!({})).unwrap();
    assert_eq!(request["frequency_mhz"].as_array().unwrap().len(), 9);
    assert_eq!(
        [&request["power_kw"], &request["hours"], &request["tx_antenna"]["gain_dbi"]],
        [500.0, 24.0, 17.0]
    );
    assert!(said.contains("FPROB") && said.contains("swwhip.voa"), "{said}");
}
