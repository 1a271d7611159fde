//! X-rays, protons, the solar wind and soundings. The fixtures are invented, and end shortly before
//! 10 UT on 2 March 2030.

use std::time::Duration;

use proptest::prelude::*;

use super::{at, published_text, snapshot, spoilt};
use crate::earth::Position;
use crate::ionosphere::nowcast::Observation;
use crate::space_weather::forms::{parse, parse_soundings};
use crate::space_weather::records::Records;
use crate::space_weather::soundings::{MAX_HISTORY, keep_history};
use crate::testing::{assert_close, outside_data, seeded_properties};

const XRAYS: &str = include_str!("../../../tests/data/space_weather/xrays.json");
const PROTONS: &str = include_str!("../../../tests/data/space_weather/protons.json");
const WIND: &str = include_str!("../../../tests/data/space_weather/wind.json");
const KC2G: &str = include_str!("../../../tests/data/space_weather/kc2g.json");
const DIDB: &str = include_str!("../../../tests/data/space_weather/giro-didb.txt");
const FASTCHAR: &str = include_str!("../../../tests/data/space_weather/giro-fastchar.txt");
const CSV: &str = include_str!("../../../tests/data/space_weather/soundings.csv");

fn weather(file: &str) -> Records {
    parse(file.as_bytes()).unwrap()
}

fn soundings(file: &str) -> Records {
    parse_soundings(file.as_bytes()).unwrap()
}

fn latest() -> Observation {
    Observation {
        foes_mhz: None,
        at: Position::new(48.0, -11.0),
        time: at("2030-03-02T09:45"),
        fof2_mhz: Some(11.5),
        hmf2_km: Some(290.5),
        muf3000_mhz: Some(36.8),
        confidence: 0.8,
    }
}

/// One station, sounding every `step_min` minutes, `count` times up to the latest sounding.
fn station_history(step_min: u64, count: usize) -> Records {
    let mut records = Records::default();
    for back in 0..count as u64 {
        let time = latest().time - Duration::from_mins(back * step_min);
        records.add_sounding(Observation { time, ..latest() });
    }
    records
}

#[test]
fn a_flare_is_the_latest_good_long_wave_flux_and_then_fades() {
    let records = weather(XRAYS);
    assert_eq!(records.account.reasons(), "nothing was measured: row 4 (\"0.0\")");
    let all = snapshot([records]);
    let flux =
        |time| all.xray_w_m2(at(time)).map(|r| (r.value, r.origin.age_min, r.origin.predicted));
    assert_eq!(flux("2030-03-02T09:49"), None);
    assert_eq!(flux("2030-03-02T09:56"), Some((2e-6, Some(6), false)));
    assert_eq!(flux("2030-03-02T10:00"), Some((2.2e-4, Some(3), false)));
    // Ten minutes of holding and one decay time: 2.2e-4 / e.
    assert_eq!(flux("2030-03-02T10:37"), Some((8.09e-5, Some(40), true)));
    assert_eq!(flux("2030-03-02T14:00"), None);
}

#[test]
fn protons_are_those_above_10_mev_and_last_for_days() {
    let all = snapshot([weather(PROTONS)]);
    let flux = |time| all.protons_pfu(at(time)).map(|reading| reading.value);
    assert_eq!(flux("2030-03-02T10:00"), Some(120.0));
    assert_eq!(flux("2030-03-03T04:55"), Some(44.1));
    assert_eq!(flux("2030-03-07T00:00"), None);
}

#[test]
fn by_is_the_active_spacecrafts_mean_over_an_hour() {
    let all = snapshot([weather(WIND)]);
    let by =
        |time| all.by_positive(at(time)).map(|reading| (reading.value, reading.warnings.len()));
    assert_eq!(by("2030-03-02T09:30"), Some((true, 0)));
    assert_eq!(by("2030-03-02T10:00"), Some((false, 0)));
    assert_eq!(by("2030-03-02T12:00"), Some((false, 1)));
    assert_eq!(by("2030-03-02T13:00"), None);
}

#[test]
fn every_form_gives_the_same_sounding_and_counts_its_bad_row() {
    let german = format!("foF2 against time\r\n{}", CSV.replace(',', ";").replace('.', ","));
    let expected = station_history(0, 1).soundings;
    for (file, fault) in [
        (KC2G, "foF2 is not a number from 0.1 to 50: row 4"),
        (DIDB, "nothing was measured: line 5"),
        (FASTCHAR, "the line is cut short: line 7"),
        (CSV, "there are more cells than columns: line 3"),
        (&german, "there are more cells than columns: line 4"),
    ] {
        let records = soundings(file);
        assert_eq!(records.soundings.values().next_back(), expected.values().next());
        assert_eq!(records.account.rows_left_out(), 1);
        assert!(records.account.reasons().starts_with(fault), "{records:?}");
    }
}

#[test]
fn a_bad_cell_costs_no_more_than_itself() {
    let file = |cells: &str| {
        soundings(&format!(
            "time,lat,lon,fof2_mhz,hmf2_km,cs,foE\n2030-03-02T09:45Z,48,-11,{cells},3"
        ))
    };
    let clean = file("6.0,,");
    assert_eq!(clean.account.unused_columns, ["foE"]);
    for blank in ["NaN", "NA", "N/A", "#N/A", "null", "---"] {
        assert_eq!(file(&format!("6.0,{blank},{blank}")), clean);
    }
    for height in ["tall", "-999", "28000"] {
        let Records { soundings, account, .. } = file(&format!("6.0,{height},"));
        assert_eq!(soundings, clean.soundings);
        let expected = format!("hmF2 is not a number from 80 to 1000: line 2 (\"{height}\")");
        assert_eq!(account.cells[0].to_string(), expected);
    }
    let unsure = file("6.0,,high");
    assert_eq!(unsure.soundings.values().next().unwrap().confidence, 0.62);
    assert_eq!(unsure.account.cells.len(), 1);
}

#[test]
fn a_source_with_nothing_to_say_is_empty_and_not_broken() {
    let comments = &DIDB[..DIDB.find("2030").unwrap()];
    let silent = format!("{comments}2030-03-02T09:35:00.000Z 20 --- __ --- __ --- __ --- __\n");
    let no_data = format!("{comments}ERROR: No data found for requested period\n");
    for file in ["", "\n", "[]", "{}", "time,lat,lon,fof2\n", comments, &silent, &no_data] {
        assert!(soundings(file).is_empty(), "{file}");
    }
    let off = r#"[{"time_tag": "2030-03-02T09:50Z", "energy": "0.1-0.8nm", "flux": null}]"#;
    for file in ["", "# none yet\n", "[]", "{}", r#"[["time_tag", "Kp"]]"#, off] {
        assert!(weather(file).is_empty(), "{file}");
    }
}

#[test]
fn special_scores_factors_and_hemispheres_are_understood() {
    let first = |file: &str| *soundings(file).soundings.values().next().unwrap();
    assert_eq!((first(DIDB).confidence, first(FASTCHAR).confidence), (1.0, 0.62));
    assert_eq!(soundings(DIDB).soundings.values().next_back().unwrap().confidence, 0.8);
    let south_west = first(&DIDB.replace("48.0N 349.0E", "12.0S 76.8W"));
    assert_eq!((south_west.at.lat_deg, south_west.at.lon_deg), (-12.0, -76.8));
    let week = snapshot([soundings(KC2G)]).soundings(at("2030-03-02T10:00"), 9).unwrap();
    assert_eq!((week.value.len(), week.value[0].muf3000_mhz), (2, Some(30.0)));
    assert_eq!(week.origin.age_min, Some(15));
    let nearer = soundings(&DIDB.replace("#Time", "# Distance D for MUF: 1000 km\n#Time"));
    assert!(nearer.soundings.values().all(|sounding| sounding.muf3000_mhz.is_none()));
}

#[test]
fn a_file_with_nothing_usable_is_refused_with_the_cause() {
    for (file, cause) in [
        ("<html>", "it is none of"),
        (XRAYS, "the station is missing: row 1"),
        ("time,lat,lon,foe\n", "one of the columns fof2_mhz"),
        ("time,lat,lon,fof2\n02/03/2030,1,2,3", "is ambiguous unless its year comes first"),
    ] {
        let message = parse_soundings(file.as_bytes()).unwrap_err().message;
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn history_lasts_a_week_within_a_bound_and_a_fresh_value_wins() {
    let now = at("2030-03-02T10:00");
    let mut fresh = Records::default();
    fresh.add_sounding(Observation { fof2_mhz: Some(9.0), ..latest() });
    fresh.add_sounding(Observation { time: at("2040-01-01T00:00"), ..latest() });
    keep_history(&mut fresh.soundings, &station_history(60, 500).soundings, now);
    assert_eq!(fresh.soundings.len(), 7 * 24 + 1);
    assert_eq!(fresh.soundings.values().nth_back(1).unwrap().fof2_mhz, Some(9.0));

    let mut crowd = Records::default();
    for back in 0..MAX_HISTORY as u64 + 10 {
        let time = latest().time - Duration::from_secs(back);
        crowd.add_sounding(Observation { time, ..latest() });
    }
    keep_history(&mut fresh.soundings, &crowd.soundings, now);
    assert_eq!(fresh.soundings.len(), MAX_HISTORY);
}

#[test]
fn a_request_gets_the_last_hour_whole_and_the_week_before_it_hourly() {
    let twice = snapshot([station_history(15, 2000), station_history(15, 10)]);
    let times = |time, most| -> Vec<_> {
        twice.soundings(at(time), most).unwrap().value.iter().map(|s| s.time).collect()
    };
    let week = times("2030-03-02T09:59", 1000);
    assert_eq!((week.len(), week[0]), (4 + 167, at("2030-02-23T10:45")));
    assert_eq!(times("2030-03-02T09:59", 5), week[week.len() - 5..]);
    assert_eq!(times("2030-02-25T00:05", 1), [at("2030-02-25T00:00")]);
    assert!(twice.soundings(at("2030-03-10T00:00"), 1000).is_none());
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn every_published_file_is_read() {
    // That query asked for the E layers alone, and some of its ionograms show no sporadic one.
    const E_LAYERS: &str = "giro_didbgetvalues_GA762_2012-03-03.txt";
    for entry in std::fs::read_dir(outside_data("space_weather")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let is_soundings = name.starts_with("giro") || name.starts_with("kc2g");
        let read = if is_soundings { parse_soundings } else { parse };
        if name != "README.md" {
            let records = read(published_text(&name).as_bytes()).expect(&name);
            assert!(!records.is_empty(), "{name}");
            assert_eq!(records.account.rows_left_out() > 0, name == E_LAYERS, "{name}");
        }
    }
    let sporadic = soundings(&published_text(E_LAYERS)).soundings;
    assert!(sporadic.values().all(|one| one.foes_mhz.is_some() && one.fof2_mhz.is_none()));

    let read = |name| snapshot([weather(&published_text(name))]);
    let xrays = read("swpc_xrays-6-hour_2024-05-13.json").xray_w_m2(at("2024-05-13T14:36"));
    assert_eq!(xrays.unwrap().value, 9.48e-6);
    let protons = read("swpc_integral-protons-6-hour_2024-05-13.json");
    assert_eq!(protons.protons_pfu(at("2024-05-13T14:40")).unwrap().value, 15.0);
    let wind = weather(&published_text("swpc_rtsw_mag_1m_2024-04-24.json")).by_nt;
    assert_eq!((wind.len(), wind.values().next_back()), (1412, Some(&1.79)));
    let arenosillo = soundings(&published_text("giro_fastchar_EA036_2026-09-20.txt")).soundings;
    assert_close!(arenosillo.values().next().unwrap().fof2_mhz.unwrap(), 7.175, 0.0);
}

proptest! {
    #![proptest_config(seeded_properties())]

    #[test]
    fn spoilt_spacecraft_data_are_refused_or_give_possible_values(bytes in spoilt(&[XRAYS, PROTONS, WIND])) {
        let (all, time) = (snapshot(parse(&bytes)), at("2030-03-02T10:00"));
        prop_assert!(all.xray_w_m2(time).is_none_or(|flux| (0.0..=1e-2).contains(&flux.value)));
        prop_assert!(all.protons_pfu(time).is_none_or(|flux| (0.0..=1e6).contains(&flux.value)));
        prop_assert!(all.by_positive(time).is_none_or(|by| !by.origin.method.contains("NaN")));
    }

    #[test]
    fn spoilt_soundings_are_refused_or_give_possible_values(bytes in spoilt(&[KC2G, DIDB, FASTCHAR, CSV])) {
        let week = snapshot(parse_soundings(&bytes)).soundings(at("2030-03-02T10:00"), 9);
        for sounding in week.map_or(Vec::new(), |week| week.value) {
            prop_assert!(sounding.at.lat_deg.abs() <= 90.0 && sounding.at.lon_deg.abs() <= 180.0);
            prop_assert!(sounding.fof2_mhz.is_none_or(|mhz| (0.1..=50.0).contains(&mhz)));
            prop_assert!((0.0..=1.0).contains(&sounding.confidence));
        }
    }
}
