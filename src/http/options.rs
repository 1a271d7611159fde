//! The flags of `hfray serve`.

use std::path::PathBuf;
use std::time::Duration;

use axum::http::{HeaderName, HeaderValue};
use clap::{Args, value_parser};

#[derive(Clone, Args)]
pub struct Address {
    /// The address and port to listen on
    #[arg(long, env = "HFRAY_LISTEN", value_name = "HOST:PORT", default_value = "127.0.0.1:8080")]
    pub listen: String,
}

#[derive(Clone, Args)]
pub struct Options {
    #[command(flatten)]
    pub address: Address,

    /// Serve everything under this path, such as /hfray
    #[arg(long, env = "HFRAY_PATH_PREFIX", value_name = "PATH", default_value = "", hide_default_value = true, value_parser = prefix)]
    pub path_prefix: String,

    /// Require one of these bearer keys, separated by commas, on /v1
    #[arg(
        long,
        env = "HFRAY_API_KEYS",
        value_name = "KEYS",
        value_delimiter = ',',
        hide_env_values = true
    )]
    pub api_keys: Vec<String>,

    /// Read more keys from this file, one a line
    #[arg(long, env = "HFRAY_API_KEYS_FILE", value_name = "FILE")]
    pub api_keys_file: Option<PathBuf>,

    /// Let pages from these origins, separated by commas, call the API; * is any origin
    #[arg(long, env = "HFRAY_CORS_ORIGINS", value_name = "ORIGINS", value_delimiter = ',', value_parser = origin)]
    pub cors_origins: Vec<HeaderValue>,

    /// The header in which your proxy gives each client's address, such as X-Forwarded-For; without API keys, the queues are shared by it
    #[arg(long, env = "HFRAY_CLIENT_ADDRESS_HEADER", value_name = "NAME")]
    pub client_address_header: Option<HeaderName>,

    /// Never compress answers
    #[arg(long, env = "HFRAY_NO_COMPRESSION", value_parser = clap::builder::BoolishValueParser::new())]
    pub no_compression: bool,

    /// Quick requests computed at once [default: the threads, from 2 to 8]
    #[arg(long, env = "HFRAY_MAX_QUICK_JOBS", value_name = "N", value_parser = value_parser!(u16).range(1..=256))]
    pub max_quick_jobs: Option<u16>,

    /// Long requests computed at once
    #[arg(long, env = "HFRAY_MAX_LONG_JOBS", value_name = "N", default_value_t = 2, value_parser = value_parser!(u16).range(1..=256))]
    pub max_long_jobs: u16,

    /// Requests that may wait, quick and long ones each; more get 503
    #[arg(long, env = "HFRAY_MAX_QUEUE", value_name = "N", default_value_t = 64)]
    pub max_queue: u16,

    /// Open connections; more wait to be accepted
    #[arg(long, env = "HFRAY_MAX_CONNECTIONS", value_name = "N", default_value_t = 4096, value_parser = value_parser!(u32).range(1..=1_000_000))]
    pub max_connections: u32,

    /// How long one request may compute
    #[arg(long, env = "HFRAY_COMPUTE_TIMEOUT", value_name = "SECONDS", default_value = "60", value_parser = timeout)]
    pub compute_timeout: Duration,

    /// How long a request may wait in a queue before it gets 503
    #[arg(long, env = "HFRAY_QUEUE_TIMEOUT", value_name = "SECONDS", default_value = "30", value_parser = timeout)]
    pub queue_timeout: Duration,

    /// How long a client may idle, take over its headers, or fall behind 16 KiB/s on a body
    #[arg(long, env = "HFRAY_CLIENT_TIMEOUT", value_name = "SECONDS", default_value = "20", value_parser = timeout)]
    pub client_timeout: Duration,

    /// How long to keep accepting requests after SIGTERM, while /readyz fails
    #[arg(long, env = "HFRAY_SHUTDOWN_DELAY", value_name = "SECONDS", default_value = "1", value_parser = seconds)]
    pub shutdown_delay: Duration,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.trim().trim_end_matches('s').parse().ok();
    let seconds = seconds.filter(|seconds| (0.0..=1e6).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or_else(|| "expected seconds, from 0 to 1000000".into())
}

fn timeout(text: &str) -> Result<Duration, String> {
    Some(seconds(text)?).filter(|time| !time.is_zero()).ok_or_else(|| "must be above 0".into())
}

/// Empty, or a path with a slash at its start and none at its end.
fn prefix(text: &str) -> Result<String, String> {
    let mut prefix = String::new();
    for segment in text.split('/').filter(|segment| !segment.is_empty()) {
        let plain = segment.chars().all(|c| c.is_ascii_alphanumeric() || "-_.~".contains(c));
        if !plain || segment.chars().all(|c| c == '.') {
            return Err("expected a path of letters, digits and - _ . ~, such as /hfray".into());
        }
        prefix = format!("{prefix}/{segment}");
    }
    Ok(prefix)
}

/// A blank entry is let through, and names no origin.
fn origin(text: &str) -> Result<HeaderValue, String> {
    let text = text.trim().trim_end_matches('/').to_ascii_lowercase();
    let is_origin = text.split_once("://").is_some_and(|(_, host)| !host.contains(['/', '*']));
    let value =
        HeaderValue::from_str(&text).ok().filter(|_| is_origin || matches!(&*text, "*" | ""));
    value.ok_or_else(|| "expected * or an origin such as https://example.org".into())
}
