//! The sites of a network request.

use serde::{Deserialize, Deserializer, de};
use utoipa::ToSchema;
use utoipa::openapi::{RefOr, Schema};

use crate::input::site_list::SiteList;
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
    /// The sites, and warnings on the rows of a table that were left out. A table's modes choose
    /// each site's signal, unless the request names one.
    pub fn into_list(self, has_signal: bool) -> Result<(Vec<Site>, Vec<Warning>)> {
        let list = match self {
            Self::Listed(sites) => return Ok((sites, Vec::new())),
            Self::Table(text) => {
                SiteList::read(text.as_bytes()).map_err(|error| error.at("sites"))?
            }
        };
        let mut warnings = list.account.warnings("`sites`", "site_row_skipped");

        let with_modes = || list.sites.iter().filter(|site| !site.modes.is_empty());
        let unknown = with_modes().filter(|site| Signal::for_modes(&site.modes).is_none()).count();
        if has_signal && with_modes().next().is_some() {
            let message = "the column of modes in `sites` was not used: the request has a `signal`";
            warnings.push(Warning::new("unused_field", message));
        } else if unknown > 0 {
            let message = format!(
                "the modes of {unknown} sites name no known signal, so `ssb` was used for them"
            );
            warnings.push(Warning::new("signal_defaulted", message));
        }
        let sites = list.sites.into_iter().map(|site| Site {
            name: Some(site.name),
            at: Place::on_ground(site.position),
            frequency_mhz: Some(site.frequencies_mhz)
                .filter(|channels| !channels.is_empty())
                .map(|channels| Frequencies(Sweep::Values(channels))),
            frequency_khz: None,
            antenna: None,
            rx_antenna: None,
            noise: None,
            signal: Signal::for_modes(&site.modes).filter(|_| !has_signal),
        });
        Ok((sites.collect(), warnings))
    }
}
