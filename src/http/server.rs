//! Accepts connections, and stops without dropping a request.

use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use axum::Router;
use hyper::Request;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::{Service as _, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpSocket, TcpStream, lookup_host};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::sleep;

use super::client::Client;
use super::stall::PacedStream;
use super::{Options, Service, routes};
use crate::environment::Resources;
use crate::{Error, ErrorKind, Result};

/// The most that a connection buffers, and so the most that a request's headers may take.
const BUFFER_BYTES: usize = 64 << 10;

/// How long a connection that was accepted at the last moment has to send its request.
const LAST_CALL: Duration = Duration::from_millis(100);

/// Serves until SIGTERM or Ctrl-C. Each request computes on `threads` threads.
pub fn serve(resources: Arc<Resources>, options: Options, threads: usize) -> Result<()> {
    let service = Arc::new(Service::new(resources, options, threads)?);
    let failed = |error| Error::new(ErrorKind::Internal, format!("cannot start: {error}"));
    let mut runtime = tokio::runtime::Builder::new_multi_thread();
    runtime.worker_threads(threads.clamp(2, 4)).enable_all().build().map_err(failed)?.block_on(
        async {
            let mut signals = Signals::new().map_err(failed)?;
            let address = &service.options.address.listen;
            let listener = listen(address).await.map_err(|error| {
                Error::invalid("--listen", format!("cannot listen on {address}: {error}"))
            })?;
            let url = format!(
                "http://{}{}/",
                listener.local_addr().map_err(failed)?,
                service.options.path_prefix
            );
            let (version, api_keys) = (env!("CARGO_PKG_VERSION"), service.keys.are_required());
            tracing::info!(url, version, threads, api_keys, "listening");

            let connections = Connections::new(&service);
            tokio::select! {
                () = connections.accept(&listener) => {}
                () = signals.next() => {}
            }
            tokio::select! {
                () = drain(&service, connections, listener) => tracing::info!("stopped"),
                () = signals.next() => tracing::warn!("stopped at once by a second signal"),
            }
            Ok(())
        },
    )
}

async fn listen(address: &str) -> io::Result<TcpListener> {
    let address = lookup_host(address).await?.next().ok_or(io::ErrorKind::AddrNotAvailable)?;
    let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
    socket.set_reuseaddr(cfg!(unix))?;
    socket.bind(address)?;
    // A long backlog, or a burst of clients would leave a probe waiting to resend its SYN.
    socket.listen(4096)
}

/// Fails `/readyz` but goes on serving, so that balancers can turn away; then finishes what is left.
async fn drain(service: &Service, connections: Connections, listener: TcpListener) {
    service.draining.store(true, Relaxed);
    tracing::info!("finishing the requests in flight");
    let notice = async {
        sleep(service.options.shutdown_delay).await;
        service.in_flight.closed().await;
    };
    tokio::select! {
        () = connections.accept(&listener) => {}
        () = notice => {}
    }
    // Closing the socket would reset the connections that the kernel has already taken.
    if let Ok(listener) = listener.into_std() {
        for (stream, peer) in std::iter::from_fn(|| listener.accept().ok()).take(4096) {
            if let Ok(stream) =
                stream.set_nonblocking(true).and_then(|()| TcpStream::from_std(stream))
            {
                connections.serve(stream, peer, None);
            }
        }
    }
    sleep(LAST_CALL).await;
    connections.open.shutdown().await;
}

struct Connections {
    router: Router,
    room: Arc<Semaphore>,
    client_timeout: Duration,
    open: GracefulShutdown,
}

impl Connections {
    fn new(service: &Arc<Service>) -> Self {
        Self {
            router: routes::router(service),
            room: Arc::new(Semaphore::new(service.options.max_connections as usize)),
            client_timeout: service.options.client_timeout,
            open: GracefulShutdown::new(),
        }
    }

    async fn accept(&self, listener: &TcpListener) {
        while let Ok(place) = Arc::clone(&self.room).acquire_owned().await {
            match listener.accept().await {
                Ok((stream, peer)) => self.serve(stream, peer, Some(place)),
                Err(error) if error.kind() == io::ErrorKind::ConnectionAborted => {}
                Err(error) => {
                    // Most likely out of file descriptors, which passes as connections close.
                    tracing::warn!(%error, "cannot accept a connection");
                    sleep(Duration::from_millis(100)).await;
                }
            }
        }
    }

    fn serve(&self, stream: TcpStream, peer: SocketAddr, place: Option<OwnedSemaphorePermit>) {
        // A failure here costs only latency.
        let _ = stream.set_nodelay(true);
        let stream = TokioIo::new(PacedStream::new(stream, self.client_timeout));
        let router = TowerToHyperService::new(self.router.clone());
        let handler = service_fn(move |mut request: Request<Incoming>| {
            request.extensions_mut().insert(Client::at(peer.ip()));
            router.call(request)
        });
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(self.client_timeout)
            .max_buf_size(BUFFER_BYTES)
            .serve_connection(stream, handler);
        let connection = self.open.watch(connection);
        tokio::spawn(async move {
            if let Err(error) = connection.await {
                tracing::debug!(%error, "a connection ended early");
            }
            drop(place);
        });
    }
}

/// SIGTERM and Ctrl-C.
struct Signals {
    #[cfg(unix)]
    streams: [tokio::signal::unix::Signal; 2],
}

#[cfg(unix)]
impl Signals {
    fn new() -> io::Result<Self> {
        use tokio::signal::unix::{SignalKind, signal};
        Ok(Self { streams: [signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?] })
    }

    async fn next(&mut self) {
        let [terminate, interrupt] = &mut self.streams;
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    }
}

#[cfg(not(unix))]
impl Signals {
    fn new() -> io::Result<Self> {
        Ok(Self {})
    }

    async fn next(&mut self) {
        if tokio::signal::ctrl_c().await.is_err() {
            std::future::pending::<()>().await;
        }
    }
}
