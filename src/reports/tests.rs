use proptest::prelude::*;
use serde_json::json;

use super::{Logbook, Report, ReportsField, ReportsRead, Tally, read};
use crate::input::account::Loss;
use crate::input::{locator_centre, read_value};
use crate::testing::{assert_close, outside_data};

const ALL: &str = "\
250816_075400    14.074 Rx FT8     -2  0.1 2347 K1ABC DL1XYZ -02
250816_075415    14.074 Tx FT8      0  0.0 1500 CQ G4AAA IO91
250816_075430    14.074 Rx FT8    -16  0.2 1000 CQ DX DL1XYZ JN49
250816_075430    14.074 Rx FT8     -9  0.2  800 K1ABC F5QQQ RR73
250816_075430     7.047 Rx FT4    -11  0.2  500 <...> SM5ZZZ R JO89        a7
250816_075430    14.074 Rx FT8    -12  0.2  600 TNX BOB 73 GL
";
const ALL_WSPR: &str = "\
241112 2146 -28  0.66  28.1260691  K1ABC EN81 23          0  0.17  1  1   24  0  34   119  -108
241112 2148 -21  0.96  28.1261607  <...> EN52LL 30         0  0.35  1  1    0  0  24     2   268
241112 2150 -26  1.65  28.1260647  W2XYZ/P 37              0  0.23  1  1    0  0  32    45   -52
241112 2152   4 -22  0.5  14.097100  <W2XYZ/P> FN20AB 37   0     1    0
";
const ADIF: &str = "My log <adif_ver:5>3.1.0<EOH>
<CALL:6>DL1XYZ <gridsquare:4>JN49 <mode:4>MFSK <submode:3>FT4 <rst_sent:3>+05 <rst_rcvd:3>-06
<qso_date:8:D>20171031 <time_on:4>1351 <freq:6>10.140 <station_callsign:5>g4aaa
<my_gridsquare:4>IO91 <tx_pwr:3>10W <comment:5>a < b <eor>
<call:6>DL1XYZ <gridsquare:0> <mode:2>CW <rst_sent:3>599 <rst_rcvd:3>579 <qso_date:8>20171101
<time_on:6>080000 <band:3>40M <my_gridsquare:4>IO91 <eor>
<call:5>F5QQQ <mode:3>FT8 <qso_date:8>20171101 <time_on:4>0900 <band:3>20m <my_gridsquare:4>IO91 <eor>
<call:5>K1ABC <gridsquare:4>FN42 <prop_mode:3>SAT <qso_date:8>20171101 <time_on:4>1000 <eor>
";
const WSPRNET: &str = "\
1,1675210080,G4AAA,IO91,-18,10.140134,K1ABC,FN42,23,0,5200,53,10,2.6.1,1
2,1675211280,G4AAA,IO91,-20,10.140299,K1ABC,ZZ99,23,0,5200,53,10,2.6.1,1
";
const RBN: &str = "\
callsign,de_pfx,de_cont,freq,band,dx,dx_pfx,dx_cont,mode,db,date,speed,tx_mode
G4AAA-2,G,EU,7018.6,40m,K1ABC,K,NA,CQ,14,2020-07-23 00:00:00,19,CW
G4AAA,G,EU,14100,20m,K1ABC/B,K,NA,NCDXF B,20,2020-07-23 00:00:03,19,CW
G4AAA,G,EU,3528,80m,F5QQQ,F,EU,CQ,19,2020-07-23 00:00:04,22,CW
(3 rows)
";
const SITES: &str = "name,callsign,locator\nAnn,g4aaa,IO91\nBob,K1ABC,FN42\n";
const TABLE: &str = "\
time_utc,tx_id,rx_id,tx_lat,tx_lon,rx_lat,rx_lon,freq_mhz,power_dbm,chances,heard,snr_db
2014-03-07T23:00Z,k1abc,G4AAA,42.5,-71,51.5,-1,14.097,30,4,3,-13
2014-03-07T23:00Z,k1abc,G4AAA,42.5,-71,51.5,-1,28.126,30,4,0,
";

fn at_home() -> Logbook {
    Logbook { at: locator_centre("IO91"), id: Some("g4aaa".into()), sites: None }
}

fn with_sites() -> Logbook {
    Logbook { sites: Some(SITES.into()), ..Logbook::default() }
}

fn samples() -> [(&'static str, Logbook); 6] {
    [
        (ALL, at_home()),
        (ALL_WSPR, at_home()),
        (ADIF, at_home()),
        (WSPRNET, Logbook::default()),
        (RBN, with_sites()),
        (TABLE, Logbook::default()),
    ]
}

/// Each report as `time sender>receiver MHz SNR/threshold watts`, with `-` for what it lacks.
fn lines(read: &ReportsRead) -> Vec<String> {
    let short = |value: Option<f64>| value.map_or("-".into(), |value| format!("{value:.1}"));
    let line = |report: &Report| {
        let [tx, rx] = [&report.tx_id, &report.rx_id].map(|id| id.as_deref().unwrap_or("-"));
        let [snr, watts] = [report.snr_db, report.power_w].map(short);
        let Report { time, frequency_mhz, threshold_db, .. } = report;
        format!("{time} {tx}>{rx} {frequency_mhz:.4} {snr}/{threshold_db:.0} {watts}")
    };
    read.reports.iter().map(line).collect()
}

fn losses(losses: &[Loss]) -> Vec<String> {
    losses.iter().map(Loss::to_string).collect()
}

fn assert_ends(report: &Report, tx: &str, rx: &str) {
    assert_eq!([Some(report.tx), Some(report.rx)], [tx, rx].map(locator_centre));
}

#[test]
fn all_txt_places_a_sender_by_any_of_its_messages() {
    let log = read(ALL, &at_home()).unwrap();
    let expected = [
        "2025-08-16T07:54:00Z DL1XYZ>G4AAA 14.0763 -2.0/-20 -",
        "2025-08-16T07:54:30Z DL1XYZ>G4AAA 14.0750 -16.0/-20 -",
        "2025-08-16T07:54:30Z SM5ZZZ>G4AAA 7.0475 -11.0/-17 -",
    ];
    assert_eq!(lines(&log), expected);
    assert_ends(&log.reports[0], "JN49", "IO91");
    let left_out = [
        "the station was sending, not receiving: line 2",
        "neither a message nor a site list gives the sender's locator: line 4",
        "the message does not name its sender: line 6",
    ];
    assert_eq!(losses(&log.account.rows), left_out);

    let older = "2017-10-31 13:51  10.136 MHz  FT8\n135130  -5  0.1 1000 ~  CQ DL1XYZ JN49\n";
    let expected = ["2017-10-31T13:51:30Z DL1XYZ>G4AAA 10.1370 -5.0/-20 -"];
    assert_eq!(lines(&read(older, &at_home()).unwrap()), expected);
}

#[test]
fn all_wspr_has_hashed_and_compound_calls() {
    let log = read(ALL_WSPR, &at_home()).unwrap();
    let expected = [
        "2024-11-12T21:46:00Z K1ABC>G4AAA 28.1261 -28.0/-28 0.2",
        "2024-11-12T21:48:00Z ->G4AAA 28.1262 -21.0/-28 1.0",
        "2024-11-12T21:50:00Z W2XYZ/P>G4AAA 28.1261 -26.0/-28 5.0",
        "2024-11-12T21:52:00Z W2XYZ/P>G4AAA 14.0971 -22.0/-28 5.0",
    ];
    assert_eq!(lines(&log), expected);
    assert_ends(&log.reports[2], "FN20ab", "IO91");
    assert_eq!(log.warnings("the log"), []);
}

#[test]
fn a_contact_is_two_reports_and_only_some_modes_report_decibels() {
    let log = read(ADIF, &Logbook::default()).unwrap();
    let expected = [
        "2017-10-31T13:51:00Z DL1XYZ>G4AAA 10.1400 5.0/-17 -",
        "2017-10-31T13:51:00Z G4AAA>DL1XYZ 10.1400 -6.0/-17 10.0",
        "2017-11-01T08:00:00Z DL1XYZ>- 7.1000 -/-10 -",
        "2017-11-01T08:00:00Z ->DL1XYZ 7.1000 -/-10 -",
    ];
    assert_eq!(lines(&log), expected);
    assert_ends(&log.reports[3], "IO91", "JN49");
    let left_out = [
        "neither the log nor a site list gives the other station's locator: line 7",
        "the contact was not by the ionosphere: line 8",
    ];
    assert_eq!(losses(&log.account.rows), left_out);
}

#[test]
fn wsprnet_names_the_receiver_first() {
    let log = read(WSPRNET, &at_home()).unwrap();
    assert_eq!(lines(&log), ["2023-02-01T00:08:00Z K1ABC>G4AAA 10.1401 -18.0/-28 0.2"]);
    assert_ends(&log.reports[0], "FN42", "IO91");
    let codes: Vec<_> = log.warnings("the log").iter().map(|warning| warning.code).collect();
    assert_eq!(codes, ["row_skipped", "unused_field", "unused_field"]);

    let by_pandas = format!("0,,G4AAA,IO91\n{}", WSPRNET.replace("80,G4", "80.0,G4"));
    let again = read(&by_pandas, &at_home()).unwrap();
    assert_eq!((again.account.rows_left_out(), again.reports), (2, log.reports));
}

#[test]
fn a_skimmer_s_snr_is_brought_from_500_hz_to_2500() {
    let log = read(RBN, &with_sites()).unwrap();
    let expected = [
        "2020-07-23T00:00:00Z K1ABC>G4AAA-2 7.0186 7.0/-2 -",
        "2020-07-23T00:00:03Z K1ABC/B>G4AAA 14.1000 13.0/-2 100.0",
    ];
    assert_eq!(lines(&log), expected);
    assert_ends(&log.reports[1], "FN42", "IO91");
    assert_eq!(losses(&log.account.rows), ["the sender is not in the site list: line 4"]);
}

#[test]
fn a_table_an_array_and_a_json_file_say_the_same() {
    let table = read(TABLE, &Logbook::default()).unwrap().reports;
    let tallies: Vec<_> = table.iter().map(|report| report.tally).collect();
    assert_eq!(tallies, [3, 0].map(|heard| Some(Tally { chances: 4, heard })));
    assert_close!(table[0].power_w.unwrap(), 1.0, 1e-12);
    let row = |mhz, heard, snr_db| {
        json!({"time": "2014-03-07 23:00", "tx": "FN42", "rx": {"lat": 51.5, "lon": -1},
            "frequency_mhz": mhz, "power_w": 1, "chances": 4, "heard": heard, "snr_db": snr_db,
            "tx_id": "K1ABC", "rx_id": " g4aaa"})
    };
    let array = json!([row(14.097, 3, Some(-13)), row(28.126, 0, None)]);
    for field in [array.to_string().into(), json!({"text": TABLE}), array] {
        assert_eq!(read_value::<ReportsField>(&field).unwrap().read().unwrap().reports, table);
    }
}

#[test]
fn a_table_may_name_its_stations_and_its_mode() {
    let text = "Date;Time;TX call;kHz;SNR;Mode;Notes\n2020-07-23;12:00;K1ABC;7018,6;14;CW;loud\n";
    let log = read(text, &Logbook { sites: Some(SITES.into()), ..at_home() }).unwrap();
    assert_eq!(lines(&log), ["2020-07-23T12:00:00Z K1ABC>G4AAA 7.0186 7.0/-2 -"]);
    assert_ends(&log.reports[0], "FN42", "IO91");
    assert_eq!(log.account.unused_columns, ["Notes"]);
}

#[test]
fn a_bad_cell_costs_only_itself() {
    let table = "time,tx,rx,frequency_mhz,snr_db,power_w\n2024-03-20 12:00,FN42,IO91,14.1,loud,5\n\
                 yesterday,FN42,IO91,14.1,-3,5\n";
    let row = |time| {
        json!({"time": time, "tx": "FN42", "rx": "IO91", "frequency_mhz": 14.1, "snr_db": "loud",
            "power_w": 5, "drift": 0})
    };
    for text in [table, &json!([row("2024-03-20 12:00"), row("yesterday")]).to_string()] {
        let log = read(text, &Logbook::default()).unwrap();
        assert_eq!(lines(&log), ["2024-03-20T12:00:00Z ->- 14.1000 -/-28 5.0"]);
        assert_eq!((log.account.rows_left_out(), log.account.cells.len()), (1, 1));
        let said = format!("{:?}", log.warnings("the log"));
        assert!(!said.contains("loud") && !said.contains("yesterday"), "{said}");
    }
}

#[test]
fn python_s_nan_is_a_blank() {
    let text = r#"[{"time": "2024-03-20", "tx": "FN42", "rx": "IO91", "frequency_mhz": 7,
        "tx_id": "\"NaN\\", "snr_db": NaN, "power_w": -Infinity}]"#;
    let expected = [r#"2024-03-20T00:00:00Z "NAN\>- 7.0000 -/-28 -"#];
    assert_eq!(lines(&read(text, &Logbook::default()).unwrap()), expected);
}

#[test]
fn refusals_name_the_field_and_what_was_expected() {
    let listed = |more: serde_json::Value| {
        let mut row = json!({"time": "2024-03-20", "tx": "FN42", "rx": "IO91", "frequency_mhz": 7});
        row.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
        json!([row])
    };
    for (field, name, words) in [
        (json!("Dear Bob,\nthanks for the card."), "reports", "must be ADIF"),
        (json!(ALL), "reports.at", "where its own station is"),
        (json!(RBN), "reports.sites", "needs a site list"),
        (json!("time,tx,rx,mhz\nnoon,FN42,IO91,7"), "reports", "the time is not written like"),
        (listed(json!({"chances": 2, "heard": 3})), "reports[0].heard", "at most `chances`"),
        (listed(json!({"frequency_mhz": 7040})), "reports[0].frequency_mhz", "kHz"),
    ] {
        let error = read_value::<ReportsField>(&field).unwrap().read().unwrap_err();
        assert!(error.field.as_deref() == Some(name) && error.message.contains(words), "{error}");
    }
    let empty = read("\n", &Logbook::default()).unwrap();
    assert!(empty.reports.is_empty() && empty.warnings("")[0].message.contains("no rows"));
}

#[test]
fn a_log_reads_the_same_however_it_was_saved() {
    for (clean, logbook) in samples() {
        let expected = read(clean, &logbook).unwrap().reports;
        for text in [
            format!("\u{feff}{}", clean.replace('\n', "\r\n")),
            format!("Heard at my station\n\n{}", clean.replace('\n', "\n\n")),
            clean.replace(',', ";"),
            clean.trim_end().to_lowercase(),
        ] {
            assert_eq!(read(&text, &logbook).unwrap().reports, expected, "{text}");
        }
    }
}

#[test]
#[ignore = "needs HFRAY_REFERENCE_DIR"]
fn operators_own_files_lose_only_senders_that_have_no_place() {
    for (name, format, reports, left_out) in [
        ("user_files/logs/ALL.TXT", "ALL.TXT", 5, 5),
        ("user_files/logs/ALL_WSPR.TXT", "ALL_WSPR.TXT", 164, 4),
        ("user_files/logs/wsjtx_log.adi", "ADIF", 374, 13),
        ("user_files/logs/wsprnet_archive.csv", "WSPRnet", 40, 0),
        ("measured/wspr_march_2014_spots_train.csv", "CSV", 7862, 0),
        ("measured/wspr_march_2014_train.csv", "CSV", 7680, 0),
        ("measured/rbn_july_2020_train.csv", "CSV", 19_302, 0),
        ("measured/wspr_colorado_2025_train.csv", "CSV", 3431, 0),
    ] {
        let log = read(&std::fs::read_to_string(outside_data(name)).unwrap(), &at_home()).unwrap();
        let found = (log.format, log.reports.len(), log.account.rows_left_out());
        assert_eq!(found, (format, reports, left_out), "{name}: {}", log.account.reasons());
        assert!(log.account.rows.iter().all(|loss| loss.reason.contains("locator")), "{name}");
        assert_eq!(log.account.cells, [], "{name}");
    }
    let spots = std::fs::read_to_string(outside_data("user_files/logs/rbn_daily.csv")).unwrap();
    let calls = spots.lines().skip(1).flat_map(|line| line.split(',').step_by(5).take(2));
    let sites = calls.fold("callsign,locator\n".to_owned(), |list, call| list + call + ",JO01\n");
    let logbook = Logbook { sites: Some(sites), ..Logbook::default() };
    assert_eq!(read(&spots, &logbook).unwrap().reports.len(), 29);
}

proptest! {
    #![proptest_config(crate::testing::seeded_properties())]

    #[test]
    fn a_damaged_log_is_refused_or_gives_possible_reports(
        sample in 0..6usize,
        at in 0.0..1.0f64,
        lost in 0..30usize,
        added in "[-0-9.,:_<>\"é \n]{0,8}",
    ) {
        let (clean, logbook) = &samples()[sample];
        let (mut text, start) = ((*clean).to_owned(), (at * clean.len() as f64) as usize);
        text.replace_range(start..clean.len().min(start + lost), &added);
        for report in read(&text, logbook).map(|log| log.reports).unwrap_or_default() {
            prop_assert!((0.1..=300.0).contains(&report.frequency_mhz));
            prop_assert!(report.snr_db.is_none_or(|db| db.abs() < 200.0));
            prop_assert!(report.tally.is_none_or(|tally| tally.heard <= tally.chances));
        }
    }
}
