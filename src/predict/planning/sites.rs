//! The sites of a network request.

use serde::{Deserialize, Deserializer, de};
use utoipa::ToSchema;
use utoipa::openapi::{RefOr, Schema};

use crate::input::site_list::{ListedSite, SiteList};
use crate::input::{Forms, Frequencies, Place, Sweep, non_empty, read_in_any_form};
use crate::radio::request::{Antenna, NoiseChoice, Signal};
use crate::{Result, Warning};

/// One of the other ends of a network. What it leaves out comes from the request.
#[derive(Debug, Clone, Deserialize, ToSchema)]
pub struct Site {
    /// Any text. The default is its number, counted from 1.
    pub name: Option<String>,
    /// Its place.
    pub at: Place,
    /// Its channels.
    pub frequency_mhz: Option<Frequencies>,
    /// In place of `frequency_mhz`.
    pub frequency_khz: Option<Sweep>,
    /// Its antenna, in place of the request's `rx_antenna`.
    pub antenna: Option<Antenna>,
    /// Another name for `antenna`.
    pub rx_antenna: Option<Antenna>,
    /// Its man-made noise.
    pub noise: Option<NoiseChoice>,
    /// The signal that it takes.
    pub signal: Option<Signal>,
    /// It is more channels of the site before it, which take another signal.
    #[serde(skip)]
    pub is_continuation: bool,
}

#[derive(Debug, Clone)]
pub enum Sites {
    Listed(Vec<Site>),
    /// The text of a CSV file.
    Table(String),
}

read_in_any_form!(Sites);

impl Forms for Sites {
    const ACCEPTS: &'static str =
        "an array such as [{\"name\": \"harbour\", \"at\": \"IO91\"}], or the text of a CSV file";

    fn from_text<E: de::Error>(text: &str) -> Result<Self, E> {
        Ok(Self::Table(text.to_owned()))
    }

    fn from_array<'de, D: Deserializer<'de>>(array: D) -> Result<Self, D::Error> {
        non_empty(array).map(Self::Listed)
    }
}

impl utoipa::PartialSchema for Sites {
    fn schema() -> RefOr<Schema> {
        let schema = serde_json::json!({"oneOf": [
            {"type": "array", "minItems": 1, "items": {"$ref": "#/components/schemas/Site"}},
            {"type": "string", "description": "A CSV file with a column `locator`, or `lat` and `lon`."}
        ]});
        serde_json::from_value(schema).expect("a valid schema")
    }
}

impl ToSchema for Sites {
    fn schemas(schemas: &mut Vec<(String, RefOr<Schema>)>) {
        schemas.push((Site::name().into(), <Site as utoipa::PartialSchema>::schema()));
        Site::schemas(schemas);
    }
}

impl Sites {
    /// The sites, and warnings on what was not used of a table.
    pub fn into_list(self) -> Result<(Vec<Site>, Vec<Warning>)> {
        let list = match self {
            Self::Listed(sites) => return Ok((sites, Vec::new())),
            Self::Table(text) => {
                SiteList::read(text.as_bytes()).map_err(|error| error.at("sites"))?
            }
        };
        let mut warnings = list.account.warnings("`sites`", "site_row_skipped");
        let mut unknown = 0;
        let sites = list.sites.iter().flat_map(|site| by_signal(site, &mut unknown)).collect();
        if unknown > 0 {
            let message = format!(
                "the modes of {unknown} channels name no known signal, so the request's was used for them"
            );
            warnings.push(Warning::new("signal_defaulted", message));
        }
        Ok((sites, warnings))
    }
}

/// A site for each signal that its channels take. It counts the channels whose modes are not known.
fn by_signal(site: &ListedSite, unknown: &mut usize) -> Vec<Site> {
    let mut groups: Vec<(Option<Signal>, Vec<f64>)> = Vec::new();
    let channels = site.frequencies_mhz.iter().copied().map(Some);
    for mhz in channels.chain(site.frequencies_mhz.is_empty().then_some(None)) {
        let signal = Signal::for_modes(site.modes(mhz));
        *unknown += usize::from(signal.is_none() && site.modes(mhz).next().is_some());
        let needs =
            |signal: &Option<Signal>| signal.as_ref().map(|signal| signal.resolve("signal"));
        match groups.iter_mut().find(|(other, _)| needs(other) == needs(&signal)) {
            Some((_, channels)) => channels.extend(mhz),
            None => groups.push((signal, mhz.into_iter().collect())),
        }
    }
    let sites = groups.into_iter().enumerate().map(|(index, (signal, channels))| Site {
        name: Some(site.name.clone()),
        at: Place::on_ground(site.position),
        frequency_mhz: (!channels.is_empty()).then_some(Frequencies(Sweep::Values(channels))),
        frequency_khz: None,
        antenna: None,
        rx_antenna: None,
        noise: None,
        signal,
        is_continuation: index > 0,
    });
    sites.collect()
}
