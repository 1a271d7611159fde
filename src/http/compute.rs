//! The handlers that compute: each hands its work to the pool and sends what comes back.

use std::sync::Arc;

use axum::Extension;
use axum::body::Body;
use axum::extract::rejection::PathRejection;
use axum::extract::{Path, Request, State};
use axum::http::{HeaderMap, HeaderName, HeaderValue, header};
use axum::response::{IntoResponse, Response};

use super::client::Client;
use super::problem::Problem;
use super::{Service, body, negotiate};
use crate::endpoint::{Call, Endpoint, Format, Output};
use crate::job::Job;

/// The codes of an answer's warnings, for the formats that have no place for them.
pub const WARNINGS: HeaderName = HeaderName::from_static("hfray-warnings");

/// Compressing less than this saves no packet.
const LEAST_TO_COMPRESS_BYTES: usize = 1400;

/// Merely reading a body larger than this is not quick work.
const LARGE_BODY_BYTES: usize = 4 << 20;

/// An answer is data: if a browser opens it, nothing in it may run or load.
const INERT: &str = "default-src 'none'; style-src 'unsafe-inline'; sandbox";

pub async fn answer(
    service: Arc<Service>,
    endpoint: &'static Endpoint,
    client: Client,
    request: Request,
) -> Result<Response, Problem> {
    let (head, body) = request.into_parts();
    let (format, options) = negotiate::choices(endpoint, &head.uri, &head.headers)?;
    let is_gzip = body::is_gzip(&head.headers)?;
    let (limits, timeout) = (&service.resources.limits, service.options.client_timeout);
    let body = body::receive(body, limits, timeout, &service.buffers).await?;
    let is_long = body.len() > LARGE_BODY_BYTES;
    respond(&service, client, &head.headers, format, is_long, move |service, job| {
        let resources = &service.resources;
        let body = &body::inflate(&body, is_gzip, &resources.limits, job)?;
        let output = endpoint.call(&Call { resources, body, format, options: &options, job });
        service.metrics.rays.inc_by(job.rays_traced());
        Ok(output?)
    })
    .await
}

pub async fn export_environment(
    State(service): State<Arc<Service>>,
    Extension(client): Extension<Client>,
    id: Result<Path<String>, PathRejection>,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let id = id.map(|Path(id)| id).unwrap_or_default();
    let spec = service.resources.named(&id).map_err(|error| error.at("id"))?;
    respond(&service, client, &headers, Format::Json, false, move |service, job| {
        let output = Output::json(&spec.export(&service.resources, job)?, &[])?;
        service.resources.limits.check_response_bytes(output.bytes.len(), "use a coarser fit")?;
        Ok(output)
    })
    .await
}

async fn respond(
    service: &Arc<Service>,
    client: Client,
    request_headers: &HeaderMap,
    format: Format,
    is_long: bool,
    work: impl Fn(&Service, &Job) -> Result<Output, Problem> + Send + Sync + 'static,
) -> Result<Response, Problem> {
    let may_compress = !service.options.no_compression && negotiate::accepts_gzip(request_headers);
    let shared = Arc::clone(service);
    let encode = move |job: &Job| {
        let mut output = work(&shared, job)?;
        let compress = may_compress && output.bytes.len() >= LEAST_TO_COMPRESS_BYTES;
        if compress {
            output.bytes = body::deflate(&output.bytes, job)?;
        }
        Ok((output, compress))
    };
    let (output, compressed) = if is_long {
        service.pool.run_long(client, encode).await?
    } else {
        service.pool.run(client, encode).await?
    };

    let fixed = [
        (header::CONTENT_TYPE, format.content_type()),
        (header::VARY, "accept, accept-encoding"),
        (header::CONTENT_SECURITY_POLICY, INERT),
    ];
    let mut response = (fixed, Body::from(service.buffers.hold(output.bytes)?)).into_response();
    let headers = response.headers_mut();
    if compressed {
        headers.insert(header::CONTENT_ENCODING, HeaderValue::from_static("gzip"));
    }
    let mut codes: Vec<&str> = output.warnings.iter().map(|warning| warning.code).collect();
    codes.sort_unstable();
    codes.dedup();
    if let (false, Ok(value)) = (codes.is_empty(), codes.join(", ").parse()) {
        headers.insert(WARNINGS, value);
    }
    Ok(response)
}
