//! A station's own report, from logs that are made from the planner's own levels.

use std::fmt::Write;

use serde_json::{Value, json};

use super::list;
use crate::harness::{Server, assert_near, number, run, warnings, with};

/// Stations to the west, the north and the south-east of Munich.
const OTHERS: [[&str; 6]; 3] = [
    ["IN87", "IN88", "IN97", "IN98", "IN78", "IN77"],
    ["JO58", "JO59", "JO69", "JP50", "JP60", "JO49"],
    ["KN00", "KN10", "KM19", "KM18", "KN20", "KM29"],
];
const DIRECTIONS: [&str; 3] = ["west", "north", "south-east"];

fn request(changes: Value) -> Value {
    with(json!({"f107": 150, "kp": 2}), changes)
}

/// The log of a station in Munich that has this antenna and 1 kW. `off_db` gives its offset for a role,
/// a frequency and a direction.
fn log(server: &Server, id: &str, antenna: &Value, off_db: fn(&str, f64, &str) -> f64) -> String {
    let mut log = "time,tx_id,tx,rx_id,rx,frequency_mhz,power_w,snr_db\n".to_owned();
    for (direction, others) in DIRECTIONS.into_iter().zip(OTHERS) {
        for (day, other) in (10..).zip(others) {
            // The six days are the middles of six equally likely parts of the month.
            let share = (f64::from(day) - 9.5) / 6.0;
            let time = format!("2024-03-{day}T12:00Z");
            for (role, [(tx_id, tx), (rx_id, rx)]) in
                [("tx", [(id, "JN58"), (other, other)]), ("rx", [(other, other), (id, "JN58")])]
            {
                let link = json!({"tx": tx, "rx": rx, "time": time, "frequency_mhz": [10.1, 14.1],
                    "paths": false, "power_w": 1000, "signal": "wspr", "required_reliability": share,
                    format!("{role}_antenna"): antenna});
                let link = server.answer("link", &request(link));
                for row in list(&link["frequencies"]) {
                    let mhz = number(&row["frequency_mhz"]);
                    let margin_db = 10.0 * (1000.0 / number(&row["required_power_w"])).log10();
                    let snr_db = number(&link["system"]["required_snr_db"])
                        + margin_db
                        + off_db(role, mhz, direction);
                    writeln!(log, "{time},{tx_id},{tx},{rx_id},{rx},{mhz},1000,{snr_db}").unwrap();
                }
            }
        }
    }
    log
}

fn offset<'a>(answer: &'a Value, role: &str, part: &Value) -> &'a Value {
    let is_part = |one: &&Value| {
        one["role"] == role
            && ["frequency_mhz", "direction"].iter().all(|key| one[key] == part[key])
    };
    list(&answer["offsets"]).iter().find(is_part).unwrap()
}

#[test]
fn a_station_is_compared_with_the_antenna_that_it_is_said_to_have() {
    let (server, beam) = (Server::start(""), json!({"type": "yagi", "height_m": 15}));
    let reports = log(&server, "DL1ABC", &beam, |_, _, _| 0.0);
    let ask =
        |changes| server.answer("station", &with(request(json!({"reports": reports})), changes));
    let (stated, unstated) = (ask(json!({"antenna": beam})), ask(json!({})));
    assert_eq!((&stated["id"], &stated["verdict"]), (&json!("DL1ABC"), &json!("working")));
    assert!(stated["summary"].as_str().unwrap().starts_with("Yes: sending is "), "{stated}");
    let whole_db = |answer: &Value, role| number(&offset(answer, role, &json!({}))["offset_db"]);
    for role in ["tx", "rx"] {
        assert!(whole_db(&stated, role).abs() < 2.0 && whole_db(&unstated, role) > 5.0, "{stated}");
        let whole = offset(&stated, role, &json!({}));
        assert_eq!([&whole["spots"], &whole["stations"], &whole["days"]], [36, 18, 6]);
    }
    let noisy = ask(json!({"antenna": beam, "noise": "city"}));
    assert_eq!(whole_db(&noisy, "tx"), whole_db(&stated, "tx"));
    assert!(whole_db(&noisy, "rx") > whole_db(&stated, "rx") + 2.0);
    assert_eq!(offset(&ask(json!({"id": "in87"})), "tx", &json!({}))["spots"], 2);
}

#[test]
fn a_fault_is_found_in_its_own_role_band_and_direction() {
    let server = Server::start("");
    let ask = |off_db| {
        let reports = log(&server, "DL1ABC", &Value::Null, off_db);
        let answer = server.answer("station", &request(json!({"reports": reports})));
        (answer["summary"].as_str().unwrap().to_owned(), answer)
    };
    let (summary, answer) = ask(|role, mhz, direction| {
        let is_weak = if role == "tx" { mhz > 14.0 } else { direction == "north" };
        if is_weak { -30.0 } else { 3.0 }
    });
    assert!(summary.starts_with("Not everywhere: "), "{summary}");
    assert!(summary.ends_with("sending is weak on 14.1 MHz; receiving is weak to the north."));
    for (role, part, true_db) in [
        ("tx", json!({"frequency_mhz": 14.1}), -30.0),
        ("tx", json!({"frequency_mhz": 10.1, "direction": "west"}), 3.0),
        ("rx", json!({"direction": "north"}), -30.0),
        ("rx", json!({"direction": "south-east"}), 3.0),
    ] {
        assert_near(&offset(&answer, role, &part)["offset_db"], true_db, 3.0);
    }
    assert!(ask(|_, _, _| -30.0).0.starts_with("No: "));
    assert!(
        ask(|role, _, _| if role == "rx" { -30.0 } else { 0.0 }).0.starts_with("Only one way: ")
    );
}

fn spot(changes: Value) -> Value {
    let spot = json!({"time": "2024-03-20T12:00Z", "tx": "JN58", "rx": "IN80", "tx_id": "DL1ABC",
        "frequency_mhz": 14.1, "snr_db": 5});
    with(spot, changes)
}

#[test]
fn what_the_report_assumes_or_lacks_is_said() {
    let server = Server::start("");
    let usual = request(json!({"id": "DL1ABC", "reports": [spot(json!({}))]}));
    let ask = |changes| server.post("station", &with(usual.clone(), changes));
    let [assumed, stated] = [json!({}), json!({"power_w": 500})].map(|more| ask(more).ok().json());
    assert_eq!(warnings(&assumed, "power_defaulted").len(), 1);
    assert_eq!((&stated["warnings"], &stated["verdict"]), (&json!([]), &json!("unsure")));
    assert!(
        number(&assumed["offsets"][0]["offset_db"])
            > number(&stated["offsets"][0]["offset_db"]) + 5.0
    );

    let years = json!([spot(json!({})), spot(json!({"time": "2019-03-20T12:00Z"}))]);
    let held = ask(json!({"reports": years, "noise": "city", "rx": "IO91"})).ok().json();
    assert!(warnings(&held, "reports_flux_held")[0].contains("--space-weather"));
    assert_eq!(warnings(&held, "unused_field").len(), 2);
    for (changes, field, words) in [
        (json!({"reports": null}), "reports", "--reports"),
        (json!({"f107": null}), "f107", "--space-weather"),
        (json!({"id": "G4XYZ"}), "id", "none of the usable reports"),
        (json!({"reports": [spot(json!({"snr_db": null}))]}), "reports", "SNR"),
        (json!({"id": null, "reports": [spot(json!({"rx": "JN58"}))]}), "reports", "50 km"),
        (json!({"power_w": 0}), "power_w", ""),
    ] {
        ask(changes).assert_problem(422, field, words);
    }
}

#[test]
fn a_call_sign_stays_text_and_out_of_the_log() {
    const CALL: &str = "=1+<B>&SECRET";
    let server = Server::start("");
    let reports = log(&Server::start(""), CALL, &Value::Null, |_, _, _| 0.0);
    let body = request(json!({"reports": reports}));
    let [csv, svg] = ["csv", "svg"]
        .map(|form| server.post(&format!("station?format={form}"), &body).ok().text());
    assert!(csv.lines().count() == 25 && csv.lines().skip(1).all(|row| row.starts_with("'=1+<B>")));
    assert!(svg.contains("=1+&lt;B&gt;&amp;SECRET") && !svg.contains("<B>"), "{svg}");
    assert_eq!(server.post("station", &with(body, json!({"id": "SECRET"}))).status, 422);
    let mut requests = 0;
    while requests < 3 {
        let line = server.logged("");
        assert!(!line.to_string().contains("SECRET"), "{line}");
        requests += usize::from(line["route"] == "/v1/station");
    }

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, reports).unwrap();
    let arguments = ["station", "-f", "csv", "--reports", file.path().to_str().unwrap()];
    assert_eq!(run(&arguments, request(json!({})).to_string()).stdout, csv.as_bytes());
}
