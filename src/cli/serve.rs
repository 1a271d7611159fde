//! `hfray serve`, and the probe that a container checks it with.

use std::io::{self, IsTerminal, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, TcpStream, ToSocketAddrs};
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, ValueEnum};
use tracing::level_filters::LevelFilter;
use tracing_appender::non_blocking::{NonBlockingBuilder, WorkerGuard};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use super::settings::Settings;
use crate::environment::Resources;
use crate::http::{self, Address, Options};
use crate::{Config, Error, ErrorKind, Result};

#[derive(Args)]
pub struct Serve {
    #[command(flatten)]
    options: Options,

    /// The form of the log, which goes to standard error [default: text on a terminal, else json]
    #[arg(long, env = "HFRAY_LOG_FORMAT", value_name = "FORMAT")]
    log_format: Option<LogFormat>,

    /// The least that is logged: off, error, warn, info or debug
    #[arg(long, env = "HFRAY_LOG_LEVEL", value_name = "LEVEL", default_value = "info")]
    log_level: LevelFilter,

    /// How often each source is read again; X-rays, protons, solar wind and soundings are read every few minutes if this is longer
    #[arg(long, env = "HFRAY_SPACE_WEATHER_REFRESH_S", value_name = "SECONDS", default_value_t = 3600, value_parser = clap::value_parser!(u32).range(1..))]
    space_weather_refresh_s: u32,

    #[command(flatten)]
    settings: Settings,
}

#[derive(Clone, Copy, ValueEnum)]
enum LogFormat {
    Json,
    Text,
}

impl Serve {
    pub fn run(self) -> Result<()> {
        limit_heaps(self.settings.threads() + 2);
        let _log = self.start_log();
        let space_weather_refresh = Some(Duration::from_secs(self.space_weather_refresh_s.into()));
        let resources = Arc::new(Resources::without_waiting(Config {
            space_weather_refresh,
            ..self.settings.config()
        })?);
        http::serve(resources, self.options, self.settings.threads())
    }

    /// Lines go through a bounded queue and are dropped if it fills: a stuck log stops no request.
    fn start_log(&self) -> WorkerGuard {
        let (writer, flush) =
            NonBlockingBuilder::default().buffered_lines_limit(8192).finish(io::stderr());
        let on_terminal = io::stderr().is_terminal();
        let lines = tracing_subscriber::fmt::layer().with_writer(writer).with_target(false);
        let lines = match (self.log_format, on_terminal) {
            (Some(LogFormat::Text), _) | (None, true) => lines.with_ansi(on_terminal).boxed(),
            _ => lines.json().flatten_event(true).with_span_list(false).boxed(),
        };
        tracing_subscriber::registry()
            .with(lines)
            .with(Targets::new().with_target("hfray", self.log_level))
            .init();
        std::panic::set_hook(Box::new(|panic| tracing::error!(%panic, "panic")));
        flush
    }
}

/// glibc gives each thread a heap of its own, which reserves 64 MB and hoards what is freed in it.
/// Most of the server's threads are idle at any time, so a few heaps are enough.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "glibc has no other way to set this from inside the process")]
fn limit_heaps(heaps: usize) {
    if std::env::var_os("MALLOC_ARENA_MAX").is_none() {
        // SAFETY: the call takes two integers, and no other thread has been started yet.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, heaps as i32) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn limit_heaps(_heaps: usize) {}

pub fn probe(address: &Address) -> Result<()> {
    const PATIENCE: Duration = Duration::from_secs(3);
    let ask = || {
        let mut server = address.listen.to_socket_addrs()?.next().ok_or(io::ErrorKind::NotFound)?;
        if server.ip().is_unspecified() {
            server.set_ip(if server.is_ipv4() {
                Ipv4Addr::LOCALHOST.into()
            } else {
                Ipv6Addr::LOCALHOST.into()
            });
        }
        let mut stream = TcpStream::connect_timeout(&server, PATIENCE)?;
        stream.set_read_timeout(Some(PATIENCE))?;
        stream
            .write_all(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")?;
        let mut status = [0; 12];
        stream.read_exact(&mut status)?;
        if status.ends_with(b" 200") {
            Ok(())
        } else {
            Err(io::Error::other("the status is not 200"))
        }
    };
    ask().map_err(|error| {
        Error::new(ErrorKind::NotFound, format!("no healthy server at {}: {error}", address.listen))
    })
}
