//! Enums that are written as one object, with the variant in its `model` member.
//!
//! Serde reads such an enum from a copy of the object, which loses the path of a faulty member and
//! all leniency. So [`model_enum`] derives only the writer and the schema in that form. For reading
//! it derives an ordinary enum, whose variant the request reader takes from `model` itself.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Error as _, Visitor};
use serde_json::Value;

use super::node::Node;
use super::read::MODEL_OBJECT;
use crate::Error;

/// An enum that [`model_enum`] has declared.
pub trait ModelEnum: Sized {
    /// Reads it as an ordinary enum.
    fn read_variant<'de, D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error>;

    /// The body of the type's `Deserialize`.
    fn read<'de, D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        reader.deserialize_newtype_struct(MODEL_OBJECT, ModelVisitor(PhantomData))
    }
}

struct ModelVisitor<T>(PhantomData<T>);

impl<'de, T: ModelEnum> Visitor<'de> for ModelVisitor<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object with a `model`")
    }

    /// The request reader knows [`MODEL_OBJECT`], and comes here.
    fn visit_some<D: Deserializer<'de>>(self, reader: D) -> Result<T, D::Error> {
        T::read_variant(reader)
    }

    /// Any other deserializer comes here, and its value is handed to the request reader.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, reader: D) -> Result<T, D::Error> {
        let tree = Value::deserialize(reader)?;
        T::read(Node::Tree(&tree)).map_err(|fault| D::Error::custom(Error::from(fault)))
    }
}

/// Declares an enum of models whose names are written in capitals, and read in any case.
macro_rules! model_enum {
    ($(#[$meta:meta])* pub enum $name:ident { $($variants:tt)* }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq, serde::Serialize, utoipa::ToSchema)]
        #[serde(tag = "model", rename_all = "UPPERCASE", deny_unknown_fields)]
        pub enum $name { $($variants)* }

        const _: () = {
            use $crate::input::ModelEnum;
            use $name as Declared;

            #[derive(serde::Deserialize)]
            #[serde(remote = "Declared", rename_all = "UPPERCASE")]
            enum Ordinary { $($variants)* }

            impl ModelEnum for $name {
                fn read_variant<'de, D: serde::Deserializer<'de>>(
                    reader: D,
                ) -> std::result::Result<Self, D::Error> {
                    Ordinary::deserialize(reader)
                }
            }

            impl<'de> serde::Deserialize<'de> for $name {
                fn deserialize<D: serde::Deserializer<'de>>(
                    reader: D,
                ) -> std::result::Result<Self, D::Error> {
                    Self::read(reader)
                }
            }
        };
    };
}
pub(crate) use model_enum;
