//! What WSJT-X keeps of all that it decodes: `ALL.TXT` and `ALL_WSPR.TXT`. Neither says whose it is.

use jiff::Timestamp;
use jiff::civil::Date;

use super::modes::Mode;
use super::report::{Report, SNR_DB, watts};
use super::stations::{Sightings, Stations, locator};
use crate::earth::Position;
use crate::input::account::{Account, BadCells, Flaw, RowPlace};
use crate::input::{FREQUENCY_MHZ, cell, compact_date, compact_time};

/// So many lines are looked at to know the file.
const TELLING_LINES: usize = 1000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Log {
    All,
    AllWspr,
}

/// What a line of either file says, as it was written.
struct Decode<'t, 'w> {
    time: Timestamp,
    frequency_mhz: f64,
    mode: &'t str,
    snr: &'t str,
    /// The message, and whatever follows it.
    words: &'w [&'t str],
}

/// What a message says of its sender.
struct Sender<'t> {
    call: &'t str,
    at: Option<Position>,
    power_dbm: &'t str,
}

/// Before version 2.1, and in JTDX, `ALL.TXT` has these on a line of their own when they change.
#[derive(Clone, Copy)]
struct Tuning<'t> {
    date: Date,
    dial_mhz: f64,
    mode: &'t str,
}

impl Log {
    pub fn recognise(text: &str) -> Option<Self> {
        text.lines().take(TELLING_LINES).find_map(|line| {
            let line = line.to_ascii_uppercase();
            let words: Vec<&str> = line.split_whitespace().take(8).collect();
            let is_stamped =
                matches!(words[..], [stamp, _, "RX" | "TX", ..] if stamp.contains('_'));
            if is_stamped || tuning(&words).is_some() {
                Some(Self::All)
            } else {
                wspr_decode(&words).is_ok().then_some(Self::AllWspr)
            }
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::All => "ALL.TXT",
            Self::AllWspr => "ALL_WSPR.TXT",
        }
    }

    /// The text is gone through twice, since a sender's locator may come in a later message.
    pub fn read(
        self,
        text: &str,
        stations: &mut Stations<'_>,
        account: &mut Account,
    ) -> Vec<Report> {
        let (text, mut seen) = (&text.to_ascii_uppercase(), Vec::new());
        self.each_decode(text, |_, decode| {
            if let Ok(decode) = decode
                && let Ok(Sender { call, at: Some(at), .. }) = decode.sender()
            {
                seen.extend(stations.ids.of(call).map(|id| (id, decode.time, at)));
            }
        });
        let sightings: Sightings = seen.into_iter().collect();
        let rx_id = stations.own_id("");
        let rx = stations.own_place(rx_id.as_deref());
        let mut reports = Vec::new();
        self.each_decode(text, |line, decode| {
            reports.extend(account.read_row(RowPlace::Line(line), |bad| {
                let (rx, decode) = (rx.clone()?, decode?);
                let report = decode.report(rx, stations, &sightings, bad)?;
                Ok(Report { rx_id: rx_id.clone(), ..report })
            }));
        });
        reports
    }

    fn each_decode<'t>(
        self,
        text: &'t str,
        mut visit: impl FnMut(u64, Result<Decode<'t, '_>, Flaw>),
    ) {
        let (mut words, mut tuned) = (Vec::new(), None);
        for (line, number) in text.lines().zip(1..) {
            words.clear();
            words.extend(line.split_whitespace());
            if words.is_empty() {
                continue;
            }
            if self == Self::AllWspr {
                visit(number, wspr_decode(&words));
            } else if let Some(tuning) = tuning(&words) {
                tuned = Some(tuning);
            } else {
                visit(number, decode(&words, tuned));
            }
        }
    }
}

const NO_DECODE: &str = "the line is not a decode";
const BAD_TIME: &str = "the date or the time cannot be read";

/// `2017-10-31 13:51  10.136 MHz  FT8`, or JTDX's `20171031_135100  10.136 MHz  FT8`.
fn tuning<'t>(words: &[&'t str]) -> Option<Tuning<'t>> {
    let ([day, _, dial, "MHZ", mode, ..] | [day, dial, "MHZ", mode, ..]) = *words else {
        return None;
    };
    let date = day.split('_').next()?;
    let date = compact_date(date).or_else(|| Date::strptime("%Y-%b-%d", date).ok())?;
    Some(Tuning { date, dial_mhz: dial.parse().ok()?, mode })
}

/// `250816_075400  14.074 Rx FT8  -2  0.1 2347 MESSAGE`, or `075400  -2  0.1 2347 ~ MESSAGE` under
/// a [`Tuning`].
fn decode<'t, 'w>(words: &'w [&'t str], tuned: Option<Tuning<'t>>) -> Result<Decode<'t, 'w>, Flaw> {
    let (stamp, dial_mhz, mode, snr, audio, words) = match (words, tuned) {
        ([_, _, "TX", ..] | [_, "TRANSMITTING", ..], _) => {
            return Err("the station was sending, not receiving".into());
        }
        ([stamp, dial, "RX", mode, snr, _, audio, message @ ..], _) => {
            (stamp, dial.parse().unwrap_or(f64::NAN), *mode, snr, audio, message)
        }
        ([stamp, snr, _, audio, mark, message @ ..], Some(tuned)) if mark.len() <= 2 => {
            // One tuning may cover both of these.
            let mode = if *mark == "@" {
                "JT9"
            } else if mark.starts_with('#') {
                "JT65"
            } else {
                tuned.mode
            };
            (stamp, tuned.dial_mhz, mode, snr, audio, message)
        }
        _ => return Err(NO_DECODE.into()),
    };
    let (date, time) = match stamp.split_once('_') {
        Some((date, time)) => (compact_date(date), time),
        None => (tuned.map(|tuned| tuned.date), *stamp),
    };
    let time = date.and_then(|date| compact_time(date, time)).ok_or(BAD_TIME)?;
    let audio_hz = audio.parse::<u16>().map_or(0.0, f64::from);
    Ok(Decode { time, frequency_mhz: dial_mhz + audio_hz / 1e6, mode, snr, words })
}

/// `241112 2146 -28  0.66  28.1260691  MESSAGE …`. Older versions have one more number before the SNR.
fn wspr_decode<'t, 'w>(words: &'w [&'t str]) -> Result<Decode<'t, 'w>, Flaw> {
    // The frequency is the last of the numbers, since the message starts with a call sign.
    let numbers = words
        .iter()
        .skip(2)
        .take_while(|word| !word.contains(|c: char| c.is_alphabetic() || c == '<'))
        .count();
    let (head, words) = words.split_at_checked(2 + numbers).ok_or(NO_DECODE)?;
    let ([date, time, snr, _, frequency] | [date, time, _, snr, _, frequency]) = *head else {
        return Err(NO_DECODE.into());
    };
    let time = compact_date(date).and_then(|date| compact_time(date, time)).ok_or(BAD_TIME)?;
    let frequency_mhz = frequency.replace(',', ".").parse().unwrap_or(f64::NAN);
    Ok(Decode { time, frequency_mhz, mode: "WSPR", snr, words })
}

/// A call sign has a letter and a digit, or is in the brackets of a hash.
fn is_call(word: &str) -> bool {
    let has = |test: fn(&u8) -> bool| word.as_bytes().iter().any(test);
    let is_spelt = word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'/');
    let is_plain =
        is_spelt && has(u8::is_ascii_digit) && has(u8::is_ascii_alphabetic) && word.len() >= 3;
    let is_square = word.len() == 4 && (word == "RR73" || locator(word).is_some());
    (is_plain && !is_square) || (word.starts_with('<') && word.ends_with('>'))
}

impl<'t> Decode<'t, '_> {
    fn sender(&self) -> Result<Sender<'t>, Flaw> {
        if matches!(self.mode, "WSPR" | "FST4W") {
            return match *self.words {
                // A compound call leaves no room for a locator.
                [call, power_dbm, ..] if power_dbm.parse::<i8>().is_ok() => {
                    Ok(Sender { call, at: None, power_dbm })
                }
                [call, square, power_dbm, ..] => {
                    Ok(Sender { call, at: locator(square), power_dbm })
                }
                _ => Err("the message is cut short".into()),
            };
        }
        if self.words.contains(&"?") {
            return Err("the decoder marked the message as doubtful".into());
        }
        // A DXpedition ends one contact and answers another call in one message; so may a contester.
        let last_part = self.words.rsplit(|word| word.ends_with(';')).next().unwrap_or_default();
        let (call, rest) = match last_part {
            ["CQ" | "QRZ" | "DE", call, rest @ ..] if is_call(call) => (call, rest),
            ["CQ", _, call, rest @ ..] if is_call(call) => (call, rest),
            [called, call, rest @ ..] if is_call(called) && is_call(call) => (call, rest),
            _ => return Err("the message does not name its sender".into()),
        };
        Ok(Sender { call, at: rest.iter().take(3).find_map(|word| locator(word)), power_dbm: "" })
    }

    fn report(
        &self,
        rx: Position,
        stations: &mut Stations<'_>,
        sightings: &Sightings,
        bad: &mut BadCells,
    ) -> Result<Report, Flaw> {
        if !FREQUENCY_MHZ.contains(&self.frequency_mhz) {
            return Err("the frequency is not from 0.1 to 300 MHz".into());
        }
        let sender = self.sender()?;
        let tx_id = stations.ids.of(sender.call);
        let elsewhere = |id: &str| sightings.place(id, self.time).or_else(|| stations.listed(id));
        let tx = sender.at.or_else(|| elsewhere(tx_id.as_deref()?));
        Ok(Report {
            time: self.time,
            tx: tx.ok_or("neither a message nor a site list gives the sender's locator")?,
            rx,
            frequency_mhz: self.frequency_mhz,
            snr_db: bad.spare(cell::number(self.snr, "the SNR", SNR_DB)),
            threshold_db: Mode::named(self.mode).unwrap_or(Mode::WSPR).threshold_db(),
            power_w: bad.spare(wspr_power_w(sender.power_dbm)),
            tally: None,
            tx_id,
            rx_id: None,
        })
    }
}

/// A WSPR message can state from 0 to 60 dBm.
pub fn wspr_power_w(dbm: &str) -> Result<Option<f64>, Flaw> {
    Ok(cell::number(dbm, "the power in dBm", 0.0..=60.0)?.map(watts))
}
