//! A number, a list of numbers or a range of them.

use std::ops::RangeInclusive;

use serde::{Deserialize, Deserializer, de};

use super::forms::{Forms, non_empty, read_in_any_form};
use super::json::json_schema;
use super::number::{shown, within};
use crate::math::rounded;
use crate::{Error, ErrorKind, Result};

pub const FREQUENCY_MHZ: RangeInclusive<f64> = 0.1..=300.0;

/// A backstop: each request checks [`Sweep::count`] against its own, lower, limit first.
const MAX_VALUES: f64 = 1e7;

/// A range is kept as its ends, so that its cost is known before it is spelt out.
#[derive(Debug, Clone, PartialEq)]
pub enum Sweep {
    Values(Vec<f64>),
    Range { from: f64, to: f64, step: f64 },
}

json_schema!(Sweep, {
    "description": "A number, an array, or a range with both ends included. If `step` does not \
                    divide the range, the last step is shorter.",
    "oneOf": [
        {"type": "number"},
        {"type": "array", "minItems": 1, "items": {"type": "number"}},
        {
            "type": "object",
            "required": ["from", "to", "step"],
            "additionalProperties": false,
            "properties": {
                "from": {"type": "number"},
                "to": {"type": "number"},
                "step": {"type": "number", "exclusiveMinimum": 0}
            }
        }
    ]
});

read_in_any_form!(Sweep);

impl Forms for Sweep {
    const ACCEPTS: &'static str =
        "a number, an array of numbers or {\"from\": …, \"to\": …, \"step\": …}";

    fn from_number<E: de::Error>(number: f64) -> Result<Self, E> {
        Ok(Self::Values(vec![number]))
    }

    fn from_array<'de, D: Deserializer<'de>>(array: D) -> Result<Self, D::Error> {
        non_empty(array).map(Self::Values)
    }

    fn from_object<'de, D: Deserializer<'de>>(object: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct Ends {
            from: f64,
            to: f64,
            #[serde(deserialize_with = "above_zero")]
            step: f64,
        }
        let Ends { from, to, step } = Ends::deserialize(object)?;
        if to < from {
            let (from, to) = (shown(from), shown(to));
            let message = format!("must run upwards, but `from` is {from} and `to` is {to}");
            return Err(de::Error::custom(message));
        }
        Ok(Self::Range { from, to, step })
    }
}

fn above_zero<'de, D: Deserializer<'de>>(reader: D) -> Result<f64, D::Error> {
    match f64::deserialize(reader)? {
        step if step > 0.0 => Ok(step),
        step => Err(de::Error::custom(format!("must be above 0, not {}", shown(step)))),
    }
}

impl Sweep {
    /// How many values there are. It is a float because it can be enormous.
    pub fn count(&self) -> f64 {
        match *self {
            Self::Values(ref values) => values.len() as f64,
            Self::Range { from, to, .. } if from == to => 1.0,
            // The allowance stops rounding in the quotient from adding a sliver of a step.
            Self::Range { from, to, step } => ((to - from) / step - 1e-6).ceil().max(1.0) + 1.0,
        }
    }

    /// How many combinations some named sweeps have, and the name of the longest.
    pub fn product<'a>(sweeps: &[(&'a str, &Self)]) -> (f64, &'a str) {
        let longest = sweeps.iter().max_by(|a, b| a.1.count().total_cmp(&b.1.count()));
        (sweeps.iter().map(|named| named.1.count()).product(), longest.map_or("", |named| named.0))
    }

    /// The least and the greatest value.
    pub fn ends(&self) -> (f64, f64) {
        match *self {
            Self::Values(ref values) => {
                values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &v| {
                    (low.min(v), high.max(v))
                })
            }
            Self::Range { from, to, .. } => (from, to),
        }
    }

    /// The values, which must all lie in `range`.
    pub fn values(&self, field: &str, range: RangeInclusive<f64>) -> Result<Vec<f64>> {
        let (least, greatest) = self.ends();
        within(field, least, range.clone())?;
        within(field, greatest, range)?;
        let count = self.at_most(field, MAX_VALUES)?.count();
        Ok(match *self {
            Self::Values(ref values) => values.clone(),
            Self::Range { from, to, step } => {
                let steps = (0..count as usize - 1).map(|index| from + index as f64 * step);
                steps.map(as_typed).chain([to]).collect()
            }
        })
    }

    /// Refuses more than `most` values.
    pub fn at_most(&self, field: &str, most: f64) -> Result<&Self> {
        if self.count() > most {
            let message = format!("has more than the limit of {most} values; use a larger step");
            return Err(Error::new(ErrorKind::TooLarge, message).at(field));
        }
        Ok(self)
    }

    /// The values of `frequency_mhz`, with a hint if they look like another unit.
    pub fn frequencies_mhz(&self) -> Result<Vec<f64>> {
        let (_, greatest) = self.ends();
        let units = [("kHz", 1e3), ("Hz", 1e6)];
        let unit = units.iter().find(|(_, scale)| FREQUENCY_MHZ.contains(&(greatest / scale)));
        within("frequency_mhz", greatest, FREQUENCY_MHZ).map_err(|mut error| {
            if let Some((name, scale)) = unit {
                let in_mhz = greatest / scale;
                error.message = format!("{}; if that is in {name}, send {in_mhz}", error.message);
            }
            error
        })?;
        self.values("frequency_mhz", FREQUENCY_MHZ)
    }
}

/// Gives 0.3 for 0.1 + 2 × 0.1.
fn as_typed(value: f64) -> f64 {
    let short = rounded(value, 9);
    if (short - value).abs() < 1e-13 * value.abs().max(1.0) { short } else { value }
}
