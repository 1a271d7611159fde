//! One value of a request, whether it came as text or was built in memory.

use std::collections::VecDeque;

use serde::de::{Deserialize, Unexpected};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::input::number::{number_in_text, without_unit};
use crate::input::units::{ends_in_unit, number_in_unit};

#[derive(Clone, Copy)]
pub enum Node<'de> {
    /// JSON that has passed [`super::screen`]. It is read in place, since a tree of a large upload
    /// would take many times its size.
    Text(&'de str),
    Tree(&'de Value),
    /// What a text such as `1.5 kW` came to.
    Number(f64),
}

impl<'de> Node<'de> {
    pub fn new(text: &'de str) -> Self {
        Self::Text(text.trim())
    }

    /// The keys and values, if it is an object.
    pub fn entries(self) -> Option<VecDeque<(String, Self)>> {
        Some(match self {
            Self::Text(json) => {
                let mut inside = values_in(json.strip_prefix('{')?);
                std::iter::from_fn(|| inside.next()?.text().zip(inside.next())).collect()
            }
            Self::Tree(tree) => {
                let members = tree.as_object()?.iter();
                members.map(|(key, value)| (key.clone(), Self::Tree(value))).collect()
            }
            Self::Number(_) => return None,
        })
    }

    /// The elements, if it is an array.
    pub fn elements(self) -> Option<Box<dyn Iterator<Item = Self> + 'de>> {
        Some(match self {
            Self::Text(json) => Box::new(values_in(json.strip_prefix('[')?)),
            Self::Tree(tree) => Box::new(tree.as_array()?.iter().map(Self::Tree)),
            Self::Number(_) => return None,
        })
    }

    /// The content, if it is a string.
    pub fn text(self) -> Option<String> {
        match self {
            Self::Text(json) => json.starts_with('"').then(|| serde_json::from_str(json).ok())?,
            Self::Tree(tree) => tree.as_str().map(str::to_owned),
            Self::Number(_) => None,
        }
    }

    /// The value as JSON spells it.
    pub fn written(self) -> String {
        match self {
            Self::Text(json) => json.to_owned(),
            Self::Tree(tree) => tree.to_string(),
            Self::Number(number) => number.to_string(),
        }
    }

    pub fn is_null(self) -> bool {
        matches!(self, Self::Text("null") | Self::Tree(Value::Null))
    }

    /// A number, bare or in quotation marks.
    pub fn number(self) -> Option<f64> {
        let bare = match self {
            Self::Text(json) => json.parse().ok(),
            Self::Tree(tree) => tree.as_f64(),
            Self::Number(number) => Some(number),
        };
        bare.or_else(|| number_in_text(&self.text()?))
    }

    /// The value of the member `name`, in the unit that ends that name if it is a text with a unit.
    pub fn in_unit_of(self, name: &str) -> Self {
        if !ends_in_unit(name) {
            return self;
        }
        let text = self.text().filter(|text| !without_unit(text).1.is_empty());
        text.and_then(|text| number_in_unit(&text, name)).map_or(self, Self::Number)
    }

    /// Shows the value to `look` as serde describes values in errors.
    pub fn described<T>(self, look: impl FnOnce(Unexpected<'_>) -> T) -> T {
        match self {
            Self::Text(json) => match json.as_bytes().first() {
                Some(b'{') => look(Unexpected::Map),
                Some(b'[') => look(Unexpected::Seq),
                Some(b'"') => look(Unexpected::Str(&self.text().unwrap_or_default())),
                Some(b'n') => look(Unexpected::Unit),
                Some(b't' | b'f') => look(Unexpected::Bool(json == "true")),
                _ => look(self.described_number(json.parse().ok(), json.parse().ok())),
            },
            Self::Tree(tree) => look(match tree {
                Value::Object(_) => Unexpected::Map,
                Value::Array(_) => Unexpected::Seq,
                Value::String(text) => Unexpected::Str(text),
                Value::Null => Unexpected::Unit,
                Value::Bool(value) => Unexpected::Bool(*value),
                Value::Number(number) => self.described_number(number.as_u64(), number.as_i64()),
            }),
            Self::Number(number) => look(Unexpected::Float(number)),
        }
    }

    fn described_number(self, unsigned: Option<u64>, signed: Option<i64>) -> Unexpected<'static> {
        let whole = unsigned.map(Unexpected::Unsigned).or(signed.map(Unexpected::Signed));
        whole.unwrap_or_else(|| Unexpected::Float(self.number().unwrap_or(f64::NAN)))
    }
}

/// The values, and the keys too, that follow the opening bracket of an array or an object.
fn values_in(mut rest: &str) -> impl Iterator<Item = Node<'_>> {
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([' ', '\t', '\n', '\r', ',', ':']);
        if rest.starts_with([']', '}']) {
            return None;
        }
        let mut reader = serde_json::Deserializer::from_str(rest);
        let value = <&RawValue>::deserialize(&mut reader).ok()?.get();
        rest = &rest[value.len()..];
        Some(Node::Text(value))
    })
}
