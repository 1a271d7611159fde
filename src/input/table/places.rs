//! The columns that give a row its place, and those that give it its time.

use jiff::Timestamp;

use super::{CsvText, Headings, Row};
use crate::earth::Position;
use crate::input::account::{BadCells, Flaw};
use crate::input::cell;
use crate::input::coordinates::{Axis, coordinate_deg};
use crate::input::place::{position_at, position_in_text};

/// Where a table has several of these, the one that comes first here is used.
const PLACES: &[&str] = &[
    "locator",
    "gridsquare",
    "gridlocator",
    "qthlocator",
    "maidenhead",
    "maidenheadlocator",
    "grid",
    "loc",
    "at",
    "coordinates",
    "latlon",
    "latlong",
    "position",
    "qth",
    "place",
    "location",
];
/// What may follow the heading of a coordinate. West and south would turn its sign, and may not.
const DEGREES: &[&str] =
    &["", "d", "deg", "degrees", "dd", "dms", "decimal", "n", "e", "degn", "dege"];
const MINUTES: &[&str] = &["m", "min", "mins", "minutes"];
const SECONDS: &[&str] = &["sec", "secs", "seconds"];

/// The columns of one place. Where a table has two places, each one's headings start with one of
/// its `owners`, as in `tx_lat`. Otherwise the only owner is `""`.
pub struct PlaceColumns {
    lat_lon: Option<[CoordinateColumns; 2]>,
    /// A locator, or both coordinates in one cell.
    text: Option<usize>,
}

struct CoordinateColumns {
    axis: Axis,
    degrees: usize,
    minutes: Option<usize>,
    seconds: Option<usize>,
    hemisphere: Option<usize>,
}

/// Whether a key is an owner, a name of the axis and one of these endings.
fn is_coordinate(key: &str, owners: &[&str], axis: Axis, endings: &[&str]) -> bool {
    let stems: &[&str] = match axis {
        Axis::Latitude => &["latitude", "lat"],
        Axis::Longitude => &["longitude", "long", "lon", "lng"],
    };
    let owned = owners.iter().filter_map(|owner| key.strip_prefix(owner));
    owned
        .flat_map(|key| stems.iter().filter_map(|stem| key.strip_prefix(stem)))
        .any(|ending| endings.contains(&ending))
}

/// The keys of a column that has a whole place. An owner alone is the last resort, as in `tx`.
fn place_keys(owners: &[&str]) -> Vec<String> {
    let endings = PLACES.iter().chain([&""]);
    let keys = endings.flat_map(|end| owners.iter().map(move |owner| format!("{owner}{end}")));
    keys.filter(|key| !key.is_empty()).collect()
}

impl PlaceColumns {
    pub fn are_in(headings: &Headings<'_>, owners: &[&str]) -> bool {
        let has = |axis| headings.any(|key| is_coordinate(key, owners, axis, DEGREES));
        (has(Axis::Latitude) && has(Axis::Longitude)) || headings.has(&place_keys(owners))
    }

    pub fn take(
        table: &CsvText<'_>,
        headings: &mut Headings<'_>,
        owners: &[&str],
    ) -> Result<Self, String> {
        let axes = [Axis::Latitude, Axis::Longitude];
        let mut lat_lon = None;
        if axes.iter().all(|&axis| headings.any(|key| is_coordinate(key, owners, axis, DEGREES))) {
            let [lat, lon] =
                axes.map(|axis| CoordinateColumns::take(table, headings, owners, axis));
            lat_lon = lat?.zip(lon?).map(Into::into);
        }
        let mut keys = place_keys(owners);
        // Beside coordinates, a column `tx` is the sender's name.
        keys.retain(|key| lat_lon.is_none() || !owners.contains(&key.as_str()));
        let text = headings.take(&keys)?;
        Ok(Self { lat_lon, text })
    }

    /// The place as one cell has it, if that is all that the row gives.
    pub fn written<'r>(&self, row: &'r Row<'_>) -> Option<&'r str> {
        let mut coordinates = self.lat_lon.iter().flatten();
        row.filled(self.text).filter(|_| coordinates.all(|one| cell::is_blank(row.at(one.degrees))))
    }

    /// Coordinates are finer than a locator, so that serves only if they are blank or bad.
    pub fn read(&self, row: &Row<'_>, bad: &mut BadCells) -> Result<Position, Flaw> {
        let in_text = || {
            let text = row.filled(self.text).ok_or("the place is missing")?;
            position_in_text(text).map_err(|_| {
                let reason = "the place is neither a locator such as JN58td nor a latitude and a \
                              longitude such as 51.5, -0.1";
                Flaw::in_text(reason, text)
            })
        };
        let Some([lat, lon]) = &self.lat_lon else { return in_text() };
        let position = match (lat.read_deg(row), lon.read_deg(row)) {
            (Ok(None), Ok(None)) => return in_text(),
            (Ok(Some(lat)), Ok(Some(lon))) => {
                position_at(lat, lon).map_err(|_| BAD_LATITUDE.into())
            }
            (Err(flaw), _) | (_, Err(flaw)) => Err(flaw),
            (Ok(None), _) => Err("the latitude is missing".into()),
            (_, Ok(None)) => Err("the longitude is missing".into()),
        };
        position.or_else(|flaw| {
            let position = in_text().map_err(|_| flaw.clone())?;
            bad.note(flaw);
            Ok(position)
        })
    }
}

const BAD_LATITUDE: &str = "the latitude is not in degrees from -90 to 90, such as 51.5 or 51°30'N";
const BAD_LONGITUDE: &str =
    "the longitude is not in degrees from -360 to 360, such as -0.12 or 0°07'W";

impl CoordinateColumns {
    fn take(
        table: &CsvText<'_>,
        headings: &mut Headings<'_>,
        owners: &[&str],
        axis: Axis,
    ) -> Result<Option<Self>, String> {
        let mut take = |ends| headings.take_where(|key| is_coordinate(key, owners, axis, ends));
        let Some(degrees) = take(DEGREES)? else { return Ok(None) };
        let (minutes, seconds) = (take(MINUTES)?, take(SECONDS)?);
        let (letters, names) = match axis {
            Axis::Latitude => ("ns", ["n", "s", "north", "south"]),
            Axis::Longitude => ("ew", ["e", "w", "east", "west"]),
        };
        let mut hemisphere = take(&[letters, "hem", "hemi", "hemisphere", "dir", "ref"])?;
        if hemisphere.is_none() {
            let is_key =
                |key: &str| owners.iter().any(|owner| key.strip_prefix(owner) == Some(letters));
            hemisphere = headings.take_where(is_key)?;
        }
        // Whatever its heading, the column after a coordinate may hold nothing but hemispheres.
        let next = seconds.or(minutes).unwrap_or(degrees) + 1;
        if hemisphere.is_none() && headings.free().any(|index| index == next) {
            let (mut filled, mut fitting) = (0, 0);
            table.each_first_row(|row| {
                let cell = row.filled(Some(next));
                filled += usize::from(cell.is_some());
                let fits = |cell: &str| names.iter().any(|name| cell.eq_ignore_ascii_case(name));
                fitting += usize::from(cell.is_some_and(fits));
            });
            hemisphere = (filled > 0 && fitting == filled).then(|| headings.take_index(next));
        }
        Ok(Some(Self { axis, degrees, minutes, seconds, hemisphere }))
    }

    fn read_deg(&self, row: &Row<'_>) -> Result<Option<f64>, Flaw> {
        let Some(degrees) = row.filled(Some(self.degrees)) else { return Ok(None) };
        let (most_deg, reason) = match self.axis {
            Axis::Latitude => (90.0, BAD_LATITUDE),
            Axis::Longitude => (360.0, BAD_LONGITUDE),
        };
        let mut text = std::borrow::Cow::from(degrees);
        // A minus sign beside S or W says the same twice.
        let repeats =
            |side: &&str| degrees.starts_with('-') && side.starts_with(['S', 's', 'W', 'w']);
        let hemisphere = row.filled(self.hemisphere).filter(|side| !repeats(side));
        for part in
            [row.filled(self.minutes), row.filled(self.seconds), hemisphere].into_iter().flatten()
        {
            text = format!("{text} {part}").into();
        }
        let degrees = coordinate_deg(&text, self.axis).ok().filter(|deg| deg.abs() <= most_deg);
        degrees.map(Some).ok_or_else(|| Flaw::in_text(reason, &text))
    }
}

/// A time in one column, or a date in one and a time of day in another.
pub struct TimeColumns {
    date: Option<usize>,
    time: Option<usize>,
}

const TIMES: &[&str] =
    &["time", "timeutc", "utctime", "timeut", "datetime", "datetimeutc", "timestamp", "utc", "ut"];
const DATES: &[&str] = &["date", "dateutc", "utcdate"];

impl TimeColumns {
    pub fn are_in(headings: &Headings<'_>) -> bool {
        headings.has(TIMES) || headings.has(DATES)
    }

    pub fn take(headings: &mut Headings<'_>) -> Result<Self, String> {
        Ok(Self { time: headings.take(TIMES)?, date: headings.take(DATES)? })
    }

    pub fn read(&self, row: &Row<'_>) -> Result<Timestamp, Flaw> {
        match (row.filled(self.date), row.filled(self.time)) {
            (Some(date), Some(time)) => {
                cell::time(time).or_else(|_| cell::time(&format!("{date} {time}")))
            }
            (Some(date), None) if self.time.is_none() => cell::time(date),
            (_, time) => cell::time(time.unwrap_or_default()),
        }
    }
}
