//! The one error type of the crate.

/// The result of anything in hfray that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be read at all.
    Malformed,
    /// The input was read, but a value is not one that is accepted.
    Invalid,
    /// The input names something that does not exist, or no longer does.
    NotFound,
    /// The work asked for is beyond a configured limit.
    TooLarge,
    /// Data that the work needs is not installed, is damaged or does not cover the request.
    MissingData,
    /// The caller gave up on the work.
    Cancelled,
    /// The work was still running at its deadline.
    TimedOut,
    /// A fault of hfray or of the system under it.
    Internal,
    /// The work needs a feed that has not been read yet. The same request may succeed later.
    NotReady,
}

/// A failure, with a message for people and, where there is one, the request field to blame.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}{message}", field.as_ref().map(|name| format!("{name}: ")).unwrap_or_default())]
#[non_exhaustive]
pub struct Error {
    /// The kind of failure.
    pub kind: ErrorKind,
    /// The dotted path of the request field at fault, such as `tx.lat`.
    pub field: Option<String>,
    /// The cause, and what would be accepted.
    pub message: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, field: None, message: message.into() }
    }

    pub(crate) fn invalid(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message).at(field)
    }

    /// Puts the field at fault inside `parent`.
    pub(crate) fn inside(self, parent: &str) -> Self {
        let field =
            self.field.as_ref().map_or(parent.to_owned(), |name| format!("{parent}.{name}"));
        self.at(field)
    }

    /// Names the field at fault.
    pub(crate) fn at(self, field: impl Into<String>) -> Self {
        Self { field: Some(field.into()), ..self }
    }
}
