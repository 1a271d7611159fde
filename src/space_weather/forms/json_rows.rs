//! A table in JSON: an array of objects, an array of arrays under a row of names, or one object.

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::input::account::{Account, BadCells, Flaw, RowPlace};
use crate::space_weather::records::Fault;

/// No published row comes near this. It bounds the memory that a row takes once it is parsed.
const MAX_ROW_BYTES: usize = 8 << 10;

/// One row, in which numbers may be written as strings.
pub struct JsonRow(Map<String, Value>);

/// Calls `read` on each row.
pub fn each_row(
    text: &str,
    mut read: impl FnMut(&JsonRow, &mut BadCells) -> Result<(), Flaw>,
) -> Result<Account, Fault> {
    let rows: Result<Vec<&RawValue>, _> = if text.trim_start().starts_with('{') {
        serde_json::from_str(text).map(|row| vec![row])
    } else {
        serde_json::from_str(text)
    };
    let rows = rows.map_err(|error| format!("it is not a JSON array: {error}"))?;
    let header = rows.first().and_then(|row| value(row).ok());
    let names: Vec<String> =
        header.and_then(|h| serde_json::from_value(h).ok()).unwrap_or_default();
    let mut account = Account::default();
    for (number, row) in (1..).zip(rows).skip(usize::from(!names.is_empty())) {
        account.read_row(RowPlace::Element(number), |bad| match value(row)? {
            Value::Object(members) if members.is_empty() => Ok(()),
            Value::Object(members) => read(&JsonRow(members), bad),
            Value::Array(values) if values.len() == names.len() => {
                read(&JsonRow(names.iter().cloned().zip(values).collect()), bad)
            }
            _ => Err("the columns are not those of the first row".into()),
        });
    }
    Ok(account)
}

fn value(row: &RawValue) -> Result<Value, Flaw> {
    if row.get().len() > MAX_ROW_BYTES {
        return Err(Flaw::new(format!("the row is longer than {MAX_ROW_BYTES} bytes")));
    }
    serde_json::from_str(row.get()).map_err(|_| "a number or the nesting is too large".into())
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

    pub fn has(&self, name: &str) -> bool {
        self.member(name).is_some()
    }

    pub fn object(&self, name: &str) -> Option<Self> {
        self.member(name)?.as_object().cloned().map(Self)
    }
}
