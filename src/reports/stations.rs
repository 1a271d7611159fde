//! Who the stations of a log are, and where.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use jiff::Timestamp;

use super::report::Logbook;
use crate::earth::Position;
use crate::input::account::{Account, Flaw};
use crate::input::site_list::SiteList;
use crate::input::{cell, locator_centre};
use crate::warning::unused;
use crate::{Result, Warning};

pub const NO_HOME: &str = "the place of the log's own station is not known";

/// The ids of stations, each kept once however many reports name it.
#[derive(Default)]
pub struct Ids(HashSet<Arc<str>>);

impl Ids {
    /// WSJT-X writes `<K1ABC>` for a call that was sent as a hash, and `<...>` if it does not know it.
    pub fn of(&mut self, call: &str) -> Option<Arc<str>> {
        let call = call.trim();
        let call = call.strip_prefix('<').and_then(|call| call.strip_suffix('>')).unwrap_or(call);
        if cell::is_blank(call) || call == "..." {
            return None;
        }
        let has_lower_case = call.contains(char::is_lowercase);
        let id: Cow<'_, str> =
            if has_lower_case { call.to_uppercase().into() } else { call.into() };
        if let Some(known) = self.0.get(&*id) {
            return Some(Arc::clone(known));
        }
        let id: Arc<str> = id.into();
        self.0.insert(Arc::clone(&id));
        Some(id)
    }
}

/// The places that a log gives for stations, for its rows that give none.
pub struct Sightings(HashMap<Arc<str>, Vec<(Timestamp, Position)>>);

impl FromIterator<(Arc<str>, Timestamp, Position)> for Sightings {
    fn from_iter<I: IntoIterator<Item = (Arc<str>, Timestamp, Position)>>(all: I) -> Self {
        let mut by_id = HashMap::<_, Vec<_>>::new();
        for (id, time, at) in all {
            by_id.entry(id).or_default().push((time, at));
        }
        for seen in by_id.values_mut() {
            seen.sort_by_key(|(time, at)| (*time, at.lat_deg.to_bits(), at.lon_deg.to_bits()));
        }
        Self(by_id)
    }
}

impl Sightings {
    /// Stations move, so this is the place that was given nearest in time.
    pub fn place(&self, id: &str, time: Timestamp) -> Option<Position> {
        let seen = self.0.get(id)?;
        let after = seen.partition_point(|(when, _)| *when < time);
        let either_side = seen.iter().skip(after.saturating_sub(1)).take(2);
        either_side.min_by_key(|(when, _)| when.duration_since(time).abs()).map(|(_, at)| *at)
    }
}

/// What a [`Logbook`] says, and which of it has been needed.
pub struct Stations<'a> {
    pub ids: Ids,
    logbook: &'a Logbook,
    listed: HashMap<Arc<str>, Position>,
    list_account: Account,
    needed_at: bool,
    needed_id: bool,
}

impl<'a> Stations<'a> {
    pub fn new(logbook: &'a Logbook) -> Result<Self> {
        let (mut ids, mut listed, mut list_account) =
            (Ids::default(), HashMap::new(), Account::default());
        if let Some(text) = &logbook.sites {
            let list =
                SiteList::of_call_signs(text.as_bytes()).map_err(|error| error.at("sites"))?;
            // Of two places for one call, the first counts.
            let sites = list.sites.iter().rev();
            listed.extend(sites.filter_map(|site| Some((ids.of(&site.name)?, site.position))));
            list_account = list.account;
        }
        Ok(Self { ids, logbook, listed, list_account, needed_at: false, needed_id: false })
    }

    pub fn has_list(&self) -> bool {
        self.logbook.sites.is_some()
    }

    /// A skimmer's `-2`, and a suffix that does not say that a station is abroad, may be left off.
    pub fn listed(&self, id: &str) -> Option<Position> {
        let stem = || {
            let stem = id.split('-').next()?;
            let bare = ["/B", "/P", "/QRP"].iter().find_map(|suffix| stem.strip_suffix(suffix));
            self.listed.get(bare.unwrap_or(stem))
        };
        self.listed.get(id).or_else(stem).copied()
    }

    /// The id of the log's own station: the one in the file, or else the logbook's.
    pub fn own_id(&mut self, in_file: &str) -> Option<Arc<str>> {
        let (own, given) = (self.ids.of(in_file), self.logbook.id.as_deref());
        let given = given.and_then(|id| self.ids.of(id));
        self.needed_id |= own.is_none() || own == given;
        own.or(given)
    }

    /// The place of the log's own station, for a row that does not give it.
    pub fn own_place(&mut self, id: Option<&str>) -> Result<Position, Flaw> {
        self.needed_at = true;
        self.logbook.at.or_else(|| self.listed(id?)).ok_or_else(|| NO_HOME.into())
    }

    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = self.list_account.warnings("the reports' site list", "site_row_skipped");
        let Logbook { at, id, .. } = self.logbook;
        if at.is_some() && !self.needed_at {
            warnings.push(unused("reports.at", "the file places its stations itself"));
        }
        if id.is_some() && !self.needed_id {
            warnings.push(unused("reports.id", "the file names its stations itself"));
        }
        warnings
    }
}

/// The centre of a locator of four characters or more. `RR73` is a farewell, though it looks like one.
pub fn locator(text: &str) -> Option<Position> {
    locator_centre(text).filter(|_| text.len() >= 4 && !text.eq_ignore_ascii_case("RR73"))
}
