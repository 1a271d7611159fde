//! What each web host allows its clients, and the turns that its feeds take to stay within that.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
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

/// The least time between the starts of two requests to any host, so that a refusal of one is seen
/// before many more are sent.
const GAP: Duration = Duration::from_millis(200);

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
}

struct Bookings {
    /// The soonest that the next request may start.
    free_at: Instant,
    /// When the whole burst will have been earned back.
    refilled_at: Instant,
    /// The end of the last pause that the host asked for.
    held_until: Instant,
}

/// The time at which one request may start.
#[derive(Debug, Clone, Copy)]
pub struct Turn {
    pub at: Instant,
    /// As it was when the turn was booked.
    held_until: Instant,
}

impl Host {
    pub fn new(rules: Rules, now: Instant) -> Self {
        let bookings = Bookings { free_at: now, refilled_at: now, held_until: now };
        Self { rules, bookings: Mutex::new(bookings) }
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

    /// False if the host has asked for a pause since the turn was booked.
    pub fn honours(&self, turn: Turn) -> bool {
        turn.held_until == self.bookings().held_until
    }

    /// Cancels every turn, and gives none before `until`. The burst then counts as spent.
    pub fn hold(&self, until: Instant) {
        let bookings = &mut *self.bookings();
        if until > bookings.held_until {
            let refilled_at = until + self.credit();
            *bookings = Bookings { free_at: until, refilled_at, held_until: until };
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
