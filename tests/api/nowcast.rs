//! Soundings, flares and protons in requests, and the scoring of ionosonde records.

use std::fmt::Write;

use serde_json::{Value, json};

use crate::harness::{Server, assert_near, fan, hfray, number, run, scene, warnings, with};
use crate::hlism::database;

const NOW: &str = "1991-07-15T18:00:00Z";

fn profile(changes: Value) -> Value {
    with(json!({"at": "EN50", "time": NOW, "f107": 200, "kp": 2, "height_km": 300}), changes)
}

fn sounding(at: &str, fof2_mhz: f64) -> Value {
    json!({"at": at, "time": NOW, "fof2_mhz": fof2_mhz})
}

fn decile_ratio(answer: &Value) -> f64 {
    number(&answer["fof2_upper_decile_mhz"]) / number(&answer["fof2_lower_decile_mhz"])
}

#[test]
fn soundings_correct_a_profile_narrow_its_deciles_and_are_accounted_for() {
    let server = Server::start("");
    let plain = server.answer("profile", &profile(json!({})));
    assert!(plain["environment"].get("observations").is_none());
    let observations = json!([
        sounding("EN50", 9.0),
        sounding("EN90", 24.0),
        {"at": "EM55", "time": "1991-07-15T16:30Z", "fof2_mhz": 9.1, "hmf2_km": 900},
        {"at": "EN50", "time": "1991-06-15T18:00Z", "fof2_mhz": 5},
        sounding("EN50", 9.0),
    ]);
    let answer = server.answer("profile", &profile(json!({"observations": observations})));
    assert!(number(&plain["fof2_mhz"]) < 8.0);
    assert_near(&answer["fof2_mhz"], 9.0, 0.2);
    assert!(decile_ratio(&answer).ln() < 0.4 * decile_ratio(&plain).ln());

    let account = &answer["environment"]["observations"];
    assert_eq!((&account["used"], &account["rejected_count"]), (&json!(2), &json!(4)));
    assert_eq!((&account["newest_age_h"], &account["oldest_age_h"]), (&json!(0.0), &json!(1.5)));
    let rejected = account["rejected"].as_array().unwrap().iter();
    let why: Vec<Value> = rejected.map(|one| json!([one["index"], one["code"]])).collect();
    assert_eq!(
        json!(why),
        json!([[2, "wild_height"], [1, "wild_fof2"], [3, "too_old"], [4, "duplicate"]])
    );
    assert_eq!(warnings(&answer, "observations_rejected").len(), 1);
}

#[test]
fn the_id_follows_observations_and_events_on_any_replica() {
    let (server, replica) = (Server::start(""), Server::start(""));
    let trace = |server: &Server, changes| {
        server.answer("trace", &with(fan(json!({"points": false})), changes))
    };
    let (a, b) = (sounding("EN55", 9.0), sounding("EN59", 8.0));
    let changes = [
        json!({}),
        json!({"observations": [a, b]}),
        json!({"observations": [a, sounding("EN59", 8.1)]}),
        json!({"xray_w_m2": "X2.2"}),
        json!({"protons_pfu": 100}),
    ];
    let answers = changes.map(|changes| trace(&server, changes));
    let id = |answer: &Value| answer["environment"]["id"].clone();
    for (i, answer) in answers.iter().enumerate() {
        assert!(
            answers[..i]
                .iter()
                .all(|other| id(other) != id(answer) && other["rays"] != answer["rays"]),
            "{i}"
        );
    }
    assert_eq!(id(&trace(&replica, json!({"observations": [b, a]}))), id(&answers[1]));
    assert_eq!(id(&trace(&replica, json!({"xray_w_m2": 2.2e-4}))), id(&answers[3]));
    assert_eq!(id(&trace(&server, json!({"observations": []}))), id(&answers[0]));
    let by_id = server.answer("profile", &json!({"at": "EN55", "environment_id": id(&answers[1])}));
    assert_eq!(by_id["environment"]["observations"]["used"], 2);
    assert_near(&by_id["fof2_mhz"], 9.0, 0.5);
}

#[test]
fn a_bad_observation_or_event_is_refused_by_name() {
    let server = Server::start("");
    let second = |changes| json!({"observations": [sounding("EN50", 7.0), with(sounding("EN90", 7.0), changes)]});
    for (changes, field, words) in [
        (second(json!({"fof2_mhz": 7000})), "observations[1].fof2_mhz", "0.1 to 50"),
        (second(json!({"fof2_mhz": null})), "observations[1]", "`muf3000_mhz`"),
        (second(json!({"time": null})), "observations[1].time", "required"),
        (second(json!({"confidence": 150})), "observations[1].confidence", "0 to 100"),
        (second(json!({"hmf2": 300})), "observations[1].hmf2", "hmf2_km"),
        (json!({"xray_w_m2": 2.2}), "xray_w_m2", "X2.2"),
        (json!({"xray_w_m2": "Z1"}), "xray_w_m2", "X2.2"),
        (json!({"protons_pfu": -1}), "protons_pfu", "from 0"),
        (json!({"sunspot_number_v2": 100}), "sunspot_number_v2", "`f107`"),
    ] {
        server.post("profile", &profile(changes)).assert_problem(422, field, words);
    }
}

#[test]
fn a_model_that_takes_no_nowcast_says_so() {
    let grid =
        json!({"model": "grid", "height_km": [100, 200, 300, 400], "ne_cm3": [1e4, 1e5, 1e6, 1e5]});
    let request = json!({"at": "EN50", "time": NOW, "ionosphere": grid,
        "observations": [sounding("EN50", 7.0)], "xray_w_m2": "M1", "protons_pfu": 10});
    let answer = Server::start("").answer("profile", &request);
    assert_eq!(warnings(&answer, "unused_field").len(), 3);
    assert_eq!(answer["environment"]["drivers"], json!({"time": NOW}));
}

#[test]
fn the_two_sunspot_series_are_told_apart() {
    let server = Server::start("");
    let answer = |time: &str, field: &str, number: f64| {
        server.answer("profile", &profile(json!({"time": time, "f107": null, field: number})))
    };
    let (old, new) = (answer(NOW, "sunspot_number", 70.0), answer(NOW, "sunspot_number_v2", 100.0));
    assert_eq!(old, new);
    let recent = answer("2025-08-15T15:00Z", "sunspot_number", 121.8);
    assert!(warnings(&recent, "sunspot_number_version")[0].contains("`sunspot_number_v2`"));
}

#[test]
#[ignore = "needs HLISM"]
fn soundings_and_events_act_in_blended_as_in_global_with_hlism() {
    let server = Server::start(&format!("--hlism-dir {}", database().display()));
    let answer = |by: Value, changes| {
        server.answer("profile", &with(scene(json!({"at": "EP55", "by": by})), changes))
    };
    let plain = answer(json!("+"), json!({}));
    let (fof2_mhz, hmf2_km) = (0.75 * number(&plain["fof2_mhz"]), number(&plain["hmf2_km"]) + 40.0);
    let observation = with(sounding("EP55", fof2_mhz), json!({"hmf2_km": hmf2_km}));
    let corrected = answer(json!("+"), json!({"observations": [observation]}));
    // Twice the 6 % of each departure that is not followed.
    assert_near(&corrected["fof2_mhz"], fof2_mhz, 0.2);
    assert_near(&corrected["hmf2_km"], hmf2_km, 6.0);
    let [blended, global] = [json!("+"), Value::Null].map(|by| {
        number(&answer(by, json!({"kp": 8, "xray_w_m2": "X1", "protons_pfu": 1000}))["absorption_30mhz_db"])
    });
    assert!(global > 5.0 && (blended - global).abs() < 0.2, "{blended} and {global} dB");
}

#[test]
fn validate_scores_ionosondes_with_and_without_their_neighbours() {
    let server = Server::start("");
    let mut table = String::from("station,lat,lon,time_utc,f107,kp,fof2_mhz\n");
    for (hour, lon) in (10..20).flat_map(|hour| [(hour, 0), (hour, 2)]) {
        let time = format!("2020-03-01T{hour}:00Z");
        let request = profile(json!({"at": {"lat": 50, "lon": lon}, "time": time}));
        let measured_mhz = number(&server.answer("profile", &request)["fof2_mhz"]) + 1.0;
        writeln!(table, "S{lon},50,{lon},{time},200,2,{measured_mhz}").unwrap();
    }
    let scores = |flags: &[&str]| -> Value {
        let output = run(&[&["validate", "-", "--format", "json"], flags].concat(), &table);
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"))
    };
    let alone = scores(&[]);
    assert_eq!(
        alone["stations"]["S2"]["fof2_mhz"],
        json!({"count": 10, "bias": -1.0, "rms": 1.0, "mean_absolute": 1.0})
    );
    assert!(number(&scores(&["--leave-out"])["all"]["fof2_mhz"]["rms"]) < 0.2);
    // A station's first three hours have no past, and no record is given itself.
    assert_eq!(scores(&["--lead-hours", "3"])["records_with_soundings"], 14);
    let first_row = table.lines().take(2).collect::<Vec<_>>().join("\n");
    let text = String::from_utf8(run(&["validate", "-", "--leave-out"], first_row).stdout).unwrap();
    assert!(text.contains("-1.000") && text.contains("within deciles"), "{text}");
}

/// The bias, RMS and mean absolute error of foF2 at a file's stations, once its deciles are checked.
fn measured(name: &str, flags: &str) -> [f64; 3] {
    let dir = std::env::var("HFRAY_REFERENCE_DIR").unwrap();
    let mut command = hfray();
    command.args([
        "validate",
        &format!("{dir}/measured/ionosonde_{name}_train.csv"),
        "--format",
        "json",
    ]);
    command.args(["--space-weather", &format!("{dir}/space_weather/celestrak_SW-All.csv")]);
    command.args(["--hlism-dir", &format!("{dir}/hlism")]).args(flags.split_whitespace());
    let scores: Value = serde_json::from_slice(&command.output().unwrap().stdout).unwrap();
    println!("{name} {flags}: {}", scores["all"]);
    assert_near(&scores["all"]["within_deciles"], 0.8, 0.08);
    ["bias", "rms", "mean_absolute"].map(|score| number(&scores["all"]["fof2_mhz"][score]))
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn blended_has_the_level_of_the_ionosonde_at_gakona() {
    for flags in ["--by +", "--by -"] {
        let [bias, rms, _] = measured("gakona", flags);
        assert!(bias.abs() <= 0.3 && rms <= 1.05);
    }
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn soundings_predict_other_stations_and_later_hours() {
    assert!(measured("brazil", "")[2] > 0.85);
    assert!(measured("brazil", "--leave-out --history-hours 0")[2] <= 0.67);
    for (lead_hours, limit_mhz) in [(1, 0.46), (3, 0.62), (24, 0.72)] {
        assert!(measured("millstone", &format!("--lead-hours {lead_hours}"))[1] <= limit_mhz);
    }
}

#[test]
fn soundings_are_compared_with_the_model_once() {
    let server = Server::start("");
    let (a, b) = (sounding("EN50", 9.0), sounding("EN90", 24.0));
    let ask = |changes| server.answer("profile", &profile(changes))["environment"].take();
    let first = ask(json!({"observations": [a, b]}));
    // Another time, place and order share the comparison, and still name their own wild value.
    let second = ask(json!({"observations": [b, a], "time": "1991-07-15T19:00Z", "at": "EN51"}));
    assert_eq!([&first, &second].map(|one| &one["observations"]["rejected"][0]["index"]), [1, 0]);
    server.await_metric("hfray_cache_hits_total 1");
    ask(json!({"observations": [a, b], "f107": 150}));
    ask(json!({"observations": [a, b], "ionosphere": {"model": "global", "disturbances": false}}));
    server.await_metric("hfray_cache_misses_total 3");
}

#[test]
fn a_sounding_from_before_a_storm_is_compared_with_the_quiet_model() {
    let server = Server::start("");
    let earlier = "1991-07-15T09:00Z";
    let quiet = server.answer("profile", &profile(json!({"time": earlier, "ap": [4]})));
    let storm = profile(json!({"ap": [4, 400, 400, 400]}));
    // It agrees with the model of its own time, so it leaves nothing to correct.
    let agreeing = json!([{"at": "EN50", "time": earlier, "fof2_mhz": quiet["fof2_mhz"]}]);
    let corrected =
        server.answer("profile", &with(storm.clone(), json!({"observations": agreeing})));
    assert_near(
        &corrected["fof2_mhz"],
        number(&server.answer("profile", &storm)["fof2_mhz"]),
        0.005,
    );
}
