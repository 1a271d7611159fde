//! Fetches a URL as a well-behaved client: named, conditional, and within limits of time and size.

use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use jiff::Timestamp;
use jiff::fmt::rfc2822::DateTimeParser;
use ureq::http::{HeaderName, Response, StatusCode, Uri, header};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Body};

use super::host::Rules;
use super::proxy;
use super::transfer::{Content, Failure, Version, read_within_limit};

const DOWNLOAD_TIME_LIMIT: Duration = Duration::from_secs(30);
const CONNECT_TIME_LIMIT: Duration = Duration::from_secs(10);
const MAX_REDIRECTS: usize = 10;

const STOP_ADVICE: &str = ". This site asks its clients to stop at any answer but 200; check the \
                           address, and that it has not blocked yours, before asking again";
const RETIRED_ADVICE: &str = ". GIRO has retired DIDBGetValues; name its FastChar service, or \
                              prop.kc2g.com's stations.json";

/// The system's roots, or those of `SSL_CERT_FILE` and `SSL_CERT_DIR`, and also Mozilla's, since a
/// slim container has none of its own.
static ROOTS: LazyLock<RootCerts> = LazyLock::new(|| {
    let system = rustls_native_certs::load_native_certs();
    for error in &system.errors {
        tracing::warn!(%error, "some root certificates could not be read");
    }
    let roots = system.certs.iter().chain(webpki_root_certs::TLS_SERVER_ROOT_CERTS);
    roots.map(|root| Certificate::from_der(root).to_owned()).into()
});

fn parse(url: &str) -> Result<Uri, &'static str> {
    let is_web = |uri: &Uri| matches!(uri.scheme_str(), Some("http" | "https"));
    url.parse().ok().filter(is_web).ok_or("must be a file, or a valid http:// or https:// URL")
}

pub fn host_port_and_path(url: &str) -> Result<(String, Option<u16>, String), &'static str> {
    let uri = parse(url)?;
    Ok((uri.host().unwrap_or_default().to_owned(), uri.port_u16(), uri.path().to_owned()))
}

/// `known` is the version that the caller already has.
pub fn download(
    url: &str,
    rules: Rules,
    known: &Version,
    now: Timestamp,
) -> Result<Content, Failure> {
    let (mut uri, started) = (parse(url).map_err(Failure::new)?, Instant::now());
    // A conditional request invites a 304.
    let known = if rules.allows_only_200 { &Version::default() } else { known };
    // Redirects are followed here, because each address may need another proxy.
    for _ in 0..=MAX_REDIRECTS {
        let response = get(&uri, known, DOWNLOAD_TIME_LIMIT.saturating_sub(started.elapsed()))?;
        let text = |name: HeaderName| Some(response.headers().get(name)?.to_str().ok()?.to_owned());
        let status = response.status();
        let refusal = |advice: &str| Failure {
            cause: format!("http status: {}{advice}", status.as_u16()),
            status: Some(status.as_u16()),
            retry_after: text(header::RETRY_AFTER).and_then(|text| retry_after(&text, now)),
        };
        if rules.allows_only_200 && status != StatusCode::OK {
            return Err(refusal(STOP_ADVICE));
        } else if status == StatusCode::NOT_MODIFIED {
            return Ok(None);
        } else if status.is_success() {
            let version =
                Version { etag: text(header::ETAG), last_modified: text(header::LAST_MODIFIED) };
            return Ok(Some((read_within_limit(response.into_body().into_reader())?, version)));
        } else if let (true, Some(location)) = (status.is_redirection(), text(header::LOCATION)) {
            let target = parse(&resolve(&uri, &location));
            uri = target.map_err(|_| Failure::new("it redirects to no valid http or https URL"))?;
        } else if status == StatusCode::NOT_FOUND && uri.path().ends_with("/DIDBGetValues") {
            return Err(refusal(RETIRED_ADVICE));
        } else {
            return Err(refusal(""));
        }
    }
    Err(Failure::new(format!("it redirects more than {MAX_REDIRECTS} times")))
}

fn get(uri: &Uri, known: &Version, time_limit: Duration) -> Result<Response<Body>, Failure> {
    #[expect(deprecated, reason = "it lacks post-quantum ciphers, which public data does not need")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider);
    let agent = Agent::config_builder()
        .tls_config(tls.root_certs(ROOTS.clone()).build())
        .proxy(proxy::choose(uri, |name| std::env::var(name).ok())?)
        .http_status_as_error(false)
        .max_redirects(0)
        .timeout_global(Some(time_limit))
        .timeout_connect(Some(CONNECT_TIME_LIMIT))
        .user_agent(concat!("hfray/", env!("CARGO_PKG_VERSION")))
        .build()
        .new_agent();
    let mut request = agent.get(uri);
    if let Some(etag) = &known.etag {
        request = request.header(header::IF_NONE_MATCH, etag);
    }
    if let Some(date) = &known.last_modified {
        request = request.header(header::IF_MODIFIED_SINCE, date);
    }
    request.call().map_err(Failure::new)
}

/// The URL that a Location header means, which may be relative to `base`.
fn resolve(base: &Uri, location: &str) -> String {
    let scheme = base.scheme_str().unwrap_or_default();
    let origin = format!("{scheme}://{}", base.authority().map_or("", |a| a.as_str()));
    if location.split(['/', '?']).next().is_some_and(|start| start.ends_with(':')) {
        location.to_owned()
    } else if location.starts_with("//") {
        format!("{scheme}:{location}")
    } else if location.starts_with('/') {
        format!("{origin}{location}")
    } else if location.starts_with('?') {
        format!("{origin}{}{location}", base.path())
    } else {
        let folder = base.path().rsplit_once('/').map_or("", |(folder, _)| folder);
        format!("{origin}{folder}/{location}")
    }
}

/// The header is either seconds or a date.
fn retry_after(text: &str, now: Timestamp) -> Option<Duration> {
    let until_date = || {
        let date = DateTimeParser::new().parse_timestamp(text.trim()).ok()?;
        date.duration_since(now).try_into().ok()
    };
    text.trim().parse().ok().map(Duration::from_secs).or_else(until_date)
}
