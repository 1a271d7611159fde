//! Things that a caller should know about an answer that was still given.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// A caveat on an answer.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Warning {
    /// A stable name in snake case, for programs to match on.
    #[serde(deserialize_with = "crate::code::read")]
    pub code: &'static std::primitive::str,
    /// What happened, and what to do about it.
    pub message: String,
}

impl Warning {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

/// The warning for an input that has no effect on the answer.
pub fn unused(field: &str, reason: &str) -> Warning {
    Warning::new("unused_field", format!("`{field}` was not used: {reason}"))
}
