//! Errors as RFC 9457 problem documents.

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::{Error, ErrorKind};

pub const MEDIA_TYPE: &str = "application/problem+json";

/// What nginx logs for a client that left. No client ever sees it.
pub const CLIENT_LEFT: u16 = 499;

const NOT_READY: &str = "not_ready";

/// Why a request failed (RFC 9457).
#[derive(Debug, Clone, Serialize, ToSchema)]
pub struct Problem {
    /// Always `about:blank`; `code` tells problems apart.
    r#type: &'static str,
    /// The name of the status.
    title: &'static str,
    /// The HTTP status.
    pub status: u16,
    /// A stable name in snake case, for programs to match on.
    pub code: &'static str,
    /// The cause, and what would be accepted.
    detail: String,
    /// The path of the request field at fault, such as `tx.lat`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
}

impl Problem {
    pub fn new(status: StatusCode, code: &'static str, detail: impl Into<String>) -> Self {
        let title = status.canonical_reason().unwrap_or("Error");
        let (status, detail) = (status.as_u16(), detail.into());
        Self { r#type: "about:blank", title, status, code, detail, field: None }
    }

    pub fn overloaded(what: &str) -> Self {
        let detail = format!("the server is busy: {what}. Try again shortly");
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "overloaded", detail)
    }

    pub fn panicked() -> Self {
        let detail = "hfray failed on this request, which is a bug; its log has the cause under \
                      this request's id";
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", detail)
    }

    /// A body past its limit has a status of its own.
    pub fn body_too_large(error: &Error) -> Self {
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, "limit_exceeded", error.to_string())
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let refused = StatusCode::UNPROCESSABLE_ENTITY;
        let (status, code) = match error.kind {
            ErrorKind::Malformed => (StatusCode::BAD_REQUEST, "malformed"),
            ErrorKind::Invalid => (refused, "invalid"),
            ErrorKind::NotFound => (StatusCode::NOT_FOUND, "not_found"),
            ErrorKind::TooLarge => (refused, "limit_exceeded"),
            ErrorKind::MissingData => (refused, "missing_data"),
            ErrorKind::NotReady => (StatusCode::SERVICE_UNAVAILABLE, NOT_READY),
            // Not a 5xx, or a proxy would try the same work on every replica in turn.
            ErrorKind::TimedOut => (refused, "time_limit_exceeded"),
            ErrorKind::Cancelled | ErrorKind::Internal => {
                (StatusCode::INTERNAL_SERVER_ERROR, "internal")
            }
        };
        let detail = error.to_string();
        Self { field: error.field, ..Self::new(status, code, detail) }
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let body = serde_json::to_string(&self).unwrap_or_default() + "\n";
        let mut response = (status, [(header::CONTENT_TYPE, MEDIA_TYPE)], body).into_response();
        let extra = match status {
            // A queue moves within a second; a download takes several.
            _ if self.code == NOT_READY => Some((header::RETRY_AFTER, "5")),
            StatusCode::SERVICE_UNAVAILABLE => Some((header::RETRY_AFTER, "1")),
            StatusCode::UNAUTHORIZED => Some((header::WWW_AUTHENTICATE, "Bearer")),
            _ => None,
        };
        if let Some((name, value)) = extra {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        // For the log.
        response.extensions_mut().insert(self);
        response
    }
}
