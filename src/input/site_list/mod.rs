//! A list of sites and their channels, from a CSV file as a spreadsheet saves it.

mod channels;
mod columns;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use self::channels::FrequencyColumn;
use self::columns::{Columns, PlaceColumns};
use super::coordinates::{Axis, coordinate_deg};
use super::place::{position_at, position_in_text};
use super::table::{CsvTable, Row};
use super::text;
use crate::earth::Position;
use crate::{Error, ErrorKind, Result};

/// Room for forty times the channels of all the Winlink gateways.
const MAX_ROWS: usize = 100_000;
pub const MAX_BYTES: usize = 4 << 20;

#[derive(Debug, Clone, PartialEq)]
pub struct SiteList {
    /// In the order of their first rows.
    pub sites: Vec<ListedSite>,
    /// Why each mistyped row was left out, starting with its line.
    pub mistyped: Vec<String>,
    /// The file is not Unicode, so its names were read as Windows-1252 and may be misspelt.
    pub are_names_guessed: bool,
}

/// All the rows that have one name and one place.
#[derive(Debug, Clone, PartialEq)]
pub struct ListedSite {
    /// As it was written. A site without a name goes by its place.
    pub name: String,
    pub position: Position,
    /// Ascending, each once. Empty if the list gives none.
    pub frequencies_mhz: Vec<f64>,
    /// What the column of modes says, such as `VARA 500`: sorted, each once.
    pub modes: Vec<String>,
}

impl SiteList {
    /// Fails only if the file as a whole cannot be read, or none of its rows can.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        if bytes.len() > MAX_BYTES {
            let message = format!("a site list may have at most {MAX_BYTES} bytes; split it");
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        let malformed = |message: String| Error::new(ErrorKind::Malformed, message);
        let table = CsvTable::under_header(bytes, columns::has_place)?.ok_or_else(|| {
            let message = "the site list has no header line that names a column `locator`, or \
                           the columns `lat` and `lon`";
            malformed(message.into())
        })?;
        if table.rows().count() > MAX_ROWS {
            let message = format!("a site list may have at most {MAX_ROWS} rows; split it");
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        let columns = Columns::find(table.header()).map_err(malformed)?;
        let frequencies: Vec<_> =
            columns.frequencies.iter().map(|&index| FrequencyColumn::new(&table, index)).collect();

        let mut list = Self { sites: Vec::new(), mistyped: Vec::new(), are_names_guessed: false };
        let mut indices = HashMap::new();
        for row in table.rows() {
            match read_row(&row, &columns, &frequencies) {
                Ok(site) => list.add(site, &mut indices),
                Err(reason) => list.mistyped.push(format!("line {}: {reason}", row.line)),
            }
        }
        for site in &mut list.sites {
            site.frequencies_mhz.sort_by(f64::total_cmp);
            site.frequencies_mhz.dedup();
            site.modes.sort();
            site.modes.dedup();
        }
        list.are_names_guessed =
            text::is_guessed(bytes) && list.sites.iter().any(|site| !site.name.is_ascii());
        if list.sites.is_empty() {
            let reason =
                list.mistyped.first().map_or("it has no rows under its header", |first| first);
            return Err(malformed(format!("the site list has no site that can be read; {reason}")));
        }
        Ok(list)
    }

    fn add(&mut self, site: ListedSite, indices: &mut HashMap<(String, [u64; 2]), usize>) {
        let place = [site.position.lat_deg, site.position.lon_deg].map(f64::to_bits);
        let index = *indices.entry((site.name.to_lowercase(), place)).or_insert(self.sites.len());
        match self.sites.get_mut(index) {
            Some(earlier) => {
                earlier.frequencies_mhz.extend(site.frequencies_mhz);
                earlier.modes.extend(site.modes);
            }
            None => self.sites.push(site),
        }
    }
}

fn read_row(
    row: &Row<'_>,
    columns: &Columns,
    frequencies: &[FrequencyColumn],
) -> Result<ListedSite, String> {
    if let Some(fault) = row.misshapen() {
        return Err(format!("the row {fault}"));
    }
    let cell = |index: Option<usize>| index.map_or("", |index| row.at(index));
    let (position, place) = read_place(row, columns.place)?;
    let mut frequencies_mhz = Vec::new();
    for column in frequencies {
        frequencies_mhz.extend(column.read_mhz(row)?);
    }
    let (name, mode) = (cell(columns.name), cell(columns.mode));
    Ok(ListedSite {
        name: if name.is_empty() { place } else { name.to_owned() },
        position,
        frequencies_mhz,
        modes: if mode.is_empty() { Vec::new() } else { vec![mode.to_owned()] },
    })
}

/// The place, and a name for it. Coordinates are finer than a locator, so they come first.
fn read_place(row: &Row<'_>, columns: PlaceColumns) -> Result<(Position, String), String> {
    let [lat, lon] = columns.lat_lon.map_or([""; 2], |both| both.map(|index| row.at(index)));
    if lat.is_empty() && lon.is_empty() {
        let text = columns.text.map(|index| row.at(index)).filter(|text| !text.is_empty());
        let text = text.ok_or("the row has no place")?;
        let position = position_in_text(text).map_err(|reason| format!("the place {reason}"))?;
        return Ok((position, text.to_owned()));
    }
    let lat = coordinate_deg(lat, Axis::Latitude).map_err(|why| format!("the latitude {why}"))?;
    let lon = coordinate_deg(lon, Axis::Longitude).map_err(|why| format!("the longitude {why}"))?;
    let position = position_at(lat, lon).map_err(|why| format!("the latitude {why}"))?;
    Ok((position, format!("{:.4}, {:.4}", position.lat_deg, position.lon_deg)))
}
