//! Keeps what is costly to compute, within a budget of bytes.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use moka::policy::EvictionPolicy;

use crate::job::Job;
use crate::{ErrorKind, Result};

/// Something that knows roughly how much memory it holds.
pub trait Weighed: Send + Sync + 'static {
    fn size_bytes(&self) -> usize;
}

pub struct Cache<T> {
    entries: moka::sync::Cache<String, Arc<T>>,
    capacity_bytes: usize,
    hits: AtomicU64,
    misses: AtomicU64,
}

pub struct CacheStats {
    pub hits: u64,
    pub misses: u64,
    pub entries: u64,
    pub bytes: u64,
}

impl<T: Weighed> Cache<T> {
    pub fn new(capacity_bytes: usize) -> Self {
        let entries = moka::sync::Cache::builder()
            .max_capacity(capacity_bytes as u64)
            .weigher(|_, entry: &Arc<T>| u32::try_from(entry.size_bytes()).unwrap_or(u32::MAX))
            // The default policy can turn a newcomer away, whose id a client has just been given.
            .eviction_policy(EvictionPolicy::lru())
            .build();
        Self { entries, capacity_bytes, hits: AtomicU64::new(0), misses: AtomicU64::new(0) }
    }

    pub fn can_hold(&self, entry: &T) -> bool {
        entry.size_bytes() <= self.capacity_bytes
    }

    pub fn get(&self, id: &str) -> Option<Arc<T>> {
        let entry = self.entries.get(id);
        self.count(entry.is_some());
        entry
    }

    /// The entry, and whether it came from the cache. Callers who ask at once share one computation.
    ///
    /// `compute` must not use rayon: while it waited there, its thread could pick up other work
    /// that asks for the same entry, and so wait for itself.
    pub fn get_or_compute(
        &self,
        id: &str,
        job: &Job,
        compute: impl Fn() -> Result<T>,
    ) -> Result<(Arc<T>, bool)> {
        loop {
            job.check()?;
            let mut computed = false;
            let entry = self.entries.try_get_with_by_ref(id, || {
                computed = true;
                compute().map(Arc::new)
            });
            match entry {
                Ok(entry) => {
                    self.count(!computed);
                    if computed {
                        self.entries.run_pending_tasks();
                    }
                    return Ok((entry, !computed));
                }
                // The caller who was computing it gave up, so this one takes over.
                Err(error)
                    if !computed
                        && matches!(error.kind, ErrorKind::Cancelled | ErrorKind::TimedOut) => {}
                Err(error) => return Err(Arc::unwrap_or_clone(error)),
            }
        }
    }

    pub fn stats(&self) -> CacheStats {
        CacheStats {
            hits: self.hits.load(Relaxed),
            misses: self.misses.load(Relaxed),
            entries: self.entries.entry_count(),
            bytes: self.entries.weighted_size(),
        }
    }

    fn count(&self, hit: bool) {
        if hit { &self.hits } else { &self.misses }.fetch_add(1, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    use std::sync::mpsc;
    use std::thread;
    use std::time::Duration;

    use super::{Cache, Job, Result, Weighed};

    impl Weighed for usize {
        fn size_bytes(&self) -> usize {
            *self
        }
    }

    /// What a caller gets who arrives while another is computing the entry and then ends as given.
    fn second_caller(first_ends: fn(&Job) -> Result<usize>) -> (usize, bool) {
        let cache = Cache::new(100);
        let (started, has_started) = mpsc::channel();
        thread::scope(|scope| {
            scope.spawn(|| {
                let job = Job::default();
                let compute = || {
                    started.send(()).unwrap();
                    thread::sleep(Duration::from_millis(50));
                    first_ends(&job)
                };
                drop(catch_unwind(AssertUnwindSafe(|| cache.get_or_compute("a", &job, compute))));
            });
            has_started.recv().unwrap();
            let (entry, cached) = cache.get_or_compute("a", &Job::default(), || Ok(2)).unwrap();
            (*entry, cached)
        })
    }

    #[test]
    fn callers_share_one_computation() {
        assert_eq!(second_caller(|_| Ok(1)), (1, true));
    }

    #[test]
    fn a_waiter_takes_over_from_a_caller_who_gives_up_or_panics() {
        let gives_up = |job: &Job| {
            job.cancel();
            job.check().map(|()| 1)
        };
        assert_eq!(second_caller(gives_up), (2, false));
        assert_eq!(second_caller(|_| panic!("a fault in the fit")), (2, false));
    }

    #[test]
    fn the_oldest_entries_make_room_for_the_newest() {
        let cache = Cache::new(100);
        for id in ["a", "b", "c"] {
            cache.get_or_compute(id, &Job::default(), || Ok(40_usize)).unwrap();
        }
        assert_eq!(["a", "b", "c"].map(|id| cache.get(id).is_some()), [false, true, true]);
        assert_eq!(cache.stats().bytes, 80);
    }
}
