//! The dashboard and the API browser: the files of `web/`, embedded in the binary.

use axum::Router;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;
use axum::routing::get;
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use sha2::{Digest, Sha256};

use super::negotiate;

/// Nothing inline and nothing from another host. A blob is a figure that the API browser fetched.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self' blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    frame-ancestors 'none'";

macro_rules! files {
    ($($asset:literal)*) => {
        &[
            ("/", include_str!("../../web/index.html")),
            ("/docs", include_str!("../../web/docs.html")),
            ("/assets/coastlines.json", crate::plot::COASTLINES_JSON),
            $((concat!("/assets/", $asset), include_str!(concat!("../../web/assets/", $asset))),)*
        ]
    };
}

/// The route and the text of each file.
static FILES: &[(&str, &str)] = files! {
    "advice.js" "answers.js" "api.js" "attachments.js" "bands.js" "base.css" "chart.js" "charts.css"
    "colours.js" "conditions.js" "controls.css" "controls.js" "dashboard.css" "day.js" "dom.js"
    "exports.js" "files.js" "icon.svg" "labels.js" "lane.js" "main.js" "present.js" "requests.js"
    "served.js" "sphere.js" "state.js" "summary.js" "tabs.js" "words.js" "world-map.css"
    "world-map.js"
    "docs/docs.css" "docs/main.js" "docs/prose.js" "docs/runner.js" "docs/schema.js"
    "views/antennas.js" "views/compare.js" "views/coverage.js" "views/disc.js" "views/fan.js"
    "views/forecast.js" "views/ionogram.js" "views/ray-charts.js" "views/rays.js" "views/sites.js"
};

pub fn routes<State: Clone + Send + Sync + 'static>() -> Router<State> {
    FILES.iter().fold(Router::new(), |routes, &(route, text)| {
        // Weak, since the same tag stands for the compressed form.
        let tag = format!("W/\"{}\"", BASE64_URL_SAFE_NO_PAD.encode(&Sha256::digest(text)[..12]));
        let serve = move |request: HeaderMap| async move {
            let known = negotiate::is_known(&request, &tag);
            let headers = [
                (header::CONTENT_TYPE, content_type(route)),
                (header::CONTENT_SECURITY_POLICY, POLICY),
                (header::REFERRER_POLICY, "no-referrer"),
                // A browser asks each time, so it never mixes the modules of two releases.
                (header::CACHE_CONTROL, "no-cache"),
                (header::ETAG, &tag),
                // The compression adds this only to a body, and a 304 must repeat it.
                (header::VARY, "accept-encoding"),
            ];
            let (status, body) =
                if known { (StatusCode::NOT_MODIFIED, "") } else { (StatusCode::OK, text) };
            (status, headers, body).into_response()
        };
        routes.route(route, get(serve))
    })
}

fn content_type(route: &str) -> &'static str {
    match route.rsplit('.').next() {
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("json") => "application/json",
        Some("svg") => "image/svg+xml",
        _ => "text/html; charset=utf-8",
    }
}
