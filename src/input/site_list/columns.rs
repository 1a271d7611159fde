//! Tells from a site list's header what each column holds.

/// The headings of each kind of column, with only their letters and digits. Where a list has
/// several of a kind, the one that comes first here is used.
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
const MODES: &[&str] = &["signal", "mode", "modes", "supportedmodes"];
const LATITUDES: &[&str] = &["latitude", "lat"];
const LONGITUDES: &[&str] = &["longitude", "long", "lon", "lng"];
/// What may follow the heading of a coordinate. West and south would turn its sign, and may not.
const DEGREES: &[&str] = &["", "deg", "degrees", "dd", "dms", "decimal", "n", "e", "degn", "dege"];
/// The words that head a column of frequencies.
const FREQUENCIES: &[&str] = &["frequency", "frequencies", "freq", "qrg", "mhz", "khz", "hz"];
/// These count only in a list that has none of those.
const BANDS: &[&str] = &["band", "bands", "channel", "channels"];

/// The indices of the columns that are read. Any others are the user's own notes.
pub struct Columns {
    pub name: Option<usize>,
    pub place: PlaceColumns,
    pub frequencies: Vec<usize>,
    pub mode: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct PlaceColumns {
    pub lat_lon: Option<[usize; 2]>,
    /// A locator, or both coordinates in one cell.
    pub text: Option<usize>,
}

pub fn has_place(header: &[String]) -> bool {
    let squeezed = squeezed(header);
    let has = |stems| !coordinates(&squeezed, stems).is_empty();
    (has(LATITUDES) && has(LONGITUDES)) || !matching(&squeezed, PLACES).is_empty()
}

impl Columns {
    pub fn find(header: &[String]) -> Result<Self, String> {
        let squeezed = squeezed(header);
        let only = |indices: Vec<usize>| match indices[..] {
            [first, _, ..] => {
                Err(format!("the header has two columns like `{}`; keep one", header[first]))
            }
            _ => Ok(indices.first().copied()),
        };
        let lat = only(coordinates(&squeezed, LATITUDES))?;
        let lon = only(coordinates(&squeezed, LONGITUDES))?;
        let text = only(matching(&squeezed, PLACES))?;
        let headed = |wanted: &[&str]| -> Vec<usize> {
            let is_wanted =
                |index: &usize| words(&header[*index]).any(|word| wanted.contains(&word));
            (0..header.len()).filter(is_wanted).collect()
        };
        // A bandwidth or an offset is in hertz too.
        let is_channel = |index: &usize| {
            !["width", "bw", "offset", "shift"].iter().any(|word| squeezed[*index].contains(word))
        };
        let mut frequencies: Vec<usize> =
            headed(FREQUENCIES).into_iter().filter(is_channel).collect();
        if frequencies.is_empty() {
            frequencies = matching(&squeezed, BANDS);
        }
        Ok(Self {
            name: only(matching(&squeezed, NAMES))?,
            place: PlaceColumns { lat_lon: lat.zip(lon).map(Into::into), text },
            frequencies,
            mode: only(matching(&squeezed, MODES))?,
        })
    }
}

/// The runs of letters in a heading.
pub fn words(heading: &str) -> impl Iterator<Item = &str> {
    heading.split(|c: char| !c.is_ascii_alphabetic())
}

fn squeezed(header: &[String]) -> Vec<String> {
    header.iter().map(|name| name.replace(|c: char| !c.is_ascii_alphanumeric(), "")).collect()
}

/// The columns that have the first of these headings that any column has.
fn matching(header: &[String], headings: &[&str]) -> Vec<usize> {
    let found = headings.iter().find(|heading| header.iter().any(|name| name == *heading));
    (0..header.len()).filter(|&index| found.is_some_and(|found| header[index] == *found)).collect()
}

fn coordinates(header: &[String], stems: &[&str]) -> Vec<usize> {
    let is_one = |name: &str| {
        stems.iter().filter_map(|stem| name.strip_prefix(stem)).any(|unit| DEGREES.contains(&unit))
    };
    (0..header.len()).filter(|&index| is_one(&header[index])).collect()
}
