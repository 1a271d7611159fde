//! Keeps what is costly to compute, within a budget of bytes.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use moka::policy::EvictionPolicy;

use crate::job::Job;
use crate::{ErrorKind, Result};

/// How often a caller who waits for another's computation looks whether it should stop.
const WAITER_CHECK_INTERVAL: Duration = Duration::from_millis(5);

/// Something that knows roughly how much memory it holds.
pub trait Weighed: Any + Send + Sync {
    fn size_bytes(&self) -> usize;
}

/// Each type of entry has ids of its own.
type Key = (TypeId, String);
type Kept = Arc<dyn Weighed>;

fn key<T: Weighed>(id: &str) -> Key {
    (TypeId::of::<T>(), id.to_owned())
}

fn typed<T: Weighed>(entry: Arc<dyn Any + Send + Sync>) -> Arc<T> {
    entry.downcast().expect("an entry has the type of its key")
}

/// Where a computation leaves its result for the callers who wait. It stays empty if the caller
/// who was computing gave up or panicked.
type SharedResult = Arc<OnceLock<Result<Kept>>>;

pub struct Cache {
    /// The computations under way, by id. Moka can share one too, but its waiters cannot leave.
    computing: Mutex<HashMap<Key, SharedResult>>,
    computation_ended: Condvar,
    entries: moka::sync::Cache<Key, Kept>,
    capacity_bytes: usize,
    hits: AtomicU64,
    misses: AtomicU64,
}

/// Marks an entry as being computed. Dropping it wakes the callers who wait.
struct Claim<'a> {
    cache: &'a Cache,
    key: &'a Key,
}

impl Drop for Claim<'_> {
    fn drop(&mut self) {
        self.cache.computing().remove(self.key);
        self.cache.computation_ended.notify_all();
    }
}

pub struct CacheStats {
    pub hits: u64,
    pub misses: u64,
    pub entries: u64,
    pub bytes: u64,
}

impl Cache {
    pub fn new(capacity_bytes: usize) -> Self {
        let entries = moka::sync::Cache::builder()
            .max_capacity(capacity_bytes as u64)
            .weigher(|_, entry: &Kept| u32::try_from(entry.size_bytes()).unwrap_or(u32::MAX))
            // The default policy can turn a newcomer away, whose id a client has just been given.
            .eviction_policy(EvictionPolicy::lru())
            .build();
        Self {
            computing: Mutex::default(),
            computation_ended: Condvar::new(),
            entries,
            capacity_bytes,
            hits: AtomicU64::new(0),
            misses: AtomicU64::new(0),
        }
    }

    pub fn can_hold(&self, entry: &dyn Weighed) -> bool {
        entry.size_bytes() <= self.capacity_bytes
    }

    pub fn get<T: Weighed>(&self, id: &str) -> Option<Arc<T>> {
        self.entries.get(&key::<T>(id)).map(|entry| typed(entry))
    }

    /// The entry, and whether it came from the cache. Callers who ask at once share one computation,
    /// and each stops waiting when its own job is cancelled or out of time.
    ///
    /// `compute` must not use rayon: while it waited there, its thread could pick up other work
    /// that asks for the same entry, and so wait for itself.
    pub fn get_or_compute<T: Weighed>(
        &self,
        id: &str,
        job: &Job,
        compute: impl Fn() -> Result<T>,
    ) -> Result<(Arc<T>, bool)> {
        let (key, mut computing) = (key::<T>(id), self.computing());
        let mut awaited: Option<SharedResult> = None;
        loop {
            job.check()?;
            let shared = awaited.and_then(|result| result.get().cloned());
            if let Some(entry) = shared.transpose()?.or_else(|| self.entries.get(&key)) {
                self.count(true);
                return Ok((typed(entry), true));
            }
            awaited = computing.get(&key).cloned();
            if awaited.is_none() {
                break;
            }
            let woken = self.computation_ended.wait_timeout(computing, WAITER_CHECK_INTERVAL);
            computing = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
        let shared = Arc::clone(computing.entry(key.clone()).or_default());
        drop(computing);
        let _claim = Claim { cache: self, key: &key };
        let result = compute().map(Arc::new);
        match &result {
            Ok(entry) => {
                self.count(false);
                self.keep(id, entry);
            }
            // This caller gave up, so one of those who wait takes over.
            Err(error) if matches!(error.kind, ErrorKind::Cancelled | ErrorKind::TimedOut) => {
                return Err(error.clone());
            }
            Err(_) => {}
        }
        shared.get_or_init(|| result.clone().map(|entry| entry as Kept));
        result.map(|entry| (entry, false))
    }

    fn computing(&self) -> MutexGuard<'_, HashMap<Key, SharedResult>> {
        self.computing.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds an entry, or counts again the size of one that has grown.
    pub fn keep<T: Weighed>(&self, id: &str, entry: &Arc<T>) {
        self.entries.insert(key::<T>(id), Arc::clone(entry) as Kept);
        self.entries.run_pending_tasks();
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

    use super::{Cache, ErrorKind, Job, Result, Weighed};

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
    fn a_waiter_leaves_at_its_own_deadline_or_hang_up() {
        let cache = Cache::new(100);
        let wait = |job: &Job| cache.get_or_compute("a", job, || Ok(2_usize)).unwrap_err().kind;
        // Both wait inside the computation, which cannot end before they have left.
        let compute = || {
            let pause = Duration::from_millis(20);
            assert_eq!(wait(&Job::with_time_limit(pause)), ErrorKind::TimedOut);
            let job = Job::default();
            thread::scope(|scope| {
                let waiter = scope.spawn(|| wait(&job));
                thread::sleep(pause);
                job.cancel();
                assert_eq!(waiter.join().unwrap(), ErrorKind::Cancelled);
            });
            Ok(1_usize)
        };
        assert_eq!(*cache.get_or_compute("a", &Job::default(), compute).unwrap().0, 1);
    }

    #[test]
    fn the_oldest_entries_make_room_for_the_newest() {
        let cache = Cache::new(100);
        for id in ["a", "b", "c"] {
            cache.get_or_compute(id, &Job::default(), || Ok(40_usize)).unwrap();
        }
        assert_eq!(["a", "b", "c"].map(|id| cache.get::<usize>(id).is_some()), [false, true, true]);
        assert_eq!(cache.stats().bytes, 80);
    }
}
