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

    /// The OpenAPI `content` of a request that has the shared fields and those of `T`. It must
    /// give all the fields of one of the sets in `needs`.
    pub(super) fn request<T: ToSchema>(&mut self, needs: &[&[&str]], example: &str) -> Value {
        self.record_parts::<CommonFields>();
        let (mut schema, shared) = (json!(T::schema()), json!(CommonFields::schema()));
        let fields = [&shared, &schema].map(|part| part["properties"].as_object().cloned());
        schema["properties"] = fields.into_iter().flatten().flatten().collect();
        if !needs.is_empty() {
            let choices: Value = needs.iter().map(|names| giving(names, &schema)).collect();
            // Beside `properties`, an `anyOf` would make generators take the request for a union.
            schema["allOf"] = json!([{"anyOf": choices}]);
        }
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

    fn record(&mut self, name: String, mut schema: Value) {
        describe_defaults(&mut schema);
        debug_assert!(self.0.get(&name).is_none_or(|old| *old == schema), "two types named {name}");
        self.0.insert(name, schema);
    }
}

/// The schema of an object that has these of the fields of `all`, none of them null.
fn giving(names: &[&str], all: &Value) -> Value {
    let not_null = |name: &&str| {
        let field = &all["properties"][name];
        let schema = match field["oneOf"][0].get("$ref").or(field.get("$ref")) {
            Some(target) => json!({"$ref": target}),
            None => json!({"type": field["type"].get(0).unwrap_or(&field["type"])}),
        };
        (name.to_string(), schema)
    };
    json!({"required": names, "properties": names.iter().map(not_null).collect::<Value>()})
}

/// Moves each `default` to `x-default` and to the description. Generated clients send a `default`
/// as if their user had chosen it, and a `power_w` that is sent rules out `power_kw`.
fn describe_defaults(schema: &mut Value) {
    let Some(members) = schema.as_object_mut() else { return };
    if let Some(default) = members.shift_remove("default").filter(|value| !value.is_null()) {
        let description = members.get("description").and_then(Value::as_str).unwrap_or_default();
        let description = format!("{description} The default is `{default}`.");
        members.insert("description".into(), description.trim_start().into());
        members.insert("x-default".into(), default);
    }
    for (keyword, part) in members {
        match (keyword.as_str(), part) {
            ("properties", Value::Object(all)) => all.values_mut().for_each(describe_defaults),
            ("oneOf" | "anyOf" | "allOf", Value::Array(all)) => {
                all.iter_mut().for_each(describe_defaults);
            }
            ("items", items) => describe_defaults(items),
            _ => {}
        }
    }
}
