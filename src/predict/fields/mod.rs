//! The kinds of value that requests hold, each read in all the forms that people write it.

mod indices;
mod place;
mod sweep;
#[cfg(test)]
mod tests;
mod time;

use std::fmt;
use std::marker::PhantomData;
use std::ops::RangeInclusive;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Unexpected, Visitor};

pub use indices::{ApIndex, BySign, Kp};
pub use place::Place;
pub use sweep::Sweep;
pub use time::Time;

use crate::{Error, Result};

/// The value, if it lies in the range. NaN does not.
pub fn within(field: &str, value: f64, range: RangeInclusive<f64>) -> Result<f64> {
    in_range(value, &range).map_err(|message| Error::invalid(field, message))
}

fn in_range(value: f64, range: &RangeInclusive<f64>) -> Result<f64, String> {
    if range.contains(&value) {
        return Ok(value + 0.0);
    }
    Err(format!("must be from {} to {}, not {}", range.start(), range.end(), shown(value)))
}

/// A number as a message shows it: in full unless that would be very long.
pub fn shown(value: f64) -> String {
    let plain = value == 0.0 || (1e-9..1e15).contains(&value.abs());
    if plain { value.to_string() } else { format!("{value:e}") }
}

/// A value that can be written in several ways. Those that are not given here are refused.
pub trait Forms: Sized {
    /// Completes "must be …".
    const ACCEPTS: &'static str;

    fn from_number<E: de::Error>(number: f64) -> Result<Self, E> {
        Err(E::invalid_type(Unexpected::Other(&shown(number)), &Self::ACCEPTS))
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        super::json::number_in_text(text).map_or_else(|| Self::refuse(text), Self::from_number)
    }

    fn from_array<'de, D: Deserializer<'de>>(_array: D) -> Result<Self, D::Error> {
        Err(de::Error::invalid_type(Unexpected::Seq, &Self::ACCEPTS))
    }

    fn from_object<'de, D: Deserializer<'de>>(_object: D) -> Result<Self, D::Error> {
        Err(de::Error::invalid_type(Unexpected::Map, &Self::ACCEPTS))
    }

    fn refuse<E: de::Error>(text: &str) -> Result<Self, E> {
        Err(E::invalid_value(Unexpected::Str(text), &Self::ACCEPTS))
    }

    /// The body of the type's `Deserialize`.
    fn read<'de, D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        reader.deserialize_any(AnyForm(PhantomData))
    }
}

/// Implements `Deserialize` through [`Forms`].
macro_rules! read_in_any_form {
    ($($type:ty),*) => {$(
        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
                <Self as $crate::predict::fields::Forms>::read(reader)
            }
        }
    )*};
}
pub(crate) use read_in_any_form;

read_in_any_form!(ApIndex, BySign, Kp, Place, Sweep, Time);

struct AnyForm<T>(PhantomData<T>);

impl<'de, T: Forms> Visitor<'de> for AnyForm<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(T::ACCEPTS)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<T, E> {
        T::from_number(number as f64)
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<T, E> {
        T::from_number(number as f64)
    }

    fn visit_f64<E: de::Error>(self, number: f64) -> Result<T, E> {
        T::from_number(number)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        T::from_text(text.trim())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, array: A) -> Result<T, A::Error> {
        T::from_array(SeqAccessDeserializer::new(array))
    }

    fn visit_map<A: MapAccess<'de>>(self, object: A) -> Result<T, A::Error> {
        T::from_object(MapAccessDeserializer::new(object))
    }
}

/// Reads an array that must have something in it.
pub fn non_empty<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    array: D,
) -> Result<Vec<T>, D::Error> {
    let values = Vec::deserialize(array)?;
    if values.is_empty() {
        Err(de::Error::custom("must have at least one value"))
    } else {
        Ok(values)
    }
}
