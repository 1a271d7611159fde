//! A serde deserializer for JSON that people have typed.
//!
//! It works on a [`Node`], so text and trees get the same treatment. Any derived type that is
//! read through it gets errors that name the field, unknown members refused with a hint, numbers in
//! quotation marks, null for an absent member, and enum names in any case. An enum that has members
//! is written as one object, with its variant in `model`.

use std::collections::VecDeque;

use serde::de::value::StrDeserializer;
use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, EnumAccess, Error as _, MapAccess, SeqAccess,
    Unexpected, VariantAccess, Visitor,
};
use serde::forward_to_deserialize_any;

use super::fault::Fault;
use super::node::Node;
use crate::input::hints::nearest;

type Read<T> = Result<T, Fault>;
type Names = &'static [&'static str];

/// The member that names the variant of an enum. Without it the first variant is meant.
const TAG: &str = "model";

/// The name under which a `model_enum!` asks to be read. For it, [`TAG`] is required.
pub const MODEL_OBJECT: &str = "an object with a `model`";

impl<'de> Node<'de> {
    pub fn members(self) -> Option<Members<'de>> {
        self.entries().map(Members)
    }

    fn refused(self, wanted: &str) -> Fault {
        self.described(|found| Fault::invalid_type(found, &wanted))
    }

    fn whole_number<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.number().filter(|number| number.fract() == 0.0 && number.abs() < 9e15) {
            Some(number) => visitor.visit_i64(number as i64),
            None => self.deserialize_any(visitor),
        }
    }

    /// The variant that this name stands for, whatever its case, spaces, hyphens and underscores.
    fn variant(self, variants: Names) -> Read<&'static str> {
        let typed = self.text().unwrap_or_else(|| self.written());
        let plain = |name: &str| name.trim().replace([' ', '-', '_'], "").to_ascii_lowercase();
        let wanted = plain(&typed);
        let found = variants.iter().find(|name| plain(name) == wanted);
        found.copied().ok_or_else(|| Fault::unknown_variant(&typed, variants))
    }
}

macro_rules! whole_numbers {
    ($($method:ident)*) => {
        $(fn $method<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
            self.whole_number(visitor)
        })*
    };
}

impl<'de> Deserializer<'de> for Node<'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if let Some(members) = self.members() {
            return visitor.visit_map(members);
        }
        if let Some(elements) = self.elements() {
            let mut elements = Elements(elements.enumerate());
            let value = visitor.visit_seq(&mut elements)?;
            return match elements.0.next() {
                Some((count, _)) => Err(Fault::custom(format!("must have only {count} elements"))),
                None => Ok(value),
            };
        }
        self.described(|value| match value {
            Unexpected::Str(text) => visitor.visit_str(text),
            Unexpected::Bool(value) => visitor.visit_bool(value),
            Unexpected::Unsigned(value) => visitor.visit_u64(value),
            Unexpected::Signed(value) => visitor.visit_i64(value),
            Unexpected::Float(value) => visitor.visit_f64(value),
            _ => visitor.visit_unit(),
        })
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.text().and_then(|text| text.trim().to_ascii_lowercase().parse().ok()) {
            Some(value) => visitor.visit_bool(value),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.number() {
            Some(number) => visitor.visit_f64(number),
            None => self.deserialize_any(visitor),
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        self.deserialize_f64(visitor)
    }

    whole_numbers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);
    whole_numbers!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64);

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if self.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, name: &str, visitor: V) -> Read<V::Value> {
        if name != MODEL_OBJECT {
            return visitor.visit_newtype_struct(self);
        }
        let members = self.members().ok_or_else(|| self.refused(MODEL_OBJECT))?.0;
        // A misspelt tag is let through, to get its hint.
        if !members.iter().any(|(key, value)| nearest(key, &[TAG]).is_some() && !value.is_null()) {
            return Err(Fault::missing_field(TAG));
        }
        visitor.visit_some(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, names: Names, v: V) -> Read<V::Value> {
        let wanted =
            || self.refused(&format!("an object with the fields `{}`", names.join("`, `")));
        self.members().ok_or_else(wanted)?.deserialize_struct("", names, v)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, names: Names, v: V) -> Read<V::Value> {
        let Some(members) = self.members() else {
            let name = self.variant(names)?;
            return v.visit_enum(Variant { name, members: None });
        };
        let (mut tag, members) = members.split(&[TAG]);
        let name = match tag.0.pop_front().filter(|(_, name)| !name.is_null()) {
            Some((_, name)) => name.variant(names).map_err(|fault| fault.within(TAG))?,
            None => match members.0.iter().find(|(key, _)| nearest(key, &[TAG]).is_some()) {
                Some((key, _)) => return Err(Fault::unknown_member(key, &[TAG])),
                None => names.first().copied().unwrap_or_default(),
            },
        };
        v.visit_enum(Variant { name, members: Some((members, names)) })
    }

    forward_to_deserialize_any! {
        char str string bytes byte_buf unit unit_struct seq tuple tuple_struct map identifier
        ignored_any
    }
}

struct Elements<I>(I);

impl<'de, I: Iterator<Item = (usize, Node<'de>)>> SeqAccess<'de> for Elements<I> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some((index, element)) = self.0.next() else { return Ok(None) };
        seed.deserialize(element).map(Some).map_err(|fault| fault.within(&format!("[{index}]")))
    }
}

/// The members of an object that are still to be read.
#[derive(Default)]
pub struct Members<'de>(VecDeque<(String, Node<'de>)>);

impl Members<'_> {
    /// Refuses a member that is not named, and drops those that are null.
    pub fn known(mut self, names: &[&str]) -> Read<Self> {
        if let Some((name, value)) = self.0.iter().find(|(name, _)| !names.contains(&name.as_str()))
        {
            return Err(Fault::unknown_member(name, names).converting(value.number()));
        }
        self.0.retain(|(_, value)| !value.is_null());
        Ok(self)
    }

    /// The members that are named, and the others.
    pub fn split(self, names: &[&str]) -> (Self, Self) {
        let (named, others) = self.0.into_iter().partition(|(name, _)| names.contains(&&**name));
        (Self(named), Self(others))
    }
}

impl<'de> MapAccess<'de> for Members<'de> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<Option<S::Value>> {
        let Some((name, value)) = self.0.front() else { return Ok(None) };
        let key = seed.deserialize(StrDeserializer::<Fault>::new(name));
        key.map(Some).map_err(|fault| fault.converting(value.number()))
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Read<S::Value> {
        let (name, value) = self.0.pop_front().ok_or_else(|| Fault::custom("has no value"))?;
        seed.deserialize(value.in_unit_of(&name)).map_err(|fault| fault.within(&name))
    }
}

impl<'de> Deserializer<'de> for Members<'de> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_map(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, names: Names, v: V) -> Read<V::Value> {
        v.visit_map(self.known(names)?).map_err(|fault| fault.among(names))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

struct Variant<'de> {
    name: &'static str,
    /// If it was written as an object: its other members, and the names that the enum has.
    members: Option<(Members<'de>, Names)>,
}

impl<'de> EnumAccess<'de> for Variant<'de> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Read<(S::Value, Self)> {
        Ok((seed.deserialize(StrDeserializer::<Fault>::new(self.name))?, self))
    }
}

impl<'de> VariantAccess<'de> for Variant<'de> {
    type Error = Fault;

    fn unit_variant(self) -> Read<()> {
        let Some((_, names)) = self.members else { return Ok(()) };
        Err(Fault::custom(format!("must be one of `{}`, not an object", names.join("`, `"))))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Read<S::Value> {
        seed.deserialize(self.members.unwrap_or_default().0)
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, visitor: V) -> Read<V::Value> {
        Err(Fault::invalid_type(Unexpected::Map, &visitor))
    }

    fn struct_variant<V: Visitor<'de>>(self, names: Names, visitor: V) -> Read<V::Value> {
        self.members.unwrap_or_default().0.deserialize_struct("", names, visitor)
    }
}

/// The members that a derived struct reads.
pub fn field_names<T: DeserializeOwned>() -> Names {
    struct Probe<'a>(&'a mut Names);

    impl<'de> Deserializer<'de> for Probe<'_> {
        type Error = Fault;

        fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Read<V::Value> {
            Err(Fault::custom("only the names were wanted"))
        }

        fn deserialize_struct<V: Visitor<'de>>(self, _: &str, all: Names, v: V) -> Read<V::Value> {
            *self.0 = all;
            self.deserialize_any(v)
        }

        forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
            unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
        }
    }

    let mut names: Names = &[];
    drop(T::deserialize(Probe(&mut names)));
    names
}
