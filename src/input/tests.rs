use proptest::prelude::*;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::frequencies::Frequencies;
use super::indices::{BySign, Kp};
use super::place::Place;
use super::sweep::Sweep;
use super::time::Time;
use crate::testing::assert_close;

fn read<T: DeserializeOwned>(value: Value) -> Result<T, String> {
    serde_json::from_value(value).map_err(|error| error.to_string())
}

#[test]
fn locators_are_cell_centres() {
    // JN58td is the usual example: Munich, from 48.125 N 11.583 E, 2.5′ by 5′.
    let cases = [
        ("JN58", 48.5, 11.0),
        ("jn58TD", 48.145833, 11.625),
        ("JN58td25", 48.147917, 11.604167),
        ("AA00aa", -89.979167, -179.958333),
        ("RR", 85.0, 170.0),
    ];
    for (locator, lat_deg, lon_deg) in cases {
        let Place { position: centre, .. } = read(json!(locator)).unwrap();
        assert_close!(centre.lat_deg, lat_deg, 1e-6);
        assert_close!(centre.lon_deg, lon_deg, 1e-6);
    }
    for wrong in ["JN5", "AS00aa", "JN58yy", "", "4075", "JNé"] {
        assert!(read::<Place>(json!(wrong)).unwrap_err().contains("locator"), "{wrong}");
    }
}

#[test]
fn a_place_is_read_as_people_write_it() {
    let london = [51.5, -7.0 / 60.0];
    let cases = [
        (json!("51°30'N 0°07'W"), london),
        (json!("51° 30′ 00″ N, 0° 7′ 0″ W"), london),
        (json!("N51 30 W0 7"), london),
        (json!("W 000°07.0' N 51°30.0'"), london),
        (json!("51:30:00n/0:07:00w"), london),
        (json!("51-30-00N 000-07-00W"), london),
        (json!("51d30m00sN 0d07m00sW"), london),
        (json!("5130N00007W"), london),
        (json!("51°30' -0°07'"), london),
        (json!("51 30 -0 7"), london),
        (json!("51N30 0W07"), london),
        (json!("(51.5, −0.1)"), [51.5, -0.1]),
        (json!("51.5,-0.1"), [51.5, -0.1]),
        (json!("51,5 0,1"), [51.5, 0.1]),
        (json!("51,500; -0,100"), [51.5, -0.1]),
        (json!("51,5, -0,1"), [51.5, -0.1]),
        (json!("40,-75"), [40.0, -75.0]),
        (json!("6,0"), [6.0, 0.0]),
        (json!("33.9° South, 151.2° East"), [-33.9, 151.2]),
        (json!("33 54 S 151 12 E"), [-33.9, 151.2]),
        (json!("24N12 54E15"), [24.2, 54.25]),
        (json!({"lat": "51.5N", "lon": "0.1W"}), [51.5, -0.1]),
        (json!({"lat": "24N12", "lon": "054E15"}), [24.2, 54.25]),
        (json!({"lat": "S 0,5", "lon": "5e1"}), [-0.5, 50.0]),
        (json!({"lat": "-0 30", "lon": "1.5e-02"}), [-0.5, 0.015]),
    ];
    for (form, [lat_deg, lon_deg]) in cases {
        let at =
            read::<Place>(form.clone()).unwrap_or_else(|error| panic!("{form}: {error}")).position;
        assert_close!(at.lat_deg, lat_deg, 1e-9, "{form}");
        assert_close!(at.lon_deg, lon_deg, 1e-9, "{form}");
    }
    for (wrong, words) in [
        (json!("51,507"), "could be \"51, 507\" or the one number 51.507"),
        (json!("51,05"), "ambiguous"),
        (json!("51,5,7"), "could be \"51, 5.7\" or \"51.5, 7\""),
        (json!("151.2, -33.9"), "latitude comes first"),
        (json!("51N 7S"), "must be a latitude and a longitude"),
        (json!("51°61'N 0°07'W"), "must be a latitude and a longitude"),
        (json!("51.5, -0.1, 30"), "must be a latitude and a longitude"),
        (json!({"lat": "51.5E", "lon": 0}), "N and S go with a latitude"),
        (json!({"lat": 0, "lon": "-0.1W"}), "not both"),
        (json!({"lat": "91N", "lon": 0}), "from -90 to 90"),
    ] {
        let message = read::<Place>(wrong.clone()).expect_err(&wrong.to_string());
        assert!(message.contains(words), "{wrong}: {message}");
    }
}

#[test]
fn a_frequency_may_be_a_band_or_bear_its_unit() {
    let read_mhz = |form| read::<Frequencies>(form).map(|Frequencies(sweep)| sweep);
    let mixed = json!(["160m", "40 M", 10.1, "14074 kHz", "21,1", "10 metres"]);
    assert_eq!(read_mhz(mixed), Ok(Sweep::Values(vec![1.85, 7.1, 10.1, 14.074, 21.1, 28.2])));
    assert_eq!(read_mhz(json!("11m")), Ok(Sweep::Values(vec![25.9])));
    assert!(read_mhz(json!("14,200")).unwrap_err().contains("could be 14.2 or 14200"));
    assert!(read_mhz(json!("21m")).unwrap_err().contains("160m, 120m"));
}

#[test]
fn a_longitude_is_the_same_on_every_turn() {
    let place = |lon: f64| read::<Place>(json!({"lat": 0, "lon": lon})).unwrap();
    assert_eq!(place(285.1), place(-74.9));
    assert_eq!(place(-434.9), place(-74.9));
    assert_eq!(place(180.0), place(-180.0));
}

#[test]
fn times_without_a_zone_are_utc() {
    let noon = Time("1991-07-15T12:00:00Z".parse().unwrap());
    let forms = [
        "1991-07-15T14:00:00+02:00",
        "1991-07-15 14:00:00 +0200",
        "1991-07-15 12:00",
        "1991-07-15T12:00Z",
        "1991-07-15t12:00:00.000z",
        " 1991-07-15 12:00 UTC",
        "1991/7/15 12:00",
        "15.07.1991 12:00:00",
        "15 Jul 1991 12:00 UTC",
        "July 15, 1991, 9:00 -03:00",
    ];
    for form in forms {
        assert_eq!(read(json!(form)), Ok(noon), "{form}");
    }
    assert!(read::<Time>(json!("07/08/1991")).unwrap_err().contains("ambiguous"));
    for wrong in [
        "1991-02-30",
        "1991-07-15T12:00[Europe/Paris]",
        "0091-07-15",
        "12:00:00Z",
        "15.07.91",
        "15 Jul 1991 1:00 PM",
        "",
    ] {
        assert!(read::<Time>(json!(wrong)).is_err(), "{wrong}");
    }
}

#[test]
fn kp_is_read_in_decimals_and_thirds() {
    for form in [json!(4.67), json!("5-"), json!("4,67"), json!("5−")] {
        assert_eq!(read(form), Ok(Kp(4.67)));
    }
    assert_eq!(read(json!(4.5)), Ok(Kp(4.5)));
    assert_eq!(read(json!("0o")), Ok(Kp(0.0)));
    assert!(read::<Kp>(json!(47)).unwrap_err().contains("tenths, send 4.7"));
    for wrong in [json!("9+"), json!("0-"), json!(-1), json!(9.1), json!([5])] {
        assert!(read::<Kp>(wrong).unwrap_err().contains("from 0 to 9"));
    }
}

#[test]
fn only_the_sign_of_by_counts() {
    for form in [json!("+"), json!(1), json!(3.2), json!("Positive"), json!("+1")] {
        assert_eq!(read(form), Ok(BySign(true)));
    }
    assert_eq!(read(json!(-0.1)), Ok(BySign(false)));
    assert!(read::<BySign>(json!(0)).is_err());
}

#[test]
fn ranges_include_both_ends() {
    let values = |from: f64, to: f64, step: f64| {
        let sweep: Sweep = read(json!({"from": from, "to": to, "step": step})).unwrap();
        sweep.values("x", -10.0..=10.0).unwrap()
    };
    assert_eq!(values(0.1, 0.4, 0.1), [0.1, 0.2, 0.3, 0.4]);
    assert_eq!(values(0.0, 10.0, 4.0), [0.0, 4.0, 8.0, 10.0]);
    assert_eq!(values(1.0, 2.0, 1e300), [1.0, 2.0]);
    assert_eq!(values(5.0, 5.0, 1.0), [5.0]);
}

proptest! {
    #![proptest_config(crate::testing::seeded_properties())]

    #[test]
    fn whole_steps_give_no_extra_value(from in -900..900, step in 1..500, steps in 0..2000) {
        let hundredths = |count: i32| f64::from(count) / 100.0;
        let (to, step_size) = (hundredths(from + step * steps), hundredths(step));
        let sweep = Sweep::Range { from: hundredths(from), to, step: step_size };
        let expected: Vec<f64> = (0..=steps).map(|index| hundredths(from + step * index)).collect();
        prop_assert_eq!(sweep.values("x", -1e5..=1e5).unwrap(), expected);
    }

    #[test]
    fn degrees_minutes_and_seconds_read_back_in_every_style(
        lat in (0..90, 0..60, 0..60, "[NS]"),
        lon in (0..180, 0..60, 0..60, "[EW]"),
        style in 0..5,
        between in ", | |; |/",
    ) {
        let write = |(d, m, s, letter): &(i32, i32, i32, String)| match style {
            0 => format!("{d}°{m}'{s}\"{letter}"),
            1 => format!("{letter} {d} {m} {s}"),
            2 => format!("{d} {m} {s},0 {letter}"),
            3 => format!("{d:03}{letter}{m:02} {s:02}"),
            _ => format!("{}{d}:{m:02}:{s:02}", if "SW".contains(letter) { "-" } else { "" }),
        };
        let degrees = |(d, m, s, letter): &(i32, i32, i32, String)| {
            f64::from(d * 3600 + m * 60 + s) / if "SW".contains(letter) { -3600.0 } else { 3600.0 }
        };
        let at = read::<Place>(json!(write(&lat) + &between + &write(&lon))).unwrap().position;
        prop_assert!((at.lat_deg - degrees(&lat)).abs() + (at.lon_deg - degrees(&lon)).abs() < 1e-9);
    }

    #[test]
    fn any_text_is_read_within_range_or_refused(text in "[0-9A-Xa-x+,.:/ T−-]{0,12}") {
        if let Ok(Kp(kp)) = read(json!(text)) {
            prop_assert!((0.0..=9.0).contains(&kp));
        }
        if let Ok(Place { position: at, .. }) = read(json!(text)) {
            prop_assert!(at.lat_deg.abs() <= 90.0 && at.lon_deg.abs() <= 180.0);
        }
        if let Ok(Time(time)) = read(json!(text)) {
            prop_assert!(time.as_second().abs() < 8_000_000_000);
        }
    }
}
