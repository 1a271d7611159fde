//! A fixed number of slots, and a queue for them that is shared fairly among clients.
//!
//! Each client has a line of its own. Only the head of a line waits for a slot, so the clients take
//! turns. A lone client may fill the queue, but gives up its newest places as others arrive.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{Notify, OwnedSemaphorePermit, Semaphore};
use tokio::time::timeout;

use super::client::Client;
use super::problem::Problem;

pub struct Lane {
    slots: Arc<Semaphore>,
    pub size: usize,
    lines: Mutex<HashMap<Client, Line>>,
    queue_size: usize,
    queue_timeout: Duration,
}

/// The waiting requests of one client.
#[derive(Default)]
struct Line {
    /// Held by the request at the head.
    head: Arc<tokio::sync::Mutex<()>>,
    /// Oldest first. Notifying one tells its request that it has lost its place.
    places: Vec<Arc<Notify>>,
}

/// A place in the queue, given up when it is dropped.
struct Place<'a> {
    lane: &'a Lane,
    client: Client,
    head: Arc<tokio::sync::Mutex<()>>,
    lost: Arc<Notify>,
}

impl Lane {
    pub fn new(size: usize, queue_size: usize, queue_timeout: Duration) -> Self {
        let slots = Arc::new(Semaphore::new(size));
        Self { slots, size, lines: Mutex::default(), queue_size, queue_timeout }
    }

    pub fn running(&self) -> usize {
        self.size - self.slots.available_permits()
    }

    pub fn waiting(&self) -> usize {
        count_places(&self.lines())
    }

    pub fn try_enter(&self) -> Option<OwnedSemaphorePermit> {
        Arc::clone(&self.slots).try_acquire_owned().ok()
    }

    pub async fn enter(&self, client: Client) -> Result<OwnedSemaphorePermit, Problem> {
        if let Some(slot) = self.try_enter() {
            return Ok(slot);
        }
        let place = self.join(client).ok_or_else(|| Problem::overloaded("its queue is full"))?;
        let slot = async {
            let _head = place.head.lock().await;
            Arc::clone(&self.slots).acquire_owned().await.ok()
        };
        tokio::select! {
            slot = timeout(self.queue_timeout, slot) => {
                slot.ok().flatten().ok_or_else(|| Problem::overloaded("the wait was too long"))
            }
            () = place.lost.notified() => {
                Err(Problem::overloaded("this client had more than its share of the queue"))
            }
        }
    }

    fn join(&self, client: Client) -> Option<Place<'_>> {
        let mut lines = self.lines();
        if count_places(&lines) >= self.queue_size {
            let own = lines.get(&client).map_or(0, |line| line.places.len());
            let longest = lines.values_mut().max_by_key(|line| line.places.len());
            longest.filter(|line| line.places.len() > own + 1)?.places.pop()?.notify_one();
        }
        let (line, lost) = (lines.entry(client).or_default(), Arc::new(Notify::new()));
        line.places.push(Arc::clone(&lost));
        Some(Place { lane: self, client, head: Arc::clone(&line.head), lost })
    }

    fn lines(&self) -> MutexGuard<'_, HashMap<Client, Line>> {
        self.lines.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn count_places(lines: &HashMap<Client, Line>) -> usize {
    lines.values().map(|line| line.places.len()).sum()
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        let mut lines = self.lane.lines();
        let Some(line) = lines.get_mut(&self.client) else { return };
        line.places.retain(|place| !Arc::ptr_eq(place, &self.lost));
        if line.places.is_empty() {
            lines.remove(&self.client);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Arc, Client, Duration, Lane, Mutex};

    /// Queues a request from each of these keys behind a full lane, which then empties. Returns the
    /// indices of the requests in the order in which they ran; the others were refused.
    async fn order_of_service(queue_size: usize, keys: &[usize]) -> Vec<usize> {
        let lane = Arc::new(Lane::new(1, queue_size, Duration::from_hours(1)));
        let (busy, served) = (lane.try_enter(), Arc::new(Mutex::new(Vec::new())));
        let mut requests = Vec::new();
        for (index, &key) in keys.iter().enumerate() {
            let (lane, served) = (Arc::clone(&lane), Arc::clone(&served));
            requests.push(tokio::spawn(async move {
                match lane.enter(Client::Key(key)).await {
                    Ok(_slot) => {
                        served.lock().unwrap().push(index);
                        tokio::task::yield_now().await;
                    }
                    Err(problem) => assert_eq!(problem.status, 503),
                }
            }));
            tokio::task::yield_now().await;
        }
        drop(busy);
        for request in requests {
            request.await.unwrap();
        }
        assert!(lane.lines().is_empty());
        served.lock().unwrap().clone()
    }

    #[tokio::test]
    async fn clients_take_turns() {
        assert_eq!(order_of_service(9, &[0, 0, 0, 0, 1, 1, 2]).await, [0, 4, 6, 1, 5, 2, 3]);
    }

    #[tokio::test]
    async fn a_client_that_fills_the_queue_yields_places_until_the_shares_are_even() {
        assert_eq!(order_of_service(4, &[0; 6]).await, [0, 1, 2, 3]);
        assert_eq!(order_of_service(4, &[0, 0, 0, 0, 1, 1, 1, 0]).await, [0, 4, 1, 5]);
    }
}
