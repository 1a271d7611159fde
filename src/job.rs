//! Cancellation, deadlines and progress for long computations.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::{Error, ErrorKind, Result};

/// The size of a piece of work, in the measure that governs its time.
#[derive(Debug, Clone, Copy)]
pub enum Workload {
    /// The rays of a fan.
    Rays(f64),
    /// The rays of a card deck, which are traced more tightly and listed.
    DeckRays(f64),
    /// The densities of a section.
    SectionValues(f64),
    /// The nodes of a fit.
    FitNodes(usize),
    /// The soundings that are compared with a model.
    Observations(usize),
    /// The trials of reception reports that are predicted.
    Trials(usize),
    /// The length of the paths that are planned, summed over the hours and the sites.
    PlannedKm(f64),
}

impl Workload {
    /// So many lattices, or searches for paths, over a distance.
    pub fn planned(distance_km: f64, count: f64) -> Self {
        /// A shorter path costs as much, since its steep rays make as many hops.
        const LEAST_KM: f64 = 2000.0;
        Self::PlannedKm(distance_km.max(LEAST_KM) * count)
    }

    /// Whether it takes more than about a fifth of a second on one core.
    pub fn is_long(self) -> bool {
        match self {
            Self::Rays(count) => count > 5000.0,
            Self::DeckRays(count) => count > 1000.0,
            Self::SectionValues(count) => count > 2e5,
            Self::FitNodes(count) => count > 500_000,
            Self::Observations(count) => count > 20_000,
            Self::Trials(count) => count > 500,
            Self::PlannedKm(length_km) => length_km > 100_000.0,
        }
    }
}

/// Cancels work, limits its time and shows its progress. Clones share their state, so another thread
/// can hold one. [`Job::default`] has no time limit.
///
/// Give it to [`Predictor::with_job`](crate::Predictor::with_job).
#[derive(Debug, Clone, Default)]
pub struct Job {
    shared: Arc<Shared>,
    deadline: Option<(Instant, Duration)>,
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    long: AtomicBool,
    rays: AtomicU64,
    done: AtomicU64,
    total: AtomicU64,
}

impl Job {
    /// A job whose work fails with [`ErrorKind::TimedOut`] once `allowed` has passed from now.
    pub fn with_time_limit(allowed: Duration) -> Self {
        let deadline = Instant::now().checked_add(allowed).map(|end| (end, allowed));
        Self { shared: Arc::default(), deadline }
    }

    /// Makes the work under way, and any later work of this job, fail with [`ErrorKind::Cancelled`].
    pub fn cancel(&self) {
        self.shared.cancelled.store(true, Relaxed);
    }

    /// The pieces of work done, and the pieces announced so far.
    pub fn progress(&self) -> (u64, u64) {
        (self.shared.done.load(Relaxed), self.shared.total.load(Relaxed))
    }

    /// Says how much work lies ahead, so that a server can make way for work that is quick.
    pub(crate) fn expect(&self, workload: Workload) {
        self.shared.long.fetch_or(workload.is_long(), Relaxed);
    }

    pub(crate) fn is_long(&self) -> bool {
        self.shared.long.load(Relaxed)
    }

    pub(crate) fn count_rays(&self, rays: usize) {
        self.shared.rays.fetch_add(rays as u64, Relaxed);
    }

    pub(crate) fn rays_traced(&self) -> u64 {
        self.shared.rays.load(Relaxed)
    }

    pub(crate) fn announce(&self, pieces: usize) {
        self.shared.total.fetch_add(pieces as u64, Relaxed);
    }

    pub(crate) fn advance(&self, pieces: usize) {
        self.shared.done.fetch_add(pieces as u64, Relaxed);
    }

    /// Fails if the work should stop. Every long loop calls this every few milliseconds.
    pub(crate) fn check(&self) -> Result<()> {
        if self.shared.cancelled.load(Relaxed) {
            return Err(Error::new(ErrorKind::Cancelled, "the caller cancelled the work"));
        }
        match self.deadline {
            Some((end, allowed)) if Instant::now() > end => Err(Error::new(
                ErrorKind::TimedOut,
                format!(
                    "the work passed the compute time limit of {} s; ask for less in one request",
                    allowed.as_secs_f64()
                ),
            )),
            _ => Ok(()),
        }
    }
}
