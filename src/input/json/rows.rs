//! A table in JSON: an array of objects, an array of arrays under a row of names, or one object.

use std::borrow::Cow;

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::screen::syntax_hint;
use crate::input::account::{Account, BadCells, Flaw, RowPlace};

/// No published row comes near this. It bounds the memory that a row takes once it is parsed.
const MAX_ROW_BYTES: usize = 8 << 10;

/// One row, in which numbers may be written as strings.
pub struct JsonRow(pub Map<String, Value>);

/// Calls `read` on each row, under [the rule](crate::input::account).
pub fn each_json_row(
    text: &str,
    account: &mut Account,
    mut read: impl FnMut(JsonRow, &mut BadCells) -> Result<(), Flaw>,
) -> Result<(), String> {
    let text = &*with_nulls(text);
    let rows: Result<Vec<&RawValue>, _> = if text.trim_start().starts_with('{') {
        serde_json::from_str(text).map(|row| vec![row])
    } else {
        serde_json::from_str(text)
    };
    let rows =
        rows.map_err(|error| format!("it is not a JSON array: {error}{}", syntax_hint(text)))?;
    let header = rows.first().and_then(|row| value(row).ok());
    let names: Vec<String> =
        header.and_then(|h| serde_json::from_value(h).ok()).unwrap_or_default();
    for (number, row) in (1..).zip(rows).skip(usize::from(!names.is_empty())) {
        account.read_row(RowPlace::Element(number), |bad| match value(row)? {
            Value::Object(members) if members.is_empty() => Ok(()),
            Value::Object(members) => read(JsonRow(members), bad),
            Value::Array(values) if values.len() == names.len() => {
                read(JsonRow(names.iter().cloned().zip(values).collect()), bad)
            }
            _ => Err("the columns are not those of the first row".into()),
        });
    }
    Ok(())
}

/// Python writes `NaN` and `Infinity`, which JSON lacks. Each is a blank cell, and spoils no other.
fn with_nulls(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return text.into();
    }
    let (mut mended, mut is_in_string) = (String::with_capacity(text.len()), false);
    for part in text.split_inclusive('"') {
        if is_in_string {
            mended.push_str(part);
        } else {
            mended.push_str(
                &["NaN", "-Infinity", "Infinity"]
                    .iter()
                    .fold(part.to_owned(), |part, word| part.replace(word, "null")),
            );
        }
        let backslashes = part.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
        is_in_string ^= backslashes % 2 == 0;
    }
    mended.into()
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
