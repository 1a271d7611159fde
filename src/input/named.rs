//! Request members that are a name, or an object that refines one.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer, MapAccess, Visitor};

use crate::{Error, Result};

/// Looks a name up, whatever its case and with spaces or hyphens for underscores.
pub fn choose<T: Copy>(name: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let plain = name.trim().to_lowercase().replace([' ', '-'], "_");
    let found = choices.iter().find(|(choice, _)| *choice == plain);
    found.map(|(_, value)| *value).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(choice, _)| *choice).collect();
        let shown: String = name.chars().take(40).collect();
        format!("{shown:?} is not one of {}", names.join(", "))
    })
}

/// Reads a string as `N` and an object as `O`. Unlike an untagged enum, it keeps their errors.
pub fn name_or_object<'de, D, N, O, T>(
    deserializer: D,
    name: fn(N) -> T,
    object: fn(O) -> T,
) -> Result<T, D::Error>
where
    D: Deserializer<'de>,
    N: Deserialize<'de>,
    O: Deserialize<'de>,
{
    deserializer.deserialize_any(Either { name, object, input: PhantomData })
}

struct Either<'de, N, O, T> {
    name: fn(N) -> T,
    object: fn(O) -> T,
    input: PhantomData<&'de ()>,
}

impl<'de, N: Deserialize<'de>, O: Deserialize<'de>, T> Visitor<'de> for Either<'de, N, O, T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a name or an object")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        N::deserialize(text.into_deserializer()).map(self.name)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        O::deserialize(MapAccessDeserializer::new(map)).map(self.object)
    }
}

/// Refuses a member of the object `field` that is given and not within the limits, NaN included.
pub fn within(field: &str, member: &str, value: Option<f64>, low: f64, high: f64) -> Result<()> {
    match value {
        Some(value) if !(low..=high).contains(&value) => Err(Error::invalid(
            format!("{field}.{member}"),
            format!("must be from {low} to {high}, not {value:?}"),
        )),
        _ => Ok(()),
    }
}
