//! A list of sites and their channels, from a CSV file as a spreadsheet saves it.

#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::collections::HashMap;

use super::account::{Account, BadCells, Flaw};
use super::quote::shortened;
use super::table::{CsvText, FrequencyColumn, PlaceColumns, Row};
use super::text;
use crate::earth::Position;
use crate::{Error, ErrorKind, Result};

/// Room for forty times the channels of all the Winlink gateways.
const MAX_ROWS: usize = 100_000;
pub const MAX_BYTES: usize = 4 << 20;

/// Where a list has several columns of a kind, the one that comes first here is used.
const NAMES: &[&str] = &[
    "name",
    "sitename",
    "stationname",
    "callsign",
    "call",
    "site",
    "station",
    "gateway",
    "label",
    "id",
];
/// A list that places the stations of a log has them by call sign, whatever else they are named.
const CALL_SIGNS: &[&str] = &["callsign", "call", "id"];
const MODES: &[&str] = &["signal", "mode", "modes", "supportedmodes"];

#[derive(Debug, Clone, PartialEq)]
pub struct SiteList {
    /// In the order of their first rows.
    pub sites: Vec<ListedSite>,
    pub account: Account,
}

/// All the rows that have one name and one place.
#[derive(Debug, Clone, PartialEq)]
pub struct ListedSite {
    /// As it was written. A site without a name goes by its place.
    pub name: String,
    pub position: Position,
    /// Ascending, each once. Empty if the list gives none.
    pub frequencies_mhz: Vec<f64>,
    /// What the column of modes says, such as `VARA 500`, with each frequency of its row.
    modes: Vec<(Option<f64>, String)>,
}

impl ListedSite {
    /// The modes of one channel, or of the rows that have no frequency.
    pub fn modes(&self, frequency_mhz: Option<f64>) -> impl Iterator<Item = &str> {
        let start = self.modes.partition_point(|(mhz, _)| *mhz < frequency_mhz);
        let own = self.modes[start..].iter().take_while(move |(mhz, _)| *mhz == frequency_mhz);
        own.map(|(_, mode)| mode.as_str())
    }
}

struct SiteColumns {
    name: Option<usize>,
    place: PlaceColumns,
    frequencies: Vec<FrequencyColumn>,
    mode: Option<usize>,
}

impl SiteList {
    /// Fails only if the file as a whole cannot be read, or none of its rows can.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        Self::read_named(bytes, NAMES, Account::default())
    }

    /// As [`Self::read`], with call signs for names, and no text of a row in its errors.
    pub fn of_call_signs(bytes: &[u8]) -> Result<Self> {
        Self::read_named(bytes, &[CALL_SIGNS, NAMES].concat(), Account::withholding_text())
    }

    fn read_named(bytes: &[u8], names: &[&str], mut account: Account) -> Result<Self> {
        let too_large = |most: usize, what: &str| {
            let message = format!("a site list may have at most {most} {what}; split it");
            Err(Error::new(ErrorKind::TooLarge, message))
        };
        if bytes.len() > MAX_BYTES {
            return too_large(MAX_BYTES, "bytes");
        }
        let malformed = |message: String| Error::new(ErrorKind::Malformed, message);
        let text = text::decode(bytes)?;
        let table = CsvText::under_header(&text, |headings| PlaceColumns::are_in(headings, &[""]));
        let table = table.ok_or_else(|| {
            let message = "the site list has no header line that names a column `locator`, or \
                           the columns `lat` and `lon`";
            malformed(message.into())
        })?;
        let mut headings = table.headings();
        let columns = SiteColumns {
            place: PlaceColumns::take(&table, &mut headings, &[""]).map_err(malformed)?,
            name: headings.take(names).map_err(malformed)?,
            mode: headings.take(MODES).map_err(malformed)?,
            frequencies: FrequencyColumn::take_all(&table, &mut headings),
        };
        account.unused_columns = headings.passed_over();
        let rows = table.read_rows(&mut account, |row, bad| columns.read(row, bad));
        if rows.len() + account.rows_left_out() > MAX_ROWS {
            return too_large(MAX_ROWS, "rows");
        }
        if rows.is_empty() {
            let reasons = Some(account.reasons()).filter(|reasons| !reasons.is_empty());
            let reasons = reasons.as_deref().unwrap_or("it has no rows under its header");
            return Err(malformed(format!(
                "the site list has no site that can be read; {reasons}"
            )));
        }
        Ok(Self { sites: merged(rows), account })
    }
}

impl SiteColumns {
    fn read(&self, row: &Row<'_>, bad: &mut BadCells) -> Result<ListedSite, Flaw> {
        let position = self.place.read(row, bad)?;
        let name = self.name.map(|index| row.at(index)).filter(|name| !name.is_empty());
        let in_degrees = || format!("{:.4}, {:.4}", position.lat_deg, position.lon_deg);
        let frequencies_mhz: Vec<f64> =
            self.frequencies.iter().flat_map(|one| one.read_mhz(row, bad)).collect();
        let channels = frequencies_mhz
            .iter()
            .copied()
            .map(Some)
            .chain(frequencies_mhz.is_empty().then_some(None));
        // No mode has a long name, and a row may have many frequencies.
        let mode = row.filled(self.mode).map(shortened);
        let modes = channels.filter_map(|mhz| Some((mhz, mode.clone()?))).collect();
        Ok(ListedSite {
            name: name.or_else(|| self.place.written(row)).map_or_else(in_degrees, str::to_owned),
            position,
            frequencies_mhz,
            modes,
        })
    }
}

fn merged(rows: Vec<ListedSite>) -> Vec<ListedSite> {
    let (mut sites, mut indices) = (Vec::<ListedSite>::new(), HashMap::new());
    for row in rows {
        let place = [row.position.lat_deg, row.position.lon_deg].map(f64::to_bits);
        let index = *indices.entry((row.name.to_lowercase(), place)).or_insert(sites.len());
        match sites.get_mut(index) {
            Some(earlier) => {
                earlier.frequencies_mhz.extend(row.frequencies_mhz);
                earlier.modes.extend(row.modes);
            }
            None => sites.push(row),
        }
    }
    for site in &mut sites {
        site.frequencies_mhz.sort_by(f64::total_cmp);
        site.frequencies_mhz.dedup();
        site.modes.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
        site.modes.dedup();
    }
    sites
}
