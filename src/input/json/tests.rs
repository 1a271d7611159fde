use proptest::prelude::*;
use serde::Deserialize;
use utoipa::ToSchema;

use crate::input::json::{model_enum, read_pair};
use crate::input::limits::Limits;
use crate::input::number::number_in_text;
use crate::math::{rounded, significant};
use crate::output::to_bytes;
use crate::{Error, ErrorKind};

#[derive(Debug, Deserialize, ToSchema, PartialEq)]
struct Outer {
    /// The power in watts.
    power_w: f64,
    count: Option<u32>,
    layers: Option<Vec<Layer>>,
}

#[derive(Debug, Deserialize, ToSchema, PartialEq)]
struct Layer {
    height_km: f64,
    shape: Option<Shape>,
}

model_enum! {
    pub enum Shape {
        Chapman { scale_km: f64, #[serde(default)] tilted: bool },
    }
}

#[derive(Debug, Deserialize, ToSchema, PartialEq)]
struct Extra {
    noise: Option<Noise>,
}

#[derive(Debug, Deserialize, ToSchema, PartialEq)]
#[serde(rename_all = "snake_case")]
enum Noise {
    City,
    QuietRural,
}

fn read(text: &str) -> Result<(Outer, Extra), Error> {
    read_pair(text.as_bytes(), &Limits::default())
}

#[test]
fn typed_forms_are_read() {
    let text = r#" {"power_w": "1,5", "noise": "Quiet rural", "count": 3.0, "layers": null} "#;
    let (outer, extra) = read(text).unwrap();
    assert_eq!(outer, Outer { power_w: 1.5, count: Some(3), layers: None });
    assert_eq!(extra.noise, Some(Noise::QuietRural));
    let layer = r#"{"height_km": 1, "shape": {"model": "Chapman", "scale_km": "60"}}"#;
    let (outer, _) = read(&format!(r#"{{"power_w": 1, "layers": [{layer}]}}"#)).unwrap();
    assert_eq!(
        outer.layers.unwrap()[0].shape,
        Some(Shape::Chapman { scale_km: 60.0, tilted: false })
    );
}

#[test]
fn a_value_may_bear_any_unit_of_its_quantity() {
    let power_w =
        |text: &str| read(&format!(r#"{{"power_w": "{text}"}}"#)).map(|read| read.0.power_w);
    for (text, watts) in [("100 W", 100.0), ("1,5kW", 1500.0), ("200 mW", 0.2), ("30 dBm", 1.0)] {
        assert_eq!(power_w(text), Ok(watts), "{text}");
    }
    for (text, words) in [
        ("1,500", "could be 1.5 or 1500"),
        ("1,500 W", "could be 1.5 or 1500"),
        ("100 km", "must be a number"),
        ("1 MW", "must be a number"),
    ] {
        assert!(power_w(text).unwrap_err().message.contains(words), "{text}");
    }
    let (outer, _) = read(r#"{"power_w": 1, "layers": [{"height_km": "1000 ft"}]}"#).unwrap();
    assert_eq!(outer.layers.unwrap()[0].height_km, 0.3048);
}

#[test]
fn errors_name_the_field_and_what_it_accepts_at_every_depth() {
    let shape = |members: &str| format!(r#""layers": [{{"height_km": 1, "shape": {members}}}]"#);
    let cases = [
        (r#""count": -1"#.to_owned(), "count", "whole number from 0"),
        (r#""count": 1.5"#.to_owned(), "count", "not 1.5"),
        (r#""count": 1e999"#.to_owned(), "count", "out of range"),
        (r#""cuont": 1"#.to_owned(), "cuont", "did you mean `count`"),
        (r#""zzz": null"#.to_owned(), "zzz", "`noise`, `power_w`"),
        (r#""power_w": 2"#.to_owned(), "power_w", "twice"),
        (r#""noise": "quiet""#.to_owned(), "noise", "did you mean `quiet_rural`"),
        (r#""noise": {}"#.to_owned(), "noise", "`city`, `quiet_rural`"),
        (r#""layers": [[1]]"#.to_owned(), "layers[0]", "`height_km`"),
        (r#""layers": [{}]"#.to_owned(), "layers[0].height_km", "is required"),
        (r#""layers": [{"height": 1}]"#.to_owned(), "layers[0].height", "`height_km`?"),
        (shape(r#"{"model": "Chapmen"}"#), "layers[0].shape.model", "`CHAPMAN`?"),
        (shape(r#"{"scale_km": 1}"#), "layers[0].shape.model", "is required"),
        (
            shape(r#"{"scale_km": 1, "tilted": 1, "model": "chapman"}"#),
            "layers[0].shape.tilted",
            "true",
        ),
        (
            r#""power_kw": 250"#.to_owned(),
            "power_kw",
            "`power_w`? Its unit differs: 250 kW is 250000 W",
        ),
        (r#""power_dbm": 30"#.to_owned(), "power_dbm", "30 dBm is 1 W"),
        (
            r#""layers": [{"height_ft": [9]}]"#.to_owned(),
            "layers[0].height_ft",
            "1 ft is 0.0003048 km",
        ),
        (shape(r#"{"model": "Chapman", "scale": 1}"#), "layers[0].shape.scale", "`scale_km`?"),
        (shape(r#"{"model": "Chapman", "scale_km": true}"#), "layers[0].shape.scale_km", "number"),
    ];
    for (member, field, words) in cases {
        let error = read(&format!(r#"{{"power_w": 1, {member}}}"#)).unwrap_err();
        assert_eq!(error.field.as_deref(), Some(field), "{error}");
        assert!(error.message.contains(words), "{error}");
    }
    assert_eq!(read("{}").unwrap_err().to_string(), "power_w: is required. The power in watts.");
}

#[test]
fn what_is_not_an_object_is_malformed() {
    for text in ["", "[]", "3", "{", "{} x", "{'power_w': 1}", "{\"power_w\": NaN}"] {
        assert_eq!(read(text).unwrap_err().kind, ErrorKind::Malformed, "{text}");
    }
}

#[test]
fn text_that_is_not_plainly_one_number_is_refused() {
    for text in ["14,200", "1,00.5", "NaN", "inf", "", "12 MHz"] {
        assert_eq!(number_in_text(text), None, "{text}");
    }
}

#[test]
fn numbers_are_written_short() {
    let numbers =
        [0.0, rounded(-1e-9, 3), -0.05, 12.0, 4447.8012, 1e-9, significant(123456.789, 4)];
    let text = String::from_utf8(to_bytes(&numbers, 0).unwrap()).unwrap();
    assert_eq!(text, "[0.0,0.0,-0.05,12.0,4447.8012,1e-9,123500.0]");
}

proptest! {
    #![proptest_config(crate::testing::seeded_properties())]

    #[test]
    fn written_numbers_read_back_exactly(value in -1e9..1e9f64, decimals in 0..9) {
        let numbers = [value, rounded(value, decimals), rounded(value * 1e-7, decimals)];
        let read: [f64; 3] = serde_json::from_slice(&to_bytes(&numbers, 0).unwrap()).unwrap();
        prop_assert_eq!(read, numbers);
        prop_assert!((numbers[1] - value).abs() <= 0.5001 * 10f64.powi(-decimals) + 2e-7);
    }

    #[test]
    fn the_reader_agrees_with_serde_json(heights in prop::collection::vec(-1e30..1e30f64, 0..5)) {
        let layers: Vec<_> = heights.iter().map(|h| serde_json::json!({"height_km": h})).collect();
        let text = format!("{:#}", serde_json::json!({"layers": layers, "power_w": -0.0}));
        prop_assert_eq!(read(&text).unwrap().0, serde_json::from_str::<Outer>(&text).unwrap());
    }
}
