//! The routes, and the middleware around them.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::{Request, State};
use axum::http::{HeaderValue, Method, StatusCode, Uri, header};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use axum::{Extension, Json, Router};
use serde_json::{Value, json};
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::compression::CompressionLayer;
use tower_http::cors::{AllowOrigin, CorsLayer};

use super::problem::Problem;
use super::{Service, compute, observe, openapi};
use crate::endpoint::ENDPOINTS;
use crate::input::quoted;

type Routes = Router<Arc<Service>>;

pub fn router(service: &Arc<Service>) -> Router {
    let options = &service.options;
    let prefix = &options.path_prefix;
    let probes = Routes::new().route("/healthz", get(health)).route("/readyz", get(readiness));
    // Computed answers are compressed on the pool. These are small enough for tokio's threads.
    let documents = documents(prefix).layer(CompressionLayer::new().gzip(!options.no_compression));
    let mut routes = api(service).merge(documents).merge(probes.clone());
    if !prefix.is_empty() {
        // The pages' links are relative, so they need the slash. Probes work without the prefix too.
        let home = format!("{prefix}/");
        let redirect = Redirect::permanent(&home);
        routes = probes.nest(&home, routes).route(prefix, get(|| async { redirect }));
    }

    // A request meets these layers from the last to the first.
    routes = routes
        .fallback(unknown_path)
        .method_not_allowed_fallback(wrong_method)
        .layer(CatchPanicLayer::custom(|_| Problem::panicked().into_response()));
    let origins: Vec<_> = options.cors_origins.iter().filter(|o| !o.is_empty()).cloned().collect();
    if !origins.is_empty() {
        routes = routes.layer(cors(&origins));
    }
    let observed = routes.layer(from_fn_with_state(Arc::clone(service), observe::observe));
    observed.with_state(Arc::clone(service))
}

fn api(service: &Arc<Service>) -> Routes {
    let mut routes = Routes::new().route("/v1/environments/{id}", get(compute::export_environment));
    for endpoint in ENDPOINTS {
        let handler = move |State(service), Extension(client), request: Request| {
            compute::answer(service, endpoint, client, request)
        };
        routes = routes.route(&format!("/v1/{}", endpoint.name), post(handler));
    }
    routes.route_layer(from_fn_with_state(Arc::clone(service), require_key))
}

/// What is open to all, even on a server that has keys.
fn documents(prefix: &str) -> Routes {
    let fixed = |content_type: &'static str, text: String| {
        let reply = ([(header::CONTENT_TYPE, content_type)], axum::body::Bytes::from(text));
        get(|| async { reply })
    };
    super::web::routes()
        .route("/metrics", get(scrape))
        .route("/openapi.yaml", fixed("application/yaml", openapi::yaml(prefix)))
        .route("/openapi.json", fixed("application/json", openapi::document(prefix).to_string()))
}

fn cors(origins: &[HeaderValue]) -> CorsLayer {
    let any = origins.iter().any(|origin| origin == "*");
    CorsLayer::new()
        .allow_origin(if any { AllowOrigin::any() } else { AllowOrigin::list(origins.to_vec()) })
        .allow_methods([Method::GET, Method::POST])
        .allow_headers([
            header::AUTHORIZATION,
            header::CONTENT_TYPE,
            header::CONTENT_ENCODING,
            observe::REQUEST_ID,
        ])
        .expose_headers([header::RETRY_AFTER, observe::REQUEST_ID, compute::WARNINGS])
        .max_age(Duration::from_hours(1))
}

async fn health() -> Json<Value> {
    Json(json!({"status": "ok", "version": env!("CARGO_PKG_VERSION")}))
}

/// A replica is not ready until its feeds have given the solar flux, so that a rollout during an
/// outage leaves the replicas that have it in place. A later outage does not make it unready.
async fn readiness(State(service): State<Arc<Service>>) -> Result<Json<Value>, Problem> {
    if service.is_draining() {
        let detail = "the server is finishing its requests, and will then stop";
        return Err(Problem::new(StatusCode::SERVICE_UNAVAILABLE, "shutting_down", detail));
    }
    if let Some(weather) = &service.resources.space_weather {
        weather.check_ready()?;
    }
    Ok(health().await)
}

async fn unknown_path(State(service): State<Arc<Service>>, uri: Uri) -> Problem {
    let (path, prefix) = (quoted(uri.path()), &service.options.path_prefix);
    let detail = format!("there is nothing at {path}; {prefix}/openapi.yaml lists the routes");
    Problem::new(StatusCode::NOT_FOUND, "unknown_route", detail)
}

async fn wrong_method() -> Problem {
    let detail = "this route does not take that method; the Allow header says which it does";
    Problem::new(StatusCode::METHOD_NOT_ALLOWED, "wrong_method", detail)
}

/// Checks the key, and marks the request with its client in place of the connection's peer.
async fn require_key(
    State(service): State<Arc<Service>>,
    mut request: Request,
    next: Next,
) -> Result<Response, Problem> {
    if let Some(client) = service.keys.identify(request.headers(), &service.options)? {
        request.extensions_mut().insert(client);
    }
    Ok(next.run(request).await)
}

async fn scrape(State(service): State<Arc<Service>>) -> Response {
    service.metrics.report(&service.pool, &service.resources)
}
