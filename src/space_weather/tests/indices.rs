use std::fmt::Write as _;
use std::time::Duration;

use proptest::prelude::*;

use super::{at, published_text, snapshot, spoilt};
use crate::space_weather::forms::parse;
use crate::space_weather::records::slot_number;
use crate::space_weather::{Reading, Snapshot};
use crate::testing::{assert_close, seeded_properties};

/// Files with invented values: 1 to 3 March 2030 are quiet but for a storm from 09 to 12 UT on the 2nd.
const CSV: &str = include_str!("../../../tests/data/space_weather/celestrak.csv");
const TEXT: &str = include_str!("../../../tests/data/space_weather/celestrak.txt");
const GFZ: &str = include_str!("../../../tests/data/space_weather/gfz.txt");
const APF107: &str = include_str!("../../../tests/data/space_weather/apf107.dat");
const SWPC: &str = include_str!("../../../tests/data/space_weather/swpc.json");

fn indices(files: &[&str]) -> Snapshot {
    snapshot(files.iter().map(|file| parse(file.as_bytes()).unwrap()))
}

fn published(name: &str) -> Snapshot {
    indices(&[&published_text(name)])
}

fn codes<T>(reading: Option<Reading<T>>) -> Vec<&'static str> {
    reading.unwrap().warnings.iter().map(|warning| warning.code).collect()
}

/// SWPC's file of noon readings from 1 January 2030, each with this 90-day mean.
fn noon_readings(fluxes: &[u32], mean: &str) -> Snapshot {
    let row = |(day, flux): (u64, &u32)| {
        let time = at("2030-01-01T20:00") + Duration::from_hours(24 * day);
        format!(r#"{{"time_tag":"{time}","flux":{flux},"ninety_day_mean":{mean}}}"#)
    };
    indices(&[&format!("[{}]", (0..).zip(fluxes).map(row).collect::<Vec<_>>().join(","))])
}

fn refusal(file: &str) -> String {
    parse(file.as_bytes()).unwrap_err().message
}

#[test]
fn every_form_gives_the_same_storm() {
    for file in [CSV, TEXT, GFZ, APF107, SWPC] {
        let (kp, ap) = indices(&[file]).activity(at("2030-03-02T11:59")).unwrap().value;
        assert_eq!(kp, 23.0 / 3.0);
        assert_eq!(ap[ap.len() - 2..], [7.0, 179.0]);
    }
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn the_published_files_give_the_storms_of_1991_and_2024() {
    for (month, time, kp, ap, daily) in [
        ("1991-07", "1991-07-13T16:00", 26.0 / 3.0, 300.0, 195.7),
        ("2024-05", "2024-05-11T00:00", 9.0, 400.0, 213.7),
    ] {
        let mut fluxes = Vec::new();
        for name in ["celestrak_SW-All_#.csv", "celestrak_SW-All_#.txt", "iri_apf107_#.dat"] {
            let indices = published(&name.replace('#', month));
            let (got_kp, history) = indices.activity(at(time)).unwrap().value;
            assert_eq!((got_kp, history.len(), history[12]), (kp, 13, ap), "{name}");
            let day = slot_number(at(time)) / 8;
            // apf107 has the flux adjusted to 1 AU, rounded to a tenth.
            assert_close!(indices.read[0].1.flux[&day].daily, daily, 0.15, "{name}");
            fluxes.push(indices.flux(at(time)).unwrap().value);
        }
        assert_eq!(fluxes[0], fluxes[1]);
    }
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn the_published_forecasts_and_nowcasts_are_read() {
    let tail = published("celestrak_SW-All_tail.csv");
    let forecast = tail.activity(at("2026-08-17T04:00")).unwrap();
    assert_eq!((forecast.value.0, forecast.origin.predicted), (2.9, true));
    assert_eq!(tail.flux(at("2026-09-25T00:00")).unwrap().value, 121.2);
    assert_eq!(tail.flux(at("2026-12-31T00:00")).unwrap().value, 120.6);
    assert!(tail.flux(at("2027-01-01T00:00")).is_none());

    let nowcast = published("gfz_Kp_ap_Ap_SN_F107_nowcast_2024-02.txt");
    let late = at("2024-02-13T22:00");
    assert_eq!(nowcast.activity(late).unwrap().value.0, 8.0 / 3.0);
    assert!(nowcast.flux(late).unwrap().origin.method.contains("2024-02-12 (208.3)"));
    assert!(published("gfz_Kp_ap_Ap_SN_F107_2024-01.txt").flux(at("2024-01-31T00:00")).is_some());

    for name in [
        "swpc_noaa-planetary-k-index_2026-02.json",
        "swpc_noaa-planetary-k-index-forecast_2026-02.json",
    ] {
        let reading = published(name).activity(at("2026-02-02T04:00")).unwrap();
        assert_eq!(reading.value, (8.0 / 3.0, vec![9.0, 12.0]));
    }
}

#[test]
fn the_flux_is_a_quarter_of_the_day_and_three_quarters_of_81_days() {
    for file in [CSV, TEXT] {
        let reading = indices(&[file]).flux(at("2030-03-02T00:00")).unwrap();
        assert_eq!((reading.value, reading.warnings), (0.25 * 160.0 + 0.75 * 120.0, vec![]));
    }
    // A flux that rises by 1 a day, to 199: the mean of the last 81 days is 159.
    let mut rows = String::new();
    for day in 0..100 {
        let time = at("2030-01-01T20:00") + Duration::from_hours(24 * day);
        let row = r#""frequency":2800,"reporting_schedule""#;
        write!(rows, r#",{{"time_tag":"{time}",{row}:"Noon","flux":{}}}"#, 100 + day).unwrap();
        write!(rows, r#",{{"time_tag":"{time}",{row}:"Afternoon","flux":500}}"#).unwrap();
    }
    let rising = indices(&[&format!("[{}]", &rows[1..])]);
    assert_eq!(rising.flux(at("2030-04-10T01:00")).unwrap().value, 169.0);
    assert_eq!(codes(rising.flux(at("2030-01-03T01:00"))), ["flux_history_short"]);
}

#[test]
fn a_short_file_gives_its_own_mean() {
    let reading = noon_readings(&[200; 3], "120").flux(at("2030-01-03T00:00")).unwrap();
    assert_eq!((reading.value, reading.warnings), (140.0, vec![]));
    let single = indices(&[r#"{"Flux": "99", "TimeStamp": "2030-01-01 20:00:00"}"#]);
    assert_eq!(single.flux(at("2030-01-01T00:00")).unwrap().value, 99.0);
}

#[test]
fn a_reading_taken_in_a_flare_is_kept_out_of_the_day_and_of_the_mean() {
    // The burst adds 450, and so 5 to a mean of 90 days.
    for mean in ["null", "105"] {
        let file = noon_readings(&[100, 100, 100, 550, 100, 100], mean);
        for (time, is_flare) in [("2030-01-04T00:00", true), ("2030-01-06T00:00", false)] {
            assert_eq!(file.flux(at(time)).unwrap().value, 100.0);
            assert_eq!(codes(file.flux(at(time))).contains(&"flux_flare"), is_flare);
        }
    }
    let new_region = noon_readings(&[100, 100, 100, 160, 170, 165], "100");
    assert_eq!(new_region.flux(at("2030-01-04T00:00")).unwrap().value, 115.0);
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn the_flare_of_2006_and_the_ninety_day_mean_are_handled() {
    let all = published("celestrak_SW-All.csv");
    // The file says 573.4, and means of 85.7 and 86.5. The days on either side had 102.4 and 124.7,
    // so 459.9 is the burst's, and 5.7 of each mean. The answers are rounded to tenths.
    for (time, daily, mean) in
        [("2006-12-06T12:00", 113.55, 80.02), ("2006-12-08T12:00", 96.0, 80.82)]
    {
        assert_close!(all.flux(at(time)).unwrap().value, 0.25 * daily + 0.75 * mean, 0.1);
    }
    assert_eq!(codes(all.flux(at("2006-12-06T12:00"))), ["flux_flare"]);
    let swpc = published("swpc_f107_cm_flux_2026-08-09.json");
    assert_eq!(swpc.flux(at("2026-07-02T12:00")).unwrap().value, 0.25 * 203.0 + 0.75 * 129.0);
}

#[test]
fn one_warning_does_not_hide_another() {
    let reading = noon_readings(&[100, 100, 550], "null").flux(at("2030-01-04T00:00"));
    assert_eq!(codes(reading), ["space_weather_stale", "flux_history_short", "flux_flare"]);
}

#[test]
fn a_three_hour_forecast_of_kp_wins_over_a_daily_one_in_either_order() {
    let storm = r#"[{"time_tag": "2030-03-03T12:00:00", "kp": 7.0, "observed": "predicted"}]"#;
    for files in [[CSV, storm], [storm, CSV], [TEXT, storm]] {
        assert_eq!(indices(&files).activity(at("2030-03-03T13:00")).unwrap().value.0, 7.0);
    }
}

#[test]
fn the_latest_value_stands_in_only_for_a_while() {
    let gfz = indices(&[GFZ]);
    assert_eq!(codes(gfz.activity(at("2030-03-03T23:00"))), ["space_weather_stale"]);
    assert_eq!(codes(gfz.flux(at("2030-03-05T00:00")))[0], "space_weather_stale");
    assert!(
        gfz.activity(at("2030-03-04T00:00")).is_none()
            && gfz.flux(at("2030-03-06T00:00")).is_none()
    );
    assert!(gfz.flux(at("2030-02-28T23:59")).is_none());
    assert_eq!(
        gfz.coverage(),
        "0 has flux from 2030-03-01 to 2030-03-02 and Kp from 2030-03-01 to 2030-03-03"
    );
}

#[test]
fn an_observation_wins_over_a_forecast_and_then_the_first_source() {
    let merged = indices(&[CSV, GFZ]);
    let origin =
        |time| merged.activity(at(time)).map(|r| (r.origin.source, r.origin.predicted)).unwrap();
    assert_eq!(origin("2030-03-02T00:00"), ("0".into(), false));
    assert_eq!(origin("2030-03-03T00:00"), ("1".into(), false));
    assert_eq!(origin("2030-03-03T21:00"), ("0".into(), true));
    for time in ["2030-03-20T00:00", "2030-04-30T00:00"] {
        assert_eq!(
            merged.flux(at(time)).unwrap().origin.method,
            "the monthly forecast for 2030-04"
        );
    }
}

#[test]
fn files_as_windows_and_spreadsheets_save_them_are_the_same() {
    for file in [CSV, TEXT, GFZ, APF107, SWPC] {
        let windows = format!("\u{feff}{}\r\n", file.replace('\n', "\r\n"));
        let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(parse(&utf16), parse(file.as_bytes()));
    }
    let (header, rows) = CSV.split_once('\n').unwrap();
    let german = format!(
        "sep=;\n{}\n{};;\n",
        header.replace(',', ";"),
        rows.replace(',', ";").replace('.', ",")
    );
    assert_eq!(parse(german.as_bytes()), parse(CSV.as_bytes()));
}

#[test]
fn a_bad_row_or_cell_is_named_and_spares_the_rest() {
    let read = |file: &str| parse(file.as_bytes()).unwrap();
    let undated = read(&CSV.replace("2030-03-02", "02/03/2030"));
    assert_eq!(undated.flux.len(), 3);
    assert!(undated.account.reasons().ends_with("line 3 (\"02/03/2030\")"), "{undated:?}");
    // The ap beside a bad Kp stands in for it.
    for (clean, cell, bad, named) in [
        (CSV, ",77,", ",97,", "Kp in tenths is not a number from 0 to 90: line 3 (\"97\")"),
        (TEXT, " 77 ", " xx ", "Kp in tenths is not a number from 0 to 90: line 5 (\"xx\")"),
        (GFZ, "7.667", "high", "Kp is not a number from 0 to 9: line 3 (\"high\")"),
    ] {
        let (clean, spoilt) = (read(clean), read(&clean.replace(cell, bad)));
        assert_eq!((spoilt.slots, spoilt.flux), (clean.slots, clean.flux));
        assert_eq!(spoilt.account.cells[0].to_string(), named);
    }
}

#[test]
fn a_file_that_broke_off_or_is_something_else_is_refused() {
    assert_eq!(refusal(&CSV[..CSV.len() - 20]), "it is cut short: it ends within line 5");
    assert_eq!(refusal(&APF107[..70]), "it is cut short: it ends within line 2");
    assert!(refusal(TEXT.split("END OBS").next().unwrap()).contains("cut short"));
    assert!(refusal("<html>Not found</html>").starts_with("it is none of"));
    assert!(refusal(r#"{"error": "busy"}"#).contains("there is no Kp and no flux"));
}

proptest! {
    #![proptest_config(seeded_properties())]

    #[test]
    fn a_spoilt_file_is_refused_or_gives_possible_values(bytes in spoilt(&[CSV, TEXT, GFZ, APF107, SWPC])) {
        if let Ok(table) = parse(&bytes) {
            prop_assert!(table.slots.values().all(|s| (0.0..=9.0).contains(&s.kp) && (0.0..=400.0).contains(&s.ap)));
            let flux = snapshot([table]).flux(at("2030-03-02T00:00"));
            prop_assert!(flux.is_none_or(|reading| reading.value > 0.0 && reading.value.is_finite()));
        }
    }
}
