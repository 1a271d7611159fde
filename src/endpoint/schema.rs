//! Gathers the JSON schemas of requests and answers.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use utoipa::{PartialSchema, ToSchema};

use crate::predict::CommonFields;

/// The named schemas that have been referred to so far.
#[derive(Default)]
pub struct Schemas(pub BTreeMap<String, Value>);

impl Schemas {
    /// A reference to the schema of `T`, which is recorded along with those that it uses.
    pub fn reference<T: ToSchema>(&mut self) -> Value {
        self.define::<T>(json!(T::schema()))
    }

    /// The OpenAPI `content` of a request that has the shared fields and those of `T`.
    pub(super) fn request<T: ToSchema>(&mut self, example: &str) -> Value {
        self.record_parts::<CommonFields>();
        let (mut schema, shared) = (json!(T::schema()), json!(CommonFields::schema()));
        let fields = [&shared, &schema].map(|part| part["properties"].as_object().cloned());
        schema["properties"] = fields.into_iter().flatten().flatten().collect();
        self.content::<T>(schema, example)
    }

    /// The OpenAPI `content` of a request that has the fields of `T` alone.
    pub(super) fn own_request<T: ToSchema>(&mut self, example: &str) -> Value {
        self.content::<T>(json!(T::schema()), example)
    }

    fn content<T: ToSchema>(&mut self, mut schema: Value, example: &str) -> Value {
        schema["additionalProperties"] = false.into();
        let example: Value = serde_json::from_str(example).expect("the example is JSON");
        json!({"application/json": {"schema": self.define::<T>(schema), "example": example}})
    }

    fn define<T: ToSchema>(&mut self, schema: Value) -> Value {
        self.record_parts::<T>();
        self.record(T::name().into_owned(), schema);
        json!({"$ref": format!("#/components/schemas/{}", T::name())})
    }

    pub(super) fn record_parts<T: ToSchema>(&mut self) {
        let mut parts = Vec::new();
        T::schemas(&mut parts);
        for (name, schema) in parts {
            self.record(name, json!(schema));
        }
    }

    fn record(&mut self, name: String, schema: Value) {
        debug_assert!(self.0.get(&name).is_none_or(|old| *old == schema), "two types named {name}");
        self.0.insert(name, schema);
    }
}
