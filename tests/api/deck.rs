//! Card decks over HTTP and on the command line.

use serde_json::json;

use crate::harness::{Server, run, warnings};

const DECK: &str = include_str!("../../examples/gravity_wave.deck");

#[test]
fn models_are_named_in_the_query_the_body_or_the_flags() {
    let server = Server::start("");
    let by_query = server.send("POST /v1/deck?field=cubey&index=sen_wyller", &[], DECK).ok().json();
    assert_eq!(by_query["runs"][0]["models"]["field"], "CUBEY");
    assert!(warnings(&by_query, "models_assumed")[0].contains("CHAPX"));
    let body = json!({"deck": DECK, "field": "CUBEY", "index": "sen_wyller"});
    assert_eq!(server.answer("deck", &body), by_query);
    let printed = run(&["deck", "--field", "CUBEY", "--index", "sen_wyller"], DECK).stdout;
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&printed).unwrap(), by_query);

    server
        .send("POST /v1/deck?field=NONE", &[], body.to_string())
        .assert_problem(422, "field", "keep one");
    server.send("POST /v1/deck?density=CHAP", &[], DECK).assert_problem(422, "density", "CHAPX");
    server.send("POST /v1/deck?field=IGRF", &[], DECK).assert_problem(422, "field", "AKPMODEL");
}

#[test]
fn the_text_forms_and_a_bad_card() {
    let server = Server::start("");
    let text = |format: &str| {
        server.send(&format!("POST /v1/deck?format={format}"), &[], DECK).ok().text()
    };
    assert!(text("listing").contains("GRND REF"));
    assert!(text("raysets").lines().all(|record| record.len() == 80));
    let bad = DECK.replace("51.5", "51,5");
    server.send("POST /v1/deck", &[], bad).assert_problem(400, "deck", "line 3, columns 4-17");
}

#[test]
fn the_input_of_another_program_is_told_what_it_is() {
    let server = Server::start("");
    let voacap = "MONTH      2024 3.00\nCIRCUIT   41.50N    73.00W    51.50N     1.00W\nEXECUTE\n";
    let iturhfprop = "PathName \"Test\"\r\nPath.L_tx.lat 41.5\r\nPath.SSN 100\r\n";
    for (text, name) in [(voacap, "VOACAP"), (iturhfprop, "ITURHFProp")] {
        server.send("POST /v1/deck", &[], text).assert_problem(400, "deck", name);
        server.post("deck", &json!({"deck": text})).assert_problem(400, "deck", "/v1/forecast");
    }
}

#[test]
fn a_voacap_deck_runs_as_its_forecast_and_the_command_finds_its_antennas() {
    let server = Server::start("");
    let deck = include_str!("../../examples/voacap.dat").replace("   15   20", "   15   15");
    let by_hand = json!({"tx": "18.82S 47.62E", "rx": "1.29S 36.82E", "time": "2014-03-15T15:00Z",
        "hours": 1, "sunspot_number": 80, "frequency_mhz": [9.5, 11.7, 15.2], "power_w": "250 kW",
        "noise": -150, "min_elevation_deg": 3, "required_reliability": 0.9,
        "signal": {"required_snr_dbhz": 67}, "rx_antenna": {"type": "fixed", "gain_dbi": -3},
        "tx_antenna": {"type": "curtain", "designation": "HR 4/2/0.5", "design_mhz": 12, "bearing_deg": 328}});
    let frequencies = |answer: &serde_json::Value| answer["hours"][0]["frequencies"].clone();
    let as_text = server.send("POST /v1/forecast", &[], &deck).ok().json();
    assert_eq!(frequencies(&as_text), frequencies(&server.answer("forecast", &by_hand)));
    assert!(warnings(&as_text, "deck_not_honoured").concat().contains("METHOD"));

    let beam = include_str!("../data/antennas/beam.11");
    let deck = deck.replace("default/ccir.005", "samples\\beam.11");
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("voacapx.dat");
    std::fs::write(&path, &deck).unwrap();
    std::fs::write(folder.path().join("beam.11"), beam).unwrap();
    let printed =
        serde_json::from_slice(&run(&["forecast", path.to_str().unwrap()], "").stdout).unwrap();
    let sent = server
        .answer("forecast", &json!({"deck": deck, "tx_antenna": {"type": "file", "text": beam}}));
    assert_eq!(frequencies(&printed), frequencies(&sent));
    let alone = server.answer("forecast", &json!({"deck": deck}));
    assert!(warnings(&alone, "deck_not_honoured").concat().contains("beam.11"));
}
