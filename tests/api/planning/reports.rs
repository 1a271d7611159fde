//! Learning from reception reports: what it corrects, and what it must leave alone.

use serde_json::{Value, json};

use super::{first, list};
use crate::harness::{Server, assert_near, number, run, warnings, with};

const TIME: &str = "2024-03-20T12:00Z";

/// 5 mW of WSPR from Munich to Madrid.
fn circuit(changes: Value) -> Value {
    let circuit = json!({"tx": "JN58", "rx": "IN80", "time": TIME, "f107": 150, "kp": 2, "paths": false,
        "frequency_mhz": 14.1, "power_w": 0.005, "signal": "wspr"});
    with(circuit, changes)
}

const SENDERS: [&str; 8] = ["JN48", "JN49", "JN59", "JN68", "JN69", "JN57", "JO50", "JN67"];
const RECEIVERS: [&str; 6] = ["IN70", "IN71", "IN81", "IM89", "IN90", "IM79"];

/// A report for each pair of those stations, whose ids are their locators.
fn network(report: impl Fn(&str, &str) -> Value) -> Vec<Value> {
    let pairs = SENDERS.iter().flat_map(|tx| RECEIVERS.map(|rx| (tx, rx)));
    let each = pairs.map(|(tx, rx)| {
        let usual = json!({"time": TIME, "tx": tx, "rx": rx, "tx_id": tx, "rx_id": rx, "frequency_mhz": 14.1, "power_w": 0.005});
        with(usual, report(tx, rx))
    });
    each.collect()
}

fn reliability(server: &Server, changes: Value) -> f64 {
    number(&first(server, &circuit(changes))["reliability"])
}

/// A network that hears just what the planner expects, but for the one receiver that never hears.
fn expected_network(server: &Server, deaf: &str) -> Vec<Value> {
    network(|tx, rx| {
        let share =
            if rx == deaf { 0.0 } else { 0.8 * reliability(server, json!({"tx": tx, "rx": rx})) };
        json!({"chances": 20, "heard": (20.0 * share).round()})
    })
}

#[test]
fn a_network_that_hears_more_or_less_than_expected_moves_the_level_and_the_reliability_together() {
    let server = Server::start("");
    let plain = first(&server, &circuit(json!({})));
    assert!((0.3..0.8).contains(&number(&plain["reliability"])), "{plain}");
    for (heard, sign) in [(20, 1.0), (0, -1.0)] {
        let link = server.answer(
            "link",
            &circuit(json!({"reports": network(|_, _| json!({"chances": 20, "heard": heard}))})),
        );
        let row = &link["frequencies"][0];
        let gain = |name: &str| sign * (number(&row[name]) - number(&plain[name]));
        assert!(gain("reliability") > 0.1 && gain("snr_db") > 2.0, "{row}");
        assert_eq!(row["reliability_without_reports"], plain["reliability"]);
        assert_eq!(link["environment"]["reports"]["used"], 48);
        let margin_db = number(&row["snr_db"]) - number(&link["system"]["required_snr_db"]);
        assert_near(
            &row["required_power_w"],
            0.005 * 10f64.powf(-margin_db / 10.0),
            0.01 * number(&row["required_power_w"]),
        );
    }
}

#[test]
fn spots_above_the_muf_raise_it_in_every_kind_of_answer() {
    let server = Server::start("");
    let muf_mhz = number(&server.answer("link", &circuit(json!({})))["muf_mhz"]);
    let loud = json!({"frequency_mhz": 1.15 * muf_mhz, "power_w": 1, "chances": 10, "heard": 9, "snr_db": -5});
    let request = circuit(
        json!({"reports": network(|_, _| loud.clone()), "frequency_mhz": 1.15 * muf_mhz, "rx": {"lat": 40, "lon": -4}}),
    );
    let link = server.answer("link", &request);
    assert!(number(&link["muf_mhz"]) > 1.05 * muf_mhz, "{} against {muf_mhz}", link["muf_mhz"]);

    let forecast = server.answer("forecast", &with(request.clone(), json!({"hours": 1})));
    assert_eq!(forecast["hours"][0]["frequencies"], link["frequencies"]);
    let network = server.answer(
        "network",
        &with(request.clone(), json!({"rx": null, "sites": [{"at": request["rx"]}]})),
    );
    assert_eq!(network["sites"][0]["hours"][0]["frequencies"], link["frequencies"]);
    let map = server.answer(
        "coverage",
        &with(request, json!({"rx": null, "paths": null, "max_range_km": 1700, "grid_deg": 4})),
    );
    let cell =
        list(&map["cells"]).iter().find(|cell| cell["lat"] == 40.0 && cell["lon"] == -4.0).unwrap();
    // A map's MUF is placed to 3 %.
    assert_near(&cell["muf_mhz"], number(&link["muf_mhz"]), 0.035 * muf_mhz);
    assert!(
        [forecast, network, map]
            .iter()
            .all(|answer| answer["environment"]["reports"]["used"] == 48)
    );
}

#[test]
fn a_deaf_receiver_is_deaf_only_by_name() {
    let server = Server::start("");
    let [sound, deaf] = ["", "IN81"].map(|deaf| expected_network(&server, deaf));
    let neighbour = reliability(&server, json!({"reports": sound}));
    assert!((reliability(&server, json!({"reports": deaf})) - neighbour).abs() < 0.05);
    let link = server.answer("link", &circuit(json!({"reports": deaf, "rx_id": "in81"})));
    assert!(number(&link["frequencies"][0]["reliability"]) < neighbour - 0.3, "{link}");
    assert!(number(&link["environment"]["reports"]["stations"][0]["offset_db"]) < -8.0);
}

#[test]
fn an_antenna_that_was_learnt_does_not_count_twice() {
    let server = Server::start("");
    let reports = expected_network(&server, "");
    let snr_db = |gain_dbi: f64| {
        let antenna = json!({"type": "fixed", "gain_dbi": gain_dbi});
        number(
            &first(
                &server,
                &circuit(json!({"reports": reports, "rx_id": "IN81", "rx_antenna": antenna})),
            )["snr_db"],
        )
    };
    assert!((0.0..4.0).contains(&(snr_db(10.0) - snr_db(0.0))));
}

#[test]
fn far_from_any_report_nothing_changes_and_their_order_never_does() {
    let server = Server::start("");
    let mut reports = network(|_, _| json!({"chances": 20, "heard": 0}));
    for far in [
        json!({"tx": "QF56", "rx": "RF73", "time": "2024-03-20T02:00Z"}),
        json!({"tx": "QF56", "rx": "RF73", "frequency_mhz": 7.1}),
        json!({"time": "2024-04-20T12:00Z"}),
        json!({"frequency_mhz": 3.6, "power_w": 1000}),
    ] {
        let row = first(&server, &circuit(with(far.clone(), json!({"reports": reports}))));
        assert_near(&row["reliability"], number(&row["reliability_without_reports"]), 0.01);
    }
    let late =
        server.answer("link", &circuit(json!({"time": "2024-04-20T12:00Z", "reports": reports})));
    assert_eq!(warnings(&late, "reports_far").len(), 1);

    reports.iter_mut().enumerate().for_each(|(index, report)| report["heard"] = json!(index % 7));
    let forwards = server.answer("link", &circuit(json!({"reports": reports})));
    reports.reverse();
    assert_eq!(server.answer("link", &circuit(json!({"reports": reports}))), forwards);
}

#[test]
fn chances_are_inferred_from_a_network_of_spots_but_not_from_one_log() {
    let server = Server::start("");
    let spots = |heard: &dyn Fn(usize, usize) -> bool| -> Vec<Value> {
        let all = network(|_, _| json!({"snr_db": -24}));
        let kept = all
            .into_iter()
            .enumerate()
            .filter(|(index, _)| heard(index / RECEIVERS.len(), index % RECEIVERS.len()));
        kept.map(|(_, spot)| spot).collect()
    };
    let used = |reports: Vec<Value>| {
        server.answer("link", &circuit(json!({"reports": reports})))["environment"]["reports"]
            .take()
    };
    let half = used(spots(&|tx, rx| (tx + rx) % 2 == 0));
    assert_eq!((&half["used"], &half["path_hours"]), (&json!(24), &json!(48)));
    let log = used(spots(&|tx, rx| rx == 0 && tx < 5));
    assert_eq!((&log["used"], &log["path_hours"]), (&json!(5), &json!(5)));
}

#[test]
fn a_log_of_the_peaks_alone_does_not_flatter_the_sky() {
    let server = Server::start("");
    // So weak that the median is well under the threshold, and only the best tenth is logged.
    let weak = json!({"power_w": 0.0002});
    let plain = first(&server, &circuit(weak.clone()));
    assert!((0.03..0.3).contains(&number(&plain["reliability"])), "{plain}");
    let snrs_db = [-27.5, -27.0, -26.0, -25.0, -24.0, -23.0, -21.5, -19.0];
    let log = SENDERS.iter().zip(snrs_db).map(|(tx, snr_db)| {
        json!({"time": TIME, "tx": tx, "rx": "IN80", "tx_id": tx, "rx_id": "ME", "frequency_mhz": 14.1, "power_w": 0.0002, "snr_db": snr_db})
    });
    let row = first(&server, &circuit(with(weak, json!({"reports": log.collect::<Vec<_>>()}))));
    assert_near(&row["reliability"], number(&plain["reliability"]), 0.05);
}

#[test]
fn what_is_left_out_or_unknown_is_named() {
    let server = Server::start("");
    let mut reports = network(|_, _| json!({"snr_db": -20}));
    reports.extend([reports[0].clone(), with(reports[1].clone(), json!({"frequency_mhz": 0.475}))]);
    let link = server.answer("link", &circuit(json!({"reports": reports, "tx_id": "NOBODY"})));
    let used = &link["environment"]["reports"];
    assert_eq!(
        (&used["used"], &used["rejected_count"], list(&used["rejected"]).len()),
        (&json!(48), &json!(2), 2)
    );
    assert_eq!(warnings(&link, "reports_rejected").len(), 2);
    assert!(warnings(&link, "unused_field")[0].contains("tx_id"), "{}", link["warnings"]);
}

#[test]
fn a_file_serves_the_server_and_the_command_until_a_request_brings_its_own() {
    let rows = network(|_, _| json!({}))
        .into_iter()
        .map(|one| format!("{TIME},{},{},14.1,0.005,20,20\n", one["tx"], one["rx"]));
    let text =
        "time,tx,rx,frequency_mhz,power_w,chances,heard\n".to_owned() + &rows.collect::<String>();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &text).unwrap();
    let path = file.path().to_str().unwrap();
    let server = Server::start(&format!("--reports {path}"));

    let row = first(&server, &circuit(json!({})));
    assert!(
        number(&row["reliability"]) > number(&row["reliability_without_reports"]) + 0.1,
        "{row}"
    );
    assert_eq!(first(&server, &circuit(json!({"reports": text}))), row);
    let command = run(&["link", "-", "--reports", path], circuit(json!({})).to_string());
    assert_eq!(serde_json::from_slice::<Value>(&command.stdout).unwrap()["frequencies"][0], row);
    let without = first(&server, &circuit(json!({"reports": []})));
    assert_eq!(
        (&without["reliability"], without.get("reliability_without_reports")),
        (&row["reliability_without_reports"], None)
    );
}
