//! Densities as they arrive: a block of numbers with a shape.

use std::fmt;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, SeqAccess, Visitor};
use utoipa::openapi::{ArrayBuilder, ObjectBuilder, OneOfBuilder, RefOr, Schema, Type};

const MAX_DEPTH: usize = 3;

/// Nested JSON arrays, flattened as they are read. Single precision halves the memory, and is far
/// finer than any model of the ionosphere.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Densities {
    pub(super) shape: Vec<usize>,
    /// The last index runs fastest. A missing value is NaN.
    pub(super) values: Vec<f32>,
}

impl utoipa::PartialSchema for Densities {
    fn schema() -> RefOr<Schema> {
        let density = || ObjectBuilder::new().schema_type(Type::Number).minimum(Some(0));
        let profile = || ArrayBuilder::new().items(density()).min_items(Some(2));
        let grid =
            ArrayBuilder::new().items(ArrayBuilder::new().items(profile()).min_items(Some(1)));
        OneOfBuilder::new()
            .description(Some("Electron densities, indexed [height] or [lat][lon][height]."))
            .item(profile())
            .item(grid.min_items(Some(1)))
            .into()
    }
}

impl utoipa::ToSchema for Densities {}

impl<'de> Deserialize<'de> for Densities {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        let mut array = Self::default();
        ElementReader { array: &mut array, depth: 0 }.deserialize(reader)?;
        Ok(array)
    }
}

/// Reads one element, at some depth, on to the end of the array.
struct ElementReader<'a> {
    array: &'a mut Densities,
    depth: usize,
}

impl<'de> DeserializeSeed<'de> for ElementReader<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, reader: D) -> Result<(), D::Error> {
        reader.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for ElementReader<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("numbers in arrays indexed [height] or [lat][lon][height]")
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<(), E> {
        if self.depth == 0 || self.depth != self.array.shape.len() {
            return Err(E::custom("must be an array, not a single value"));
        }
        self.array.values.push(value as f32);
        Ok(())
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<(), E> {
        self.visit_f64(value as f64)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<(), E> {
        self.visit_f64(value as f64)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        match text.trim().parse() {
            Ok(value) => self.visit_f64(value),
            Err(_) => Err(E::invalid_value(de::Unexpected::Str(text), &"a number")),
        }
    }

    /// Many programs write NaN as null. It is refused later, along with other missing values.
    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.visit_f64(f64::NAN)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<(), A::Error> {
        let Self { array, depth } = self;
        // The first array at each depth sets the length for the others.
        let is_first = depth == array.shape.len();
        if is_first {
            if depth == MAX_DEPTH || !array.values.is_empty() {
                return Err(de::Error::custom("must be a number, not an array"));
            }
            array.shape.push(0);
        }
        let mut length = 0;
        while elements.next_element_seed(ElementReader { array, depth: depth + 1 })?.is_some() {
            length += 1;
        }
        if length == 0 {
            return Err(de::Error::custom("must not be empty"));
        }
        if is_first {
            array.shape[depth] = length;
        }
        if length != array.shape[depth] {
            let first = array.shape[depth];
            return Err(de::Error::custom(format!(
                "has {length} elements, but the first has {first}"
            )));
        }
        Ok(())
    }
}
