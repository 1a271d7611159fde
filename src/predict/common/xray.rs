//! The Sun's X-ray flux, as a number or a flare's class.

use serde::de;

use crate::input::{Forms, json_schema, read_in_any_form, shown};
use crate::math::significant;

/// The flux from 0.1 to 0.8 nm, in W/m².
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct XrayFlux(pub f64);

/// X100. The greatest flare on record, in November 2003, was about X40.
const MAX_W_M2: f64 = 0.01;

json_schema!(XrayFlux, {
    "description": "The Sun's flux from 0.1 to 0.8 nm in W/m², or a flare's class such as `M5` or `X2.2`.",
    "oneOf": [
        {"type": "number", "minimum": 0, "maximum": 0.01},
        {"type": "string", "pattern": "^[ABCMXabcmx]([0-9]([.,][0-9]+)?|[1-9][0-9])?$"}
    ]
});

read_in_any_form!(XrayFlux);

impl Forms for XrayFlux {
    const ACCEPTS: &'static str =
        "a flux from 0 to 0.01 W/m², or a class such as \"M5\" or \"X2.2\" (which is 2.2e-4)";

    fn from_number<E: de::Error>(number: f64) -> Result<Self, E> {
        if !(0.0..=MAX_W_M2).contains(&number) {
            return Err(E::custom(format!("must be {}, not {}", Self::ACCEPTS, shown(number))));
        }
        Ok(Self(number + 0.0))
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        let plain = text.to_ascii_uppercase().replace(',', ".");
        let mut classes = ['A', 'B', 'C', 'M', 'X'].into_iter().zip([1e-8, 1e-7, 1e-6, 1e-5, 1e-4]);
        let class = classes.find_map(|(letter, w_m2)| Some((plain.strip_prefix(letter)?, w_m2)));
        let w_m2 = match class {
            Some(("", w_m2)) => Ok(w_m2),
            // Rounded so that "X2.2" and 2.2e-4 are the same to the last bit.
            Some((times, w_m2)) => {
                times.trim().parse().map(|times: f64| significant(times * w_m2, 9))
            }
            None => plain.parse(),
        };
        w_m2.map_or_else(|_| Self::refuse(text), Self::from_number)
    }
}
