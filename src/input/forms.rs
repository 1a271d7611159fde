//! Reads a value that may be written as a number, a text, an array or an object.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Unexpected, Visitor};

use super::number::{number_in_text, shown};

/// A value that can be written in several ways. Those that are not given here are refused.
pub trait Forms: Sized {
    /// Completes "must be …".
    const ACCEPTS: &'static str;

    fn from_number<E: de::Error>(number: f64) -> Result<Self, E> {
        Err(E::invalid_type(Unexpected::Other(&shown(number)), &Self::ACCEPTS))
    }

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        number_in_text(text).map_or_else(|| Self::refuse(text), Self::from_number)
    }

    fn from_truth<E: de::Error>(truth: bool) -> Result<Self, E> {
        Err(E::invalid_type(Unexpected::Bool(truth), &Self::ACCEPTS))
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
                <Self as $crate::input::Forms>::read(reader)
            }
        }
    )*};
}
pub(crate) use read_in_any_form;

struct AnyForm<T>(PhantomData<T>);

impl<'de, T: Forms> Visitor<'de> for AnyForm<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(T::ACCEPTS)
    }

    fn visit_bool<E: de::Error>(self, truth: bool) -> Result<T, E> {
        T::from_truth(truth)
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
