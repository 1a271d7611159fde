//! `hfray validate`, and the predictions that the calibration stands on.

use serde_json::{Value, json};

use super::{first, list, regional};
use crate::harness::{Server, assert_near, number, run, with};

fn scores(flags: &[&str], table: impl AsRef<[u8]>) -> Value {
    let output = run(&[&["validate", "-", "--format", "json"], flags].concat(), table);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn validation_scores_every_row_as_the_link_predicts_it() {
    let link = first(
        &Server::start(""),
        &regional(
            json!({"time": "1990-06-15T12:00Z", "f107": null, "sunspot_number": 120, "power_w": 1000}),
        ),
    );
    let field_dbuvm = number(&link["field_strength_dbuvm"]);
    let row = |error_db: f64| {
        format!("48,11,40,-3,14.1,1990,6,120,12,{},{}\n", field_dbuvm - error_db, field_dbuvm + 1.0)
    };
    let table = format!(
        "tx_lat,tx_lon,rx_lat,rx_lon,freq_mhz,year,month,r12,hour_ut,field_dbuvm,p533_dbuvm\n{}{}",
        row(7.0),
        row(-1.0)
    );
    let scores = scores(&[], table);
    let all = &scores["bands"][1];
    assert_eq!((&all["distance_km"], &all["rows"]), (&json!("all"), &json!(2)));
    assert_near(&all["hfray"]["bias_db"], 3.0, 0.01);
    assert_near(&all["hfray"]["sd_db"], 4.0, 0.01);
    assert_near(&all["p533"]["rms_db"], 32f64.sqrt(), 0.01);
    // Errors of 7 and −1 dB against 8 and 0, on one circuit.
    assert_near(&scores["less_p533"]["rms_db"], 5.0 - 32f64.sqrt(), 0.01);
}

#[test]
fn reception_reports_are_scored_by_the_reliability_of_the_link() {
    let request = json!({"frequency_mhz": [16.1, 45], "power_dbm": 30, "signal": {"required_snr_db": -20, "bandwidth_hz": 2500}});
    let link = Server::start("").answer("link", &regional(request));
    let [open, closed] = [0, 1].map(|row| number(&link["frequencies"][row]["reliability"]));
    // Semicolons and decimal commas, as a spreadsheet saves them.
    let row = |frequency: &str, heard: u8| {
        format!("Home;2024-03-20T12:00Z;48;11;40;-3;{frequency};30;{heard},0;150;2\n")
    };
    let table = "set;time_utc;tx_lat;tx_lon;rx_lat;rx_lon;freq_mhz;power_dbm;heard;f107;kp\n"
        .to_owned()
        + &[row("16,100", 1), row("16,100", 1), row("16,100", 0), row("45", 0)].concat();
    let set = &scores(&["--required-snr-db", "home=-20"], &table)["sets"][0];
    let scale = (2.0 * open / (3.0 * open * open + closed * closed)).min(1.0);
    let squares =
        2.0 * (scale * open - 1.0).powi(2) + (scale * open).powi(2) + (scale * closed).powi(2);
    assert_near(&set["skill"], 1.0 - squares / 4.0 / 0.25, 0.002);
    assert_near(&set["closing_ratio"], closed / open, 0.002);
    assert_eq!(set["measured_closing_ratio"], 0.0);

    let refusal = run(&["validate", "-", "--required-snr-db", "hom=-20"], table).stderr;
    assert!(String::from_utf8(refusal).unwrap().contains("\"hom\""));
}

/// If this fails, a change has moved the predictions. Fit the constants again (examples/calibrate.rs),
/// bring docs/accuracy.md up to date, and write the table anew with `HFRAY_WRITE_PREDICTIONS=1`.
#[test]
fn the_predictions_are_those_that_were_calibrated() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/calibrated_predictions.json");
    let (server, is_writing) =
        (Server::start(""), std::env::var_os("HFRAY_WRITE_PREDICTIONS").is_some());
    let cases: Vec<Value> = serde_json::from_str(&std::fs::read_to_string(file).unwrap()).unwrap();
    let mut lines = Vec::new();
    for mut case in cases {
        let link = server.answer("link", &with(case["request"].clone(), json!({"paths": false})));
        // Ten times what another processor's rounding does to them.
        for (name, tolerance) in [("field_strength_dbuvm", 0.2), ("reliability", 0.01)] {
            let now: Vec<&Value> =
                list(&link["frequencies"]).iter().map(|row| &row[name]).collect();
            if is_writing {
                case[name] = json!(now);
            }
            assert_eq!(now.len(), list(&case[name]).len());
            for (now, then) in now.into_iter().zip(list(&case[name])) {
                assert!(
                    (number(now) - number(then)).abs() <= tolerance,
                    "{name} is {now} in {case}"
                );
            }
        }
        lines.push(case.to_string());
    }
    if is_writing {
        std::fs::write(file, format!("[\n{}\n]\n", lines.join(",\n"))).unwrap();
    }
}

fn measured(name: &str) -> String {
    format!("{}/{name}", std::env::var("HFRAY_REFERENCE_DIR").unwrap())
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn field_strengths_are_nearer_the_data_bank_than_those_of_p533() {
    // Every fifth row keeps the test short.
    let table = std::fs::read_to_string(measured("measured/d1_train.csv")).unwrap();
    let scores = scores(&[], table.split_inclusive('\n').step_by(5).collect::<String>());
    assert!(number(&list(&scores["bands"]).last().unwrap()["hfray"]["rms_db"]) <= 8.6, "{scores}");
    assert!(number(&scores["less_p533"]["interval_db"][1]) < 0.0, "{scores}");
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn reliability_foretells_what_wspr_heard() {
    let indices = measured("space_weather/celestrak_SW-All.csv");
    let table = std::fs::read(measured("measured/wspr_hours_train.csv")).unwrap();
    let scores = scores(&["--space-weather", &indices, "--required-snr-db", "atlanta=-20"], table);
    let (atlanta, perth) = (&scores["sets"][0], &scores["sets"][1]);
    // The skills of version 0.2.
    assert!(number(&atlanta["skill"]) >= 0.089 && number(&perth["skill"]) >= 0.438, "{scores}");
    assert_near(&atlanta["closing_ratio"], number(&atlanta["measured_closing_ratio"]), 0.15);
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn bands_close_in_march_and_stay_open_in_july() {
    let indices = measured("space_weather/celestrak_SW-All.csv");
    let score = |name: &str, required_snr_db: &str| {
        let table = std::fs::read(measured(&format!("measured/{name}_train.csv"))).unwrap();
        scores(&["--space-weather", &indices, "--required-snr-db", required_snr_db], table)["sets"]
            [0]
        .take()
    };
    let (march, july) = (score("wspr_march_2014", "-28"), score("rbn_july_2020", "-2"));
    assert!(number(&march["skill"]) >= 0.18 && number(&march["closing_ratio"]) <= 0.2, "{march}");
    assert!(number(&july["skill"]) >= 0.195 && number(&july["closing_ratio"]) >= 0.45, "{july}");
    let colorado = score("wspr_colorado_2025", "-28");
    assert!(number(&colorado["skill"]) >= 0.545, "{colorado}");
    assert_near(&colorado["disturbed_snr_error_db"], 0.0, 5.0);
}

/// The gains in skill with no station named, with the receiver, and with both.
fn gains(name: &str, flags: &[&str]) -> [f64; 3] {
    let indices = measured("space_weather/celestrak_SW-All.csv");
    let table = std::fs::read(measured(&format!("measured/{name}_train.csv"))).unwrap();
    let set = scores(&[&["--space-weather", &indices], flags].concat(), table)["sets"][0].take();
    ["skill", "skill_receiver_named", "skill_both_named"]
        .map(|way| number(&set[way]) - number(&set["skill_without_reports"]))
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn the_spots_of_other_senders_foretell_what_was_heard_even_with_wild_ones() {
    let spots = measured("measured/wspr_march_2014_spots_train.csv");
    let sound = gains("wspr_march_2014", &["--leave-out", "--reports", &spots]);
    assert!(sound[0] >= 0.08 && sound[1] >= 0.12, "{sound:?}");

    // One spot in twenty gets a sender anywhere, with any SNR.
    let (text, mut random) =
        (std::fs::read_to_string(spots).unwrap(), fastrand::Rng::with_seed(20));
    let rows = text.lines().enumerate().map(|(index, line)| {
        let mut cells: Vec<String> = line.split(',').map(str::to_owned).collect();
        if index % 20 == 19 {
            [cells[3], cells[4], cells[9]] =
                [random.i32(-80..80), random.i32(-180..180), random.i32(-30..20)]
                    .map(|value| value.to_string());
        }
        cells.join(",") + "\n"
    });
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, rows.collect::<String>()).unwrap();
    let wild =
        gains("wspr_march_2014", &["--leave-out", "--reports", file.path().to_str().unwrap()]);
    println!("{sound:?} and, with wild spots, {wild:?}");
    assert!(wild[0] >= 0.8 * sound[0] && wild[1] >= 0.8 * sound[1], "{wild:?} against {sound:?}");
}
