//! The geomagnetic indices and the sign of By.

use serde::{Deserializer, de};

use super::forms::{Forms, non_empty, read_in_any_form};
use super::json::json_schema;
use super::number::{in_range, number_in_text, shown};
use crate::math::rounded;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Kp(pub f64);

json_schema!(Kp, {
    "description": "The planetary K index, from 0 to 9: a number, or thirds such as `5-`, `5o`, `5+`.",
    "oneOf": [
        {"type": "number", "minimum": 0, "maximum": 9},
        {"type": "string", "pattern": "^[0-9]([-+o]|[.,][0-9]+)?$"}
    ]
});

read_in_any_form!(ApIndex, BySign, Kp);

impl Forms for Kp {
    const ACCEPTS: &'static str =
        "a number from 0 to 9, or thirds from \"0o\" to \"9o\" such as \"5-\"";

    fn from_number<E: de::Error>(number: f64) -> Result<Self, E> {
        if !(0.0..=9.0).contains(&number) {
            let in_tenths = (10.0..=90.0).contains(&number) && number.fract() == 0.0;
            let hint = in_tenths.then(|| format!("; if that is in tenths, send {}", number / 10.0));
            let (accepts, hint) = (Self::ACCEPTS, hint.unwrap_or_default());
            return Err(E::custom(format!("must be {accepts}, not {}{hint}", shown(number))));
        }
        Ok(Self(number + 0.0))
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        let text = text.replace(['−', '–'], "-");
        let thirds = match *text.as_bytes() {
            [whole @ b'1'..=b'9', b'-'] => 3 * (whole - b'0') - 1,
            [whole @ b'0'..=b'9', b'o' | b'O'] => 3 * (whole - b'0'),
            [whole @ b'0'..=b'8', b'+'] => 3 * (whole - b'0') + 1,
            // No Kp has thousands, so a comma is always a decimal one.
            _ => {
                let number = number_in_text(&text.replace(',', "."));
                return number.map_or_else(|| Self::refuse(&text), Self::from_number);
            }
        };
        // "5-" is 4.67, as it is printed. Moving 4.67 to 4⅔ instead would change HLISM by up to 0.7 %.
        Ok(Self(rounded(f64::from(thirds) / 3.0, 2)))
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum ApIndex {
    Daily(f64),
    History(Vec<f64>),
}

json_schema!(ApIndex, {
    "description": "The mean ap of the last 24 hours, or three-hour values, oldest first, of which \
                    the last holds `time`. The last 13 are used.",
    "oneOf": [
        {"type": "number", "minimum": 0, "maximum": 400},
        {"type": "array", "minItems": 1, "items": {"type": "number", "minimum": 0, "maximum": 400}}
    ]
});

impl ApIndex {
    fn checked<E: de::Error>(value: f64) -> Result<f64, E> {
        in_range(value, &(0.0..=400.0)).map_err(E::custom)
    }
}

impl Forms for ApIndex {
    const ACCEPTS: &'static str =
        "a daily mean from 0 to 400, or an array of three-hour values, oldest first";

    fn from_number<E: de::Error>(number: f64) -> Result<Self, E> {
        Ok(Self::Daily(Self::checked(number)?))
    }

    fn from_array<'de, D: Deserializer<'de>>(array: D) -> Result<Self, D::Error> {
        let values = non_empty(array)?.into_iter().map(Self::checked);
        Ok(Self::History(values.collect::<Result<_, _>>()?))
    }
}

/// True if By is positive.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BySign(pub bool);

json_schema!(BySign, {
    "description": "The sign of the interplanetary magnetic field's By. Of a number, only the sign counts.",
    "oneOf": [{"type": "string", "enum": ["+", "-", "positive", "negative"]}, {"type": "number"}]
});

impl Forms for BySign {
    const ACCEPTS: &'static str =
        "\"+\", \"-\", \"positive\", \"negative\" or a number other than 0";

    fn from_number<E: de::Error>(number: f64) -> Result<Self, E> {
        if number == 0.0 {
            return Err(E::custom(format!("must be {}: zero has no sign", Self::ACCEPTS)));
        }
        Ok(Self(number > 0.0))
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        match text.to_lowercase().as_str() {
            "+" | "positive" => Ok(Self(true)),
            "-" | "−" | "–" | "negative" => Ok(Self(false)),
            _ => number_in_text(text).map_or_else(|| Self::refuse(text), Self::from_number),
        }
    }
}
