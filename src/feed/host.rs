//! What each web host allows its clients, and the turns that its feeds take to stay within that.

use std::collections::HashMap;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rules {
    /// It publishes the data for everyone, as against an operator's own mirror.
    pub is_publisher: bool,
    /// It asks a client to stop at any answer but 200, a redirect included.
    pub allows_only_200: bool,
    /// It takes this many requests in quick succession, and earns one back in each `refill`.
    pub burst: u32,
    pub refill: Duration,
}

/// The least time between two turns at any host, so that a long list of sources comes as no flood.
const GAP: Duration = Duration::from_millis(200);
/// A request waits this long for the one before it, which may be refused. A host that works answers
/// sooner, and a source that hangs must not hold up the others.
const LONGEST_QUEUE: Duration = Duration::from_secs(5);

pub const MIRROR: Rules =
    Rules { is_publisher: false, allows_only_200: false, burst: 1, refill: GAP };
const PUBLISHER: Rules = Rules { is_publisher: true, ..MIRROR };
/// From its usage policy.
pub const CELESTRAK: Rules = Rules { allows_only_200: true, ..PUBLISHER };
/// Its clients estimate a burst of 90, refilled at 3 a minute. This keeps clear of both figures.
pub const GIRO: Rules = Rules { burst: 45, refill: Duration::from_secs(24), ..PUBLISHER };

/// The domains of each publisher.
const PUBLISHERS: [(&[&str], Rules); 5] = [
    (&["celestrak.org", "celestrak.com"], CELESTRAK),
    (&["uml.edu"], GIRO),
    (&["noaa.gov"], PUBLISHER),
    (&["gfz.de", "gfz-potsdam.de"], PUBLISHER),
    (&["kc2g.com"], PUBLISHER),
];

#[derive(Default)]
pub struct Hosts(HashMap<(String, Option<u16>), Arc<Host>>);

impl Hosts {
    /// All the servers of one publisher count as one host.
    pub fn named(&mut self, name: &str, port: Option<u16>) -> Arc<Host> {
        let name = format!(".{}", name.trim_end_matches('.').to_ascii_lowercase());
        let is_within = |domain: &&str| name.ends_with(&format!(".{domain}"));
        let (key, rules) = match PUBLISHERS.iter().find(|(all, _)| all.iter().any(is_within)) {
            Some((domains, rules)) => ((domains[0].to_owned(), None), *rules),
            None => ((name, port), MIRROR),
        };
        Arc::clone(self.0.entry(key).or_insert_with(|| Arc::new(Host::new(rules, Instant::now()))))
    }
}

pub struct Host {
    pub rules: Rules,
    bookings: Mutex<Bookings>,
    request_ended: Condvar,
}

struct Bookings {
    /// The soonest that the next request may start.
    free_at: Instant,
    /// When the whole burst will have been earned back.
    refilled_at: Instant,
    /// The end of the last pause that the host asked for.
    held_until: Instant,
    requests_under_way: usize,
}

/// The time at which one request may start.
#[derive(Debug, Clone, Copy)]
pub struct Turn {
    pub at: Instant,
    /// As it was when the turn was booked.
    held_until: Instant,
}

/// A request that is under way, until this is dropped.
pub struct UnderWay<'a>(&'a Host);

impl Drop for UnderWay<'_> {
    fn drop(&mut self) {
        self.0.bookings().requests_under_way -= 1;
        self.0.request_ended.notify_all();
    }
}

impl Host {
    pub fn new(rules: Rules, now: Instant) -> Self {
        let bookings =
            Bookings { free_at: now, refilled_at: now, held_until: now, requests_under_way: 0 };
        Self { rules, bookings: Mutex::new(bookings), request_ended: Condvar::new() }
    }

    /// Turns are given in the order asked, so that no feed starves when there are too many.
    pub fn book(&self, now: Instant) -> Turn {
        let bookings = &mut *self.bookings();
        let owed = bookings.refilled_at.saturating_duration_since(now);
        let at = bookings.free_at.max(now + owed.saturating_sub(self.credit()));
        bookings.free_at = at + GAP;
        bookings.refilled_at = bookings.refilled_at.max(at) + self.rules.refill;
        Turn { at, held_until: bookings.held_until }
    }

    /// Waits for any request that is under way. None if the host has asked for a pause since the
    /// turn was booked.
    pub fn take(&self, turn: Turn) -> Option<UnderWay<'_>> {
        let is_busy = |bookings: &mut Bookings| bookings.requests_under_way > 0;
        let waited = self.request_ended.wait_timeout_while(self.bookings(), LONGEST_QUEUE, is_busy);
        let (mut bookings, _) = waited.unwrap_or_else(PoisonError::into_inner);
        (turn.held_until == bookings.held_until).then(|| {
            bookings.requests_under_way += 1;
            UnderWay(self)
        })
    }

    /// Cancels every turn, and gives none before `until`. The burst then counts as spent.
    pub fn hold(&self, until: Instant) {
        let bookings = &mut *self.bookings();
        if until > bookings.held_until {
            let refilled_at = until + self.credit();
            *bookings = Bookings { free_at: until, refilled_at, held_until: until, ..*bookings };
        }
    }

    /// How much refilling may be outstanding when a request starts.
    fn credit(&self) -> Duration {
        self.rules.refill * (self.rules.burst - 1)
    }

    fn bookings(&self) -> MutexGuard<'_, Bookings> {
        self.bookings.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
