//! Why a request could not be read, in the user's terms.

use std::fmt::Display;

use serde::de::{self, Expected, Unexpected};

use crate::input::hints::nearest;
use crate::input::number::ambiguity;
use crate::input::quote::{quoted, shortened};
use crate::input::units::Unit;
use crate::{Error, ErrorKind};

/// How the message on a member that its object does not take starts.
pub const UNKNOWN_FIELD: &str = "is not a known field";

/// An error that gathers the path of its field as it rises through the document.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Fault {
    path: String,
    message: String,
    cause: Cause,
}

#[derive(Debug, PartialEq)]
enum Cause {
    Missing,
    /// An unknown member, whose hint is to a field of another unit.
    OtherUnit(Box<UnitChange>),
    Other,
}

#[derive(Debug, PartialEq)]
struct UnitChange {
    typed: Unit,
    meant: Unit,
}

impl Fault {
    fn new(path: &str, message: String, cause: Cause) -> Self {
        Self { path: shortened(path), message, cause }
    }

    /// Puts the fault inside a member, or inside an element if `step` is like `[2]`.
    pub fn within(mut self, step: &str) -> Self {
        let dot = if self.path.is_empty() || self.path.starts_with('[') { "" } else { "." };
        self.path = format!("{}{dot}{}", shortened(step), self.path);
        self
    }

    pub fn is_missing(&self) -> bool {
        self.cause == Cause::Missing
    }

    /// If the hint is to a field of another unit, adds the member's value in that unit. For a
    /// member that is not one number, it adds what 1 comes to.
    pub fn converting(mut self, value: Option<f64>) -> Self {
        if let Cause::OtherUnit(change) = &self.cause {
            let equation = change.typed.equation(value.unwrap_or(1.0), change.meant);
            self.message = format!("{} Its unit differs: {equation}", self.message);
            self.cause = Cause::Other;
        }
        self
    }

    /// Adds what the object takes to the message about one of its own members that is missing.
    pub fn among(mut self, names: &[&str]) -> Self {
        if self.is_missing() && names.contains(&self.path.as_str()) {
            self.message = format!("is required; this object takes {}", list(names));
            self.cause = Cause::Other;
        }
        self
    }

    pub fn unknown_member(name: &str, names: &[&str]) -> Self {
        let typed = Unit::of_field(name);
        let suits = |other: &&str| {
            typed.zip(Unit::of_field(other)).is_none_or(|(a, b)| a.measures_the_same_as(b))
        };
        let near = nearest(name, &names.iter().copied().filter(suits).collect::<Vec<_>>());
        let cause = match typed.zip(near.and_then(Unit::of_field)) {
            Some((typed, meant)) if typed != meant => {
                Cause::OtherUnit(Box::new(UnitChange { typed, meant }))
            }
            _ => Cause::Other,
        };
        let message = match (near, names) {
            (Some(near), _) => format!("{UNKNOWN_FIELD}; did you mean `{near}`?"),
            (None, []) => format!("{UNKNOWN_FIELD}; this object takes no others"),
            (None, _) => format!("{UNKNOWN_FIELD}; the fields here are {}", list(names)),
        };
        Self::new(name, message, cause)
    }
}

impl de::Error for Fault {
    fn custom<T: Display>(message: T) -> Self {
        Self::new("", message.to_string(), Cause::Other)
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let expected = expected.to_string();
        if let Unexpected::Str(text) = found
            && (expected.starts_with(['f', 'i', 'u']) || expected.contains("number"))
            && let Some(message) = ambiguity(text)
        {
            return Self::custom(message);
        }
        let wanted = match expected.as_str() {
            "f64" | "f32" => "a number",
            "u8" => "a whole number from 0 to 255",
            "u16" => "a whole number from 0 to 65535",
            "u32" => "a whole number from 0 to 4294967295",
            "u64" | "usize" => "a whole number, 0 or more",
            "i8" | "i16" | "i32" | "i64" => "a whole number",
            "a boolean" => "true or false",
            "a sequence" => "an array",
            "variant identifier" => "a name",
            name if name.starts_with("struct ") => "an object",
            other => other,
        };
        Self::custom(format!("must be {wanted}, not {}", describe(found)))
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::invalid_type(found, expected)
    }

    fn unknown_variant(found: &str, names: &'static [&'static str]) -> Self {
        let hint = nearest(found, names).map(|near| format!("; did you mean `{near}`?"));
        let (names, hint) = (list(names), hint.unwrap_or_default());
        Self::custom(format!("must be one of {names}, not {}{hint}", quoted(found)))
    }

    fn unknown_field(name: &str, names: &'static [&'static str]) -> Self {
        Self::unknown_member(name, names)
    }

    fn missing_field(name: &'static str) -> Self {
        Self::new(name, "is required".to_owned(), Cause::Missing)
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::new(name, "is given twice; keep one".to_owned(), Cause::Other)
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        if fault.path.is_empty() {
            Self::new(ErrorKind::Invalid, fault.message)
        } else {
            Self::invalid(fault.path, fault.message)
        }
    }
}

fn describe(value: Unexpected<'_>) -> String {
    match value {
        Unexpected::Bool(value) => value.to_string(),
        Unexpected::Unsigned(value) => value.to_string(),
        Unexpected::Signed(value) => value.to_string(),
        Unexpected::Float(value) => format!("{value:?}"),
        Unexpected::Str(text) => quoted(text),
        Unexpected::Unit => "null".to_owned(),
        Unexpected::Seq => "an array".to_owned(),
        Unexpected::Map => "an object".to_owned(),
        other => other.to_string(),
    }
}

fn list(names: &[&str]) -> String {
    format!("`{}`", names.join("`, `"))
}
