//! A table in JSON: an array of objects, an array of arrays under a row of names, or one object.

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::fields::number;
use crate::space_weather::records::Fault;

/// No published row comes near this. It bounds the memory that a row takes once it is parsed.
const MAX_ROW_BYTES: usize = 8 << 10;

/// One row, in which numbers may be written as strings.
pub struct JsonRow(Map<String, Value>);

/// Each row, or why it is not one, with its number from 1.
pub fn rows(text: &str) -> Result<impl Iterator<Item = (usize, Result<JsonRow, Fault>)>, Fault> {
    let rows: Result<Vec<&RawValue>, _> = if text.trim_start().starts_with('{') {
        serde_json::from_str(text).map(|row| vec![row])
    } else {
        serde_json::from_str(text)
    };
    let rows = rows.map_err(|error| format!("it is not a JSON array: {error}"))?;
    let header = rows.first().and_then(|row| value(row).ok());
    let names: Vec<String> =
        header.and_then(|h| serde_json::from_value(h).ok()).unwrap_or_default();
    let numbered = (1..).zip(rows).skip(usize::from(!names.is_empty()));
    Ok(numbered.map(move |(number, row)| {
        let row = value(row).and_then(|row| match row {
            Value::Object(members) => Ok(JsonRow(members)),
            Value::Array(values) if values.len() == names.len() => {
                Ok(JsonRow(names.iter().cloned().zip(values).collect()))
            }
            _ => Err("it does not have the columns of the first".into()),
        });
        (number, row)
    }))
}

fn value(row: &RawValue) -> Result<Value, Fault> {
    if row.get().len() > MAX_ROW_BYTES {
        return Err(format!("it is longer than {MAX_ROW_BYTES} bytes"));
    }
    serde_json::from_str(row.get()).map_err(|error| error.to_string())
}

impl JsonRow {
    fn member(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    /// A member as text; blank if it is absent or null.
    pub fn text(&self, name: &str) -> String {
        match self.member(name) {
            None | Some(Value::Null) => String::new(),
            Some(Value::String(text)) => text.trim().to_owned(),
            Some(other) => other.to_string(),
        }
    }

    pub fn number(&self, name: &str) -> Result<Option<f64>, Fault> {
        number(&self.text(name))
    }

    pub fn object(&self, name: &str) -> Option<Self> {
        self.member(name)?.as_object().cloned().map(Self)
    }
}
