//! Gives up on clients that send or read too slowly.

use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio::time::{Instant, Sleep, sleep, sleep_until};

const LEAST_BYTES_PER_S: f64 = 16384.0;

/// Closing a socket on unread bytes resets it, and the client may lose the refusal that it was sent.
/// So what it is still sending is thrown away, until it pauses this long or runs out of time.
const LINGER_PAUSE: Duration = Duration::from_millis(200);

/// A deadline that moves on as bytes do, so that a trickle runs out of time as silence does.
pub struct Pace {
    patience: Duration,
    deadline: Instant,
}

impl Pace {
    pub fn new(patience: Duration) -> Self {
        Self { patience, deadline: Instant::now() + patience }
    }

    pub fn deadline(&self) -> Instant {
        self.deadline
    }

    pub fn moved(&mut self, bytes: usize) {
        let earned = Duration::from_secs_f64(bytes as f64 / LEAST_BYTES_PER_S);
        self.deadline = (self.deadline + earned).min(Instant::now() + self.patience);
    }
}

/// A connection whose writes fail once the client falls behind in reading them.
pub struct PacedStream {
    stream: TcpStream,
    patience: Duration,
    /// From the first write that had to wait until the next flush.
    behind: Option<(Pace, Pin<Box<Sleep>>)>,
    /// Once it is closing: when to give up on the client, and the end of its present pause.
    closing: Option<(Instant, Pin<Box<Sleep>>)>,
}

impl PacedStream {
    pub fn new(stream: TcpStream, patience: Duration) -> Self {
        Self { stream, patience, behind: None, closing: None }
    }
}

impl AsyncRead for PacedStream {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.stream).poll_read(context, buffer)
    }
}

impl AsyncWrite for PacedStream {
    fn poll_write(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.poll_write_vectored(context, &[io::IoSlice::new(bytes)])
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[io::IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        if let Poll::Ready(written) =
            Pin::new(&mut self.stream).poll_write_vectored(context, slices)
        {
            if let (Some((pace, _)), Ok(bytes)) = (&mut self.behind, &written) {
                pace.moved(*bytes);
            }
            return Poll::Ready(written);
        }
        let patience = self.patience;
        let (pace, alarm) = self
            .behind
            .get_or_insert_with(|| (Pace::new(patience), Box::pin(sleep_until(Instant::now()))));
        alarm.as_mut().reset(pace.deadline());
        ready!(alarm.as_mut().poll(context));
        Poll::Ready(Err(io::ErrorKind::TimedOut.into()))
    }

    fn is_write_vectored(&self) -> bool {
        true
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.behind = None;
        Pin::new(&mut self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        let Self { stream, closing, patience, .. } = &mut *self;
        if closing.is_none() {
            ready!(Pin::new(&mut *stream).poll_shutdown(context))?;
        }
        let (end, pause) = closing
            .get_or_insert_with(|| (Instant::now() + *patience, Box::pin(sleep(LINGER_PAUSE))));
        let mut scrap = [0; 16 << 10];
        loop {
            let mut unread = ReadBuf::new(&mut scrap);
            match Pin::new(&mut *stream).poll_read(context, &mut unread) {
                Poll::Ready(Ok(())) if !unread.filled().is_empty() && Instant::now() < *end => {
                    pause.as_mut().reset(Instant::now() + LINGER_PAUSE);
                }
                Poll::Ready(_) => return Poll::Ready(Ok(())),
                Poll::Pending => return pause.as_mut().poll(context).map(Ok),
            }
        }
    }
}
