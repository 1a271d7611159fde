//! Gives each request an id, a line in the log and a place in the metrics.

use std::sync::Arc;
use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderName, HeaderValue, header};
use axum::middleware::Next;
use axum::response::Response;
use tower_http::request_id::{MakeRequestId, MakeRequestUuid};
use tracing::{Instrument, Level};

use super::Service;
use super::problem::{CLIENT_LEFT, Problem};
use crate::input::shortened;

pub const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

/// Written when it is dropped, so that a request whose client has left is recorded too.
struct Record<'a> {
    service: &'a Service,
    id: &'a str,
    method: String,
    route: String,
    started: Instant,
    status: u16,
    problem: Option<Problem>,
}

impl Drop for Record<'_> {
    fn drop(&mut self) {
        let elapsed = self.started.elapsed();
        self.service.metrics.record(&self.route, self.status, elapsed);
        macro_rules! log {
            ($level:expr) => {
                tracing::event!(
                    $level,
                    request_id = self.id,
                    method = self.method,
                    route = self.route,
                    status = self.status,
                    duration_ms = elapsed.as_micros() as f64 / 1e3,
                    code = self.problem.as_ref().map(|problem| problem.code),
                    field = self.problem.as_ref().and_then(|problem| problem.field.as_deref()),
                    "request"
                )
            };
        }
        match (self.status, self.route.as_str()) {
            (500, _) => log!(Level::ERROR),
            (200, "/healthz" | "/readyz" | "/metrics") => log!(Level::DEBUG),
            _ => log!(Level::INFO),
        }
    }
}

pub async fn observe(
    State(service): State<Arc<Service>>,
    request: Request,
    next: Next,
) -> Response {
    let _in_flight = (!service.is_draining()).then(|| service.in_flight.subscribe());
    let id = request_id(&request);
    let matched = request.extensions().get::<MatchedPath>().map_or("other", MatchedPath::as_str);
    let unprefixed =
        matched.strip_prefix(&service.options.path_prefix).filter(|r| r.starts_with('/'));
    let mut record = Record {
        service: &service,
        id: id.to_str().unwrap_or_default(),
        method: shortened(request.method().as_str()),
        route: unprefixed.unwrap_or(matched).to_owned(),
        started: Instant::now(),
        status: CLIENT_LEFT,
        problem: None,
    };
    let span = tracing::error_span!("request", request_id = record.id);
    let mut response = next.run(request).instrument(span).await;
    record.status = response.status().as_u16();
    record.problem = response.extensions_mut().remove();

    let headers = response.headers_mut();
    headers.insert(REQUEST_ID, id.clone());
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    if service.is_draining() {
        headers.insert(header::CONNECTION, HeaderValue::from_static("close"));
    }
    response
}

/// The client's own id if it is short and plain, or else a new one.
fn request_id(request: &Request) -> HeaderValue {
    let is_plain = |id: &&HeaderValue| {
        let plain = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_.:=".contains(byte);
        (1..=128).contains(&id.len()) && id.as_bytes().iter().all(plain)
    };
    let sent = request.headers().get(REQUEST_ID).filter(is_plain).cloned();
    sent.or_else(|| Some(MakeRequestUuid.make_request_id(request)?.into_header_value()))
        .unwrap_or(HeaderValue::from_static("none"))
}
