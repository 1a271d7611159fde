//! Bodies in and out, within their limits of size, time and total memory.

use std::borrow::Cow;
use std::io::{Read, Write};
use std::sync::Arc;
use std::time::Duration;

use axum::body::{Body, Bytes, HttpBody};
use axum::http::{HeaderMap, StatusCode, header};
use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;
use http_body_util::BodyExt;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::problem::Problem;
use super::stall::Pace;
use crate::input::Limits;
use crate::job::Job;

/// A body this small is never turned away for want of memory.
const FREE_BYTES: usize = 64 << 10;

/// Bounds the memory of all the bodies that are arriving, waiting in a queue or leaving.
pub struct Buffers {
    free_kib: Arc<Semaphore>,
}

/// Bytes that count against [`Buffers`] until they are dropped.
#[derive(Default)]
struct Held {
    bytes: Vec<u8>,
    permit: Option<OwnedSemaphorePermit>,
}

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Buffers {
    pub fn new(capacity_bytes: usize) -> Self {
        Self { free_kib: Arc::new(Semaphore::new((capacity_bytes / 1024).min(u32::MAX as usize))) }
    }

    pub fn hold(&self, bytes: Vec<u8>) -> Result<Bytes, Problem> {
        let mut held = Held { bytes, permit: None };
        self.charge(&mut held)?;
        Ok(Bytes::from_owner(held))
    }

    fn charge(&self, held: &mut Held) -> Result<(), Problem> {
        let paid_kib = held.permit.as_ref().map_or(0, OwnedSemaphorePermit::num_permits);
        let due_kib = held.bytes.len().saturating_sub(FREE_BYTES) / 1024 - paid_kib;
        let mut permit = Arc::clone(&self.free_kib)
            .try_acquire_many_owned(due_kib as u32)
            .map_err(|_| Problem::overloaded("too many large bodies are in transit"))?;
        if let Some(earlier) = held.permit.take() {
            permit.merge(earlier);
        }
        held.permit = Some(permit);
        Ok(())
    }
}

/// Receives a request's body as it was sent.
pub async fn receive(
    mut body: Body,
    limits: &Limits,
    client_timeout: Duration,
    buffers: &Buffers,
) -> Result<Bytes, Problem> {
    check_size(usize::try_from(body.size_hint().lower()).unwrap_or(usize::MAX), limits)?;
    let mut held = Held::default();
    let mut pace = Pace::new(client_timeout);
    loop {
        let Ok(frame) = tokio::time::timeout_at(pace.deadline(), body.frame()).await else {
            let detail = "the request's body arrived too slowly (--client-timeout)";
            return Err(Problem::new(StatusCode::REQUEST_TIMEOUT, "client_too_slow", detail));
        };
        let Some(frame) = frame else { return Ok(Bytes::from_owner(held)) };
        let frame = frame.map_err(|error| malformed(format!("the body broke off: {error}")))?;
        let data = frame.into_data().unwrap_or_default();
        check_size(held.bytes.len() + data.len(), limits)?;
        pace.moved(data.len());
        held.bytes.extend_from_slice(&data);
        buffers.charge(&mut held)?;
    }
}

/// Whether the body is compressed with gzip, the one encoding that is taken.
pub fn is_gzip(headers: &HeaderMap) -> Result<bool, Problem> {
    let encoding = headers.get(header::CONTENT_ENCODING).map(|v| v.as_bytes().to_ascii_lowercase());
    match encoding.as_deref() {
        None | Some(b"identity") => Ok(false),
        Some(b"gzip" | b"x-gzip") => Ok(true),
        Some(_) => {
            let detail = "Content-Encoding must be gzip, or be left out";
            Err(Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "unsupported_encoding", detail))
        }
    }
}

/// The body without its compression. This is work for the compute pool.
pub fn inflate<'a>(
    body: &'a [u8],
    is_gzip: bool,
    limits: &Limits,
    job: &Job,
) -> Result<Cow<'a, [u8]>, Problem> {
    const STEP_BYTES: u64 = 1 << 20;
    if !is_gzip {
        return Ok(body.into());
    }
    // A gzip stream ends with its size, which turns an honest bomb away unopened.
    let declared = body.last_chunk().map_or(0, |&size| u32::from_le_bytes(size));
    if body.starts_with(&[0x1f, 0x8b]) && u64::from(declared) <= 1032 * body.len() as u64 {
        check_size(declared as usize, limits)?;
    }
    let unpack = |sink: &mut dyn Write| {
        let (mut decoder, mut total) = (MultiGzDecoder::new(body), 0);
        loop {
            job.check()?;
            let step = std::io::copy(&mut decoder.by_ref().take(STEP_BYTES), sink)
                .map_err(|error| malformed(format!("the body is not valid gzip: {error}")))?;
            total += step as usize;
            check_size(total, limits)?;
            if step < STEP_BYTES {
                return Ok::<_, Problem>(total);
            }
        }
    };
    // Measured first, so that a bomb that lies about its size takes no memory.
    let mut plain = Vec::with_capacity(unpack(&mut std::io::sink())?);
    unpack(&mut plain)?;
    Ok(plain.into())
}

/// Compresses an answer. This too is work for the compute pool.
pub fn deflate(bytes: &[u8], job: &Job) -> Result<Vec<u8>, Problem> {
    let mut encoder = GzEncoder::new(Vec::with_capacity(bytes.len() / 2), Compression::fast());
    for piece in bytes.chunks(1 << 18) {
        job.check()?;
        encoder.write_all(piece).map_err(|_| Problem::panicked())?;
    }
    encoder.finish().map_err(|_| Problem::panicked())
}

fn check_size(bytes: usize, limits: &Limits) -> Result<(), Problem> {
    limits.check_body_bytes(bytes).map_err(|error| Problem::body_too_large(&error))
}

fn malformed(detail: String) -> Problem {
    Problem::new(StatusCode::BAD_REQUEST, "malformed", detail)
}
