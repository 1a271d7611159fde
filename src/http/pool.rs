//! Runs requests off tokio's threads, so that long ones cannot hold up quick ones.
//!
//! Every request starts in the quick lane. One that says it is long, or turns out to be, moves to
//! the long lane: at once if that has room, and otherwise it is stopped, queued there and run again.
//! Each running request has a rayon pool to itself. A shared one would finish a coverage map before
//! it looked at new work; this way the operating system shares out the cores.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rayon::{ThreadPool, ThreadPoolBuilder};
use tokio::sync::{OwnedSemaphorePermit, oneshot};
use tokio::time::{Instant, timeout};

use super::Options;
use super::client::Client;
use super::lane::Lane;
use super::problem::Problem;
use crate::job::Job;
use crate::{Error, ErrorKind};

/// After this a request moves to the long lane if that has room…
const QUICK: Duration = Duration::from_millis(200);

/// …and after this even if it has not. A full long lane also slows quick requests down.
const LONGEST_STAY: Duration = Duration::from_secs(1);

/// How often a quick request is looked at.
const GLANCE: Duration = Duration::from_millis(10);

type Work<T> = Arc<dyn Fn(&Job) -> Result<T, Problem> + Send + Sync>;

pub struct Pool {
    pub quick: Lane,
    pub long: Lane,
    /// One for each slot of either lane, so whoever holds a slot finds one here.
    idle: Arc<Mutex<Vec<Arc<ThreadPool>>>>,
    compute_timeout: Duration,
}

/// Work under way. Dropping this, as happens when the client leaves, cancels it.
struct Running<T> {
    job: Job,
    /// Emptied by the worker, so that a slot is free only when its threads really are.
    slot: Arc<Mutex<Option<OwnedSemaphorePermit>>>,
    outcome: oneshot::Receiver<Result<T, Problem>>,
}

impl<T> Running<T> {
    async fn finish(&mut self) -> Result<T, Problem> {
        (&mut self.outcome).await.unwrap_or_else(|_| Err(Problem::panicked()))
    }
}

impl<T> Drop for Running<T> {
    fn drop(&mut self) {
        self.job.cancel();
    }
}

impl Pool {
    pub fn new(options: &Options, threads: usize) -> crate::Result<Self> {
        let lane = |size| Lane::new(size, options.max_queue.into(), options.queue_timeout);
        let quick = lane(options.max_quick_jobs.map_or(threads.clamp(2, 8), usize::from));
        let long = lane(options.max_long_jobs.into());
        let build = |_| {
            let builder = ThreadPoolBuilder::new().num_threads(threads);
            builder.thread_name(|_| "compute".into()).build().map(Arc::new)
        };
        let idle =
            (0..quick.size + long.size).map(build).collect::<Result<_, _>>().map_err(|error| {
                Error::new(
                    ErrorKind::Internal,
                    format!("cannot start the compute threads: {error}"),
                )
            })?;
        Ok(Self {
            quick,
            long,
            idle: Arc::new(Mutex::new(idle)),
            compute_timeout: options.compute_timeout,
        })
    }

    /// Runs `work`, perhaps twice: it must have no effect but on the cache.
    pub async fn run<T: Send + 'static>(
        &self,
        client: Client,
        work: impl Fn(&Job) -> Result<T, Problem> + Send + Sync + 'static,
    ) -> Result<T, Problem> {
        let work: Work<T> = Arc::new(work);
        let mut running = self.start(self.quick.enter(client).await?, &work)?;
        let started = Instant::now();
        loop {
            if let Ok(outcome) = timeout(GLANCE, running.finish()).await {
                return outcome;
            }
            let stayed = if running.job.is_long() { Duration::MAX } else { started.elapsed() };
            if let Some(slot) = (stayed > QUICK).then(|| self.long.try_enter()).flatten() {
                *locked(&running.slot) = Some(slot);
                return running.finish().await;
            }
            if stayed > LONGEST_STAY {
                break;
            }
        }
        drop(running);
        self.run_long(client, move |job| work(job)).await
    }

    /// Runs work that is known beforehand not to be quick.
    pub async fn run_long<T: Send + 'static>(
        &self,
        client: Client,
        work: impl Fn(&Job) -> Result<T, Problem> + Send + Sync + 'static,
    ) -> Result<T, Problem> {
        let work: Work<T> = Arc::new(work);
        self.start(self.long.enter(client).await?, &work)?.finish().await
    }

    fn start<T: Send + 'static>(
        &self,
        slot: OwnedSemaphorePermit,
        work: &Work<T>,
    ) -> Result<Running<T>, Problem> {
        let threads = locked(&self.idle).pop().ok_or_else(Problem::panicked)?;
        let (report, outcome) = oneshot::channel();
        let job = Job::with_time_limit(self.compute_timeout);
        let slot = Arc::new(Mutex::new(Some(slot)));
        let running = Running { job: job.clone(), slot: Arc::clone(&slot), outcome };
        let (work, idle, span) =
            (Arc::clone(work), Arc::clone(&self.idle), tracing::Span::current());
        Arc::clone(&threads).spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| span.in_scope(|| work(&job))));
            locked(&idle).push(threads);
            locked(&slot).take();
            drop(report.send(outcome.unwrap_or_else(|_| Err(Problem::panicked()))));
        });
        Ok(running)
    }
}

/// Nothing that can panic runs under these locks.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests;
