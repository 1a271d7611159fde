//! Merges reports into one trial for each path, band and hour, and infers the chances of bare spots.
//!
//! A feed lists only what was heard. A chance is a slot in which another receiver heard the sender, and
//! the receiver heard another sender, on that band. One station's own log has none by that rule.

use std::collections::{BTreeMap, HashMap};

use jiff::Timestamp;
use sha2::{Digest, Sha256};

use crate::Result;
use crate::earth::{EARTH_RADIUS_KM, Position};
use crate::job::Job;
use crate::reports::{Report, Tally, UNSTATED_THRESHOLD_DB};

/// A transmission of WSPR lasts so long, and a station that calls in another mode seldom less.
const SLOT_S: i64 = 120;
const HOUR_S: i64 = 3600;

/// A trial is predicted at the nearest such time, so that many share a model of the ionosphere.
const PREDICTION_STEP_S: i64 = 1800;

/// Between nearer stations the signal may go along the ground, and says nothing of the sky.
const NEAREST_KM: f64 = 50.0;

/// The frequencies at which the planner knows enough to learn.
const FREQUENCY_MHZ: std::ops::RangeInclusive<f64> = 1.6..=60.0;

/// Each sender is tried against this many receivers for each one that heard it, and at least so many.
/// They stand for all the others, which keeps the cost in proportion to the spots.
const TRIED_PER_HEARING: usize = 3;
const LEAST_TRIED: usize = 6;

/// Chosen: a sender's only spot counts for half when so many receivers were at work, and less with more.
const DOUBTING_RECEIVERS: f64 = 8.0;

/// A station as the trials know it: a hash of its id, or without one of its place.
pub type StationKey = u64;

/// A hash that is the same in every process.
fn stable_hash(text: &str) -> u64 {
    Sha256::digest(text).first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes))
}

/// Ids are the same in any case.
pub fn key_of_id(id: &str) -> StationKey {
    stable_hash(&id.trim().to_uppercase())
}

/// A station at one place, which is given in hundredths of a degree. A balloon has many.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PlacedStation {
    pub key: StationKey,
    hundredths: [i32; 2],
}

impl PlacedStation {
    pub fn at(self) -> Position {
        Position::new(f64::from(self.hundredths[0]) / 100.0, f64::from(self.hundredths[1]) / 100.0)
    }
}

/// What one receiver made of one sender on one band in one hour.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Trial {
    pub time: Timestamp,
    pub tx: PlacedStation,
    pub rx: PlacedStation,
    pub frequency_mhz: f64,
    pub threshold_db: f64,
    pub power_w: Option<f64>,
    /// Both are zero if no chance is known.
    pub tally: Tally,
    /// The times that the sender was heard, in chances or not.
    pub spots: u32,
    /// Their median in 2500 Hz, if any gave one.
    pub snr_db: Option<f64>,
    /// The trials that it stands for, or less than one if it is doubted.
    pub weight: f64,
}

/// All that a set of reports comes to. It does not depend on their order.
#[derive(Debug, Clone, Default)]
pub struct Trials {
    /// In order of time.
    pub all: Vec<Trial>,
    /// The reports that went into them.
    pub used: usize,
    /// Why the others did not, and how many.
    pub left_out: BTreeMap<&'static str, usize>,
}

/// A report with its stations as keys.
#[derive(Clone, Copy)]
struct Entry<'a> {
    /// The hour, the whole megahertz and the threshold, which tells the mode.
    session: (i64, u32, i32),
    tx: PlacedStation,
    rx: PlacedStation,
    report: &'a Report,
}

impl Entry<'_> {
    /// It holds all that the report says, so only duplicates are equal in it.
    fn order(&self) -> impl Ord + use<> {
        let Report { time, frequency_mhz, snr_db, power_w, tally, .. } = *self.report;
        let numbers = [Some(frequency_mhz), snr_db, power_w].map(|number| number.map(f64::to_bits));
        (
            self.session,
            self.tx,
            self.rx,
            time,
            numbers,
            tally.map(|tally| (tally.chances, tally.heard)),
        )
    }

    /// A bit for the slot of the hour that a bare spot lies in.
    fn slot(&self) -> u32 {
        let index = self.report.time.as_second().rem_euclid(HOUR_S) / SLOT_S;
        u32::from(self.report.tally.is_none()) << index
    }
}

/// The slots of an hour in which a station had a spot with at least one other, and with at least two.
#[derive(Clone, Copy, Default)]
struct Activity {
    once: u32,
    twice: u32,
}

impl Activity {
    fn add(&mut self, slots: u32) {
        self.twice |= self.once & slots;
        self.once |= slots;
    }

    /// The slots with a spot, besides these with one other station.
    fn besides(self, slots: u32) -> u32 {
        self.twice | (self.once & !slots)
    }
}

impl Trials {
    pub fn new<'a>(reports: impl Iterator<Item = &'a Report> + Clone, job: &Job) -> Result<Self> {
        let shown_db = shown_threshold_db(reports.clone());
        let (mut trials, mut entries, mut keys) = (Self::default(), Vec::new(), HashMap::new());
        for report in reports {
            job.check()?;
            if !FREQUENCY_MHZ.contains(&report.frequency_mhz) {
                trials.leave_out("the frequency is outside 1.6 to 60 MHz", 1);
            } else if report.tx.up().angle_to(report.rx.up()) * EARTH_RADIUS_KM < NEAREST_KM {
                trials
                    .leave_out("the stations are within 50 km, where the sky may play no part", 1);
            } else {
                let [tx, rx] =
                    [(&report.tx_id, report.tx), (&report.rx_id, report.rx)].map(|(id, at)| {
                        let hundredths = [at.lat_deg, at.lon_deg]
                            .map(|degrees| (100.0 * degrees).round() as i32);
                        let key = *keys.entry((id.as_deref(), hundredths)).or_insert_with(|| {
                            id.as_deref().map_or_else(
                                || stable_hash(&format!("at {hundredths:?}")),
                                key_of_id,
                            )
                        });
                        PlacedStation { key, hundredths }
                    });
                let hour = report.time.as_second().div_euclid(HOUR_S);
                let threshold_db = shown_db
                    .filter(|_| is_counted_without_mode(report))
                    .unwrap_or(report.threshold_db);
                let session = (hour, report.frequency_mhz as u32, threshold_db.round() as i32);
                entries.push(Entry { session, tx, rx, report });
            }
        }
        entries.sort_by_cached_key(Entry::order);
        let listed = entries.len();
        entries.dedup_by_key(|entry| entry.order());
        trials.leave_out("it repeats another report", listed - entries.len());
        trials.used = entries.len();

        // The other end of a contact reports only the station that it worked, so its silence says nothing.
        let mut senders = HashMap::new();
        for entry in &entries {
            let (first, has_more) = senders.entry(entry.rx.key).or_insert((entry.tx.key, false));
            *has_more |= *first != entry.tx.key;
        }
        // A false decode has a call sign and a place that nobody else reports, and was no chance for anyone.
        // One with a tally is no mere decode.
        let mut spots: HashMap<PlacedStation, usize> = HashMap::new();
        for entry in &entries {
            *spots.entry(entry.tx).or_default() += if entry.report.tally.is_some() { 2 } else { 1 };
        }
        for session in entries.chunk_by(|a, b| a.session == b.session) {
            job.check()?;
            trials.add_session(session, |rx| senders[&rx.key].1, |tx| spots[&tx] > 1);
        }
        trials.all.sort_by_key(|trial| trial.time);
        Ok(trials)
    }

    fn leave_out(&mut self, reason: &'static str, count: usize) {
        if count > 0 {
            *self.left_out.entry(reason).or_default() += count;
        }
    }

    /// Adds the trials of one hour, band and mode. `lists_all` says whether a receiver reports all that it hears,
    /// and `is_real` whether a sender is sure to have been on the air.
    fn add_session(
        &mut self,
        entries: &[Entry<'_>],
        lists_all: impl Fn(PlacedStation) -> bool,
        is_real: impl Fn(PlacedStation) -> bool,
    ) {
        let slots = |pair: &[Entry<'_>]| pair.iter().fold(0, |slots, entry| slots | entry.slot());
        let mut listening: BTreeMap<PlacedStation, Activity> = BTreeMap::new();
        for pair in entries
            .chunk_by(|a, b| (a.tx, a.rx) == (b.tx, b.rx))
            .filter(|pair| lists_all(pair[0].rx))
        {
            listening.entry(pair[0].rx).or_default().add(slots(pair));
        }
        // Their keys are hashes, so any run of them is a fair sample.
        let receivers: Vec<_> = listening.iter().map(|(&rx, &activity)| (rx, activity)).collect();

        for sent in entries.chunk_by(|a, b| a.tx == b.tx) {
            let pairs: Vec<_> = sent.chunk_by(|a, b| a.rx == b.rx).collect();
            let mut sending = Activity::default();
            for pair in &pairs {
                sending.add(slots(pair));
            }
            let unheard = unheard_trial(sent);
            if !is_real(unheard.tx) {
                let weight = (1.0 + (receivers.len() as f64 / DOUBTING_RECEIVERS).powi(2)).recip();
                self.all.push(Trial { weight, ..merged(sent, unheard, 0, slots(sent)) });
                continue;
            }
            for pair in &pairs {
                let (heard, activity) =
                    (slots(pair), listening.get(&pair[0].rx).copied().unwrap_or_default());
                self.all.push(merged(
                    pair,
                    unheard,
                    sending.besides(heard) & activity.besides(heard),
                    heard,
                ));
            }
            let tried = (TRIED_PER_HEARING * pairs.len()).max(LEAST_TRIED).min(receivers.len());
            let start = unheard.tx.key.wrapping_mul(2 * sent[0].session.0 as u64 + 1);
            let first = receivers.partition_point(|(rx, _)| rx.key < start);
            for index in first..first + tried {
                let (rx, activity) = receivers[index % receivers.len()];
                let chances = (sending.once & activity.once).count_ones();
                let is_far =
                    rx.at().up().angle_to(unheard.tx.at().up()) * EARTH_RADIUS_KM >= NEAREST_KM;
                if chances > 0
                    && is_far
                    && pairs.binary_search_by_key(&rx, |pair| pair[0].rx).is_err()
                {
                    let weight = receivers.len() as f64 / tried as f64;
                    self.all.push(Trial {
                        rx,
                        tally: Tally { chances, heard: 0 },
                        weight,
                        ..unheard
                    });
                }
            }
        }
    }
}

fn is_counted_without_mode(report: &Report) -> bool {
    report.tally.is_some() && report.threshold_db == UNSTATED_THRESHOLD_DB
}

/// The threshold that reports without a mode show themselves, unless it is about that of WSPR. Signals
/// that were heard on only some of their chances lie round the threshold, and few lie under it.
fn shown_threshold_db<'a>(reports: impl Iterator<Item = &'a Report>) -> Option<f64> {
    /// With fewer such signals, their weakest tell too little.
    const LEAST_MARGINAL: usize = 30;
    /// One in so many is taken to be under the threshold.
    const UNDER_ONE_IN: usize = 20;
    /// A network of WSPR in noisy places shows a threshold this much higher.
    const STILL_WSPR_DB: f64 = 5.0;
    let marginal = reports.filter(|one| {
        is_counted_without_mode(one) && one.tally.is_some_and(|tally| tally.heard < tally.chances)
    });
    let mut snrs_db: Vec<f64> = marginal.filter_map(|report| report.snr_db).collect();
    snrs_db.sort_by(f64::total_cmp);
    let weakest_db =
        (snrs_db.len() >= LEAST_MARGINAL).then(|| snrs_db[snrs_db.len() / UNDER_ONE_IN]);
    weakest_db.filter(|&snr_db| snr_db > UNSTATED_THRESHOLD_DB + STILL_WSPR_DB)
}

/// The trial of a sender's hour at a receiver that did not hear it, but for that receiver and its chances.
fn unheard_trial(sent: &[Entry<'_>]) -> Trial {
    let first = sent.iter().min_by_key(|entry| entry.report.time).unwrap_or(&sent[0]);
    let last = sent.iter().map(|entry| entry.report.time).fold(first.report.time, Timestamp::max);
    let middle_s = i64::midpoint(first.report.time.as_second(), last.as_second());
    let rounded_s =
        (middle_s + PREDICTION_STEP_S / 2).div_euclid(PREDICTION_STEP_S) * PREDICTION_STEP_S;
    Trial {
        time: Timestamp::from_second(rounded_s).unwrap_or(last),
        tx: first.tx,
        rx: first.rx,
        frequency_mhz: (20.0 * first.report.frequency_mhz).round() / 20.0,
        threshold_db: first.session.2.into(),
        power_w: median(sent.iter().filter_map(|entry| entry.report.power_w)),
        tally: Tally { chances: 0, heard: 0 },
        spots: 0,
        snr_db: None,
        weight: 1.0,
    }
}

/// The trial of one pair's reports, given the slots that were chances and those with a spot.
fn merged(pair: &[Entry<'_>], sender: Trial, chance_slots: u32, heard_slots: u32) -> Trial {
    let mut tally = Tally {
        chances: chance_slots.count_ones(),
        heard: (chance_slots & heard_slots).count_ones(),
    };
    let mut spots = heard_slots.count_ones();
    for Tally { chances, heard } in pair.iter().filter_map(|entry| entry.report.tally) {
        tally = Tally {
            chances: tally.chances.saturating_add(chances),
            heard: tally.heard.saturating_add(heard),
        };
        spots = spots.saturating_add(heard);
    }
    let snr_db = median(pair.iter().filter_map(|entry| entry.report.snr_db)).filter(|_| spots > 0);
    Trial { rx: pair[0].rx, tally, spots, snr_db, ..sender }
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    Some(f64::midpoint(*values.get(values.len() / 2)?, values[(values.len() - 1) / 2]))
}
