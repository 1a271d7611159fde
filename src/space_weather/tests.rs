use std::fmt::Write as _;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use jiff::Timestamp;
use proptest::prelude::*;

use super::forms::parse;
use super::{Indices, SpaceWeather, Status};
use crate::testing::{assert_close, outside_data, seeded_properties};

/// Files with invented values: 1 to 3 March 2030 are quiet but for a storm from 09 to 12 UT on the 2nd.
const CSV: &str = include_str!("../../tests/data/space_weather/celestrak.csv");
const TEXT: &str = include_str!("../../tests/data/space_weather/celestrak.txt");
const GFZ: &str = include_str!("../../tests/data/space_weather/gfz.txt");
const APF107: &str = include_str!("../../tests/data/space_weather/apf107.dat");
const SWPC: &str = include_str!("../../tests/data/space_weather/swpc.json");

fn indices(files: &[&str]) -> Indices {
    let named =
        |(i, file): (usize, &&str)| (i.to_string(), Arc::new(parse(file.as_bytes()).unwrap()));
    Indices(files.iter().enumerate().map(named).collect())
}

fn at(time: &str) -> Timestamp {
    format!("{time}:00Z").parse().unwrap()
}

fn published(name: &str) -> Indices {
    let path = outside_data(&format!("space_weather/{name}"));
    indices(&[&std::fs::read_to_string(path).unwrap()])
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
            let day = super::table::slot_number(at(time)) / 8;
            // apf107 has the flux adjusted to 1 AU, rounded to a tenth.
            assert_close!(indices.0[0].1.flux[&day].daily, daily, 0.15, "{name}");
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
        assert_eq!((reading.value, reading.warning), (0.25 * 160.0 + 0.75 * 120.0, None));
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
    assert_eq!(
        rising.flux(at("2030-01-03T01:00")).unwrap().warning.unwrap().code,
        "flux_history_short"
    );
}

#[test]
fn the_latest_value_stands_in_only_for_a_while() {
    let gfz = indices(&[GFZ]);
    assert_eq!(
        gfz.activity(at("2030-03-03T23:00")).unwrap().warning.unwrap().code,
        "space_weather_stale"
    );
    assert_eq!(
        gfz.flux(at("2030-03-05T00:00")).unwrap().warning.unwrap().code,
        "space_weather_stale"
    );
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
fn a_fault_is_named_with_its_line() {
    assert_eq!(
        refusal(&CSV.replace("2030-03-02", "02/03/2030")),
        "line 3: the date \"02/03/2030\" must be written like 2024-05-11"
    );
    assert_eq!(refusal(&CSV.replace(",77,", ",97,")), "line 3: Kp cannot be 9.7: the most is 9");
    assert_eq!(refusal(&GFZ.replace("7.667", "high")), "line 3: \"high\" is not a number");
    assert!(refusal(&CSV[..CSV.len() - 20]).starts_with("line 5: it has 28 fields"));
    assert!(refusal(&APF107[..70]).starts_with("line 2: it must have 54 columns"));
    assert!(refusal(TEXT.split("END OBS").next().unwrap()).contains("cut short"));
    assert!(refusal("<html>Not found</html>").starts_with("it is none of"));
    assert_eq!(refusal("[]"), "it holds no Kp and no flux");
}

/// A web server on loopback that gives whichever status and body were last put in its cell.
fn mock(first: (u16, &str)) -> (String, Arc<Mutex<(u16, String)>>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/data/indices.csv?key=secret", listener.local_addr().unwrap());
    let cell = Arc::new(Mutex::new((first.0, first.1.to_owned())));
    let answer = Arc::clone(&cell);
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            BufReader::new(&stream).lines().map_while(Result::ok).find(String::is_empty);
            let (status, body) = answer.lock().unwrap().clone();
            let _ = write!(
                stream,
                "HTTP/1.1 {status} Mock\r\nContent-Length: {}\r\n\r\n{body}",
                body.len()
            );
        }
    });
    (url, cell)
}

/// Waits until a count has gone up by two, so that one whole reading began after the call.
fn wait_for(weather: &SpaceWeather, count: fn(&Status) -> u64) {
    let now = || count(&weather.statuses().next().unwrap().1);
    let (target, start) = (now() + 2, Instant::now());
    while now() < target {
        assert!(start.elapsed() < Duration::from_mins(1), "no refresh came");
        std::thread::sleep(Duration::from_millis(2));
    }
}

#[test]
fn a_url_is_refreshed_and_a_failure_keeps_the_last_good_data() {
    let (url, answer) = mock((503, ""));
    let urls = [url];
    let error = SpaceWeather::open(&urls, None).err().unwrap().message;
    assert_eq!(error, "cannot read the space weather in indices.csv: http status: 503");

    let weather = SpaceWeather::open(&urls, Some(Duration::from_millis(5))).unwrap();
    let kp = || weather.indices().activity(at("2030-03-02T10:00")).map(|reading| reading.value.0);
    assert_eq!((kp(), &*weather.indices().coverage()), (None, "indices.csv could not be read yet"));
    *answer.lock().unwrap() = (200, CSV.into());
    wait_for(&weather, |status| status.successes);
    for failure in [(500, CSV), (200, "<html>"), (200, &CSV[..CSV.len() - 20])] {
        *answer.lock().unwrap() = (failure.0, failure.1.into());
        wait_for(&weather, |status| status.failures);
        assert_eq!(kp(), Some(23.0 / 3.0));
    }
    *answer.lock().unwrap() = (200, CSV.replace(",77,", ",80,"));
    wait_for(&weather, |status| status.successes);
    assert_eq!(kp(), Some(8.0));
}

#[test]
fn a_file_that_cannot_be_read_stops_the_start() {
    let error =
        SpaceWeather::open(&["absent.csv".into()], Some(Duration::from_hours(1))).err().unwrap();
    assert!(error.message.starts_with("cannot read the space weather in absent.csv"));
}

proptest! {
    #![proptest_config(seeded_properties())]

    #[test]
    fn a_spoilt_file_is_refused_or_gives_possible_values(
        file in prop::sample::select(vec![CSV, TEXT, GFZ, APF107, SWPC]),
        changes in prop::collection::vec((any::<prop::sample::Index>(), "[-0-9.,e \n°]{0,2}"), 1..4),
    ) {
        let mut bytes = file.as_bytes().to_vec();
        for (index, text) in changes {
            let at = index.index(bytes.len());
            bytes.splice(at..=at, text.bytes());
        }
        if let Ok(table) = parse(&bytes) {
            prop_assert!(table.slots.values().all(|s| (0.0..=9.0).contains(&s.kp) && (0.0..=400.0).contains(&s.ap)));
            let flux = Indices(vec![(String::new(), Arc::new(table))]).flux(at("2030-03-02T00:00"));
            prop_assert!(flux.is_none_or(|reading| reading.value > 0.0 && reading.value.is_finite()));
        }
    }
}
