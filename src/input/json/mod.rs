//! Reads the JSON of a request.

mod fault;
mod node;
mod read;
mod rows;
mod screen;
mod tagged;
#[cfg(test)]
mod tests;

use serde::de::DeserializeOwned;
use serde_json::Value;
use utoipa::PartialSchema;

use crate::input::limits::Limits;
use crate::input::text;
use crate::{Error, ErrorKind, Result};
pub use fault::UNKNOWN_FIELD;
use node::Node;
use read::Members;
pub use read::field_names;
pub use rows::{JsonRow, each_json_row};
pub use screen::syntax_hint;
pub use tagged::ModelEnum;
pub(crate) use tagged::model_enum;

/// Reads one JSON object whose members are shared out between two structs.
pub fn read_pair<A, B>(body: &[u8], limits: &Limits) -> Result<(A, B)>
where
    A: DeserializeOwned + PartialSchema,
    B: DeserializeOwned + PartialSchema,
{
    limits.check_body_bytes(body.len())?;
    let text = text::decode(body)?;
    screen::screen(&text, limits)?;
    share_out(Node::new(&text))
}

/// As [`read_pair`], for a request that was built in memory.
pub fn read_built_pair<A, B>(request: &Value) -> Result<(A, B)>
where
    A: DeserializeOwned + PartialSchema,
    B: DeserializeOwned + PartialSchema,
{
    share_out(Node::Tree(request))
}

fn share_out<A, B>(request: Node<'_>) -> Result<(A, B)>
where
    A: DeserializeOwned + PartialSchema,
    B: DeserializeOwned + PartialSchema,
{
    let Some(members) = request.members() else {
        let message = "the request must be a JSON object, such as {\"tx\": …, \"time\": …}";
        return Err(Error::new(ErrorKind::Malformed, message));
    };
    let (first_names, second_names) = (field_names::<A>(), field_names::<B>());
    let members = members.known(&[second_names, first_names].concat())?;
    let (first, second) = members.split(first_names);
    Ok((read_members(first)?, read_members(second)?))
}

/// Reads a request as a tree, for a caller that will change it and pass it on.
pub fn read_tree(body: &[u8], limits: &Limits) -> Result<Value> {
    limits.check_body_bytes(body.len())?;
    let text = text::decode(body)?;
    screen::screen(&text, limits)?;
    serde_json::from_str(&text).map_err(|error| Error::new(ErrorKind::Malformed, error.to_string()))
}

/// Reads one value with the leniency and the hints of a request.
pub fn read_value<T: DeserializeOwned>(value: &Value) -> Result<T> {
    Ok(T::deserialize(Node::Tree(value))?)
}

/// The variant of an enum that a name stands for. The error completes the name of its field.
pub fn read_name<T: DeserializeOwned>(name: &str) -> Result<T, String> {
    read_value(&name.into()).map_err(|error| error.message)
}

/// Reads a struct. If a member is missing, its description in the schema says what to send.
fn read_members<T: DeserializeOwned + PartialSchema>(members: Members<'_>) -> Result<T> {
    T::deserialize(serde::de::value::MapAccessDeserializer::new(members)).map_err(|fault| {
        let missing = fault.is_missing();
        let mut error = Error::from(fault);
        if let (true, Some(field)) = (missing, &error.field) {
            let schema = serde_json::to_value(T::schema()).unwrap_or(Value::Null);
            if let Some(description) = schema["properties"][field]["description"].as_str() {
                error.message = format!("is required. {}", description.replace('\n', " "));
            }
        }
        error
    })
}

/// Gives a type that reads itself in several forms the schema written out here.
macro_rules! json_schema {
    ($type:ty, $schema:tt) => {
        impl utoipa::PartialSchema for $type {
            fn schema() -> utoipa::openapi::RefOr<utoipa::openapi::Schema> {
                serde_json::from_value(serde_json::json!($schema)).expect("a valid schema")
            }
        }

        impl utoipa::ToSchema for $type {}
    };
}
pub(crate) use json_schema;
