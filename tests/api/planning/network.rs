//! One station against many sites.

use serde_json::{Value, json};

use super::{list, regional};
use crate::harness::{Server, number, run, warnings, with};

fn network(sites: Value) -> Value {
    let mut request =
        regional(json!({"rx": null, "frequency_mhz": [7.1, 14.1], "signal": "cw", "hours": 2}));
    request["sites"] = sites;
    request
}

#[test]
fn each_site_is_its_own_forecast_and_the_best_comes_first() {
    let server = Server::start("");
    let sites = json!([
        {"name": "far", "at": "QF56"},
        {"name": "near", "at": "JO31", "frequency_khz": [3600, 7100], "antenna": "dipole", "noise": "city"},
        {"at": {"lat": 40, "lon": -3, "height_km": 10}, "signal": "ssb"}
    ]);
    let answer = server.answer("network", &network(sites));
    let ranked = list(&answer["sites"]);
    assert_eq!(ranked.iter().map(|site| &site["name"]).collect::<Vec<_>>(), ["near", "3", "far"]);
    let alone = [
        json!({"rx": "JO31", "frequency_mhz": [3.6, 7.1], "rx_antenna": "dipole", "noise": "city"}),
        json!({"rx": {"lat": 40, "lon": -3, "height_km": 10}, "signal": "ssb"}),
        json!({"rx": "QF56"}),
    ];
    for (site, changes) in ranked.iter().zip(alone) {
        let request =
            with(with(network(Value::Null), json!({"paths": false, "sites": null})), changes);
        assert_eq!(site["hours"], server.answer("forecast", &request)["hours"]);
        let rows = list(&site["hours"]).iter().flat_map(|hour| list(&hour["frequencies"]));
        assert_eq!(
            number(&site["reliability"]),
            rows.map(|row| number(&row["reliability"])).fold(0.0, f64::max)
        );
    }
}

#[test]
fn a_mistyped_row_is_reported_and_the_rest_are_answered() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("sites.csv");
    let table = "\u{feff}Our gateways\r\nName;Locator;Frequency\r\nKöln;JO30;7,100\r\nlost;ZZ99;7,1\r\nKöln;JO30;14,1\r\n";
    std::fs::write(&file, table.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
        .unwrap();
    let request = regional(json!({"rx": null, "frequency_mhz": null})).to_string();
    let answer: Value = serde_json::from_slice(
        &run(&["network", "--sites", file.to_str().unwrap()], request).stdout,
    )
    .unwrap();
    assert!(warnings(&answer, "site_row_skipped")[0].contains("line 4"), "{answer}");
    let site = &answer["sites"][0];
    assert_eq!((list(&answer["sites"]).len(), &site["name"]), (1, &json!("Köln")));
    let rows = list(&site["hours"][0]["frequencies"]);
    assert_eq!(
        rows.iter().map(|row| number(&row["frequency_mhz"])).collect::<Vec<_>>(),
        [7.1, 14.1]
    );
}

#[test]
fn each_channel_of_a_list_has_its_own_mode_and_a_blank_one_the_request_s() {
    let server = Server::start("");
    let sites = |list: Value| {
        server.answer("network", &with(network(list), json!({"hours": 1})))["sites"].take()
    };
    let table =
        "name,locator,frequency,Mode(s)\nGW,JO31,3590,VARA\nGW,JO31,7105,SSB\nGW,JO31,10100,\n";
    let listed = sites(table.into());
    assert_eq!((list(&listed).len(), list(&listed[0]["other_signals"]).len()), (1, 2));
    let rows = &listed[0]["hours"][0]["frequencies"];
    for (index, (mhz, signal)) in
        [(3.59, "vara"), (7.105, "ssb"), (10.1, "cw")].into_iter().enumerate()
    {
        let alone = sites(json!([{"at": "JO31", "frequency_mhz": mhz, "signal": signal}]));
        assert_eq!(rows[index], alone[0]["hours"][0]["frequencies"][0], "{signal}");
    }
    let best = list(rows).iter().map(|row| number(&row["reliability"])).fold(0.0, f64::max);
    assert_eq!(number(&listed[0]["reliability"]), best);
}

#[test]
fn names_stay_text_in_every_format() {
    let server = Server::start("");
    let request =
        network(json!([{"name": "=1+1", "at": "JO31"}, {"name": "<b>a,\"b\"</b>", "at": "QF56"}]));
    let text =
        |format: &str| server.post(&format!("network?format={format}"), &request).ok().text();
    let table = text("csv");
    let names: Vec<String> = csv::Reader::from_reader(table.as_bytes())
        .records()
        .map(|row| row.unwrap()[1].to_owned())
        .collect();
    assert_eq!((names.len(), &*names[0], &*names[7]), (8, "'=1+1", "<b>a,\"b\"</b>"));
    let picture = text("svg");
    assert!(picture.contains("&lt;b&gt;") && !picture.contains("<b>"));
    let map: Value = serde_json::from_str(&text("geojson")).unwrap();
    assert_eq!(
        map["features"][0]["geometry"],
        json!({"type": "Point", "coordinates": [7.0, 51.5]})
    );
    assert_eq!(map["features"][0]["properties"]["name"], "=1+1");
}

#[test]
fn a_bad_site_is_named_by_its_index() {
    let server = Server::start("");
    for (second, field, words) in [
        (json!({"at": "ZZ99"}), "sites[1].at", "locator"),
        (json!({"at": "JO31", "frequency_mhz": 7100}), "sites[1].frequency_mhz", "kHz"),
        (json!({"at": "JO31", "antenna": "yaggi"}), "sites[1].antenna", "yagi"),
        (
            json!({"at": "JO31", "antenna": "yagi", "rx_antenna": "yagi"}),
            "sites[1].rx_antenna",
            "not both",
        ),
        (json!({"at": "JO31", "nme": "x"}), "sites[1].nme", "name"),
    ] {
        server
            .post("network", &network(json!([{"at": "IO91"}, second])))
            .assert_problem(422, field, words);
    }
    server.post("network", &network(json!([]))).assert_problem(422, "sites", "at least one");
    let many = with(network(json!(vec![json!({"at": "IO91"}); 400])), json!({"hours": 168}));
    server.post("network", &many).assert_problem(422, "sites", "--max-rays");
}
