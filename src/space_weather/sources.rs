//! The feeds of space weather and soundings: where they are, and how often each is worth reading.

use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;

use super::records::Records;
use super::snapshot::{Role, Snapshot};
use super::{forms, soundings};
use crate::feed::{Data, Feed, Feeds, Kind, Pace, Summary};
use crate::{Error, ErrorKind, Result};

/// What `--live` stands for.
pub const LIVE: [&str; 6] = [
    "https://celestrak.org/SpaceData/SW-Last5Years.csv",
    "https://services.swpc.noaa.gov/products/noaa-planetary-k-index-forecast.json",
    "https://services.swpc.noaa.gov/json/f107_cm_flux.json",
    "https://services.swpc.noaa.gov/json/goes/primary/xrays-6-hour.json",
    "https://services.swpc.noaa.gov/json/goes/primary/integral-protons-6-hour.json",
    "https://services.swpc.noaa.gov/json/rtsw/rtsw_mag_1m.json",
];

/// Parts of the names of SWPC's files that have no solar flux. Until a source has been read, its
/// name is all that tells what it holds.
const NAMES_WITHOUT_FLUX: [&str; 4] = ["k-index", "xray", "proton", "rtsw"];

pub fn weather_kind() -> Kind<Records> {
    Kind { setting: "--space-weather", content: "space weather", parse: Arc::new(forms::parse) }
}

pub fn soundings_kind() -> Kind<Records> {
    Kind { setting: "--ionosondes", content: "soundings", parse: Arc::new(forms::parse_soundings) }
}

/// The flux is a daily index, and CelesTrak issues its files every three hours.
const FLUX_PACE: Pace = Pace::Index(Duration::from_hours(3));
/// Kp is a three-hour index, and its current value is revised within the period.
const KP_PACE: Pace = Pace::Index(Duration::from_mins(30));
/// GOES and the solar wind give a value a minute, but only a flare changes within minutes.
const XRAY_PACE: Pace = Pace::Measurements(Duration::from_mins(2));
const PROTON_AND_WIND_PACE: Pace = Pace::Measurements(Duration::from_mins(5));
/// Ionosondes sound every 5 to 15 minutes.
const SOUNDING_PACE: Pace = Pace::Measurements(Duration::from_mins(10));

/// The sources, in order of precedence.
pub struct SpaceWeather(Vec<(Role, Arc<Feed<Records>>)>);

impl SpaceWeather {
    /// None if no source is named.
    pub fn open(
        feeds: &mut Feeds,
        space_weather: &[String],
        live: bool,
        ionosondes: &[String],
    ) -> Result<Option<Self>> {
        let live = LIVE.into_iter().filter(|_| live).map(str::to_owned);
        let weather: Vec<String> = space_weather.iter().cloned().chain(live).collect();
        let mut all = Vec::new();
        for (role, kind, locations) in [
            (Role::SpaceWeather, weather_kind(), &*weather),
            (Role::Ionosondes, soundings_kind(), ionosondes),
        ] {
            all.extend(feeds.open(&kind, locations)?.into_iter().map(|feed| (role, feed)));
        }
        Ok((!all.is_empty()).then_some(Self(all)))
    }

    /// The data as they are now. A later refresh does not change them.
    pub fn snapshot(&self) -> Snapshot {
        let mut snapshot = Snapshot::default();
        for (role, feed) in &self.0 {
            let name = feed.name().to_owned();
            snapshot.roles.push(*role);
            match feed.data() {
                Some(records) => snapshot.read.push((name, records)),
                None => snapshot.unread.push((name, *role)),
            }
        }
        snapshot
    }

    /// Fails while no source has given the solar flux and one that is unread still may. The flux is
    /// the one driver that an answer cannot do without; every other feed is optional.
    pub fn check_ready(&self) -> Result<()> {
        let Snapshot { read, unread, .. } = self.snapshot();
        let may_have_flux = |(name, role): &&(String, Role)| {
            let name = name.to_ascii_lowercase();
            *role == Role::SpaceWeather && !NAMES_WITHOUT_FLUX.iter().any(|n| name.contains(n))
        };
        let awaited: Vec<&str> = unread.iter().filter(may_have_flux).map(|one| &*one.0).collect();
        if awaited.is_empty() || read.iter().any(|(_, records)| !records.flux.is_empty()) {
            return Ok(());
        }
        let message = format!("{} could not be read yet", awaited.join(", "));
        Err(Error::new(ErrorKind::NotReady, message))
    }
}

impl Data for Records {
    fn is_empty(&self) -> bool {
        self.is_empty()
    }

    fn pace(&self) -> Pace {
        if !self.flux.is_empty() {
            FLUX_PACE
        } else if !self.slots.is_empty() {
            KP_PACE
        } else if !self.xrays_w_m2.is_empty() {
            XRAY_PACE
        } else if !self.protons_pfu.is_empty() || !self.by_nt.is_empty() {
            PROTON_AND_WIND_PACE
        } else {
            SOUNDING_PACE
        }
    }

    fn summary(&self) -> Summary {
        Summary {
            newest: self.newest(),
            skipped_rows: self.account.rows_left_out(),
            first_skipped: self.account.rows.first().map(ToString::to_string),
            soundings: self.soundings.len(),
        }
    }

    fn keep_from(&mut self, earlier: &Self, now: Timestamp) {
        soundings::keep_history(&mut self.soundings, &earlier.soundings, now);
    }
}
