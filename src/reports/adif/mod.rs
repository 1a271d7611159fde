//! A logbook in ADIF. A contact is two reports: each station heard the other.

mod tags;

use jiff::Timestamp;

pub use self::tags::is_adif;
use self::tags::{Record, records};
use super::modes::Mode;
use super::report::{POWER_W, Report};
use super::stations::{Sightings, Stations, locator};
use crate::earth::Position;
use crate::input::account::{Account, BadCells, Flaw, RowPlace};
use crate::input::{
    FREQUENCY_MHZ, cell, compact_date, compact_time, frequency_with_unit, number_in_text,
    number_in_unit, position_in_text,
};

/// The values of `prop_mode` for contacts through satellites, repeaters, the internet, the Moon,
/// meteors, aircraft, rain and the troposphere.
const NOT_BY_SKY_WAVE: [&str; 10] =
    ["SAT", "RPT", "ECH", "IRL", "INTERNET", "EME", "MS", "AS", "RS", "TR"];

/// The text is gone through twice, since a station's locator may be in another of its contacts.
pub fn read(text: &str, stations: &mut Stations<'_>, account: &mut Account) -> Vec<Report> {
    let seen = records(text).filter_map(|record| {
        let at = place(&record, THEIRS, &mut BadCells::default())?;
        Some((stations.ids.of(record.field("call"))?, time(&record).ok()?, at))
    });
    let sightings: Sightings = seen.collect();
    let read = records(text).filter_map(|record| {
        account.read_row(RowPlace::Line(record.line), |bad| {
            contact(&record, stations, &sightings, bad)
        })
    });
    read.flatten().flatten().collect()
}

/// What this station heard and, unless it only listened, what the other did.
fn contact(
    record: &Record<'_>,
    stations: &mut Stations<'_>,
    sightings: &Sightings,
    bad: &mut BadCells,
) -> Result<[Option<Report>; 2], Flaw> {
    let says = |name, value: &str| record.field(name).eq_ignore_ascii_case(value);
    if !record.is_whole {
        return Err("the file ends before the record's <eor>".into());
    }
    if NOT_BY_SKY_WAVE.iter().any(|way| says("prop_mode", way))
        || !record.field("sat_name").is_empty()
    {
        return Err("the contact was not by the ionosphere".into());
    }
    if says("ant_path", "L") {
        return Err("the contact was by the long path".into());
    }
    let own_id =
        stations.own_id(record.first_of(&["station_callsign", "operator", "owner_callsign"]));
    let home = place(record, OWN, bad).map_or_else(|| stations.own_place(own_id.as_deref()), Ok)?;
    let (time, id) = (time(record)?, stations.ids.of(record.field("call")));
    let elsewhere = |id: &str| sightings.place(id, time).or_else(|| stations.listed(id));
    let there = place(record, THEIRS, bad).or_else(|| elsewhere(id.as_deref()?));
    let there = there.ok_or("neither the log nor a site list gives the other station's locator")?;
    let sent_mhz = frequency_mhz(record, ["freq", "band"], bad);
    let sent_mhz =
        sent_mhz.ok_or_else(|| bad.blame("there is no frequency, and no band from 160m to 6m"))?;

    let mode = ["submode", "mode"].iter().find_map(|name| Mode::named(record.field(name)));
    let mode = mode.map(|mode| if mode == Mode::SKIMMER { Mode::CW_BY_EAR } else { mode });
    let in_decibels = mode.is_some_and(|mode| mode.reports_decibels);
    // PSK Reporter's downloads are spots in the form of contacts.
    let spotted = record.field("app_pskrep_snr");
    let heard = Report {
        time,
        tx: there,
        rx: home,
        frequency_mhz: frequency_mhz(record, ["freq_rx", ""], bad).unwrap_or(sent_mhz),
        snr_db: in_decibels
            .then(|| bad.spare(snr_db(record.first_of(&["app_pskrep_snr", "rst_sent"]))))
            .flatten(),
        threshold_db: mode.unwrap_or(Mode::WSPR).threshold_db(),
        power_w: bad.spare(power_w(record.field("rx_pwr"))),
        tally: None,
        tx_id: id.clone(),
        rx_id: own_id.clone(),
    };
    let is_one_way = says("swl", "Y") || !spotted.is_empty() || says("qso_complete", "N");
    let sent = (!is_one_way).then(|| Report {
        tx: home,
        rx: there,
        frequency_mhz: sent_mhz,
        snr_db: in_decibels.then(|| bad.spare(snr_db(record.field("rst_rcvd")))).flatten(),
        power_w: bad.spare(power_w(record.field("tx_pwr"))),
        tx_id: own_id,
        rx_id: id,
        ..heard
    });
    Ok([Some(heard), sent])
}

fn time(record: &Record<'_>) -> Result<Timestamp, Flaw> {
    let at = |date, time| compact_time(compact_date(record.field(date))?, record.field(time));
    let time = at("qso_date", "time_on").or_else(|| at("qso_date_off", "time_off"));
    time.or_else(|| at("qso_date", "time_off"))
        .ok_or_else(|| "the date or the time cannot be read".into())
}

const THEIRS: [&str; 3] = ["gridsquare", "lat", "lon"];
const OWN: [&str; 3] = ["my_gridsquare", "my_lat", "my_lon"];

/// The locator comes first, since loggers fill the coordinates with the middle of a country, or zeros.
fn place(record: &Record<'_>, fields: [&str; 3], bad: &mut BadCells) -> Option<Position> {
    let [square, lat, lon] = fields.map(|name| record.field(name));
    locator(square).or_else(|| {
        if !square.is_empty() {
            bad.note("a locator cannot be read".into());
        }
        let at = (!lat.is_empty()).then(|| position_in_text(&format!("{lat} {lon}")).ok())??;
        (at.lat_deg != 0.0 || at.lon_deg != 0.0).then_some(at)
    })
}

fn frequency_mhz(record: &Record<'_>, fields: [&str; 2], bad: &mut BadCells) -> Option<f64> {
    let [mhz, band] = fields.map(|name| record.field(name));
    // Loggers write a zero for what they do not know.
    let mhz = if number_in_text(mhz) == Some(0.0) { "" } else { mhz };
    let exact = bad.spare(cell::number(mhz, "the frequency in MHz", FREQUENCY_MHZ));
    exact.or_else(|| frequency_with_unit(band).filter(|mhz| FREQUENCY_MHZ.contains(mhz)))
}

/// WSJT-X's reports run from −50 to +49 dB. In a contest, or by a logger's default, RST stands there.
fn snr_db(report: &str) -> Result<Option<f64>, Flaw> {
    let first = report.split_whitespace().next().unwrap_or_default();
    let number = first.trim_start_matches(['R', 'r']).trim_end_matches(['d', 'D', 'b', 'B']);
    if !number.starts_with('+') && number.parse().is_ok_and(|rst: u16| (51..=599).contains(&rst)) {
        return Ok(None);
    }
    cell::number(number, "a report in decibels", -50.0..=49.0)
}

fn power_w(power: &str) -> Result<Option<f64>, Flaw> {
    match number_in_unit(power, "power_w") {
        Some(watts) if POWER_W.contains(&watts) => Ok(Some(watts)),
        Some(0.0) => Ok(None),
        None if cell::is_blank(power) => Ok(None),
        _ => Err("a power is not a number of watts".into()),
    }
}
