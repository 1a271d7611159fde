use proptest::prelude::*;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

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
    for wrong in ["JN5", "AS00aa", "JN58yy", "", "4075", "JNé", "40,-75"] {
        assert!(read::<Place>(json!(wrong)).unwrap_err().contains("locator"), "{wrong}");
    }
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
    ];
    for form in forms {
        assert_eq!(read(json!(form)), Ok(noon), "{form}");
    }
    assert!(read::<Time>(json!("07/08/1991")).unwrap_err().contains("ambiguous"));
    for wrong in ["1991-02-30", "1991-07-15T12:00[Europe/Paris]", "0091-07-15", "12:00:00Z", ""] {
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
    fn any_text_is_read_within_range_or_refused(text in "[0-9A-Xa-x+,.:/ T−-]{0,12}") {
        if let Ok(Kp(kp)) = read(json!(text)) {
            prop_assert!((0.0..=9.0).contains(&kp));
        }
        if let Ok(Place { position: at, .. }) = read(json!(text)) {
            prop_assert!(at.lat_deg.abs() < 90.0 && at.lon_deg.abs() < 180.0);
        }
        if let Ok(Time(time)) = read(json!(text)) {
            prop_assert!(time.as_second().abs() < 8_000_000_000);
        }
    }
}
